//! The two panners' identities and buses. Hosts store all of it, so lists only ever grow at the end.

use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use nice_plug::prelude::{PluginState, RemoteControlsContext};
use periphon_core::SpeakerPosition::{self, *};
use periphon_core::{Arrangement, Controls};

use crate::panner::editor::Window;
use crate::panner::processor::{self, PannerProcessor};
use crate::panner::state::State;
use crate::wrapper::{Buses, Descriptor, Port, Processor, Product, Widths};

/// What tells the two panners apart.
pub trait Variant: 'static {
    const DESCRIPTOR: Descriptor;
}

/// For hosts whose tracks can be wide.
pub struct WideBus;

/// For hosts whose tracks are stereo.
pub struct MultiOut;

impl Variant for WideBus {
    const DESCRIPTOR: Descriptor = Descriptor {
        name: "Periphon",
        description: "Object-audio panner for multichannel tracks",
        clap_id: "org.periphon.panner",
        vst3_class_id: *b"PeriphonWideBus1",
        configurations: &WIDE_BUSES,
        widths: Widths::Any,
    };
}

impl Variant for MultiOut {
    const DESCRIPTOR: Descriptor = Descriptor {
        name: "Periphon Multi-Out",
        description: "Object-audio panner with twelve stereo outputs",
        clap_id: "org.periphon.panner-multi-out",
        vst3_class_id: *b"PeriphonMultiOut",
        configurations: &STEREO_OUTPUTS,
        widths: Widths::Listed,
    };
}

static WIDE_BUSES: LazyLock<Vec<Buses>> = LazyLock::new(wide_buses);
static STEREO_OUTPUTS: LazyLock<Vec<Buses>> = LazyLock::new(stereo_outputs);

fn wide_buses() -> Vec<Buses> {
    let equal = |width: usize| Buses::new(width, width);
    let mut all = vec![Buses::new(2, 24)];
    all.extend((2..=32).step_by(2).map(equal));
    for inputs in [2, 1] {
        all.extend([6, 8, 10, 12, 16].map(|outputs| Buses::new(inputs, outputs)));
    }
    all.extend([Buses::new(1, 2), Buses::new(1, 24)]);
    all.extend((34..=64).step_by(2).map(equal));
    all.push(Buses::new(2, 64));
    all.extend((1..=63).step_by(2).map(equal));
    all.extend(surround_buses());
    all.extend((1..=7).map(|order| {
        named_output(&format!("Ambisonics {order}"), (order + 1) * (order + 1), Arrangement::Ambisonics(order))
    }));
    all
}

/// They are in SMPTE order, so that the default Channel Order is true to them.
fn surround_buses() -> [Buses; 4] {
    let front = [FrontLeft, FrontRight, FrontCentre, Lfe];
    let sides = [SideLeft, SideRight];
    let back = [BackLeft, BackRight];
    let top = [TopFrontLeft, TopFrontRight, TopBackLeft, TopBackRight];
    let surround = |name: &str, groups: &[&[SpeakerPosition]]| {
        let channels = groups.concat();
        named_output(name, channels.len(), Arrangement::Speakers(channels))
    };
    [
        surround("5.1", &[&front, &back]),
        surround("7.1", &[&front, &sides, &back]),
        surround("5.1.4", &[&front, &back, &top]),
        surround("7.1.4", &[&front, &sides, &back, &top]),
    ]
}

fn named_output(name: &str, channels: usize, arrangement: Arrangement) -> Buses {
    let mut buses = Buses::new(2, channels);
    buses.name = format!("Stereo in, {name} out");
    buses.outputs[0].arrangement = Some(arrangement);
    buses
}

fn stereo_outputs() -> Vec<Buses> {
    let mut buses = Buses::new(2, 2);
    buses.name = "12 stereo outputs".to_owned();
    buses.outputs.extend((3..24).step_by(2).map(|first| Port::new(&format!("Out {first}-{}", first + 1), 2)));
    vec![buses]
}

pub struct Panner<V>(PhantomData<V>);

impl<V: Variant> Product for Panner<V> {
    const DESCRIPTOR: Descriptor = V::DESCRIPTOR;

    type Plugin = State;
    type Editor = Window;

    fn create() -> (Arc<State>, Box<dyn Processor>) {
        let (state, settings, report) = State::new(processor::bus(&V::DESCRIPTOR.default_buses()));
        let state = Arc::new(state);
        (state.clone(), Box::new(PannerProcessor::new(state, settings, report)))
    }

    fn editor(state: &Arc<State>) -> Option<Window> {
        Window::new(state.clone())
    }

    fn sanitise_state(stored: &mut PluginState) {
        crate::setup::repair(stored, Controls::sanitised);
    }

    fn remote_controls(state: &State, context: &mut impl RemoteControlsContext) {
        crate::panner::remote_pages::declare(&state.params, context);
    }
}
