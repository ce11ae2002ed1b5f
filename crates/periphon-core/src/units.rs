//! Units as types.

use serde::{Deserialize, Serialize};

/// An angle.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Degrees(pub f64);

impl Degrees {
    /// Converts an angle from radians.
    pub fn from_radians(radians: f64) -> Self {
        Self(radians.to_degrees())
    }

    /// The angle in radians.
    pub fn radians(self) -> f64 {
        self.0.to_radians()
    }

    /// The sine and the cosine. They are exact at right angles, and quicker than by way of radians.
    #[inline(always)]
    pub fn sin_cos(self) -> (f64, f64) {
        // The angle is split into a number of right angles and a remainder within ±45°. Adding this constant rounds to
        // a whole number, and leaves that number in the low bits of the mantissa.
        const ROUND: f64 = 1.5 * (1u64 << 52) as f64;
        let shifted = self.0 * (1.0 / 90.0) + ROUND;
        let angle = (self.0 - 90.0 * (shifted - ROUND)).to_radians();
        // The Taylor series of the remainder, good to 2e-15. Each term is the last times -x² / (n·(n + 1)), with n
        // starting at 1 for the cosine and at 2 for the sine.
        let series = |first: u32| {
            let mut factorial = 1.0;
            let mut terms = [1.0; 8];
            for (n, term) in (first..).step_by(2).zip(&mut terms[1..]) {
                factorial *= -f64::from(n * (n + 1));
                *term = factorial.recip();
            }
            let x2 = angle * angle;
            let [a, b, c, d, e, f, g, h] = terms;
            let x4 = x2 * x2;
            (a + b * x2) + (c + d * x2) * x4 + ((e + f * x2) + (g + h * x2) * x4) * (x4 * x4)
        };
        let sin = angle * series(2);
        let cos = series(1);
        // Each right angle moves the sine and the cosine one step along this list.
        let turned = [sin, cos, -sin, -cos];
        let quadrant = shifted.to_bits() as usize;
        (turned[quadrant % 4], turned[(quadrant + 1) % 4])
    }

    /// The same angle, within ±180°.
    pub fn wrapped(self) -> Self {
        if self.0.abs() <= 180.0 { self } else { Self((self.0 + 180.0).rem_euclid(360.0) - 180.0) }
    }
}

/// A level relative to unity gain.
///
/// ```
/// use periphon_core::Decibels;
///
/// assert_eq!(Decibels(20.0).amplitude(), 10.0);
/// assert_eq!(Decibels::from_amplitude(0.0), Decibels::SILENCE);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Decibels(pub f64);

impl Decibels {
    /// This level and any below it stand for minus infinity.
    pub const SILENCE: Self = Self(-120.0);

    /// The level of an amplitude of either sign. It is never below [`Self::SILENCE`].
    pub fn from_amplitude(amplitude: f64) -> Self {
        Self((20.0 * amplitude.abs().log10()).max(Self::SILENCE.0))
    }

    /// The factor to multiply samples by. It is exactly 0 at or below [`Self::SILENCE`], and exactly 1 at 0 dB.
    pub fn amplitude(self) -> f64 {
        if self <= Self::SILENCE {
            0.0
        } else if self.0 == 0.0 {
            1.0
        } else {
            10f64.powf(self.0 / 20.0)
        }
    }
}

/// A short span of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Milliseconds(pub f64);

/// A frequency.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Hertz(pub f64);

/// Samples per second.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct SampleRate(pub f64);

impl SampleRate {
    /// The whole number of samples nearest to `time`.
    pub fn samples(self, time: Milliseconds) -> u32 {
        (self.0 * time.0 / 1000.0).round() as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sine_and_cosine_agree_with_the_standard_library() {
        for angle in (-7200..=7200).map(|tenths| Degrees(f64::from(tenths) / 10.0)) {
            let (sin, cos) = angle.sin_cos();
            let (true_sin, true_cos) = angle.radians().sin_cos();
            assert!((sin - true_sin).abs() < 1e-14 && (cos - true_cos).abs() < 1e-14, "{angle:?}");
        }
    }
}
