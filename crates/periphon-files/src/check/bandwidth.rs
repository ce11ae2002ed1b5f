//! How high a signal's spectrum reaches.

use std::f32::consts::PI;

use periphon_core::Hertz;

/// The bandwidth is the frequency below which this share of the energy lies.
const SHARE: f64 = 0.99;

/// Sums the spectra of windows that overlap by half (Welch). Their squares add up to one, so every sample counts alike.
pub(super) struct Bandwidth {
    rate: u32,
    transform: periphon_fft::Forward,
    window: Vec<f32>,
    /// The samples of the next window so far.
    samples: Vec<f32>,
    /// The energy in each bin.
    energies: Vec<f64>,
}

impl Bandwidth {
    pub fn new(rate: u32) -> Self {
        // The bins are 3 to 6 Hz apart.
        let length = (rate as usize / 6).next_power_of_two().max(16);
        Self {
            rate,
            transform: periphon_fft::forward(length),
            window: (0..length).map(|at| (PI * (at as f32 + 0.5) / length as f32).sin()).collect(),
            samples: vec![0.0; length / 2],
            energies: vec![0.0; length / 2 + 1],
        }
    }

    pub fn add(&mut self, samples: &[f32]) {
        let length = self.window.len();
        self.samples.extend_from_slice(samples);
        while self.samples.len() >= length {
            if self.samples[..length].iter().any(|&sample| sample != 0.0) {
                let mut windowed: Vec<f32> = self.samples.iter().zip(&self.window).map(|(a, b)| a * b).collect();
                let mut spectrum = self.transform.make_output_vec();
                if self.transform.process(&mut windowed, &mut spectrum).is_ok() {
                    self.energies.iter_mut().zip(spectrum).for_each(|(sum, bin)| *sum += f64::from(bin.norm_sqr()));
                }
            }
            self.samples.drain(..length / 2);
        }
    }

    pub fn finish(mut self) -> Hertz {
        self.add(&vec![0.0; self.window.len()]);
        let mut lacking = SHARE * self.energies.iter().sum::<f64>();
        let is_enough = |energy: &f64| {
            lacking -= energy;
            lacking <= 0.0
        };
        let bin = self.energies.iter().position(is_enough).unwrap_or(0);
        Hertz(bin as f64 * f64::from(self.rate) / self.window.len() as f64)
    }
}
