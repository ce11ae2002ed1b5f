//! The control room: downmixes, solo, mute, dim and bass management.

use std::f64::consts::{FRAC_1_SQRT_2 as M, TAU};

use periphon_core::engine::{Bus, Engine, EngineSettings};
use periphon_core::monitor::{ControlRoom, SpeakerSwitches};
use periphon_core::{ChannelSet, SampleRate};
use serde_json::{Value, json};

use crate::support::{assert_close, controls};

const RATE: SampleRate = SampleRate(48_000.0);

fn bus(width: usize) -> Bus {
    Bus { inputs: width, outputs: width, follows_track: true }
}

/// Plays `input` in blocks, with the controls set at the given samples.
fn play(
    mut input: Vec<Vec<f32>>,
    changes: &[(usize, Value)],
    switches: SpeakerSwitches,
    block: usize,
) -> Vec<Vec<f32>> {
    let mut room = ControlRoom::new(RATE, bus(input.len()));
    let frames = input[0].len();
    let mut channels: Vec<&mut [f32]> = input.iter_mut().map(Vec::as_mut_slice).collect();
    let mut start = 0;
    while start < frames {
        if let Some((_, json)) = changes.iter().find(|(at, _)| *at == start) {
            room.set(&serde_json::from_value(json.clone()).unwrap(), &EngineSettings::default(), switches);
            room.prepare();
        }
        let end = changes.iter().map(|change| change.0).find(|&at| at > start).unwrap_or(frames).min(start + block);
        assert_no_alloc::assert_no_alloc(|| room.process(&mut channels, start..end));
        start = end;
    }
    input
}

/// The outputs that sound, with their gains, for a signal on one input.
fn routes(width: usize, input: usize, json: Value, switches: SpeakerSwitches) -> Vec<f64> {
    let signals = (0..width).map(|channel| vec![f32::from(channel == input); 8]).collect();
    play(signals, &[(0, json)], switches, 8).iter().map(|output| output[7].into()).collect()
}

#[track_caller]
fn assert_routes(width: usize, input: usize, json: Value, expected: &[(usize, f64)]) {
    let mut gains = vec![0.0; width];
    expected.iter().for_each(|&(output, gain)| gains[output] = gain);
    assert_close(&routes(width, input, json.clone(), SpeakerSwitches::default()), &gains, 1e-6, json);
}

fn noise(width: usize, frames: usize) -> Vec<Vec<f32>> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..width).map(|_| (0..frames).map(|_| rng.f32() - 0.5).collect()).collect()
}

#[test]
fn by_default_and_in_bypass_every_channel_passes_unchanged() {
    let all_on = json!({"listen": "mono", "dim": true, "bass_management": true, "bypass": true});
    for width in [2, 7, 12, 64] {
        let input = noise(width, 9000);
        assert!(play(input.clone(), &[], SpeakerSwitches::default(), 500) == input);
        let switches = SpeakerSwitches { soloed: ChannelSet::first(1), muted: ChannelSet::first(1) };
        assert!(play(input.clone(), &[(0, all_on.clone())], switches, 500) == input);
    }
}

#[test]
fn a_downmix_follows_the_renderers_rules_and_plays_on_the_rooms_own_loudspeakers() {
    // On 7.1.4, Lss is 4, Lrs is 6 and Ltf is 8.
    assert_routes(12, 8, json!({"listen": "7.1"}), &[(4, M)]);
    assert_routes(12, 8, json!({"listen": "7.1", "renderer": "adm"}), &[(0, 1.0)]);
    assert_routes(12, 6, json!({"listen": "5.1", "renderer": "adm"}), &[(4, 1.0)]);
    assert_routes(12, 2, json!({"listen": "stereo"}), &[(0, M), (1, M)]);
    assert_routes(12, 3, json!({"listen": "stereo"}), &[]);
    // In the film order the centre is second.
    assert_routes(6, 1, json!({"listen": "stereo", "order": "film"}), &[(0, M), (2, M)]);
    // A mix cannot gain loudspeakers.
    assert_routes(6, 4, json!({"listen": "7.1"}), &[(4, 1.0)]);
}

