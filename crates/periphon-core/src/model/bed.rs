//! A channel of a bed: a signal that is meant for one loudspeaker (BS.2076's DirectSpeakers).

use super::Headphones;
use crate::{Direction, EdgeLock, NamedLayout, Point, Position, Screen};

/// The standard layout that a bed was made for, as far as BS.2127's mapping rules tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// BS.2051's system F, which is 10.2.
    F,
    /// BS.2051's system H, which is 22.2.
    H,
    /// Any other standard layout.
    Other,
}

impl From<NamedLayout> for System {
    fn from(layout: NamedLayout) -> Self {
        match layout {
            NamedLayout::Surround102 => Self::F,
            NamedLayout::Surround222 => Self::H,
            _ => Self::Other,
        }
    }
}

/// A coordinate, and the range in which a loudspeaker counts as being there.
#[derive(Clone, Copy, Debug)]
pub struct Bounded {
    /// The coordinate itself.
    pub value: f64,
    /// The lower bound, or NaN if none is given.
    pub least: f64,
    /// The upper bound, or NaN if none is given.
    pub most: f64,
}

impl Bounded {
    /// A coordinate with no bounds.
    pub fn exactly(value: f64) -> Self {
        Self { value, least: f64::NAN, most: f64::NAN }
    }

    /// A bound that is not given is at `value`, which a screen edge lock may have moved.
    pub(crate) fn range(self, value: f64) -> (f64, f64) {
        let or_value = |bound: f64| if bound.is_nan() { value } else { bound };
        (or_value(self.least), or_value(self.most))
    }
}

/// The loudspeaker that a channel is meant for, as an audioBlockFormat of type DirectSpeakers gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpeakerBlock {
    /// BS.2051 labels, without their URN, the most wanted first.
    pub labels: Vec<String>,
    /// X, Y and Z if `has_xyz`, or else azimuth, elevation and distance.
    pub coordinates: [Bounded; 3],
    /// Whether the coordinates are Cartesian.
    pub has_xyz: bool,
    /// The edges of the screen that the loudspeaker is at.
    pub edge_lock: EdgeLock,
    /// As an amplitude.
    pub gain: f64,
    /// How it is to be played on headphones.
    pub headphones: Headphones,
}

impl SpeakerBlock {
    /// A loudspeaker in `direction`, with a BS.2051 label such as `M+030` if it has one.
    pub fn towards(label: Option<&str>, direction: Direction) -> Self {
        Self {
            labels: label.into_iter().map(str::to_owned).collect(),
            coordinates: [direction.azimuth.0, direction.elevation.0, 1.0].map(Bounded::exactly),
            has_xyz: false,
            edge_lock: EdgeLock::default(),
            gain: 1.0,
            headphones: Headphones::default(),
        }
    }

    /// Whether one of its labels names an LFE.
    pub fn has_lfe_label(&self) -> bool {
        self.labels.iter().any(|label| label == "LFE1" || label == "LFE2")
    }

    /// Its position, before any screen edge lock.
    pub fn position(&self) -> Position {
        let [first, second, third] = self.coordinates.map(|coordinate| coordinate.value);
        if self.has_xyz {
            Position::Room(Point::new(first, second, third))
        } else {
            Position::Sphere { direction: Direction::new(first, second), distance: third }
        }
    }
}

/// One channel of a bed, with all that a renderer must know of it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SpeakerChannel<'a> {
    /// The loudspeaker that it is meant for.
    pub speaker: &'a SpeakerBlock,
    /// Whether it is an LFE channel.
    pub is_lfe: bool,
    /// The layout of its bed. BS.2127's mapping rules apply only if there is one.
    pub system: Option<System>,
    /// The screen of the listening room. Without one, an edge lock does nothing.
    pub screen: Option<Screen>,
    /// As an amplitude, applied as well as the block's own.
    pub gain: f64,
}

impl<'a> SpeakerChannel<'a> {
    /// A channel at unity gain, which is an LFE if its label says so.
    pub fn new(speaker: &'a SpeakerBlock) -> Self {
        Self { speaker, is_lfe: speaker.has_lfe_label(), system: None, screen: None, gain: 1.0 }
    }

    /// Its whole gain, as an amplitude.
    pub(crate) fn amplitude(&self) -> f64 {
        self.speaker.gain * self.gain
    }
}
