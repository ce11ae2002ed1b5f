//! The loudspeakers and the screen that a programme is rendered for.

use std::path::Path;
use std::sync::Arc;

use periphon_core::binaural::HrtfSet;
use periphon_core::mixer::Output;
use periphon_core::{ChannelOrder, Installation, Layout, MAX_CHANNELS, NamedLayout, Renderer, Screen, Speaker};

use crate::layout::{Error, read_speakers_file};
use crate::wav::channel_map::ChannelMap;
use crate::wav::{Writer, label};

/// Where a programme is heard: its loudspeakers, its screen, and what the output's channels carry.
pub struct Room {
    /// What the renderer pans over. For headphones and Ambisonics they are virtual.
    pub(super) loudspeakers: Layout,
    pub(super) screen: Option<Screen>,
    playback: Playback,
    /// The output's channels, where they are not the loudspeakers.
    other_channels: Option<Layout>,
    channels: usize,
    warnings: Vec<String>,
}

enum Playback {
    Loudspeakers,
    Headphones(Arc<HrtfSet>),
    /// Of this order.
    Ambisonics(usize),
}

impl Room {
    /// These loudspeakers, with ADM's reference screen.
    pub fn new(layout: Layout) -> Self {
        Self {
            channels: layout.channels(),
            loudspeakers: layout,
            screen: Some(Screen::REFERENCE),
            playback: Playback::Loudspeakers,
            other_channels: None,
            warnings: Vec::new(),
        }
    }

    /// A virtual 22.2 room, heard through `hrtfs`, which must be at the programme's rate.
    pub fn headphones(hrtfs: Arc<HrtfSet>) -> Self {
        Self::with_virtual_loudspeakers(NamedLayout::Surround222, Playback::Headphones(hrtfs), Layout::ears())
    }

    /// ACN and SN3D, up to the seventh order.
    pub fn ambisonics(order: usize) -> Self {
        Self::with_virtual_loudspeakers(
            NamedLayout::Surround714,
            Playback::Ambisonics(order),
            Layout::ambisonics(order),
        )
    }

    fn with_virtual_loudspeakers(loudspeakers: NamedLayout, playback: Playback, channels: Layout) -> Self {
        Self {
            playback,
            channels: channels.channels(),
            other_channels: Some(channels),
            ..Self::new(loudspeakers.layout())
        }
    }

    /// A named layout, as the speakers file of `ear-render` places and routes it.
    pub fn from_speakers_file(named: NamedLayout, path: impl AsRef<Path>) -> Result<Self, Error> {
        let file = read_speakers_file(path.as_ref())?;
        let Some(speakers) = file.speakers else {
            return Ok(Self { screen: file.screen, ..Self::new(named.layout()) });
        };
        let find = |speaker: &Speaker| speakers.iter().find(|real| real.labels.contains(&speaker.label));
        let layout = named.installed(|_, speaker| match find(speaker) {
            Some(real) => Installation {
                direction: real.direction.unwrap_or(speaker.direction),
                gain: real.gain,
                output: real.channel,
            },
            None => Installation { direction: speaker.direction, gain: 0.0, output: 0 },
        });
        let layout =
            layout.map_err(|cause| Error { file: path.as_ref().display().to_string(), cause: cause.into() })?;
        let unplayed = layout.speakers().iter().filter(|speaker| find(speaker).is_none());
        let warnings =
            unplayed.map(|speaker| format!("no loudspeaker plays {}, so it is lost", speaker.label)).collect();
        // Outputs that the layout does not use are kept, and are silent.
        let channels =
            speakers.iter().map(|real| real.channel.min(MAX_CHANNELS - 1) + 1).fold(layout.channels(), usize::max);
        Ok(Self { screen: file.screen, channels, warnings, ..Self::new(layout) })
    }

    /// The output's channels.
    pub fn layout(&self) -> &Layout {
        self.other_channels.as_ref().unwrap_or(&self.loudspeakers)
    }

    /// Whether the output is binaural.
    pub fn is_headphones(&self) -> bool {
        self.hrtfs().is_some()
    }

    /// Whether the output is Ambisonics.
    pub fn is_ambisonics(&self) -> bool {
        matches!(self.playback, Playback::Ambisonics(_))
    }

    /// What a mixer plays on in this room, with a renderer for its loudspeakers.
    pub(super) fn output(&self, renderer: Renderer) -> Output {
        match &self.playback {
            Playback::Loudspeakers => Output::loudspeakers(renderer),
            Playback::Headphones(hrtfs) => Output::headphones(hrtfs.clone(), renderer),
            Playback::Ambisonics(order) => Output::ambisonics(*order, renderer),
        }
    }

    pub(super) fn hrtfs(&self) -> Option<&HrtfSet> {
        if let Playback::Headphones(hrtfs) = &self.playback { Some(hrtfs) } else { None }
    }

    /// How many channels the output has.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// For each of the output's channels, the factor on its power in BS.1770's loudness.
    ///
    /// The standard does not cover Ambisonics. The omnidirectional channel alone is the usual stand-in.
    pub(crate) fn loudness_weights(&self, order: ChannelOrder) -> Vec<f64> {
        let mut weights = vec![0.0; self.channels];
        for (speaker, &output) in self.layout().speakers().iter().zip(self.layout().outputs(order)) {
            if speaker.gain != 0.0 && (output == 0 || !self.is_ambisonics()) {
                weights[output] = speaker.loudness_weight();
            }
        }
        weights
    }

    /// The WAVE channel mask of the output, if one is true to it.
    pub fn wave_mask(&self, order: ChannelOrder) -> Option<u32> {
        let named = self.layout().named()?;
        let is_as_named = self.channels == self.loudspeakers.speakers().len()
            && named.layout().outputs(order) == self.loudspeakers.outputs(order);
        named.wave_mask(order).filter(|_| is_as_named)
    }

    /// Appends the chunk by which [`Programme::open`](crate::Programme::open) knows what the output's channels carry.
    pub fn label(&self, writer: &mut Writer, order: ChannelOrder) -> Result<(), crate::Error> {
        let map = match self.playback {
            Playback::Loudspeakers => label::of_rendering(&self.loudspeakers, order),
            Playback::Headphones(_) => ChannelMap::Binaural,
            Playback::Ambisonics(_) => ChannelMap::Ambisonics { order: self.channels.isqrt() as u8 - 1 },
        };
        label::write(writer, self.channels, map)
    }

    /// What is suspect in the speakers file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
