//! Filters of the second order, made from their analogue prototypes by the bilinear transform.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::{Hertz, SampleRate};

/// A filter's memory of one signal.
pub(crate) type BiquadState = [f64; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Biquad {
    pub b: [f64; 3],
    /// a₁ and a₂, where a₀ is 1.
    pub a: [f64; 2],
}

impl Biquad {
    /// (high·s² + band·s/Q + low) / (s² + s/Q + 1), with s = j at `frequency`.
    pub fn new(frequency: Hertz, q: f64, gains: [f64; 3], rate: SampleRate) -> Self {
        Self::warped((PI * (frequency.0 / rate.0).min(0.45)).tan(), q, gains)
    }

    /// As [`Self::new`], where `k` is the tangent of half the frequency in radians per sample.
    pub fn warped(k: f64, q: f64, [high, band, low]: [f64; 3]) -> Self {
        let a0 = 1.0 + k / q + k * k;
        let b = [high + band * k / q + low * k * k, 2.0 * (low * k * k - high), high - band * k / q + low * k * k];
        Self { b: b.map(|b| b / a0), a: [2.0 * (k * k - 1.0) / a0, (1.0 - k / q + k * k) / a0] }
    }

    /// A shelf from the power `low` to the power `high`.
    ///
    /// Its power is (low + high·w⁴) / (1 + w⁴), so shelves at one frequency share a signal's power exactly.
    pub fn shelf(frequency: Hertz, low: f64, high: f64, rate: SampleRate) -> Self {
        Self::new(frequency, FRAC_1_SQRT_2, [high.sqrt(), (high * low).sqrt().sqrt(), low.sqrt()], rate)
    }

    /// In the transposed direct form II.
    #[inline(always)]
    pub fn step(&self, state: &mut BiquadState, input: f64) -> f64 {
        let output = self.b[0] * input + state[0];
        state[0] = self.b[1] * input + state[1] - self.a[0] * output;
        state[1] = self.b[2] * input - self.a[1] * output;
        output
    }

    /// Puts this filter in series with both FIR filters. What rings on past their last taps is lost.
    pub fn apply_to(&self, [left, right]: &mut [Vec<f32>; 2]) {
        let mut states = [BiquadState::default(); 2];
        for (left, right) in left.iter_mut().zip(right) {
            *left = self.step(&mut states[0], f64::from(*left)) as f32;
            *right = self.step(&mut states[1], f64::from(*right)) as f32;
        }
    }
}
