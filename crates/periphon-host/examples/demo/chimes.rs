//! The built-in sound: a mallet arpeggio, whose sharp attacks are easy to place by ear.

use std::f32::consts::TAU;

use super::sound::Sound;

const SAMPLE_RATE: u32 = 48_000;
const NOTE_SECONDS: f32 = 0.1875;
const RING_SECONDS: f32 = 1.0;
const PEAK: f32 = 0.5;

/// A minor, F, C and G, each with a ninth, as MIDI notes.
const CHORDS: [[u8; 5]; 4] = [[57, 64, 69, 71, 72], [53, 60, 65, 67, 69], [60, 67, 72, 74, 76], [55, 62, 67, 69, 71]];
const PATTERN: [usize; 8] = [0, 1, 2, 3, 4, 3, 2, 1];
/// The modes of a tuned bar: frequency ratio, level, and decay in nepers a second.
const MODES: [(f32, f32, f32); 4] = [(1.0, 1.0, 5.0), (2.0, 0.25, 8.0), (4.0, 0.35, 14.0), (10.0, 0.15, 45.0)];

pub fn play() -> Sound {
    let rate = SAMPLE_RATE as f32;
    let step = (NOTE_SECONDS * rate) as usize;
    let ring = (RING_SECONDS * rate) as usize;
    let bars = CHORDS.iter().cycle().take(2 * CHORDS.len());
    let mut notes: Vec<u8> = bars.flat_map(|chord| PATTERN.map(|index| chord[index])).collect();
    notes.push(CHORDS[0][0]);

    let mut samples = vec![0.0_f32; (notes.len() - 1) * step + ring];
    for (index, note) in notes.into_iter().enumerate() {
        let frequency = 440.0 * ((f32::from(note) - 69.0) / 12.0).exp2();
        for (frame, sample) in samples[index * step..][..ring].iter_mut().enumerate() {
            *sample += strike(frequency, frame as f32 / rate);
        }
    }
    let peak = samples.iter().fold(0.0_f32, |peak, sample| peak.max(sample.abs()));
    samples.iter_mut().for_each(|sample| *sample *= PEAK / peak);
    Sound { samples, sample_rate: SAMPLE_RATE }
}

fn strike(frequency: f32, time: f32) -> f32 {
    // Both ends are faded, so that any click in the result is the plugin's.
    let envelope = (time / 0.002).min((RING_SECONDS - time) / 0.1).min(1.0);
    let mode =
        |(ratio, level, decay): (f32, f32, f32)| level * (-decay * time).exp() * (TAU * ratio * frequency * time).sin();
    envelope * MODES.into_iter().map(mode).sum::<f32>()
}
