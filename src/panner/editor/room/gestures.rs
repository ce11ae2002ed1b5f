//! What the mouse and the keys do in the views.

use egui::{CursorIcon, Event, Key, MouseWheelUnit, Pos2, Response};
use nice_plug::prelude::{FloatParam, Param};
use periphon_core::{Controls, Position};

use super::drag::{Drag, DragMode};
use crate::panner::editor::context::FrameContext;
use crate::ui::room::{Camera, Projection, RoomGeometry};
use crate::ui::widgets;

/// How near the pointer must be, in points, to grab the object.
const OBJECT_REACH: f32 = 18.0;
/// How near the pointer must be, in points, to pick a loudspeaker.
const SPEAKER_REACH: f32 = 14.0;
/// The share of a parameter's range for a notch of the wheel.
const WHEEL_STEP: f32 = 0.025;
/// The share of a parameter's range for an arrow key.
const KEY_STEP: f32 = 0.01;

#[derive(Default)]
pub(super) struct Gestures {
    /// The drag under way, with the id of the view that it is in.
    drag: Option<(egui::Id, Drag)>,
    pub hovered_speaker: Option<usize>,
}

impl Gestures {
    pub fn in_room(&mut self, response: &Response, geometry: &RoomGeometry, view: &Projection, cx: &mut FrameContext) {
        let distance_to = |pointer: Pos2, position: Position| view.project(geometry.place(position)).distance(pointer);
        let handles = cx.snapshot.objects.iter().map(|shown| shown.object.position).chain([cx.base_position()]);
        let is_movable = !cx.snapshot.is_bed();
        let on_object =
            |pointer: Pos2| is_movable && handles.clone().any(|position| distance_to(pointer, position) < OBJECT_REACH);
        let pointer = response.hover_pos().or(response.interact_pointer_pos());
        let over_object = pointer.is_some_and(on_object);
        self.hovered_speaker =
            pointer.filter(|_| is_movable && !over_object && !response.dragged()).and_then(|pointer| {
                let distances = cx
                    .snapshot
                    .layout()
                    .mains()
                    .iter()
                    .map(|index| (index, distance_to(pointer, geometry.speaker(index))));
                distances
                    .filter(|(_, distance)| *distance < SPEAKER_REACH)
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                    .map(|(index, _)| index)
            });

        if pressed_at(response).is_some_and(on_object) {
            self.drag = Some((response.id, Drag::new(cx.base_position(), geometry, view)));
        }
        let moving = self.follow_pointer(response, geometry, view, cx);
        let mut camera = cx.state.preferences.lock().camera;
        if !moving && response.dragged() {
            camera = camera.orbited(response.drag_delta());
        }
        if response.contains_pointer() {
            camera.zoom *= f64::from(response.ctx.input(|input| input.zoom_delta()));
        }
        match (response.double_clicked(), self.hovered_speaker) {
            (_, Some(index)) if response.clicked() => send_to_speaker(cx, geometry.speaker(index)),
            (true, _) if over_object => reset_position(cx),
            (true, _) => camera = Camera::default(),
            _ => {}
        }
        cx.state.preferences.lock().camera = camera.sanitised();
        if moving || over_object || self.hovered_speaker.is_some() {
            response.ctx.set_cursor_icon(CursorIcon::PointingHand);
        }
        wheel_and_keys(response, cx);
    }

    pub fn in_pad(&mut self, response: &Response, geometry: &RoomGeometry, view: &Projection, cx: &mut FrameContext) {
        if cx.snapshot.is_bed() {
            return;
        }
        if let Some(pointer) = pressed_at(response) {
            let mut drag = Drag::new(cx.base_position(), geometry, view);
            // A press on the object grabs it. Anywhere else it puts the object there.
            if view.project(geometry.place(drag.position)).distance(pointer) > OBJECT_REACH / 2.0
                && drag_mode(response) == DragMode::default()
            {
                drag.jump_to(pointer, geometry, view);
            }
            self.drag = Some((response.id, drag));
        }
        self.follow_pointer(response, geometry, view, cx);
        if response.double_clicked() {
            reset_position(cx);
        }
        wheel_and_keys(response, cx);
    }

