//! Every renderer's gains for the present object, side by side.

use std::f32::consts::FRAC_PI_2;

use egui::epaint::TextShape;
use egui::{Align2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};
use periphon_core::{Choice, Decibels, RendererKind};

use crate::panner::editor::context::FrameContext;
use crate::params::Chosen;
use crate::ui::theme;

const NAME_WIDTH: f32 = 96.0;
const LEGEND_HEIGHT: f32 = 36.0;

pub fn compare(ui: &Ui, area: Rect, cx: &mut FrameContext) {
    let speakers = cx.snapshot.layout().speakers();
    let column = ((area.width() - NAME_WIDTH - 6.0) / speakers.len() as f32).min(56.0);
    let row_height = (area.height() - LEGEND_HEIGHT) / RendererKind::ALL.len() as f32;
    let x = |index: usize| area.left() + NAME_WIDTH + column * (index as f32 + 0.5);
    // Narrow columns have their names rotated, and the narrowest leave some names out.
    for (index, speaker) in speakers.iter().enumerate().step_by((10.0 / column).ceil() as usize) {
        let name = ui.painter().layout_no_wrap(speaker.name.chars().take(6).collect(), theme::SMALL, theme::MUTED);
        let foot = pos2(x(index), area.top() + LEGEND_HEIGHT - 4.0);
        let size = name.size();
        let (corner, angle) = if column < 30.0 {
            (foot - vec2(size.y / 2.0, 0.0), -FRAC_PI_2)
        } else {
            (foot - vec2(size.x / 2.0, size.y), 0.0)
        };
        ui.painter().add(TextShape::new(corner, name, theme::MUTED).with_angle(angle));
    }
    for (row, &kind) in RendererKind::ALL.iter().enumerate() {
        let rect = Rect::from_min_size(
            area.min + vec2(0.0, LEGEND_HEIGHT + row_height * row as f32),
            vec2(area.width(), row_height - 3.0),
        );
        let gains = cx.snapshot.gains_of(kind);
        let current = kind == cx.snapshot.controls.renderer;
        let levels = speakers.iter().zip(gains).filter(|(_, gain)| *gain > 1e-3);
        let levels: Vec<String> = levels
            .map(|(speaker, gain)| format!("{} {:.1} dB", speaker.name, Decibels::from_amplitude(gain.into()).0 + 0.0))
            .collect();
        let response = ui.interact(rect, ui.scope_id().with(("compare", row)), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::RadioButton, true, current, format!("{}: {}", kind.name(), levels.join(", ")))
        });
        ui.painter().rect_filled(
            rect,
            theme::RADIUS,
            if current || response.hovered() { theme::RAISED } else { theme::PANEL },
        );
        let text = if current { theme::TEXT } else { theme::MUTED };
        let bar = if current { theme::ACCENT } else { theme::FAINT };
        ui.painter().text(rect.left_center() + vec2(9.0, 0.0), Align2::LEFT_CENTER, kind.name(), theme::BODY, text);
        let foot = rect.bottom() - 5.0;
        let full = rect.height() - 10.0;
        for (index, gain) in gains.iter().enumerate().take(speakers.len()) {
            let sides = x(index) - 0.32 * column..=x(index) + 0.32 * column;
            ui.painter().hline(sides.clone(), foot, Stroke::new(1.0, theme::LINE));
            if *gain > 1e-3 {
                ui.painter().rect_filled(
                    Rect::from_x_y_ranges(sides, foot - (full * gain.min(1.0)).max(1.0)..=foot),
                    1.5,
                    bar,
                );
            }
        }
        if response.on_hover_text(levels.join("\n")).clicked() {
            cx.edits.set(&cx.state.params.renderer, Chosen(kind));
        }
    }
}
