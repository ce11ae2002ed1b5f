//! Keeping a range of a programme's time.

use std::ops::Range;
use std::sync::Arc;

use super::loss::{Loss, LossKind};
use super::motion::Motion;
use super::pack::{Channel, TypeDefinition};
use super::{AudioSource, Programme, TrackReader};
use crate::Error;
use crate::time::{Span, Time, Timed};

impl Programme {
    /// Makes these `frames` the whole programme. What lies before its start or after its end is silence.
    pub(crate) fn trim(&mut self, frames: Range<i64>) -> Vec<Loss> {
        let rate = self.rate();
        let length = (frames.end - frames.start) as u64;
        let cut = Cut {
            kept: Span::of_frames(frames.start.max(0) as u64..self.frames().min(frames.end.max(0) as u64), rate),
            new: Span::of_frames((-frames.start).max(0) as u64..length, rate),
        };
        let mut losses = Vec::new();
        for pack in &mut self.packs {
            let window = std::mem::replace(&mut pack.window, Span::of_frames(0..length, rate));
            for channel in &mut pack.channels {
                let mut is_exact = true;
                match &mut channel.definition {
                    TypeDefinition::Objects { motion, .. } => {
                        let placed = Arc::unwrap_or_clone(std::mem::take(motion)).placed_in(window);
                        is_exact = [cut.kept.start, cut.kept.end].iter().all(|&at| placed.movement_at(at).is_none());
                        *motion = Arc::new(cut.motion(placed, rate));
                    }
                    TypeDefinition::DirectSpeakers { blocks, .. } => *blocks = Arc::new(cut.blocks(blocks, window)),
                    TypeDefinition::Hoa(blocks) => *blocks = cut.blocks(blocks, window),
                }
                losses.extend((!is_exact).then(|| Loss::of(LossKind::CutMovement, channel)));
            }
        }
        let has_blocks = |channel: &Channel| channel.definition.headphones().next().is_some();
        self.packs.iter_mut().for_each(|pack| pack.channels.retain(has_blocks));
        self.packs.retain(|pack| !pack.channels.is_empty());

        let skipped = frames.start as f64 / f64::from(rate);
        if let Some(delivery) = &mut self.delivery {
            delivery.first_frame_of_action =
                delivery.first_frame_of_action.map(|it| it - skipped).filter(|it| *it >= 0.0);
        }
        self.time_reference = self.time_reference.saturating_add_signed(frames.start);
        // A delayed track of a matrix is heard from before the cut, so each signal becomes a track of its own.
        let mut signals = Vec::new();
        if let Some(source) = self.audio.take() {
            for channel in self.packs.iter_mut().flat_map(|pack| &mut pack.channels) {
                for track in channel.tracks.iter_mut().filter(|track| track.delay > 0) {
                    signals.push((track.track, std::mem::take(&mut track.delay)));
                    track.track = source.tracks() + signals.len() - 1;
                }
            }
            self.audio = Some(Box::new(Trimmed { source, frames, delayed: signals }));
        }
        losses
    }
}

/// The time that is kept, and where it is afterwards.
#[derive(Clone, Copy)]
struct Cut {
    kept: Span,
    new: Span,
}

impl Cut {
    /// Where a span that lies within the kept time is afterwards. The first also covers any silence before it.
    fn moved(self, span: Span) -> Span {
        let [start, end] =
            [span.start, span.end].map(|time| (self.new.start + (time - self.kept.start)).min(self.new.end));
        Span { start: if span.start == self.kept.start { Time::ZERO } else { start }, end }
    }

    fn motion(self, placed: Motion, rate: u32) -> Motion {
        let mut blocks = placed.part(self.kept, rate);
        blocks.iter_mut().for_each(|block| block.span = self.moved(block.span));
        let styles = if blocks.is_empty() { Vec::new() } else { placed.styles };
        Motion { blocks, styles }
    }

    /// For blocks that are not interpolated. One that fills the time is no longer timed, as a common definition is not.
    fn blocks<T: Clone>(self, blocks: &[Timed<T>], window: Span) -> Vec<Timed<T>> {
        let keep = |block: &Timed<T>| {
            let Span { start, end } = block.span.within(window);
            let span = Span { start: start.max(self.kept.start), end: end.min(self.kept.end) };
            let new = if span == self.kept {
                Span::ALWAYS
            } else {
                Some(span).filter(|it| it.start < it.end).map(|it| self.moved(it))?
            };
            Some(Timed { span: new, value: block.value.clone() })
        };
        blocks.iter().filter_map(keep).collect()
    }
}

struct Trimmed {
    source: Box<dyn AudioSource>,
    /// Of the source.
    frames: Range<i64>,
    /// The tracks after the source's own: one of those, and the samples by which it is delayed.
    delayed: Vec<(usize, u64)>,
}

impl Trimmed {
    fn origin(&self, track: usize) -> (usize, u64) {
        track.checked_sub(self.source.tracks()).and_then(|index| self.delayed.get(index).copied()).unwrap_or((track, 0))
    }
}

impl AudioSource for Trimmed {
    fn rate(&self) -> u32 {
        self.source.rate()
    }

    fn frames(&self) -> u64 {
        (self.frames.end - self.frames.start) as u64
    }

    fn tracks(&self) -> usize {
        self.source.tracks() + self.delayed.len()
    }

    fn peak(&self, track: usize) -> f32 {
        self.source.peak(self.origin(track).0)
    }

    fn reader(&self) -> Box<dyn TrackReader + '_> {
        Box::new(TrimmedReader { trimmed: self, source: self.source.reader() })
    }
}

struct TrimmedReader<'a> {
    trimmed: &'a Trimmed,
    source: Box<dyn TrackReader + 'a>,
}

impl TrackReader for TrimmedReader<'_> {
    fn read(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        let (track, delay) = self.trimmed.origin(track);
        let start = (self.trimmed.frames.start + first as i64).saturating_sub_unsigned(delay);
        let length = self.trimmed.frames().saturating_sub(first).min(samples.len() as u64) as usize;
        let before = start.min(0).unsigned_abs().min(length as u64) as usize;
        samples.fill(0.0);
        if before < length {
            self.source.read(track, start.max(0) as u64, &mut samples[before..length])
        } else {
            Ok(())
        }
    }
}
