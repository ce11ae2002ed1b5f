//! Tracks whose source is a bed or an Ambisonic scene, and the filter of the LFE send.

use std::f64::consts::{FRAC_1_SQRT_2 as M, TAU};

use periphon_core::controls::SourceChoice;
use periphon_core::engine::{Bus, Engine, EngineSettings, HostRouting};
use periphon_core::mixer::{HoaDecoder, Output, Source};
use periphon_core::model::{Harmonic, Normalisation};
use periphon_core::{Arrangement, Choice, NamedLayout, RendererKind, SampleRate, SpeakerPosition};
use serde_json::{Value, json};

use crate::support::{assert_close, controls, object, renderer};

const RATE: SampleRate = SampleRate(48_000.0);

/// An engine on a track with `width` channels in and out.
struct Track {
    engine: Engine,
    settings: EngineSettings,
    width: usize,
}

impl Track {
    fn new(width: usize) -> Self {
        let engine = Engine::new(RATE, Bus { inputs: width, outputs: width, follows_track: true });
        Self { engine, settings: EngineSettings::default(), width }
    }

    fn set(&mut self, json: Value) -> &mut Self {
        self.engine.set(&controls(json), &self.settings);
        self.engine.prepare();
        self
    }

    fn play(&mut self, frames: usize, input: impl Fn(usize, usize) -> f64) -> Vec<Vec<f32>> {
        let channel = |channel| (0..frames).map(|frame| input(channel, frame) as f32).collect();
        let mut buffers: Vec<Vec<f32>> = (0..self.width).map(channel).collect();
        let mut channels: Vec<&mut [f32]> = buffers.iter_mut().map(Vec::as_mut_slice).collect();
        assert_no_alloc::assert_no_alloc(|| self.engine.process(&mut channels));
        buffers
    }

    /// The outputs for steady `levels` on the inputs, with no interpolation.
    fn response(&mut self, levels: &[f64]) -> Vec<f64> {
        self.engine.reset();
        let outputs = self.play(8, |channel, _| levels.get(channel).copied().unwrap_or(0.0));
        outputs.iter().map(|output| output[7].into()).collect()
    }
}

fn only(width: usize, levels: &[(usize, f64)]) -> Vec<f64> {
    let mut all = vec![0.0; width];
    levels.iter().for_each(|&(channel, level)| all[channel] = level);
    all
}

/// Levels that single precision holds exactly, and that all differ.
fn steps(count: usize, width: usize) -> Vec<f64> {
    (0..width).map(|channel| if channel < count { (channel + 1) as f64 / 128.0 } else { 0.0 }).collect()
}

fn plane_wave(order: usize, azimuth: f64, elevation: f64) -> Vec<f64> {
    let output = Output::ambisonics(order, renderer(RendererKind::Adm, "7.1.4"));
    let object = object(json!({"coords": "sphere", "azimuth": azimuth, "elevation": elevation}));
    output.gains(&Source::Object(&object)).direct.map(f64::from).to_vec()
}

#[test]
fn every_source_passes_unchanged_to_its_own_layout_and_when_it_is_bypassed() {
    let mut track = Track::new(64);
    for source in &SourceChoice::ALL[1..] {
        let input = steps(source.channels(), 64);
        for (renderer, order) in RendererKind::ALL.iter().zip(["smpte", "wave", "film"].iter().cycle()) {
            track.set(json!({"source": source, "layout": source, "renderer": renderer, "order": order}));
            assert_eq!(track.response(&input), input, "{source:?} {renderer:?}");
        }
        track.set(json!({"source": source, "layout": "5.1", "bypass": true, "gain": -9, "azimuth": 40, "lfe": 0}));
        assert_eq!(track.response(&input), input, "{source:?} bypassed");
    }
}

#[test]
fn ac4_folds_a_bed_down_by_its_table_6() {
    let mut track = Track::new(12);
    // Lss, Lrs and Ltf of 7.1.4. With a back pair in the bed, g is √½.
    track.set(json!({"source": "7.1.4", "layout": "5.1"}));
    for channel in [4, 6, 8] {
        assert_close(&track.response(&only(12, &[(channel, 1.0)])), &only(12, &[(4, M)]), 1e-6, channel);
    }
    track.set(json!({"source": "7.1.4", "layout": "2.0"}));
    assert_close(&track.response(&only(12, &[(5, 1.0)])), &only(12, &[(1, 0.5)]), 1e-6, "Rss");
    // Without one, g is 1.
    track.set(json!({"source": "5.1", "layout": "2.0"}));
    assert_close(&track.response(&only(12, &[(4, 1.0)])), &only(12, &[(0, M)]), 1e-6, "Ls");
}

#[test]
fn adm_folds_a_bed_down_by_the_mapping_rules_of_bs_2127() {
    let mut track = Track::new(12);
    track.set(json!({"source": "7.1.4", "layout": "5.1", "renderer": "adm"}));
    let rules: [(usize, &[(usize, f64)]); 4] =
        [(3, &[(3, 1.0)]), (4, &[(0, M), (4, M)]), (6, &[(4, 1.0)]), (8, &[(0, 1.0)])];
    for (channel, expected) in rules {
        assert_close(&track.response(&only(12, &[(channel, 1.0)])), &only(12, expected), 1e-6, channel);
    }
}

#[test]
fn a_beds_channel_is_a_plane_wave_in_ambisonics() {
    let response = Track::new(16).set(json!({"source": "5.1", "layout": "ambi3"})).response(&only(16, &[(4, 1.0)]));
    assert_close(&response, &plane_wave(3, 110.0, 0.0)[..16], 1e-5, "Ls");
}

