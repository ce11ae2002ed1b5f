//! Where a format has no Ambisonics, a scene is decoded to loudspeakers.

use periphon_core::mixer::{HoaDecoder, Output, Source};
use periphon_core::model::Harmonic;
use periphon_core::{NamedLayout, Renderer, RendererKind, Speaker};

use crate::programme::Monitoring;
use crate::programme::pack::Pack;

/// Keeps the decoder of the pack that was decoded last, since each is slow to build.
#[derive(Default)]
pub(crate) struct Decoders<'a>(Option<(&'a Pack, Output, HoaDecoder)>);

impl<'a> Decoders<'a> {
    /// The loudspeakers that play one of a pack's components, each with its gain.
    pub fn decode(&mut self, pack: &'a Pack, harmonic: Harmonic) -> Vec<(Speaker, f32)> {
        self.0.take_if(|(known, ..)| !std::ptr::eq(*known, pack));
        let (_, output, decoder) = self.0.get_or_insert_with(|| {
            let renderer = renderer(pack.monitoring);
            let components = pack.components();
            let order = components.last().map_or(0, |acn| acn.isqrt());
            let decoder = HoaDecoder::new(&renderer, order).for_components(components);
            (pack, Output::loudspeakers(renderer), decoder)
        });
        let gains = output.gains(&Source::Hoa(harmonic, decoder)).direct;
        output.layout().speakers().iter().cloned().zip(gains).filter(|(_, gain)| *gain != 0.0).collect()
    }
}

/// What the scene was heard through, unless that would lose its height.
fn renderer(monitoring: Option<Monitoring>) -> Renderer {
    let has_height = |layout: &NamedLayout| layout.layout().speakers().iter().any(|speaker| speaker.room.z > 0.0);
    let layout = monitoring.and_then(|monitoring| monitoring.layout).filter(has_height);
    let kind = monitoring.map_or(RendererKind::Adm, |monitoring| monitoring.renderer);
    Renderer::new(kind, layout.unwrap_or(NamedLayout::Surround714).layout())
}
