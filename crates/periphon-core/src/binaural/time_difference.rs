//! The time difference between two ears' responses.

use periphon_fft::Complex32;

use crate::dsp::Transform;

/// Below this frequency, in hertz, hearing locates a sound by the time difference between the ears.
const TIMING_BAND: f64 = 1500.0;

/// The seconds by which `left` lags `right`: the peak of their correlation at low frequencies.
pub(super) fn lag(transform: &Transform, left: &[Complex32], right: &[Complex32]) -> f64 {
    let band = (TIMING_BAND / transform.hertz_per_bin()) as usize;
    let cross =
        left.iter().zip(right).enumerate().map(|(bin, (left, right))| left * right.conj() * f32::from(bin <= band));
    let correlation = transform.samples(cross.collect());
    let at = |lag: i64| f64::from(correlation[lag.rem_euclid(correlation.len() as i64) as usize]);
    // No head delays sound by more than 1.2 ms.
    let max_lag = (transform.rate.0 * 0.0012) as i64;
    let peak = (-max_lag..=max_lag).max_by(|&a, &b| at(a).total_cmp(&at(b)).then(b.abs().cmp(&a.abs()))).unwrap_or(0);
    // A parabola through the peak and its neighbours gives the fraction of a sample.
    let curvature = at(peak - 1) - 2.0 * at(peak) + at(peak + 1);
    let fraction = if curvature < 0.0 { 0.5 * (at(peak - 1) - at(peak + 1)) / curvature } else { 0.0 };
    (peak as f64 + fraction.clamp(-0.5, 0.5)) / transform.rate.0
}
