//! The zone masks, as small rooms seen from above.

use egui::{Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};
use periphon_core::{Choice, Zone};

use crate::panner::editor::context::FrameContext;
use crate::params::Chosen;
use crate::ui::theme;
use crate::ui::widgets::{ParameterWidgets, button_face};

/// The loudspeakers of 7.1, seen from above: L, C, R, the sides and the backs.
const PLACES: [(f32, f32); 7] =
    [(-1.0, -1.0), (0.0, -1.0), (1.0, -1.0), (-1.0, 0.0), (1.0, 0.0), (-1.0, 1.0), (1.0, 1.0)];

/// A 1 for each of [`PLACES`] that the zone lets sound.
fn pattern(zone: Zone) -> [u8; 7] {
    match zone {
        Zone::NoBack => [1, 1, 1, 1, 1, 0, 0],
        Zone::NoSides => [1, 1, 1, 0, 0, 1, 1],
        Zone::CentreBack => [0, 1, 0, 0, 0, 1, 1],
        Zone::Screen => [1, 1, 1, 0, 0, 0, 0],
        Zone::Surround => [0, 0, 0, 1, 1, 1, 1],
        _ => [1; 7],
    }
}

pub(super) fn show(ui: &mut Ui, cx: &mut FrameContext) {
    let param = &cx.state.params.zone;
    let caption = cx.caption(param);
    let current = param.value().0;
    let area = caption.row(ui);
    ui.painter().text(area.left_center(), egui::Align2::LEFT_CENTER, current.name(), theme::BODY, theme::TEXT);
    let side = (ui.available_width() - 5.0 * ui.spacing().item_spacing.x) / 6.0;
    let group = ui.horizontal(|ui| {
        for &zone in Zone::ALL {
            let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::click());
            response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, zone == current, zone.name()));
            button_face(ui, &response, (zone == current).then_some(theme::SELECTED));
            let room = rect.shrink(side * 0.25);
            ui.painter().rect_stroke(room, 0, Stroke::new(1.0, theme::FAINT.gamma_multiply(0.7)), StrokeKind::Middle);
            for (place, _) in PLACES.into_iter().zip(pattern(zone)).filter(|(_, on)| *on == 1) {
                let centre = room.center() + Vec2::from(place) * room.size() / 2.0;
                let colour = if zone == current { theme::ACCENT } else { theme::MUTED };
                ui.painter().rect_filled(Rect::from_center_size(centre, vec2(6.0, 6.0)), 1.5, colour);
            }
            if response.on_hover_text(zone.name()).clicked() {
                cx.edits.set(param, Chosen(zone));
            }
        }
    });
    group.response.widget_info(|| WidgetInfo::labeled(Role::RadioGroup, true, caption.name));
    ui.add_space(2.0);
}
