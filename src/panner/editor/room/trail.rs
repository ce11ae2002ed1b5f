//! Where the object has just been.

use std::collections::VecDeque;

use periphon_core::Position;

use crate::ui::room::Canvas;
use crate::ui::theme;

const LIFE_SECONDS: f64 = 1.5;
/// A longer step between two frames is a jump, which leaves no trail.
const LONGEST_STEP: f64 = 0.6;

#[derive(Default)]
pub(super) struct Trail {
    /// Each position with the time at which the object came there, the oldest first.
    points: VecDeque<(f64, Position)>,
}

impl Trail {
    pub fn record(&mut self, context: &egui::Context, position: Position) {
        let now = context.input(|input| input.time);
        if self.points.back().is_none_or(|(_, last)| *last != position) {
            self.points.push_back((now, position));
        }
        while self.points.get(1).is_some_and(|(time, _)| now - time > LIFE_SECONDS) {
            self.points.pop_front();
        }
        if self.points.len() > 1 {
            context.request_repaint_after_secs(1.0 / 30.0);
        }
    }

    pub fn draw(&self, canvas: &Canvas, now: f64) {
        for ((_, from), (time, to)) in self.points.iter().zip(self.points.iter().skip(1)) {
            let ends = [*from, *to].map(|end| canvas.geometry.place(end));
            let life = (1.0 - (now - time) / LIFE_SECONDS).max(0.0) as f32;
            if (ends[0] - ends[1]).norm() < LONGEST_STEP {
                canvas.line(ends, 1.0 + 1.5 * life, theme::OBJECT.gamma_multiply(0.6 * life));
            }
        }
    }
}
