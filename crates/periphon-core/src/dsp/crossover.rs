//! Linkwitz-Riley filters of the fourth order, whose two bands sum to a flat magnitude.
//!
//! Each is two Butterworth sections in the state-variable form, whose frequency can move while it sounds.

use std::f64::consts::{PI, SQRT_2};

use crate::{Hertz, Milliseconds, SampleRate};

/// A filter at 40 Hz or above has fallen by 120 dB after this time.
pub(crate) const CROSSOVER_TAIL: Milliseconds = Milliseconds(120.0);

/// The coefficients for one frequency.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cutoff {
    /// The gain of each integrator.
    gain: f64,
    /// What resolves the loop through both integrators.
    feedback: f64,
}

impl Cutoff {
    pub fn new(frequency: Hertz, rate: SampleRate) -> Self {
        let gain = (PI * frequency.0 / rate.0).tan();
        Self { gain, feedback: (1.0 + gain * (gain + SQRT_2)).recip() }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Section {
    /// The states of the two integrators.
    band: f64,
    low: f64,
}

struct Bands {
    low: f64,
    high: f64,
}

impl Section {
    #[inline(always)]
    fn step(&mut self, input: f64, Cutoff { gain, feedback }: Cutoff) -> Bands {
        let high = (input - (gain + SQRT_2) * self.band - self.low) * feedback;
        let band = gain * high + self.band;
        let low = gain * band + self.low;
        self.band = band + gain * high;
        self.low = low + gain * band;
        Bands { low, high }
    }
}

/// One band of a crossover. Use each filter as a low-pass or as a high-pass, and never as both.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LinkwitzRiley([Section; 2]);

impl LinkwitzRiley {
    #[inline(always)]
    pub fn low_pass(&mut self, sample: f32, cutoff: Cutoff) -> f32 {
        self.0.iter_mut().fold(sample.into(), |signal, section| section.step(signal, cutoff).low) as f32
    }

    #[inline(always)]
    pub fn high_pass(&mut self, sample: f32, cutoff: Cutoff) -> f32 {
        self.0.iter_mut().fold(sample.into(), |signal, section| section.step(signal, cutoff).high) as f32
    }
}
