//! A plugin instance's place in a scene.
//!
//! Each kind of thread has a type of its own:
//!
//! | Thread | Type | Does |
//! |---|---|---|
//! | The audio thread | [`AudioHandle`] | Reads what OSC has set, and shows the scene what the engine plays |
//! | The host's other threads | [`Link`] | Saves and restores the settings, and serves the editor |
//! | The scene's own, one in a process | [`SceneService`] | Reads and writes the files, and calls the [`Instance`] |
//!
//! ```
//! use std::sync::Arc;
//!
//! use periphon_core::engine::{Bus, Engine, EngineSettings, RendererSet};
//! use periphon_core::{Controls, SampleRate};
//! use periphon_scene::link::{AudioHandle, Instance, Link, SceneService};
//! use periphon_scene::{OutputChoices, Scene};
//!
//! struct Plugin;
//!
//! impl Instance for Plugin {
//!     fn controls(&self) -> Controls {
//!         Controls::default()
//!     }
//!
//!     fn set_output(&self, _: &OutputChoices, _: Option<&Arc<RendererSet>>) {}
//! }
//!
//! let folder = tempfile::tempdir()?;
//! let link = Arc::new(Link::default());
//! link.set_track("Flute", None);
//! let mut handle = AudioHandle::new(SceneService::under(folder.path().to_owned()), link.clone(), Arc::new(Plugin));
//!
//! // The host activates the plugin, here for a bounce.
//! let rate = SampleRate(48_000.0);
//! let mut engine = Engine::new(rate, Bus { inputs: 2, outputs: 2, follows_track: true });
//! handle.activate(rate, true);
//!
//! // The audio thread plays a block.
//! engine.set(&handle.overrides().applied_to(Plugin.controls()), &EngineSettings::default());
//! let mut observer = handle.observer();
//! engine.process_observed(&mut [&mut [0.5; 64], &mut [0.5; 64]], 0..64, &mut |segment| observer.record(&segment));
//! drop(observer);
//!
//! let scene = Scene::under(folder.path(), Scene::DEFAULT_NAME);
//! assert_eq!(scene.overview().members[0].name, "Flute");
//! # Ok::<(), std::io::Error>(())
//! ```

mod audio_handle;
mod clash;
mod commands;
mod exporting;
mod instance;
mod levels;
mod numbers;
mod port;
mod scenes;
mod service;
mod session;
mod settings;
mod slot;
mod transport;

