//! What a mixer plays on.

use std::sync::Arc;

use super::ambisonics;
use crate::binaural::{self, Head, HrtfSet};
use crate::controls::BinauralMode;
use crate::dsp::DIFFUSE_LATENCY;
use crate::harmonics::MAX_ORDER;
use crate::model::Headphones;
use crate::render::{Source, SourceGains};
use crate::{ChannelOrder, Layout, NamedLayout, Renderer, SampleRate};

/// The kinds of output, each with what it needs beside a renderer.
#[derive(Clone)]
pub(crate) enum OutputKind {
    Loudspeakers,
    /// Of this order.
    Ambisonics(usize),
    /// Headphones, on which the mix of all sources is heard through virtual loudspeakers.
    VirtualLoudspeakers(Arc<VirtualPaths>),
    /// Headphones, on which each source has filters of its own.
    Binaural(BinauralSettings),
}

/// The two ways from a mix to the ears.
pub(crate) struct VirtualPaths {
    /// For the virtual loudspeakers.
    pub hrtfs: Arc<HrtfSet>,
    /// For the sources that are not virtualised.
    pub stereo: Output,
}

/// How each source is brought to the ears. All of it can change while a mixer plays.
#[derive(Clone)]
pub(crate) struct BinauralSettings {
    pub hrtfs: Arc<HrtfSet>,
    pub head: Head,
    pub mode: BinauralMode,
    /// If they are bypassed, the output's renderer must be one for stereo.
    pub headphones: Headphones,
}

/// What a mixer plays on: loudspeakers, headphones or Ambisonics, with the renderer that places sounds there.
///
/// ```
/// use periphon_core::mixer::{Output, Source};
/// use periphon_core::{NamedLayout, Object, Renderer, RendererKind};
///
/// let renderer = Renderer::new(RendererKind::Adm, NamedLayout::Surround714.layout());
/// let output = Output::ambisonics(1, renderer);
///
/// // An object straight ahead is in W and X, which are the first channel and the fourth.
/// let gains = output.gains(&Source::Object(&Object::default()));
/// assert_eq!(gains.direct[..4], [1.0, 0.0, 0.0, 1.0]);
/// ```
#[derive(Clone)]
pub struct Output {
    pub(crate) kind: OutputKind,
    pub(crate) renderer: Arc<Renderer>,
    pub(crate) channels: Arc<Layout>,
    pub(crate) order: ChannelOrder,
    pub(crate) aligns_diffuse: bool,
    pub(crate) has_room: bool,
    pub(crate) bass_correction: f64,
}

impl Output {
    /// The loudspeakers of the renderer's layout.
    pub fn loudspeakers(renderer: impl Into<Arc<Renderer>>) -> Self {
        let renderer = renderer.into();
        Self::new(OutputKind::Loudspeakers, renderer.shared_layout().clone(), renderer)
    }

    /// Ambisonics in ACN order with SN3D normalisation. An `order` above 7 counts as 7.
    ///
    /// The renderer's loudspeakers give room positions their directions, and objects snap to them.
    pub fn ambisonics(order: usize, renderer: impl Into<Arc<Renderer>>) -> Self {
        let order = order.min(MAX_ORDER);
        Self::new(OutputKind::Ambisonics(order), Layout::ambisonics(order).into(), renderer.into())
    }

    /// The renderer's loudspeakers, heard on headphones through `hrtfs`, which must be at the mixer's rate.
    pub fn headphones(hrtfs: Arc<HrtfSet>, renderer: impl Into<Arc<Renderer>>) -> Self {
        let renderer = renderer.into();
        let stereo = Self::loudspeakers(Renderer::new(renderer.kind(), NamedLayout::Stereo.layout()));
        Self::new(
            OutputKind::VirtualLoudspeakers(VirtualPaths { hrtfs, stereo }.into()),
            Layout::ears().into(),
            renderer,
        )
    }

    pub(crate) fn new(kind: OutputKind, channels: Arc<Layout>, renderer: Arc<Renderer>) -> Self {
        Self {
            kind,
            renderer,
            channels,
            order: ChannelOrder::default(),
            aligns_diffuse: false,
            has_room: false,
            bass_correction: 0.0,
        }
    }

    /// With the loudspeakers on the output channels in this order. The default is SMPTE's.
    pub fn with_order(self, order: ChannelOrder) -> Self {
        Self { order, ..self }
    }

    /// Whether direct sound is delayed to line up with diffuse sound, as BS.2127 has it. By default it is not.
    pub fn with_diffuse_aligned(self, aligns_diffuse: bool) -> Self {
        Self { aligns_diffuse, ..self }
    }

    /// Whether headphones have a room, for the sources that [ask for it](Source::OnHeadphones). By default they do not.
    ///
    /// Those sources have filters of their own, so they cost more than the others.
    pub fn with_room(self, has_room: bool) -> Self {
        Self { has_room, ..self }
    }

    /// With frequency-dependent panning of objects on loudspeakers, from 0 for a live room to 1 for a dead one.
    /// The default is 0, which leaves the gains as the renderer has them.
    pub fn with_bass_correction(self, amount: f64) -> Self {
        Self { bass_correction: if amount > 0.0 { amount.min(1.0) } else { 0.0 }, ..self }
    }

    /// Whether objects pass the filters of Bass Correction.
    pub(crate) fn corrects_bass(&self) -> bool {
        self.bass_correction > 0.0 && matches!(self.kind, OutputKind::Loudspeakers)
    }

    /// The renderer that places the sources.
    pub fn renderer(&self) -> &Renderer {
        &self.renderer
    }

    /// The renderer of what is [not virtualised](Source::OnHeadphones), for an output that [`Self::headphones`] has made.
    pub fn plain_stereo(&self) -> Option<&Renderer> {
        if let OutputKind::VirtualLoudspeakers(paths) = &self.kind { Some(paths.stereo.renderer()) } else { None }
    }

    /// The output's channels: the loudspeakers, the two ears or the Ambisonic components.
    pub fn layout(&self) -> &Layout {
        &self.channels
    }

    /// The samples by which the output lags the input. The loudspeakers' own delays are not part of it.
    pub fn latency(&self, rate: SampleRate) -> usize {
        let alignment = if self.aligns_diffuse { DIFFUSE_LATENCY } else { 0 };
        match self.kind {
            OutputKind::Loudspeakers | OutputKind::Ambisonics(_) => alignment,
            OutputKind::VirtualLoudspeakers(_) | OutputKind::Binaural(_) => alignment + binaural::latency(rate),
        }
    }

    /// Whether sources are panned over loudspeakers, real or virtual, and not heard from their own directions.
    pub(crate) fn has_loudspeakers(&self) -> bool {
        match &self.kind {
            OutputKind::Loudspeakers | OutputKind::VirtualLoudspeakers(_) => true,
            OutputKind::Binaural(settings) => {
                settings.mode == BinauralMode::Speakers || settings.headphones.is_bypassed
            }
            OutputKind::Ambisonics(_) => false,
        }
    }

    /// A source's gain on each Ambisonic component, or else on each of the renderer's loudspeakers in the order of
    /// [`Layout::speakers`]. It does not allocate.
    #[inline]
    pub fn gains(&self, source: &Source) -> SourceGains {
        match self.kind {
            OutputKind::Ambisonics(order) => ambisonics::gains(source, &self.renderer, order),
            OutputKind::Loudspeakers | OutputKind::VirtualLoudspeakers(_) | OutputKind::Binaural(_) => {
                source.loudspeaker_gains(&self.renderer)
            }
        }
    }
}
