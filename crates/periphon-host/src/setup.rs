//! What to load, and how to connect it.

use std::ops::Range;

use crate::profile::HostProfile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Clap,
    Vst3,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Clap, Self::Vst3];

    /// The file or folder that holds all the plugins in this format.
    pub fn bundle_name(self) -> &'static str {
        match self {
            Self::Clap => "Periphon.clap",
            Self::Vst3 => "Periphon.vst3",
        }
    }

    /// The saved state that holds `json`. CLAP's streams have no length, so there the plugin writes one first.
    pub fn state_from_json(self, json: &[u8]) -> Vec<u8> {
        match self {
            Self::Clap => [&(json.len() as u64).to_le_bytes(), json].concat(),
            Self::Vst3 => json.to_vec(),
        }
    }
}

/// One of the plugins in a bundle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    Periphon,
    MultiOut,
    Monitor,
}

impl Product {
    pub const ALL: [Self; 3] = [Self::Periphon, Self::MultiOut, Self::Monitor];
    pub const PANNERS: [Self; 2] = [Self::Periphon, Self::MultiOut];

    pub fn name(self) -> &'static str {
        match self {
            Self::Periphon => "Periphon",
            Self::MultiOut => "Periphon Multi-Out",
            Self::Monitor => "Periphon Monitor",
        }
    }
}

/// The channel counts of the main input and the main output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bus {
    pub inputs: usize,
    pub outputs: usize,
}

/// VST3 speaker arrangements: one bit for each loudspeaker, one mask for each bus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrangements {
    pub inputs: Vec<u64>,
    pub outputs: Vec<u64>,
}

/// What a CLAP port's channels are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NamedPort {
    /// Each channel's loudspeaker, by its number in surround.h.
    Surround(Vec<u8>),
    /// This many channels, in ACN order and SN3D normalisation.
    Ambisonic(usize),
}

/// The ways in which VST3 hosts hand `process` an output bus that they do not listen to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BusBuffers {
    /// Real buffers, which the host then ignores.
    Present,
    /// The full channel count, and a null array of channels.
    NullArray,
    /// The full channel count, and an array of null channels.
    NullChannels,
    /// A channel count of zero.
    NoChannels,
    /// The list of buses stops short of this one.
    Omitted,
}

/// VST3 output buses that the host does not listen to.
#[derive(Clone, Debug)]
pub struct UnusedBuses {
    /// Bus 0 is the main output.
    pub buses: Range<usize>,
    /// What the host says of them in `activateBus`.
    pub active: bool,
    pub buffers: BusBuffers,
}

#[derive(Clone, Debug)]
pub struct Setup {
    pub format: Format,
    pub profile: HostProfile,
    pub product: Product,
    /// `None` keeps the plugin's default bus.
    pub bus: Option<Bus>,
    pub sample_rate: f64,
    pub max_frames: usize,
    /// Whether the plugin is told that this is a bounce, and not playback in real time.
    pub offline: bool,
    /// The track's name and colour.
    pub track: Option<(String, [u8; 3])>,
    /// VST3 only: the exact arrangements to ask for, in place of `bus`.
    pub arrangements: Option<Arrangements>,
    /// CLAP only: what to configure the main output as, after `bus`.
    pub named_output: Option<NamedPort>,
    /// VST3 only.
    pub unused: Option<UnusedBuses>,
}

impl Setup {
    /// Periphon on its default bus, at 48 kHz, with buffers of up to 4096 frames.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            profile: HostProfile::Plain,
            product: Product::Periphon,
            bus: None,
            sample_rate: 48_000.0,
            max_frames: 4096,
            offline: false,
            track: None,
            arrangements: None,
            named_output: None,
            unused: None,
        }
    }

    pub fn profile(self, profile: HostProfile) -> Self {
        Self { profile, ..self }
    }

    pub fn named_output(self, port: NamedPort) -> Self {
        Self { named_output: Some(port), ..self }
    }

    pub fn product(self, product: Product) -> Self {
        Self { product, ..self }
    }

    pub fn bus(self, inputs: usize, outputs: usize) -> Self {
        Self { bus: Some(Bus { inputs, outputs }), ..self }
    }

    pub fn sample_rate(self, sample_rate: f64) -> Self {
        Self { sample_rate, ..self }
    }

    pub fn max_frames(self, max_frames: usize) -> Self {
        Self { max_frames, ..self }
    }

    pub fn arrangements(self, arrangements: Arrangements) -> Self {
        Self { arrangements: Some(arrangements), ..self }
    }

    pub fn unused(self, unused: UnusedBuses) -> Self {
        Self { unused: Some(unused), ..self }
    }
}
