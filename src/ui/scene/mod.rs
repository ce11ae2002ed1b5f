//! The panels that show a scene and command it: the capture, the tracks, clashes of numbers and OSC.

mod capture;
pub mod clash;
mod export;
mod export_options;
mod export_report;
mod members;
mod osc;

use std::sync::Arc;

use egui::Ui;
use parking_lot::Mutex;
use periphon_scene::link::{Link, Status};
use periphon_scene::{Overview, Scene};

pub use capture::CapturePanel;
pub use members::member_row;
pub use osc::OscSection;

use super::edits::Edits;
use super::preferences::Preferences;
use super::widgets::{Caption, error};

/// What these panels work with during one frame.
#[derive(Clone, Copy)]
pub struct SceneContext<'a> {
    pub link: &'a Arc<Link>,
    pub status: &'a Status,
    pub edits: &'a Edits,
    pub preferences: &'a Mutex<Preferences>,
}

impl<'a> SceneContext<'a> {
    /// The scene. If there is no link to it, this shows why instead, and that `unaffected` is not affected.
    pub fn overview(self, ui: &mut Ui, unaffected: &str) -> Option<&'a Overview> {
        let show =
            |fault: &_| error(ui, &format!("There is no link to the scene, and {unaffected} is not affected: {fault}"));
        self.status.overview.as_deref().inspect_err(show).ok()
    }

    /// The field for the scene's name.
    pub fn name_field(self, ui: &mut Ui) {
        let saved = &self.status.settings.scene;
        let caption =
            Caption::plain("Scene Name", "Instances with the same name see each other and are captured together");
        if let Some(scene) = caption.text_field(ui, saved, Scene::DEFAULT_NAME).filter(|typed| typed != saved) {
            self.edits.mark_unsaved();
            self.link.edit(|settings| settings.scene = scene);
            ui.ctx().request_repaint();
        }
    }
}

/// What is most wrong with the scene, if anything is.
pub fn warning(status: &Status) -> Option<String> {
    let overview = status.overview.as_ref().ok()?;
    if let Some(fault) = &overview.capture_fault {
        return Some(format!("{fault}."));
    }
    if let Some(fault) = &overview.osc_fault {
        return Some(format!("OSC: {fault}."));
    }
    // A clash of one number is most often a duplicated track, which needs no attention.
    let warning = "Two projects share this scene, or tracks were copied. Part them, or keep the numbers, under Scene.";
    status.clash.as_ref().filter(|clash| clash.numbers.len() > 1).map(|_| warning.to_owned())
}
