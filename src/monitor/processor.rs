//! The Monitor's audio thread. The meter and the capture take the mix as it arrives, and then the control room has it.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use periphon_core::SampleRate;
use periphon_core::dsp::Channels;
use periphon_core::engine::{Bus, EngineSettings};
use periphon_core::loudness::LoudnessMeter;
use periphon_core::monitor::{ControlRoom, MonitorControls};
use periphon_core::motion::TransportPosition;
use periphon_scene::link::{AudioHandle, SceneService};

use super::params::Parameters;
use super::state::State;
use super::telemetry::Report;
use crate::wrapper::{Activation, BlockInfo, Buses, ParameterIndex, Processor, Timing};

/// The width that a host gets unless it asks for another. It matches the panner's.
pub const DEFAULT_WIDTH: usize = 24;

pub struct MonitorProcessor {
    /// The parameters, with automation and modulation.
    controls: MonitorControls,
    /// Whether the control room has yet to hear of a change to them.
    has_changes: bool,
    settings: triple_buffer::Output<EngineSettings>,
    report: Report,
    scene: AudioHandle,
    /// Where the transport is at the next sample.
    transport: TransportPosition,
    /// Present from the first activation.
    active: Option<Active>,
    /// Last, so that it outlives the control room's references to shared data.
    state: Arc<State>,
}

struct Active {
    rate: SampleRate,
    bus: Bus,
    room: ControlRoom,
    meter: LoudnessMeter,
}

pub fn bus(buses: &Buses) -> Bus {
    let channels = buses.output_channels();
    // A host that takes the default as it comes may be using only the first two channels, as it is on the tracks.
    Bus { inputs: channels, outputs: channels, follows_track: channels != DEFAULT_WIDTH }
}

impl MonitorProcessor {
    pub fn new(
        state: Arc<State>,
        settings: triple_buffer::Output<EngineSettings>,
        report: Report,
        service: Arc<SceneService>,
    ) -> Self {
        Self {
            controls: MonitorControls::default(),
            has_changes: false,
            settings,
            report,
            scene: AudioHandle::new(service, state.link.clone(), state.clone()),
            transport: TransportPosition::default(),
            active: None,
            state,
        }
    }

    /// Passes on any change to the parameters, the settings, the switches or OSC's overrides.
    fn update(&mut self) {
        let Some(Active { room, meter, .. }) = &mut self.active else { return };
        if std::mem::take(&mut self.has_changes) | self.state.setup.changed.take() {
            let tracked = self.controls.following(&self.scene.overrides().applied_to(self.controls.for_tracks()));
            room.set(&tracked, self.settings.read(), self.state.switches());
            let routing = room.routing();
            meter.set_weights(|channel| routing.loudness_weight(channel));
        }
    }
}

impl Processor for MonitorProcessor {
    fn activate(&mut self, activation: &Activation) {
        let Activation { rate, buses, is_offline } = *activation;
        let bus = bus(buses);
        *self.state.bus.lock() = bus;
        self.state.setup.activate(activation);
        self.scene.set_channels(bus.inputs);
        self.scene.activate(rate, is_offline);
        // A host activates the plugin again after a bounce, whose loudness the user is about to read.
        let meter = self.active.take().filter(|last| last.rate == rate && last.bus == bus).map(|last| last.meter);
        let meter = meter.unwrap_or_else(|| {
            self.state.telemetry.ask_for_reset();
            LoudnessMeter::new(rate, bus.inputs)
        });
        self.active = Some(Active { rate, bus, room: ControlRoom::new(rate, bus), meter });
        self.has_changes = true;
        self.update();
    }

    fn reset(&mut self) {
        self.transport = TransportPosition::default();
        self.active.iter_mut().for_each(|active| active.room.reset());
    }

    fn set_parameter(&mut self, parameter: ParameterIndex, plain: f32) {
        Parameters::set_control(&mut self.controls, parameter, plain);
        self.has_changes = true;
    }

    fn set_transport(&mut self, transport: TransportPosition) {
        if transport.is_valid() {
            self.transport = transport;
        }
    }

    fn begin_block(&mut self, block: BlockInfo) {
        self.scene.set_offline(block.is_offline);
        let Some(Active { meter, .. }) = &mut self.active else { return };
        if self.state.telemetry.take_reset(&mut self.report) {
            meter.reset();
        }
        meter.set_paused(self.state.telemetry.is_paused.load(Relaxed));
    }

    fn due(&mut self, samples: usize) -> usize {
        self.active.as_ref().map_or(samples, |active| active.room.due(samples))
    }

    fn process(&mut self, channels: &mut [&mut [f32]], frames: Range<usize>) {
        self.update();
        let Some(Active { rate, room, meter, .. }) = &mut self.active else { return };
        let telemetry = &self.state.telemetry;
        let mix = Channels::new(channels, frames.clone());
        self.scene.observer().record_mix(self.transport, mix);
        if self.transport.playing {
            self.transport.seconds += frames.len() as f64 / rate.0;
        }
        meter.process(mix);
        telemetry.publish(meter.reading(), &mut self.report);
        if telemetry.is_watched.load(Relaxed) {
            telemetry.repaint.request_repaint_with(telemetry.input_peaks.measure(mix.iter()));
        }
        room.process(channels, frames);
    }

    fn end_block(&mut self, outputs: &[&mut [f32]]) {
        if self.state.telemetry.is_watched.load(Relaxed) {
            self.state.telemetry.output_peaks.measure(outputs.iter().map(|channel| &**channel));
        }
    }

    fn is_prepared(&mut self) -> bool {
        self.update();
        self.active.as_ref().is_none_or(|active| active.room.is_prepared())
    }

    fn timing(&mut self) -> Timing {
        self.active.as_ref().map_or_else(Timing::default, |active| self.state.timing_at(active.rate))
    }
}
