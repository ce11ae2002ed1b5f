//! The pieces of a programme: objects, beds and Ambisonics, down to their channels.

use std::collections::BTreeSet;
use std::sync::Arc;

use periphon_core::mixer::Side;
use periphon_core::model::{Harmonic, Headphones, SpeakerBlock, System};
use periphon_core::{Anchor, NamedLayout, RendererKind};

use super::audio::TrackRef;
use super::motion::Motion;
use crate::time::{Span, Timed};

/// Channels that belong together, all with the same kind of definition: what ADM calls a pack.
#[derive(Debug)]
pub(crate) struct Pack {
    /// The pack's name, or what stands for it.
    pub format: String,
    /// The audio objects that hold it, from the outermost to its own, as indices in the programme's list.
    pub objects: Vec<usize>,
    /// Blocks are timed from its start, and stop at its end.
    pub window: Span,
    pub channels: Vec<Channel>,
    /// True if it is binaural audio. Its channels are then a stereo bed that is not virtualised.
    pub is_binaural: bool,
    /// What it was mixed on, if that is known.
    pub monitoring: Option<Monitoring>,
}

/// The renderer and the loudspeakers that a sound was heard through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Monitoring {
    /// The renderer.
    pub renderer: RendererKind,
    /// The loudspeakers, real or virtual. None for a custom layout.
    pub layout: Option<NamedLayout>,
}

impl Pack {
    pub fn new(format: impl ToString, channels: Vec<Channel>) -> Self {
        Self {
            format: format.to_string(),
            objects: Vec::new(),
            window: Span::ALWAYS,
            channels,
            is_binaural: false,
            monitoring: None,
        }
    }

    /// The ACNs of its Ambisonic components.
    pub fn components(&self) -> BTreeSet<usize> {
        let blocks = self.channels.iter().flat_map(|channel| match &channel.definition {
            TypeDefinition::Hoa(blocks) => &blocks[..],
            TypeDefinition::Objects { .. } | TypeDefinition::DirectSpeakers { .. } => &[],
        });
        blocks.map(|block| block.value.harmonic.acn).collect()
    }
}

/// One signal, and how to play it.
#[derive(Debug)]
pub(crate) struct Channel {
    pub name: String,
    /// Its signal is their sum. A silent channel has none.
    pub tracks: Vec<TrackRef>,
    pub definition: TypeDefinition,
}

/// A channel's blocks, by its type. `is_lfe` is what the channel's frequency says (Tech 3388 6.3).
#[derive(Debug)]
pub(crate) enum TypeDefinition {
    Objects {
        motion: Arc<Motion>,
        is_lfe: bool,
    },
    /// `system` is the standard layout of its bed, if BS.2127's mapping rules apply to it.
    DirectSpeakers {
        blocks: Arc<Vec<Timed<SpeakerBlock>>>,
        is_lfe: bool,
        system: Option<System>,
    },
    Hoa(Vec<Timed<HoaBlock>>),
}

/// An audioBlockFormat of type HOA.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HoaBlock {
    pub harmonic: Harmonic,
    pub headphones: Headphones,
}

impl TypeDefinition {
    /// A bed's channel that is `block` throughout.
    pub fn fixed_speaker(block: SpeakerBlock, system: System) -> Self {
        Self::DirectSpeakers { blocks: Arc::new(vec![Timed::always(block)]), is_lfe: false, system: Some(system) }
    }

    /// An Ambisonic scene's channel that is `harmonic` throughout.
    pub fn fixed_component(harmonic: Harmonic) -> Self {
        Self::Hoa(vec![Timed::always(HoaBlock { harmonic, headphones: Headphones::default() })])
    }

    /// One channel of binaural audio. It is a stereo bed's channel that headphones play as it is.
    pub fn ear(side: Side) -> Self {
        Self::fixed_speaker(ear_block(side), System::Other)
    }

    /// How its blocks ask to be played on headphones. Blocks that are alike may count once.
    pub fn headphones(&self) -> Box<dyn Iterator<Item = Headphones> + '_> {
        match self {
            Self::Objects { motion, .. } => Box::new(motion.styles.iter().map(|style| style.headphones)),
            Self::DirectSpeakers { blocks, .. } => Box::new(blocks.iter().map(|block| block.value.headphones)),
            Self::Hoa(blocks) => Box::new(blocks.iter().map(|block| block.value.headphones)),
        }
    }
}

/// The block of one channel of binaural audio.
pub(crate) fn ear_block(side: Side) -> SpeakerBlock {
    let anchor = if side == Side::Left { Anchor::L } else { Anchor::R };
    let mut block = SpeakerBlock::towards(anchor.labels().first().copied(), anchor.direction());
    block.headphones.is_bypassed = true;
    block.headphones.is_head_locked = true;
    block
}
