//! The scene, its capture, OSC and import.

use std::net::UdpSocket;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::Role;
use egui_kittest::kittest::Queryable;
use periphon_core::controls::LayoutChoice;
use periphon_core::engine::{Bus, Engine};
use periphon_core::{Point, RendererKind, SampleRate, motion};
use periphon_files::programme::Content;
use periphon_scene::link::{AudioHandle, SceneService};

use super::Bench;
use crate::panner::state::State;
use crate::wrapper::Request;

const RATE: SampleRate = SampleRate(48_000.0);
const BUS: Bus = Bus { inputs: 2, outputs: 2, follows_track: true };

/// Puts an instance in a process of its own.
fn join(state: &Arc<State>, folder: &Path) -> AudioHandle {
    let mut audio_handle = AudioHandle::new(SceneService::under(folder.to_owned()), state.link.clone(), state.clone());
    audio_handle.activate(RATE, true);
    wait_to_join(state);
    audio_handle
}

fn wait_to_join(state: &State) {
    let began = Instant::now();
    while state.link.is_joining() {
        assert!(began.elapsed() < Duration::from_secs(30), "it never joined");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A second project, with a copy of each of `originals`.
fn backup(originals: &[&State], folder: &Path) -> Vec<(Arc<State>, AudioHandle)> {
    let copy = |original: &&State| {
        let (state, audio_handle) = neighbour("Copy", folder);
        state.deserialize_fields(&original.serialize_fields());
        wait_to_join(&state);
        (state, audio_handle)
    };
    originals.iter().map(copy).collect()
}

fn neighbour(name: &str, folder: &Path) -> (Arc<State>, AudioHandle) {
    let state = Arc::new(State::new(BUS).0);
    state.link.set_track(name, Some([0xFF, 0xB2, 0x38]));
    (state.clone(), join(&state, folder))
}

impl Bench {
    fn in_scene(folder: &Path) -> (Self, AudioHandle) {
        let mut bench = Self::new();
        let audio_handle = join(&bench.host.state, folder);
        bench.press("Scene");
        (bench, audio_handle)
    }
}

#[test]
fn the_others_are_drawn_and_take_the_renderer_and_layout_with_their_editors_closed() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, _audio_handle) = Bench::in_scene(folder.path());
    let (other, _other_tap) = neighbour("Cello", folder.path());
    bench.until(|bench| bench.is_in_the_room("Cello"));
    bench.harness.get_by_role_and_label(Role::ListItem, "2 Cello");
    bench.choose("Renderer", "DBAP");
    bench.choose("Layout", "5.1");
    bench.press("Apply renderer and layout to all");
    bench.until(|_| other.params.controls().layout == LayoutChoice::Surround51);
    assert!(other.params.controls().renderer == RendererKind::Dbap);

    bench.replace_text("Object Number", "2");
    assert_eq!(bench.state().link.settings().number, Some(1));
    bench.replace_text("Object Number", "40");
    bench.replace_text("Object Name", "Horn");
    bench.replace_text("Scene Name", "Reel 2");
    bench.until(|bench| !bench.is_in_the_room("Cello"));
    let saved = bench.reopened().link.settings();
    assert_eq!((&*saved.scene, &*saved.name, saved.number), ("Reel 2", "Horn", Some(40)));
}

#[test]
fn two_projects_in_a_scene_are_named_and_the_second_is_parted_and_marked_as_changed() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, _audio_handle) = Bench::in_scene(folder.path());
    let (cello, _cello_tap) = neighbour("Cello", folder.path());
    let copies = backup(&[bench.state(), &cello], folder.path());
    let (sender, requests) = std::sync::mpsc::channel();
    copies[1].0.bridge.set_listener(Some(Box::new(move |request| _ = sender.send(request))));
    bench.until_shown("Two projects share this scene");
    bench.until_shown("3 Copy, saved as 1");
    bench.press("Part the projects");
    bench.until(|bench| bench.harness.query_by_label_contains("Two projects").is_none());
    assert_eq!(requests.recv_timeout(Duration::from_secs(30)), Ok(Request::Unsaved));
    bench.until(|_| copies.iter().all(|(copy, _)| copy.serialize_fields()["scene"] == "\"Default 2\""));
    assert!(copies.iter().map(|(copy, _)| copy.link.settings().number).eq([Some(1), Some(2)]));
    assert_eq!(bench.state().link.settings().scene, "Default");
}

#[test]
fn one_copy_raises_no_warning_and_can_keep_its_lent_number() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, _audio_handle) = Bench::in_scene(folder.path());
    let copies = backup(&[bench.state()], folder.path());
    bench.until_shown("2 Copy, saved as 1");
    assert!(bench.harness.query_by_role(Role::Alert).is_none());
    bench.press("Keep the numbers");
    bench.until(|_| copies[0].0.serialize_fields()["object_number"] == "2");
}

