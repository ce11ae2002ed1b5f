//! The controls round the room.

use egui::{Modifiers, Role, vec2};
use egui_kittest::kittest::Queryable;
use periphon_core::Zone;
use periphon_core::engine::{Bus, TestSignal};

use super::Bench;
use crate::panner::state::State;

#[test]
fn every_parameter_has_a_named_control_and_a_tooltip() {
    let mut bench = Bench::new();
    let state = bench.host.state.clone();
    let mut missing: Vec<_> = state.bridge.parameters.iter().map(|(_, parameter)| parameter).collect();
    assert!(missing.iter().all(|parameter| !parameter.help.is_empty()));
    for page in ["Object", "Sphere", "Motion", "Hertz", "Zones", "Setup"] {
        bench.press(page);
        missing.retain(|parameter| bench.harness.query_all_by_label(parameter.name()).next().is_none());
    }
    assert_eq!(missing.iter().map(|parameter| parameter.id).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn values_can_be_typed_with_a_decimal_comma_and_nonsense_changes_nothing() {
    let mut bench = Bench::new();
    bench.type_value("Gain", "-6,5 dB");
    assert_eq!((bench.controls().gain, bench.gestures().as_str()), (-6.5, "begin gain, end gain"));
    bench.type_value("Gain", "loud");
    assert_eq!((bench.controls().gain, bench.gestures().as_str()), (-6.5, ""));
}

#[test]
fn a_slider_drag_is_one_gesture_and_a_double_click_resets_it() {
    let mut bench = Bench::new();
    let track = bench.harness.get_by_role_and_label(Role::Slider, "Size").rect();
    bench.drag(track.center(), vec2(track.width() / 4.0, 0.0), Modifiers::NONE);
    assert!((0.15..0.3).contains(&bench.controls().size));
    assert_eq!(bench.gestures(), "begin size, end size");
    bench.wait(1.0);
    bench.click(track.center());
    bench.click(track.center());
    assert_eq!(bench.controls().size, 0.0);
}

#[test]
fn a_zone_icon_sets_the_mask() {
    let mut bench = Bench::new();
    bench.press("Zones");
    bench.press("No Sides");
    assert_eq!(bench.controls().zone, Zone::NoSides);
}

#[test]
fn a_layout_too_wide_for_the_bus_gets_a_warning_with_its_remedy() {
    let mut bench = Bench::new();
    assert!(bench.harness.query_by_role(Role::Alert).is_none());
    bench.choose("Layout", "22.2");
    bench
        .harness
        .get_by_label_contains("22.2 needs 24 channels and the host gives 12, so you hear 7.1.4. Widen the track");
    bench.harness.get_by_label("Output 12: Rtr");
}

#[test]
fn the_test_signal_can_be_held_and_stops_with_the_editor() {
    let mut bench = Bench::new();
    let saved = bench.state().serialize_fields();
    bench.press("Test");
    assert_eq!(bench.state().telemetry.test(), TestSignal::Stepping);
    bench.press("Output 3: C");
    assert_eq!(bench.state().telemetry.test(), TestSignal::On(2));
    assert_eq!((bench.state().serialize_fields(), bench.gestures().as_str()), (saved, ""));
    bench.close();
    assert_eq!(bench.state().telemetry.test(), TestSignal::Off);
}

#[test]
fn compare_shows_each_renderers_gains_and_switches_to_one() {
    let mut bench = Bench::new();
    bench.type_value("X", "-0.5");
    bench.press("Compare");
    bench.harness.get_by_label("AC-4: L -3.0 dB, C -3.0 dB");
    bench.harness.get_by_label_contains("DBAP: ").click();
    bench.wait(0.1);
    assert_eq!(bench.controls().renderer, periphon_core::RendererKind::Dbap);
}

impl Bench {
    /// Types a path into a file field, and waits for its thread to finish.
    pub(super) fn load(&mut self, noun: &str, path: &std::path::Path) {
        self.replace_text(&format!("Path of the {noun}"), path.to_str().unwrap());
        while egui_kittest::kittest::NodeT::accesskit_node(&self.harness.get_by_label(&format!("Load {noun}…")))
            .is_disabled()
        {
            self.harness.step();
        }
        self.wait(0.1);
    }
}

#[test]
fn a_custom_layout_is_loaded_and_saved_and_a_bad_file_leaves_it_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let good = folder.path().join("good.yaml");
    let bad = folder.path().join("bad.yaml");
    std::fs::write(&good, "- {channel: 0, names: M+030}\n- {channel: 4, names: M-110}\n").unwrap();
    std::fs::write(&bad, "- {channel: 0, names: M+030}\n- {channel: 0, names: M-110}\n").unwrap();
    let mut bench = Bench::new();
    bench.press("Setup");
    bench.load("layout", &good);
    bench.load("layout", &bad);
    bench.harness.get_by_label_contains("has the same output channel");
    bench.harness.get_by_label("Output 5: M-110");
    bench.type_value("Screen Width", "55");

    drop(folder);
    let (reopened, ..) = State::new(Bus { inputs: 2, outputs: 2, follows_track: true });
    reopened.deserialize_fields(&bench.state().serialize_fields());
    assert_eq!(
        reopened.setup.settings().custom.unwrap().layout(),
        bench.state().setup.settings().custom.unwrap().layout()
    );
    assert_eq!(reopened.setup.settings().screen.width.0, 55.0);
}

#[test]
fn an_idle_editor_asks_for_no_repaint() {
    let mut bench = Bench::new();
    bench.drag(bench.object_in("Room view"), vec2(30.0, 30.0), Modifiers::NONE);
    bench.harness.remove_cursor();
    bench.wait(3.0);
    assert!(!bench.harness.ctx.has_requested_repaint());
}
