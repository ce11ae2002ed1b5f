//! Moving the object.

use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, TouchPhase, vec2};
use egui_kittest::kittest::Queryable;
use periphon_core::{Choice, RendererKind};

use super::Bench;
use crate::ui::room::Camera;

#[test]
fn the_object_follows_the_pointer_in_every_view_with_one_gesture_for_each_parameter() {
    let cases = [
        ("3D", "Room view", "x y"),
        ("Top", "Room view", "x y"),
        ("Rear", "Room view", "x z"),
        ("3D", "Top pad", "x y"),
        ("3D", "Rear pad", "x z"),
    ];
    for (camera, view, moved) in cases {
        let mut bench = Bench::new();
        bench.press(camera);
        let from = bench.object_in(view);
        let by = vec2(-30.0, if moved == "x y" { 24.0 } else { -24.0 });
        bench.drag(from, by, Modifiers::NONE);
        assert!(bench.object_in(view).distance(from + by) < 0.1, "{camera} {view}");
        let (a, b) = moved.split_once(' ').unwrap();
        assert_eq!(bench.gestures(), format!("begin {a}, begin {b}, end {a}, end {b}"), "{camera} {view}");
    }
}

#[test]
fn a_move_in_the_frame_of_the_press_is_not_lost() {
    let mut bench = Bench::new();
    let from = bench.object_in("Room view");
    let to = from + vec2(-30.0, 24.0);
    bench.hover(from);
    let press =
        Event::PointerButton { pos: from, button: PointerButton::Primary, pressed: true, modifiers: Modifiers::NONE };
    bench.harness.input_mut().events.extend([press, Event::PointerMoved(to)]);
    bench.harness.step();
    bench.button(to, false, Modifiers::NONE);
    bench.harness.step();
    assert!(bench.object_in("Room view").distance(to) < 0.1);
}

#[test]
fn alt_drags_the_height_alone_and_shift_drags_finely() {
    let mut bench = Bench::new();
    bench.drag(bench.object_in("Room view"), vec2(40.0, -40.0), Modifiers::ALT);
    assert_eq!(bench.gestures(), "begin z, end z");
    assert!(bench.controls().z > 0.2);
    let from = bench.object_in("Top pad");
    bench.drag(from, vec2(40.0, 0.0), Modifiers::SHIFT);
    assert!((bench.object_in("Top pad").x - from.x - 6.0).abs() < 0.1);
}

#[test]
fn a_click_in_a_pad_puts_the_object_there_and_a_double_click_resets_it() {
    let mut bench = Bench::new();
    let target = bench.harness.get_by_label("Top pad").rect().center() + vec2(30.0, 30.0);
    bench.click(target);
    assert!(bench.object_in("Top pad").distance(target) < 0.1);
    bench.wait(1.0);
    let object = bench.object_in("Room view");
    bench.click(object);
    bench.click(object);
    assert_eq!((bench.controls().x, bench.controls().y), (0.0, 1.0));
}

#[test]
fn a_click_on_a_loudspeaker_sends_the_object_there() {
    let mut bench = Bench::new();
    [("X", "-1"), ("Y", "-1"), ("Z", "1")].into_iter().for_each(|(name, value)| bench.type_value(name, value));
    let speaker = bench.object_in("Room view");
    bench.type_value("X", "1");
    bench.type_value("Z", "0");
    bench.click(speaker + vec2(4.0, 3.0));
    assert_eq!([bench.controls().x, bench.controls().y, bench.controls().z], [-1.0, -1.0, 1.0]);
}

#[test]
fn the_wheel_sets_the_size_and_the_arrows_nudge_each_in_one_gesture() {
    let mut bench = Bench::new();
    bench.click(bench.object_in("Room view"));
    for _ in 0..4 {
        let unit = MouseWheelUnit::Line;
        let phase = TouchPhase::Move;
        let source = egui::MouseWheelSource::Unknown;
        bench.harness.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 1.0),
            modifiers: Modifiers::NONE,
            phase,
            source,
        });
        bench.harness.key_press(Key::ArrowLeft);
        bench.wait(0.1);
    }
    bench.wait(1.0);
    assert_eq!((bench.controls().size, bench.controls().x), (0.1, -0.08));
    assert_eq!(bench.gestures(), "begin size, begin x, end size, end x");
}

#[test]
fn a_drag_on_the_room_orbits_the_camera_and_touches_no_parameter() {
    let mut bench = Bench::new();
    bench.drag(
        bench.harness.get_by_label("Room view").rect().min + vec2(20.0, 20.0),
        vec2(50.0, 10.0),
        Modifiers::NONE,
    );
    assert_ne!(bench.state().preferences.lock().camera, Camera::default());
    assert_eq!(bench.gestures(), "");
}

#[test]
fn changing_coordinates_does_not_move_the_object() {
    for kind in RendererKind::ALL {
        let mut bench = Bench::new();
        bench.choose("Renderer", kind.name());
        [("X", "-0.4"), ("Y", "-0.7"), ("Z", "0.5")]
            .into_iter()
            .for_each(|(name, value)| bench.type_value(name, value));
        let cache = periphon_core::engine::RendererCache::shared();
        let snapshot = |bench: &Bench| crate::panner::editor::snapshot::Snapshot::take(bench.state(), &cache);
        let before = snapshot(&bench).renderer().room(bench.controls().position());
        bench.press("Sphere");
        assert!(bench.controls().azimuth > 90.0);
        assert!(snapshot(&bench).renderer().room(bench.controls().position()).distance_to(before) < 1e-4, "{kind:?}");
    }
}

#[test]
fn closing_in_the_middle_of_a_drag_ends_its_gestures() {
    let mut bench = Bench::new();
    let from = bench.object_in("Rear pad");
    bench.hover(from);
    bench.button(from, true, Modifiers::NONE);
    bench.hover(from + vec2(20.0, 0.0));
    assert_eq!(bench.gestures(), "begin x");
    bench.close();
    assert_eq!(bench.gestures(), "end x");
}
