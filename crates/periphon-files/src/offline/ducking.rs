//! Keeping dialogue a number of LU above the rest, by lowering the rest while someone speaks.
//!
//! The whole programme is known beforehand, so the rest is already down when a word begins.

use periphon_core::loudness::WeightedPower;
use periphon_core::{ChannelOrder, Decibels, SampleRate};

use super::room::Room;

const STEPS_PER_SECOND: u32 = 10;
/// In steps: the two loudnesses are compared over this much to each side, so that the gain follows phrases and not syllables.
const REACH: usize = 10;
/// In steps: a pause that is no longer than this belongs to the phrase.
const PAUSE: usize = 8;
/// A step has speech if its power is at least this share of the dialogue's mean: -20 dB.
const SPEECH: f64 = 0.01;
/// The power of -70 LUFS, BS.1770's absolute gate.
const GATE: f64 = 1.17e-7;
/// The decibels by which the gain may fall in a step, before a phrase.
const ATTACK: f64 = 5.0;
/// The decibels by which it may rise in a step, after one.
const RELEASE: f64 = 2.0;
/// The lowest gain, which is the greatest maxDuckingDepth of BS.2076.
const DEEPEST: Decibels = Decibels(-62.0);

/// Measures the K-weighted power of each step of an output.
pub(super) struct StepMeter {
    power: WeightedPower,
    /// A buffer for each channel's part of a step.
    channels: Vec<Vec<f32>>,
    /// The frames in a step.
    step: usize,
    /// The frames that have been measured.
    frames: u64,
    /// The energy up to the end of each step.
    energies: Vec<f64>,
}

impl StepMeter {
    pub fn new(room: &Room, order: ChannelOrder, rate: u32) -> Self {
        let weights = room.loudness_weights(order);
        let mut power = WeightedPower::new(SampleRate(rate.into()), weights.len());
        power.set_weights(|channel| weights[channel]);
        let step = rate.div_ceil(STEPS_PER_SECOND) as usize;
        Self { power, channels: vec![Vec::new(); weights.len()], step, frames: 0, energies: vec![0.0] }
    }

    pub fn frames(&self) -> u64 {
        self.frames
    }

    pub fn add(&mut self, mut interleaved: &[f32]) {
        let width = self.channels.len();
        while !interleaved.is_empty() {
            let into_step = (self.frames % self.step as u64) as usize;
            let length = (self.step - into_step).min(interleaved.len() / width);
            let (part, later) = interleaved.split_at(length * width);
            for (index, channel) in self.channels.iter_mut().enumerate() {
                channel.clear();
                channel.extend(part[index..].iter().step_by(width));
            }
            self.power.add(length, |channel| Some(&self.channels[channel]));
            self.energies.truncate(self.energies.len() - usize::from(into_step > 0));
            self.energies.push(self.power.energy());
            self.frames += length as u64;
            interleaved = later;
        }
    }

    fn powers(&self) -> Vec<f64> {
        self.energies.windows(2).map(|pair| (pair[1] - pair[0]) / self.step as f64).collect()
    }
}

/// A gain through time, for some of a programme's packs.
pub(super) struct Ducking {
    /// Their indices.
    packs: Vec<usize>,
    /// The frames in a step.
    step: usize,
    /// As an amplitude, at the start of each step and at the end of the last.
    gains: Vec<f32>,
}

impl Ducking {
    /// From the meters of the dialogue and of the rest. `floor` is the least amplitude that is allowed.
    pub fn new(meters: [StepMeter; 2], margin: Decibels, floor: f64, packs: Vec<usize>) -> Self {
        let [dialogue, rest] = meters.each_ref().map(StepMeter::powers);
        let steps = dialogue.len();
        let audible = || dialogue.iter().filter(|&&power| power > GATE);
        let threshold = GATE.max(SPEECH * audible().sum::<f64>() / audible().count().max(1) as f64);
        let speaks = |step: usize| dialogue[step] > threshold;
        let around = |step: usize, reach: usize| step.saturating_sub(reach)..steps.min(step + reach + 1);
        let floor = Decibels::from_amplitude(floor).0.max(DEEPEST.0);

        let mut levels = vec![0.0f64; steps + 1];
        let mut last_spoken = None;
        for step in (0..steps).filter(|&step| speaks(step)) {
            let phrase =
                |powers: &[f64]| around(step, REACH).filter(|&it| speaks(it)).map(|it| powers[it]).sum::<f64>();
            let level = (10.0 * (phrase(&dialogue) / phrase(&rest)).log10() - margin.0).clamp(floor, 0.0);
            let first = last_spoken.replace(step).filter(|last| step - last <= PAUSE + 1).map_or(step, |last| last + 1);
            levels[first..=step + 1].iter_mut().for_each(|own| *own = own.min(level));
        }
        for step in 0..steps {
            levels[step + 1] = levels[step + 1].min(levels[step] + RELEASE);
        }
        for step in (0..steps).rev() {
            levels[step] = levels[step].min(levels[step + 1] + ATTACK);
        }
        let gains = levels.into_iter().map(|level| Decibels(level).amplitude() as f32).collect();
        Self { packs, step: meters[0].step, gains }
    }

    /// Lowers a signal of the pack at `index`, if that is ducked. The `samples` begin at the frame `first`.
    pub fn apply(&self, index: usize, first: u64, samples: &mut [f32]) {
        if self.packs.binary_search(&index).is_err() {
            return;
        }
        let gain = |step: u64| self.gains[(step as usize).min(self.gains.len() - 1)];
        let length = self.step as u64;
        for (frame, sample) in (first..).zip(samples) {
            let [from, to] = [frame / length, frame / length + 1].map(gain);
            *sample *= from + (to - from) * (frame % length) as f32 / length as f32;
        }
    }
}
