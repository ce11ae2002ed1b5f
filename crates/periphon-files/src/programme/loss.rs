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
    /// The channel's name. It is empty for a loss of the whole programme.
    pub channel: String,
    /// The tracks of the programme's audio that the channel plays, counted from 0.
    pub tracks: Vec<usize>,
}

impl Loss {
    pub(crate) fn new<'a>(kind: LossKind, channel: &str, tracks: impl IntoIterator<Item = &'a TrackRef>) -> Self {
        Self { kind, channel: channel.to_owned(), tracks: tracks.into_iter().map(|track| track.track).collect() }
    }

    pub(crate) fn of(kind: LossKind, channel: &Channel) -> Self {
        Self::new(kind, &channel.name, &channel.tracks)
    }

    pub(crate) fn of_all(kind: LossKind) -> Self {
        Self::new(kind, "", [])
    }
}

/// What a profile or the file format cannot hold. It displays as a sentence for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    /// A position in the room became a direction.
    RoomCoordinates,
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
    /// The format cannot say how the channel is to be played on headphones, or can say only a part of that.
    Headphones,
    /// A listener's gain, mute and position are applied, and can no longer be changed.
    Interaction,
    /// The audio was lowered so far to keep it from clipping that it has four bits fewer, or worse.
    Resolution,
    /// The audio does not fit in integer samples.
    Clipped,
    /// The format times an object's movement in steps of its own.
    Steps,
    /// A bed's channel is placed by other rules, so it is folded down otherwise on some layouts.
    BedPlacement,
    /// A cut goes through a long movement, whose gains are then interpolated from another place.
    CutMovement,
    /// The object shares a cluster with others at some time.
    Clustered,
    /// The object was masked at some time, and had no cluster of its kind to join.
    Culled,
    /// There were too few clusters to keep the object apart from those with other metadata.
    Unlike,
    /// Only one of several programmes, presentations or complementary objects is kept.
    Alternatives,
    /// What an Atmos master's `dbmd` chunk said of the whole programme is not kept.
    Delivery,
    /// The format has no groups, kinds or limits on ducking.
    Content,
    /// An MPEG-H object has a direction, a spread and a gain, and no other metadata.
    MpegHObject,
    /// The format has no LFE objects.
    LfeObject,
}

impl fmt::Display for LossKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::BedDownmix => "A channel that 7.1.2 lacks is mixed down into the bed",
            Self::MappingRules => "The bed is placed by its labels, without the mapping rules",
            Self::HoaDecoded => "Ambisonics is decoded to loudspeakers",
            Self::PolarCoordinates => "Sphere coordinates are converted to the room's",
            Self::RoomCoordinates => "A position in the room is converted to a direction",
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
            Self::Steps => "Movement is sampled in the format's own steps",
            Self::BedPlacement => "The channel is placed by other rules, so it folds down otherwise on some layouts",
            Self::CutMovement => "A cut goes through a long movement, which takes another way there",
            Self::Clustered => "It shares a cluster with other objects",
            Self::Culled => "It is left out while it is masked",
            Self::Unlike => "It shares a cluster with objects whose metadata is unlike its own",
            Self::Alternatives => "Only what is selected is kept, and no other programme, presentation or language",
            Self::Delivery => "The frame rate, the downmix modes and the trims of the Atmos master are left out",
            Self::Content => "Its kind, or its limit on ducking, is left out",
            Self::MpegHObject => "Only its direction, spread and gain are kept",
            Self::LfeObject => "An LFE object becomes an ordinary one",
        })
    }
}

/// Each kind of loss once, as a sentence that ends with the quoted names of what it touches.
pub(crate) fn sentences(losses: &[Loss]) -> Vec<String> {
    let mut kinds: Vec<(LossKind, Vec<String>)> = Vec::new();
    for loss in losses {
        let index = kinds.iter().position(|(kind, _)| *kind == loss.kind).unwrap_or_else(|| {
            kinds.push((loss.kind, Vec::new()));
            kinds.len() - 1
        });
        let name = format!("\"{}\"", loss.channel);
        let names = &mut kinds[index].1;
        if !loss.channel.is_empty() && !names.contains(&name) {
            names.push(name);
        }
    }
    let sentence = |(kind, names): (LossKind, Vec<String>)| match names.is_empty() {
        true => kind.to_string(),
        false => format!("{kind}: {}", names.join(", ")),
    };
    kinds.into_iter().map(sentence).collect()
}
