//! A peak meter for each channel.

use egui::{Align2, Rect, Stroke, Ui, lerp, pos2};
use periphon_core::{Decibels, MAX_CHANNELS};

use crate::setup::Peaks;
use crate::ui::theme;

/// The meters' range below full scale.
const RANGE_DB: f32 = 60.0;
const FALL_DB_PER_SECOND: f32 = 40.0;

pub struct LevelMeters {
    /// Each channel's level above the bottom of the range, in dB.
    levels: [f32; MAX_CHANNELS],
}

impl Default for LevelMeters {
    fn default() -> Self {
        Self { levels: [0.0; MAX_CHANNELS] }
    }
}

impl LevelMeters {
    /// Takes the peaks since the last frame.
    pub fn update(&mut self, ui: &Ui, peaks: &Peaks) {
        let fall = FALL_DB_PER_SECOND * ui.input(|input| input.unstable_dt).min(0.1);
        for (output, level) in self.levels.iter_mut().enumerate() {
            *level =
                (Decibels::from_amplitude(peaks.take(output).into()).0 as f32 + RANGE_DB).max(*level - fall).max(0.0);
        }
        if self.levels.iter().any(|&level| level > 0.0) {
            ui.ctx().request_repaint_after_secs(1.0 / 30.0);
        }
    }

    /// How full a channel's meter is, from 0 to 1.
    pub fn share(&self, channel: usize) -> f32 {
        self.levels.get(channel).map_or(0.0, |level| (level / RANGE_DB).min(1.0))
    }

    /// Draws the meter of the channel `output`, with its number and its name below it.
    pub fn draw(&self, ui: &Ui, rect: Rect, output: usize, name: &str) {
        let painter = ui.painter();
        let x = rect.center().x;
        let level = self.levels[output];
        // Narrow meters stagger their names over two lines, and the narrowest show every other one.
        let staggered = rect.width() < 36.0;
        let crowded = rect.width() < 16.0;
        let bottom = rect.bottom() - if staggered { 42.0 } else { 30.0 };
        let well = Rect::from_x_y_ranges(x - 0.22 * rect.width()..=x + 0.22 * rect.width(), rect.top()..=bottom);
        let y = |level: f32| lerp(well.bottom()..=well.top(), (level / RANGE_DB).min(1.0));
        painter.rect_filled(well, 2, theme::BACKDROP);
        let colour = match level - RANGE_DB {
            0.0.. => theme::ERROR,
            -6.0.. => theme::WARNING,
            _ => theme::ACCENT,
        };
        if level > 0.0 {
            painter.rect_filled(well.with_min_y(y(level)), 2, colour);
        }
        for mark in [20.0, 40.0] {
            painter.hline(well.x_range(), y(mark), Stroke::new(1.0, theme::PANEL));
        }
        if !crowded || output.is_multiple_of(4) {
            painter.text(pos2(x, bottom + 3.0), Align2::CENTER_TOP, output + 1, theme::SMALL, theme::FAINT);
        }
        if !crowded {
            let line = bottom + 16.0 + if staggered && output % 2 == 1 { 13.0 } else { 0.0 };
            let name: String = name.chars().take(if rect.width() < 24.0 { 5 } else { 6 }).collect();
            painter.text(
                pos2(x, line),
                Align2::CENTER_TOP,
                name,
                theme::SMALL,
                if level > 0.0 { theme::TEXT } else { theme::MUTED },
            );
        }
    }
}
