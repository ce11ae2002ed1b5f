//! Each rule of the check passes a good master, and fails one that breaks it alone.

use periphon_core::model::HeadphoneDistance;
use periphon_core::{NamedLayout, Speaker};
use periphon_files::Programme;
use periphon_files::check::{Report, Specification, Verdict, check};
use periphon_files::convert::ConvertOptions;
use periphon_files::programme::{BedChannel, FrameRate, SurroundDownmix};

use crate::*;

const FRAMES: usize = 2 * RATE;

/// A voice in the centre, an LFE, and a second object. BS.1770 gives a 997 Hz sine at -20 dBFS as -23.01 LKFS.
fn song(edit: impl FnOnce(&mut Audio)) -> Programme {
    let mut tracks = vec![sine(997.0, FRAMES, 0.1), sine(60.0, FRAMES, 0.1), only(sine(500.0, FRAMES, 0.001), 0..RATE)];
    edit(&mut tracks);
    let mut programme = programme(&tracks);
    programme.add_bed("Bed", [BedChannel::new(&Speaker::from_label("LFE1").unwrap(), [(1, 1.0)])]);
    programme.add_object("Voice", 0, &still(&in_room(0.0, 1.0, 0.0)));
    programme.add_object("Shaker", 2, &still(&in_room(-1.0, 1.0, 0.0)));
    programme
}

fn report(programme: Programme, specification: Specification, edit: impl FnOnce(&mut ConvertOptions)) -> Report {
    let desk = Desk::new();
    let (master, _) = desk.convert(programme, "master.wav", |options| {
        atmos(options);
        edit(options);
    });
    check(&master, specification, &mut |_| true).unwrap()
}

/// The rules that do not pass, each of which must say what to do.
fn objections(report: &Report) -> Vec<(&str, Verdict)> {
    assert_eq!(report.passes, report.findings.iter().all(|finding| finding.verdict != Verdict::Fail));
    assert!(
        report
            .findings
            .iter()
            .all(|it| it.advice.as_ref().is_some_and(|it| !it.is_empty()) == (it.verdict != Verdict::Pass))
    );
    report.findings.iter().filter(|it| it.verdict != Verdict::Pass).map(|it| (it.rule, it.verdict)).collect()
}

#[test]
fn a_good_master_passes_every_specification_with_the_figures_of_its_signals() {
    for specification in [Specification::Profile, Specification::Music, Specification::R128] {
        let report = report(song(|_| {}), specification, |_| {});
        assert_eq!((objections(&report), report.profile), (vec![], Some("atmos")));
        let measured = report.measurements;
        assert!((measured.loudness.unwrap() + 23.01).abs() < 0.02 && (measured.true_peak.unwrap() + 20.0).abs() < 0.1);
        assert!((60.0..80.0).contains(&measured.lfe_bandwidth.unwrap()) && measured.leading_silence < 0.001);
    }
}

#[test]
fn each_fault_of_the_audio_is_found_alone() {
    type Fault = fn(&mut Audio);
    let faults: [(Fault, &str, Verdict); 4] = [
        (|tracks| tracks[0] = sine(997.0, FRAMES, 0.2), "loudness", Verdict::Fail),
        (|tracks| tracks[1] = sine(60.0, FRAMES, 0.95), "true_peak", Verdict::Fail),
        (|tracks| tracks[1] = noise(1, FRAMES, 0.1), "lfe_bandwidth", Verdict::Fail),
        (|tracks| tracks[2].fill(0.0), "empty_objects", Verdict::Warning),
    ];
    for (fault, rule, verdict) in faults {
        assert_eq!(objections(&report(song(fault), Specification::Music, |_| {})), [(rule, verdict)]);
    }
    let late = |specification| report(song(|_| {}), specification, |options| options.from = Some(-1.5));
    assert_eq!(objections(&late(Specification::Music)), [("leading_silence", Verdict::Fail)]);
    assert_eq!(objections(&late(Specification::Profile)), [("leading_silence", Verdict::Warning)]);
    assert!((late(Specification::Music).measurements.leading_silence - 1.5).abs() < 0.001);
}

#[test]
fn each_setting_that_a_label_refuses_is_found_alone() {
    type Setting = fn(&mut ConvertOptions);
    let settings: [(Setting, &str, Verdict); 4] = [
        (|options| options.frame_rate = Some(FrameRate::Fps25), "frame_rate", Verdict::Fail),
        (|options| options.surround_downmix = Some(SurroundDownmix::LoRo), "surround_downmix", Verdict::Fail),
        (|options| options.binaural_mode = Some(HeadphoneDistance::Off), "binaural_modes", Verdict::Fail),
        (|options| options.binaural_mode = Some(HeadphoneDistance::Mid), "binaural_modes", Verdict::Warning),
    ];
    for (setting, rule, verdict) in settings {
        assert_eq!(objections(&report(song(|_| {}), Specification::Music, setting)), [(rule, verdict)]);
    }
}

#[test]
fn r128_allows_two_tenths_and_warns_up_to_a_half() {
    for (target, expected) in [(-23.2, None), (-22.6, Some(Verdict::Warning)), (-23.7, Some(Verdict::Fail))] {
        let report = report(song(|_| {}), Specification::R128, |options| options.loudness_target = Some(target));
        assert_eq!(objections(&report), Vec::from_iter(expected.map(|verdict| ("loudness", verdict))), "{target}");
    }
}

#[test]
fn an_ebu_master_keeps_to_its_own_profile_and_is_told_what_keeps_it_from_being_atmos() {
    let mut programme = song(|_| {});
    let mut wide = towards(40.0, 0.0);
    wide.extent.width = 0.2;
    wide.divergence = 0.5;
    programme.add_object(&"Long name ".repeat(7), 0, &still(&wide));
    programme.add_standard_bed("Strings", NamedLayout::Stereo, 0);
    let desk = Desk::new();
    let (master, _) = desk.convert(programme, "master.wav", |_| {});
    let own = check(&master, Specification::Profile, &mut |_| true).unwrap();
    assert_eq!((objections(&own), own.profile), (vec![], Some("ebu")));
    let as_music = check(&master, Specification::Music, &mut |_| true).unwrap();
    for words in
        ["dbmd", "Atmos_Master", "64 characters", "not Cartesian", "divergence", "height differ", "bed's channel"]
    {
        assert!(
            as_music.findings.iter().any(|it| it.verdict == Verdict::Fail && it.message.contains(words)),
            "{words}"
        );
    }
    // What the advice says to do is enough.
    let advised =
        report(desk.open("master.wav"), Specification::Music, |options| options.loudness_target = Some(-18.0));
    assert_eq!(objections(&advised), []);
}
