//! The K-weighted power of the last 0.4 s and of the last 3 s.

use super::k_weighting::{KWeighting, State};
use crate::SampleRate;
use crate::dsp::{Channels, audio_or_silence};

/// The windows slide in steps of 10 ms, which finds a maximum within the 0.1 LU of Tech 3341.
pub(super) const STEPS_PER_SECOND: f64 = 100.0;
/// In steps.
pub(super) const MOMENTARY: usize = 40;
/// In steps.
pub(super) const SHORT_TERM: usize = 300;
/// A filter's state below this is silence. It would otherwise decay into numbers that are slow to compute with.
const DECAYED: f64 = 1e-30;

#[derive(Clone, Copy)]
struct Channel {
    weight: f64,
    filter: State,
}

/// The weighted sum of some channels' K-weighted mean squares, which [`Lufs::of_power`](super::Lufs::of_power) makes a
/// loudness. The powers of sounds that are unlike each other add up. Only `new` allocates.
pub struct WeightedPower {
    rate: SampleRate,
    filter: KWeighting,
    channels: Vec<Channel>,
    /// The energy of the latest steps, in a ring.
    steps: Vec<f64>,
    /// How many steps have ended.
    count: u64,
    /// The samples since the start.
    clock: u64,
    /// The energy of the step that is under way.
    energy: f64,
    /// The energy of all the steps that have ended.
    earlier_energy: f64,
}

impl WeightedPower {
    /// With `channels` channels, each of weight 1.
    pub fn new(rate: SampleRate, channels: usize) -> Self {
        Self {
            rate,
            filter: KWeighting::new(rate),
            channels: vec![Channel { weight: 1.0, filter: State::default() }; channels],
            steps: vec![0.0; SHORT_TERM],
            count: 0,
            clock: 0,
            energy: 0.0,
            earlier_energy: 0.0,
        }
    }

    /// Sets the factor on each channel's power.
    pub fn set_weights(&mut self, weight_of: impl Fn(usize) -> f64) {
        self.channels.iter_mut().enumerate().for_each(|(index, channel)| channel.weight = weight_of(index));
    }

    /// Measures the next `frames` of some channels. `samples_of` gives a channel's samples, or none if it is silent.
    pub fn add<'a>(&mut self, frames: usize, samples_of: impl Fn(usize) -> Option<&'a [f32]>) {
        let mut start = 0;
        while start < frames {
            let end = frames.min(start + self.samples_to_step());
            self.advance(end - start, |channel| samples_of(channel).map(|samples| &samples[start..end]));
            start = end;
        }
    }

    /// Of the last 3 s.
    pub fn short_term(&self) -> f64 {
        self.mean(SHORT_TERM)
    }

    /// The weighted sum of the squares of all the samples so far.
    pub fn energy(&self) -> f64 {
        self.earlier_energy + self.energy
    }

    pub(super) fn momentary(&self) -> f64 {
        self.mean(MOMENTARY)
    }

    pub(super) fn samples_to_step(&self) -> usize {
        let end = ((self.count + 1) as f64 * self.rate.0 / STEPS_PER_SECOND).round() as u64;
        end.saturating_sub(self.clock).max(1) as usize
    }

    /// Measures frames that reach no further than the end of the step. Returns true if they reach that.
    pub(super) fn process(&mut self, channels: Channels) -> bool {
        self.advance(channels.frames(), |index| (index < channels.count()).then(|| channels.channel(index)))
    }

    fn advance<'a>(&mut self, frames: usize, samples_of: impl Fn(usize) -> Option<&'a [f32]>) -> bool {
        for (index, channel) in self.channels.iter_mut().enumerate().filter(|(_, channel)| channel.weight > 0.0) {
            let mut state = channel.filter;
            let squared = |&sample: &f32| self.filter.step(&mut state, audio_or_silence(sample)).powi(2);
            self.energy += channel.weight * samples_of(index).unwrap_or_default().iter().map(squared).sum::<f64>();
            channel.filter = state.map(|stage| stage.map(|value| if value.abs() < DECAYED { 0.0 } else { value }));
        }
        let ends_step = frames >= self.samples_to_step();
        self.clock += frames as u64;
        if ends_step {
            self.earlier_energy += self.energy;
            self.steps[(self.count % SHORT_TERM as u64) as usize] = std::mem::take(&mut self.energy);
            self.count += 1;
        }
        ends_step
    }

    fn mean(&self, steps: usize) -> f64 {
        let (newer, older) = self.steps.split_at((self.count % SHORT_TERM as u64) as usize);
        let energy: f64 = older.iter().chain(newer).rev().take(steps).sum();
        energy * STEPS_PER_SECOND / (steps as f64 * self.rate.0)
    }
}
