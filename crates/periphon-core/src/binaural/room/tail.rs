//! The late reverberation: a feedback delay network (Jot and Chaigne, 1991) behind a few allpass filters.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2, TAU};

use crate::dsp::{Biquad, BiquadState};
use crate::{Decibels, Hertz, Milliseconds, SampleRate};

const LINES: usize = 8;
/// In milliseconds. Together they give a mode every 6 Hz, and at this decay neighbouring modes overlap.
const LINE_LENGTHS: [f64; LINES] = [12.73, 14.31, 16.19, 18.07, 20.41, 23.03, 25.69, 28.87];
/// In milliseconds. These turn each click into a burst, so that the tail is dense from its start.
const DIFFUSER_LENGTHS: [f64; 4] = [0.83, 1.77, 2.93, 4.69];
const DIFFUSER_GAIN: f32 = 0.62;
/// The time to fall by 60 dB in the bass, and at the highest frequencies.
const DECAY_TIMES: [Milliseconds; 2] = [Milliseconds(320.0), Milliseconds(200.0)];
/// Where the decay turns from one to the other.
const TREBLE: Hertz = Hertz(5000.0);
/// The signs with which the lines are fed.
const INPUT_SIGNS: [f32; LINES] = [1.0, -1.0, -1.0, 1.0, 1.0, -1.0, -1.0, 1.0];
/// The signs with which they make the sum of the ears, and the difference. The two are orthogonal, so they do not correlate.
/// These signs were searched for, to keep the two equally loud in each third of an octave.
const OUTPUT_SIGNS: [[f32; LINES]; 2] =
    [[1.0, 1.0, -1.0, 1.0, 1.0, 1.0, -1.0, -1.0], [1.0, -1.0, -1.0, -1.0, -1.0, 1.0, -1.0, 1.0]];

/// The coherence between the ears is (1 - dip·w²) / (1 + w⁴), where w is the frequency over this one.
/// That is a fit to a head in a diffuse field.
const COHERENCE_FREQUENCY: Hertz = Hertz(470.0);
const COHERENCE_DIP: f64 = 0.9;
/// A sample below this, -400 dB, would soon be a denormal number, which is slow.
const FADED: f32 = 1e-20;

struct DelayLine {
    ring: Vec<f32>,
    next: usize,
}

impl DelayLine {
    fn new(milliseconds: f64, rate: SampleRate) -> Self {
        Self { ring: vec![0.0; rate.samples(Milliseconds(milliseconds)).max(1) as usize], next: 0 }
    }

    #[inline(always)]
    fn oldest(&self) -> f32 {
        self.ring[self.next]
    }

    #[inline(always)]
    fn push(&mut self, sample: f32) {
        self.ring[self.next] = sample;
        self.next = if self.next + 1 == self.ring.len() { 0 } else { self.next + 1 };
    }
}

/// It has unit power at each ear.
pub(super) struct Tail {
    diffusers: [DelayLine; DIFFUSER_LENGTHS.len()],
    lines: [DelayLine; LINES],
    /// Each line's gain in the bass, and at the highest frequencies.
    gains: [[f32; LINES]; 2],
    /// Each line's signal through a one-pole low-pass at [`TREBLE`].
    low_passed: [f32; LINES],
    /// The share of the way to its input that such a filter moves in a sample.
    smoothing: f32,
    output_gain: f32,
    /// For the sum of the ears and for their difference (Menzer and Faller, 2009).
    coherence: [Biquad; 2],
    coherence_states: [BiquadState; 2],
}

impl Tail {
    pub fn new(rate: SampleRate) -> Self {
        let gains =
            DECAY_TIMES.map(|time| LINE_LENGTHS.map(|length| Decibels(-60.0 * length / time.0).amplitude() as f32));
        let kept_power = gains[0].iter().map(|gain| gain * gain).sum::<f32>() / LINES as f32;
        // Their powers are (1 ± coherence) / 2.
        let sum = [FRAC_1_SQRT_2, (SQRT_2 / 2.0 - COHERENCE_DIP / 4.0).sqrt(), 1.0];
        let difference = [FRAC_1_SQRT_2, (COHERENCE_DIP / 4.0).sqrt(), 0.0];
        Self {
            diffusers: DIFFUSER_LENGTHS.map(|length| DelayLine::new(length, rate)),
            lines: LINE_LENGTHS.map(|length| DelayLine::new(length, rate)),
            gains,
            low_passed: [0.0; LINES],
            smoothing: 1.0 - (-TAU * TREBLE.0 / rate.0).exp() as f32,
            output_gain: ((1.0 - kept_power) / LINES as f32).sqrt(),
            coherence: [sum, difference].map(|gains| Biquad::new(COHERENCE_FREQUENCY, FRAC_1_SQRT_2, gains, rate)),
            coherence_states: Default::default(),
        }
    }

    pub fn clear(&mut self) {
        self.diffusers.iter_mut().chain(&mut self.lines).for_each(|line| line.ring.fill(0.0));
        self.low_passed = [0.0; LINES];
        self.coherence_states = Default::default();
    }

    /// The next sample at the left ear and at the right.
    #[inline(always)]
    pub fn step(&mut self, input: f32) -> [f64; 2] {
        let diffused = self.diffusers.iter_mut().fold(input, all_pass);
        let arrived = self.lines.each_ref().map(DelayLine::oldest);
        let [bass, treble] = &self.gains;
        let absorbed = std::array::from_fn(|line| {
            self.low_passed[line] += self.smoothing * (arrived[line] - self.low_passed[line]);
            treble[line] * arrived[line] + (bass[line] - treble[line]) * self.low_passed[line]
        });
        for ((line, fed_back), sign) in self.lines.iter_mut().zip(hadamard(absorbed)).zip(INPUT_SIGNS) {
            line.push(fed_back + sign * diffused);
        }
        let [sum, difference] = std::array::from_fn(|output| {
            let mixed: f32 = arrived.iter().zip(OUTPUT_SIGNS[output]).map(|(sample, sign)| sample * sign).sum();
            self.coherence[output].step(&mut self.coherence_states[output], f64::from(self.output_gain * mixed))
        });
        [sum + difference, sum - difference]
    }
}

/// Schroeder's allpass filter.
#[inline(always)]
fn all_pass(input: f32, line: &mut DelayLine) -> f32 {
    let delayed = line.oldest();
    let inner = input + DIFFUSER_GAIN * delayed;
    line.push(if inner.abs() < FADED { 0.0 } else { inner });
    delayed - DIFFUSER_GAIN * inner
}

/// Mixes every line into every other, and keeps their power.
#[inline(always)]
fn hadamard(mut samples: [f32; LINES]) -> [f32; LINES] {
    for span in [1, 2, 4] {
        samples = std::array::from_fn(|line| {
            let partner = samples[line ^ span];
            if line & span == 0 { partner + samples[line] } else { partner - samples[line] }
        });
    }
    samples.map(|sample| sample / (LINES as f32).sqrt())
}
