//! The renderers of every named layout, and the choice of what a track plays on.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::bus::Bus;
use super::host_routing::{HostChannels, HostRouting};
use super::renderer_set::RendererSet;
use super::settings::EngineSettings;
use crate::controls::{LayoutChoice, SourceChoice, VirtualLayout};
use crate::model::HeadphoneDistance;
use crate::{ChannelOrder, Choice, Controls, Layout, NamedLayout, harmonics};

/// What a track's output channels carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// A signal for each loudspeaker.
    Loudspeakers,
    /// A signal for each ear.
    Binaural,
    /// Ambisonics of this order.
    Ambisonics(usize),
}

/// What a track really plays on, once its bus and its settings have been taken into account.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ResolvedOutput<'a> {
    /// What the channels carry.
    pub format: OutputFormat,
    /// For the loudspeakers: the real ones, or else the virtual ones that give the room its shape.
    pub renderers: &'a Arc<RendererSet>,
    /// The output channels.
    pub channels: &'a Arc<Layout>,
}

/// Everything that a track can be switched to, built ahead of time so that the audio thread switches at once.
pub struct RendererCache {
    /// For each named layout.
    named: Vec<Arc<RendererSet>>,
    mono: Arc<RendererSet>,
    ears: Arc<Layout>,
    /// For each order, from the first.
    ambisonics: Vec<Arc<Layout>>,
}

impl RendererCache {
    /// The one cache of this process, built on first use and freed with its last user.
    pub fn shared() -> Arc<Self> {
        static SHARED: Mutex<Weak<RendererCache>> = Mutex::new(Weak::new());
        let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
        shared.upgrade().unwrap_or_else(|| {
            let cache = Arc::new(Self {
                named: NamedLayout::ALL.iter().map(|named| Arc::new(RendererSet::new(named.layout()))).collect(),
                mono: Arc::new(RendererSet::new(Layout::mono())),
                ears: Layout::ears().into(),
                ambisonics: (1..=harmonics::MAX_ORDER).map(|order| Layout::ambisonics(order).into()).collect(),
            });
            *shared = Arc::downgrade(&cache);
            cache
        })
    }

    /// What an engine with these controls and settings plays on. Sound never goes to a channel that the bus lacks.
    pub fn resolve<'a>(&'a self, controls: &Controls, settings: &'a EngineSettings, bus: Bus) -> ResolvedOutput<'a> {
        let chosen = self.fitted(controls, settings, bus);
        // A bed or a scene is bypassed by passing to its own layout. Headphones stay, so that the latency does.
        let is_bypassed = controls.bypass && chosen.format != OutputFormat::Binaural;
        match is_bypassed.then(|| controls.source.own_output()).flatten() {
            Some(layout) => self.fitted(&Controls { layout, ..*controls }, settings, bus),
            None => chosen,
        }
    }

    /// False if these controls call for something that has yet to be built. The next [`Self::prepare`] builds it.
    pub fn is_prepared(&self, controls: &Controls, settings: &EngineSettings, bus: Bus) -> bool {
        if controls.source.ambisonic_order().is_none() {
            return true;
        }
        let output = self.resolve(controls, settings, bus);
        !needs_decoder(controls.source, output.format) || output.renderers.decoder(controls.renderer).is_some()
    }

    /// Builds what an audio thread has found to be missing, in this cache or in `settings`.
    ///
    /// It is quick if nothing is, and otherwise too slow for the audio thread. See [`Engine::is_prepared`].
    ///
    /// [`Engine::is_prepared`]: super::Engine::is_prepared
    pub fn prepare(&self, settings: &EngineSettings) {
        let of_host = settings.host.as_deref().and_then(HostRouting::own_renderers);
        self.named.iter().chain([&self.mono]).chain(&settings.custom).chain(of_host).for_each(|set| set.build_wanted());
    }

