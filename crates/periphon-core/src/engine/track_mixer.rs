//! The mixer of one track, driven by its controls. The engine has two, to crossfade a change of source or of output.

use std::sync::Arc;

use super::bus::Bus;
use super::inputs::{INPUTS, Inputs, TEST_INPUT};
use super::lfe_send::LfeSend;
use super::renderer_cache::{OutputFormat, RendererCache, ResolvedOutput, needs_decoder};
use super::renderer_set::RendererSet;
use super::settings::EngineSettings;
use super::source_channels::SourceChannels;
use crate::binaural::Head;
use crate::controls::{BinauralMode, InputSignal, LfeFilter, SourceChoice};
use crate::dsp::{CROSSOVER_TAIL, Channels, Interpolation, OutputBuffers};
use crate::mixer::{Mixer, Output, Side, Source};
use crate::model::{Harmonic, HeadphoneDistance, Normalisation, SpeakerBlock, SpeakerChannel};
use crate::output::{BinauralSettings, OutputKind};
use crate::{Anchor, ChannelSet, Controls, Decibels, Layout, MAX_CHANNELS, Object, RendererKind, SampleRate};

/// A layout keeps its LFEs, which are two at most, on a bus that has no channel for them.
const UNROUTED_LFES: usize = 2;
/// The mixer's inputs are those of an object, then the LFE send, and then a bed's or a scene's channels.
const LFE_INPUT: usize = INPUTS;
const FIRST_CHANNEL: usize = LFE_INPUT + 1;

pub(super) struct TrackMixer {
    mixer: Mixer,
    channels: SourceChannels,
    lfe_send: LfeSend,
    /// Where the LFE send goes.
    lfe: SpeakerBlock,
    /// None while it is stopped.
    playing: Option<Playing>,
    /// How many channels the host's input has.
    inputs: usize,
    rate: SampleRate,
}

/// What the mixer was started with.
struct Playing {
    format: OutputFormat,
    renderers: Arc<RendererSet>,
    /// The set for the source's own layout, if the source is a bed.
    bed: Option<Arc<RendererSet>>,
    lfe_filter: LfeFilter,
    /// What the channels and the LFE send were last placed by.
    placement: Option<Placement>,
}

/// All that decides where a bed's or a scene's channels are heard. Gain and rotation come before the mixer.
#[derive(Clone, Copy, PartialEq)]
struct Placement {
    renderer: RendererKind,
    mode: BinauralMode,
    head: Head,
    distance: HeadphoneDistance,
    is_bypassed: bool,
    is_heard: bool,
}

impl TrackMixer {
    /// Stopped, and ready for any source and any output that fit the bus.
    pub fn new(bus: Bus, cache: &RendererCache, rate: SampleRate) -> Self {
        let output = Output::loudspeakers(cache.mono().shared_renderer(RendererKind::default()).clone());
        let outputs = (bus.outputs + UNROUTED_LFES).min(MAX_CHANNELS);
        let capacity = (bus.inputs + UNROUTED_LFES).min(MAX_CHANNELS);
        Self {
            mixer: Mixer::switchable(FIRST_CHANNEL + capacity, TEST_INPUT, output, outputs, rate),
            channels: SourceChannels::new(capacity),
            lfe_send: LfeSend::new(capacity),
            lfe: SpeakerBlock::towards(Anchor::Lfe.labels().first().copied(), Anchor::Lfe.direction()),
            playing: None,
            inputs: bus.inputs.min(MAX_CHANNELS),
            rate,
        }
    }

    /// What it plays on. None while it is stopped.
    pub fn output(&self) -> Option<&Output> {
        self.playing.as_ref().map(|_| self.mixer.output())
    }

    /// Whether it plays on `wanted`, with the controls that cannot change while it sounds.
    pub fn plays(&self, wanted: ResolvedOutput, controls: &Controls) -> bool {
        let Some(playing) = &self.playing else { return false };
        let output = self.mixer.output();
        playing.format == wanted.format
            && playing.renderers == *wanted.renderers
            && Arc::ptr_eq(&output.channels, wanted.channels)
            && output.order == controls.order
            && output.aligns_diffuse == controls.diffuse_align
            && self.channels.source() == controls.source
            && playing.lfe_filter == controls.lfe_filter
            && !matches!(&output.kind, OutputKind::Binaural(own) if own.headphones.is_bypassed != controls.headphones().is_bypassed)
    }

