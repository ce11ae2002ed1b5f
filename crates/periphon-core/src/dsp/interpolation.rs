//! How gains move from one setting to the next.

use super::math::exp2;

/// An exponential interpolation covers 99 % of the way in its time. It ends after this many times that.
const SETTLING_TIMES: u32 = 3;
/// The base-2 logarithm of the share of the way that is left by then, which is 1 % cubed.
const LOG2_SETTLED: f32 = -19.931_568;
/// An ADM interpolation of fewer samples than this is a step. Its slope would overflow.
const SHORTEST_DURATION: f64 = 1e-6;

/// How gains move from where they are to their target, with a time in samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    /// TS 103 448 Pseudocode 19: this many samples are on the way, and the next is at the target.
    Linear(u32),
    /// TS 103 584 5.2.4, with λ to the power of this time equal to 0.01.
    Exponential(u32),
}

impl Interpolation {
    /// The next sample is at the target.
    pub const JUMP: Self = Self::Linear(0);

    /// The samples that it lasts, counting the first one that is at the target.
    pub fn duration(self) -> u32 {
        match self {
            Self::Linear(time) => time.saturating_add(1),
            Self::Exponential(time) => time.saturating_mul(SETTLING_TIMES).max(1),
        }
    }

    /// The share of the way, from 0 to 1, that the gains have covered after `elapsed` samples.
    pub fn covered(self, elapsed: f64) -> f64 {
        let share = (elapsed / f64::from(self.duration())).clamp(0.0, 1.0);
        match self {
            Self::Exponential(_) if share < 1.0 => 1.0 - (f64::from(LOG2_SETTLED) * share).exp2(),
            _ => share,
        }
    }
}

/// The timing of an ADM block's gains, which move in a line from those of the block before (BS.2127 7.2).
///
/// Both times are in samples. They need not be whole, because a block can start and end between samples.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BlockTiming {
    /// From the start of the block to the next sample.
    pub elapsed: f64,
    /// From the start of the block to the end of its interpolation.
    pub duration: f64,
}

impl BlockTiming {
    /// Whether the next sample is still short of the block's own gains.
    pub fn is_interpolating(self) -> bool {
        self.duration >= SHORTEST_DURATION && self.elapsed < self.duration
    }
}

/// A change of gains that is about to begin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub progress: Progress,
    /// True to start from the last target, as ADM does, and not from where the gains are.
    starts_at_last_target: bool,
}

impl Transition {
    /// The share of the way to the last target that is left where this one starts.
    pub fn left_of(self, last: Progress) -> f32 {
        if self.starts_at_last_target { 0.0 } else { last.left(-1) }
    }
}

impl From<Interpolation> for Transition {
    fn from(interpolation: Interpolation) -> Self {
        Self { progress: Progress::start(interpolation), starts_at_last_target: false }
    }
}

impl From<BlockTiming> for Transition {
    fn from(timing: BlockTiming) -> Self {
        Self { progress: Progress::within(timing), starts_at_last_target: true }
    }
}

/// An interpolation that is under way.
///
/// What is left of it is computed from the steps that remain, and never accumulated. So it ends exactly
/// on its target, and gives the same bits however the audio is sliced.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    pub is_exponential: bool,
    /// The samples up to and including the first that is at the target.
    remaining: i32,
    /// The part of a sample by which the line reaches the target before that sample.
    early_by: f32,
    /// The share of the way that each sample covers.
    per_step: f32,
}

impl Progress {
    pub fn start(interpolation: Interpolation) -> Self {
        let remaining = i32::try_from(interpolation.duration()).unwrap_or(i32::MAX);
        Self {
            is_exponential: matches!(interpolation, Interpolation::Exponential(_)),
            remaining,
            early_by: 0.0,
            per_step: (remaining as f32).recip(),
        }
    }

    fn within(timing: BlockTiming) -> Self {
        if !timing.is_interpolating() {
            return Self::start(Interpolation::JUMP);
        }
        let left = timing.duration - timing.elapsed.max(0.0);
        Self {
            is_exponential: false,
            remaining: (left.ceil() + 1.0) as i32,
            early_by: (left.ceil() - left) as f32,
            per_step: timing.duration.recip() as f32,
        }
    }

    pub fn advance(&mut self, frames: usize) {
        self.remaining = self.remaining.saturating_sub(i32::try_from(frames).unwrap_or(i32::MAX)).max(0);
    }

    /// The samples up to and including the first that is at the target.
    pub fn remaining(self) -> usize {
        self.remaining as usize
    }

    pub fn is_over(self) -> bool {
        self.remaining == 0
    }

    /// Whether the next sample is still short of the target.
    pub fn is_moving(self) -> bool {
        self.remaining > 1
    }

    /// The share of the way that is left at a coming `frame`. Frame -1 is the last one played.
    #[inline(always)]
    pub fn left(self, frame: i32) -> f32 {
        if self.is_exponential { self.left_exponential(frame) } else { self.left_linear(frame) }
    }

    #[inline(always)]
    pub fn left_linear(self, frame: i32) -> f32 {
        let steps = (self.remaining - 1 - frame) as f32 - self.early_by;
        // Unlike `f32::max`, this compiles to one instruction.
        if steps > 0.0 { steps * self.per_step } else { 0.0 }
    }

    #[inline(always)]
    pub fn left_exponential(self, frame: i32) -> f32 {
        let steps = (self.remaining - 1 - frame).max(0);
        let share = exp2(LOG2_SETTLED * (1.0 - steps as f32 * self.per_step));
        if steps > 0 { share } else { 0.0 }
    }
}
