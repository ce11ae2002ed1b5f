//! Walking through one input's blocks, and telling the mixer of each at its time (BS.2127 6.4 and 7.2).

use std::ops::Range;

use periphon_core::dsp::BlockTiming;
use periphon_core::mixer::MixerBlock;

use super::input::Input;

/// The most frames that are mixed in one go: few enough for all channels to stay in the cache.
pub(super) const PIECE: usize = 512;
const SILENCE: [f32; PIECE] = [0.0; PIECE];

/// Where one input has got to.
pub(super) struct Playhead<'a> {
    pub input: &'a Input<'a>,
    /// The input's index in the mixer.
    index: usize,
    rate: u32,
    /// The first block that is not over.
    block: usize,
    /// The block whose source the mixer has as its target.
    target: Option<usize>,
    gains: GainState,
    /// The mixer's [`input_tail`](periphon_core::mixer::Mixer::input_tail).
    tail: u64,
    /// The frames of silence that the input is still to be given, to empty its filters.
    ringing: Range<u64>,
}

/// Whether the mixer's gains are right for the next frame of the target block.
#[derive(Clone, Copy, PartialEq)]
enum GainState {
    /// They had reached the target by this frame, so they are right for any later one.
    ArrivedBy(u64),
    /// They are on their way, and are right only for this frame.
    InterpolatedTo(u64),
    Unknown,
}

impl<'a> Playhead<'a> {
    pub fn new(input: &'a Input<'a>, index: usize, rate: u32, tail: usize) -> Self {
        Self { input, index, rate, block: 0, target: None, gains: GainState::Unknown, tail: tail as u64, ringing: 0..0 }
    }

    /// Takes note that the mixer has been reset.
    pub fn forget(&mut self) {
        self.target = None;
        self.gains = GainState::Unknown;
        self.ringing = 0..0;
    }

    /// Prepares to play from `frame`, which may be a little before the last one that was played.
    ///
    /// An interpolation that is under way starts afresh, so that its rounding does not depend on what came before.
    pub fn seek(&mut self, frame: u64) {
        let ends_after =
            |block: usize| self.input.span(block).is_some_and(|span| span.end.first_sample(self.rate) > frame);
        let first_block = (0..self.block).rev().take_while(|&block| ends_after(block)).last();
        self.block = first_block.unwrap_or(self.block);
        if !matches!(self.gains, GainState::ArrivedBy(arrival) if arrival <= frame) {
            self.gains = GainState::Unknown;
        }
    }

    /// Passes the blocks that are over by `frames`, and says whether any block sounds in them.
    pub fn advance_to(&mut self, frames: &Range<u64>) -> bool {
        while let Some(span) = self.input.span(self.block) {
            if span.end.first_sample(self.rate) > frames.start {
                return span.start.first_sample(self.rate) < frames.end;
            }
            self.block += 1;
        }
        false
    }

    /// Plays `signal` into `mixer`. It is the input's signal in `frames` of the programme, and fills the mixer's block.
    pub fn play(&mut self, signal: &[f32], frames: &Range<u64>, mixer: &mut MixerBlock) {
        let rate = f64::from(self.rate);
        let input = self.input;
        for (block, span) in (self.block..).map_while(|block| Some((block, input.span(block)?))) {
            let start = span.start.first_sample(self.rate).clamp(frames.start, frames.end);
            let end = span.end.first_sample(self.rate).clamp(frames.start, frames.end);
            if start < end {
                let duration = input.interpolation_length(block, span) * rate;
                let timing_at =
                    |frame: u64| BlockTiming { elapsed: frame as f64 - span.start.seconds() * rate, duration };
                self.ring_out(&(frames.start..start), mixer);
                self.ringing = end..end + self.tail;
                self.set_target(block, start, timing_at(start), mixer);
                let window = (start - frames.start) as usize..(end - frames.start) as usize;
                mixer.play(self.index, mixer.frames().start + window.start, &signal[window]);
                let is_interpolating = timing_at(end - 1).is_interpolating();
                self.gains = match self.gains {
                    _ if is_interpolating => GainState::InterpolatedTo(end),
                    GainState::ArrivedBy(frame) => GainState::ArrivedBy(frame),
                    _ => GainState::ArrivedBy(end - 1),
                };
            }
            if end == frames.end {
                break;
            }
        }
    }

    /// Plays silence in those `frames` that closely follow the input's last sound. They begin with the mixer's block.
    pub fn ring_out(&mut self, frames: &Range<u64>, mixer: &mut MixerBlock) {
        let start = self.ringing.start.max(frames.start);
        let end = self.ringing.end.min(frames.end);
        if start < end {
            let first = mixer.frames().start + (start - frames.start) as usize;
            mixer.play(self.index, first, &SILENCE[..(end - start) as usize]);
            self.ringing.start = end;
        }
    }

    /// Gives the mixer the gains of `block` at `frame`, unless it has them.
    fn set_target(&mut self, block: usize, frame: u64, timing: BlockTiming, mixer: &mut MixerBlock) {
        let is_in_step =
            matches!(self.gains, GainState::ArrivedBy(_)) || self.gains == GainState::InterpolatedTo(frame);
        if self.target == Some(block) && is_in_step {
            return;
        }
        // An interpolation starts from the block before, which may have been skipped. The first block has none.
        if timing.is_interpolating() && self.target != Some(block - 1) {
            self.input.with_source(block - 1, |source| mixer.set_source(self.index, source, BlockTiming::default()));
        }
        self.input.with_source(block, |source| mixer.set_source(self.index, source, timing));
        self.target = Some(block);
        self.gains = GainState::Unknown;
    }
}
