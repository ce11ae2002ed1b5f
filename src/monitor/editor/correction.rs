//! Loading a correction for the listener's headphones.

use egui::{Label, RichText, Ui};
use periphon_files::equaliser;

use super::context::FrameContext;
use crate::setup::CorrectionFile;
use crate::ui::theme;
use crate::ui::widgets::{FileField, FileKind, ParameterWidgets, dimmed_unless};

static EQ_FILE: FileKind = FileKind { noun: "EQ file", extensions: &["txt"], is_new: false };

#[derive(Default)]
pub struct CorrectionSection {
    file: FileField<CorrectionFile>,
}

impl CorrectionSection {
    /// Uses a file that has finished loading, whichever tab is open by then.
    pub fn poll(&mut self, cx: &mut FrameContext) {
        if let Some(file) = self.file.take() {
            cx.edits.mark_unsaved();
            cx.state.setup.choose_correction(Some(file));
            cx.edits.set(&cx.state.params.headphone_eq, true);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let choice = cx.state.setup.correction_choice();
        let params = &cx.state.params;
        dimmed_unless(ui, choice.file.is_some() && cx.routing.is_on_headphones(), |ui| {
            cx.switch(ui, &params.headphone_eq);
        });
        ui.horizontal(|ui| {
            let Some(file) = &choice.file else { return ui.label("No EQ. AutoEq or Equalizer APO files.") };
            if ui.button("Remove").clicked() {
                cx.edits.mark_unsaved();
                cx.state.setup.choose_correction(None);
            }
            ui.add(Label::new(RichText::new(&file.name).color(theme::TEXT)).truncate())
        });
        if let Some(fault) = choice.fault {
            ui.colored_label(theme::ERROR, format!("The project's EQ cannot be used: {fault}"));
        }
        self.file.show(ui, &EQ_FILE, |path| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            equaliser::read(path).map(|(text, _)| CorrectionFile { name, text })
        });
    }
}
