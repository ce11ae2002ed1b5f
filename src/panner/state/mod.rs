//! What an instance's threads share: the parameters, and the settings that are not parameters.
//!
//! [`saving`] stores them with the project. [`plugin`] and [`scene`] are the faces that the adapters and the scene see.

mod plugin;
mod saving;
mod scene;
#[cfg(test)]
pub mod tests;

use std::sync::Arc;

use parking_lot::Mutex;
use periphon_core::Controls;
use periphon_core::engine::{Bus, EngineSettings};
use periphon_scene::link::Link;

use crate::panner::params::Parameters;
use crate::panner::telemetry::{Report, Telemetry};
use crate::setup::Setup;
use crate::ui::Preferences;
use crate::wrapper::Bridge;

/// The audio thread uses `telemetry`, `bridge` and the setup's flag, and locks nothing.
pub struct State {
    pub params: Arc<Parameters>,
    pub telemetry: Telemetry,
    pub bridge: Bridge,
    pub link: Arc<Link>,
    pub preferences: Mutex<Preferences>,
    pub setup: Setup,
}

impl State {
    /// The state, with the audio thread's ends: for reading the settings, and for reporting to the editor.
    pub fn new(bus: Bus) -> (Self, triple_buffer::Output<EngineSettings>, Report) {
        let (telemetry, report) = Telemetry::new(bus);
        let (setup, settings) = Setup::new(telemetry.repaint.clone());
        let params = Arc::new(Parameters::new());
        let bridge = Bridge::new(params.parameter_set());
        (
            Self { params, telemetry, bridge, link: Arc::default(), preferences: Mutex::default(), setup },
            settings,
            report,
        )
    }

    /// The parameters, with the host's modulation.
    pub fn modulated_controls(&self) -> Controls {
        Parameters::modulated(&self.bridge.parameters)
    }
}
