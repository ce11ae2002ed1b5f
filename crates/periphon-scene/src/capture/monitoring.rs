//! What a track was heard through. The log's label keeps it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use periphon_core::controls::VirtualLayout;
use periphon_core::engine::{OutputFormat, ResolvedOutput, Segment};
use periphon_core::{
    ChannelOrder, ChannelSet, Choice, Controls, Layout, MAX_CHANNELS, NamedLayout, RendererKind, Speaker,
};
use periphon_files::programme::Monitoring;
use serde::{Deserialize, Serialize};

/// A renderer and its loudspeakers, as a label stores them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct HeardThrough {
    renderer: RendererKind,
    layout: VirtualLayout,
}

impl From<HeardThrough> for Monitoring {
    fn from(heard: HeardThrough) -> Self {
        Self { renderer: heard.renderer, layout: heard.layout.named() }
    }
}

/// The last that the audio thread noted. Each half holds an index plus one, so zero is nothing yet.
#[derive(Default)]
pub(super) struct SharedMonitoring(AtomicU32);

impl SharedMonitoring {
    pub fn note(&self, segment: &Segment) {
        let layout = segment.loudspeakers.named().map_or(VirtualLayout::Custom.index(), Choice::index);
        self.0.store(((segment.controls.renderer.index() + 1) << 16 | (layout + 1)) as u32, Relaxed);
    }

    pub fn get(&self) -> Option<HeardThrough> {
        let both = self.0.load(Relaxed) as usize;
        let renderer = *RendererKind::ALL.get((both >> 16).checked_sub(1)?)?;
        let layout = *VirtualLayout::ALL.get((both & 0xFFFF).checked_sub(1)?)?;
        Some(HeardThrough { renderer, layout })
    }
}

/// What an instance's output channels carry. It displays as in "AC-4 on 7.1.4".
#[derive(Clone, Debug, PartialEq)]
pub struct Playback {
    renderer: RendererKind,
    format: OutputFormat,
    channels: Arc<Layout>,
    order: ChannelOrder,
    pub(super) latency: u32,
}

impl Playback {
    /// That of an instance with these `controls`, whose `output` lags its input by `latency` samples.
    pub fn new(controls: &Controls, output: ResolvedOutput, latency: u32) -> Self {
        let ResolvedOutput { format, channels, .. } = output;
        Self { renderer: controls.renderer, format, channels: channels.clone(), order: controls.order, latency }
    }

    pub(super) fn carried(&self) -> Carried {
        let outputs = self.channels.outputs(self.order).to_vec();
        match (self.format, self.channels.named()) {
            (OutputFormat::Ambisonics(order), _) => Carried::Ambisonics(order),
            (OutputFormat::Binaural, _) => Carried::Named(NamedLayout::Stereo, outputs),
            (_, Some(layout)) => Carried::Named(layout, outputs),
            (_, None) => Carried::Custom(periphon_files::layout::to_json(&self.channels)),
        }
    }
}

impl fmt::Display for Playback {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} on {}", self.renderer.name(), self.channels.name())?;
        let is_usual_order = self.channels.outputs(self.order).iter().copied().eq(0..self.channels.speakers().len());
        if is_usual_order || self.channels.named().is_none() {
            Ok(())
        } else {
            write!(formatter, " in {} order", self.order.name())
        }
    }
}

/// What some channels carry, as a label stores it. Binaural audio counts as stereo.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Carried {
    /// With each loudspeaker's channel.
    Named(NamedLayout, Vec<usize>),
    /// The text of a layout file.
    Custom(String),
    /// Of this order.
    Ambisonics(usize),
}

impl Carried {
    /// Each loudspeaker with its channel. Ambisonics has none.
    pub fn speakers(&self) -> Vec<(Speaker, usize)> {
        let routed =
            |layout: &Layout, outputs: &[usize]| layout.speakers().iter().cloned().zip(outputs.to_vec()).collect();
        match self {
            Self::Named(layout, outputs) => routed(&layout.layout(), outputs),
            Self::Custom(text) => periphon_files::layout::parse(text.as_bytes(), "Custom")
                .map_or_else(|_| Vec::new(), |layout| routed(&layout, layout.outputs(ChannelOrder::Smpte))),
            Self::Ambisonics(_) => Vec::new(),
        }
    }

    /// The channels that carry anything.
    pub fn channels(&self) -> ChannelSet {
        match self {
            Self::Ambisonics(order) => ChannelSet::first(order.saturating_add(1).saturating_pow(2)),
            _ => {
                self.speakers().iter().map(|(_, channel)| *channel).filter(|&channel| channel < MAX_CHANNELS).collect()
            }
        }
    }
}