use std::path::PathBuf;
use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize};
use std::sync::{Arc, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use periphon_core::Position;
use periphon_files::programme::{GroupLevel, Presentation};

pub use crate::capture::Playback;
pub use audio_handle::{AudioHandle, Observer};
pub use clash::Clash;
pub use exporting::ExportState;
pub use instance::Instance;
pub use service::SceneService;
pub use settings::LinkSettings;

use crate::capture::Feed;
use crate::osc::Override;
use crate::{Error, ExportOptions, Overview, Scene, sanitise};
use commands::Commands;
use exporting::Export;
use levels::SharedLevels;
use service::Inbox;
use settings::NumberSource;

/// The service thread answers a request well within this time, unless the disk has hung.
const TIME_TO_JOIN: Duration = Duration::from_secs(5);
/// In [`Link::transport_position`], for no position.
const NOT_PLAYED: u64 = f64::NAN.to_bits();

/// What an editor shows of its instance and its scene.
#[derive(Clone)]
#[non_exhaustive]
pub struct Status {
    /// What is saved with the project.
    pub settings: LinkSettings,
    /// The number that the others see, which may be lent.
    pub number: Option<u32>,
    /// The name that the others see.
    pub name: String,
    /// What OSC has put in place of the parameters.
    pub overrides: Override,
    /// While a Monitor auditions a presentation that changes this track: its name, and how the track plays in it.
    pub audition: Option<(String, GroupLevel)>,
    /// The scene, or why there is no link to it. It is kept up to date only after [`Link::watch`].
    pub overview: Result<Arc<Overview>, Arc<Error>>,
    /// The clash of numbers that this instance is in, or else the scene's largest.
    pub clash: Option<Clash>,
    /// Why the last [`Link::command`] failed.
    pub command_fault: Option<Arc<Error>>,
    /// How far the last [`Link::export`] has got.
    pub export: ExportState,
}

/// An instance's link to its scene, for every thread but the audio thread.
///
/// It does nothing until an [`AudioHandle`] is made for it. No method touches the disk, or waits for a thread that does.
pub struct Link {
    /// Whether the instance is a Monitor. That has no number, and is not a member.
    is_monitor: bool,
    state: Mutex<LinkState>,
    export: Mutex<Arc<Export>>,
    commands: Mutex<Commands>,
    /// Whether the service thread has yet to acknowledge the latest revision of the settings.
    joining: AtomicBool,
    /// The bits of the transport's position in seconds, from the audio thread. The service thread takes it away.
    transport_position: AtomicU64,
    /// Whether the audio thread should report the object's position and level.
    observed: AtomicBool,
    /// Whether it should report the loudness too.
    metered: AtomicBool,
    levels: SharedLevels,
    /// How many channels a Monitor has.
    channels: AtomicUsize,
    /// The sample rate in hertz.
    rate: AtomicU32,
    /// Whether the audio thread should record what it plays.
    capturing: AtomicBool,
    /// Where it records. Both threads only ever try this lock, and the service thread only while `capturing` is false.
    /// So neither waits on it.
    feed: std::sync::Mutex<Option<Feed>>,
}

/// What a link has for as long as its [`AudioHandle`] lives.
struct Attachment {
    service: Arc<Inbox>,
    /// Each call in progress has a clone of the outer `Arc`, which lets the [`AudioHandle`] wait for them.
    instance: Arc<Arc<dyn Instance>>,
    /// Carries the overrides to the audio thread.
    overrides: triple_buffer::Input<Override>,
    /// Carries the position that a motion has reached from the audio thread.
    position: triple_buffer::Output<Option<Position>>,
}

/// What the host's threads and the service thread share. Its lock is never held while a file is used.
struct LinkState {
    attachment: Option<Attachment>,
    settings: LinkSettings,
    /// How often the service thread has been asked to act on `settings`.
    revision: u64,
    /// When it was last asked.
    requested: Instant,
    number_source: NumberSource,
    /// When a new number was loaded, in microseconds, until the service thread has taken note.
    loaded_at: Option<u64>,
    /// None unless it is in a scene.
    number_in_use: Option<u32>,
    track_name: String,
    track_colour: Option<[u8; 3]>,
    overrides: Override,
    /// As in [`Status`].
    audition: Option<(String, GroupLevel)>,
    /// What a Monitor has the tracks play.
    auditioned: Option<Presentation>,
    /// Whether the editor is open.
    watching: bool,
    /// The scene that it has joined, or why it could not.
    scene: Option<Result<Scene, Arc<Error>>>,
    overview: Arc<Overview>,
}

impl LinkState {
    fn number(&self) -> Option<u32> {
        self.number_in_use.or(self.settings.number)
    }

    fn name(&self) -> String {
        let given = [&self.settings.name, &self.track_name].into_iter().find(|name| !name.is_empty());
        given.cloned().unwrap_or_else(|| format!("Object {}", self.number().unwrap_or(1)))
    }

    fn set_overrides(&mut self, overrides: Override) {
        if std::mem::replace(&mut self.overrides, overrides) != overrides {
            self.send_overrides();
        }
    }

    fn set_audition(&mut self, audition: Option<(String, GroupLevel)>) {
        if self.audition != audition {
            self.audition = audition;
            self.send_overrides();
        }
    }

    fn send_overrides(&mut self) {
        if let Some(attachment) = &mut self.attachment {
            attachment.overrides.write(self.overrides.with_audition(self.audition.as_ref().map(|(_, level)| *level)));
            attachment.instance.overrides_changed();
        }
    }

    fn release_object(&mut self) {
        self.set_overrides(self.overrides.of_head());
    }
}

impl Default for Link {
    fn default() -> Self {
        let state = LinkState {
            attachment: None,
            settings: LinkSettings::default(),
            revision: 0,
            requested: Instant::now(),
            number_source: NumberSource::default(),
            loaded_at: None,
            number_in_use: None,
            track_name: String::new(),
            track_colour: None,
            overrides: Override::default(),
            audition: None,
            auditioned: None,
            watching: false,
            scene: None,
            overview: Arc::default(),
        };
        Self {
            is_monitor: false,
            state: Mutex::new(state),
            export: Mutex::default(),
            commands: Mutex::default(),
            joining: false.into(),
            transport_position: NOT_PLAYED.into(),
            observed: false.into(),
            metered: false.into(),
            levels: SharedLevels::default(),
            channels: 2.into(),
            rate: 48_000.into(),
            capturing: false.into(),
            feed: None.into(),
        }
    }
}

impl Link {
    /// The link of a Monitor, which captures the mix. `Link::default()` is that of a track.
    pub fn of_monitor() -> Self {
        let link = Self { is_monitor: true, ..Self::default() };
        link.state.lock().track_name = "Master".to_owned();
        link
    }

    /// Whether the scene is capturing this instance. It takes no lock, so the audio thread may call it too.
    pub fn is_capturing(&self) -> bool {
        self.capturing.load(Acquire)
    }

    /// Sets whether OSC may move the object. False also gives it back to its parameters. The head follows either way.
    pub fn follow_osc(&self, follows: bool) {
        let mut state = self.state.lock();
        state.settings.follows_osc = follows;
        if !follows {
            state.release_object();
        }
    }

    /// Takes the name of the host's track, and its colour as red, green and blue.
    pub fn set_track(&self, name: &str, colour: Option<[u8; 3]>) {
        let mut state = self.state.lock();
        if !(self.is_monitor && name.is_empty()) {
            state.track_name = sanitise::name(name);
        }
        state.track_colour = colour;
    }

    /// Tells the link whether an editor is open. The scene publishes positions and levels only while one is.
    pub fn watch(self: &Arc<Self>, watching: bool) {
        self.state.lock().watching = watching;
        if watching {
            self.join();
            self.wake();
        }
    }

    /// For a Monitor: has each track play at its group's level in `presentation`, or with none as it is mixed.
    ///
    /// That lasts only while the editor is open, and is suspended during a capture, which needs every track as it is.
    pub fn audition(&self, presentation: Option<Presentation>) {
        self.state.lock().auditioned = presentation;
    }

    /// What an editor should show now.
    pub fn status(&self) -> Status {
        let export = self.export.lock().state();
        let command_fault = self.commands.lock().fault.clone();
        let state = self.state.lock();
        let overview = match &state.scene {
            Some(Err(fault)) => Err(fault.clone()),
            _ if self.is_joining() && state.requested.elapsed() > TIME_TO_JOIN => Err(Arc::new(Error::DiskTimedOut)),
            _ => Ok(state.overview.clone()),
        };
        Status {
            settings: state.settings.clone(),
            number: state.number(),
            name: state.name(),
            overrides: state.overrides,
            audition: state.audition.clone(),
            clash: overview.as_ref().ok().and_then(|overview| Clash::seen_by(state.number(), overview)),
            overview,
            command_fault,
            export,
        }
    }

    /// Moves the instances of a clash, in whichever process they run, to a new scene. They keep their own numbers.
    pub fn move_to_new_scene(self: &Arc<Self>, clash: &Clash) {
        let group = clash.group;
        self.command(move |scene| scene.resolve(group, Some(scene.unused_name())));
    }

    /// Makes the lent numbers of a clash the instances' own.
    pub fn keep_numbers(self: &Arc<Self>, clash: &Clash) {
        let group = clash.group;
        self.command(move |scene| scene.resolve(group, None));
    }

    /// Exports the scene's capture on a thread of its own, which goes on when the editor closes.
    pub fn export(&self, path: PathBuf, options: ExportOptions) -> Result<(), Arc<Error>> {
        self.cancel_export();
        let export = Export::start(self.scene()?, path, options)?;
        *self.export.lock() = export;
        Ok(())
    }

    /// Stops the export that is under way, if there is one. It returns at once.
    pub fn cancel_export(&self) {
        self.export.lock().cancel();
    }

    /// Forgets how the last export ended, once there is a new capture.
    pub fn forget_export(&self) {
        self.export.lock().forget();
    }

    fn scene(&self) -> Result<Scene, Arc<Error>> {
        self.state.lock().scene.clone().unwrap_or_else(|| Err(Arc::new(Error::NotJoined)))
    }

    /// None while the other thread has it. A panic that the plugin caught must not end the capture.
    fn try_feed(&self) -> Option<MutexGuard<'_, Option<Feed>>> {
        match self.feed.try_lock() {
            Ok(feed) => Some(feed),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    fn service(&self) -> Option<Arc<Inbox>> {
        self.state.lock().attachment.as_ref().map(|attachment| attachment.service.clone())
    }

    /// None once the plugin has closed.
    fn with_instance<R>(&self, call: impl FnOnce(&dyn Instance) -> R) -> Option<R> {
        let instance = self.state.lock().attachment.as_ref().map(|attachment| attachment.instance.clone())?;
        Some(call(&**instance))
    }

    fn wake(&self) {
        self.service().inspect(|service| service.wake());
    }

    fn rate(&self) -> u32 {
        self.rate.load(Relaxed)
    }
}
