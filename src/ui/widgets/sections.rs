//! Headings, errors and groups of controls.

use std::fmt::Display;

use egui::{Align2, Color32, Label, RichText, Sense, Stroke, Ui, Vec2, vec2};

use crate::ui::theme;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(7.0);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 16.0), Sense::hover());
    let written =
        ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, text.to_uppercase(), theme::SMALL, theme::FAINT);
    ui.painter().hline(written.right() + 8.0..=rect.right(), rect.center().y, Stroke::new(1.0, theme::LINE));
}

/// Dims controls that have no effect because of another one. They can still be set.
pub fn dimmed_unless(ui: &mut Ui, is_effective: bool, controls: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        ui.multiply_opacity(if is_effective { 1.0 } else { 0.5 });
        controls(ui);
    });
}

pub fn error(ui: &mut Ui, error: &(impl Display + ?Sized)) {
    ui.add(Label::new(RichText::new(error.to_string()).color(theme::ERROR)).wrap());
}

/// The mark and the name at the left of the top bar.
pub fn logo(ui: &mut Ui, name: &str) {
    let (mark, _) = ui.allocate_exact_size(Vec2::splat(20.0), Sense::hover());
    ui.painter().circle_stroke(mark.center(), 8.0, Stroke::new(1.5, theme::ACCENT));
    ui.painter().circle_filled(mark.center() + Vec2::new(5.7, -5.7), 3.2, theme::TEXT);
    ui.label(RichText::new(name).size(15.0).extra_letter_spacing(2.0).color(theme::TEXT));
}

/// Small print, which wraps.
pub fn note(ui: &mut Ui, text: &str, colour: Color32) {
    ui.add(Label::new(RichText::new(text).small().color(colour)).wrap());
}

/// A question with two buttons. Returns the answer in the frame of the click.
pub fn question(ui: &mut Ui, text: &str, yes: &str, no: &str) -> Option<bool> {
    ui.add(Label::new(RichText::new(text).color(theme::WARNING)).wrap());
    // The harmless answer comes first, under a pointer that has just pressed the button that asked.
    let [is_no, is_yes] = ui.horizontal(|ui| [no, yes].map(|label| ui.button(label).clicked())).inner;
    (is_yes || is_no).then_some(is_yes)
}
