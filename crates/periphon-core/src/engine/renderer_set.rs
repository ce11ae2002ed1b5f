//! Every renderer for one layout, built ahead of time so that the audio thread can switch between them.

use std::any::Any;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use crate::harmonics::MAX_ORDER;
use crate::render::{Bed, HoaDecoder};
use crate::{Choice, Layout, Renderer, RendererKind};

/// Something on the heap that an engine may hold a reference to. See [`EngineSettings::tables`].
///
/// [`EngineSettings::tables`]: super::EngineSettings::tables
pub type SharedData = Arc<dyn Any + Send + Sync>;

/// Every renderer, for one layout.
pub struct RendererSet {
    pub(crate) layout: Arc<Layout>,
    renderers: Vec<Arc<Renderer>>,
    /// One for each renderer.
    decoders: Vec<LazyDecoder>,
    /// For audio that is meant for this layout.
    pub(crate) bed: Bed,
}

/// Most sessions have no Ambisonic source, and all the decoders together would take a second to build.
#[derive(Default)]
struct LazyDecoder {
    built: OnceLock<HoaDecoder>,
    /// Whether it was asked for before it was built.
    is_wanted: AtomicBool,
}

impl RendererSet {
    /// Builds them all, which takes too long for the audio thread.
    pub fn new(layout: Layout) -> Self {
        let layout = Arc::new(layout);
        let renderers = RendererKind::ALL.iter().map(|&kind| Arc::new(Renderer::new(kind, layout.clone()))).collect();
        let decoders = RendererKind::ALL.iter().map(|_| LazyDecoder::default()).collect();
        Self { bed: Bed::new(&layout), layout, renderers, decoders }
    }

    /// The loudspeakers that they all play on.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The renderer of one kind.
    pub fn renderer(&self, kind: RendererKind) -> &Renderer {
        self.shared_renderer(kind)
    }

    pub(crate) fn shared_renderer(&self, kind: RendererKind) -> &Arc<Renderer> {
        &self.renderers[kind.index()]
    }

    /// A renderer's decoder for the highest order. None until [`Self::build_wanted`] has followed a first call.
    pub(crate) fn decoder(&self, kind: RendererKind) -> Option<&HoaDecoder> {
        let decoder = &self.decoders[kind.index()];
        if decoder.built.get().is_none() {
            decoder.is_wanted.store(true, Relaxed);
        }
        decoder.built.get()
    }

    /// Builds the decoders that have been asked for.
    pub(super) fn build_wanted(&self) {
        for (decoder, renderer) in self.decoders.iter().zip(&self.renderers) {
            if decoder.is_wanted.load(Relaxed) {
                decoder.built.get_or_init(|| HoaDecoder::new(renderer, MAX_ORDER));
            }
        }
    }

    /// The set, and then the parts of it that a mixer holds by themselves. Each comes before whatever it holds.
    pub(super) fn shared_data(self: &Arc<Self>) -> Vec<SharedData> {
        let mut data: Vec<SharedData> = vec![self.clone()];
        data.extend(self.renderers.iter().map(|renderer| renderer.clone() as SharedData));
        data.push(self.layout.clone());
        data
    }
}

/// Sets are costly to compare, so each equals only itself.
impl PartialEq for RendererSet {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
