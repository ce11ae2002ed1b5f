//! Measurements of impulse responses that are too long for a sum at each frequency.

use std::ops::Range;
use std::sync::LazyLock;

use periphon_fft::Complex32;

use crate::decibels;

pub const RATE: f64 = 48_000.0;
/// Longer than the room's tail.
pub const LENGTH: usize = 1 << 15;
pub const OCTAVES: [f64; 10] = [31.25, 62.5, 125.0, 250.0, 500.0, 1000.0, 2000.0, 4000.0, 8000.0, 16_000.0];
/// The built-in set is not trusted above this, in hertz.
const HIGHEST: f64 = 18_000.0;

pub fn frames(milliseconds: f64) -> usize {
    (milliseconds * RATE / 1000.0) as usize
}

pub fn hertz(bin: usize) -> f64 {
    bin as f64 * RATE / LENGTH as f64
}

/// The bins of a band that is `octaves` wide.
pub fn band(centre: f64, octaves: f64) -> Range<usize> {
    let bin = |side: f64| ((centre * (side * octaves).exp2()).min(HIGHEST) / hertz(1)).round() as usize;
    bin(-0.5)..bin(0.5)
}

pub fn spectrum(response: &[f32]) -> Vec<Complex32> {
    static TRANSFORM: LazyLock<periphon_fft::Forward> = LazyLock::new(|| periphon_fft::forward(LENGTH));
    let transform = &*TRANSFORM;
    let mut padded = response.to_vec();
    padded.resize(LENGTH, 0.0);
    let mut spectrum = transform.make_output_vec();
    transform.process(&mut padded, &mut spectrum).unwrap();
    spectrum
}

/// The power in each bin, at both ears together.
pub fn powers(ears: &[Vec<f32>; 2]) -> Vec<f64> {
    let [left, right] = ears.each_ref().map(|ear| spectrum(ear));
    left.iter().zip(right).map(|(left, right)| f64::from(left.norm_sqr() + right.norm_sqr())).collect()
}

/// The gain for pink noise in each octave, in decibels.
pub fn octave_levels(powers: &[f64]) -> [f64; 10] {
    OCTAVES.map(|centre| {
        let pink = |bin: usize| (bin as f64).recip();
        let bins = band(centre, 1.0);
        decibels(bins.clone().map(|bin| pink(bin) * powers[bin]).sum::<f64>() / bins.map(pink).sum::<f64>())
    })
}

/// The loudness of pink noise in decibels, with the K-weighting of BS.1770. Only its differences mean anything.
pub fn loudness(powers: &[f64]) -> f64 {
    static WEIGHTS: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let numerators = [[1.535_124_9, -2.691_696_2, 1.198_392_8], [1.0, -2.0, 1.0]].map(|taps| spectrum(&taps));
        let denominators =
            [[1.0, -1.690_659_3, 0.732_480_8], [1.0, -1.990_047_5, 0.990_072_25]].map(|taps| spectrum(&taps));
        let gain = |stage: usize, bin: usize| f64::from((numerators[stage][bin] / denominators[stage][bin]).norm_sqr());
        (0..LENGTH / 2).map(|bin| gain(0, bin) * gain(1, bin) / bin as f64).collect()
    });
    decibels((band(OCTAVES[0], 1.0).start..band(OCTAVES[9], 1.0).end).map(|bin| WEIGHTS[bin] * powers[bin]).sum())
}

pub fn energy(samples: &[f32]) -> f64 {
    samples.iter().map(|&sample| f64::from(sample).powi(2)).sum()
}

/// `response` through a filter of zero phase that passes an octave, with the smooth skirts of a Gaussian.
pub fn in_octave(response: &[f32], centre: f64) -> Vec<f32> {
    let mut spectrum = spectrum(response);
    for (bin, value) in spectrum.iter_mut().enumerate() {
        *value *= (-(1.7 * (hertz(bin) / centre).log2()).powi(2)).exp() as f32;
    }
    let transform = periphon_fft::inverse(LENGTH);
    let mut filtered = transform.make_output_vec();
    transform.process(&mut spectrum, &mut filtered).unwrap();
    // What comes before the start has wrapped round to the end.
    filtered.truncate(LENGTH * 3 / 4);
    filtered
}

/// The seconds to fall by 60 dB, from the first 30 dB of Schroeder's backward integral of both ears.
pub fn decay_time(ears: &[Vec<f32>; 2], from: usize) -> f64 {
    let mut left: f64 = ears.iter().map(|ear| energy(&ear[from..])).sum();
    let end = left / 1000.0;
    let frames = ears[0][from..].iter().zip(&ears[1][from..]).take_while(|&(&first, &second)| {
        left -= energy(&[first, second]);
        left > end
    });
    2.0 * frames.count() as f64 / RATE
}

/// Abel and Huang's echo density in 20 ms: the share of samples beyond one deviation, over that of Gaussian noise.
pub fn echo_density(response: &[f32], centre: usize) -> f64 {
    let window = &response[centre - frames(10.0)..centre + frames(10.0)];
    let deviation = (energy(window) / window.len() as f64).sqrt() as f32;
    window.iter().filter(|sample| sample.abs() > deviation).count() as f64 / window.len() as f64 / 0.3173
}
