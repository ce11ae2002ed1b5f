//! The profile's 7.1.2 bed, and what becomes of a channel that it lacks.

use periphon_core::mixer::Source;
use periphon_core::model::{Bounded, HeadphoneDistance, SpeakerBlock};
use periphon_core::{
    Anchor, Direction, Gains, MAX_CHANNELS, NamedLayout, Object, Point, Position, Renderer, RendererKind, Speaker,
};

use crate::adm::write::plan::{Blocks, PlannedChannel};
use crate::time::Timed;
use crate::writing::audio::Feed;
use crate::writing::placement;

/// In the order of 7.1.2: each name after `RoomCentric`, label after `RC_`, and position.
const BED: [(&str, &str, [f64; 3]); 10] = [
    ("Left", "L", [-1.0, 1.0, 0.0]),
    ("Right", "R", [1.0, 1.0, 0.0]),
    ("Center", "C", [0.0, 1.0, 0.0]),
    ("LFE", "LFE", [-1.0, 1.0, -1.0]),
    ("LeftSideSurround", "Lss", [-1.0, 0.0, 0.0]),
    ("RightSideSurround", "Rss", [1.0, 0.0, 0.0]),
    ("LeftRearSurround", "Lrs", [-1.0, -1.0, 0.0]),
    ("RightRearSurround", "Rrs", [1.0, -1.0, 0.0]),
    ("LeftTopSurround", "Lts", [-1.0, 0.0, 1.0]),
    ("RightTopSurround", "Rts", [1.0, 0.0, 1.0]),
];

/// The index of the LFE in [`BED`].
const LFE: usize = 3;

/// Where a loudspeaker's signal has gone.
pub(super) enum Place {
    /// To the bed's channel with this index.
    Bed(usize),
    /// To an object that stands here.
    Still(Position),
}

impl Place {
    /// Shows `take` what a player makes of it.
    pub fn with_source<R>(&self, take: impl FnOnce(&Source) -> R) -> R {
        match *self {
            Self::Bed(index) => take(&placement::source(&block(BED[index]), index == LFE, None)),
            Self::Still(position) => {
                let mut object = Object::default();
                object.position = position;
                take(&Source::Object(&object))
            }
        }
    }
}

/// What became of a signal that was mixed into the bed.
pub(super) struct Mixed {
    /// None if it has no channel of its own.
    pub place: Option<Place>,
    /// Whether it went to a channel that has another binaural mode.
    pub has_other_mode: bool,
}

pub(super) struct Bed<'a> {
    pub channels: Vec<PlannedChannel<'a>>,
    /// The binaural mode of each channel: that of its first signal that has one.
    pub modes: [HeadphoneDistance; BED.len()],
    /// For mixing down.
    renderer: Renderer,
}

impl<'a> Bed<'a> {
    /// A bed that nothing feeds yet.
    pub fn new() -> Self {
        let renderer = Renderer::new(RendererKind::Ac4, NamedLayout::Surround712.layout());
        let mut modes = [HeadphoneDistance::Dry; BED.len()];
        modes[LFE] = HeadphoneDistance::Off;
        Self { channels: BED.into_iter().map(silent_channel).collect(), modes, renderer }
    }

    /// Mixes in a signal for the loudspeaker of `block`.
    pub fn add(&mut self, block: &SpeakerBlock, is_lfe: bool, mode: HeadphoneDistance, feed: &Feed<'a>) -> Mixed {
        let gains = self.gains(block, is_lfe);
        let mut has_other_mode = false;
        for (index, share) in gains.into_iter().enumerate().take(BED.len()).filter(|(_, share)| *share > 0.0) {
            self.channels[index].feeds.push(Feed { scale: share * feed.scale, ..feed.clone() });
            if self.modes[index] == HeadphoneDistance::Dry {
                self.modes[index] = mode;
            }
            has_other_mode |= index != LFE && mode != HeadphoneDistance::Dry && mode != self.modes[index];
        }
        let own = gains.iter().position(|&gain| gain == 1.0).filter(|_| !block.labels.iter().any(|it| it == "LFE2"));
        Mixed { place: own.map(Place::Bed), has_other_mode }
    }

    /// To its own channel, or else as the anchor with its label, or else by its position.
    fn gains(&self, block: &SpeakerBlock, is_lfe: bool) -> Gains {
        let mut gains = [0.0; MAX_CHANNELS];
        if let Some(index) = own_channel(block, is_lfe) {
            gains[index] = 1.0;
            return gains;
        }
        let mut object = Object::default();
        object.anchor = block.labels.iter().find_map(|label| Anchor::of_label(label)).unwrap_or_default();
        object.position = block.position();
        self.renderer.render(&object, &mut gains);
        gains
    }
}

/// Where a channel's loudspeaker is: in the room if its label says so, and otherwise at its own position.
pub(super) fn position(block: &SpeakerBlock) -> Position {
    let speaker = block.labels.iter().find_map(|label| Speaker::from_label(label));
    speaker.map_or(block.position(), |speaker| Position::Room(speaker.room))
}

/// The index of the bed's channel that has the block's label or its place in the room.
pub(super) fn own_channel(block: &SpeakerBlock, is_lfe: bool) -> Option<usize> {
    if is_lfe || block.has_lfe_label() {
        return Some(LFE);
    }
    let by_label = |label: &String| BED.iter().position(|own| label.strip_prefix("RC_") == Some(own.1));
    let is_at = |[x, y, z]: [f64; 3]| position(block) == Position::Room(Point::new(x, y, z));
    block.labels.iter().find_map(by_label).or_else(|| (0..BED.len()).find(|&index| index != LFE && is_at(BED[index].2)))
}

/// Whether the block is that of a channel of the profile's beds, which may also be 5.1 or less.
pub(super) fn is_allowed(block: &SpeakerBlock) -> bool {
    let names = || BED.iter().map(|own| own.1).chain(["Ls", "Rs"]);
    let is_known = |label: &String| names().any(|name| label.strip_prefix("RC_") == Some(name));
    block.has_xyz && (block.has_lfe_label() || block.labels.iter().any(is_known))
}

fn block((_, label, position): (&str, &str, [f64; 3])) -> SpeakerBlock {
    let mut block = SpeakerBlock::towards(Some(&format!("RC_{label}")), Direction::default());
    block.coordinates = position.map(Bounded::exactly);
    block.has_xyz = true;
    block
}

fn silent_channel<'a>(own: (&str, &str, [f64; 3])) -> PlannedChannel<'a> {
    let blocks = Blocks::DirectSpeakers(vec![Timed::always(block(own))]);
    PlannedChannel { name: format!("RoomCentric{}", own.0), is_lfe: false, feeds: Vec::new(), blocks }
}
