//! The object: its place, its size, its copies and where snap takes it.

use egui::{Align2, Color32, Stroke};
use periphon_core::{Anchor, Extent, Point, Position};

use crate::panner::editor::snapshot::{ShownObject, Snapshot};
use crate::ui::room::Vec3;
use crate::ui::room::{Canvas, box_between, level_circle};
use crate::ui::theme::{self, OBJECT};

/// `base` is where the parameters put the object, before modulation.
pub(super) fn draw(canvas: &Canvas, snapshot: &Snapshot, base: Position) {
    let silent = snapshot.controls.mute || snapshot.controls.bypass;
    let colour = if silent || snapshot.controls.anchor != Anchor::None { theme::FAINT } else { OBJECT };
    let places: Vec<Vec3> = snapshot.objects.iter().map(|shown| canvas.geometry.place(shown.object.position)).collect();
    canvas.line(places.iter().copied(), 1.0, colour.gamma_multiply(0.6));
    snapshot.objects.iter().for_each(|shown| surroundings(canvas, shown, if silent { colour } else { OBJECT }));

    let base = canvas.geometry.place(base);
    if places.iter().all(|at| (at - base).norm() > 0.01) {
        canvas.painter.circle_stroke(
            canvas.view.project(base),
            0.7 * radius(canvas, base),
            Stroke::new(1.5, colour.gamma_multiply(0.7)),
        );
    }
    for (at, side) in places.iter().zip(["L", "R"]) {
        let centre = canvas.view.project(*at);
        let radius = radius(canvas, *at);
        canvas.glow(centre, 3.0 * radius, colour.gamma_multiply(0.5));
        canvas.painter.circle(centre, radius, colour, Stroke::new(1.5, theme::BACKDROP));
        if places.len() > 1 {
            canvas.painter.text(centre, Align2::CENTER_CENTER, side, theme::SMALL, Color32::BLACK);
        }
    }
}

fn radius(canvas: &Canvas, at: Vec3) -> f32 {
    if canvas.is_detailed { canvas.length(0.062, at).clamp(8.0, 16.0) } else { 6.5 }
}

/// Draws what goes with the object: its shadow, its extent, its copies and where it is heard.
fn surroundings(canvas: &Canvas, shown: &ShownObject, colour: Color32) {
    let at = canvas.geometry.place(shown.object.position);
    let heard = canvas.geometry.place(shown.placement.position);
    if canvas.is_detailed {
        let below = Vec3::new(at.x, at.y, canvas.geometry.bounds()[0].z);
        canvas.fill(level_circle(below, 0.07), Color32::BLACK.gamma_multiply(0.55));
        canvas.line(level_circle(below, 0.07), 1.0, colour.gamma_multiply(0.35));
        canvas.line([at, below], 1.0, colour.gamma_multiply(0.55));
    }
    if !shown.object.extent.is_point() && shown.object.anchor == Anchor::None {
        match canvas.geometry.convert(shown.placement.position) {
            Position::Room(centre) => extent_box(canvas, centre, shown.object.extent, colour),
            Position::Sphere { .. } => extent_patch(canvas, heard, shown.object.extent, colour),
        }
    }
    for copy in shown.copies.into_iter().flatten().map(|copy| canvas.geometry.place(copy)) {
        canvas.dashes([heard, copy], colour.gamma_multiply(0.5));
        canvas.painter.circle_filled(
            canvas.view.project(copy),
            0.6 * radius(canvas, copy),
            colour.gamma_multiply(0.65),
        );
    }
    if shown.placement.snapped || (heard - at).norm() > 0.01 {
        canvas.dashes([at, heard], colour.gamma_multiply(0.7));
        let ring = radius(canvas, heard) * if shown.placement.snapped { 1.6 } else { 0.6 };
        canvas.painter.circle_stroke(canvas.view.project(heard), ring, Stroke::new(1.5, colour.gamma_multiply(0.85)));
    }
}

/// In room coordinates the extent is a box, cut off at the walls.
fn extent_box(canvas: &Canvas, centre: Point, extent: Extent, colour: Color32) {
    let corner = |side: f64| {
        let at =
            Point::new(centre.x + side * extent.width, centre.y + side * extent.depth, centre.z + side * extent.height);
        canvas.geometry.place(Position::Room(at))
    };
    for (_, face) in box_between([corner(-1.0), corner(1.0)]) {
        canvas.fill(face, colour.gamma_multiply(0.055));
        canvas.line(face, 0.8, colour.gamma_multiply(0.22));
    }
}

/// In sphere coordinates the extent is a piece of the dome, with a thickness for its depth.
fn extent_patch(canvas: &Canvas, centre: Vec3, extent: Extent, colour: Color32) {
    const STEPS: i32 = 12;
    let front = centre.try_normalize(1e-9).unwrap_or(Vec3::y());
    let right = front.cross(&Vec3::z()).try_normalize(1e-6).unwrap_or(Vec3::x());
    let half_width = extent.width * std::f64::consts::PI;
    let half_height = extent.height * std::f64::consts::PI;
    // The longer way runs along a great circle, as in the renderers.
    let along = if half_height > half_width { right.cross(&front) } else { right };
    let length = half_width.max(half_height);
    let breadth = half_width.min(half_height);
    let towards = |u: i32, v: i32| {
        let u = f64::from(u) / f64::from(STEPS);
        let v = f64::from(v) / f64::from(STEPS);
        let round = u * length;
        let across = v * breadth.min(std::f64::consts::FRAC_PI_2);
        (front * round.cos() + along * round.sin()) * across.cos() + along.cross(&front) * across.sin()
    };
    let shells = [-0.5, 0.5].map(|side| (centre.norm() + side * extent.depth).clamp(0.0, 1.0));
    for radius in shells {
        for (u, v) in (-STEPS..STEPS).flat_map(|u| (-STEPS..STEPS).step_by(2).map(move |v| (u, v))) {
            canvas.fill(
                [(u, v), (u + 1, v), (u + 1, v + 2), (u, v + 2)].map(|(u, v)| towards(u, v) * radius),
                colour.gamma_multiply(0.07),
            );
        }
        for edge in [-STEPS, STEPS] {
            canvas.line((-STEPS..=STEPS).map(|u| towards(u, edge) * radius), 0.8, colour.gamma_multiply(0.35));
            canvas.line((-STEPS..=STEPS).map(|v| towards(edge, v) * radius), 0.8, colour.gamma_multiply(0.35));
        }
    }
    for (u, v) in [(-STEPS, -STEPS), (-STEPS, STEPS), (STEPS, -STEPS), (STEPS, STEPS)] {
        canvas.line(shells.map(|radius| towards(u, v) * radius), 0.8, colour.gamma_multiply(0.35));
    }
}
