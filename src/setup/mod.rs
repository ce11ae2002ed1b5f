//! What every plugin keeps beside its parameters: the room that it plays in, and what it has loaded and not understood.
//!
//! [`fields`] names what is stored. [`repair()`] checks stored parameters, and [`newer`] keeps what a newer version has
//! stored.

mod correction;
mod deferred_drop;
pub mod fields;
mod hrtfs;
mod newer;
mod peaks;
pub mod repair;

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, OnceLock};

use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;
use periphon_core::Controls;
use periphon_core::engine::{Bus, EngineSettings, HostRouting, RendererCache, RendererSet};
use periphon_scene::link::Playback;
use serde::Serialize;

pub use correction::CorrectionFile;
pub use peaks::Peaks;
pub use repair::repair;

use crate::wrapper::{Activation, Fields};
use correction::CorrectionChoice;
use deferred_drop::DeferredDrop;
use fields::{get, put};
use hrtfs::HrtfChoice;
use newer::{FORMAT, LoadedFields, StateVersion};

/// The audio thread uses only `changed`.
pub struct Setup {
    /// Whether the audio thread has yet to read new settings, or anything else that is not a parameter.
    pub changed: ChangeFlag,
    repaint: RepaintNotifier,
    settings: Mutex<SharedSettings>,
    /// The fields as they were loaded. Unknown ones, and an unreadable layout, are saved again as they came.
    loaded: Mutex<LoadedFields>,
    layout_fault: Mutex<Option<String>>,
    hrtfs: Mutex<HrtfChoice>,
    /// Only a Monitor has one.
    correction: Mutex<CorrectionChoice>,
    /// Present from the first activation. It is slow to build, and a host that only scans must not pay for that.
    cache: OnceLock<Arc<RendererCache>>,
    /// Last, so that it is dropped after the settings.
    deferred_drop: DeferredDrop,
}

/// Any thread raises it, and the audio thread takes it down.
#[derive(Default)]
pub struct ChangeFlag(AtomicBool);

impl ChangeFlag {
    pub fn raise(&self) {
        self.0.store(true, Release);
    }

    pub fn take(&self) -> bool {
        self.0.load(Relaxed) && self.0.swap(false, Acquire)
    }
}

/// The engine's settings, and their way to the audio thread.
struct SharedSettings {
    current: EngineSettings,
    audio_thread: triple_buffer::Input<EngineSettings>,
}

impl Setup {
    /// With the audio thread's end of the settings. A change of them has the editor drawn again through `repaint`.
    pub fn new(repaint: RepaintNotifier) -> (Self, triple_buffer::Output<EngineSettings>) {
        let (audio_thread, output) = triple_buffer::triple_buffer(&EngineSettings::default());
        let setup = Self {
            changed: ChangeFlag::default(),
            repaint,
            settings: Mutex::new(SharedSettings { current: EngineSettings::default(), audio_thread }),
            loaded: Mutex::default(),
            layout_fault: Mutex::default(),
            hrtfs: Mutex::default(),
            correction: Mutex::default(),
            cache: OnceLock::new(),
            deferred_drop: DeferredDrop,
        };
        (setup, output)
    }

    /// Loads the HRTFs for the host's rate, and takes up its names for the channels.
    pub fn activate(&self, &Activation { rate, buses, .. }: &Activation) {
        self.cache.get_or_init(RendererCache::shared);
        self.choose_hrtfs(|choice| choice.rate = Some(rate));
        let arrangement = match &buses.outputs[..] {
            [main] => main.arrangement.as_ref(),
            _ => None,
        };
        let host =
            arrangement.and_then(HostRouting::new).map(|host| host.with_inputs(buses.input.arrangement.as_ref()));
        self.edit_settings(|settings| settings.host = host.map(Arc::new));
    }

    /// Builds what the audio thread has found to be missing.
    pub fn prepare(&self) {
        self.cache.get().inspect(|cache| cache.prepare(&self.settings()));
    }

    /// Builds what these controls will need, so that the audio thread does not find it missing.
    pub fn prepare_for(&self, controls: &Controls, bus: Bus) {
        if self.cache.get().is_some_and(|cache| !cache.is_prepared(controls, &self.settings(), bus)) {
            self.prepare();
        }
    }

    /// What the outputs carry under these controls. None until the first activation.
    pub fn playback(&self, controls: &Controls, bus: Bus, latency: u32) -> Option<Playback> {
        Some(Playback::new(controls, self.cache.get()?.resolve(controls, &self.settings(), bus), latency))
    }

    pub fn settings(&self) -> EngineSettings {
        self.settings.lock().current.clone()
    }

    pub fn edit_settings(&self, edit: impl FnOnce(&mut EngineSettings)) {
        let SharedSettings { current: settings, audio_thread } = &mut *self.settings.lock();
        edit(settings);
        self.deferred_drop.keep(settings.tables());
        audio_thread.write(settings.clone());
        self.changed.raise();
        self.repaint.request_repaint();
    }

    /// The layout itself is saved, not the path that it came from.
    pub fn set_custom_layout(&self, renderers: Arc<RendererSet>) {
        self.loaded.lock().replace(fields::LAYOUT, periphon_files::layout::to_json(renderers.layout()));
        *self.layout_fault.lock() = None;
        self.edit_settings(|settings| settings.custom = Some(renderers));
    }

    /// Why the custom layout in the loaded state could not be used.
    pub fn layout_fault(&self) -> Option<String> {
        self.layout_fault.lock().clone()
    }

    /// Takes up the custom layout and the HRTFs of a stored state.
    pub fn load(&self, stored: &Fields) {
        let custom = self.stored_renderers(stored);
        self.edit_settings(|settings| settings.custom = custom);
        self.choose_hrtfs(|choice| choice.path = get(stored, fields::SOFA_FILE));
    }

    /// Notes what was `stored`, once the plugin has loaded it. `own` and `controls` are what it would save now.
    pub fn finish_loading(&self, stored: &Fields, own: Fields, controls: &impl Serialize) {
        let understood = self.with_own_fields(own);
        self.loaded.lock().load(stored, understood, controls);
    }

    /// The plugin's `own` fields, together with the setup's and with all that was loaded and not understood.
    pub fn to_save(&self, own: Fields, controls: &impl Serialize) -> Fields {
        let own = self.with_own_fields(own);
        self.loaded.lock().to_save(own, controls)
    }

    /// The newer version that saved this instance, until the user has been told.
    pub fn newer_version(&self) -> Option<StateVersion> {
        self.loaded.lock().version_to_report()
    }

    pub fn dismiss_newer_version(&self) {
        self.loaded.lock().dismiss();
    }

    /// The custom layout is not among them, since it is kept as text.
    fn with_own_fields(&self, mut own: Fields) -> Fields {
        put(&mut own, fields::FORMAT, &FORMAT);
        put(&mut own, fields::SOFA_FILE, &self.hrtf_choice().path);
        own
    }

    fn stored_renderers(&self, stored: &Fields) -> Option<Arc<RendererSet>> {
        let parsed = stored.get(fields::LAYOUT).map(|json| periphon_files::layout::parse(json.as_bytes(), "Custom"));
        *self.layout_fault.lock() = parsed.as_ref().and_then(|parsed| parsed.as_ref().err()).map(ToString::to_string);
        let layout = parsed?.ok()?;
        // Undo reloads the state often, and the same layout needs no new renderers and no crossfade.
        let unchanged = self.settings().custom.filter(|renderers| *renderers.layout() == layout);
        Some(unchanged.unwrap_or_else(|| Arc::new(RendererSet::new(layout))))
    }
}
