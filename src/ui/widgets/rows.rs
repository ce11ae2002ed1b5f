//! Rows with a caption and a control, which need no parameter.

use std::ops::RangeInclusive;

use egui::{ComboBox, Rect, Role, TextEdit, Ui, UiBuilder, WidgetInfo, vec2};
use periphon_core::Choice;

use super::buttons;
use super::caption::Caption;
use super::slider::{Slider, SliderAction};
use crate::ui::theme;

impl Caption<'_> {
    /// A row with a text field. Returns the text once the user has changed it and left the field.
    pub fn text_field(self, ui: &mut Ui, value: &str, hint: &str) -> Option<String> {
        let area = self.row(ui);
        let id = ui.scope_id().with((self.name, "text"));
        let mut text = ui.data(|data| data.get_temp::<String>(id)).unwrap_or_else(|| value.to_owned());
        let edit = TextEdit::singleline(&mut text).id(id).hint_text(hint).desired_width(f32::INFINITY);
        let field = ui.new_child(UiBuilder::new().max_rect(area)).add(edit.margin(theme::FIELD_MARGIN));
        field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, self.name));
        if field.has_focus() {
            ui.data_mut(|data| data.insert_temp(id, text.clone()));
        } else {
            ui.data_mut(|data| data.remove::<String>(id));
        }
        let cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
        (self.annotate(field).lost_focus() && !cancelled && text != value).then_some(text)
    }

    /// A row with all of a short list's options. Returns the index of the one that was newly chosen.
    pub fn segments(self, ui: &mut Ui, names: &[&str], current: usize) -> Option<usize> {
        let area = self.row(ui);
        self.segments_in(ui, area, names, current)
    }

    /// As [`Self::segments`], with the whole row for the options. It goes under a heading that names it.
    pub fn wide_segments(self, ui: &mut Ui, names: &[&str], current: usize) -> Option<usize> {
        let (_, area) = ui.allocate_space(vec2(ui.available_width(), theme::ROW_HEIGHT));
        self.segments_in(ui, area, names, current)
    }

    fn segments_in(self, ui: &mut Ui, area: Rect, names: &[&str], current: usize) -> Option<usize> {
        let mut row = ui.new_child(UiBuilder::new().id_salt(self.name).max_rect(area));
        let shown = buttons::segments(&mut row, area.width(), names, Some(current));
        shown.response.widget_info(|| WidgetInfo::labeled(Role::RadioGroup, true, self.name));
        self.annotate(shown.response);
        shown.inner.filter(|&index| index != current)
    }

    /// A row with a menu of `options`. Returns the one that is now chosen.
    pub fn menu<T: Choice>(self, ui: &mut Ui, options: &[T], mut chosen: T) -> T {
        let area = self.row(ui);
        let menu = ComboBox::from_id_salt(self.name).width(area.width()).truncate().selected_text(chosen.name());
        let menu = menu.show_ui(&mut ui.new_child(UiBuilder::new().id_salt(self.name).max_rect(area)), |ui| {
            options.iter().for_each(|&option| _ = ui.selectable_value(&mut chosen, option, option.name()));
        });
        menu.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, self.name));
        self.annotate(menu.response);
        chosen
    }

    /// A row with a slider over a `range` that holds zero, which is its default. Returns the value that it now has.
    pub fn number(self, ui: &mut Ui, value: f64, range: RangeInclusive<f64>, text: String) -> f64 {
        let (least, most) = range.into_inner();
        let share = |value: f64| ((value - least) / (most - least)) as f32;
        let now = share(value);
        let slider = Slider { caption: self, value: now, modulated: now, origin: share(0.0), is_reversed: false, text };
        let changed = match slider.show(ui) {
            Some(SliderAction::Dragged(to) | SliderAction::Nudged(to)) => Some(least + f64::from(to) * (most - least)),
            Some(SliderAction::Reset) => Some(0.0),
            Some(SliderAction::Typed(text)) => typed_number(&text),
            None => None,
        };
        changed.map_or(value, |changed| changed.clamp(least, most))
    }

    /// A row with an on-off switch. Returns the state that the switch should now have.
    pub fn switch(self, ui: &mut Ui, on: bool) -> bool {
        let area = self.row(ui);
        on != self.annotate(buttons::switch(ui, area, self.name, on)).clicked()
    }
}

/// A number as people type it: with a decimal comma, a plus or minus sign, or a unit after it.
pub fn typed_number(text: &str) -> Option<f64> {
    let text = text.trim().trim_start_matches('±').replace(',', ".").replace('−', "-");
    text.trim_end_matches(|letter: char| !letter.is_ascii_digit())
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}
