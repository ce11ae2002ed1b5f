//! Spectra, and the design of minimum-phase filters from them.

use periphon_fft::Complex32;

use crate::SampleRate;

/// A real FFT of one length, in both directions.
pub(crate) struct Transform {
    forward: periphon_fft::Forward,
    inverse: periphon_fft::Inverse,
    pub rate: SampleRate,
}

impl Transform {
    pub fn new(min_length: usize, rate: SampleRate) -> Self {
        let length = min_length.next_power_of_two();
        Self { forward: periphon_fft::forward(length), inverse: periphon_fft::inverse(length), rate }
    }

    pub fn bins(&self) -> usize {
        self.forward.complex_len()
    }

    pub fn hertz_per_bin(&self) -> f64 {
        self.rate.0 / self.forward.len() as f64
    }

    /// The spectrum of `samples`, which are cut or padded with zeros to the transform's length.
    pub fn spectrum(&self, samples: &[f32]) -> Vec<Complex32> {
        let mut padded = self.forward.make_input_vec();
        let mut spectrum = self.forward.make_output_vec();
        padded.iter_mut().zip(samples).for_each(|(slot, sample)| *slot = *sample);
        self.forward.process(&mut padded, &mut spectrum).expect("the lengths are the plan's own");
        spectrum
    }

    /// The inverse of [`Self::spectrum`].
    pub fn samples(&self, mut spectrum: Vec<Complex32>) -> Vec<f32> {
        let mut samples = self.inverse.make_output_vec();
        let last = spectrum.len() - 1;
        spectrum[0].im = 0.0;
        spectrum[last].im = 0.0;
        self.inverse.process(&mut spectrum, &mut samples).expect("the lengths are the plan's own");
        let scale = (samples.len() as f32).recip();
        samples.iter().map(|sample| sample * scale).collect()
    }

    /// The first `taps` of the minimum-phase response with these magnitudes, by folding the cepstrum.
    pub fn minimum_phase(&self, magnitudes: impl Iterator<Item = f32>, taps: usize) -> Vec<f32> {
        let mut cepstrum = self.samples(magnitudes.map(|magnitude| magnitude.max(1e-3).ln().into()).collect());
        let half = cepstrum.len() / 2;
        cepstrum[1..half].iter_mut().for_each(|value| *value *= 2.0);
        let mut response = self.samples(self.spectrum(&cepstrum[..=half]).iter().map(|log| log.exp()).collect());
        response.truncate(taps);
        // The last quarter fades out, so that the cut leaves no step.
        let fade = taps / 4;
        response
            .iter_mut()
            .rev()
            .take(fade)
            .enumerate()
            .for_each(|(step, tap)| *tap *= (step + 1) as f32 / (fade + 1) as f32);
        response
    }
}
