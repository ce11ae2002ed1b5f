//! The loudspeakers, each glowing with its gain, and their names.

use egui::{Color32, Pos2, Rect, Stroke, Vec2};
use periphon_core::{ChannelSet, Gains, Layout};

use super::Vec3;
use super::canvas::{Canvas, box_faces};
use crate::ui::theme;

const CABINET: Color32 = Color32::from_rgb(0x5A, 0x66, 0x79);
/// Half a cabinet's width.
const SIZE: f64 = 0.042;

/// What is shown of the loudspeakers.
#[derive(Clone, Copy)]
pub struct Speakers<'a> {
    pub layout: &'a Layout,
    /// How much each glows, from 0 to 1.
    pub gains: &'a Gains,
    /// Those that cannot sound.
    pub excluded: ChannelSet,
}

pub fn draw(canvas: &Canvas, shown: Speakers, hovered: Option<usize>) {
    let mut speakers: Vec<(usize, Vec3)> = shown
        .layout
        .mains()
        .iter()
        .map(|index| (index, canvas.geometry.place(canvas.geometry.speaker(index))))
        .collect();
    // They are drawn from far to near. In a pad they hide one another, so there the loudest is drawn last.
    let order = |&(index, at): &(usize, Vec3)| {
        if canvas.is_detailed { -canvas.view.depth(at) } else { shown.gains[index].into() }
    };
    speakers.sort_by(|a, b| order(a).total_cmp(&order(b)));
    for &(index, at) in &speakers {
        let centre = canvas.view.project(at);
        let level = shown.gains[index].abs().min(1.0).powf(0.8);
        let colour =
            if shown.excluded.contains(index) { theme::RAISED } else { CABINET.lerp_to_gamma(theme::ACCENT, level) };
        if level > 0.0 {
            canvas.glow(
                centre,
                canvas.length(0.12 + 0.2 * f64::from(level), at),
                theme::ACCENT.gamma_multiply(0.75 * level),
            );
        }
        if canvas.is_detailed {
            cabinet(canvas, at, colour);
        } else {
            canvas.painter.rect_filled(Rect::from_center_size(centre, Vec2::splat(7.0)), 1.5, colour);
        }
        if hovered == Some(index) {
            canvas.painter.circle_stroke(centre, canvas.length(2.6 * SIZE, at), Stroke::new(1.0, theme::TEXT));
        }
    }
    if canvas.is_detailed {
        labels(canvas, shown, &speakers);
    }
}

/// A box that faces the listener, lit from above.
fn cabinet(canvas: &Canvas, at: Vec3, colour: Color32) {
    let front = (-at).try_normalize(1e-9).unwrap_or(Vec3::y());
    let side = front.cross(&Vec3::z()).try_normalize(1e-6).unwrap_or(Vec3::x());
    let line_of_sight = canvas.view.ray(canvas.view.project(at)).1;
    for (outward, face) in box_faces(at, [front * SIZE, side * SIZE, side.cross(&front) * 1.35 * SIZE]) {
        let outward = outward.normalize();
        if outward.dot(&line_of_sight) < 0.0 {
            let light = 0.72 + 0.28 * outward.dot(&Vec3::new(-0.35, -0.35, 0.87)) as f32;
            let shade = Color32::BLACK.lerp_to_gamma(colour, light);
            canvas.fill(face, shade);
            canvas.line(face, 0.8, shade.lerp_to_gamma(colour, 0.7));
            if outward.dot(&front) > 0.9 {
                let cone =
                    super::canvas::ellipse(at + front * SIZE, side * 0.6 * SIZE, side.cross(&front) * 0.6 * SIZE);
                canvas.fill(cone, Color32::BLACK.gamma_multiply(0.45));
            }
        }
    }
}

/// Each name goes to the free place nearest to straight out from the listener. One with no room is left out.
fn labels(canvas: &Canvas, shown: Speakers, speakers: &[(usize, Vec3)]) {
    let reach = |at: Vec3| canvas.length(1.6 * SIZE, at);
    let footprint = |at: Vec3| Rect::from_center_size(canvas.view.project(at), Vec2::splat(2.0 * reach(at)));
    let mut taken: Vec<Rect> = speakers.iter().map(|&(_, at)| footprint(at)).collect();
    let listener = canvas.view.project(Vec3::zeros());
    for &(index, at) in speakers.iter().rev() {
        let colour = match shown.gains[index] {
            _ if shown.excluded.contains(index) => theme::FAINT.gamma_multiply(0.7),
            0.0 => theme::MUTED,
            _ => theme::TEXT,
        };
        let name: String = shown.layout.speakers()[index].name.chars().take(12).collect();
        let text = canvas.painter.layout_no_wrap(name, theme::SMALL, colour);
        let centre: Pos2 = canvas.view.project(at);
        let place = |turn: f32| {
            let towards = Vec2::angled((centre - listener).angle() + turn * std::f32::consts::FRAC_PI_4);
            let clearance = text.size() / 2.0 + Vec2::splat(reach(at) + 3.0);
            Rect::from_center_size(centre + towards / (towards / clearance).abs().max_elem(), text.size())
        };
        let is_free = |rect: &Rect| {
            canvas.painter.clip_rect().contains_rect(*rect) && !taken.iter().any(|other| other.intersects(*rect))
        };
        if let Some(rect) = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0].map(place).into_iter().find(is_free) {
            taken.push(rect);
            canvas.painter.galley(rect.min, text, colour);
        }
    }
}
