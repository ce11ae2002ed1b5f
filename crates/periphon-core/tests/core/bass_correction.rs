//! Frequency-dependent panning, against the formula of Laitinen and others. The figures are those of docs/renderers.md.

use std::f64::consts::TAU;

use periphon_core::dsp::{Channels, Interpolation};
use periphon_core::engine::{Bus, Engine, EngineSettings};
use periphon_core::loudness::LoudnessMeter;
use periphon_core::mixer::{Mixer, Output, Source};
use periphon_core::{Choice, RendererKind, SampleRate};
use serde_json::{Value, json};

use crate::support::{controls, gains, object, random_controls, renderer};

const RATE: SampleRate = SampleRate(48_000.0);
const FREQUENCIES: [f64; 12] =
    [20.0, 60.0, 250.0, 500.0, 800.0, 1200.0, 1800.0, 2500.0, 4000.0, 8000.0, 12_000.0, 16_000.0];

/// Plays `input` in blocks, and takes up each of `settings` for an equal share of the time.
fn play(rate: SampleRate, settings: &[Value], input: &[f32], block: usize) -> Vec<Vec<f32>> {
    let mut engine = Engine::new(rate, Bus { inputs: 1, outputs: 24, follows_track: true });
    let mut buffers = vec![input.to_vec(); 24];
    let mut channels: Vec<&mut [f32]> = buffers.iter_mut().map(Vec::as_mut_slice).collect();
    let share = input.len() / settings.len();
    for (turn, keys) in settings.iter().enumerate() {
        let controls = controls(keys.clone());
        assert_no_alloc::assert_no_alloc(|| {
            engine.set(&controls, &EngineSettings::default());
            for start in (turn * share..(turn + 1) * share).step_by(block) {
                engine.process_observed(&mut channels, start..(start + block).min((turn + 1) * share), &mut |_| {});
            }
        });
    }
    buffers
}

fn responses(rate: SampleRate, keys: Value) -> Vec<Vec<f32>> {
    play(rate, &[keys], &(0..700).map(|frame| f32::from(frame == 0)).collect::<Vec<_>>(), 512)
}

fn magnitude(response: &[f32], hertz: f64, rate: SampleRate) -> f64 {
    let sum = |wave: fn(f64) -> f64| -> f64 {
        let taps = (0..).zip(response).filter(|(_, tap)| **tap != 0.0);
        taps.map(|(frame, &tap)| f64::from(tap) * wave(TAU * hertz * f64::from(frame) / rate.0)).sum()
    };
    sum(f64::sin).hypot(sum(f64::cos))
}

/// The factor on all the gains.
fn expected(gains: &[f64], hertz: f64, deadness: f64) -> f64 {
    let p0 = 1.5 - 0.5 * (4.7 * (0.00045 * hertz).tanh()).cos() * (1.0 - 0.000085 * hertz).max(0.0);
    let norm = |p: f64| gains.iter().map(|gain| gain.powf(p)).sum::<f64>().powf(1.0 / p);
    norm(2.0) / norm((p0 - 2.0) * deadness.sqrt() + 2.0)
}

/// The most decibels by which the loudest loudspeaker is off the curve.
fn error(rate: SampleRate, mut keys: Value, deadness: f64) -> f64 {
    keys["bass_correction"] = 0.into();
    let plain: Vec<f64> = responses(rate, keys.clone()).iter().map(|response| response[0].into()).collect();
    let loudest = (0..plain.len()).max_by(|&a, &b| plain[a].total_cmp(&plain[b])).unwrap();
    keys["bass_correction"] = deadness.into();
    let response = &responses(rate, keys)[loudest];
    let ratio = |hertz| magnitude(response, hertz, rate) / (plain[loudest] * expected(&plain, hertz, deadness));
    FREQUENCIES.map(|hertz| (20.0 * ratio(hertz).log10()).abs()).into_iter().fold(0.0, f64::max)
}

#[test]
fn between_two_loudspeakers_the_bass_sums_to_one_and_the_rest_follows_the_curve() {
    for rate in [44_100.0, 48_000.0, 192_000.0].map(SampleRate) {
        for kind in RendererKind::ALL {
            let keys = json!({"renderer": kind.id(), "layout": "2.0", "bass_correction": 1});
            let sum: f64 = responses(rate, keys.clone()).iter().map(|it| magnitude(it, 60.0, rate)).sum();
            assert!((20.0 * sum.log10()).abs() < 0.1, "{kind:?}: {sum}");
            assert!(error(rate, keys, 1.0) < 0.1, "{kind:?}");
        }
    }
}

#[test]
fn any_object_follows_the_curve_at_any_amount() {
    let mut rng = fastrand::Rng::with_seed(16);
    let mut worst: f64 = 0.0;
    for kind in RendererKind::ALL.iter().cycle().take(64) {
        let mut keys = serde_json::to_value(random_controls(&mut rng)).unwrap();
        keys["renderer"] = kind.id().into();
        keys["layout"] = ["5.1", "7.1.4", "22.2"][rng.usize(..3)].into();
        worst = worst.max(error(RATE, keys, rng.f64().sqrt()));
    }
    println!("{worst:.2} dB");
    assert!(worst < 0.3);
}