#[test]
fn without_a_link_the_tab_says_why() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (mut bench, _audio_handle) = Bench::in_scene(file.path());
    bench.until_shown(&format!("panning is not affected: {}", file.path().display()));
}

#[test]
fn a_capture_is_exported_and_one_of_its_objects_is_imported_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, _audio_handle) = Bench::in_scene(folder.path());
    let others = ["Cello", "Flute"].map(|name| neighbour(name, folder.path()));
    bench.until_shown("before its fader");
    bench.press("Arm");
    bench.until_shown("Ready. Play or bounce.");
    for ((_, mut audio_handle), x) in others.into_iter().zip([-0.5, 0.5]) {
        let mut engine = Engine::new(RATE, BUS);
        let mut controls = bench.controls();
        controls.x = x;
        engine.set(&controls, &Default::default());
        let mut observer = audio_handle.observer();
        engine.process_observed(&mut [&mut [0.5; 4800], &mut [0.5; 4800]], 0..4800, &mut |segment| {
            observer.record(&segment)
        });
    }
    bench.wait(0.6);
    bench.press("Stop");
    bench.until_shown("Ready to export");
    let master = folder.path().join("master.wav");
    bench.press("Atmos");
    bench.replace_text("Path of the master", master.to_str().unwrap());
    bench.until_shown("Exported 2 objects and 10 bed channels, 0.100 s long");
    bench.until_shown("a renderer other than ADM");
    bench.until(|bench| bench.state().link.status().overview.unwrap().takes[0].is_exported);
    bench.press("Discard");
    bench.until_shown("Nothing captured");

    bench.press("Motion");
    bench.load("ADM or OAM", &master);
    bench.choose("Imported object", "2  Flute");
    bench.load("ADM or OAM", Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")));
    bench.until_shown("Cargo.toml: ");
    assert_eq!(bench.controls().motion, motion::Shape::Imported);
    let saved = bench.reopened().setup.settings().trajectory.unwrap();
    assert_eq!((&*saved.name, saved.at(0.05).unwrap().to_room()), ("Flute", Point::new(0.5, 1.0, 0.0)));
}

#[test]
fn a_busy_port_is_shown_and_so_is_a_held_position_until_it_is_taken_back() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, _audio_handle) = Bench::in_scene(folder.path());
    let [busy, controller] = [(); 2].map(|()| UdpSocket::bind("127.0.0.1:0").unwrap());
    let [address, own] = [&busy, &controller].map(|socket| socket.local_addr().unwrap());
    let mut fields = bench.state().serialize_fields();
    fields.insert("osc".to_owned(), format!(r#"{{"port":{},"send_port":{}}}"#, address.port(), own.port()));
    bench.state().deserialize_fields(&fields);
    bench.until(|bench| bench.state().link.status().overview.unwrap().osc.port == address.port());
    bench.press("Receive");
    bench.until_shown(&format!("OSC: Port {} is in use", address.port()));
    drop(busy);
    bench.until(|bench| bench.harness.query_by_role(Role::Alert).is_none());
    bench.replace_text("Port", "70000");
    bench.until_shown("is not a port");

    let before = bench.object_in("Top pad");
    controller.send_to(b"/adm/obj/1/x\0\0\0\0,i\0\0\0\0\0\x01", address).unwrap();
    bench.until_shown("OSC holds the position");
    assert!(bench.object_in("Top pad").x > before.x + 40.0 && bench.gestures().is_empty());
    bench.press("Take back");
    assert_eq!(bench.object_in("Top pad"), before);
    let saved = bench.reopened().link.settings();
    assert!(saved.osc.receive && !saved.follows_osc);
}

#[test]
fn a_track_joins_a_group_and_saves_what_a_listener_may_change() {
    let folder = tempfile::tempdir().unwrap();
    let (other, _other_handle) = neighbour("Violin", folder.path());
    let mut content = Content::default();
    content.group = "Strings".to_owned();
    other.link.set_content(content);
    let (mut bench, _handle) = Bench::in_scene(folder.path());
    bench.until_shown("Strings");
    bench.press("Strings");
    bench.choose("Kind", "Music");
    bench.press("A listener may change nothing");
    bench.wait(0.5);
    bench.type_value("Lower It By", "12");
    bench.type_value("Move It Across", "±0,25");
    // The keys and the ids are stored in projects, so they never change.
    assert_eq!(
        bench.host.state.serialize_fields()["content"],
        r#"{"group":"Strings","kind":"music","interaction":{"least_gain":-12.0,"most_gain":0.0,"across":0.25,"up_and_down":0.0}}"#
    );
    other.deserialize_fields(&bench.host.state.serialize_fields());
    assert_eq!(other.link.settings().content, bench.host.state.link.settings().content);
}
