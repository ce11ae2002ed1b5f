//! Convolution in the time domain.
//!
//! At a few hundred taps it costs about what partitioned FFTs do, and it has no latency and gives
//! the same bits at any buffer size.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::BLOCK;
use super::math::LANES;

/// The most outputs that are computed together: eight of the widest vectors.
const TILE: usize = 128;

/// Taps a vector's width apart meet the same vectors of samples, so this many share each load.
const GROUP: usize = 4;
/// A filter's length is a multiple of this.
pub(crate) const TAP_MULTIPLE: usize = GROUP * LANES;

/// A signal's recent past, to which any filter up to a set length can be applied.
#[derive(Clone, Debug)]
pub(crate) struct History {
    /// The past, then the newest samples, then room for the last tile to run over.
    samples: Vec<f32>,
    /// How many samples of the past are kept.
    memory: usize,
    /// The index after the newest sample.
    end: usize,
    simd: Level,
}

impl History {
    pub fn new(most_taps: usize) -> Self {
        let memory = most_taps.saturating_sub(1);
        Self { samples: vec![0.0; memory + BLOCK + TILE], memory, end: memory, simd: Level::new() }
    }

    /// Forgets the past, and returns it as zeros that the caller may fill.
    pub fn clear(&mut self) -> &mut [f32] {
        self.end = self.memory;
        let past = &mut self.samples[..self.memory];
        past.fill(0.0);
        past
    }

    /// Moves on by `frames`, at most a block, and returns the new samples for the caller to fill.
    pub fn advance(&mut self, frames: usize) -> &mut [f32] {
        if self.end + frames > self.memory + BLOCK {
            self.samples.copy_within(self.end - self.memory..self.end, 0);
            self.end = self.memory;
        }
        self.end += frames;
        &mut self.samples[self.end - frames..self.end]
    }

    /// The last `frames` samples, `lag` late.
    pub fn delayed(&self, lag: usize, frames: usize) -> &[f32] {
        &self.samples[self.end - lag - frames..self.end - lag]
    }

    /// Adds the last `output.len()` samples, `lag` late and filtered by `taps`, to `output`.
    pub fn add_filtered(&self, taps: &[f32], lag: usize, output: &mut [f32]) {
        debug_assert!(taps.len().is_multiple_of(TAP_MULTIPLE));
        let window = &self.samples[self.end + 1 - output.len() - lag - taps.len()..];
        dispatch!(self.simd, simd => convolve(simd, window, taps, output));
    }
}

#[inline(always)]
fn convolve<S: Simd>(simd: S, window: &[f32], taps: &[f32], output: &mut [f32]) {
    let lanes = S::f32s::LEN;
    let mut done = 0;
    while done < output.len() {
        let window = &window[done..];
        let output = &mut output[done..];
        // Several sums at once hide the latency of each addition.
        done += match output.len().div_ceil(lanes) {
            ..=2 => tile::<S, 2>(simd, window, taps, output),
            3..=4 => tile::<S, 4>(simd, window, taps, output),
            _ => tile::<S, 8>(simd, window, taps, output),
        };
    }
}

/// Computes `VECTORS` vectors of outputs, and returns how many samples that is.
#[inline(always)]
fn tile<S: Simd, const VECTORS: usize>(simd: S, window: &[f32], taps: &[f32], output: &mut [f32]) -> usize {
    let lanes = S::f32s::LEN;
    let mut sums = [S::f32s::splat(simd, 0.0); VECTORS];
    for (group, taps) in taps.rchunks_exact(GROUP * lanes).enumerate() {
        let window = &window[group * GROUP * lanes..][..(VECTORS + GROUP) * lanes - 1];
        for phase in 0..lanes {
            let samples = &window[phase..][..(VECTORS + GROUP - 1) * lanes];
            for member in 0..GROUP {
                let tap = S::f32s::splat(simd, taps[(GROUP - member) * lanes - 1 - phase]);
                for (vector, sum) in sums.iter_mut().enumerate() {
                    *sum = S::f32s::from_slice(simd, &samples[(vector + member) * lanes..][..lanes]).mul_add(tap, *sum);
                }
            }
        }
    }
    for (output, sum) in output.chunks_mut(lanes).zip(sums) {
        output.iter_mut().zip(sum.as_slice()).for_each(|(output, sum)| *output += sum);
    }
    VECTORS * lanes
}