    /// Moves the object if it is being dragged in this view, and says whether it is.
    fn follow_pointer(
        &mut self,
        response: &Response,
        geometry: &RoomGeometry,
        view: &Projection,
        cx: &mut FrameContext,
    ) -> bool {
        let Some((_, drag)) = self.drag.as_mut().filter(|(id, _)| *id == response.id) else { return false };
        drag.follow(response, drag_mode(response), geometry, view);
        cx.move_to(drag.position);
        if !response.ctx.input(|input| input.pointer.primary_down()) {
            self.drag = None;
        }
        true
    }
}

/// Where the primary button went down on this view, if it did in this frame. The view then takes the focus.
pub(super) fn pressed_at(response: &Response) -> Option<Pos2> {
    let pressed = response.ctx.input(|input| {
        input.pointer.primary_pressed().then(|| input.pointer.press_origin().or(input.pointer.interact_pos()))
    });
    pressed
        .flatten()
        .filter(|_| response.is_pointer_button_down_on() || response.clicked())
        .inspect(|_| response.request_focus())
}

pub(super) fn drag_mode(response: &Response) -> DragMode {
    // Some desktops keep Alt-drag for moving windows, so Ctrl and Cmd serve too.
    response.ctx.input(|input| DragMode {
        height_only: input.modifiers.alt || input.modifiers.command,
        fine: input.modifiers.shift,
    })
}

/// Also switches off any anchor, which would keep the sound where it is.
fn send_to_speaker(cx: &mut FrameContext, position: Position) {
    let anchor = &cx.state.params.anchor;
    if anchor.value() != anchor.default_plain_value() {
        cx.edits.set(anchor, anchor.default_plain_value());
    }
    cx.move_to(position);
}

fn reset_position(cx: &mut FrameContext) {
    let mut defaults = Controls::default();
    defaults.coords = cx.snapshot.coordinates();
    cx.move_to(defaults.position());
}

fn wheel_and_keys(response: &Response, cx: &mut FrameContext) {
    if cx.snapshot.is_bed() {
        return;
    }
    let is_object = cx.snapshot.is_object();
    let params = &cx.state.params;
    let DragMode { height_only, fine } = drag_mode(response);
    let mut nudge = |param: &FloatParam, by: f32, wraps: bool| {
        if by != 0.0 {
            let to = cx.edits.normalised(param) + by * if fine { 0.1 } else { 1.0 };
            cx.edits.nudge(param, if wraps { to.rem_euclid(1.0) } else { to });
        }
    };
    if response.contains_pointer() && is_object {
        let notches = |event: &Event| match event {
            Event::MouseWheel { unit, delta, modifiers, .. } if !modifiers.command => {
                (delta.x + delta.y) / if *unit == MouseWheelUnit::Point { 40.0 } else { 1.0 }
            }
            _ => 0.0,
        };
        nudge(
            &params.size,
            WHEEL_STEP * response.ctx.input(|input| input.events.iter().map(notches).sum::<f32>()),
            false,
        );
    }
    let keys = widgets::arrow_keys(response);
    let pages =
        if response.has_focus() { widgets::net_presses(&response.ctx, Key::PageUp, Key::PageDown) } else { 0.0 };
    let ahead = if height_only { 0.0 } else { keys.y };
    let rise = if height_only { keys.y + pages } else { pages };
    if let Position::Room(_) = cx.snapshot.centre {
        nudge(&params.x, KEY_STEP * keys.x, false);
        nudge(&params.y, KEY_STEP * ahead, false);
        nudge(&params.z, KEY_STEP * rise, false);
    } else {
        nudge(&params.azimuth, -keys.x * 2.0 / 360.0, true);
        nudge(&params.elevation, (ahead + rise) * 2.0 / 180.0, false);
    }
}
