//! The peak between the samples, found by oversampling four times (BS.1770 Annex 2).

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch};

use crate::dsp::audio_or_silence;

/// The length of the filter for each point between two samples.
const TAPS: usize = 24;
/// The points between two samples.
const PHASES: usize = 3;
/// The samples that are filtered together.
const CHUNK: usize = 64;

#[derive(Clone)]
pub(super) struct TruePeak {
    filters: [[f32; TAPS]; PHASES],
    /// The past that the filters need, and then room for a chunk.
    samples: [f32; TAPS + CHUNK],
    simd: Level,
}

impl TruePeak {
    pub fn new() -> Self {
        let filter = |phase: usize| {
            // A sinc under a Hann window.
            let taps: [f64; TAPS] = std::array::from_fn(|tap| {
                let angle = PI * (tap as f64 - (TAPS / 2 - 1) as f64 - (phase + 1) as f64 / (PHASES + 1) as f64);
                angle.sin() / angle * (angle / TAPS as f64).cos().powi(2)
            });
            taps.map(|tap| (tap / taps.iter().sum::<f64>()) as f32)
        };
        Self { filters: std::array::from_fn(filter), samples: [0.0; TAPS + CHUNK], simd: Level::new() }
    }

    /// The greatest magnitude of these samples, and of the points that they complete.
    pub fn process(&mut self, samples: &[f32]) -> f32 {
        dispatch!(self.simd, _simd => self.peak_of(samples))
    }

    #[inline(always)]
    fn peak_of(&mut self, samples: &[f32]) -> f32 {
        let mut peaks = [0.0f32; CHUNK];
        for chunk in samples.chunks(CHUNK) {
            for ((copy, peak), &sample) in self.samples[TAPS..].iter_mut().zip(&mut peaks).zip(chunk) {
                *copy = audio_or_silence(sample);
                *peak = larger(*peak, copy.abs());
            }
            for filter in &self.filters {
                let mut points = [0.0f32; CHUNK];
                for (offset, tap) in filter.iter().enumerate() {
                    for (point, sample) in points.iter_mut().zip(&self.samples[offset + 1..][..CHUNK]) {
                        *point += tap * sample;
                    }
                }
                for (peak, point) in peaks.iter_mut().zip(&points[..chunk.len()]) {
                    *peak = larger(*peak, point.abs());
                }
            }
            self.samples.copy_within(chunk.len()..chunk.len() + TAPS, 0);
        }
        // Magnitudes are in the same order as their bits, which the compiler may compare in any order.
        f32::from_bits(peaks.iter().map(|peak| peak.to_bits()).fold(0, u32::max))
    }
}

/// Unlike `f32::max`, this compiles to one instruction.
#[inline(always)]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
