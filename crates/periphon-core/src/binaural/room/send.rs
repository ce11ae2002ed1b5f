//! One signal's way into the room.

use nalgebra::Rotation3;

use super::walls::{self, AXES};
use super::{Room, TAIL_BUS};
use crate::SampleRate;
use crate::binaural::response_taps;
use crate::dsp::fir::{History, TAP_MULTIPLE};
use crate::dsp::{InterpolatedFir, Interpolation, Ramp, Transition};
use crate::geometry::Vector;

fn tone_taps(rate: SampleRate) -> usize {
    response_taps(rate).next_multiple_of(TAP_MULTIPLE)
}

fn delays(rate: SampleRate) -> [usize; AXES] {
    std::array::from_fn(|surface| rate.samples(walls::delay(surface)) as usize)
}

fn longest_delay(rate: SampleRate) -> usize {
    delays(rate).into_iter().max().unwrap_or(0)
}

/// The most samples for which a send sounds after its input has stopped.
pub(super) fn memory(rate: SampleRate) -> usize {
    tone_taps(rate) + longest_delay(rate)
}

/// Only `new` allocates.
pub(crate) struct RoomSend {
    /// Gives the send its level, and the spectrum of the direct sound. A flat room would fill the notches of the HRTFs,
    /// and the tone would change with the distance.
    tone: InterpolatedFir<1>,
    /// The recent past of what has come out of that.
    feed: History,
    /// For each surface, its gain on each virtual loudspeaker.
    reflections: [Ramp<AXES>; AXES],
    delays: [usize; AXES],
    longest_delay: usize,
    /// The samples for which reflections are still to come, once the tone's filter is silent.
    ringing: usize,
}

impl RoomSend {
    pub fn new(rate: SampleRate) -> Self {
        Self {
            tone: InterpolatedFir::new(tone_taps(rate)),
            feed: History::new(longest_delay(rate) + 1),
            reflections: Default::default(),
            delays: delays(rate),
            longest_delay: longest_delay(rate),
            ringing: 0,
        }
    }

    pub fn is_sounding(&self) -> bool {
        self.tone.is_sounding() || self.ringing > 0
    }

    pub fn silence(&mut self) {
        self.tone.silence();
        self.ringing = 0;
    }

    /// The taps of the next target's tone, to add to. They begin as zeros.
    pub fn next_tone(&mut self) -> &mut [f32] {
        &mut self.tone.next_target()[0]
    }

    /// Starts to move the reflections to those of a source in `direction`. `to_head` turns the room's axes into the head's.
    pub fn set_direction(&mut self, direction: Vector, to_head: Option<Rotation3<f64>>, transition: Transition) {
        let transition = if self.is_sounding() { transition } else { Interpolation::JUMP.into() };
        for (ramp, reflection) in self.reflections.iter_mut().zip(walls::reflections(direction)) {
            ramp.set_target(&walls::pan(to_head.map_or(reflection, |rotation| rotation * reflection)), transition);
        }
    }

    /// Starts to move to the next tone, which is silence if nothing was added to it.
    pub fn start_next_target(&mut self, transition: Transition) {
        if self.tone.is_about_to_start() && !self.is_sounding() {
            self.feed.clear();
        }
        self.tone.start_next_target(transition);
    }

    /// Sends the newest samples of `input`, `lag` samples late, to the frames of `room` from `offset` on.
    ///
    /// It sends as many samples as `scratch` has. The room's block is `frames` long.
    pub fn mix(
        &mut self,
        input: &History,
        lag: usize,
        offset: usize,
        frames: usize,
        room: &mut Room,
        scratch: &mut [f32],
    ) {
        let length = scratch.len();
        let newest = self.feed.advance(length);
        newest.fill(0.0);
        if self.tone.is_sounding() {
            self.tone.add_filtered(0, input, lag, newest, scratch);
            let sounded = self.tone.fade_left().map_or(length, |left| left.min(length));
            self.tone.advance(length);
            self.ringing = (self.longest_delay + sounded).saturating_sub(length);
        } else {
            self.ringing = self.ringing.saturating_sub(length);
        }
        room.buses.mix_into(frames, |buses| {
            for (ramp, &delay) in self.reflections.iter_mut().zip(&self.delays) {
                ramp.mix(self.feed.delayed(delay, length), offset, buses, None);
            }
            let Some(tail) = buses.sum(TAIL_BUS) else { return };
            tail[offset..].iter_mut().zip(self.feed.delayed(0, length)).for_each(|(sum, sample)| *sum += sample);
        });
    }
}
