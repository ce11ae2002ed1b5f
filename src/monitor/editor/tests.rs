//! The Monitor's editor, driven as a user drives it, with its processor and a scene of real tracks.

use std::f32::consts::TAU;
use std::sync::Arc;

use egui::{Modifiers, Role, Vec2};
use egui_kittest::kittest::Queryable;
use parking_lot::Mutex;
use periphon_core::controls::LayoutChoice;
use periphon_core::engine::{Bus, Engine, RendererCache, RendererSet};
use periphon_core::monitor::Listen;
use periphon_core::motion::TransportPosition;
use periphon_core::{Controls, RendererKind, SampleRate};
use periphon_files::programme::Content;
use periphon_scene::OutputChoices;
use periphon_scene::link::{AudioHandle, Instance, Link, Playback, SceneService};

use super::view::MonitorView;
use crate::monitor::processor::MonitorProcessor;
use crate::monitor::state::State;
use crate::ui::bench::Bench;
use crate::wrapper::{Activation, BlockInfo, Buses, Plugin, Processor};

const BUS: Bus = Bus { inputs: 12, outputs: 12, follows_track: true };

/// What a scene sees of a panner.
struct Panner(Mutex<Controls>);

impl Instance for Panner {
    fn controls(&self) -> Controls {
        *self.0.lock()
    }

    fn set_output(&self, output: &OutputChoices, _: Option<&Arc<RendererSet>>) {
        *self.0.lock() = output.applied_to(self.controls());
    }

    fn playback(&self) -> Option<Playback> {
        Some(Playback::new(
            &self.controls(),
            RendererCache::shared().resolve(&self.controls(), &Default::default(), BUS),
            0,
        ))
    }
}

/// A Monitor on 7.1.4 with its editor open, and one track, "Flute", in another process.
struct Session {
    bench: Bench<MonitorView>,
    processor: MonitorProcessor,
    panner: Arc<Panner>,
    link: Arc<Link>,
    engine: Engine,
    track: AudioHandle,
    rate: SampleRate,
    folder: tempfile::TempDir,
}

impl Session {
    fn new(rate: f64) -> Self {
        let rate = SampleRate(rate);
        let folder = tempfile::tempdir().unwrap();
        let service = || SceneService::under(folder.path().to_owned());
        let (state, settings, report) = State::new(BUS);
        let state = Arc::new(state);
        let mut processor = MonitorProcessor::new(state.clone(), settings, report, service());
        processor.activate(&Activation { rate, buses: &Buses::new(12, 12), is_offline: true });
        let link = Arc::new(Link::default());
        link.set_track("Flute", None);
        let panner = Arc::new(Panner(Mutex::default()));
        let mut track = AudioHandle::new(service(), link.clone(), panner.clone());
        track.activate(rate, true);
        let mut bench = Bench::open(state);
        bench.until(|bench| bench.is_in_the_room("Flute"));
        Self { bench, processor, panner, link, engine: Engine::new(rate, BUS), track, rate, folder }
    }

    /// Plays a 1 kHz sine at -20 dBFS through the track, which is in the centre, and through a `fader`.
    /// Returns the last sample of what is heard.
    fn play(&mut self, seconds: f64, fader: f32) -> Vec<f32> {
        let frames = (seconds * self.rate.0) as usize;
        let sine: Vec<f32> = (0..frames).map(|at| 0.1 * (TAU * (at % 48) as f32 / 48.0).sin()).collect();
        let mut buffers = vec![sine; 12];
        let mut channels: Vec<&mut [f32]> = buffers.iter_mut().map(Vec::as_mut_slice).collect();
        self.engine.set(&self.panner.controls(), &Default::default());
        self.engine.set_transport(TransportPosition::default());
        let mut observer = self.track.observer();
        self.engine.process_observed(&mut channels, 0..frames, &mut |segment| observer.record(&segment));
        channels.iter_mut().for_each(|channel| channel.iter_mut().for_each(|sample| *sample *= fader));
        for (index, parameter) in self.bench.state().bridge.parameters.iter() {
            self.processor.set_parameter(index, parameter.modulated_plain());
        }
        self.processor.begin_block(BlockInfo { connected_outputs: 12, is_offline: true });
        self.processor.set_transport(TransportPosition::default());
        self.processor.process(&mut channels, 0..frames);
        buffers.iter().map(|channel| channel[frames - 1]).collect()
    }

    fn capture(&mut self) {
        self.bench.wait(0.6);
        self.bench.press("Arm");
        self.bench.until_shown("Ready. Play or bounce.");
        self.play(1.0, 0.5);
        self.bench.wait(0.6);
        self.bench.press("Stop");
        self.bench.until_shown("Ready to export");
    }

    fn take_numbers(&self) -> Vec<u32> {
        self.bench.state().link.status().overview.unwrap().takes.iter().map(|take| take.number).collect()
    }
}

