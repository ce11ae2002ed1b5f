//! Dialogue enhancement: a gain by kind, and ducking.

use periphon_core::dsp::Channels;
use periphon_core::loudness::LoudnessMeter;
use periphon_core::{Decibels, NamedLayout, SampleRate};
use periphon_files::programme::{Content, ContentKind, StemsBy};
use periphon_files::{Error, Programme};

use crate::*;

const FRAMES: usize = 10 * RATE;
/// Someone speaks in these frames, in syllables of a fifth of a second.
const SPEECH: std::ops::Range<usize> = 2 * RATE..6 * RATE;

fn film(music: f32) -> Programme {
    let mut speech = only(noise(1, FRAMES, 0.1), SPEECH);
    speech
        .iter_mut()
        .enumerate()
        .for_each(|(at, sample)| *sample *= (at as f32 * std::f32::consts::PI / 9600.0).sin().abs());
    let mut programme = programme(&vec![speech, sine(220.0, FRAMES, music.into())]);
    for (track, (kind, azimuth)) in [(ContentKind::Dialogue, 0.0), (ContentKind::Music, 110.0)].into_iter().enumerate()
    {
        let mut content = Content::default();
        content.kind = kind;
        content.interaction.most_gain = Decibels(if track == 0 { 6.0 } else { 0.0 });
        programme.add_with_content("Voice", &content, |it| it.add_object("", track, &still(&towards(azimuth, 0.0))));
    }
    programme
}

/// The dialogue and the music on `layout`, with the music ducked by `margin` if there is one.
fn stems(programme: &Programme, layout: NamedLayout, margin: Option<f64>) -> Vec<Audio> {
    let room = room(layout);
    let mut whole = mixer(programme, &room);
    margin.into_iter().for_each(|margin| whole.duck(Decibels(margin), false, |_| Ok::<(), Error>(())).unwrap());
    run(&programme.stems(StemsBy::Kind).iter().map(|stem| whole.for_stem(stem)).collect::<Vec<_>>(), room.channels())
}

fn loudness_during_speech(audio: &Audio, layout: NamedLayout) -> f64 {
    let mut meter = LoudnessMeter::new(SampleRate(RATE as f64), audio.len());
    let layout = layout.layout();
    meter.set_weights(|channel| layout.speakers()[channel].loudness_weight());
    let mut copy = audio.clone();
    let buffers: Vec<&mut [f32]> = copy.iter_mut().map(Vec::as_mut_slice).collect();
    meter.process(Channels::new(&buffers, SPEECH));
    meter.reading().integrated.0
}

#[test]
fn ducking_keeps_the_dialogue_its_margin_above_the_rest_and_leaves_the_rest_alone_elsewhere() {
    for (layout, margin) in [(NamedLayout::Surround51, 10.0), (NamedLayout::Stereo, 15.0)] {
        let plain = stems(&film(0.2), layout, None);
        let ducked = stems(&film(0.2), layout, Some(margin));
        let lead = loudness_during_speech(&ducked[0], layout) - loudness_during_speech(&ducked[1], layout);
        assert!((margin - 0.1..margin + 1.0).contains(&lead), "{lead}");
        assert!(ducked[0] == plain[0]);
        for (ducked, plain) in ducked[1].iter().zip(&plain[1]) {
            assert!(ducked[..RATE] == plain[..RATE] && ducked[8 * RATE..] == plain[8 * RATE..]);
            // The second difference of the tone itself is 1.7e-4. A step in its gain would be far more.
            assert!(ducked.windows(3).all(|it| (it[2] - 2.0 * it[1] + it[0]).abs() < 2e-4));
        }
    }
}

#[test]
fn what_is_quiet_enough_already_is_not_ducked() {
    assert!(stems(&film(0.002), NamedLayout::Stereo, Some(10.0)) == stems(&film(0.002), NamedLayout::Stereo, None));
}

#[test]
fn a_gain_by_kind_stops_at_an_objects_own_limit() {
    let gains = |level: f64, ignore_limits: bool| {
        let mut changed = film(0.2);
        changed.change_kind(ContentKind::Dialogue, Decibels(level), ignore_limits).unwrap();
        changed.change_kind(ContentKind::Music, Decibels(-level), ignore_limits).unwrap();
        let [changed, plain] = [&changed, &film(0.2)].map(|programme| stems(programme, NamedLayout::Stereo, None));
        [0, 1].map(|stem| (10.0 * (energy(&changed[stem]) / energy(&plain[stem])).log10()).round())
    };
    assert_eq!([gains(4.0, false), gains(9.0, false), gains(9.0, true)], [[4.0, -4.0], [6.0, -9.0], [9.0, -9.0]]);
    assert!(film(0.2).change_kind(ContentKind::Effects, Decibels(3.0), false).is_err());
}
