//! The tracks of a scene, each glowing with its level.

use egui::{Align2, Color32, Stroke, vec2};
use periphon_scene::Member;

use super::Vec3;
use super::canvas::{Canvas, level_circle};
use crate::ui::theme;

/// Longer names would hide the room.
const NAME_LENGTH: usize = 18;

/// `prominence` runs from 0, for tracks in the background, to 1.
pub fn draw<'a>(canvas: &Canvas, members: impl Iterator<Item = &'a Member>, prominence: f32) {
    let mut beds = 0;
    for member in members {
        let colour = theme::track(member.colour);
        let opacity = |faint: f32| colour.gamma_multiply(faint + prominence * (1.0 - faint) * 0.7);
        let level = f32::from(member.level) / f32::from(Member::FULL_LEVEL);
        let places: Vec<Vec3> = member.places.iter().map(|&position| canvas.geometry.place(position)).collect();
        let name = |at: Vec3, below: f32| {
            let mut name: String = member.name.chars().take(NAME_LENGTH).collect();
            name.extend((name.len() < member.name.len()).then_some('…'));
            canvas.painter.text(
                canvas.view.project(at) + vec2(0.0, below),
                Align2::CENTER_TOP,
                name,
                theme::SMALL,
                opacity(0.75),
            );
        };
        let Some(&first) = places.first() else { continue };
        if member.source.is_some() {
            // A bed is a ring round each of its loudspeakers, and a scene one round the listener. Each is a little wider
            // than the last, so that several can be seen.
            let stroke = Stroke::new(1.0 + level, opacity(0.2 + 0.5 * level));
            let spacing = f64::from(beds % 4);
            beds += 1;
            let radius = 0.1 + 0.025 * spacing;
            let (anchor, below) = if let [front] = places[..] {
                let reach = 0.4 + 0.06 * spacing;
                canvas.line(level_circle(Vec3::zeros(), reach), stroke.width, stroke.color);
                canvas.line([Vec3::zeros(), front * reach], stroke.width, stroke.color);
                (front * reach, 2.0)
            } else {
                places.iter().for_each(|&at| {
                    _ = canvas.painter.circle_stroke(canvas.view.project(at), canvas.length(radius, at), stroke)
                });
                (first, canvas.length(radius, first) + 2.0 + 12.0 * spacing as f32)
            };
            if canvas.is_detailed {
                name(anchor, below);
            }
            continue;
        }
        canvas.line(places.iter().copied(), 1.0, opacity(0.25));
        let radius = |at: Vec3| if canvas.is_detailed { canvas.length(0.036, at).clamp(4.5, 9.0) } else { 3.5 };
        for &at in &places {
            let centre = canvas.view.project(at);
            if level > 0.0 {
                canvas.glow(centre, radius(at) * (1.5 + 2.5 * level), colour.gamma_multiply(0.45 * level));
            }
            let fill: Color32 = opacity(0.25 + 0.45 * level);
            canvas.painter.circle(centre, radius(at), fill, Stroke::new(1.0, opacity(0.6)));
        }
        if canvas.is_detailed {
            name(first, radius(first) + 2.0);
        }
    }
}
