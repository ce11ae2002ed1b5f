//! The room on headphones, the headphones' equaliser and Bass Correction.

use periphon_core::engine::{Bus, Engine, EngineSettings};
use periphon_core::model::HeadphoneDistance;
use periphon_core::{Controls, SampleRate};
use periphon_files::sofa;
use serde_json::{Value, json};

use crate::studio::{Studio, block, chna, document, format, object};

/// Longer than a thread's chunk, with silences that are shorter and longer than any filter.
fn bursts() -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    let is_on = |frame: usize| frame % 47_000 < 9000 && frame % 3000 < 1900;
    (0..220_000).map(|frame| if is_on(frame) { 0.2 * (random.f32() - 0.5) } else { 0.0 }).collect()
}

fn master(studio: &Studio, extra: &str) {
    let xml = document(&object(1, &block(20.0, "", extra)));
    studio.wav("in.wav", format(1), &bursts(), &[(*b"chna", &chna(&[String::new()])), (*b"axml", xml.as_bytes())]);
}

/// What a track plays for the master's object, with its latency taken out.
fn on_a_track(mut keys: Value) -> Vec<Vec<f32>> {
    let rate = SampleRate(48_000.0);
    keys["coords"] = "sphere".into();
    keys["azimuth"] = 20.into();
    keys["renderer"] = "adm".into();
    let mut settings = EngineSettings::default();
    settings.hrtfs = Some(sofa::built_in(rate));
    let mut engine = Engine::new(rate, Bus { inputs: 1, outputs: 2, follows_track: true });
    engine.set(&serde_json::from_value::<Controls>(keys).unwrap(), &settings);
    let latency = engine.latency() as usize;
    let [mut left, mut right] = [(); 2].map(|()| [bursts(), vec![0.0; latency]].concat());
    engine.process(&mut [&mut left, &mut right]);
    vec![left.split_off(latency), right.split_off(latency)]
}

fn null_depth(actual: &[Vec<f32>], expected: &[Vec<f32>]) -> f32 {
    let [actual, expected] = [actual, expected].map(<[_]>::concat);
    assert_eq!(actual.len(), expected.len());
    let error: f32 = actual.iter().zip(&expected).map(|(a, b)| (a - b).powi(2)).sum();
    10.0 * (error / expected.iter().map(|sample| sample * sample).sum::<f32>()).log10()
}

#[test]
fn a_masters_distance_gives_the_room_that_the_track_had() {
    let studio = Studio::new();
    let ratio = HeadphoneDistance::Far.direct_to_reverberant().unwrap().0;
    master(&studio, &format!(r#"<width>72</width><headphoneVirtualise bypass="0" DRR="{ratio}"/>"#));
    let rendered = studio.render("-s binaural in.wav");
    assert_eq!(rendered.warnings, "");
    let track = |step: &str| on_a_track(json!({"layout": "binaural", "width": 0.2, "headphone_distance": step}));
    assert!(null_depth(&rendered.channels, &track("far")) < -80.0);
    for step in ["near", "off"] {
        let rendered = studio.render(&format!("-s binaural --headphone-distance {step} in.wav"));
        assert!(null_depth(&rendered.channels, &track(step)) < -80.0, "{step}");
    }
}

#[test]
fn dry_is_the_sound_of_a_master_that_asks_for_no_room() {
    let studio = Studio::new();
    master(&studio, "");
    let plain = studio.render("-s binaural in.wav");
    master(&studio, r#"<headphoneVirtualise DRR="6"/>"#);
    assert!(studio.render("-s binaural --headphone-distance dry in.wav").channels == plain.channels);
}

#[test]
fn bass_correction_is_that_of_a_track() {
    let studio = Studio::new();
    master(&studio, "");
    let rendered = studio.render("-s 2.0 --bass-correction 0.5 in.wav");
    assert!(null_depth(&rendered.channels, &on_a_track(json!({"bass_correction": 0.5}))) < -100.0);
    assert!(null_depth(&rendered.channels, &on_a_track(json!({}))) > -40.0);
    studio.refuses("-s binaural --bass-correction 1 in.wav", "needs loudspeakers");
}

#[test]
fn the_equaliser_is_on_headphones_alone_and_a_bad_line_is_named() {
    let studio = Studio::new();
    studio.steady("in.wav", 0.25);
    let plain = studio.render("-s binaural in.wav").at(10_000);
    let text = "Preamp: -20 dB\r\nChannel: R\r\nFilter 1: ON LSC Fc 500 Hz Gain 20 dB Q 0.7\r\n";
    std::fs::write(studio.path("eq.txt"), text).unwrap();
    let corrected = studio.render("-s binaural --headphone-eq eq.txt in.wav").at(10_000);
    assert!((corrected[0] - 0.1 * plain[0]).abs() < 2e-4 && (corrected[1] - plain[1]).abs() < 2e-4);
    let stereo = studio.render("-s 2.0 in.wav").channels;
    assert!(studio.render("-s 2.0 --also binaural=ears.wav --headphone-eq eq.txt in.wav").channels == stereo);

    studio.refuses("-s 2.0 --headphone-eq eq.txt in.wav", "needs -s binaural");
    std::fs::write(studio.path("eq.txt"), "Preamp: -20 dB\nFilter 1: ON PK Fc 500 Hz\n").unwrap();
    studio.refuses("-s binaural --headphone-eq eq.txt in.wav", "eq.txt: line 2 has no Gain");
}
