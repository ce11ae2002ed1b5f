//! Seeded stand-ins for the tracks of a song. They share a key and a tempo, as real ones do.

use std::f32::consts::TAU;

use fastrand::Rng;

use crate::RATE;

/// In samples, at 120 beats a minute.
const BEAT: usize = RATE / 2;

/// One of four instruments, by `seed`: a melody, a pad, a drum loop or a voice.
pub fn instrument(seed: u64, frames: usize) -> Vec<f32> {
    let rng = &mut Rng::with_seed(seed);
    let mut signal = Vec::with_capacity(frames + 8 * BEAT);
    let bar = drum_bar(rng);
    while signal.len() < frames {
        match seed % 4 {
            0 => signal.extend(note(rng, BEAT / 2, 6.0, 200)),
            1 => signal.extend(note(rng, 4 * BEAT, 0.2, 4000)),
            2 => signal.extend(&bar),
            _ => signal.extend(syllable(rng)),
        }
    }
    signal.truncate(frames);
    signal
}

/// A note of the pentatonic scale, which falls by `decay` nepers a second and fades in and out over `edge` samples.
fn note(rng: &mut Rng, length: usize, decay: f32, edge: usize) -> Vec<f32> {
    let semitones = [0, 3, 5, 7, 10][rng.usize(..5)] + 12 * rng.u8(..4);
    let step = TAU * 55.0 * (f32::from(semitones) / 12.0).exp2() / RATE as f32;
    let partials: [(f32, f32); 4] = std::array::from_fn(|index| (rng.f32() / (index + 1) as f32, TAU * rng.f32()));
    let sample = |at: usize| {
        let envelope = (at.min(length - at) as f32 / edge as f32).min(1.0) * (-decay * at as f32 / RATE as f32).exp();
        let tone = (1u8..)
            .zip(partials)
            .map(|(harmonic, (level, phase))| level * (f32::from(harmonic) * step * at as f32 + phase).sin());
        0.1 * envelope * tone.sum::<f32>()
    };
    (0..length).map(sample).collect()
}

/// Two beats, which are repeated sample for sample.
fn drum_bar(rng: &mut Rng) -> Vec<f32> {
    let pitch = 45.0 + 30.0 * rng.f32();
    let sample = |at: usize| {
        let time = (at % BEAT) as f32 / RATE as f32;
        0.2 * (-18.0 * time).exp() * if at < BEAT { (TAU * pitch * time).sin() } else { rng.f32() - 0.5 }
    };
    (0..2 * BEAT).map(sample).collect()
}

/// A buzz of falling pitch through a formant, and then a pause.
fn syllable(rng: &mut Rng) -> Vec<f32> {
    let length = rng.usize(BEAT / 4..BEAT);
    let formant = TAU * (400.0 + 1500.0 * rng.f32()) / RATE as f32;
    let first_period = rng.usize(250..450);
    let mut since_pulse = 0;
    let sample = |at: usize| {
        since_pulse = (since_pulse + 1) % (first_period + at / 300);
        let ring = (formant * since_pulse as f32).sin() * (-(since_pulse as f32) / 80.0).exp();
        0.2 * ring * (TAU / 2.0 * at as f32 / length as f32).sin()
    };
    let mut signal: Vec<f32> = (0..length).map(sample).collect();
    signal.resize(length + rng.usize(..BEAT / 2), 0.0);
    signal
}
