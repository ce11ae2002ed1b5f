//! What the Monitor's controls mean for one mix: the gain from each of its channels to each output.

use std::f32::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

use super::{Listen, MonitorControls};
use crate::binaural::HrtfSet;
use crate::engine::{Bus, EngineSettings, OutputFormat, RendererCache, RendererSet, ResolvedOutput};
use crate::equaliser::HeadphoneCorrection;
use crate::model::{Harmonic, HeadphoneDistance, Normalisation};
use crate::render::{HoaDecoder, Source};
use crate::{Anchor, ChannelSet, Decibels, Gains, Layout, MAX_CHANNELS, NamedLayout, Object, Renderer, harmonics};

/// The solo and mute buttons, each by its loudspeaker's index in [`Routing::loudspeakers`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SpeakerSwitches {
    /// While there are any, only these sound.
    pub soloed: ChannelSet,
    /// These are silent, even if they are soloed.
    pub muted: ChannelSet,
}

/// What a mix is, and how it is heard. It never allocates.
pub struct Routing<'a> {
    cache: &'a RendererCache,
    pub(super) controls: MonitorControls,
    pub(super) hrtfs: Option<&'a Arc<HrtfSet>>,
    correction: Option<&'a Arc<HeadphoneCorrection>>,
    pub(super) mix: ResolvedOutput<'a>,
    bus: Bus,
    switches: SpeakerSwitches,
    /// The choice that is in force.
    listen: Listen,
    /// For an Ambisonic mix, to the loudspeakers of [`Self::decoded_to`]. None until it has been built.
    decoder: Option<HoaDecoder>,
}

impl<'a> Routing<'a> {
    /// That of a [`ControlRoom`](super::ControlRoom) with these controls, settings and switches.
    pub fn new(
        cache: &'a RendererCache,
        controls: &MonitorControls,
        settings: &'a EngineSettings,
        bus: Bus,
        switches: SpeakerSwitches,
    ) -> Self {
        let mut controls = *controls;
        controls.dim &= !controls.bypass;
        controls.bass_management &= !controls.bypass;
        let mut routing = Self {
            cache,
            controls,
            hrtfs: settings.hrtfs.as_ref(),
            correction: settings.headphone_correction.as_ref().filter(|_| controls.headphone_eq && !controls.bypass),
            mix: cache.resolve(&controls.for_tracks(), settings, bus),
            bus,
            switches: if controls.bypass { SpeakerSwitches::default() } else { switches },
            listen: Listen::Mix,
            decoder: None,
        };
        if !controls.bypass && routing.offers(controls.listen) {
            routing.listen = controls.listen;
        }
        if let (Some(set), OutputFormat::Ambisonics(order)) = (routing.decoded_to(), routing.mix.format) {
            let components = 0..harmonics::channels(order);
            routing.decoder = set.decoder(controls.renderer).map(|decoder| decoder.for_components(components));
        }
        routing
    }

