//! From transfer functions, at any frequencies, to impulse responses.

use std::f64::consts::{PI, TAU};

use periphon_fft::Complex64;

use super::error::SofaError;

/// The most bins, beside the one at 0 Hz, that the frequencies are brought to.
const MOST_BINS: f64 = 8192.0;
/// A response starts before time zero if its last quarter has more than this share of its energy.
const WRAPPED_SHARE: f64 = 0.001;
/// The most seconds by which such a response is made later. A head is far smaller than that.
const LONGEST_SHIFT: f64 = 0.005;

/// The inverse Fourier transform for one list of frequencies. The highest is taken to be half the sample rate.
pub(super) struct InverseTransform {
    /// In hertz, ascending.
    frequencies: Vec<f64>,
    fft: periphon_fft::Inverse<f64>,
}

impl InverseTransform {
    pub fn new(frequencies: Vec<f64>) -> Result<Self, SofaError> {
        let closest = frequencies.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min);
        let closest = closest.filter(|&step| step > 0.0 && frequencies[0] >= 0.0).ok_or(SofaError::Implausible)?;
        let bins = (frequencies[frequencies.len() - 1] / closest).round().clamp(1.0, MOST_BINS) as usize;
        Ok(Self { frequencies, fft: periphon_fft::inverse_f64(2 * bins) })
    }

    /// Samples per second.
    pub fn rate(&self) -> f64 {
        2.0 * self.frequencies[self.frequencies.len() - 1]
    }

    /// The length of a response.
    pub fn taps(&self) -> usize {
        self.fft.len()
    }

    /// The responses of two ears, from the real and the imaginary parts of first one's spectrum and then the other's.
    pub fn pair(&self, real: &[f64], imaginary: &[f64]) -> [Vec<f64>; 2] {
        let count = self.frequencies.len();
        let mut pair = [0, count].map(|start| self.response(&real[start..][..count], &imaginary[start..][..count]));
        // Simulations take the middle of the head as time zero, so the nearer ear's response wraps round to the end.
        let taps = self.taps();
        let energy = |from: usize| pair.iter().flat_map(|ear| &ear[from..]).map(|tap| tap * tap).sum::<f64>();
        if energy(taps - taps / 4) > WRAPPED_SHARE * energy(0) {
            let shift = (taps / 4).min((LONGEST_SHIFT * self.rate()) as usize);
            pair.iter_mut().for_each(|ear| ear.rotate_right(shift));
        }
        pair
    }

    /// Between the given frequencies, the magnitude and the unwrapped phase are interpolated.
    fn response(&self, real: &[f64], imaginary: &[f64]) -> Vec<f64> {
        // Each point is a frequency, a magnitude and a phase. Below the first, the magnitude is held.
        let mut points = vec![[0.0, real[0].hypot(imaginary[0]), 0.0]];
        for ((&hertz, &re), &im) in self.frequencies.iter().zip(real).zip(imaginary) {
            let previous = points[points.len() - 1][2];
            let step = (im.atan2(re) - previous + PI).rem_euclid(TAU) - PI;
            points.push([hertz, re.hypot(im), previous + step]);
        }
        let bin = |index: usize| {
            let hertz = self.rate() * index as f64 / self.taps() as f64;
            let above = points.partition_point(|point| point[0] <= hertz).min(points.len() - 1);
            let [low, high] = [points[above - 1], points[above]];
            let share = (hertz - low[0]) / (high[0] - low[0]);
            let [magnitude, phase] = [1, 2].map(|part| low[part] + share * (high[part] - low[part]));
            Complex64::from_polar(magnitude / self.taps() as f64, phase)
        };
        let mut spectrum: Vec<Complex64> = (0..=self.taps() / 2).map(bin).collect();
        let mut response = self.fft.make_output_vec();
        // It reports imaginary parts at 0 Hz and at half the rate, and rightly leaves them out.
        _ = self.fft.process(&mut spectrum, &mut response);
        response
    }
}
