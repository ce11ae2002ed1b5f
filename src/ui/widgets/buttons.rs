//! Controls that are pressed.

use egui::{
    Align2, Color32, InnerResponse, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, lerp, pos2, vec2,
};

use crate::ui::theme;

/// Paints the background of a button that stays on. `on` is its colour while it is on.
pub fn button_face(ui: &Ui, response: &Response, on: Option<Color32>) {
    let idle = if response.hovered() { theme::HOVER } else { theme::RAISED };
    let focus = if response.has_focus() { Stroke::new(1.0, theme::ACCENT) } else { Stroke::NONE };
    ui.painter().rect(response.rect, theme::RADIUS, on.unwrap_or(idle), focus, StrokeKind::Inside);
}

fn button_face_with_text(ui: &Ui, response: &Response, text: &str, on: Option<Color32>) {
    button_face(ui, response, on);
    let colour = if on.is_some() || response.hovered() { theme::TEXT } else { theme::MUTED };
    ui.painter().text(response.rect.center(), Align2::CENTER_CENTER, text, theme::BODY, colour);
}

/// A button that has `colour` while it is on.
pub fn toggle_button(ui: &mut Ui, text: &str, on: bool, colour: Color32) -> Response {
    let width = ui.painter().layout_no_wrap(text.to_owned(), theme::BODY, theme::TEXT).size().x + 22.0;
    let (_, response) = ui.allocate_exact_size(vec2(width, theme::ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), on, text));
    button_face_with_text(ui, &response, text, on.then_some(colour));
    response
}

/// A row of options, one of them on. Returns the one that was clicked.
pub fn segments(ui: &mut Ui, width: f32, names: &[&str], on: Option<usize>) -> InnerResponse<Option<usize>> {
    let (rect, mut whole) = ui.allocate_exact_size(vec2(width, theme::ROW_HEIGHT), Sense::hover());
    ui.painter().rect_filled(rect, theme::RADIUS, theme::RAISED);
    let mut clicked = None;
    let id = whole.id;
    let segment_width = width / names.len() as f32;
    for (index, name) in names.iter().enumerate() {
        let part =
            Rect::from_min_size(rect.min + vec2(segment_width * index as f32, 0.0), vec2(segment_width, rect.height()));
        let response = ui.interact(part, id.with(index), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, ui.is_enabled(), on == Some(index), name));
        button_face_with_text(ui, &response, name, (on == Some(index)).then_some(theme::SELECTED));
        clicked = clicked.or(response.clicked().then_some(index));
        whole |= response;
    }
    InnerResponse::new(clicked, whole)
}

/// An on-off switch at the left of `area`.
pub(super) fn switch(ui: &Ui, area: Rect, name: &str, on: bool) -> Response {
    let rect = Rect::from_min_size(area.min + vec2(0.0, 4.0), vec2(32.0, 16.0));
    let response = ui.interact(rect.expand(4.0), ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, ui.is_enabled(), on, name));
    let amount = ui.ctx().animate_bool_responsive(response.id, on);
    let focus = if response.has_focus() { Stroke::new(1.0, theme::TEXT) } else { Stroke::NONE };
    ui.painter().rect(rect, 8, theme::HOVER.lerp_to_gamma(theme::ACCENT, 0.8 * amount), focus, StrokeKind::Outside);
    let knob = pos2(lerp(rect.left() + 8.0..=rect.right() - 8.0, amount), rect.center().y);
    ui.painter().circle_filled(knob, 6.0, theme::MUTED.lerp_to_gamma(Color32::WHITE, amount));
    response
}

/// A row of tabs, each with its name. A click makes one the `open` one.
pub fn tab_bar<T: Copy + PartialEq, const N: usize>(ui: &mut Ui, tabs: &[(T, &str); N], open: &mut T) {
    let current = tabs.iter().position(|(tab, _)| tab == open);
    if let Some(index) = segments(ui, ui.available_width(), &tabs.map(|(_, name)| name), current).inner {
        *open = tabs[index].0;
    }
}
