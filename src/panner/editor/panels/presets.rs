//! The menu of presets: the built-in ones, and the user's own files.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{ComboBox, PopupCloseBehavior, Response, Role, TextEdit, Ui, WidgetInfo};
use periphon_files::Error;
use periphon_files::preset::Preset;

use crate::panner::editor::context::FrameContext;
use crate::ui::{theme, widgets};

pub struct Presets {
    pub folder: PathBuf,
    /// The presets, and the files that could not be read. The list is made when the menu opens.
    listed: Option<Vec<Result<Preset, Error>>>,
    /// The name that the user is typing.
    name: String,
    /// Why the last preset could not be saved.
    fault: Option<Error>,
}

impl Default for Presets {
    fn default() -> Self {
        let folder = dirs::data_dir().unwrap_or_default().join("Periphon").join("Presets");
        Self { folder, listed: None, name: String::new(), fault: None }
    }
}

impl Presets {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let menu = ComboBox::from_id_salt("presets").width(86.0).height(520.0).selected_text("Presets");
        let menu = menu.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show_ui(ui, |ui| self.contents(ui, cx));
        menu.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Presets"));
        if menu.inner.is_none() {
            self.listed = None;
            self.fault = None;
        }
    }

    fn contents(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        ui.set_width(210.0);
        ui.horizontal(|ui| {
            let field = ui.add(
                TextEdit::singleline(&mut self.name).hint_text("Name").desired_width(140.0).margin(theme::FIELD_MARGIN),
            );
            field.widget_info(|| WidgetInfo::labeled(Role::TextInput, true, "Name of the preset"));
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            let button = ui.button("Save").on_hover_text(format!("Saves this object in {}", self.folder.display()));
            if (button.clicked() || entered) && !self.name.trim().is_empty() {
                let path = cx.snapshot.settings.path.as_deref().cloned().unwrap_or_default();
                self.fault = Preset::new(&self.name, &cx.state.params.controls(), path).save(&self.folder).err();
                self.listed = None;
            }
        });
        if let Some(fault) = &self.fault {
            widgets::error(ui, fault);
        }
        ui.separator();
        ui.spacing_mut().interact_size.y = 18.0;
        ui.spacing_mut().item_spacing.y = 0.0;
        let list =
            || Preset::read_all(&self.folder).into_iter().chain(Preset::built_in().into_iter().map(Ok)).collect();
        for entry in self.listed.get_or_insert_with(list) {
            match entry {
                Ok(preset) if preset_row(ui, preset).clicked() => {
                    cx.state_to_edit()
                        .setup
                        .edit_settings(|settings| settings.path = Some(Arc::new(preset.path.clone())));
                    let params = &cx.state.params;
                    cx.edits.set_all(params.changes_to(&preset.over(&params.controls())));
                    ui.close();
                }
                Ok(_) => {}
                Err(fault) => {
                    let file = fault.file.file_name().unwrap_or_default().to_string_lossy();
                    ui.colored_label(theme::ERROR, file).on_hover_text(fault.cause.to_string());
                }
            }
        }
    }
}

fn preset_row(ui: &mut Ui, preset: &Preset) -> Response {
    if !preset.is_from_newer_version() {
        return ui.selectable_label(false, &preset.name);
    }
    let tooltip = "A newer Periphon saved this preset. What this version does not understand is left out";
    ui.selectable_label(false, format!("{} (newer)", preset.name)).on_hover_text(tooltip)
}