#[test]
fn it_shows_the_loudness_of_the_mix_whatever_is_listened_to_and_that_of_the_objects_before_their_faders() {
    let mut session = Session::new(48_000.0);
    session.bench.press("Stereo");
    session.bench.press("Dim");
    session.bench.until(|bench| bench.state().link.status().overview.unwrap().members[0].playback.is_some());
    // By BS.1770, such a sine in one front channel reads -23 LUFS. This fader takes off 10 dB.
    let heard = session.play(4.0, 0.1f32.sqrt());
    assert!(heard[0] != 0.0 && heard[0] == heard[1] && heard[2] == 0.0);
    session.bench.wait(0.05);
    for figure in ["Integrated: -33.0 LUFS", "Short-term: -33.0 LUFS", "True peak: -30.0 dBTP", "Over target: -15.0 LU"]
    {
        session.bench.harness.get_by_label(figure);
    }
    session.bench.until_shown("Objects: -23.0 LUFS");
    assert!((39..=40).contains(&session.bench.state().telemetry.history().len()));

    // The host has stopped calling the plugin.
    session.bench.until_shown("Short-term: – LUFS");
    session.bench.press("Reset");
    session.bench.harness.get_by_label("Integrated: – LUFS");
    assert_eq!(session.bench.state().telemetry.history().len(), 0);
}

