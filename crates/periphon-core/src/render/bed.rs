//! The channels of a layout as sources, each placed by the rules that its renderer has for beds.

use std::f64::consts::FRAC_1_SQRT_2;

use super::objects::{Renderer, RendererKind};
use super::source::Source;
use crate::model::{SpeakerBlock, SpeakerChannel, System};
use crate::{Anchor, Layout, Object, Speaker};

struct Channel {
    block: SpeakerBlock,
    is_lfe: bool,
    /// None if AC-4 has no name for it.
    anchor: Option<Anchor>,
}

/// A bed with a channel for each loudspeaker of a layout. Only `new` allocates.
pub(crate) struct Bed {
    channels: Vec<Channel>,
    /// None for a custom layout.
    system: Option<System>,
    has_back_pair: bool,
}

impl Bed {
    pub fn new(layout: &Layout) -> Self {
        let channel = |speaker: &Speaker| {
            let label = layout.named().map(|_| speaker.label.as_str());
            Channel {
                block: SpeakerBlock::towards(label, speaker.nominal),
                is_lfe: speaker.is_lfe,
                anchor: label.and_then(Anchor::of_label),
            }
        };
        Self {
            channels: layout.speakers().iter().map(channel).collect(),
            system: layout.named().map(System::from),
            has_back_pair: has_back_pair(layout),
        }
    }

    /// A channel as BS.2127 has it. Headphones and Ambisonics take it from its own direction.
    pub fn channel(&self, index: usize) -> Source<'_> {
        let Channel { block, is_lfe, .. } = &self.channels[index];
        Source::Bed(SpeakerChannel { is_lfe: *is_lfe, system: self.system, ..SpeakerChannel::new(block) })
    }

    /// Shows `take` a channel as `renderer` brings it to loudspeakers: by its anchor in AC-4, and else by BS.2127.
    pub fn on_loudspeakers<R>(&self, index: usize, renderer: &Renderer, take: impl FnOnce(&Source) -> R) -> R {
        let Some(anchor) = self.channels[index].anchor.filter(|_| renderer.kind() == RendererKind::Ac4) else {
            return take(&self.channel(index));
        };
        // TS 103 448 5.2.5.2: g lowers the surrounds where the back pair is folded into them.
        let layout = renderer.layout();
        let is_folded = self.has_back_pair && layout.named().is_some() && !has_back_pair(layout);
        let gain = if is_folded && matches!(anchor, Anchor::Ls | Anchor::Rs) { FRAC_1_SQRT_2 } else { 1.0 };
        take(&Source::Object(&Object { anchor, gain, ..Object::default() }))
    }
}

fn has_back_pair(layout: &Layout) -> bool {
    Anchor::Lb.labels().iter().any(|label| layout.find(label).is_some())
}
