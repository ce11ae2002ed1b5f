//! The room that is heard on headphones: six early reflections, and then a short diffuse tail.
//!
//! Each signal has a [`RoomSend`], which colours it as its direct sound is coloured and pans its reflections over six
//! virtual loudspeakers. Those turn with the head, so their filters never change and any number of signals share them.
//! The [`Room`] brings them to the ears, and adds the tail.

mod send;
mod tail;
mod walls;

use std::sync::Arc;

pub(super) use send::RoomSend;

use super::{HrtfSet, filter_taps};
use crate::dsp::fir::History;
use crate::dsp::{BLOCK, Biquad, BiquadState, Buses, InterpolatedFir, Interpolation, OutputBuffers, Transition};
use crate::{Hertz, Milliseconds, SampleRate};
use tail::Tail;
use walls::{AXES, axis};

/// The room is dead below this, as if it had perfect bass traps. Down there its few modes would only colour the sound.
pub(super) const LOWEST: Hertz = Hertz(200.0);
/// The share of the room's power that is in the early reflections.
const EARLY_SHARE: f32 = 0.45;
/// By then the room has fallen by over 80 dB, and it is cut off.
const RINGING: Milliseconds = Milliseconds(470.0);
/// The buses are the virtual loudspeakers, and then this one.
const TAIL_BUS: usize = AXES;

/// The most samples for which a [`RoomSend`] sounds after its input has stopped.
pub(crate) fn send_tail(rate: SampleRate) -> usize {
    send::memory(rate)
}

/// The most samples for which the room sounds after the direct sound has stopped.
pub(crate) fn tail(rate: SampleRate) -> usize {
    send_tail(rate) + rate.samples(RINGING) as usize
}

/// Only `new` allocates.
pub(crate) struct Room {
    buses: Buses,
    loudspeakers: [Loudspeaker; AXES],
    /// What the loudspeakers' filters were made from.
    hrtfs: Option<Arc<HrtfSet>>,
    tail: Tail,
    high_pass: Biquad,
    high_pass_states: [BiquadState; 2],
    /// The samples until it is cut off, unless it is fed again.
    ringing: usize,
    rate: SampleRate,
}

struct Loudspeaker {
    signal: History,
    to_ears: InterpolatedFir<2>,
}

impl Room {
    pub fn new(rate: SampleRate) -> Self {
        let taps = filter_taps(rate);
        let loudspeaker = |_| Loudspeaker { signal: History::new(taps), to_ears: InterpolatedFir::new(taps) };
        Self {
            buses: Buses::new(TAIL_BUS + 1),
            loudspeakers: std::array::from_fn(loudspeaker),
            hrtfs: None,
            tail: Tail::new(rate),
            high_pass: Biquad::shelf(LOWEST, 0.0, 1.0, rate),
            high_pass_states: Default::default(),
            ringing: 0,
            rate,
        }
    }

    /// Falls silent at once.
    pub fn restart(&mut self) {
        self.hrtfs = None;
        self.buses.clear();
        if std::mem::take(&mut self.ringing) > 0 {
            self.loudspeakers.iter_mut().for_each(|loudspeaker| _ = loudspeaker.signal.clear());
            self.forget();
        }
    }

    pub fn is_ringing(&self) -> bool {
        self.ringing > 0
    }

    /// Call it before anything is sent. It is quick if the set is the same as before.
    pub fn set_hrtfs(&mut self, hrtfs: &Arc<HrtfSet>, transition: Transition) {
        if self.hrtfs.as_ref() == Some(hrtfs) {
            return;
        }
        let transition = if self.is_ringing() { transition } else { Interpolation::JUMP.into() };
        // The sends have the set's level already.
        let gain = EARLY_SHARE.sqrt() / hrtfs.diffuse_gain();
        for (index, loudspeaker) in self.loudspeakers.iter_mut().enumerate() {
            hrtfs.add(axis(index), gain, loudspeaker.to_ears.next_target());
            loudspeaker.to_ears.start_next_target(transition);
        }
        self.hrtfs = Some(hrtfs.clone());
    }

    /// Adds a block of what has been sent to the first two `outputs`.
    pub fn finish(&mut self, outputs: &mut OutputBuffers) {
        if self.buses.written().is_empty() && !self.is_ringing() {
            return;
        }
        let frames = outputs.frames();
        let mut ears = [[0.0; BLOCK]; 2];
        let scratch = &mut [0.0; BLOCK][..frames];
        for (bus, Loudspeaker { signal, to_ears }) in self.loudspeakers.iter_mut().enumerate() {
            signal.advance(frames).copy_from_slice(self.buses.signal(bus, frames));
            for (ear, samples) in ears.iter_mut().enumerate() {
                to_ears.add_filtered(ear, signal, 0, &mut samples[..frames], scratch);
            }
            to_ears.advance(frames);
        }
        scratch.copy_from_slice(self.buses.signal(TAIL_BUS, frames));
        self.buses.clear();

        let [left, right] = &mut ears;
        let longest = self.rate.samples(RINGING) as usize;
        for ((left, right), &feed) in left.iter_mut().zip(right).zip(&*scratch) {
            if [*left, *right, feed] != [0.0; 3] {
                self.ringing = longest;
            }
            if self.is_ringing() {
                [*left, *right] = self.step([*left, *right], feed);
            }
        }
        for (ear, samples) in ears.iter().enumerate() {
            let Some(output) = outputs.sum(ear) else { continue };
            output.iter_mut().zip(samples).for_each(|(output, sample)| *output += sample);
        }
    }

    /// One sample for each ear, from the `early` reflections at the ears and the tail's `feed`.
    #[inline(always)]
    fn step(&mut self, early: [f32; 2], feed: f32) -> [f32; 2] {
        let late = self.tail.step(feed * (1.0 - EARLY_SHARE).sqrt());
        let ears = std::array::from_fn(|ear| {
            self.high_pass.step(&mut self.high_pass_states[ear], f64::from(early[ear]) + late[ear]) as f32
        });
        self.ringing -= 1;
        if !self.is_ringing() {
            self.forget();
        }
        ears
    }

    fn forget(&mut self) {
        self.tail.clear();
        self.high_pass_states = Default::default();
    }
}
