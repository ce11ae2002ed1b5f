//! The files that describe a listener's room: their HRTFs, and a custom layout.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Ui;
use periphon_core::SampleRate;
use periphon_core::binaural::HrtfSet;
use periphon_core::engine::RendererSet;

use super::edits::Edits;
use super::theme;
use super::widgets::{FileField, FileKind, heading};
use crate::setup::Setup;

static LAYOUT_FILE: FileKind = FileKind { noun: "layout", extensions: &["json", "yaml", "yml"], is_new: false };

static SOFA_FILE: FileKind = FileKind { noun: "SOFA file", extensions: &["sofa"], is_new: false };

#[derive(Default)]
pub struct SetupFiles {
    layout_file: FileField<Arc<RendererSet>>,
    /// Loaded sets are cached only while they are in use, so this keeps the set alive until the setup has looked it up.
    sofa_file: FileField<(PathBuf, Arc<HrtfSet>)>,
}

impl SetupFiles {
    /// Uses a file that has finished loading. Returns true if that is a layout, which should now be chosen.
    pub fn poll(&mut self, setup: &Setup, edits: &Edits) -> bool {
        if let Some((path, _set)) = self.sofa_file.take() {
            edits.mark_unsaved();
            setup.choose_hrtfs(|choice| choice.path = Some(path));
        }
        let Some(renderers) = self.layout_file.take() else { return false };
        edits.mark_unsaved();
        setup.set_custom_layout(renderers);
        true
    }

    pub fn hrtfs(&mut self, ui: &mut Ui, setup: &Setup, edits: &Edits) {
        let choice = setup.hrtf_choice();
        ui.horizontal(|ui| {
            let Some(path) = &choice.path else {
                return ui.label("HRTFs: KEMAR, by Gardner and Martin, MIT");
            };
            if ui.button("Use built-in").clicked() {
                edits.mark_unsaved();
                setup.choose_hrtfs(|choice| choice.path = None);
            }
            let name = egui::RichText::new(path.file_name().unwrap_or_default().to_string_lossy());
            ui.add(
                egui::Label::new(name.color(if choice.fault.is_some() { theme::ERROR } else { theme::TEXT }))
                    .truncate(),
            )
        });
        let rate = choice.rate.unwrap_or(SampleRate(48_000.0));
        self.sofa_file.show_with_progress(ui, &SOFA_FILE, move |path, progress| {
            periphon_files::sofa::read_with_progress(path, rate, progress).map(|set| (path.to_owned(), set))
        });
    }

    pub fn custom_layout(&mut self, ui: &mut Ui, setup: &Setup) {
        heading(ui, "Custom layout");
        match (setup.settings().custom, setup.layout_fault()) {
            (Some(renderers), _) => {
                let layout = renderers.layout();
                let summary = format!(
                    "{}: {} loudspeakers on {} outputs",
                    layout.name(),
                    layout.speakers().len(),
                    layout.channels()
                );
                ui.colored_label(theme::TEXT, summary)
            }
            (None, Some(fault)) => {
                ui.colored_label(theme::ERROR, format!("The project's layout cannot be read: {fault}"))
            }
            (None, None) => ui.label("None. Periphon, ear-render or IEM files."),
        };
        self.layout_file.show(ui, &LAYOUT_FILE, |path| {
            periphon_files::layout::read(path).map(|layout| Arc::new(RendererSet::new(layout)))
        });
    }
}
