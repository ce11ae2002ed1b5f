//! The scene's other objects, drawn faintly.

use egui::{Align2, Color32, Stroke, vec2};
use periphon_scene::Member;

use super::canvas::Canvas;
use crate::panner::editor::snapshot::Snapshot;
use crate::ui::theme;

/// Longer names would hide the room.
const NAME_LENGTH: usize = 18;

pub(super) fn draw(canvas: &Canvas, snapshot: &Snapshot) {
    for member in snapshot.others() {
        let colour = theme::track(member.colour);
        let level = f32::from(member.level) / f32::from(Member::FULL_LEVEL);
        let places: Vec<_> = member.places.iter().map(|&position| canvas.geometry.place(position)).collect();
        canvas.line(places.iter().copied(), 1.0, colour.gamma_multiply(0.25));
        for (index, &at) in places.iter().enumerate() {
            let centre = canvas.view.project(at);
            let radius = if canvas.is_detailed { canvas.length(0.036, at).clamp(4.5, 9.0) } else { 3.5 };
            if level > 0.0 {
                canvas.glow(centre, radius * (1.5 + 2.5 * level), colour.gamma_multiply(0.45 * level));
            }
            let fill: Color32 = colour.gamma_multiply(0.25 + 0.45 * level);
            canvas.painter.circle(centre, radius, fill, Stroke::new(1.0, colour.gamma_multiply(0.6)));
            if canvas.is_detailed && index == 0 {
                let mut name: String = member.name.chars().take(NAME_LENGTH).collect();
                name.extend((name.len() < member.name.len()).then_some('…'));
                let below = centre + vec2(0.0, radius + 2.0);
                canvas.painter.text(below, Align2::CENTER_TOP, name, theme::SMALL, colour.gamma_multiply(0.75));
            }
        }
    }
}
