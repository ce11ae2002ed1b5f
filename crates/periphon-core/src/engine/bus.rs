//! The host's channels, and the layout that suits them.

use crate::NamedLayout::{self, *};

/// The layout that each channel count suggests, from the widest down.
const BY_WIDTH: [(usize, NamedLayout); 8] = [
    (24, Surround222),
    (16, Surround916),
    (14, Surround914),
    (12, Surround714),
    (10, Surround514),
    (8, Surround71),
    (6, Surround51),
    (4, Quad),
];

/// The channels that a host gives to a track's panner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bus {
    /// How many channels carry input. An object is made of the first two.
    pub inputs: usize,
    /// How many channels can be played on.
    pub outputs: usize,
    /// Whether the number of outputs says how wide the track is. If not, the layout Auto means stereo.
    pub follows_track: bool,
}

impl Bus {
    /// What Auto means here.
    pub(crate) fn auto_layout(self) -> NamedLayout {
        if self.follows_track { self.largest_layout() } else { Stereo }
    }

    /// What a layout that is too wide falls back to.
    pub(crate) fn largest_layout(self) -> NamedLayout {
        BY_WIDTH.iter().find(|(channels, _)| *channels <= self.outputs).map_or(Stereo, |(_, layout)| *layout)
    }
}
