//! The profile's 7.1.2 bed, and what becomes of a channel that it lacks.

use periphon_core::model::{Bounded, SpeakerBlock};
use periphon_core::{
    Anchor, Direction, Gains, MAX_CHANNELS, NamedLayout, Object, Point, Position, Renderer, RendererKind, Speaker,
};

use crate::adm::write::plan::{Blocks, Feed, PlannedChannel};
use crate::time::Timed;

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

pub(super) struct Bed<'a> {
    pub channels: Vec<PlannedChannel<'a>>,
    /// For mixing down.
    renderer: Renderer,
}

impl<'a> Bed<'a> {
    /// A bed that nothing feeds yet.
    pub fn new() -> Self {
        let renderer = Renderer::new(RendererKind::Ac4, NamedLayout::Surround712.layout());
        Self { channels: BED.into_iter().map(silent_channel).collect(), renderer }
    }

    /// Mixes in a signal for the loudspeaker of `block`. Returns false if that has no place of its own.
    pub fn add(&mut self, block: &SpeakerBlock, is_lfe: bool, feed: &Feed<'a>) -> bool {
        let gains = self.gains(block, is_lfe);
        for (target, share) in self.channels.iter_mut().zip(gains).filter(|(_, share)| *share > 0.0) {
            target.feeds.push(Feed { scale: share * feed.scale, ..feed.clone() });
        }
        gains.contains(&1.0) && !block.labels.iter().any(|label| label == "LFE2")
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

fn silent_channel<'a>((name, label, position): (&str, &str, [f64; 3])) -> PlannedChannel<'a> {
    let mut block = SpeakerBlock::towards(Some(&format!("RC_{label}")), Direction::default());
    block.coordinates = position.map(Bounded::exactly);
    block.has_xyz = true;
    let blocks = Blocks::DirectSpeakers(vec![Timed::always(block)]);
    PlannedChannel { name: format!("RoomCentric{name}"), is_lfe: false, feeds: Vec::new(), blocks }
}
