//! Paths, presets and headphones.

use std::sync::{Arc, Barrier};

use egui::{Modifiers, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use periphon_core::engine::Bus;
use periphon_core::motion::Shape;
use periphon_core::{Point, RendererKind, SampleRate};

use super::Bench;
use crate::panner::state::State;
use crate::ui::widgets::{FileField, FileKind};
use crate::wrapper::Request;

impl Bench {
    fn path(&self) -> Vec<Point> {
        self.state().setup.settings().path.unwrap().points().to_vec()
    }

    pub(super) fn reopened(&self) -> State {
        let (state, ..) = State::new(Bus { inputs: 2, outputs: 2, follows_track: true });
        state.setup.choose_hrtfs(|choice| choice.rate = Some(SampleRate(48_000.0)));
        state.deserialize_fields(&self.state().serialize_fields());
        state
    }
}

#[test]
fn a_stroke_becomes_a_path_that_can_be_edited_and_is_saved() {
    let mut bench = Bench::new();
    let start = bench.object_in("Top pad") + vec2(-40.0, 40.0);
    bench.press("Motion");
    bench.press("Draw");
    bench.drag(start, vec2(80.0, 80.0), Modifiers::NONE);
    assert_eq!((bench.controls().motion, bench.controls().x, bench.path().len()), (Shape::Path, 0.0, 5));
    let first = bench.path()[0];
    assert!(first.x < 0.0 && (first.x - first.y).abs() < 1e-4);

    bench.wait(1.0);
    bench.requests();
    bench.drag(start, vec2(80.0, 0.0), Modifiers::NONE);
    assert_eq!(bench.requests(), [Request::Unsaved, Request::CheckTiming]);
    assert!((bench.path()[0].x + first.x).abs() < 1e-4);
    assert_eq!(bench.reopened().setup.settings().path.unwrap().points(), bench.path());
}

#[test]
fn presets_change_the_object_by_gestures_and_the_users_own_come_back() {
    let mut bench = Bench::new();
    let folder = tempfile::tempdir().unwrap();
    bench.harness.state_mut().0.as_mut().unwrap().view.presets.folder = folder.path().join("new");
    bench.choose("Renderer", "ADM");
    bench.type_value("Size", "0.4");
    bench.choose("Presets", "Name of the preset");
    bench.enter("Mine");
    bench.gestures();
    bench.press("Ping-Pong");
    assert_eq!(
        (bench.controls().motion, bench.controls().size, bench.controls().renderer),
        (Shape::Pendulum, 0.0, RendererKind::Adm)
    );
    assert!(bench.gestures().starts_with("begin y, begin size, "));
    bench.choose("Presets", "Mine");
    assert_eq!((bench.controls().motion, bench.controls().size), (Shape::Off, 0.4));
}

#[test]
fn a_sofa_file_that_has_gone_gives_a_warning_and_the_built_in_set_and_its_path_is_kept() {
    let mut bench = Bench::new();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my ears.sofa");
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/MIT_KEMAR_normal_pinna.sofa"), &path).unwrap();
    bench.state().setup.choose_hrtfs(|choice| choice.rate = Some(SampleRate(48_000.0)));
    let built_in = bench.state().setup.settings().hrtfs;
    bench.choose("Layout", "Binaural");
    bench.press("Setup");
    bench.load("SOFA file", &path);
    assert!(
        bench.state().setup.settings().hrtfs != built_in
            && bench.reopened().setup.settings().hrtfs == bench.state().setup.settings().hrtfs
    );
    assert!(bench.harness.query_by_role(Role::Alert).is_none());

    drop(folder);
    bench.state().deserialize_fields(&bench.state().serialize_fields());
    bench.wait(0.1);
    assert!(bench.state().setup.settings().hrtfs == built_in);
    bench.harness.get_by_label_contains("You hear the built-in HRTFs");
    assert_eq!(bench.reopened().setup.hrtf_choice().path, Some(path));
}

#[test]
fn a_file_that_is_slow_to_load_shows_its_progress() {
    static KIND: FileKind = FileKind { noun: "file", extensions: &["sofa"], is_new: false };
    let gate = Arc::new(Barrier::new(2));
    let show = |ui: &mut egui::Ui, field: &mut FileField<()>| {
        let gate = gate.clone();
        field.take();
        field.show_with_progress(ui, &KIND, move |_, progress| {
            progress(0.4);
            gate.wait();
            gate.wait();
            std::io::Result::Ok(())
        });
    };
    let mut harness = Harness::new_ui_state(show, FileField::default());
    harness.get_by_role(Role::TextInput).focus();
    harness.step();
    harness.key_press(egui::Key::Enter);
    harness.step();
    gate.wait();
    harness.step();
    harness.get_by_role(Role::ProgressIndicator);
    gate.wait();
    while harness.query_by_role(Role::TextInput).is_none() {
        harness.step();
    }
}