    /// What arrives on the input.
    pub fn mix(&self) -> ResolvedOutput<'a> {
        self.mix
    }

    /// Whether this mix can be heard in that way. It cannot gain loudspeakers, nor be made binaural twice.
    pub fn offers(&self, listen: Listen) -> bool {
        let downmix = listen.downmix().map(|layout| self.cache.named(layout).layout());
        match (listen, self.mix.format, downmix) {
            (Listen::Mix | Listen::Mono, ..) => true,
            (_, OutputFormat::Binaural, _) => false,
            (_, _, None) => self.hrtfs.is_some(),
            (_, OutputFormat::Ambisonics(_), Some(layout)) => layout.channels() <= self.bus.outputs,
            (_, OutputFormat::Loudspeakers, Some(layout)) => layout.mains().len() < self.mix.channels.mains().len(),
        }
    }

    /// How the mix is heard: as it was chosen, or else as it is.
    pub fn listen(&self) -> Listen {
        self.listen
    }

    /// What is soloed, muted and bass-managed: the mix's own channels, or the loudspeakers that Ambisonics is decoded to.
    pub fn loudspeakers(&self) -> &'a Layout {
        match (self.mix.format, self.listen.downmix()) {
            (OutputFormat::Ambisonics(_), Some(layout)) => self.cache.named(layout).layout(),
            _ => self.mix.channels,
        }
    }

    /// The factor on the power of the channel `input` in the mix's loudness.
    ///
    /// BS.1770 does not cover Ambisonics, for which the omnidirectional component is the usual stand-in.
    pub fn loudness_weight(&self, input: usize) -> f64 {
        match (self.mix.format, self.index_of(input)) {
            (OutputFormat::Ambisonics(_), Some(1..)) | (_, None) => 0.0,
            (_, Some(index)) => self.mix.channels.speakers()[index].loudness_weight(),
        }
    }

    /// Whether there is an LFE's channel to move the bass to.
    pub fn has_subwoofer(&self) -> bool {
        self.subwoofer().is_some()
    }

    /// Whether the output is for headphones, because the Monitor or the tracks have made it so.
    pub fn is_on_headphones(&self) -> bool {
        self.listen == Listen::Headphones || self.mix.format == OutputFormat::Binaural
    }

    /// What the first two channels are equalised by.
    pub(super) fn correction(&self) -> Option<&'a Arc<HeadphoneCorrection>> {
        self.correction.filter(|_| self.is_on_headphones())
    }

    /// The renderers of the virtual loudspeakers, or those of stereo if the headphones are to have no HRTFs.
    pub(super) fn for_headphones(&self) -> &'a Arc<RendererSet> {
        match self.controls.headphone_distance {
            HeadphoneDistance::Off => self.cache.named(NamedLayout::Stereo),
            _ => self.mix.renderers,
        }
    }

    /// Shows `take` one of the mix's channels as `renderer` folds it down.
    pub(super) fn fold<R>(&self, index: usize, renderer: &Renderer, take: impl FnOnce(&Source) -> R) -> R {
        match self.mix.format {
            OutputFormat::Loudspeakers => self.mix.renderers.bed.on_loudspeakers(index, renderer, take),
            OutputFormat::Ambisonics(_) | OutputFormat::Binaural => take(&self.source(index)),
        }
    }

    pub(super) fn is_prepared(&self) -> bool {
        self.decoded_to().is_none() || self.decoder.is_some()
    }

    /// Whether the output is the input.
    pub(super) fn is_unchanged(&self) -> bool {
        let is_at_unity = (0..self.loudspeakers().speakers().len()).all(|speaker| self.level(speaker) == 1.0);
        self.listen == Listen::Mix && is_at_unity && self.bass_managed().is_none() && self.correction().is_none()
    }

    /// The index in the mix's layout of what arrives on the channel `input`.
    pub(super) fn index_of(&self, input: usize) -> Option<usize> {
        self.mix.channels.outputs(self.controls.order).iter().position(|&output| output == input)
    }

    /// Solo, mute and dim, as an amplitude.
    pub(super) fn level(&self, speaker: usize) -> f32 {
        let SpeakerSwitches { soloed, muted } = self.switches;
        let soloed = soloed & ChannelSet::first(self.loudspeakers().speakers().len());
        let is_heard = !muted.contains(speaker) && (soloed.is_empty() || soloed.contains(speaker));
        if is_heard { self.dim() } else { 0.0 }
    }

    /// The gain from the channel `input` to each output channel. Headphones have a path of their own.
    pub(super) fn gains(&self, input: usize) -> Gains {
        let mut gains = [0.0; MAX_CHANNELS];
        let Some(index) = self.index_of(input) else {
            // A channel beyond the layout passes while the mix does.
            gains[input] = if self.listen == Listen::Mix { self.dim() } else { 0.0 };
            return gains;
        };
        let outputs = self.loudspeakers().outputs(self.controls.order);
        for (speaker, (&output, gain)) in outputs.iter().zip(self.on_loudspeakers(index)).enumerate() {
            if let Some(own) = gains.get_mut(output) {
                *own += gain * self.level(speaker);
            }
        }
        gains
    }

    /// The output channels whose bass is moved, and the one that it goes to. None if it is not moved.
    pub(super) fn bass_managed(&self) -> Option<(ChannelSet, usize)> {
        let subwoofer = self.subwoofer().filter(|_| self.controls.bass_management)?;
        let layout = self.loudspeakers();
        Some((layout.mains().iter().map(|speaker| layout.outputs(self.controls.order)[speaker]).collect(), subwoofer))
    }

    /// One of the mix's channels as a source. It is silent while its decoder is missing.
    pub(super) fn source(&self, index: usize) -> Source<'_> {
        let harmonic = Harmonic { acn: index, normalisation: Normalisation::Sn3d, gain: 1.0 };
        match (self.mix.format, &self.decoder) {
            (OutputFormat::Loudspeakers, _) => self.mix.renderers.bed.channel(index),
            (_, Some(decoder)) => Source::Hoa(harmonic, decoder),
            (_, None) => Source::Silence,
        }
    }

    fn dim(&self) -> f32 {
        if self.controls.dim { Decibels(self.controls.dim_level).amplitude() as f32 } else { 1.0 }
    }

    fn subwoofer(&self) -> Option<usize> {
        let layout = self.loudspeakers();
        let lfe = layout.speakers().iter().position(|speaker| speaker.is_lfe)?;
        let output = layout.outputs(self.controls.order)[lfe];
        (self.listen != Listen::Headphones && output < self.bus.outputs).then_some(output)
    }

    /// The loudspeakers, real or virtual, that an Ambisonic mix is decoded to. None if the mix is not decoded.
    fn decoded_to(&self) -> Option<&'a Arc<RendererSet>> {
        match (self.mix.format, self.listen.downmix()) {
            (OutputFormat::Ambisonics(_), Some(layout)) => Some(self.cache.named(layout)),
            (OutputFormat::Ambisonics(_), None) if self.listen == Listen::Headphones => Some(self.for_headphones()),
            _ => None,
        }
    }

    /// The gain from one of the mix's channels to each of [`Self::loudspeakers`].
    fn on_loudspeakers(&self, index: usize) -> Gains {
        let mut gains = [0.0; MAX_CHANNELS];
        let Some(downmix) = self.listen.downmix().map(|layout| self.cache.named(layout)) else {
            gains[index] = f32::from(self.listen == Listen::Mix);
            return gains;
        };
        let renderer = downmix.renderer(self.controls.renderer);
        let folded = match self.mix.format {
            OutputFormat::Binaural => std::array::from_fn(|ear| f32::from(ear == index)),
            _ => self.fold(index, renderer, |source| source.loudspeaker_gains(renderer).direct),
        };
        // The downmix is played on the loudspeakers that the room has for its channels.
        let room = match self.mix.format {
            OutputFormat::Loudspeakers => self.mix.renderers.renderer(self.controls.renderer),
            OutputFormat::Ambisonics(_) | OutputFormat::Binaural => renderer,
        };
        if self.listen == Listen::Mono {
            let sum: f32 = folded[..NamedLayout::Stereo.channels()].iter().sum();
            add_anchored(room, Anchor::C, sum * FRAC_1_SQRT_2, &mut gains);
            return gains;
        }
        for (speaker, gain) in downmix.layout().speakers().iter().zip(folded) {
            add_anchored(room, Anchor::of_label(&speaker.label).unwrap_or_default(), gain, &mut gains);
        }
        gains
    }
}

/// Adds `gain` to the loudspeakers that play `anchor`.
fn add_anchored(renderer: &Renderer, anchor: Anchor, gain: f32, gains: &mut Gains) {
    if gain != 0.0 {
        let mut own = [0.0; MAX_CHANNELS];
        renderer.render(&Object { anchor, ..Object::default() }, &mut own);
        gains.iter_mut().zip(own).for_each(|(sum, own)| *sum += gain * own);
    }
}
