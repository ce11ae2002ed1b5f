//! The panner's audio thread.
//!
//! The adapter hands over each parameter's plain value, which sets one field of the controls. OSC's overrides are laid
//! over those, and the engine plays the result. The scene and the editor only watch what it plays.

use std::ops::Range;
use std::sync::Arc;

use periphon_core::engine::{Bus, Delays, Engine, EngineSettings};
use periphon_core::motion::TransportPosition;
use periphon_core::{Controls, SampleRate};
use periphon_scene::link::{AudioHandle, SceneService};

use crate::panner::params::Parameters;
use crate::panner::state::State;
use crate::panner::telemetry::Report;
use crate::wrapper::{Activation, BlockInfo, Buses, ParameterIndex, Processor, Timing};

pub struct PannerProcessor {
    /// The parameters, with automation and modulation.
    controls: Controls,
    /// Whether the engine has yet to hear of a change to them.
    has_changes: bool,
    settings: triple_buffer::Output<EngineSettings>,
    report: Report,
    scene: AudioHandle,
    /// Present from the first activation.
    engine: Option<Engine>,
    rate: SampleRate,
    is_offline: bool,
    /// Last, so that it outlives the engine's references to shared data.
    state: Arc<State>,
}

pub fn bus(buses: &Buses) -> Bus {
    let inputs = buses.input.channels;
    let outputs = buses.output_channels();
    // These are the widest that we offer. A host that takes one as it comes may be showing only the first two channels.
    let is_catch_all = inputs != outputs && [24, 64].contains(&outputs);
    Bus { inputs, outputs, follows_track: !is_catch_all }
}

impl PannerProcessor {
    pub fn new(state: Arc<State>, settings: triple_buffer::Output<EngineSettings>, report: Report) -> Self {
        Self {
            controls: Controls::default(),
            has_changes: false,
            settings,
            report,
            scene: AudioHandle::new(SceneService::of_process(), state.link.clone(), state.clone()),
            engine: None,
            rate: SampleRate(0.0),
            is_offline: false,
            state,
        }
    }

    /// Tells the engine of any change to the parameters, the settings or OSC's overrides.
    fn update_engine(&mut self) {
        let Some(engine) = &mut self.engine else { return };
        if std::mem::take(&mut self.has_changes) | self.state.setup.changed.take() {
            engine.set(&self.scene.overrides().applied_to(self.controls), self.settings.read());
        }
    }
}

impl Processor for PannerProcessor {
    fn activate(&mut self, activation: &Activation) {
        let Activation { rate, buses, is_offline } = *activation;
        self.state.telemetry.set_bus(bus(buses));
        self.state.setup.activate(activation);
        self.scene.activate(rate, is_offline);
        self.engine = Some(Engine::new(rate, bus(buses)).with_cleared_outputs());
        self.rate = rate;
        self.is_offline = is_offline;
        self.has_changes = true;
        self.update_engine();
    }

    fn reset(&mut self) {
        if let Some(engine) = &mut self.engine {
            engine.reset();
        }
    }

    fn set_parameter(&mut self, parameter: ParameterIndex, plain: f32) {
        Parameters::set_control(&mut self.controls, parameter, plain);
        self.has_changes = true;
    }

    fn set_transport(&mut self, transport: TransportPosition) {
        if let Some(engine) = &mut self.engine {
            engine.set_transport(transport);
        }
    }

    fn begin_block(&mut self, block: BlockInfo) {
        let Some(engine) = &mut self.engine else { return };
        engine.set_outputs(block.connected_outputs);
        engine.set_test(self.state.telemetry.test());
        if std::mem::replace(&mut self.is_offline, block.is_offline) != block.is_offline {
            self.scene.set_offline(block.is_offline);
        }
    }

    fn due(&mut self, samples: usize) -> usize {
        self.update_engine();
        self.engine.as_ref().map_or(samples, |engine| engine.due(samples))
    }

    fn process(&mut self, channels: &mut [&mut [f32]], frames: Range<usize>) {
        #[cfg(feature = "allocation-guard")]
        panic_if_asked(&channels[0][frames.clone()]);
        self.update_engine();
        if let Some(engine) = &mut self.engine {
            let mut observer = self.scene.observer();
            engine.process_observed(channels, frames, &mut |segment| observer.record(&segment));
        }
    }

    fn end_block(&mut self, outputs: &[&mut [f32]]) {
        if let Some(engine) = &self.engine {
            self.state.telemetry.observe(engine, outputs, &mut self.report);
        }
    }

    fn is_prepared(&mut self) -> bool {
        self.update_engine();
        self.engine.as_ref().is_none_or(Engine::is_prepared)
    }

    fn timing(&mut self) -> Timing {
        let Some(engine) = &self.engine else { return Timing::default() };
        let delays = Delays::of(&self.controls, self.settings.read(), engine.bus(), self.rate);
        self.state.timing_with(&self.controls, delays)
    }
}

/// The tests' bundles panic on an input sample with these bits, so that a host can see the recovery.
#[cfg(feature = "allocation-guard")]
fn panic_if_asked(input: &[f32]) {
    const PANIC_SAMPLE: u32 = 0x7FC0_DEAD;
    if input.iter().any(|sample| sample.to_bits() == PANIC_SAMPLE) {
        assert_no_alloc::permit_alloc(|| panic!("a test asked for this panic"));
    }
}
