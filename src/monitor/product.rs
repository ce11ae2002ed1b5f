//! The Monitor's identity and buses. Hosts store all of it, so lists only ever grow at the end.

use std::sync::{Arc, LazyLock};

use nice_plug::prelude::*;
use periphon_core::MAX_CHANNELS;
use periphon_core::monitor::MonitorControls;
use periphon_scene::link::SceneService;

use super::editor::Window;
use super::processor::{DEFAULT_WIDTH, MonitorProcessor, bus};
use super::state::State;
use crate::wrapper::{Buses, Descriptor, Processor, Product, Widths};

static BUSES: LazyLock<Vec<Buses>> = LazyLock::new(|| {
    let others = (2..=MAX_CHANNELS).filter(|&width| width != DEFAULT_WIDTH);
    [DEFAULT_WIDTH].into_iter().chain(others).map(|width| Buses::new(width, width)).collect()
});

pub struct Monitor;

impl Product for Monitor {
    const DESCRIPTOR: Descriptor = Descriptor {
        name: "Periphon Monitor",
        description: "Loudness, listening and export for the master bus",
        clap_id: "org.periphon.monitor",
        vst3_class_id: *b"PeriphonMonitor1",
        configurations: &BUSES,
        widths: Widths::Equal,
    };

    type Plugin = State;
    type Editor = Window;

    fn create() -> (Arc<State>, Box<dyn Processor>) {
        let (state, settings, report) = State::new(bus(&Self::DESCRIPTOR.default_buses()));
        let state = Arc::new(state);
        (state.clone(), Box::new(MonitorProcessor::new(state, settings, report, SceneService::of_process())))
    }

    fn editor(state: &Arc<State>) -> Option<Window> {
        Window::new(state.clone())
    }

    fn sanitise_state(stored: &mut PluginState) {
        crate::setup::repair(stored, MonitorControls::sanitised);
    }

    fn remote_controls(State { params, .. }: &State, context: &mut impl RemoteControlsContext) {
        context.add_section("Periphon Monitor", |section| {
            section.add_page("Listening", |page| {
                page.add_param(&params.listen);
                page.add_param(&params.dim);
                page.add_param(&params.dim_level);
                page.add_param(&params.bass_management);
                [&params.crossover, &params.head_yaw, &params.head_pitch, &params.head_roll]
                    .into_iter()
                    .for_each(|it| page.add_param(it));
            });
        });
    }
}
