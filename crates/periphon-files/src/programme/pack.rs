//! The pieces of a programme: objects, beds and Ambisonics, down to their channels.

use std::collections::BTreeSet;
use std::sync::Arc;

use periphon_core::mixer::Side;
use periphon_core::model::{Harmonic, HeadphoneDistance, Headphones, SpeakerBlock, System};
use periphon_core::{Anchor, NamedLayout, RendererKind};

use super::audio::TrackRef;
use super::content::ContentKind;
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
    /// The name of its group or its audioContent. It is empty if it has none.
    pub group: String,
    pub kind: ContentKind,
    /// As an amplitude: the gain that all of its kind, or the whole programme, has been given.
    pub gain: f64,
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
            group: String::new(),
            kind: ContentKind::Unstated,
            gain: 1.0,
        }
    }

    /// Whether its channels are objects.
    pub fn has_objects(&self) -> bool {
        self.channels.first().is_some_and(|first| first.motion().is_some())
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

impl Channel {
    /// None unless it is an object.
    pub fn motion(&self) -> Option<&Motion> {
        if let TypeDefinition::Objects { motion, .. } = &self.definition { Some(motion) } else { None }
    }

    /// Whether it is a bed's LFE. Dolby's tools give that only a label.
    pub fn is_lfe(&self) -> bool {
        let TypeDefinition::DirectSpeakers { blocks, is_lfe, .. } = &self.definition else { return false };
        *is_lfe || blocks.first().is_some_and(|first| first.value.has_lfe_label())
    }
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

    /// Changes how each of its blocks is to be played on headphones.
    pub fn edit_headphones(&mut self, edit: impl Fn(&mut Headphones)) {
        match self {
            Self::Objects { motion, .. } => {
                Arc::make_mut(motion).styles.iter_mut().for_each(|style| edit(&mut style.headphones));
            }
            Self::DirectSpeakers { blocks, .. } => {
                Arc::make_mut(blocks).iter_mut().for_each(|block| edit(&mut block.value.headphones));
            }
            Self::Hoa(blocks) => blocks.iter_mut().for_each(|block| edit(&mut block.value.headphones)),
        }
    }

    /// Its distance on headphones, by its first block.
    pub fn headphone_distance(&self) -> HeadphoneDistance {
        self.headphones().next().unwrap_or_default().distance()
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
