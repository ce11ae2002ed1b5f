//! An object's blocks at any moment, and between any two.
//!
//! A renderer interpolates gains and not positions. So a cut through a long movement cannot be exact: the block that
//! is put there has the position half way, where the renderer had a blend of the two ends.

use std::ops::Range;

use periphon_core::Degrees;

use super::motion::{Motion, ObjectBlock};
use crate::time::{Span, Time, Timed};

/// A cut through a movement that is smaller than this, in room units or radians, is wrong by less than -60 dB.
const SMALL_MOVE: f32 = 0.05;

impl Motion {
    /// The same blocks, timed from the start of the audio and cut off at the end of `window`.
    pub fn placed_in(mut self, window: Span) -> Self {
        for index in 0..self.blocks.len() {
            let block = &self.blocks[index];
            let span = block.span.within(window);
            // One that had no end started at once, and one that is cut short arrives sooner.
            let length = if span.end == Time::NEVER { 0.0 } else { block.value.interpolation_length };
            self.blocks[index] = Timed { span, value: ObjectBlock { interpolation_length: length, ..block.value } };
        }
        self
    }

    /// The index of the first block that ends after `time`.
    fn index_at(&self, time: Time) -> usize {
        self.blocks.partition_point(|block| block.span.end <= time)
    }

    /// The time in which the block at `index` is on its way from the one before.
    fn interpolation(&self, index: usize) -> Span {
        let Span { start, end } = self.blocks[index].span;
        let seconds = self.interpolation_length(index);
        match Time::of_seconds(seconds) {
            Some(length) => Span { start, end: end.min(start + length) },
            None if end == Time::NEVER => Span { start, end: start },
            None => Span { start, end },
        }
    }

    /// The block at `index`, as far as it has got by `time`.
    fn value_at(&self, index: usize, time: Time) -> ObjectBlock {
        let target = self.blocks[index].value;
        let Span { start, end } = self.interpolation(index);
        if start == end || time >= end {
            return target;
        }
        let from = self.blocks[index - 1].value;
        let share = ((time.max(start) - start).seconds() / (end - start).seconds()) as f32;
        let between = |from: f32, to: f32| from + share * (to - from);
        let gain = between(from.gain, target.gain);
        if self.style(&from).has_xyz != self.style(&target).has_xyz {
            return ObjectBlock { gain, ..if share < 0.5 { from } else { target } };
        }
        let mut coordinates = [0, 1, 2].map(|axis| between(from.coordinates[axis], target.coordinates[axis]));
        if !self.style(&target).has_xyz {
            let turn = Degrees((target.coordinates[0] - from.coordinates[0]).into()).wrapped();
            coordinates[0] = Degrees(f64::from(from.coordinates[0]) + f64::from(share) * turn.0).wrapped().0 as f32;
        }
        ObjectBlock {
            coordinates,
            width: between(from.width, target.width),
            height: between(from.height, target.height),
            depth: between(from.depth, target.depth),
            diffuse: between(from.diffuse, target.diffuse),
            gain,
            ..target
        }
    }

    /// The object just before `time`. Outside its blocks it is where it will next be heard, or was last.
    ///
    /// At the start it is the first block that is heard. None if there is no block.
    pub fn block_until(&self, time: Time) -> Option<ObjectBlock> {
        let index = self.blocks.partition_point(|block| block.span.end < time || block.span.end == Time::ZERO);
        Some(self.value_at(index.min(self.blocks.len().checked_sub(1)?), time))
    }

    /// The movement that a cut at `time` would go through, if it is large enough to be heard.
    pub fn movement_at(&self, time: Time) -> Option<Span> {
        let index = Some(self.index_at(time)).filter(|&index| index < self.blocks.len())?;
        let span = Some(self.interpolation(index)).filter(|span| span.start < time && time < span.end)?;
        let [from, to] = [index - 1, index].map(|index| self.metadata(&self.blocks[index].value));
        (from.distance_to(&to) > SMALL_MOVE).then_some(span)
    }

    /// Blocks that play `span` as these do, whatever came before. Their styles are this motion's.
    pub fn part(&self, span: Span, rate: u32) -> Vec<Timed<ObjectBlock>> {
        let mut part: Vec<Timed<ObjectBlock>> = Vec::new();
        for index in self.index_at(span.start)..self.blocks.len() {
            let whole = self.blocks[index].span;
            if whole.start >= span.end {
                break;
            }
            let mut own = Span { start: whole.start.max(span.start), end: whole.end.min(span.end) };
            let arrival = self.interpolation(index).end;
            // The first block has nothing to start from, so one sample is given to where it has got to.
            if part.is_empty() && own.start < arrival {
                let end = own.end.min(own.start + Time::of_sample(1, rate).unwrap_or_default());
                let value = ObjectBlock { interpolation_length: 0.0, ..self.value_at(index, own.start) };
                part.push(Timed { span: Span { end, ..own }, value });
                own.start = end;
                if own.start == own.end {
                    continue;
                }
            }
            let mut value = self.value_at(index, own.end);
            if own.start >= arrival {
                value.interpolation_length = 0.0;
            } else if own.end <= arrival && own != whole {
                value.interpolation_length = f32::INFINITY;
            } else if own.start != whole.start {
                value.interpolation_length = (arrival - own.start).seconds() as f32;
            }
            part.push(Timed { span: own, value });
        }
        part
    }

    /// Multiplies `samples`, which begin at the frame `first`, by the blocks' gain. Between blocks that is zero.
    pub fn apply_gain(&self, first: u64, rate: u32, samples: &mut [f32]) {
        let end = first + samples.len() as u64;
        let offsets = |span: Span| -> Range<usize> {
            let offset = |time: Time| (time.first_sample(rate).clamp(first, end) - first) as usize;
            offset(span.start)..offset(span.end)
        };
        let mut done = 0;
        for index in self.index_at(Time::of_sample(first, rate).unwrap_or(Time::NEVER))..self.blocks.len() {
            let Timed { span, value } = self.blocks[index];
            let own = offsets(span);
            if own.start == samples.len() {
                break;
            }
            samples[done..own.start.max(done)].fill(0.0);
            let moving = self.interpolation(index);
            let from = if moving.start < moving.end { self.blocks[index - 1].value.gain } else { value.gain };
            let ramp = if from == value.gain { own.start..own.start } else { offsets(moving) };
            if !ramp.is_empty() {
                let start = moving.start.samples(rate);
                let slope = f64::from(value.gain - from) / (moving.end.samples(rate) - start);
                let gain = from + (slope * ((first + ramp.start as u64) as f64 - start)) as f32;
                (0..).zip(&mut samples[ramp.clone()]).for_each(|(step, it)| *it *= gain + slope as f32 * step as f32);
            }
            if value.gain != 1.0 {
                samples[ramp.end..own.end].iter_mut().for_each(|sample| *sample *= value.gain);
            }
            done = own.end;
        }
        samples[done..].fill(0.0);
    }
}
