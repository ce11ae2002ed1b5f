//! Loudness and true peak, by ITU-R BS.1770 and EBU Tech 3341 and 3342, in real time.

mod histogram;
mod k_weighting;
mod power;
mod true_peak;

pub use power::WeightedPower;

use crate::dsp::Channels;
use crate::{Decibels, SampleRate};
use histogram::Histogram;
use true_peak::TruePeak;

/// A gating block begins at every so many of [`WeightedPower`]'s steps: every 100 ms (BS.1770 Annex 1).
const STEPS_PER_BLOCK: u64 = 10;
/// In LU below the mean: the relative gate of the integrated loudness (BS.1770 Annex 1).
const INTEGRATED_GATE: f64 = 10.0;
/// In LU below the mean: the relative gate of the loudness range (Tech 3342).
const RANGE_GATE: f64 = 20.0;

/// A loudness, in units of one decibel relative to full scale. Silence is minus infinity.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Lufs(pub f64);

impl Lufs {
    /// The loudness of silence.
    pub const SILENCE: Self = Self(f64::NEG_INFINITY);
    /// BS.1770's absolute gate. Anything quieter is left out of the integrated loudness and the range.
    pub const GATE: Self = Self(-70.0);

    /// The loudness of a weighted sum of K-weighted mean squares (BS.1770 equation 2).
    pub fn of_power(power: f64) -> Self {
        Self(-0.691 + 10.0 * power.log10())
    }
}

/// What a [`LoudnessMeter`] shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// Of the last 0.4 s.
    pub momentary: Lufs,
    /// Of the last 3 s.
    pub short_term: Lufs,
    /// Gated, since the last reset.
    pub integrated: Lufs,
    /// The loudness range in LU, since the last reset.
    pub range: f64,
    /// The greatest since the last reset.
    pub max_momentary: Lufs,
    /// The greatest since the last reset.
    pub max_short_term: Lufs,
    /// The greatest on any channel since the last reset, in dBTP.
    pub true_peak: Decibels,
    /// For how long it has measured since the last reset.
    pub seconds: f64,
}

impl Default for Reading {
    /// That of a meter that has measured nothing.
    fn default() -> Self {
        Self {
            momentary: Lufs::SILENCE,
            short_term: Lufs::SILENCE,
            integrated: Lufs::SILENCE,
            range: 0.0,
            max_momentary: Lufs::SILENCE,
            max_short_term: Lufs::SILENCE,
            true_peak: Decibels::SILENCE,
            seconds: 0.0,
        }
    }
}

/// A meter in EBU mode. Only `new` allocates, and its memory does not grow.
///
/// ```
/// use periphon_core::SampleRate;
/// use periphon_core::dsp::Channels;
/// use periphon_core::loudness::LoudnessMeter;
///
/// // BS.1770: a 997 Hz sine at full scale in one front channel reads -3.01 LUFS.
/// let mut sine: Vec<f32> = (0..48_000).map(|at| (at as f32 * std::f32::consts::TAU * 997.0 / 48_000.0).sin()).collect();
/// let mut meter = LoudnessMeter::new(SampleRate(48_000.0), 1);
/// meter.process(Channels::new(&[&mut sine], 0..48_000));
/// assert!((meter.reading().integrated.0 + 3.01).abs() < 0.01);
/// ```
pub struct LoudnessMeter {
    power: WeightedPower,
    peaks: Vec<TruePeak>,
    /// The momentary and the short-term loudness at each gating block.
    momentary: Histogram,
    short_term: Histogram,
    /// The steps of [`WeightedPower`] that it has measured since the last reset.
    steps: u64,
    /// The steps since it was last reset or resumed. A window that is longer holds sound from before that.
    unbroken_steps: u64,
    is_paused: bool,
    reading: Reading,
}

impl LoudnessMeter {
    /// A meter on which each of `channels` channels has a weight of 1.
    pub fn new(rate: SampleRate, channels: usize) -> Self {
        Self {
            power: WeightedPower::new(rate, channels),
            peaks: vec![TruePeak::new(); channels],
            momentary: Histogram::new(),
            short_term: Histogram::new(),
            steps: 0,
            unbroken_steps: 0,
            is_paused: false,
            reading: Reading::default(),
        }
    }

    /// Sets the factor on each channel's power, such as [`Speaker::loudness_weight`](crate::Speaker::loudness_weight).
    /// The true peak counts every channel.
    pub fn set_weights(&mut self, weight_of: impl Fn(usize) -> f64) {
        self.power.set_weights(weight_of);
    }

    /// Begins the integrated loudness, the range and the maxima again.
    pub fn reset(&mut self) {
        self.momentary.clear();
        self.short_term.clear();
        self.steps = 0;
        self.unbroken_steps = 0;
        self.reading =
            Reading { momentary: self.reading.momentary, short_term: self.reading.short_term, ..Reading::default() };
    }

    /// While it is paused, only the momentary and the short-term loudness move.
    pub fn set_paused(&mut self, is_paused: bool) {
        self.is_paused = is_paused;
        if is_paused {
            self.unbroken_steps = 0;
        }
    }

    /// Measures the next frames. A sample that is not audio counts as silence.
    pub fn process(&mut self, channels: Channels) {
        let peak =
            self.peaks.iter_mut().zip(channels.iter()).map(|(peak, samples)| peak.process(samples)).fold(0.0, f32::max);
        let peak = Decibels::from_amplitude(peak.into());
        if !self.is_paused && peak > self.reading.true_peak {
            self.reading.true_peak = peak;
        }
        let mut start = 0;
        while start < channels.frames() {
            let end = channels.frames().min(start + self.power.samples_to_step());
            if self.power.process(channels.part(start..end)) {
                self.end_step();
            }
            start = end;
        }
    }

    /// The loudness as of the last 10 ms, and the true peak as of the last sample.
    pub fn reading(&self) -> Reading {
        self.reading
    }

    fn end_step(&mut self) {
        let momentary = self.power.momentary();
        let short_term = self.power.short_term();
        let reading = &mut self.reading;
        reading.momentary = Lufs::of_power(momentary);
        reading.short_term = Lufs::of_power(short_term);
        if self.is_paused {
            return;
        }
        self.steps += 1;
        self.unbroken_steps += 1;
        reading.seconds = self.steps as f64 / power::STEPS_PER_SECOND;
        let is_block = self.unbroken_steps.is_multiple_of(STEPS_PER_BLOCK);
        if self.unbroken_steps >= power::MOMENTARY as u64 {
            reading.max_momentary.0 = reading.max_momentary.0.max(reading.momentary.0);
            if is_block {
                self.momentary.add(momentary);
                reading.integrated = self.momentary.gated_mean(INTEGRATED_GATE);
            }
        }
        if self.unbroken_steps >= power::SHORT_TERM as u64 {
            reading.max_short_term.0 = reading.max_short_term.0.max(reading.short_term.0);
            if is_block {
                self.short_term.add(short_term);
                // Tech 3342: from the 10th to the 95th percentile.
                reading.range = self.short_term.gated_spread(RANGE_GATE, 0.10, 0.95);
            }
        }
    }
}