#[test]
fn mono_is_in_the_centre_and_keeps_the_level_of_what_was_there() {
    assert_routes(12, 2, json!({"listen": "mono"}), &[(2, 1.0)]);
    assert_routes(12, 0, json!({"listen": "mono"}), &[(2, M)]);
    assert_routes(2, 0, json!({"listen": "mono"}), &[(0, 0.5), (1, 0.5)]);
}

#[test]
fn an_ambisonic_mix_is_decoded_as_a_track_would_decode_it() {
    let mut engine = Engine::new(RATE, bus(16));
    engine.set(&controls(json!({"source": "ambi3", "layout": "5.1"})), &EngineSettings::default());
    engine.prepare();
    let mut expected = noise(16, 64);
    engine.process(&mut expected.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>());
    let heard =
        play(noise(16, 64), &[(0, json!({"layout": "ambi3", "listen": "5.1"}))], SpeakerSwitches::default(), 64);
    assert!(heard == expected);
}

#[test]
fn solo_mute_and_dim_act_on_the_loudspeakers_after_the_downmix() {
    let switches = |soloed: &[usize], muted: &[usize]| SpeakerSwitches {
        soloed: soloed.iter().copied().collect(),
        muted: muted.iter().copied().collect(),
    };
    let stereo = || json!({"listen": "stereo", "dim": true});
    assert_close(&routes(6, 2, stereo(), switches(&[1], &[]))[..2], &[0.0, 0.1 * M], 1e-6, "solo");
    assert_close(&routes(6, 2, stereo(), switches(&[], &[1]))[..2], &[0.1 * M, 0.0], 1e-6, "mute");
    // A solo that is left over from a wider layout does not silence this one.
    assert_eq!(routes(2, 0, json!({}), switches(&[9], &[])), [1.0, 0.0]);
}

#[test]
fn bass_management_splits_at_the_crossover_and_sums_flat_in_the_room() {
    for frequency in [30.0, 100.0, 400.0] {
        let mut input = vec![vec![0.0; 24_000]; 6];
        input[4] = (0..24_000).map(|at| (TAU * frequency * f64::from(at) / RATE.0).sin() as f32).collect();
        let output =
            play(input, &[(0, json!({"bass_management": true, "crossover": 100}))], SpeakerSwitches::default(), 480);
        let peak = |signal: &dyn Fn(usize) -> f64| (12_000..24_000).map(signal).fold(0.0, f64::max);
        let main = |at: usize| f64::from(output[4][at]);
        // The room plays the LFE 10 dB louder.
        let subwoofer = |at: usize| f64::from(output[3][at]) * 10f64.sqrt();
        let low = 1.0 / (1.0 + (frequency / 100.0).powi(4));
        let peaks = [peak(&subwoofer), peak(&main), peak(&|at| main(at) + subwoofer(at))];
        assert_close(&peaks, &[low, 1.0 - low, 1.0], 1e-3, frequency);
    }
}

#[test]
fn no_change_clicks_or_depends_on_the_block_size() {
    let changes = [
        (1001, json!({"listen": "5.1"})),
        (1300, json!({"listen": "mono", "dim": true})),
        (3000, json!({"bass_management": true})),
        (5000, json!({"bass_management": true, "crossover": 200})),
        (7000, json!({"bass_management": true, "order": "film", "layout": "5.1"})),
        (9000, json!({})),
        (20_000, json!({"listen": "stereo", "bass_management": true})),
    ];
    let hum: Vec<f32> = (0..22_000).map(|at| 0.1 * (TAU * 50.0 * f64::from(at) / RATE.0).sin() as f32).collect();
    let output = play(vec![hum.clone(); 12], &changes, SpeakerSwitches::default(), 4096);
    let steepest =
        output.iter().flat_map(|all| all.windows(2)).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
    assert!(steepest < 0.005, "{steepest}");
    assert!(output[0][19_000..20_000] == hum[19_000..20_000]);
    for block in [1, 37] {
        assert!(
            play(vec![hum.clone(); 12], &changes, SpeakerSwitches::default(), block) == output,
            "blocks of {block}"
        );
    }
}
