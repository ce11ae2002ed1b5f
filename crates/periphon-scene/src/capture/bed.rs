//! The bed that a capture's anchored tracks, LFE sends and bypassed tracks go into, with the rest of the mix.

use periphon_core::{Anchor, Choice, MAX_CHANNELS, NamedLayout, Object, Renderer, RendererKind, Speaker};
use periphon_files::programme::BedChannel;

/// Collects the tracks that play on each loudspeaker.
#[derive(Default)]
pub(super) struct Bed {
    /// Each loudspeaker, with its tracks and their amplitudes.
    channels: Vec<(Speaker, Vec<(usize, f64)>)>,
}

impl Bed {
    /// Puts `track` on the loudspeakers that played `anchor` on `layout`. Returns false if those are not its own.
    ///
    /// Players have other rules than the plugin for a channel that their layout lacks, so that is not left to them.
    /// Stereo is taken for a preview and not for the mix, so there the anchor keeps its channel.
    pub fn add(&mut self, track: usize, anchor: Anchor, layout: Option<NamedLayout>) -> bool {
        let Some(layout) = layout.filter(|&layout| layout != NamedLayout::Stereo && !anchor.is_lfe()) else {
            let own = anchor.labels().first().and_then(|label| Speaker::from_label(label));
            own.iter().for_each(|speaker| self.feed(speaker, track, 1.0));
            return true;
        };
        // Every renderer routes an anchor in the same way.
        let renderer = Renderer::new(RendererKind::Ac4, layout.layout());
        let mut object = Object::default();
        object.anchor = anchor;
        let mut gains = [0.0; MAX_CHANNELS];
        renderer.render(&object, &mut gains);
        let mut is_own = true;
        for (speaker, gain) in renderer.layout().speakers().iter().zip(gains).filter(|(_, gain)| *gain > 0.0) {
            self.feed(speaker, track, gain.into());
            is_own &= anchor.labels().contains(&speaker.label.as_str());
        }
        is_own
    }

    /// Puts `track` on one loudspeaker, at the amplitude `gain`.
    pub fn feed(&mut self, speaker: &Speaker, track: usize, gain: f64) {
        match self.channels.iter_mut().find(|(known, _)| known.label == speaker.label) {
            Some((_, tracks)) => tracks.push((track, gain)),
            None => self.channels.push((speaker.clone(), vec![(track, gain)])),
        }
    }

    /// In the order of the anchors.
    pub fn into_channels(mut self) -> impl Iterator<Item = BedChannel> {
        let rank = |speaker: &Speaker| Anchor::of_label(&speaker.label).map(Anchor::index);
        self.channels.sort_by_key(|(speaker, _)| rank(speaker).unwrap_or(usize::MAX));
        self.channels.into_iter().map(|(speaker, tracks)| BedChannel::new(&speaker, tracks))
    }
}