#[test]
fn a_bed_is_found_on_the_inputs_that_the_host_names() {
    use SpeakerPosition::*;
    let inputs = Arrangement::Speakers(vec![BackLeft, BackRight, FrontLeft, FrontRight]);
    let outputs = Arrangement::Speakers(vec![FrontLeft, FrontRight, BackLeft, BackRight]);
    let mut track = Track::new(4);
    track.settings.host = HostRouting::new(&outputs).map(|host| host.with_inputs(Some(&inputs)).into());
    assert_eq!(
        track.set(json!({"source": "4.0", "order": "host"})).response(&[1.0, 2.0, 3.0, 4.0]),
        [3.0, 4.0, 1.0, 2.0]
    );
}

#[test]
fn gain_and_mute_act_on_every_channel_and_the_send_takes_the_mains() {
    let mut track = Track::new(6);
    let input = steps(6, 6);
    let tenth: Vec<f64> = input.iter().map(|level| level / 10.0).collect();
    assert_close(&track.set(json!({"source": "5.1", "gain": -20})).response(&input), &tenth, 1e-7, "gain");
    assert_eq!(track.set(json!({"source": "5.1", "mute": true, "lfe": 0})).response(&input), [0.0; 6]);
    assert_eq!(track.set(json!({"source": "5.1", "lfe": 0})).response(&input)[3], input.iter().sum::<f64>());
}

#[test]
fn azimuth_and_elevation_turn_a_scene() {
    let mut track = Track::new(64);
    for (turn, from, to) in [
        ([70.0, 25.0], [0.0, 0.0], [70.0, 25.0]),
        ([-50.0, 0.0], [120.0, -40.0], [70.0, -40.0]),
        // The scene is tipped about the line through the ears, and then turned.
        ([0.0, 60.0], [90.0, 0.0], [90.0, 0.0]),
        ([30.0, 90.0], [0.0, 90.0], [-150.0, 0.0]),
    ] {
        track.set(json!({"source": "ambi7", "layout": "ambi7", "azimuth": turn[0], "elevation": turn[1]}));
        assert_close(&track.response(&plane_wave(7, from[0], from[1])), &plane_wave(7, to[0], to[1]), 1e-5, turn);
    }
}

#[test]
fn a_scene_is_decoded_as_a_file_is_and_to_the_order_that_the_bus_holds() {
    let renderer = renderer(RendererKind::Adm, "7.1.4");
    let decoder = HoaDecoder::new(&renderer, 2);
    let output = Output::loudspeakers(renderer);
    let mut track = Track::new(12);
    track.set(json!({"source": "ambi3", "renderer": "adm"}));
    for acn in 0..12 {
        let source = Source::Hoa(Harmonic { acn, normalisation: Normalisation::Sn3d, gain: 1.0 }, &decoder);
        let expected = output.gains(&source).direct.map(f64::from);
        assert_close(&track.response(&only(12, &[(acn, 1.0)])), &expected[..12], 1e-6, acn);
    }
}

#[test]
fn the_engine_plays_on_as_it_was_until_a_decoder_is_built() {
    let mut track = Track::new(6);
    // No other test has this set of renderers.
    track.settings.custom = Some(periphon_core::engine::RendererSet::new(NamedLayout::Surround51.layout()).into());
    let before = track.set(json!({"source": "ambi1", "layout": "custom"})).response(&[1.0]);
    track.engine.set(&controls(json!({"source": "ambi1", "layout": "custom", "renderer": "dbap"})), &track.settings);
    let steady = |channel, _| f64::from(channel == 0);
    assert!(track.play(3000, steady)[0].iter().all(|&sample| f64::from(sample) == before[0]));
    assert!(!track.engine.is_prepared());
    track.engine.prepare();
    let after = track.play(3000, steady);
    assert!(f64::from(after[0][2999]) != before[0] && after[0].windows(2).all(|pair| (pair[1] - pair[0]).abs() < 1e-3));
}

#[test]
fn no_change_of_source_makes_a_click() {
    let mut track = Track::new(16);
    let mut outputs = vec![Vec::new(); 16];
    for json in [
        json!({}),
        json!({"source": "7.1.4"}),
        json!({"source": "7.1.4", "layout": "5.1", "lfe": -20, "lfe_filter": "80"}),
        json!({"source": "ambi3", "layout": "5.1"}),
        json!({"source": "ambi3", "layout": "5.1", "azimuth": 180}),
        json!({"source": "ambi3", "layout": "5.1", "bypass": true}),
        json!({"lfe": 0, "lfe_filter": "150"}),
    ] {
        outputs.iter_mut().zip(track.set(json).play(2400, |_, _| 0.1)).for_each(|(all, new)| all.extend(new));
    }
    let steepest =
        outputs.iter().flat_map(|all| all.windows(2)).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max);
    assert!(steepest < 0.002, "{steepest}");
}

#[test]
fn the_lfe_filter_is_a_linkwitz_riley_low_pass_and_leaves_the_object_alone() {
    for frequency in [40.0, 120.0, 480.0] {
        let sine = |_, frame: usize| (TAU * frequency * frame as f64 / RATE.0).sin();
        let outputs = Track::new(6).set(json!({"lfe": -6, "lfe_filter": "120"})).play(24_000, sine);
        let peak = f64::from(outputs[3][12_000..].iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs())));
        let expected = 10f64.powf(-6.0 / 20.0) / (1.0 + (frequency / 120.0).powi(4));
        assert!((peak / expected - 1.0).abs() < 0.005, "{frequency} Hz: {peak}");
        assert!(outputs[2].iter().enumerate().all(|(frame, &sample)| sample == sine(0, frame) as f32));
    }
}
