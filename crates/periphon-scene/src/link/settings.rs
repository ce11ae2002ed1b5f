//! What an instance saves of its scene, and how a change of that reaches the service thread.
//!
//! A change takes effect in the link at once, raises its revision and leaves a request. The service thread acts on it
//! later and acknowledges that revision. In between the settings may change again, so the thread writes to them only
//! while the revision is still the one that it acted on.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::time::Instant;

use parking_lot::MutexGuard;
use periphon_files::programme::{Content, Presentations};
use serde::{Deserialize, Serialize};

use super::{Link, LinkState, numbers};
use crate::{Error, Scene, folder, osc, sanitise};

/// What an instance saves of its scene with the project. Start from `LinkSettings::default()`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LinkSettings {
    /// The scene's name.
    pub scene: String,
    /// Its own number, and never a lent one. None until it first joins.
    pub number: Option<u32>,
    /// The object's name, if it is not to have its track's.
    pub name: String,
    /// Whether OSC may move the object.
    pub follows_osc: bool,
    /// The scene's OSC settings. A scene that has none yet takes these.
    pub osc: osc::OscSettings,
    /// What a track is to the listener.
    pub content: Content,
    /// The mixes that a Monitor offers the listener.
    pub presentations: Presentations,
}

impl Default for LinkSettings {
    fn default() -> Self {
        let scene = Scene::DEFAULT_NAME.to_owned();
        Self {
            scene,
            number: None,
            name: String::new(),
            follows_osc: true,
            osc: osc::OscSettings::default(),
            content: Content::default(),
            presentations: Presentations::default(),
        }
    }
}

/// Where an instance's own number came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum NumberSource {
    /// It was spare in this process. The service thread replaces it if another process has it.
    Guessed,
    /// From the service thread or from the user.
    #[default]
    Chosen,
    /// From saved state.
    Loaded,
}

impl Link {
    /// What to save with the project.
    pub fn settings(&self) -> LinkSettings {
        self.state.lock().settings.clone()
    }

    /// Loads saved settings. The instance then joins the scene that they name.
    pub fn restore(self: &Arc<Self>, mut settings: LinkSettings) {
        settings = settings.sanitised();
        let mut state = self.state.lock();
        // An undo loads the state that an instance already has, which is no arrival.
        let is_known = state.number_source == NumberSource::Loaded
            && state.settings.number == settings.number
            && state.settings.scene == settings.scene;
        if (self.is_monitor || settings.number.is_some()) && !is_known {
            state.number_source = NumberSource::Loaded;
            state.loaded_at = Some(folder::now());
        }
        self.replace_settings(state, settings);
    }

    /// Changes the settings for the user.
    pub fn edit(self: &Arc<Self>, edit: impl FnOnce(&mut LinkSettings)) {
        let mut state = self.state.lock();
        let mut settings = state.settings.clone();
        edit(&mut settings);
        if state.number_source == NumberSource::Guessed && settings.number != state.settings.number {
            state.number_source = NumberSource::Chosen;
        }
        self.replace_settings(state, settings.sanitised());
    }

    /// Sets what a track is to the listener. Unlike [`Self::edit`], it is cheap enough for each step of a drag.
    pub fn set_content(&self, content: Content) {
        self.state.lock().settings.content = sanitise::content(content);
    }

    /// As [`Self::set_content`], for a Monitor's presentations.
    pub fn set_presentations(&self, presentations: Presentations) {
        self.state.lock().settings.presentations = presentations;
    }

    /// Whether the service thread has yet to act on the settings.
    pub fn is_joining(&self) -> bool {
        self.joining.load(Acquire)
    }

    /// None unless it is a Monitor.
    pub(super) fn presentations(&self) -> Option<Presentations> {
        self.is_monitor.then(|| self.state.lock().settings.presentations.clone())
    }

    /// Asks to join the scene, unless that has been asked already.
    pub(super) fn join(self: &Arc<Self>) {
        let Some(service) = self.service() else { return };
        // With a number from the start, what the host saves does not depend on how soon the disk answers.
        let settings = self.settings();
        let guess = (settings.number.is_none() && !self.is_monitor).then(|| service.spare_number(&settings.scene));
        let mut state = self.state.lock();
        if state.settings.number.is_none() && !self.is_monitor {
            state.settings.number = guess;
            state.number_source = NumberSource::Guessed;
        }
        if state.revision == 0 {
            self.request_join(state);
        }
    }

    pub(super) fn move_to(self: &Arc<Self>, scene: &str) {
        self.edit(|settings| scene.clone_into(&mut settings.scene));
        self.with_instance(|instance| instance.settings_changed());
    }

    /// The service thread has acted on one revision of the settings.
    pub(super) fn acknowledge(&self, revision: u64, scene: Result<Scene, Error>) {
        let mut state = self.state.lock();
        let fault = scene.as_ref().err().map(Error::to_string);
        if fault.is_some() {
            state.number_in_use = None;
        }
        let before = state.scene.replace(scene.map_err(Arc::new));
        self.joining.store(state.revision != revision, Release);
        drop(state);
        if before.and_then(Result::err).map(|error| error.to_string()) != fault {
            self.with_instance(|instance| instance.repaint());
        }
    }

    fn replace_settings(self: &Arc<Self>, mut state: MutexGuard<LinkState>, mut settings: LinkSettings) {
        settings.number = settings.number.or(state.settings.number);
        let is_news = settings != state.settings || state.loaded_at.is_some();
        state.settings = settings;
        if !state.settings.follows_osc {
            state.release_object();
        }
        // State that was saved before any number was given must save again as it was.
        if is_news && (self.is_monitor || state.settings.number.is_some()) {
            self.request_join(state);
        }
    }

    fn request_join(self: &Arc<Self>, mut state: MutexGuard<LinkState>) {
        let Some(service) = state.attachment.as_ref().map(|attachment| attachment.service.clone()) else { return };
        state.revision += 1;
        state.requested = Instant::now();
        self.joining.store(true, Release);
        drop(state);
        service.add_link(self);
    }
}

impl LinkSettings {
    fn sanitised(self) -> Self {
        Self {
            scene: Scene::sanitised_name(&self.scene),
            number: self.number.filter(|number| (1..=numbers::HIGHEST).contains(number)),
            name: sanitise::name(&self.name),
            content: sanitise::content(self.content),
            ..self
        }
    }
}
