//! Whether a bed's channel still plays as it did, once a format has described it in its own way.

use periphon_core::mixer::{Output, Source};
use periphon_core::model::{SpeakerBlock, SpeakerChannel, System};
use periphon_core::{NamedLayout, Renderer, RendererKind, Screen};

/// Between them they have every fold-down of BS.2127's mapping rules that a listener is likely to meet.
const LAYOUTS: [NamedLayout; 6] = [
    NamedLayout::Stereo,
    NamedLayout::Surround51,
    NamedLayout::Surround71,
    NamedLayout::Surround514,
    NamedLayout::Surround714,
    NamedLayout::Surround222,
];
/// A difference in a gain that is less than this, -66 dB, does not count.
const TOLERANCE: f32 = 5e-4;

/// Compares sources by their gains under BS.2127. The renderers are built when they are first needed.
#[derive(Default)]
pub(crate) struct Placements(Vec<Output>);

impl Placements {
    /// Whether the two have the same gains on each of the usual layouts.
    pub fn are_alike(&mut self, first: &Source, second: &Source) -> bool {
        if self.0.is_empty() {
            let output = |layout: NamedLayout| Output::loudspeakers(Renderer::new(RendererKind::Adm, layout.layout()));
            self.0 = LAYOUTS.map(output).into();
        }
        self.0.iter().all(|output| {
            let [first, second] = [first, second].map(|source| output.gains(source).direct);
            first.iter().zip(second).all(|(first, second)| (first - second).abs() < TOLERANCE)
        })
    }
}

/// A bed's channel as a source, with its block's gain taken out.
pub(crate) fn source(block: &SpeakerBlock, is_lfe: bool, system: Option<System>) -> Source<'_> {
    let mut channel = SpeakerChannel::new(block);
    channel.is_lfe |= is_lfe;
    channel.system = system;
    channel.screen = Some(Screen::REFERENCE);
    channel.gain = if block.gain == 0.0 { 1.0 } else { block.gain.recip() };
    Source::Bed(channel)
}
