//! What spatial coding starts from, and what it makes.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Error;
use crate::programme::audio::{SignalReader, TrackRef};
use crate::programme::motion::{Motion, ObjectBlock};
use crate::time::{Span, Time, Timed};

/// One of the original objects.
pub(super) struct Input {
    pub name: String,
    pub tracks: Vec<TrackRef>,
    /// Timed from the start of the audio, with all of its gain.
    pub motion: Motion,
}

impl Input {
    /// Fills `samples` with its signal at its gain, from the frame `first` on.
    pub fn read(&self, reader: &mut SignalReader, first: u64, rate: u32, samples: &mut [f32]) -> Result<(), Error> {
        reader.read(&self.tracks, first, samples)?;
        self.motion.apply_gain(first, rate, samples);
        Ok(())
    }
}

/// One of the coded objects.
#[derive(Default)]
pub(super) struct Slot {
    pub motion: Motion,
    pub signal: SlotSignal,
}

/// What a slot's audio is mixed from.
#[derive(Default)]
pub(super) struct SlotSignal {
    /// For each input that is ever in it, the times when it is, in order.
    pub routes: BTreeMap<usize, Vec<Route>>,
    /// Whether the inputs' gains are in the audio. If not, they are in the slot's blocks.
    pub has_gains: bool,
    /// A magnitude that no sample exceeds.
    pub peak: f32,
}

/// A time for which an input is in a slot.
pub(super) struct Route {
    pub frames: Range<u64>,
    /// For how many of its first frames it fades in.
    pub fade_in: u32,
    /// For how many of its last frames it fades out.
    pub fade_out: u32,
}

impl Route {
    /// The gain at one of its frames. A fade out and a fade in over the same frames add up to one.
    pub fn gain(&self, frame: u64) -> f32 {
        let share = |frames: u64, fade: u32| if frames < fade.into() { frames as f32 / fade as f32 } else { 1.0 };
        share(frame - self.frames.start, self.fade_in) * share(self.frames.end - frame, self.fade_out)
    }
}

impl Slot {
    /// Where its blocks end.
    pub fn end(&self) -> Time {
        self.motion.blocks.last().map_or(Time::ZERO, |last| last.span.end)
    }

    /// Appends a block that has one of the styles of `source`, and joins it to the last if nothing changes.
    ///
    /// A slot is silent in a gap, and there it goes to where it is next needed.
    pub fn push(&mut self, source: &Motion, Timed { span, mut value }: Timed<ObjectBlock>) {
        value.style = self.motion.share(source.style(&value).clone());
        if self.signal.has_gains {
            value.gain = 1.0;
        }
        if self.end() < span.start {
            let gap = Span { start: self.end(), end: span.start };
            self.append(gap, ObjectBlock { interpolation_length: f32::INFINITY, ..value });
        }
        self.append(span, value);
    }

    /// Makes the last block's values hold until `end`.
    pub fn hold_until(&mut self, end: Time) {
        if let Some(last) = self.motion.blocks.last().copied().filter(|last| last.span.end < end) {
            self.append(Span { start: last.span.end, end }, last.value);
        }
    }

    fn append(&mut self, span: Span, value: ObjectBlock) {
        let is_first = self.motion.blocks.len() == 1;
        match self.motion.blocks.last_mut().filter(|last| last.value.has_values_of(&value)) {
            // One that has arrived before its end can last longer.
            Some(last) if is_first || f64::from(last.value.interpolation_length) < last.span.seconds() => {
                last.span.end = span.end;
            }
            Some(_) => {
                self.motion.blocks.push(Timed { span, value: ObjectBlock { interpolation_length: 0.0, ..value } })
            }
            None => self.motion.blocks.push(Timed { span, value }),
        }
    }
}
