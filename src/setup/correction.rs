//! The correction for the listener's headphones.

use std::sync::Arc;

use periphon_files::equaliser;
use serde::{Deserialize, Serialize};

use super::Setup;

/// The file's text is saved, and not its path, so that the project opens on any machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CorrectionFile {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct CorrectionChoice {
    pub file: Option<CorrectionFile>,
    /// Why it cannot be used. It is saved again all the same.
    pub fault: Option<String>,
}

impl Setup {
    pub fn correction_choice(&self) -> CorrectionChoice {
        self.correction.lock().clone()
    }

    pub fn choose_correction(&self, file: Option<CorrectionFile>) {
        let mut choice = self.correction.lock();
        // Undo reloads the state often, and the same text needs no crossfade.
        if choice.file == file {
            return;
        }
        let parsed = file.as_ref().map(|file| equaliser::parse(&file.text)).transpose();
        *choice = CorrectionChoice { file, fault: parsed.as_ref().err().map(ToString::to_string) };
        self.edit_settings(|settings| settings.headphone_correction = parsed.ok().flatten().map(Arc::new));
    }
}
