//! The motion's path in the views: showing it, and drawing and editing one by hand.

use std::sync::Arc;

use egui::{Pos2, Rect, Response, Vec2};
use periphon_core::motion::{Path, Shape};
use periphon_core::{Point, Position};

use super::drag::Drag;
use super::gestures::{drag_mode, pressed_at};
use crate::panner::editor::context::{FrameContext, PathTool};
use crate::params::Chosen;
use crate::ui::room::Canvas;
use crate::ui::room::{Projection, RoomGeometry};
use crate::ui::theme;

/// How near the pointer must be, in points, to grab a point of the path.
const HANDLE_REACH: f32 = 9.0;
/// A freehand stroke is reduced to this many points.
const DRAWN_POINTS: usize = 16;
/// One cycle of a motion is drawn with this many lines.
const SEGMENTS: u32 = 240;

/// A drag that changes the path.
struct PathDrag {
    /// The view that it is in.
    view: egui::Id,
    /// The index of the point that is dragged. None while a new stroke is drawn.
    point: Option<usize>,
    drag: Drag,
}

#[derive(Default)]
pub(super) struct PathEditor {
    drag: Option<PathDrag>,
    /// The stroke that is being drawn.
    stroke: Vec<Position>,
}

/// The points that can be dragged, as offsets from the object's position.
fn points(cx: &FrameContext) -> Vec<Point> {
    let shown = *cx.path_tool == PathTool::Editing && cx.snapshot.controls.motion == Shape::Path;
    cx.snapshot.settings.path.as_ref().filter(|_| shown).map_or_else(Vec::new, |path| path.points().to_vec())
}

fn store(cx: &FrameContext, path: Path) {
    cx.state_to_edit().setup.edit_settings(|settings| settings.path = Some(Arc::new(path)));
}

impl PathEditor {
    /// Returns true if it has taken the pointer, so that the object is left alone.
    pub fn interact(
        &mut self,
        response: &Response,
        geometry: &RoomGeometry,
        view: &Projection,
        cx: &mut FrameContext,
    ) -> bool {
        let base = cx.base_position();
        let controls = cx.snapshot.controls;
        let mut points = points(cx);
        let near = |pointer: Pos2, offset: &Point| {
            view.project(geometry.place(controls.displaced(base, *offset))).distance(pointer) < HANDLE_REACH
        };
        let hovered = response
            .hover_pos()
            .or(response.interact_pointer_pos())
            .and_then(|pointer| points.iter().position(|offset| near(pointer, offset)));
        if let Some(pointer) = pressed_at(response) {
            if *cx.path_tool == PathTool::Drawing {
                // On the sphere a stroke lies on the dome itself, wherever the object is.
                let start = if let Position::Sphere { direction, .. } = base {
                    Position::Sphere { direction, distance: 1.0 }
                } else {
                    base
                };
                let mut drag = Drag::new(start, geometry, view);
                drag.jump_to(pointer, geometry, view);
                self.drag = Some(PathDrag { view: response.id, point: None, drag });
            } else if let Some(index) = hovered {
                let drag = Drag::new(controls.displaced(base, points[index]), geometry, view);
                self.drag = Some(PathDrag { view: response.id, point: Some(index), drag });
            }
        }
        match hovered {
            Some(index) if response.secondary_clicked() => {
                points.remove(index);
                store(cx, Path::new(points.clone()));
            }
            Some(index) if response.double_clicked() && points.len() < Path::MAX_POINTS => {
                let from = points[index];
                let to = points[(index + 1) % points.len()];
                points
                    .insert(index + 1, Point::new((from.x + to.x) / 2.0, (from.y + to.y) / 2.0, (from.z + to.z) / 2.0));
                store(cx, Path::new(points.clone()));
            }
            _ => {}
        }
        let Some(PathDrag { point, drag, .. }) = self.drag.as_mut().filter(|drag| drag.view == response.id) else {
            return false;
        };
        let moved = drag.follow(response, drag_mode(response), geometry, view);
        match point.and_then(|index| points.get_mut(index)) {
            Some(point) if moved => {
                *point = controls.offset_to(base, drag.position, *point);
                store(cx, Path::new(points));
            }
            None if point.is_none() => self.stroke.push(drag.position),
            _ => {}
        }
        if !response.ctx.input(|input| input.pointer.primary_down()) {
            self.drag = None;
            self.finish_stroke(base, cx);
        }
        true
    }

    /// The stroke becomes the path, at full scale so that it lies where it was drawn.
    fn finish_stroke(&mut self, base: Position, cx: &mut FrameContext) {
        let mut full_scale = cx.snapshot.controls;
        full_scale.motion_extent = 1.0;
        full_scale.motion_height = 1.0;
        let stroke: Vec<Point> =
            self.stroke.drain(..).map(|at| full_scale.offset_to(base, at, Point::default())).collect();
        let path = Path::along(&stroke, DRAWN_POINTS);
        let params = &cx.state.params;
        if path.points().len() > 1 {
            store(cx, path);
            cx.edits.set(&params.motion, Chosen(Shape::Path));
            cx.edits.set(&params.motion_extent, 1.0);
            cx.edits.set(&params.motion_height, 1.0);
            *cx.path_tool = PathTool::Editing;
        }
    }

    pub fn draw(&self, canvas: &Canvas, cx: &FrameContext) {
        let snapshot = cx.snapshot;
        let colour = theme::OBJECT.gamma_multiply(0.4);
        canvas.line(self.stroke.iter().map(|at| canvas.geometry.place(*at)), 2.0, theme::TEXT);
        match (snapshot.controls.motion, &snapshot.settings.trajectory) {
            (Shape::Off, _) | (Shape::Imported, None) => {}
            (Shape::Imported, Some(trajectory)) => {
                let points = trajectory.points.iter().step_by(trajectory.points.len().div_ceil(2000).max(1));
                canvas.line(points.map(|(_, at)| canvas.geometry.place(*at)), 1.2, colour);
            }
            (shape, _) => {
                // A drift never repeats, so what is shown is the cycle ahead.
                let start = if shape == Shape::Drift { snapshot.cycles } else { 0.0 };
                let none = Path::default();
                let path = snapshot.settings.path.as_deref().unwrap_or(&none);
                let at = |step| {
                    snapshot.controls.position_after(
                        snapshot.centre,
                        start + f64::from(step) / f64::from(SEGMENTS),
                        path,
                    )
                };
                canvas.line((0..=SEGMENTS).map(|step| canvas.geometry.place(at(step))), 1.2, colour);
            }
        }
        for offset in points(cx) {
            let centre =
                canvas.view.project(canvas.geometry.place(snapshot.controls.displaced(cx.base_position(), offset)));
            canvas.painter.rect_filled(
                Rect::from_center_size(centre, Vec2::splat(if canvas.is_detailed { 7.0 } else { 5.0 })),
                1,
                theme::TEXT,
            );
        }
    }
}