#[test]
fn a_choice_of_renderer_or_layout_goes_to_every_track_and_a_track_that_differs_is_named() {
    let Session { mut bench, panner, processor: _processor, track: _track, folder: _folder, .. } =
        Session::new(48_000.0);
    bench.choose("Renderer", "ADM");
    bench.choose("Layout", "5.1");
    bench.until(|_| {
        (panner.controls().renderer, panner.controls().layout) == (RendererKind::Adm, LayoutChoice::Surround51)
    });

    panner.0.lock().layout = LayoutChoice::Stereo;
    bench.until_shown(r#"The Monitor has ADM on 5.1, but "Flute" has ADM on 2.0."#);
    bench.press("Apply to all tracks");
    bench.until(|bench| bench.harness.query_by_role(Role::Alert).is_none());

    // A mix cannot gain loudspeakers.
    bench.press("7.1");
    assert_eq!(bench.state().params.controls().listen, Listen::Mix);
}

#[test]
fn bass_correction_goes_to_every_track() {
    let Session { mut bench, panner, processor: _processor, track: _track, folder: _folder, .. } =
        Session::new(48_000.0);
    bench.press("Scene");
    bench.type_value("Bass Correction", "0.5");
    bench.until(|_| panner.controls().bass_correction == 0.5);
}

#[test]
fn a_headphone_correction_is_loaded_and_saved_as_text_and_a_bad_line_is_named() {
    let mut session = Session::new(48_000.0);
    let path = session.folder.path().join("HD 600.txt");
    session.bench.press("Headphones");
    session.bench.press("Listening");
    let plain = session.play(0.1, 1.0)[0];
    for (text, shown) in [("Preamp: loud", "line 1 has"), ("Preamp: -20 dB", "Remove")] {
        std::fs::write(&path, text).unwrap();
        session.bench.replace_text("Path of the EQ file", &path.display().to_string());
        session.bench.until_shown(shown);
    }
    assert!((session.play(0.1, 1.0)[0] / plain - 0.1).abs() < 1e-4);

    std::fs::remove_file(path).unwrap();
    let (reopened, ..) = State::new(BUS);
    reopened.load_fields(&session.bench.state().save_fields());
    assert_eq!(reopened.setup.settings().headphone_correction.unwrap().ears[1].preamp.0, -20.0);
    session.bench.press("Remove");
    assert!((session.play(0.1, 1.0)[0] / plain - 1.0).abs() < 1e-4);
}

#[test]
fn solo_and_mute_are_heard_and_saved() {
    let mut session = Session::new(48_000.0);
    session.bench.press("Solo Lss");
    session.bench.press("Mute R");
    assert_eq!(session.play(0.1, 1.0)[2], 0.0);
    let (reopened, ..) = State::new(BUS);
    reopened.load_fields(&session.bench.state().save_fields());
    assert!(reopened.switches().soloed.iter().eq([4]) && reopened.switches().muted.iter().eq([1]));
    session.bench.press("Clear");
    assert_ne!(session.play(0.1, 1.0)[2], 0.0);
}

#[test]
fn an_export_reports_the_fader_and_asks_before_it_replaces_a_file() {
    let mut session = Session::new(48_000.0);
    session.capture();
    let master = session.folder.path().join("master.wav");
    std::fs::write(&master, "precious").unwrap();
    let bench = &mut session.bench;
    for answer in ["Leave it", "Replace it"] {
        assert_eq!(std::fs::read(&master).unwrap(), b"precious");
        bench.replace_text("Path of the master", master.to_str().unwrap());
        bench.until_shown("is there already");
        bench.press(answer);
    }
    bench.until_shown("Flute:  -6.0 dB");
    bench.until_shown("Exported 1 object and 0 bed channels");
}

#[test]
fn a_double_click_on_stop_does_not_arm_and_no_take_goes_unasked() {
    let mut session = Session::new(48_000.0);
    (0..4).for_each(|_| session.capture());
    let bench = &mut session.bench;
    bench.wait(0.6);
    bench.press("Arm");
    bench.until_shown("Take 1 was never exported, and is older than the last 4.");
    bench.wait(0.6);
    let button = bench.harness.get_by_label("Stop").rect().center();
    bench.drag(button, Vec2::ZERO, Modifiers::NONE);
    // The scene follows while the editor's own clock stands still, as it nearly does in a double click.
    while !bench.state().link.status().overview.is_ok_and(|overview| !overview.armed && overview.settled) {
        std::thread::yield_now();
    }
    bench.click(button);
    bench
        .state()
        .link
        .command(|scene| if scene.overview().armed { Ok(()) } else { Err(periphon_scene::Error::Cancelled) });
    bench.until_shown("cancelled");

    bench.press("Take 2:  0:01, 1 MB");
    for answer in ["Keep it", "Delete it"] {
        assert_eq!(session.take_numbers(), [4, 3, 2, 1]);
        session.bench.press("Discard");
        session.bench.until_shown("Take 2 was never exported.");
        session.bench.press(answer);
    }
    session.bench.until(|bench| bench.harness.query_by_label_contains("Take 2").is_none());
    assert_eq!(session.take_numbers(), [4, 3, 1]);
}

#[test]
fn a_rate_that_does_not_suit_the_profile_is_warned_of_before_anything_is_captured() {
    let mut session = Session::new(44_100.0);
    assert!(session.bench.harness.query_by_label_contains("44100").is_none());
    session.bench.press("Atmos");
    session.bench.until_shown("the atmos profile needs 48 or 96 kHz, and the audio is at 44100 Hz");
    assert!(session.bench.state().save_fields()["editor"].contains("atmos"));
}

#[test]
fn every_parameter_has_a_control() {
    let mut session = Session::new(48_000.0);
    let state = session.bench.host.state.clone();
    // The ways to listen have a button each, and no common name.
    let mut missing: Vec<&str> =
        state.bridge.parameters.iter().map(|(_, it)| it.name()).filter(|it| *it != "Listen").collect();
    for tab in ["Listening", "Scene"] {
        session.bench.press(tab);
        missing.retain(|name| session.bench.harness.query_all_by_label(name).next().is_none());
    }
    assert_eq!(missing, [""; 0]);
}

#[test]
fn a_presentation_is_made_auditioned_and_saved() {
    let mut session = Session::new(48_000.0);
    let mut content = Content::default();
    content.group = "Winds".to_owned();
    session.link.set_content(content);
    let Session { bench, track, .. } = &mut session;
    bench.press("Groups");
    bench.press("Add");
    bench.until_shown("Winds on");
    bench.replace_text("Name", "Soft");
    bench.type_value("Winds", "-4,5 dB");
    bench.press("Audition");
    bench.until_shown(r#"The tracks are playing "Soft", and not the mix."#);
    let mut heard = || track.overrides().applied_to(Controls::default());
    bench.until(|_| heard().gain == -4.5);
    bench.press("Winds on");
    bench.until(|_| heard().mute);
    bench.press("End the audition");
    bench.until(|_| heard() == Controls::default());

    bench.press("Add set");
    bench.press("Winds in Set 1");
    bench.press("Remove");
    bench.press("Keep it");
    let (reopened, ..) = State::new(BUS);
    reopened.load_fields(&bench.state().save_fields());
    let saved = reopened.link.settings().presentations;
    assert_eq!((saved.list[0].name.as_str(), saved.level(0, "Winds").gain.0), ("Soft", -4.5));
    assert_eq!(saved.exclusive[0].groups, ["Winds"]);
}

#[test]
fn an_export_follows_its_options_and_shows_its_check() {
    let mut session = Session::new(48_000.0);
    session.capture();
    let master = session.folder.path().join("master.wav");
    let bench = &mut session.bench;
    let export = |bench: &mut Bench<MonitorView>| {
        _ = std::fs::remove_file(&master);
        bench.replace_text("Path of the master", master.to_str().unwrap());
    };
    bench.choose("Check For", "EBU R 128");
    export(bench);
    bench.until_shown("It fails: EBU R 128");
    // The tone is at -23 LKFS, and its fader at -6 dB.
    bench.until_shown("The loudness on 5.1 is -29.0 LKFS, and the target is -23");

    bench.press("Options");
    bench.wait(0.5);
    bench.replace_text("Loudness", "−23 LUFS");
    bench.replace_text("To", "0:00,8");
    bench.until_shown("Options: range, loudness");
    bench.press("Options: range, loudness");
    bench.wait(0.5);
    export(bench);
    bench.until_shown("It passes: EBU R 128");
    assert_eq!(periphon_files::wav::Reader::open(&master).unwrap().frames(), 38_400);
}
