//! The K-weighting of BS.1770 Annex 1: a shelf for the head, and a high-pass.
//!
//! The standard gives coefficients for 48 kHz alone. These are the analogue filters whose bilinear transforms they are.

use crate::dsp::{Biquad, BiquadState};
use crate::{Decibels, Hertz, SampleRate};

const SHELF_FREQUENCY: Hertz = Hertz(1_681.974_450_955_533);
const SHELF_Q: f64 = 0.707_175_236_955_419_6;
const SHELF_GAIN: Decibels = Decibels(3.999_843_853_973_347);
/// The power of the shelf's gain that its band-pass term has.
const SHELF_MIDDLE: f64 = 0.499_666_774_154_541_6;
const HIGH_PASS_FREQUENCY: Hertz = Hertz(38.135_470_876_024_44);
const HIGH_PASS_Q: f64 = 0.500_327_037_323_877_3;

/// The filter's memory of one channel.
pub(super) type State = [BiquadState; 2];

pub(super) struct KWeighting([Biquad; 2]);

impl KWeighting {
    pub fn new(rate: SampleRate) -> Self {
        let gain = SHELF_GAIN.amplitude();
        let shelf = Biquad::new(SHELF_FREQUENCY, SHELF_Q, [gain, gain.powf(SHELF_MIDDLE), 1.0], rate);
        // The standard's numerator is 1, -2, 1, which leaves the high-pass a little gain. That is kept at any rate.
        let at_48_khz = Biquad::new(HIGH_PASS_FREQUENCY, HIGH_PASS_Q, [1.0, 0.0, 0.0], SampleRate(48_000.0));
        Self([shelf, Biquad::new(HIGH_PASS_FREQUENCY, HIGH_PASS_Q, [at_48_khz.b[0].recip(), 0.0, 0.0], rate)])
    }

    #[inline(always)]
    pub fn step(&self, state: &mut State, sample: f32) -> f64 {
        let shelved = self.0[0].step(&mut state[0], sample.into());
        self.0[1].step(&mut state[1], shelved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_48_khz_it_has_the_coefficients_of_the_standard() {
        let tables = [
            [
                1.535_124_859_586_97,
                -2.691_696_189_406_38,
                1.198_392_810_852_85,
                -1.690_659_293_182_41,
                0.732_480_774_215_85,
            ],
            [1.0, -2.0, 1.0, -1.990_047_454_833_98, 0.990_072_250_366_21],
        ];
        for (stage, table) in KWeighting::new(SampleRate(48_000.0)).0.iter().zip(tables) {
            assert!(
                stage.b.iter().chain(&stage.a).zip(table).all(|(own, given)| (own - given).abs() < 1e-9),
                "{stage:?}"
            );
        }
    }
}
