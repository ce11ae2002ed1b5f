//! What a Monitor's threads share, and the faces of it that the adapters and the scene see.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use periphon_core::engine::{Bus, EngineSettings, RendererSet};
use periphon_core::monitor::{ControlRoom, MonitorControls, SpeakerSwitches};
use periphon_core::{ChannelSet, Controls, MAX_CHANNELS, SampleRate};
use periphon_scene::OutputChoices;
use periphon_scene::link::{Instance, Link, LinkSettings, Playback};

use super::params::Parameters;
use super::telemetry::{Report, Telemetry};
use crate::setup::Setup;
use crate::setup::fields::{self, get, put};
use crate::ui::Preferences;
use crate::wrapper::{Bridge, Fields, Plugin, Request, Timing, Track};

/// What the tail is worked out for, until the host has named a rate.
const USUAL_RATE: SampleRate = SampleRate(48_000.0);

/// The audio thread uses `telemetry`, `bridge`, the switches and the setup's flag, and locks nothing.
pub struct State {
    pub params: Arc<Parameters>,
    pub telemetry: Telemetry,
    pub bridge: Bridge,
    pub link: Arc<Link>,
    pub preferences: Mutex<Preferences>,
    /// As of the last activation.
    pub bus: Mutex<Bus>,
    /// A bit for each loudspeaker that is soloed.
    soloed: AtomicU64,
    /// A bit for each loudspeaker that is muted.
    muted: AtomicU64,
    pub setup: Setup,
}

impl State {
    /// The state, with the audio thread's ends: for reading the settings, and for reporting to the editor.
    pub fn new(bus: Bus) -> (Self, triple_buffer::Output<EngineSettings>, Report) {
        let (telemetry, report) = Telemetry::new();
        let (setup, settings) = Setup::new(telemetry.repaint.clone());
        let params = Arc::new(Parameters::new());
        let state = Self {
            bridge: Bridge::new(params.parameter_set()),
            params,
            telemetry,
            link: Arc::new(Link::of_monitor()),
            preferences: Mutex::default(),
            bus: Mutex::new(bus),
            soloed: 0.into(),
            muted: 0.into(),
            setup,
        };
        (state, settings, report)
    }

    /// The parameters, with the host's modulation.
    pub fn modulated_controls(&self) -> MonitorControls {
        Parameters::modulated(&self.bridge.parameters)
    }

    pub fn switches(&self) -> SpeakerSwitches {
        let [soloed, muted] = [&self.soloed, &self.muted].map(|bits| bits.load(Relaxed));
        let set = |bits: u64| ChannelSet::first(MAX_CHANNELS).filter(|speaker| bits >> speaker & 1 == 1);
        SpeakerSwitches { soloed: set(soloed), muted: set(muted) }
    }

    pub fn set_switches(&self, switches: SpeakerSwitches) {
        for (bits, set) in [(&self.soloed, switches.soloed), (&self.muted, switches.muted)] {
            bits.store(set.iter().map(|speaker| 1u64 << speaker).sum(), Relaxed);
        }
        self.setup.changed.raise();
    }

    /// It takes no lock, so the audio thread may call it.
    pub fn timing_at(&self, rate: SampleRate) -> Timing {
        let is_watched = self.telemetry.is_watched.load(Relaxed);
        Timing { latency: 0, tail: ControlRoom::tail(rate), stays_awake: self.link.is_capturing(), is_watched }
    }

    fn own_fields(&self) -> Fields {
        let mut own = Fields::new();
        put(&mut own, fields::EDITOR, &*self.preferences.lock());
        let link = self.link.settings();
        put(&mut own, fields::SCENE, &link.scene);
        put(&mut own, fields::OSC, &link.osc);
        put(&mut own, fields::PRESENTATIONS, &link.presentations);
        put(&mut own, fields::HEADPHONE_CORRECTION, &self.setup.correction_choice().file);
        let SpeakerSwitches { soloed, muted } = self.switches();
        put(&mut own, fields::SOLOED, &soloed.iter().collect::<Vec<_>>());
        put(&mut own, fields::MUTED, &muted.iter().collect::<Vec<_>>());
        own
    }
}

impl Plugin for State {
    fn bridge(&self) -> &Bridge {
        &self.bridge
    }

    fn save_fields(&self) -> Fields {
        self.setup.to_save(self.own_fields(), &self.params.controls())
    }

    fn load_fields(&self, stored: &Fields) {
        self.setup.load(stored);
        self.setup.choose_correction(get(stored, fields::HEADPHONE_CORRECTION));
        *self.preferences.lock() = get::<Preferences>(stored, fields::EDITOR).sanitised();
        let set = |key: &str| get::<Vec<usize>>(stored, key).into_iter().filter(|&it| it < MAX_CHANNELS).collect();
        self.set_switches(SpeakerSwitches { soloed: set(fields::SOLOED), muted: set(fields::MUTED) });
        let mut link = LinkSettings::default();
        link.scene = get(stored, fields::SCENE);
        link.osc = get(stored, fields::OSC);
        link.presentations = get(stored, fields::PRESENTATIONS);
        self.link.restore(link);
        self.setup.finish_loading(stored, self.own_fields(), &self.params.controls());
    }

    fn timing(&self) -> Timing {
        self.timing_at(self.setup.settings().hrtfs.map_or(USUAL_RATE, |set| set.rate()))
    }

    fn prepare(&self) {
        self.setup.prepare();
    }

    fn set_track(&self, track: &Track) {
        self.link.set_track(&track.name, track.colour);
    }

    fn repaint(&self) {
        self.telemetry.repaint.request_repaint_with(self.telemetry.is_watched.load(Relaxed));
    }
}

impl Instance for State {
    fn controls(&self) -> Controls {
        self.modulated_controls().for_tracks()
    }

    fn set_output(&self, output: &OutputChoices, custom: Option<&Arc<RendererSet>>) {
        if let Some(renderers) = custom {
            self.setup.set_custom_layout(renderers.clone());
        }
        let controls = self.params.controls();
        for (parameter, normalised) in
            self.params.changes_to(&controls.following(&output.applied_to(controls.for_tracks())))
        {
            self.bridge.parameters.set(parameter, normalised);
        }
        self.bridge.request(Request::Rescan);
        Instance::repaint(self);
    }

    fn playback(&self) -> Option<Playback> {
        let bus = *self.bus.lock();
        self.setup.playback(&self.controls(), bus, 0)
    }

    fn overrides_changed(&self) {
        self.setup.changed.raise();
        Instance::repaint(self);
    }

    /// A capture keeps a sleeping host awake.
    fn capture_changed(&self) {
        self.bridge.request(Request::CheckTiming);
        Instance::repaint(self);
    }

    fn settings_changed(&self) {
        self.bridge.request(Request::Unsaved);
        Instance::repaint(self);
    }

    fn repaint(&self) {
        self.telemetry.repaint.request_repaint();
    }
}
