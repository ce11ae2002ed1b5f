//! Exact times, so that a block starts on the sample that its file means.

use std::fmt::Display;
use std::ops::{Add, Sub};

/// A nanosecond is a whole number of these, and so is a sample at every usual rate.
const TICKS_PER_SECOND: u128 = 441_000_000_000;
/// Fifty days, so that sums of a few times cannot overflow.
const LATEST: u128 = 50 * 86_400 * TICKS_PER_SECOND;

/// A moment or a length of time, in ticks. It is never negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(i64);

impl Time {
    pub const ZERO: Self = Self(0);
    /// The end of what has no end.
    pub const NEVER: Self = Self(i64::MAX);

    pub const fn microseconds(count: i64) -> Self {
        Self(count * (TICKS_PER_SECOND / 1_000_000) as i64)
    }

    fn from_ticks(ticks: u128) -> Option<Self> {
        (ticks <= LATEST).then_some(Self(ticks as i64))
    }

    /// Rounded down, so that [`Time::first_sample`] gives `sample` back at any rate.
    pub fn of_sample(sample: u64, rate: u32) -> Option<Self> {
        Self::from_ticks((u128::from(sample) * TICKS_PER_SECOND).checked_div(rate.into())?)
    }

    /// None for what is negative, infinite or weeks long.
    pub fn of_seconds(seconds: f64) -> Option<Self> {
        Self::from_ticks(Some(seconds * TICKS_PER_SECOND as f64).filter(|ticks| *ticks >= 0.0)?.round() as u128)
    }

    /// BS.2076-2 5.11: `hh:mm:ss.zzzzz` or `hh:mm:ss.zzzzzSfffff`, plain seconds, or `zzzzzSfffff`.
    pub fn parse(text: &str) -> Option<Self> {
        let count = |digits: &str| digits.parse::<u64>().ok().map(u128::from);
        let (text, rate) = match text.split_once('S') {
            Some((text, rate)) => (text, Some(count(rate)?)),
            None => (text, None),
        };
        let (whole, part) = text.split_once('.').unwrap_or(if rate.is_some() { ("0", text) } else { (text, "0") });
        let seconds = whole.splitn(3, ':').try_fold(0, |sum, field| Some(sum * 60 + count(field)?))?;
        let (part, rate) = match rate {
            Some(rate) => (count(part)?, rate),
            None => {
                let digits =
                    part.get(..part.len().min(18)).filter(|_| part.bytes().all(|byte| byte.is_ascii_digit()))?;
                (count(digits)?, 10u128.pow(digits.len() as u32))
            }
        };
        Self::from_ticks(seconds * TICKS_PER_SECOND + (part * TICKS_PER_SECOND + rate / 2).checked_div(rate)?)
    }

    /// Rounded down to a number of decimals of a second, at most nine.
    pub fn floor(self, decimals: u32) -> Self {
        Self(self.0 - self.0 % Self::ticks_per_unit(decimals))
    }

    /// As `hh:mm:ss.zzzzz`, rounded down to a number of decimals.
    pub fn display(self, decimals: u32) -> impl Display {
        let seconds = self.0 / TICKS_PER_SECOND as i64;
        let fraction = self.0 % TICKS_PER_SECOND as i64 / Self::ticks_per_unit(decimals);
        let width = decimals as usize;
        format!("{:02}:{:02}:{:02}.{fraction:0width$}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }

    /// The ticks in the last decimal.
    fn ticks_per_unit(decimals: u32) -> i64 {
        TICKS_PER_SECOND as i64 / 10i64.pow(decimals)
    }

    pub fn seconds(self) -> f64 {
        if self == Self::NEVER { f64::INFINITY } else { self.0 as f64 / TICKS_PER_SECOND as f64 }
    }

    /// In samples, which need not be whole.
    pub fn samples(self, rate: u32) -> f64 {
        if self == Self::NEVER {
            return f64::INFINITY;
        }
        let scaled = self.0 as u128 * u128::from(rate);
        (scaled / TICKS_PER_SECOND) as f64 + (scaled % TICKS_PER_SECOND) as f64 / TICKS_PER_SECOND as f64
    }

    /// The first sample at or after this time (Tech 3388 6.4).
    pub fn first_sample(self, rate: u32) -> u64 {
        if self == Self::NEVER {
            u64::MAX
        } else {
            (self.0 as u128 * u128::from(rate)).div_ceil(TICKS_PER_SECOND) as u64
        }
    }
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

/// From `start` until just before `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: Time,
    pub end: Time,
}

impl Span {
    pub const ALWAYS: Self = Self { start: Time::ZERO, end: Time::NEVER };

    pub fn new(start: Option<Time>, duration: Option<Time>) -> Self {
        let start = start.unwrap_or_default();
        Self { start, end: start + duration.unwrap_or(Time::NEVER) }
    }

    /// The time of some frames. What is weeks from the start never comes.
    pub fn of_frames(frames: std::ops::Range<u64>, rate: u32) -> Self {
        let [start, end] = [frames.start, frames.end].map(|frame| Time::of_sample(frame, rate).unwrap_or(Time::NEVER));
        Self { start, end }
    }

    /// This span, counted from the start of `window` and cut off at its end.
    pub fn within(self, window: Self) -> Self {
        Self { start: (window.start + self.start).min(window.end), end: (window.start + self.end).min(window.end) }
    }

    pub fn seconds(self) -> f64 {
        if self.end == Time::NEVER { f64::INFINITY } else { (self.end - self.start).seconds() }
    }
}

/// A block, with the time for which it holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timed<T> {
    pub span: Span,
    pub value: T,
}

impl<T> Timed<T> {
    pub fn always(value: T) -> Self {
        Self { span: Span::ALWAYS, value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_of_time_falls_on_its_sample() {
        let sample = |text| Time::parse(text).map(|time| time.first_sample(48_000));
        assert_eq!(sample("01:02:03.50000"), Some(3723 * 48_000 + 24_000));
        assert_eq!(sample("00:00:00.00001"), Some(1));
        assert_eq!(sample("00:00:01.123S48000"), Some(48_123));
        assert_eq!(sample("441S44100"), Some(480));
        assert_eq!(sample("0.07000000000000000000000"), Some(3360));
        for wrong in ["", "-1.0", "1,5", "1.5S0", "0:0:0:0.0", "99999999999999999999.0", "0.é", "00:00:01.5e3"] {
            assert_eq!(sample(wrong), None, "{wrong}");
        }
    }

    #[test]
    fn a_sample_that_is_written_as_a_time_is_read_as_that_sample() {
        for (rate, decimals) in [(44_100, 9), (48_000, 5), (96_000, 5), (1_234_567, 9)] {
            for sample in [0, 1, 7, 48_001, 3_999_999_999] {
                let text = Time::of_sample(sample, rate).unwrap().display(decimals).to_string();
                assert_eq!(Time::parse(&text).unwrap().first_sample(rate), sample, "{text} at {rate} Hz");
            }
        }
    }
}
