//! Which HRTF set is in use.

use std::path::PathBuf;

use periphon_core::SampleRate;
use periphon_files::sofa;

use super::Setup;

#[derive(Clone, Debug, Default)]
pub struct HrtfChoice {
    /// The user's SOFA file. It is kept when the file cannot be read, as it may come back.
    pub path: Option<PathBuf>,
    /// Why the built-in set is playing in its place.
    pub fault: Option<String>,
    /// None until the plugin is first activated.
    pub rate: Option<SampleRate>,
}

impl Setup {
    pub fn hrtf_choice(&self) -> HrtfChoice {
        self.hrtfs.lock().clone()
    }

    /// Changes the choice and loads what it then names. Never call it on the audio thread.
    pub fn choose_hrtfs(&self, change: impl FnOnce(&mut HrtfChoice)) {
        let mut choice = self.hrtfs.lock();
        change(&mut choice);
        let Some(rate) = choice.rate else { return };
        let own = choice.path.as_deref().map(|path| sofa::read(path, rate)).transpose();
        choice.fault = own.as_ref().err().map(ToString::to_string);
        let set = own.ok().flatten().unwrap_or_else(|| sofa::built_in(rate));
        self.edit_settings(|settings| settings.hrtfs = Some(set));
    }
}