    /// Takes up `wanted` in silence. The first targets will be reached over `onset`.
    pub fn start(
        &mut self,
        wanted: ResolvedOutput,
        controls: &Controls,
        settings: &EngineSettings,
        cache: &RendererCache,
        onset: Interpolation,
    ) {
        let kind = match (wanted.format, &settings.hrtfs) {
            (OutputFormat::Binaural, Some(hrtfs)) => OutputKind::Binaural(BinauralSettings {
                hrtfs: hrtfs.clone(),
                head: controls.head(),
                mode: controls.binaural,
                headphones: controls.headphones(),
            }),
            (OutputFormat::Ambisonics(order), _) => OutputKind::Ambisonics(order),
            // Binaural is never wanted without HRTFs.
            (OutputFormat::Loudspeakers | OutputFormat::Binaural, _) => OutputKind::Loudspeakers,
        };
        let renderer = wanted.renderers.shared_renderer(controls.renderer).clone();
        let output = Output::new(kind, wanted.channels.clone(), renderer);
        self.mixer.switch_to(output.with_order(controls.order).with_diffuse_aligned(controls.diffuse_align), onset);
        let bed = controls.source.named().map(|layout| cache.named(layout).clone());
        self.channels.restart(controls, bed.as_deref().map(RendererSet::layout), settings, self.inputs);
        self.lfe_send.restart(controls.lfe_filter, self.rate);
        self.playing = Some(Playing {
            format: wanted.format,
            renderers: wanted.renderers.clone(),
            bed,
            lfe_filter: controls.lfe_filter,
            placement: None,
        });
        // The mixer fades these in, so they begin at their levels.
        self.set_levels(controls, settings, Interpolation::JUMP);
    }

    /// Falls silent at once.
    pub fn stop(&mut self) {
        self.playing = None;
    }

    /// Starts to move to the sound of `controls`. If a channel is `tested`, the test signal plays there instead.
    pub fn set_targets(
        &mut self,
        controls: &Controls,
        settings: &EngineSettings,
        tested: Option<usize>,
        interpolation: Interpolation,
    ) {
        self.update_output(controls, settings);
        let has_own_send = self.has_own_send();
        if has_own_send {
            self.set_levels(controls, settings, interpolation);
            self.place_channels(controls, tested.is_none(), interpolation);
        }
        let is_object = self.channels.source() == SourceChoice::Object;
        let mut heard = ChannelSet::EMPTY;
        let mut play = |input: usize, source: Source| {
            self.mixer.set_target(input, &source, interpolation);
            heard.insert(input);
        };
        if let Some(channel) = tested {
            let mut gains = [0.0; MAX_CHANNELS];
            gains[channel] = 1.0;
            play(TEST_INPUT, Source::Gains(&gains));
        } else if is_object && controls.bypass {
            play(InputSignal::Left as usize, Source::Stereo(Side::Left));
            play(InputSignal::Right as usize, Source::Stereo(Side::Right));
        } else if is_object {
            for (signal, object) in controls.objects(settings.screen) {
                let lfe_send = if has_own_send { 0.0 } else { object.lfe_send };
                play(signal as usize, Source::Object(&Object { lfe_send, ..object }));
            }
        }
        self.fade_out_inputs((ChannelSet::first(INPUTS) - heard).iter(), interpolation);
    }

    pub fn fade_out(&mut self, interpolation: Interpolation) {
        self.fade_out_inputs(0..FIRST_CHANNEL + self.channels.count(), interpolation);
    }

    /// The most samples for which it can sound after it has faded out.
    pub fn tail_after_fade(&self) -> usize {
        self.mixer.tail()
    }

    /// The most samples for which it can sound after its input has stopped.
    pub fn tail(&self) -> u32 {
        let Some(playing) = &self.playing else { return 0 };
        let of_filter = playing.lfe_filter.frequency().map_or(0, |_| self.rate.samples(CROSSOVER_TAIL));
        of_filter + if self.mixer.has_memory() { self.mixer.tail() as u32 } else { 0 }
    }

    pub fn plays_test_signal(&self) -> bool {
        self.playing.is_some() && self.mixer.is_sounding(TEST_INPUT)
    }

    /// Whether it plays a bed or an Ambisonic scene.
    pub fn plays_channels(&self) -> bool {
        self.playing.is_some() && self.channels.count() > 0
    }

    pub fn add_to(&mut self, inputs: &Inputs, outputs: &mut OutputBuffers) {
        if self.playing.is_none() {
            return;
        }
        self.mixer.add_to(0, &inputs.blocks[..], outputs);
        if self.has_own_send() {
            let frames = outputs.frames();
            self.channels.process(&inputs.channels, frames);
            let sendable = if self.plays_channels() { self.channels.signals() } else { &inputs.blocks[..TEST_INPUT] };
            self.lfe_send.process(sendable, frames);
            self.mixer.add_to(LFE_INPUT, &self.lfe_send.signal[..], outputs);
            self.mixer.add_to(FIRST_CHANNEL, self.channels.signals(), outputs);
        }
        self.mixer.finish(outputs);
    }

    pub fn source(&self) -> SourceChoice {
        self.channels.source()
    }

    /// The layout of the source, if that is a bed.
    pub fn bed(&self) -> Option<&Layout> {
        self.playing.as_ref()?.bed.as_deref().map(RendererSet::layout)
    }

