//! Exporting a take.

use std::convert::Infallible;
use std::path::PathBuf;

use egui::{ProgressBar, Ui};
use periphon_core::Choice;
use periphon_files::check::Specification;
use periphon_files::convert::MasterFormat;
use periphon_scene::link::ExportState;
use periphon_scene::{ExportOptions, Overview, TakeInfo};

use super::{SceneContext, export_options, export_report};
use crate::ui::theme;
use crate::ui::widgets::{Caption, FileField, FileKind, error, question};

static ITEM: FileKind = FileKind { noun: "master", extensions: &["oam"], is_new: true };
static MASTER: FileKind = FileKind { noun: "master", extensions: &["wav"], is_new: true };

#[derive(Default)]
pub(super) struct ExportSection {
    /// The take and the faders, as they were last shown.
    options: ExportOptions,
    /// The master's path, and whether there is a file there.
    master: FileField<(PathBuf, bool)>,
    /// The file that the user is being asked about.
    replacing: Option<PathBuf>,
}

impl ExportSection {
    pub fn poll(&mut self, cx: SceneContext) {
        match self.master.take() {
            // A file dialog has asked already.
            Some((path, true)) if self.master.was_typed() => self.replacing = Some(path),
            Some((path, _)) => self.start(cx, path),
            None => {}
        }
    }

    /// `take` is None while there is none that can be exported.
    pub fn show(&mut self, ui: &mut Ui, cx: SceneContext, overview: &Overview, take: Option<&TakeInfo>) {
        self.options.take = take.map(|take| take.number).or(self.options.take);
        let format = self.choices(ui, cx, overview);
        if let ExportState::Running(share) = cx.status.export {
            ui.horizontal(|ui| {
                if ui.button("Cancel").clicked() {
                    cx.link.cancel_export();
                }
                ui.add(ProgressBar::new(share as f32).corner_radius(theme::RADIUS).show_percentage());
            });
            return ui.ctx().request_repaint_after_secs(0.1);
        }
        if let Some(path) = self.replacing.take() {
            match question(ui, &format!("{} is there already.", path.display()), "Replace it", "Leave it") {
                Some(true) => self.start(cx, path),
                Some(false) => {}
                None => self.replacing = Some(path),
            }
            return;
        }
        let look = |path: &std::path::Path| Ok::<_, Infallible>((path.to_owned(), path.exists()));
        ui.add_enabled_ui(take.is_some(), |ui| {
            self.master.show(ui, if format == MasterFormat::MpegH { &ITEM } else { &MASTER }, look)
        });
        match &cx.status.export {
            ExportState::Done(exported) if take.is_some() => export_report::show(ui, exported),
            ExportState::Failed(fault) if take.is_some() => error(ui, &format!("Nothing was exported: {fault}")),
            _ => {}
        }
    }

    /// Returns the format that is chosen.
    fn choices(&mut self, ui: &mut Ui, cx: SceneContext, overview: &Overview) -> MasterFormat {
        let before = *cx.preferences.lock();
        let mut now = before;
        let tooltip =
            "EBU keeps the most. Atmos is laid out as a Dolby Atmos master. MPEG-H is an OAM file and mono WAV files";
        if let Some(index) =
            Caption::plain("Profile", tooltip).segments(ui, MasterFormat::NAMES, now.export.format.index())
        {
            now.export.format = MasterFormat::ALL[index];
        }
        let check = Caption::plain("Check For", "What the master is held to once it has been written");
        now.specification = check.menu(ui, Specification::ALL, now.specification);
        if overview.monitors > 0 {
            let caption = Caption::plain("Faders", "Off, each track is written as it was at its insert");
            self.options.faders = caption.switch(ui, self.options.faders);
        }
        export_options::show(ui, &mut now.export);
        if now != before {
            let mut preferences = cx.preferences.lock();
            preferences.export = now.export;
            preferences.specification = now.specification;
            cx.edits.mark_unsaved();
        }
        now.export.format
    }

    fn start(&mut self, cx: SceneContext, path: PathBuf) {
        let preferences = *cx.preferences.lock();
        self.options.conversion = preferences.export;
        self.options.specification = Some(preferences.specification);
        if let Err(error) = cx.link.export(path, self.options.clone()) {
            self.master.set_error(error);
        }
    }
}
