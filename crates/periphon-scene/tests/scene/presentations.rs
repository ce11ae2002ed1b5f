//! Groups and presentations, from the instances to the master, and the options of an export.

use periphon_core::{Anchor, Decibels};
use periphon_files::Programme;
use periphon_files::check::Specification;
use periphon_files::convert::MasterFormat;
use periphon_files::programme::{Content, ContentKind, GroupLevel, Options, Presentation, Presentations};
use periphon_scene::ExportOptions;

use crate::desk::join_as_monitor;
use crate::{Panner, RATE, Studio, eventually, noise};

fn in_group(panner: &Panner, group: &str, kind: ContentKind) {
    let mut content = Content::default();
    content.group = group.to_owned();
    content.kind = kind;
    panner.link.set_content(content);
}

/// It has the music off and the voice at -6 dB.
fn quiet() -> Presentation {
    let mut presentation = Presentation::new("Quiet");
    presentation.levels.insert("Music".to_owned(), GroupLevel::OFF);
    presentation.levels.insert("Voice".to_owned(), GroupLevel { is_on: true, gain: Decibels(-6.0) });
    presentation
}

#[test]
fn an_audition_reaches_every_process_and_ends_with_a_capture_or_with_the_editor() {
    let studio = Studio::new();
    let process = studio.process();
    let mut voice = Panner::new(&process);
    let mut music = Panner::new(&studio.process());
    in_group(&voice, "Voice", ContentKind::Dialogue);
    in_group(&music, "Music", ContentKind::Music);
    voice.set(|controls| controls.gain = -3.0);
    let mut is_auditioned = |is: bool| {
        eventually(|| (voice.controls().gain, music.controls().mute) == if is { (-9.0, true) } else { (-3.0, false) });
    };
    let (monitor, handle) = join_as_monitor(&process);
    monitor.watch(true);
    monitor.audition(Some(quiet()));
    is_auditioned(true);
    studio.arm();
    is_auditioned(false);
    studio.scene.stop().unwrap();
    is_auditioned(true);
    monitor.watch(false);
    is_auditioned(false);
    monitor.watch(true);
    is_auditioned(true);
    drop(handle);
    is_auditioned(false);
}

#[test]
fn a_take_keeps_its_groups_and_presentations_for_when_the_host_has_gone() {
    let studio = Studio::new();
    let process = studio.process();
    let mut panners = [(); 3].map(|()| Panner::new(&process));
    in_group(&panners[0], "Voice", ContentKind::Dialogue);
    in_group(&panners[1], "Music", ContentKind::Music);
    panners[1..].iter().for_each(|panner| panner.set(|controls| controls.anchor = Anchor::L));
    let (monitor, mut handle) = join_as_monitor(&process);
    let mut presentations = Presentations::default();
    presentations.list = vec![Presentation::new("Full"), quiet()];
    monitor.set_presentations(presentations);
    studio.arm();
    (0..).zip(&mut panners).for_each(|(seed, panner)| _ = panner.play(0, &noise(seed, 4800)));
    let silence: [&mut [f32]; 2] = [&mut [0.0; 64], &mut [0.0; 64]];
    handle.observer().record_mix(Default::default(), periphon_core::dsp::Channels::new(&silence, 0..64));
    studio.scene.stop().unwrap();
    drop((panners, handle));
    eventually(|| studio.files("alive").is_empty());

    studio.export(periphon_scene::Profile::Ebu).unwrap();
    let playing = |presentation: &str| {
        let mut options = Options::default();
        options.programme = Some(presentation.to_owned());
        let summary = Programme::open(studio.master(), &options).unwrap().summary();
        summary.beds.into_iter().chain(summary.objects).map(|part| (part.name, part.kind)).collect::<Vec<_>>()
    };
    // An anchored track of a group has a bed of its own, or it could not be switched off.
    let [music, rest] = [("Music bed".to_owned(), Some(ContentKind::Music)), ("Bed".to_owned(), None)];
    let voice = ("Object 1".to_owned(), Some(ContentKind::Dialogue));
    assert_eq!(playing("Full"), [music, rest.clone(), voice.clone()]);
    assert_eq!(playing("Quiet"), [rest, voice]);
}

#[test]
fn an_export_takes_a_range_of_the_song_a_number_of_objects_and_a_loudness_and_is_checked() {
    let studio = Studio::new();
    let process = studio.process();
    let mut panners = [-1.0, -0.9, 1.0].map(|x| {
        let panner = Panner::new(&process);
        panner.set(|controls| controls.x = x);
        panner
    });
    studio.arm();
    (0..).zip(&mut panners).for_each(|(seed, panner)| _ = panner.play(10 * RATE as i64, &noise(seed, 2 * RATE)));
    studio.scene.stop().unwrap();

    let mut options = ExportOptions::default();
    options.conversion.from = Some(10.5);
    options.conversion.objects = Some(2);
    options.conversion.loudness_target = Some(-23.0);
    options.specification = Some(Specification::R128);
    for (format, name) in [(MasterFormat::Atmos, "master.wav"), (MasterFormat::MpegH, "item.oam")] {
        options.conversion.format = format;
        let exported = studio.scene.export_with(&studio.folder.path().join(name), &options, &mut |_| true).unwrap();
        assert_eq!((exported.objects, exported.start, exported.seconds), (2, 10.5, 1.5));
        assert_eq!(exported.notes[0], r#"It shares a cluster with other objects: "Object 1", "Object 2""#);
        assert!(exported.report.unwrap().passes && exported.path.ends_with(name));
    }
}
