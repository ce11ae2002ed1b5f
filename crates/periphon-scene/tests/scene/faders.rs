//! The master is the mix. Each song is mixed on one layout, and its master is held against the same song on another.
//!
//! There the rest of the mix, which the export puts into the bed, cannot hide a wrong fader. docs/scene.md has the limits.

use periphon_core::controls::LayoutChoice;
use periphon_core::{Decibels, NamedLayout};
use periphon_files::offline::Room;
use periphon_scene::{Doubt, ExportOptions, Exported, Profile, RecoveredFader};
use serde_json::json;

use crate::desk::{Audio, Track, mix, null_depth, silence};
use crate::music::instrument;
use crate::{RATE, Studio};

const FRAMES: usize = 12 * RATE;

fn level(decibels: f64) -> f64 {
    Decibels(decibels).amplitude()
}

/// From 0 to 1 between two times.
fn rising(time: f64, from: f64, to: f64) -> f64 {
    ((time - from) / (to - from)).clamp(0.0, 1.0)
}

/// The level of a track's fader while it stands still.
fn standing(index: usize) -> f64 {
    [0.0, -6.0, 3.0, -12.5, -3.0, -24.0][index % 6]
}

/// Tracks all round the room. The first is ridden, the second has a hard mute, and the third and fourth are in a
/// group that is muted in 5 ms. The fifth is in motion, and the sixth is stereo.
fn song(count: usize) -> Vec<Track> {
    let track = |index: usize| {
        let mut rng = fastrand::Rng::with_seed(index as u64);
        let [x, y, z] = [2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0, rng.f64()];
        let mut controls = json!({"x": x, "y": y, "z": z});
        let mut input = vec![instrument(index as u64, FRAMES)];
        if index == 4 {
            controls["motion"] = "orbit".into();
        } else if index == 5 {
            controls["input"] = "stereo".into();
            input.push(instrument(100, FRAMES));
        }
        Track::new(input, controls).with_fader(move |time| {
            level(standing(index))
                * match index {
                    0 => level(-15.0 * rising(time, 7.0, 9.0)),
                    1 => f64::from(!(3.1234..5.4321).contains(&time)),
                    2 | 3 => 1.0 - rising(time, 6.01, 6.015) + rising(time, 8.03, 8.035),
                    _ => 1.0,
                }
        })
    };
    (0..count).map(track).collect()
}

fn on(layout: LayoutChoice, mut tracks: Vec<Track>) -> Vec<Track> {
    tracks.iter_mut().for_each(|track| track.controls.layout = layout);
    tracks
}

fn room() -> Room {
    Room::new(NamedLayout::Surround714.layout())
}

fn export(studio: &Studio) -> (Exported, Vec<RecoveredFader>) {
    let exported = studio.export(Profile::Ebu).unwrap();
    let report = exported.faders.clone().unwrap();
    report.tracks.iter().for_each(|fader| println!("{}: {fader}", fader.name));
    println!("{:.1} dB is unexplained. {:?}", report.unexplained.0, exported.notes);
    (exported, report.tracks)
}

/// Mixes the song on `layout`, and returns the null of its master against the song on 7.1.4.
fn null_on_714(song: impl Fn() -> Vec<Track>, layout: LayoutChoice, width: usize) -> (f64, Vec<RecoveredFader>) {
    let studio = Studio::new();
    studio.capture_mix(&on(layout, song()), silence(width, FRAMES));
    let (_, faders) = export(&studio);
    (null_depth(&studio.rendered(&room()), &mix(&song(), 12)), faders)
}

#[test]
fn static_faders_a_ride_and_mutes_are_recovered_from_stereo() {
    let (depth, faders) = null_on_714(|| song(24), LayoutChoice::Stereo, 2);
    assert!(depth < -50.0);
    for (index, fader) in faders.iter().enumerate() {
        assert!((fader.level.unwrap().0 - standing(index)).abs() < 0.05, "{fader:?}");
        assert_eq!((fader.ride.is_some(), fader.muted > 0.0), (index == 0, (1..=3).contains(&index)), "{fader:?}");
        assert_eq!((fader.delay, fader.doubt), (0, None));
    }
    assert!((faders[0].ride.unwrap()[0].0 + 15.0).abs() < 0.1);
    assert!((faders[1].muted - 2.3 / 12.0).abs() < 0.02);
}

#[test]
fn faders_are_recovered_from_headphones_from_ambisonics_and_from_many_loudspeakers() {
    for (layout, width) in
        [(LayoutChoice::Binaural, 2), (LayoutChoice::Ambisonics2, 9), (LayoutChoice::Surround916, 16)]
    {
        assert!(null_on_714(|| song(8), layout, width).0 < -50.0, "{layout:?}");
    }
}

#[test]
fn tracks_that_the_host_delays_are_found_and_stay_where_they_were_heard() {
    const DELAYS: [i64; 8] = [0, 1, 4096, -333, 64, 0, 12_000, 4096];
    let delayed = || song(8).into_iter().zip(DELAYS).map(|(track, delay)| Track { delay, ..track }).collect();
    for layout in [LayoutChoice::Stereo, LayoutChoice::Binaural] {
        let (depth, faders) = null_on_714(delayed, layout, 2);
        assert!(faders.iter().map(|fader| fader.delay).eq(DELAYS) && depth < -50.0);
    }
}