    /// The chosen output, or else the nearest that fits the bus.
    fn fitted<'a>(&'a self, controls: &Controls, settings: &'a EngineSettings, bus: Bus) -> ResolvedOutput<'a> {
        let host = settings.host.as_deref().filter(|_| controls.order == ChannelOrder::Host);
        let wanted = host
            .and_then(|host| self.as_the_host_names(host, controls, settings))
            .unwrap_or_else(|| self.as_chosen(controls, settings, bus));
        if wanted.channels.channels() <= bus.outputs {
            wanted
        } else if bus.outputs < 2 {
            loudspeakers(&self.mono)
        } else {
            loudspeakers(self.named(bus.largest_layout()))
        }
    }

    fn as_chosen<'a>(&'a self, controls: &Controls, settings: &'a EngineSettings, bus: Bus) -> ResolvedOutput<'a> {
        let widest_order = bus.outputs.isqrt().saturating_sub(1);
        let order = controls.layout.ambisonic_order().map(|order| order.min(widest_order));
        match (controls.layout, order, &settings.custom) {
            (_, Some(order @ 1..), _) => self.ambisonics(order, controls, settings),
            (LayoutChoice::Binaural, ..) if settings.hrtfs.is_some() => ResolvedOutput {
                format: OutputFormat::Binaural,
                renderers: match controls.headphone_distance {
                    HeadphoneDistance::Off => self.named(NamedLayout::Stereo),
                    _ => self.virtual_renderers(controls, settings),
                },
                channels: &self.ears,
            },
            (LayoutChoice::Binaural, ..) | (_, Some(0), _) => loudspeakers(self.named(NamedLayout::Stereo)),
            (LayoutChoice::Custom, _, Some(renderers)) => loudspeakers(renderers),
            (choice, ..) => loudspeakers(self.named(choice.named().unwrap_or(bus.auto_layout()))),
        }
    }

    /// None for the choices that have their own channels: headphones, a custom layout and a chosen Ambisonic order.
    fn as_the_host_names<'a>(
        &'a self,
        host: &'a HostRouting,
        controls: &Controls,
        settings: &'a EngineSettings,
    ) -> Option<ResolvedOutput<'a>> {
        let chosen = controls.layout.named();
        if chosen.is_none() && controls.layout != LayoutChoice::Auto {
            return None;
        }
        match &host.outputs {
            &HostChannels::Ambisonics(order) => Some(self.ambisonics(order, controls, settings)),
            HostChannels::Loudspeakers { own, own_renderers, named } => {
                let channels = chosen.and_then(|layout| named[layout.index()].as_ref()).unwrap_or(own);
                let renderers = channels.named().map(|layout| self.named(layout)).or(own_renderers.as_ref())?;
                Some(ResolvedOutput { format: OutputFormat::Loudspeakers, renderers, channels })
            }
        }
    }

    /// The two channels of headphones.
    pub(crate) fn ears(&self) -> &Arc<Layout> {
        &self.ears
    }

    /// The loudspeaker that every bus has room for.
    pub(super) fn mono(&self) -> &Arc<RendererSet> {
        &self.mono
    }

    pub(crate) fn named(&self, layout: NamedLayout) -> &Arc<RendererSet> {
        &self.named[layout.index()]
    }

    fn ambisonics<'a>(&'a self, order: usize, controls: &Controls, settings: &'a EngineSettings) -> ResolvedOutput<'a> {
        let renderers = self.virtual_renderers(controls, settings);
        ResolvedOutput { format: OutputFormat::Ambisonics(order), renderers, channels: &self.ambisonics[order - 1] }
    }

    fn virtual_renderers<'a>(&'a self, controls: &Controls, settings: &'a EngineSettings) -> &'a Arc<RendererSet> {
        match (controls.virtual_layout, &settings.custom) {
            (VirtualLayout::Custom, Some(renderers)) => renderers,
            (choice, _) => self.named(choice.named().unwrap_or(NamedLayout::Surround714)),
        }
    }
}

/// Whether `source` must be decoded to be played in `format`.
pub(super) fn needs_decoder(source: SourceChoice, format: OutputFormat) -> bool {
    source.ambisonic_order().is_some() && !matches!(format, OutputFormat::Ambisonics(_))
}

fn loudspeakers(renderers: &Arc<RendererSet>) -> ResolvedOutput<'_> {
    ResolvedOutput { format: OutputFormat::Loudspeakers, renderers, channels: &renderers.layout }
}
