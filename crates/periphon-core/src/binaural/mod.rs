//! Headphones: objects heard through head-related transfer functions.

mod distinct;
mod prepare;
pub(crate) mod room;
mod set;
mod source;
mod time_difference;

pub use distinct::DistinctDirections;
pub use prepare::{Measurement, Measurements};
pub(crate) use room::Room;
pub use set::{Head, HrtfSet};
pub(crate) use source::{Binauraliser, Listener};

use crate::dsp::fir::TAP_MULTIPLE;
use crate::{Milliseconds, SampleRate};

/// A minimum-phase response has all but died away by then.
const RESPONSE: Milliseconds = Milliseconds(2.65);
/// Each ear leads or lags the middle of the head by at most this.
const HEAD_DELAY: Milliseconds = Milliseconds(0.5);
/// The length of the filter that delays by a fraction of a sample.
const SINC_TAPS: usize = 16;

fn response_taps(rate: SampleRate) -> usize {
    (rate.samples(RESPONSE) as usize).max(1).next_multiple_of(16)
}

fn head_delay(rate: SampleRate) -> usize {
    rate.samples(HEAD_DELAY) as usize
}

/// The length of a response with its delay in front.
pub(crate) fn filter_taps(rate: SampleRate) -> usize {
    (response_taps(rate) + 2 * head_delay(rate) + SINC_TAPS).next_multiple_of(TAP_MULTIPLE)
}

/// The most samples for which the ears sound after the input has stopped, where there is no room.
pub(crate) fn tail(rate: SampleRate) -> usize {
    filter_taps(rate) + crate::dsp::DECORRELATOR_TAPS - 1
}

/// The samples by which a sound from straight ahead is late.
pub fn latency(rate: SampleRate) -> usize {
    head_delay(rate) + SINC_TAPS / 2 - 1
}