#[test]
fn a_fade_of_the_whole_mix_and_a_track_that_is_never_heard_are_followed() {
    let faded = || {
        let fade = |(index, track): (usize, Track)| {
            let Track { fader, input, controls, delay } = track;
            let fader =
                Box::new(move |time| fader(time) * f64::from(index != 7) * (1.0 - rising(time, 9.5, 11.5)).powi(2));
            Track { fader, input, controls, delay }
        };
        song(16).into_iter().enumerate().map(fade).collect()
    };
    let (depth, faders) = null_on_714(faded, LayoutChoice::Stereo, 2);
    assert!(depth < -50.0);
    assert_eq!(faders[7].to_string(), "muted");
}

/// A dense reverb of `mix`, whose level is about 10 dB below it.
fn reverb(mix: &Audio) -> Audio {
    let channel = |(seed, dry): (u64, &Vec<f32>)| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut wet = vec![0.0; dry.len()];
        for _ in 0..40 {
            let delay = rng.usize(RATE / 50..RATE);
            let gain = if rng.bool() { 0.12 } else { -0.12 } * (-3.0 * delay as f32 / RATE as f32).exp();
            wet[delay..].iter_mut().zip(dry).for_each(|(wet, dry)| *wet += gain * dry);
        }
        wet
    };
    (0..).zip(mix).map(channel).collect()
}

#[test]
fn what_came_through_no_periphon_goes_into_the_bed_and_is_warned_of() {
    let still = || {
        song(12).into_iter().enumerate().filter(|(index, _)| *index != 4).map(|(_, track)| track).collect::<Vec<_>>()
    };
    let mut plain = reverb(&mix(&still(), 2));
    plain[0].iter_mut().zip(instrument(99, FRAMES)).for_each(|(sum, sample)| *sum += sample);
    let studio = Studio::new();
    let heard = studio.capture_mix(&still(), plain.clone());
    let (exported, faders) = export(&studio);
    assert!(null_depth(&studio.rendered(&Room::new(NamedLayout::Stereo.layout())), &heard) < -70.0);

    let share = null_depth(&mix(&still(), 2), &heard);
    assert!((exported.faders.unwrap().unexplained.0 - share).abs() < 1.0);
    assert!(exported.notes[0].contains("came through no Periphon"));
    assert!(
        faders.iter().any(|fader| fader.doubt == Some(Doubt::Masked)) && faders.iter().all(|fader| fader.delay == 0)
    );
    let mut expected = mix(&still(), 12);
    expected.iter_mut().zip(plain).for_each(|(sum, plain)| sum.iter_mut().zip(plain).for_each(|(sum, it)| *sum += it));
    assert!(null_depth(&studio.rendered(&room()), &expected) < -18.0);
}

#[test]
fn two_tracks_with_the_same_sound_share_their_sum_and_are_warned_of() {
    let muted_together = |gain: f64| move |time: f64| gain * f64::from(!(4.0..6.0).contains(&time));
    let copy = |gain: f64| Track::new(vec![instrument(3, FRAMES)], json!({"x": 0.3})).with_fader(muted_together(gain));
    let song = || vec![copy(0.75), copy(0.25), Track::new(vec![instrument(0, FRAMES)], json!({}))];
    let (depth, faders) = null_on_714(song, LayoutChoice::Stereo, 2);
    assert!(depth < -45.0);
    assert!(faders.iter().map(|fader| fader.doubt).eq([Some(Doubt::Ambiguous), Some(Doubt::Ambiguous), None]));
    assert!(faders[..2].iter().all(|fader| (fader.level.unwrap().amplitude() - 0.5).abs() < 0.02));
}

#[test]
fn a_mix_that_is_wholly_explained_has_no_bed_and_without_faders_it_is_as_at_the_inserts() {
    let tracks =
        |gain: f64| [0, 3].map(|seed| Track::new(vec![instrument(seed, RATE)], json!({})).with_fader(move |_| gain));
    let studio = Studio::new();
    let heard = studio.capture_mix(&tracks(0.5), silence(12, RATE));
    let (exported, _) = export(&studio);
    assert!(exported.bed_channels == 0 && exported.notes.is_empty());
    assert!(null_depth(&studio.rendered(&room()), &heard) < -90.0);

    let mut options = ExportOptions::default();
    options.faders = false;
    assert_eq!(studio.scene.export_with(&studio.master(), &options, &mut |_| true).unwrap().faders, None);
    assert!(null_depth(&studio.rendered(&room()), &mix(&tracks(1.0), 12)) < -100.0);
}

#[test]
fn a_monitor_that_heard_nothing_does_not_silence_the_master() {
    let studio = Studio::new();
    studio.capture_mix(&[Track::new(vec![instrument(0, RATE)], json!({})).with_fader(|_| 0.0)], silence(2, RATE));
    let exported = studio.export(Profile::Ebu).unwrap();
    assert!(exported.faders.is_none() && exported.notes[0].contains("heard nothing"));
    assert!(studio.channel(0).iter().any(|sample| sample.abs() > 0.01));
}

#[test]
fn progress_only_rises_and_cancels_at_any_step() {
    let studio = Studio::new();
    studio.capture_mix(&song(2), silence(2, FRAMES));
    let mut shares = Vec::new();
    let mut note = |share| {
        shares.push(share);
        true
    };
    studio.scene.export(&studio.master(), Profile::Ebu, &mut note).unwrap();
    assert!(shares.is_sorted() && shares[shares.len() - 1] <= 1.0);
    for limit in [0.05, 0.13, 0.25, 0.4, 0.8] {
        let outcome = studio.scene.export(&studio.master(), Profile::Ebu, &mut |share| share < limit);
        assert!(matches!(outcome, Err(periphon_scene::Error::Cancelled)), "{limit}");
    }
}
