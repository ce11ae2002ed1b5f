//! The controls, bound to parameters.

use egui::{Color32, ComboBox, Role, Ui, UiBuilder, WidgetInfo};
use nice_plug::prelude::{BoolParam, Enum, EnumParam, FloatParam, Param};

use super::buttons;
use super::caption::Caption;
use super::slider::{Slider, SliderAction};
use crate::ui::edits::Edits;

/// Controls that show a parameter and edit it by gestures. An editor supplies the first three methods.
pub trait ParameterWidgets {
    fn edits(&mut self) -> &mut Edits;

    /// What is said about a parameter beside its control and in its tooltip.
    fn caption<'p>(&self, param: &'p impl Param) -> Caption<'p>;

    /// Whether the parameter's slider has its greatest value at the left.
    fn is_reversed(&self, param: &FloatParam) -> bool;

    /// A row with a slider for each parameter.
    fn sliders<'p>(&mut self, ui: &mut Ui, params: impl IntoIterator<Item = &'p FloatParam>) {
        for param in params {
            let caption = self.caption(param);
            let is_reversed = self.is_reversed(param);
            let edits = self.edits();
            let value = edits.normalised(param);
            let is_bipolar = param.preview_plain(0.0) == -param.preview_plain(1.0);
            let slider = Slider {
                caption,
                value,
                modulated: caption.parameter.map_or(value, |index| edits.bridge().parameters[index].modulate(value)),
                origin: if is_bipolar { 0.5 } else { 0.0 },
                is_reversed,
                text: param.normalized_value_to_string(value, true),
            };
            match slider.show(ui) {
                Some(SliderAction::Dragged(value)) => edits.set_normalised(param, value),
                Some(SliderAction::Nudged(value)) => edits.nudge(param, value),
                Some(SliderAction::Reset) => edits.set(param, param.default_plain_value()),
                Some(SliderAction::Typed(text)) => {
                    if let Some(value) = param.string_to_normalized_value(&text) {
                        edits.set_normalised(param, value);
                    }
                }
                None => {}
            }
        }
    }

    /// A row with an on-off switch.
    fn switch(&mut self, ui: &mut Ui, param: &BoolParam) {
        let is_on = param.value();
        if self.caption(param).switch(ui, is_on) != is_on {
            toggle(self.edits(), param);
        }
    }

    /// A button with the parameter's name on it, which has `colour` while it is on.
    fn toggle_button(&mut self, ui: &mut Ui, param: &BoolParam, colour: Color32) {
        if self.caption(param).annotate(buttons::toggle_button(ui, param.name(), param.value(), colour)).clicked() {
            toggle(self.edits(), param);
        }
    }

    /// A row with all of a short list's options. Returns the one that was newly chosen, for the caller to set.
    fn segments<T: Enum + PartialEq + 'static>(&self, ui: &mut Ui, param: &EnumParam<T>) -> Option<T> {
        self.caption(param).segments(ui, T::variants(), param.value().to_index()).map(T::from_index)
    }

    /// All of a short list's options across the whole row, under a heading that names the parameter.
    fn wide_segments<T: Enum + PartialEq + 'static>(&mut self, ui: &mut Ui, param: &EnumParam<T>) {
        if let Some(index) = self.caption(param).wide_segments(ui, T::variants(), param.value().to_index()) {
            self.edits().set(param, T::from_index(index));
        }
    }

    /// A row with a menu of the options.
    fn menu_row<T: Enum + PartialEq + 'static>(&mut self, ui: &mut Ui, param: &EnumParam<T>) {
        let area = self.caption(param).row(ui);
        let current = T::variants()[param.value().to_index()];
        self.menu(&mut ui.new_child(UiBuilder::new().max_rect(area)), param, area.width(), current);
    }

    /// For a top bar: a short label, and then a [`Self::menu`].
    fn labelled_menu<T: Enum + PartialEq + 'static>(
        &mut self,
        ui: &mut Ui,
        label: &str,
        param: &EnumParam<T>,
        width: f32,
        text: &str,
    ) {
        ui.add_space(8.0);
        ui.label(label);
        self.menu(ui, param, width, text);
    }

    /// A menu of the options, which shows `text` while it is closed.
    fn menu<T: Enum + PartialEq + 'static>(&mut self, ui: &mut Ui, param: &EnumParam<T>, width: f32, text: &str) {
        let menu = ComboBox::from_id_salt(param.name()).width(width).height(540.0).truncate().selected_text(text);
        let menu = menu.show_ui(ui, |ui| {
            ui.spacing_mut().interact_size.y = 18.0;
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().button_padding.y = 2.0;
            for (index, &name) in T::variants().iter().enumerate() {
                if ui.selectable_label(param.value().to_index() == index, name).clicked() {
                    self.edits().set(param, T::from_index(index));
                }
            }
        });
        menu.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, param.name()));
        self.caption(param).annotate(menu.response);
    }
}

fn toggle(edits: &mut Edits, param: &BoolParam) {
    edits.set(param, !edits.value(param));
}