    /// The last block of a bed's or a scene's channels.
    pub fn channels(&self, frames: usize) -> Channels<'_> {
        Channels::of_blocks(self.channels.signals(), frames)
    }

    /// The last block of the LFE send. It has no channel while the send is part of an object's gains.
    pub fn lfe_send(&self, frames: usize) -> Channels<'_> {
        Channels::of_blocks(&self.lfe_send.signal[..usize::from(self.has_own_send())], frames)
    }

    /// False for an object whose send is not filtered. That send is just one more of the object's gains.
    fn has_own_send(&self) -> bool {
        self.channels.count() > 0 || self.lfe_send.is_filtered()
    }

    fn fade_out_inputs(&mut self, inputs: impl Iterator<Item = usize>, interpolation: Interpolation) {
        inputs.for_each(|input| self.mixer.set_target(input, &Source::Silence, interpolation));
    }

    /// Sets what comes before the mixer: the channels' gain and rotation, and the level of the LFE send.
    fn set_levels(&mut self, controls: &Controls, settings: &EngineSettings, interpolation: Interpolation) {
        let Some(playing) = &self.playing else { return };
        self.channels.set_target(controls, interpolation);
        let send = if controls.bypass { 0.0 } else { Decibels(controls.lfe).amplitude() };
        let (sent, gain) = match &playing.bed {
            Some(bed) => (bed.layout().mains(), send),
            // The first component of a scene is omnidirectional.
            None if self.channels.count() > 0 => (ChannelSet::first(1), send),
            None => {
                let signals = controls.objects(settings.screen).map(|(signal, _)| signal as usize);
                (signals.collect(), send * controls.amplitude())
            }
        };
        self.lfe_send.set_target(sent, gain, interpolation);
    }

    /// Gives the mixer the sources of the channels and of the LFE send, if they have changed.
    fn place_channels(&mut self, controls: &Controls, is_heard: bool, interpolation: Interpolation) {
        let Self { mixer, channels, playing: Some(playing), .. } = self else { return };
        let placement = Placement {
            renderer: controls.renderer,
            mode: controls.binaural,
            head: controls.head(),
            distance: controls.headphone_distance,
            is_bypassed: controls.bypass,
            is_heard,
        };
        if playing.placement == Some(placement) {
            return;
        }
        playing.placement = Some(placement);
        let lfe = if is_heard { Source::Bed(SpeakerChannel::new(&self.lfe)) } else { Source::Silence };
        mixer.set_target(LFE_INPUT, &lfe, interpolation);

        let renderer = playing.renderers.renderer(controls.renderer);
        let has_loudspeakers = mixer.output().has_loudspeakers();
        let is_plain_stereo = controls.bypass && playing.format == OutputFormat::Binaural;
        let needs_decoder = needs_decoder(channels.source(), playing.format);
        let decoder = needs_decoder.then(|| playing.renderers.decoder(controls.renderer)).flatten();
        let decoder = decoder.map(|decoder| decoder.for_components(0..channels.count()));
        if needs_decoder && decoder.is_none() {
            playing.placement = None;
        }
        for channel in 0..channels.count() {
            let mut play = |source: &Source| mixer.set_target(FIRST_CHANNEL + channel, source, interpolation);
            let harmonic = Harmonic { acn: channel, normalisation: Normalisation::Sn3d, gain: 1.0 };
            match (&playing.bed, &decoder) {
                _ if !is_heard => play(&Source::Silence),
                _ if is_plain_stereo => {
                    play(&[Side::Left, Side::Right].get(channel).map_or(Source::Silence, |&side| Source::Stereo(side)));
                }
                (Some(set), _) if has_loudspeakers => set.bed.on_loudspeakers(channel, renderer, play),
                (Some(set), _) => play(&set.bed.channel(channel)),
                (None, Some(decoder)) => play(&Source::Hoa(harmonic, decoder)),
                (None, None) => {
                    let mut gains = [0.0; MAX_CHANNELS];
                    gains[channel] = if needs_decoder { 0.0 } else { 1.0 };
                    play(&Source::Gains(&gains));
                }
            }
        }
    }

    /// Passes on what can change without a restart: the renderer, Bass Correction, the HRTFs, the head and the room.
    fn update_output(&mut self, controls: &Controls, settings: &EngineSettings) {
        let Some(playing) = &mut self.playing else { return };
        let output = self.mixer.output_mut();
        share(&mut output.renderer, playing.renderers.shared_renderer(controls.renderer));
        output.bass_correction = controls.bass_correction;
        if let OutputKind::Binaural(binaural) = &mut output.kind {
            binaural.head = controls.head();
            binaural.mode = controls.binaural;
            // Plain stereo has renderers of its own, so a change to it or from it needs a restart.
            if binaural.headphones.is_bypassed == controls.headphones().is_bypassed {
                binaural.headphones = controls.headphones();
            }
            if let Some(hrtfs) = settings.hrtfs.as_ref().filter(|hrtfs| !Arc::ptr_eq(hrtfs, &binaural.hrtfs)) {
                binaural.hrtfs = hrtfs.clone();
                playing.placement = None;
            }
        }
    }
}

/// Clones `new` only if it differs, because the audio threads of all tracks would contend for its count.
fn share<T>(held: &mut Arc<T>, new: &Arc<T>) {
    if !Arc::ptr_eq(held, new) {
        *held = new.clone();
    }
}
