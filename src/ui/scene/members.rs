//! A track of the scene, as a row of a list.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use periphon_scene::Member;

use crate::ui::theme;

/// Its number, its colour, its name and its level.
pub fn member_row(ui: &mut Ui, member: &Member, is_prominent: bool) {
    let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), 18.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::ListItem, true, format!("{} {}", member.number, member.name)));
    let painter = ui.painter();
    let colour = theme::track(member.colour);
    let (name_area, meter) = row.split_left_right_at_x(row.right() - 56.0);
    painter.text(row.left_center() + vec2(24.0, 0.0), Align2::RIGHT_CENTER, member.number, theme::SMALL, theme::FAINT);
    painter.circle_filled(row.left_center() + vec2(36.0, 0.0), 4.0, colour);
    let name_start = row.left_center() + vec2(46.0, 0.0);
    let text_colour = if is_prominent { theme::TEXT } else { theme::MUTED };
    ui.painter_at(name_area.shrink2(vec2(4.0, 0.0))).text(
        name_start,
        Align2::LEFT_CENTER,
        &member.name,
        theme::BODY,
        text_colour,
    );
    let meter = meter.shrink2(vec2(0.0, 7.0));
    let level = f32::from(member.level) / f32::from(Member::FULL_LEVEL);
    painter.rect_filled(meter, 1, theme::RAISED);
    painter.rect_filled(Rect::from_min_size(meter.min, vec2(level * meter.width(), meter.height())), 1, theme::ACCENT);
}
