//! A track whose source is a bed or an Ambisonic scene.

use std::sync::Arc;

use egui::{Modifiers, Role, vec2};
use egui_kittest::kittest::Queryable;
use periphon_core::engine::Bus;

use super::Bench;
use crate::panner::state::State;

#[test]
fn a_bus_that_is_too_narrow_for_the_source_is_warned_of() {
    let mut bench = Bench::new();
    bench.choose("Source", "7.1.4");
    bench.until_shown("The source 7.1.4 has 12 channels and the host gives 2");
    bench.choose("Source", "2.0");
    assert!(bench.harness.query_by_role(Role::Alert).is_none());
}

#[test]
fn a_bed_cannot_be_dragged_and_a_scene_turns_with_its_front() {
    let mut bench = Bench::open(Arc::new(State::new(Bus { inputs: 16, outputs: 16, follows_track: true }).0));
    let pad = bench.harness.get_by_label("Top pad").rect();
    bench.choose("Source", "5.1");
    bench.gestures();
    bench.drag(pad.center(), vec2(30.0, 0.0), Modifiers::NONE);
    assert!(bench.gestures().is_empty() && bench.harness.query_by_label("X value").is_none());

    bench.choose("Source", "Ambisonics 3");
    let before = bench.controls();
    bench.drag(bench.object_in("Top pad"), vec2(-40.0, 10.0), Modifiers::NONE);
    let after = bench.controls();
    assert!(
        after.azimuth > 15.0 && (after.x, after.distance, after.coords) == (before.x, before.distance, before.coords)
    );
}
