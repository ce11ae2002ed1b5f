//! What a master does not carry as the programme had it.

use std::fmt;

use crate::programme::audio::TrackRef;
use crate::programme::pack::Channel;

/// One thing that one channel lost in being written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// What was lost.
    pub kind: LossKind,
    /// The channel's name.
    pub channel: String,
    /// The tracks of the programme's audio that the channel plays, counted from 0.
    pub tracks: Vec<usize>,
}

impl Loss {
    pub(super) fn new<'a>(kind: LossKind, channel: &str, tracks: impl IntoIterator<Item = &'a TrackRef>) -> Self {
        Self { kind, channel: channel.to_owned(), tracks: tracks.into_iter().map(|track| track.track).collect() }
    }

    pub(super) fn of(kind: LossKind, channel: &Channel) -> Self {
        Self::new(kind, &channel.name, &channel.tracks)
    }
}

/// What a profile or the file format cannot hold. It displays as a sentence for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LossKind {
    /// A bed's channel has no place in the profile's bed.
    BedDownmix,
    /// A bed is not one of the common definitions, so BS.2127's mapping rules no longer apply to it.
    MappingRules,
    /// The profile has no Ambisonics, so a scene was decoded to loudspeakers.
    HoaDecoded,
    /// A position on the sphere became one in the room.
    PolarCoordinates,
    /// The profile has one size for all three axes.
    Extent,
    /// The profile has no divergence.
    Divergence,
    /// The profile has an object wholly diffuse or not at all.
    Diffuse,
    /// The profile's channel lock has no greatest distance.
    SnapDistance,
    /// The profile has no screenRef and no screen edge lock.
    Screen,
    /// A zone exclusion is not one of the profile's.
    Zones,
    /// The profile has no headLocked and no headphoneVirtualise.
    Headphones,
    /// A listener's gain, mute and position are applied, and can no longer be changed.
    Interaction,
    /// The audio was lowered so far to keep it from clipping that it has four bits fewer, or worse.
    Resolution,
    /// The audio does not fit in integer samples.
    Clipped,
}

impl fmt::Display for LossKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::BedDownmix => "A channel that 7.1.2 lacks is mixed down into the bed",
            Self::MappingRules => "The bed is placed by its labels, without the mapping rules",
            Self::HoaDecoded => "Ambisonics is decoded to the bed and to still objects",
            Self::PolarCoordinates => "Sphere coordinates are converted to the room's",
            Self::Extent => "Width, depth and height become one size, the largest",
            Self::Divergence => "Divergence is left out",
            Self::Diffuse => "Diffuse is rounded to 0 or 1",
            Self::SnapDistance => "Snap Distance is left out",
            Self::Screen => "Ties to the screen are left out",
            Self::Zones => "A zone exclusion that the profile has no name for is left out",
            Self::Headphones => "How it is to be played on headphones is left out",
            Self::Interaction => "What a listener may change is left out",
            Self::Resolution => "A peak more than 24 dB over full scale costs resolution",
            Self::Clipped => "The audio is over full scale, and is clipped",
        })
    }
}
