//! What a profile decides, and what the audio and the document are then written from.

use periphon_core::Screen;
use periphon_core::model::SpeakerBlock;

use crate::Programme;
use crate::programme::interaction::Limits;
use crate::programme::loss::Loss;
use crate::programme::motion::Motion;
use crate::programme::pack::HoaBlock;
use crate::programme::{AudioSource, ContentKind};
use crate::time::{Span, Timed};
use crate::writing::WriteError;
use crate::writing::audio::Feed;

/// All that there is to a profile.
pub(super) struct Rules {
    /// Fits a programme, whose audio is also given, to the profile.
    pub plan: for<'a> fn(&'a Programme, &dyn AudioSource) -> Result<Plan<'a>, WriteError>,
    /// Refuses a sample rate that the profile does not allow.
    pub check_rate: fn(u32) -> Result<(), WriteError>,
    /// Lists the rules that a master, written by any program, breaks.
    pub faults: fn(&Programme) -> Vec<Fault>,
    pub dialect: Dialect,
}

/// One rule of a profile that a master breaks.
pub(crate) struct Fault {
    /// What is wrong, as a sentence.
    pub what: String,
    /// The names of what breaks it, unless the whole master does.
    pub names: Vec<String>,
}

impl Fault {
    pub(super) fn unless(holds: bool, what: impl ToString) -> Option<Self> {
        (!holds).then(|| Self { what: what.to_string(), names: Vec::new() })
    }

    /// None if there are no `names`.
    pub(super) fn of<'a>(what: &str, names: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut names: Vec<String> = names.map(str::to_owned).collect();
        names.dedup();
        (!names.is_empty()).then(|| Self { what: what.to_owned(), names })
    }
}

/// How a profile spells the same metadata.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// The decimals of a second in a time.
    pub time_decimals: u32,
    /// Whether a zone mask is written as named Cartesian zones, and not as polar ones.
    pub has_named_zones: bool,
    /// Whether an audioContent of no stated kind says that it is a mixture.
    pub states_mixtures: bool,
    /// The most UTF-16 units in a name.
    pub longest_name: usize,
    /// Whether a file past 4 GB is RF64, and not BW64.
    pub prefers_rf64: bool,
    /// Whether a stream format names its pack as well as its channel.
    pub streams_name_packs: bool,
}

/// A master, ready to be written.
#[derive(Default)]
pub(super) struct Plan<'a> {
    /// At least one.
    pub programmes: Vec<PlannedProgramme>,
    /// Their channels are the file's tracks, in order, but for those that share another pack's.
    pub packs: Vec<PlannedPack<'a>>,
    /// The reference screen, if it is not the default.
    pub screen: Option<Screen>,
    /// As an amplitude. It is zero if there is no limit.
    pub deepest_ducking: f64,
    /// Chunks of the profile's own, with their ids.
    pub chunks: Vec<([u8; 4], Vec<u8>)>,
    pub losses: Vec<Loss>,
}

pub(super) struct PlannedProgramme {
    pub name: String,
    pub contents: Vec<PlannedContent>,
}

pub(super) struct PlannedContent {
    pub name: String,
    pub kind: ContentKind,
    /// As indices in the plan's list.
    pub packs: Vec<usize>,
    /// The number and the name of its set of complementary objects. The first of a set in a programme is the default.
    pub set: Option<(usize, String)>,
}

/// An audioObject with its one pack.
pub(super) struct PlannedPack<'a> {
    pub object_name: String,
    pub pack_name: String,
    pub kind: ContentKind,
    pub limits: Limits,
    pub can_be_ducked: bool,
    /// The index of an earlier pack whose tracks it plays, if it has none of its own.
    pub shares_tracks_of: Option<usize>,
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

impl Blocks<'_> {
    pub fn pack_type(&self) -> PackType {
        match self {
            Self::DirectSpeakers(_) => PackType::DirectSpeakers,
            Self::Objects(_) => PackType::Objects,
            Self::Hoa(_) => PackType::Hoa,
        }
    }
}

impl<'a> PlannedPack<'a> {
    /// One with a name and tracks of its own, that says nothing to the listener.
    pub fn new(name: &str, window: Span, channels: Vec<PlannedChannel<'a>>) -> Self {
        Self {
            object_name: name.to_owned(),
            pack_name: name.to_owned(),
            kind: ContentKind::Unstated,
            limits: Limits::default(),
            can_be_ducked: true,
            shares_tracks_of: None,
            window,
            common: None,
            channels,
        }
    }

    pub fn pack_type(&self) -> PackType {
        self.channels[0].blocks.pack_type()
    }
}

impl PlannedProgramme {
    /// Puts the pack at `index` into the content of its `group` and kind. Without a group it has a content of its own.
    pub fn add(&mut self, index: usize, pack: &PlannedPack, group: &str, set: Option<(usize, String)>) {
        let is_its_own = |content: &&mut PlannedContent| {
            !group.is_empty()
                && content.name == group
                && content.set == set
                && (content.kind == pack.kind || set.is_some())
        };
        if let Some(content) = self.contents.iter_mut().find(is_its_own) {
            content.kind = if content.kind == pack.kind { pack.kind } else { ContentKind::Unstated };
            content.packs.push(index);
        } else {
            let name = if group.is_empty() { &pack.object_name } else { group };
            self.contents.push(PlannedContent { name: name.to_owned(), kind: pack.kind, packs: vec![index], set });
        }
    }
}

impl<'a> Plan<'a> {
    /// The file's tracks.
    pub fn tracks(&self) -> impl Iterator<Item = &PlannedChannel<'a>> {
        self.packs.iter().filter(|pack| pack.shares_tracks_of.is_none()).flat_map(|pack| &pack.channels)
    }
}
