//! What the adapters need from a plugin.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use nice_plug::prelude::{Editor, PluginState, RemoteControlsContext};
use periphon_core::motion::TransportPosition;
use periphon_core::{MAX_CHANNELS, SampleRate};

use super::bridge::Bridge;
use super::buses::Buses;
use super::parameters::ParameterIndex;

/// The saved settings that are not parameters, each as JSON.
pub type Fields = BTreeMap<String, String>;

/// A plugin's identity and buses. Hosts store all of it, so none of it may change.
#[derive(Clone, Copy)]
pub struct Descriptor {
    pub name: &'static str,
    pub description: &'static str,
    pub clap_id: &'static str,
    pub vst3_class_id: [u8; 16],
    /// The default comes first. CLAP knows each by its index, so the list grows only at its end.
    pub configurations: &'static LazyLock<Vec<Buses>>,
    pub widths: Widths,
}

/// The widths that a host may ask for, on the main input and the main output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Widths {
    /// Only those of the configurations.
    Listed,
    /// Any on each.
    Any,
    /// The same on both, from two up.
    Equal,
}

impl Descriptor {
    pub fn default_buses(&self) -> Buses {
        self.configurations[0].clone()
    }

    pub(super) fn accepts(&self, buses: &Buses) -> bool {
        let fits =
            |least: usize| buses.outputs.len() == 1 && buses.widths().all(|it| (least..=MAX_CHANNELS).contains(&it));
        match self.widths {
            Widths::Listed => self.configurations.iter().any(|offered| offered.widths().eq(buses.widths())),
            Widths::Any => fits(1),
            Widths::Equal => fits(2) && buses.input.channels == buses.output_channels(),
        }
    }
}

/// One entry in the host's list of plugins.
pub trait Product: 'static {
    const DESCRIPTOR: Descriptor;

    type Plugin: Plugin;
    type Editor: Editor;

    fn create() -> (Arc<Self::Plugin>, Box<dyn Processor>);

    /// None on a system where the editor cannot run.
    fn editor(plugin: &Arc<Self::Plugin>) -> Option<Self::Editor>;

    /// Gives every parameter of a stored state a valid value, before any is applied.
    fn sanitise_state(state: &mut PluginState);

    /// Declares CLAP's pages of eight controls.
    fn remote_controls(plugin: &Self::Plugin, context: &mut impl RemoteControlsContext);
}

/// The part of an instance that all threads share.
pub trait Plugin: Send + Sync + 'static {
    fn bridge(&self) -> &Bridge;

    fn save_fields(&self) -> Fields;

    fn load_fields(&self, fields: &Fields);

    /// What [`Processor::timing`] will give once the audio thread has caught up.
    fn timing(&self) -> Timing;

    /// Builds what the processor has found to be missing, which may take some milliseconds. In real time it is called
    /// on the main thread.
    fn prepare(&self);

    fn set_track(&self, track: &Track);

    /// Has the editor drawn again, if it is open. The audio thread calls it too.
    fn repaint(&self);
}

/// The part of an instance that belongs to the audio thread. Only `activate` may allocate.
pub trait Processor: Send {
    /// Every parameter has been set by then.
    fn activate(&mut self, activation: &Activation);

    /// Forgets the audio that has gone by.
    fn reset(&mut self);

    /// `plain` is in the parameter's own unit. It is the index of a choice, and 0 or 1 for a switch.
    fn set_parameter(&mut self, parameter: ParameterIndex, plain: f32);

    /// Tells where the host's transport is at the next sample.
    fn set_transport(&mut self, transport: TransportPosition);

    fn begin_block(&mut self, block: BlockInfo);

    /// In how many samples, at the soonest, a change that is made in `samples` will be heard.
    fn due(&mut self, samples: usize) -> usize;

    /// Renders `frames` in place. The inputs arrive on the first channels, and the rest arrive silent.
    fn process(&mut self, channels: &mut [&mut [f32]], frames: Range<usize>);

    /// Lets the plugin see the finished block, as for its meters.
    fn end_block(&mut self, outputs: &[&mut [f32]]);

    /// False if the parameters call for something that only [`Plugin::prepare`] can build.
    fn is_prepared(&mut self) -> bool;

    fn timing(&mut self) -> Timing;
}

/// What holds from one activation to the next.
pub struct Activation<'a> {
    pub rate: SampleRate,
    pub buses: &'a Buses,
    pub is_offline: bool,
}

/// What can change from one block to the next.
#[derive(Clone, Copy, Debug)]
pub struct BlockInfo {
    /// How many output channels, counted from the first, the host is listening to.
    pub connected_outputs: usize,
    /// Whether the host says that it is bouncing.
    pub is_offline: bool,
}

/// What a host must know to line the output up, and to decide when the plugin may sleep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timing {
    /// The samples by which the output lags the input.
    pub latency: u32,
    /// The most samples for which the output sounds after the input has stopped.
    pub tail: u32,
    /// Whether `process` must be called even while the input is silent.
    pub stays_awake: bool,
    /// Whether an editor would show more if it were. That is worth asking for only where asking costs nothing.
    pub is_watched: bool,
}

/// The track that the plugin is on, as far as the host has described it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Track {
    pub name: String,
    /// Red, green and blue.
    pub colour: Option<[u8; 3]>,
}
