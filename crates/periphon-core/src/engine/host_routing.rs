//! Every layout on one host's channels, worked out before the audio thread needs any.

use std::sync::Arc;

use super::renderer_set::{RendererSet, SharedData};
use crate::{Arrangement, Choice, Layout, NamedLayout, harmonics};

/// What the Channel Order `host` follows: the loudspeakers or the Ambisonic order that a host has named.
pub struct HostRouting {
    pub(super) outputs: HostChannels,
    /// Each named layout on the host's input channels, if it fits them. Empty if the host has named none.
    inputs: Vec<Option<Layout>>,
}

pub(super) enum HostChannels {
    Loudspeakers {
        /// The host's own layout, which is what Auto means.
        own: Arc<Layout>,
        /// Its renderers. None if it is a named layout, and so has them already.
        own_renderers: Option<Arc<RendererSet>>,
        /// Each named layout on the host's channels, if it fits them.
        named: Vec<Option<Arc<Layout>>>,
    },
    /// Of this order.
    Ambisonics(usize),
}

impl HostRouting {
    /// None if there is nothing to play on, such as an LFE alone. It allocates.
    pub fn new(arrangement: &Arrangement) -> Option<Self> {
        let outputs = match arrangement {
            &Arrangement::Ambisonics(order) => {
                (1..=harmonics::MAX_ORDER).contains(&order).then_some(HostChannels::Ambisonics(order))?
            }
            Arrangement::Speakers(channels) => {
                let own = Layout::of_host(channels)?;
                let own_renderers = own.named().is_none().then(|| Arc::new(RendererSet::new(own.clone())));
                let named = NamedLayout::ALL.iter().map(|layout| layout.routed_to(channels).map(Arc::new)).collect();
                HostChannels::Loudspeakers { own: Arc::new(own), own_renderers, named }
            }
        };
        Some(Self { outputs, inputs: Vec::new() })
    }

    /// With the host's names for its input channels, by which a bed's channels are found.
    pub fn with_inputs(self, arrangement: Option<&Arrangement>) -> Self {
        let Some(Arrangement::Speakers(channels)) = arrangement else { return self };
        Self { inputs: NamedLayout::ALL.iter().map(|layout| layout.routed_to(channels)).collect(), ..self }
    }

    /// A bed's layout on the host's input channels, if they have a place for it.
    pub(super) fn bed(&self, layout: NamedLayout) -> Option<&Layout> {
        self.inputs.get(layout.index())?.as_ref()
    }

    /// The renderers of the host's own layout, unless that is a named one.
    pub(super) fn own_renderers(&self) -> Option<&Arc<RendererSet>> {
        let HostChannels::Loudspeakers { own_renderers, .. } = &self.outputs else { return None };
        own_renderers.as_ref()
    }

    /// The routing, and then the parts of it that a playing engine holds by themselves.
    pub(super) fn shared_data(self: &Arc<Self>) -> Vec<SharedData> {
        let mut data: Vec<SharedData> = vec![self.clone()];
        if let HostChannels::Loudspeakers { own, own_renderers, named } = &self.outputs {
            data.extend(named.iter().flatten().chain([own]).map(|layout| layout.clone() as SharedData));
            data.extend(own_renderers.iter().flat_map(RendererSet::shared_data));
        }
        data
    }
}
