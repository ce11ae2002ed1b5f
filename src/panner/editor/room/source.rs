//! A track that is a bed or an Ambisonic scene.

use egui::{Align2, Stroke, vec2};
use periphon_core::{Choice, Direction, Position};

use crate::panner::editor::snapshot::Snapshot;
use crate::ui::room::{Canvas, Vec3, ellipse};
use crate::ui::theme;

pub(super) fn draw(canvas: &Canvas, snapshot: &Snapshot) {
    let controls = &snapshot.controls;
    let colour = if controls.mute || controls.bypass { theme::FAINT } else { theme::OBJECT };
    if let Some(layout) = controls.source.named() {
        let layout = layout.layout();
        for (speaker, &input) in
            layout.speakers().iter().zip(layout.outputs(controls.order)).filter(|(it, _)| !it.is_lfe)
        {
            // A channel that the track has no input for is drawn faintly.
            let colour = if input < snapshot.bus.inputs { colour } else { theme::FAINT };
            let at = canvas.geometry.place(Position::Room(speaker.room));
            let centre = canvas.view.project(at);
            let radius = if canvas.is_detailed { canvas.length(0.085, at) } else { 7.5 };
            canvas.glow(centre, 2.2 * radius, colour.gamma_multiply(0.25));
            canvas.painter.circle_stroke(centre, radius, Stroke::new(1.8, colour));
        }
    } else if controls.source.ambisonic_order().is_some() {
        // The scene's own horizon and its two upright circles, which turn with it.
        let towards = |azimuth: f64, elevation: f64| {
            canvas.geometry.place(Position::Sphere { direction: Direction::new(azimuth, elevation), distance: 1.0 })
        };
        let front = towards(controls.azimuth, controls.elevation);
        let left = towards(controls.azimuth + 90.0, 0.0);
        let up = front.cross(&left);
        for (first, second, opacity) in [(front, left, 0.8), (front, up, 0.35), (left, up, 0.35)] {
            canvas.line(ellipse(Vec3::zeros(), first * 0.6, second * 0.6), 1.3, colour.gamma_multiply(opacity));
        }
        canvas.dashes([Vec3::zeros(), front], colour.gamma_multiply(0.7));
    } else {
        return;
    }
    if canvas.is_detailed {
        let kind = if snapshot.is_bed() { "bed" } else { "scene. Drag its front to turn it" };
        let text = format!("{} {kind}", controls.source.name());
        canvas.painter.text(
            canvas.painter.clip_rect().left_top() + vec2(14.0, 2.0),
            Align2::LEFT_TOP,
            text,
            theme::BODY,
            theme::MUTED,
        );
    }
}
