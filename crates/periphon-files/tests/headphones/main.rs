//! The binaural engine with the built-in HRTF set, measured as a listener would judge it.

mod cues;
mod measure;
mod room;
mod sound;

use std::sync::{Arc, LazyLock};

use periphon_core::binaural::HrtfSet;
use periphon_core::engine::{Bus, Engine, EngineSettings};
use periphon_core::{Controls, SampleRate};
use periphon_files::sofa;
use serde_json::{Value, json};

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

const KEMAR: &[u8] = include_bytes!("../../../../assets/MIT_KEMAR_normal_pinna.sofa");
static SET: LazyLock<Arc<HrtfSet>> = LazyLock::new(|| sofa::built_in(SampleRate(48_000.0)));

fn engine(set: &Arc<HrtfSet>, keys: &Value) -> (Engine, EngineSettings) {
    let mut engine = Engine::new(set.rate(), Bus { inputs: 2, outputs: 2, follows_track: true });
    let mut settings = EngineSettings::default();
    settings.hrtfs = Some(set.clone());
    engine.set(&controls(keys), &settings);
    (engine, settings)
}

fn controls(keys: &Value) -> Controls {
    let mut all = json!({"layout": "binaural", "coords": "sphere"});
    all.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    serde_json::from_value(all).unwrap()
}

/// Plays `input` in buffers of `block`, with `change` made half-way.
fn play_changing(set: &Arc<HrtfSet>, keys: &Value, change: &Value, input: &[f32], block: usize) -> [Vec<f32>; 2] {
    let (mut engine, settings) = engine(set, keys);
    let changed = controls(change);
    let [mut left, mut right] = [input.to_vec(), input.to_vec()];
    assert_no_alloc::assert_no_alloc(|| {
        for half in [0..input.len() / 2, input.len() / 2..input.len()] {
            for (left, right) in left[half.clone()].chunks_mut(block).zip(right[half].chunks_mut(block)) {
                engine.process(&mut [left, right]);
            }
            engine.set(&changed, &settings);
        }
    });
    [left, right]
}

fn play(keys: &Value, input: &[f32]) -> [Vec<f32>; 2] {
    play_changing(&SET, keys, keys, input, 512)
}

fn response(set: &Arc<HrtfSet>, keys: &Value) -> [Vec<f32>; 2] {
    play_changing(set, keys, keys, &(0..2048).map(|frame| f32::from(frame == 0)).collect::<Vec<_>>(), 512)
}

/// The response at one frequency: its real and imaginary parts.
fn at(response: &[f32], hertz: f64, rate: f64) -> (f64, f64) {
    let term = |(frame, &tap): (usize, &f32)| {
        let (sin, cos) = (std::f64::consts::TAU * hertz / rate * frame as f64).sin_cos();
        (f64::from(tap) * cos, -f64::from(tap) * sin)
    };
    response
        .iter()
        .enumerate()
        .filter(|(_, tap)| **tap != 0.0)
        .map(term)
        .fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1))
}

/// The mean power in the third of an octave round `hertz`.
fn band_power(response: &[f32], hertz: f64, rate: f64) -> f64 {
    (-4..=4)
        .map(|step| at(response, hertz * (f64::from(step) / 27.0).exp2(), rate))
        .map(|(re, im)| re * re + im * im)
        .sum::<f64>()
        / 9.0
}

fn decibels(power: f64) -> f64 {
    10.0 * power.log10()
}

#[test]
fn a_file_is_shared_and_a_cut_or_missing_one_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.sofa");
    let rate = SampleRate(48_000.0);
    assert!(sofa::read(&path, rate).err().unwrap().to_string().contains("mine.sofa"));
    for length in [0, 100, 20_000, KEMAR.len() / 2, KEMAR.len() - 5000] {
        std::fs::write(&path, &KEMAR[..length]).unwrap();
        assert!(sofa::read(&path, rate).err().unwrap().to_string().contains("cut short"), "{length} bytes");
    }
    std::fs::write(&path, KEMAR).unwrap();
    let set = sofa::read(&path, rate).unwrap();
    assert!(Arc::ptr_eq(&set, &sofa::read(&path, rate).unwrap()));
    assert!(response(&set, &json!({"azimuth": 70})) == response(&SET, &json!({"azimuth": 70})));
}
