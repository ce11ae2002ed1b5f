//! What a profile decides, and what the audio and the document are then written from.

use std::ops::Range;

use periphon_core::model::{Keyframe, SpeakerBlock};

use super::error::WriteError;
use super::loss::{Loss, LossKind};
use crate::Programme;
use crate::programme::AudioSource;
use crate::programme::audio::TrackRef;
use crate::programme::coordinates::coordinates;
use crate::programme::interaction::Limits;
use crate::programme::motion::Motion;
use crate::programme::pack::{HoaBlock, Pack};
use crate::time::{Span, Timed};

/// All that there is to a profile.
pub(super) struct Rules {
    /// Fits a programme, whose audio is also given, to the profile.
    pub plan: for<'a> fn(&'a Programme, &dyn AudioSource) -> Result<Plan<'a>, WriteError>,
    /// Refuses a sample rate that the profile does not allow.
    pub check_rate: fn(u32) -> Result<(), WriteError>,
    pub dialect: Dialect,
}

/// How a profile spells the same metadata.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// The decimals of a second in a time.
    pub time_decimals: u32,
    /// Whether a zone mask is written as named Cartesian zones, and not as polar ones.
    pub has_named_zones: bool,
    /// Whether each audioContent has a `dialogue` element.
    pub has_dialogue: bool,
    /// Whether a stream format names its pack as well as its channel.
    pub streams_name_packs: bool,
}

/// A master, ready to be written. Each channel is one track of the file, in order.
#[derive(Default)]
pub(super) struct Plan<'a> {
    pub packs: Vec<PlannedPack<'a>>,
    /// Chunks of the profile's own, with their ids.
    pub chunks: Vec<([u8; 4], Vec<u8>)>,
    pub losses: Vec<Loss>,
}

/// An audioObject with its one pack.
pub(super) struct PlannedPack<'a> {
    pub object_name: String,
    pub pack_name: String,
    /// Blocks are timed from its start.
    pub window: Span,
    /// If it is a common definition: the number in its id, and that of each of its channels.
    pub common: Option<(u32, Vec<u32>)>,
    /// At least one, all of one type.
    pub channels: Vec<PlannedChannel<'a>>,
}

pub(super) struct PlannedChannel<'a> {
    pub name: String,
    /// Whether it has a low-pass frequency.
    pub is_lfe: bool,
    /// Its audio is their sum.
    pub feeds: Vec<Feed<'a>>,
    pub blocks: Blocks<'a>,
}

pub(super) enum Blocks<'a> {
    DirectSpeakers(Vec<Timed<SpeakerBlock>>),
    /// A long master has millions of blocks, so each object's are made only when they are written.
    Objects(Box<dyn Fn() -> Motion + 'a>),
    Hoa(Vec<Timed<HoaBlock>>),
}

/// A pack's typeDefinition. The value is its typeLabel.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PackType {
    DirectSpeakers = 1,
    Objects = 3,
    Hoa = 4,
}

/// One of the programme's signals, on its way into a track of the file.
#[derive(Clone)]
pub(super) struct Feed<'a> {
    pub tracks: &'a [TrackRef],
    /// As an amplitude.
    pub scale: f32,
    /// The frames in which it sounds.
    pub frames: Range<u64>,
    /// Keyframes whose gain goes into the audio, if any does.
    pub gains: Option<Vec<Keyframe>>,
}

impl<'a> Feed<'a> {
    /// All of a signal, at a steady gain.
    pub fn new(tracks: &'a [TrackRef], scale: f32) -> Self {
        Self { tracks, scale, frames: 0..u64::MAX, gains: None }
    }
}

impl Blocks<'_> {
    pub fn pack_type(&self) -> PackType {
        match self {
            Self::DirectSpeakers(_) => PackType::DirectSpeakers,
            Self::Objects(_) => PackType::Objects,
            Self::Hoa(_) => PackType::Hoa,
        }
    }
}

impl PlannedPack<'_> {
    pub fn pack_type(&self) -> PackType {
        self.channels[0].blocks.pack_type()
    }
}

impl<'a> Plan<'a> {
    /// A plan with no packs yet, and with the losses that every profile has.
    pub fn new(programme: &Programme) -> Self {
        let is_interactive = |pack: &&Pack| programme.objects_of(pack).any(|object| object.limits != Limits::default());
        let channels = programme.packs.iter().filter(is_interactive).flat_map(|pack| &pack.channels);
        Self { losses: channels.map(|channel| Loss::of(LossKind::Interaction, channel)).collect(), ..Self::default() }
    }

    pub fn channels(&self) -> impl Iterator<Item = &PlannedChannel<'a>> {
        self.packs.iter().flat_map(|pack| &pack.channels)
    }
}

/// A channel's blocks with the gain and the position offsets of its audio objects applied to them.
///
/// Those came with BS.2076-2, and renderers that are older ignore them on an audioObject.
pub(super) fn flattened(programme: &Programme, pack: &Pack, motion: &Motion) -> Motion {
    let gain = programme.gain(pack) as f32;
    let is_moved = programme.is_moved(pack);
    let mut flat = motion.clone();
    flat.styles.iter_mut().for_each(|style| style.headphones.is_head_locked |= programme.is_head_locked(pack));
    for Timed { value: block, .. } in &mut flat.blocks {
        block.gain *= gain;
        if is_moved {
            block.coordinates = coordinates(programme.moved(pack, motion.position(block))).map(|value| value as f32);
        }
    }
    flat
}
