//! What the editor tells the host, and what it shows of the host.

use std::sync::Arc;

use egui::{Event, Modifiers, PointerButton, Role, vec2};
use egui_kittest::kittest::Queryable;
use periphon_core::SpeakerPosition::*;
use periphon_core::engine::HostRouting;
use periphon_core::{Arrangement, ChannelOrder};

use super::Bench;
use crate::panner::state::tests::{load, newer_state};
use crate::wrapper::{Action, Plugin, Request};

impl Bench {
    fn name_channels(&mut self, arrangement: &Arrangement) {
        self.state().setup.edit_settings(|settings| settings.host = HostRouting::new(arrangement).map(Arc::new));
        self.wait(0.1);
    }

    fn has_notice(&self) -> bool {
        self.harness.query_by_role(Role::Alert).is_some()
    }
}

fn surround_714(
    first_pair: [periphon_core::SpeakerPosition; 2],
    second_pair: [periphon_core::SpeakerPosition; 2],
) -> Arrangement {
    let front = [FrontLeft, FrontRight, FrontCentre, Lfe];
    let top = [TopFrontLeft, TopFrontRight, TopBackLeft, TopBackRight];
    Arrangement::Speakers([&front[..], &first_pair, &second_pair, &top].concat())
}

#[test]
fn the_hosts_order_is_offered_only_when_it_differs() {
    let mut bench = Bench::new();
    bench.name_channels(&surround_714([SideLeft, SideRight], [BackLeft, BackRight]));
    assert!(!bench.has_notice());

    bench.name_channels(&surround_714([BackLeft, BackRight], [SideLeft, SideRight]));
    bench.harness.get_by_label("The host has the channels of 7.1.4 in another order than SMPTE.");
    bench.harness.get_by_label("Output 5: Lss");
    bench.press("Follow the host");
    assert_eq!(bench.controls().order, ChannelOrder::Host);
    bench.harness.get_by_label("Output 5: Lrs");
    assert!(!bench.has_notice());

    bench.choose("Layout", "5.1.2");
    bench.harness.get_by_label_contains("no place for 5.1.2, so you hear 7.1.4");
}

#[test]
fn a_declined_offer_stays_declined_in_the_saved_project() {
    let mut bench = Bench::new();
    bench.name_channels(&Arrangement::Ambisonics(2));
    bench.harness.get_by_label("The host says that this track is Ambisonics 2, and you hear 7.1.4.");
    bench.press("Keep mine");
    assert!(!bench.has_notice() && bench.requests().contains(&Request::Unsaved));

    let mut reopened = Bench::new();
    reopened.state().load_fields(&bench.state().save_fields());
    reopened.name_channels(&Arrangement::Ambisonics(2));
    assert_eq!(reopened.controls().order, ChannelOrder::Smpte);
    assert!(!reopened.has_notice());
}

#[test]
fn each_step_of_a_drag_moves_both_coordinates_as_one() {
    let mut bench = Bench::new();
    bench.drag(bench.object_in("Top pad"), vec2(40.0, 60.0), Modifiers::NONE);
    let parameters = &bench.state().bridge.parameters;
    let mut steps = 0;
    for request in bench.requests() {
        let Request::Edits(edits) = request else { continue };
        let changes = edits.iter().filter(|edit| edit.action != Action::Begin);
        let ids: Vec<&str> = changes.map(|edit| parameters[edit.parameter].id).collect();
        assert_eq!(ids, ["x", "y"]);
        steps += 1;
    }
    assert!(steps > 2);
}

#[test]
fn a_right_click_on_a_control_asks_for_the_hosts_menu_and_changes_nothing() {
    let mut bench = Bench::new();
    let before = bench.controls();
    bench.requests();
    for (role, label, id) in
        [(Role::Slider, "X", "x"), (Role::ComboBox, "Layout", "layout"), (Role::Button, "Z value", "z")]
    {
        let pos = bench.harness.get_by_role_and_label(role, label).rect().center().round();
        bench.hover(pos);
        for pressed in [true, false] {
            let button = PointerButton::Secondary;
            bench.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
            bench.harness.step();
        }
        let requests = bench.requests();
        let [Request::ContextMenu { parameter, position }] = requests[..] else { panic!("{label}: {requests:?}") };
        assert_eq!(bench.state().bridge.parameters[parameter].id, id);
        assert_eq!(position, [pos.x as i32, pos.y as i32]);
    }
    assert_eq!(bench.controls(), before);
}

#[test]
fn the_test_signal_keeps_the_host_awake_until_the_editor_closes() {
    let mut bench = Bench::new();
    assert!(!bench.state().timing().stays_awake && bench.state().timing().is_watched);
    assert_eq!(bench.requests(), [Request::CheckTiming]);
    bench.press("Test");
    assert!(bench.state().timing().stays_awake);
    assert_eq!(bench.requests(), [Request::CheckTiming]);

    bench.close();
    assert!(!bench.state().timing().stays_awake);
    assert_eq!(bench.requests(), [Request::CheckTiming]);
}

#[test]
fn a_caught_panic_is_shown_with_its_log_until_it_is_dismissed() {
    let mut bench = Bench::new();
    crate::wrapper::install_panic_hook();
    for _ in 0..3 {
        bench.state().bridge.faults.catch_and_log("processing audio", || panic!("the index is 9"));
    }
    bench.wait(0.1);
    bench.harness.get_by_label_contains("3 times while processing audio, and carried on: the index is 9 (src");
    bench.harness.get_by_label_contains("It is logged in ");
    bench.press("Dismiss");
    assert!(!bench.has_notice());
}

#[test]
fn state_from_a_newer_version_is_announced_once() {
    let mut bench = Bench::new();
    load(bench.state(), newer_state());
    bench.wait(0.1);
    bench.harness.get_by_label_contains("saved by a newer Periphon, 99.1.0");
    bench.press("Dismiss");
    assert!(!bench.has_notice());

    // A host loads the state again for an undo.
    load(bench.state(), newer_state());
    bench.wait(0.1);
    assert!(!bench.has_notice());
}