#[test]
fn what_is_not_between_loudspeakers_stays_flat() {
    let unchanged = [
        json!({"layout": "7.1.4", "x": -1}),
        json!({"layout": "2.0", "anchor": "C"}),
        json!({"layout": "7.1.4", "x": 0.3, "diffuse": 1}),
        json!({"layout": "ambi3", "x": 0.3}),
        json!({"layout": "4.0", "source": "5.1"}),
    ];
    for mut keys in unchanged {
        let plain = responses(RATE, keys.clone()).concat();
        keys["bass_correction"] = 1.into();
        assert!(responses(RATE, keys.clone()).concat().iter().zip(plain).all(|(a, b)| (a - b).abs() < 1e-6), "{keys}");
    }
    let sent = responses(RATE, json!({"layout": "5.1", "y": 0, "lfe": 0, "bass_correction": 1}));
    assert!(sent[3][0] == 1.0 && sent[3][1..].iter().all(|&sample| sample == 0.0));
}

#[test]
fn a_change_does_not_click_and_back_at_0_the_output_is_the_renderers_own() {
    let sine: Vec<f32> = (0..12_000).map(|frame| (TAU * f64::from(frame) / 960.0).cos() as f32).collect();
    let at = |x: f64, amount: f64| json!({"layout": "7.1.4", "x": x, "y": 0.2, "z": 0.4, "bass_correction": amount});
    let settings = [at(0.3, 0.0), at(0.3, 1.0), at(-1.0, 1.0), at(0.3, 0.2), at(0.3, 0.0)];
    let output = play(RATE, &settings, &sine, 512);
    let bends = output.iter().flat_map(|it| it.windows(3)).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs());
    // The corner of a 10 ms ramp.
    assert!(bends.fold(0.0, f32::max) < 1.0 / 480.0);
    assert!(play(RATE, &settings, &sine, 37) == output);
    let plain = gains(&renderer(RendererKind::Ac4, "7.1.4"), &object(at(0.3, 0.0)));
    for (channel, gain) in output.iter().zip(plain) {
        assert!((10_200..12_000).all(|frame| channel[frame] == gain as f32 * sine[frame]));
    }
}

const FRAMES: usize = 48_000;

/// Five sounds of pink noise. Each is at two or three places, as a stereo stem or a doubled part is.
fn scene() -> (Vec<[f64; 3]>, Vec<Vec<f32>>) {
    let sounds: [&[[f64; 3]]; 5] = [
        &[[0.0, 1.0, 0.0], [0.0, 0.6, 0.5]],
        &[[-0.7, 1.0, 0.0], [0.7, 1.0, 0.0]],
        &[[-1.0, 0.4, 0.0], [-0.6, -1.0, 0.0]],
        &[[1.0, 0.3, 0.0], [0.5, -0.5, 1.0]],
        &[[-0.5, 0.5, 1.0], [0.5, 0.5, 1.0], [0.0, -1.0, 0.3]],
    ];
    let signals = (0..).zip(sounds).flat_map(|(seed, places)| vec![pink_noise(seed); places.len()]);
    (sounds.concat(), signals.collect())
}

/// Voss's method: each row of the sum is drawn half as often as the one before.
fn pink_noise(seed: u64) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut rows = [0.0; 11];
    let sample = |frame: usize| {
        rows[0] = rng.f32() - 0.5;
        rows[1 + (frame | 512).trailing_zeros() as usize] = rng.f32() - 0.5;
        0.05 * rows.iter().sum::<f32>()
    };
    (0..FRAMES).map(sample).collect()
}

fn loudness(signals: &mut [Vec<f32>], weight: impl Fn(usize) -> f64) -> f64 {
    let channels: Vec<&mut [f32]> = signals.iter_mut().map(Vec::as_mut_slice).collect();
    let mut meter = LoudnessMeter::new(RATE, channels.len());
    meter.set_weights(weight);
    meter.process(Channels::new(&channels, 0..FRAMES));
    meter.reading().integrated.0
}

fn rendered_loudness(layout: &str, trim: &str, bass_correction: f64) -> f64 {
    let (places, signals) = scene();
    let output = Output::loudspeakers(renderer(RendererKind::Ac4, layout)).with_bass_correction(bass_correction);
    let speakers = output.layout().speakers().to_vec();
    let mut mixer = Mixer::new(places.len(), output, RATE);
    for (index, [x, y, z]) in places.into_iter().enumerate() {
        let object = object(json!({"x": x, "y": y, "z": z, "trim": trim}));
        mixer.set_target(index, &Source::Object(&object), Interpolation::JUMP);
    }
    let mut buffers = vec![vec![0.0; FRAMES]; speakers.len()];
    mixer.process(&signals, &mut buffers.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>());
    loudness(&mut buffers, |channel| speakers[channel].loudness_weight())
}

#[test]
fn the_loudness_of_a_scene_across_layouts_is_that_in_the_manual() {
    let manual = include_str!("../../../../docs/renderers.md");
    let reference = loudness(&mut scene().1, |_| 1.0);
    let cases = [
        ("Neither", "off", 0.0),
        ("Bass Correction 1", "off", 1.0),
        ("Trim", "default", 0.0),
        ("Both", "default", 1.0),
    ];
    let rows = cases.map(|(name, trim, amount)| {
        let levels = ["2.0", "5.1", "7.1.4"].map(|layout| rendered_loudness(layout, trim, amount) - reference);
        let spread = levels.into_iter().fold(f64::MIN, f64::max) - levels.into_iter().fold(f64::MAX, f64::min);
        format!("| {name} | {:+.1} | {:+.1} | {:+.1} | {spread:.1} |", levels[0], levels[1], levels[2])
    });
    assert!(manual.contains(&rows.join("\n")), "\n{}", rows.join("\n"));
}
