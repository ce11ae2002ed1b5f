//! FIR filters whose taps are interpolated as gains are.

use fearless_simd::{Level, dispatch};

use super::fir::History;
use super::{Biquad, OutputBuffers, Progress, Transition};

/// A filter with less energy than this, -140 dB, has faded away.
const FADED: f32 = 1e-14;

/// `N` filters for one signal, such as one for each ear.
///
/// Interpolating the taps is the same as crossfading the outputs, which no movement can make click.
pub(crate) struct InterpolatedFir<const N: usize> {
    /// Where the caller adds up the next target.
    next: [Vec<f32>; N],
    /// Whether anything has been added to `next`.
    has_next: bool,
    target: [Vec<f32>; N],
    /// How far each tap was from its target when the interpolation began.
    distance: [Vec<f32>; N],
    progress: Progress,
    /// Whether it sounds now, or at the target.
    is_sounding: bool,
    /// Whether it sounds at the target.
    is_lasting: bool,
    simd: Level,
}

impl<const N: usize> InterpolatedFir<N> {
    pub fn new(taps: usize) -> Self {
        let zeros = || std::array::from_fn(|_| vec![0.0; taps]);
        Self {
            next: zeros(),
            has_next: false,
            target: zeros(),
            distance: zeros(),
            progress: Progress::default(),
            is_sounding: false,
            is_lasting: false,
            simd: Level::new(),
        }
    }

    pub fn is_sounding(&self) -> bool {
        self.is_sounding
    }

    /// The samples until it has faded out. None if it is not fading out.
    pub fn fade_left(&self) -> Option<usize> {
        (!self.is_lasting).then(|| self.progress.remaining())
    }

    /// Whether it is silent now, but its next target is not.
    pub fn is_about_to_start(&self) -> bool {
        self.has_next && !self.is_sounding
    }

    pub fn silence(&mut self) {
        if std::mem::take(&mut self.is_sounding) {
            self.target.iter_mut().chain(&mut self.distance).for_each(|taps| taps.fill(0.0));
            self.is_lasting = false;
        }
    }

    /// The taps of each filter's next target, to add to. They begin as zeros.
    pub fn next_target(&mut self) -> &mut [Vec<f32>; N] {
        self.has_next = true;
        &mut self.next
    }

    /// Starts to move to the next target, which is silence if nothing was added to it.
    pub fn start_next_target(&mut self, transition: Transition) {
        let is_lasting = std::mem::take(&mut self.has_next);
        if !is_lasting && !self.is_sounding {
            return;
        }
        let left = transition.left_of(self.progress);
        for ((next, target), distance) in self.next.iter_mut().zip(&mut self.target).zip(&mut self.distance) {
            dispatch!(self.simd, _simd => retarget(next, target, distance, left));
        }
        self.progress = transition.progress;
        self.is_sounding = true;
        self.is_lasting = is_lasting;
        if !is_lasting && self.distance.iter().flatten().map(|tap| tap * tap).sum::<f32>() < FADED {
            self.silence();
        }
    }

    /// Adds the newest samples of `input`, `lag` samples late and through one `filter`, to `output`.
    ///
    /// `scratch` is as long as `output`. Call [`Self::advance`] once every filter has been used.
    pub fn add_filtered(&self, filter: usize, input: &History, lag: usize, output: &mut [f32], scratch: &mut [f32]) {
        input.add_filtered(&self.target[filter], lag, output);
        if self.progress.is_moving() {
            scratch.fill(0.0);
            input.add_filtered(&self.distance[filter], lag, scratch);
            dispatch!(self.simd, _simd => subtract_remainder(output, scratch, self.progress));
        }
    }

    pub fn advance(&mut self, frames: usize) {
        self.progress.advance(frames);
        if self.progress.is_over() && !self.is_lasting {
            self.silence();
        }
    }

    /// Adds each filter's output to its own channel, from the frame `offset` on, and advances by the length of `scratch`.
    pub fn mix(
        &mut self,
        input: &History,
        lag: usize,
        offset: usize,
        outputs: &mut OutputBuffers,
        scratch: &mut [f32],
    ) {
        for filter in 0..N {
            let Some(output) = outputs.sum(filter) else { continue };
            self.add_filtered(filter, input, lag, &mut output[offset..][..scratch.len()], scratch);
        }
        self.advance(scratch.len());
    }
}

impl InterpolatedFir<2> {
    /// Puts `biquad` in series with what has been added to the next target so far.
    pub fn shape_next_target(&mut self, biquad: Biquad) {
        if self.has_next {
            biquad.apply_to(&mut self.next);
        }
    }
}

/// Makes `next` the target and clears it. `left` is the share of the old distance that was still to cover.
#[inline(always)]
fn retarget(next: &mut [f32], target: &mut [f32], distance: &mut [f32], left: f32) {
    for ((next, target), distance) in next.iter_mut().zip(target).zip(distance) {
        *distance = *next - (*target - *distance * left);
        *target = std::mem::take(next);
    }
}

/// Takes from `output` the share of `distance` that the interpolation has yet to cover.
#[inline(always)]
fn subtract_remainder(output: &mut [f32], distance: &[f32], progress: Progress) {
    let frames = output.iter_mut().zip(distance).enumerate();
    if progress.is_exponential {
        for (frame, (output, distance)) in frames {
            *output -= distance * progress.left_exponential(frame as i32);
        }
    } else {
        for (frame, (output, distance)) in frames {
            *output -= distance * progress.left_linear(frame as i32);
        }
    }
}
