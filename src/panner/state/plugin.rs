//! What the adapters ask of the panner's shared state.

use periphon_core::engine::{Delays, TestSignal};
use periphon_core::motion::Shape;
use periphon_core::{Controls, SampleRate};

use super::State;
use crate::wrapper::{Bridge, Fields, Plugin, Timing, Track};

/// What the latency and the tail are worked out for, until the host has named a rate.
const USUAL_RATE: SampleRate = SampleRate(48_000.0);

impl State {
    /// It takes no lock, so the audio thread may call it.
    pub fn timing_with(&self, controls: &Controls, delays: Delays) -> Timing {
        // The test signal needs no input, and a free motion keeps time. A capture must see silence too, since it may
        // be played over sound.
        let is_testing = self.telemetry.test() != TestSignal::Off;
        let runs_free = controls.motion_free && controls.motion != Shape::Off;
        let stays_awake = is_testing || runs_free || self.link.is_capturing();
        Timing { latency: delays.latency, tail: delays.tail, stays_awake, is_watched: self.telemetry.is_watched() }
    }
}

impl Plugin for State {
    fn bridge(&self) -> &Bridge {
        &self.bridge
    }

    fn save_fields(&self) -> Fields {
        self.serialize_fields()
    }

    fn load_fields(&self, fields: &Fields) {
        self.deserialize_fields(fields);
        self.setup.prepare_for(&self.modulated_controls(), self.telemetry.bus());
    }

    fn timing(&self) -> Timing {
        let controls = self.modulated_controls();
        let settings = self.setup.settings();
        let rate = settings.hrtfs.as_ref().map_or(USUAL_RATE, |set| set.rate());
        self.timing_with(&controls, Delays::of(&controls, &settings, self.telemetry.bus(), rate))
    }

    fn prepare(&self) {
        self.setup.prepare();
    }

    fn set_track(&self, track: &Track) {
        self.link.set_track(&track.name, track.colour);
    }

    fn repaint(&self) {
        self.telemetry.repaint.request_repaint_with(self.telemetry.is_watched());
    }
}
