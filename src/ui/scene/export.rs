//! Exporting a take, and the report of what was written.

use std::convert::Infallible;
use std::path::PathBuf;

use egui::{Label, ProgressBar, RichText, Ui};
use periphon_core::Choice;
use periphon_scene::link::ExportState;
use periphon_scene::{ExportOptions, Exported, Overview, Profile, TakeInfo};

use super::SceneContext;
use crate::ui::theme;
use crate::ui::widgets::{Caption, FileField, FileKind, error, heading, note, question};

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
        let profile = cx.preferences.lock().profile;
        let caption = Caption::plain("Profile", "EBU keeps the most. Atmos is laid out as a Dolby Atmos master");
        if let Some(index) = caption.segments(ui, Profile::NAMES, profile.index()) {
            cx.preferences.lock().profile = Profile::ALL[index];
            cx.edits.mark_unsaved();
        }
        if overview.monitors > 0 {
            let caption = Caption::plain("Faders", "Off, each track is written as it was at its insert");
            self.options.faders = caption.switch(ui, self.options.faders);
        }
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
        ui.add_enabled_ui(take.is_some(), |ui| self.master.show(ui, &MASTER, look));
        match &cx.status.export {
            ExportState::Done(exported) if take.is_some() => report(ui, exported),
            ExportState::Failed(fault) if take.is_some() => error(ui, &format!("Nothing was exported: {fault}")),
            _ => {}
        }
    }

    fn start(&mut self, cx: SceneContext, path: PathBuf) {
        self.options.profile = cx.preferences.lock().profile;
        if let Err(error) = cx.link.export(path, self.options.clone()) {
            self.master.set_error(error);
        }
    }
}

fn report(ui: &mut Ui, exported: &Exported) {
    ui.colored_label(theme::TEXT, format!("Exported {}.", exported.summary()));
    exported.notes.iter().for_each(|text| note(ui, text, theme::WARNING));
    let Some(faders) = &exported.faders else { return };
    heading(ui, "Faders");
    for fader in &faders.tracks {
        let colour = if fader.doubt.is_some() { theme::WARNING } else { theme::MUTED };
        ui.add(Label::new(RichText::new(format!("{}:  {fader}", fader.name)).small().color(colour)).wrap());
    }
    note(ui, &format!("Unexplained: {:.1} dB of the mix", faders.unexplained.0), theme::TEXT);
}
