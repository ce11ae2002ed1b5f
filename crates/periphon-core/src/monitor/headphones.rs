//! The mix on headphones: each of its channels is heard from its own direction, as the head turns.

use std::sync::Arc;

use super::Listen;
use super::routing::Routing;
use crate::controls::BinauralMode;
use crate::dsp::{Block, Buses, Interpolation, OutputBuffers, Ramp};
use crate::engine::RendererCache;
use crate::mixer::{Mixer, Output, Source};
use crate::output::{BinauralSettings, OutputKind};
use crate::{Layout, MAX_CHANNELS, NamedLayout, RendererKind, SampleRate, model};

pub(super) struct Headphones {
    /// For each input channel, its level. That comes before the filters, so that a turning head cannot hold up a fade.
    levels: Vec<Ramp>,
    signals: Buses,
    mixer: Mixer,
    ears: Arc<Layout>,
    /// Whether the mixer has been given its directions since it last fell silent.
    is_playing: bool,
    /// The samples for which the filters still sound, once every level is zero.
    ringing: usize,
}

impl Headphones {
    pub fn new(channels: usize, cache: &RendererCache, rate: SampleRate) -> Self {
        let idle =
            Output::loudspeakers(cache.named(NamedLayout::Stereo).shared_renderer(RendererKind::default()).clone());
        Self {
            levels: vec![Ramp::default(); channels],
            signals: Buses::new(channels),
            mixer: Mixer::switchable(channels, 0, idle, 2, rate),
            ears: cache.ears().clone(),
            is_playing: false,
            ringing: 0,
        }
    }

    /// Falls silent at once.
    pub fn stop(&mut self) {
        self.levels.fill(Ramp::default());
        self.is_playing = false;
    }

    pub fn set_levels(&mut self, routing: &Routing, fade: Interpolation) {
        for (input, ramp) in self.levels.iter_mut().enumerate() {
            let index = routing.index_of(input).filter(|_| routing.listen() == Listen::Headphones);
            let mut gains = [0.0; MAX_CHANNELS];
            gains[input] = index.map_or(0.0, |index| routing.level(index));
            ramp.set_target(&gains[..=input], fade.into());
        }
    }

    pub fn set_directions(&mut self, routing: &Routing, fade: Interpolation) {
        let Some(hrtfs) = routing.hrtfs.filter(|_| routing.listen() == Listen::Headphones) else { return };
        let head = routing.controls.for_tracks().head();
        let headphones = model::Headphones::default().with_distance(routing.controls.headphone_distance);
        let settings = BinauralSettings { hrtfs: hrtfs.clone(), head, mode: BinauralMode::Direct, headphones };
        let renderer = routing.for_headphones().shared_renderer(routing.controls.renderer);
        let output = Output::new(OutputKind::Binaural(settings), self.ears.clone(), renderer.clone());
        let was_playing = std::mem::replace(&mut self.is_playing, true);
        if was_playing {
            *self.mixer.output_mut() = output;
        } else {
            self.mixer.switch_to(output, Interpolation::JUMP);
        }
        for input in 0..self.levels.len() {
            let fade = if was_playing { fade } else { Interpolation::JUMP };
            let mut play = |source: &Source| self.mixer.set_target(input, source, fade);
            match routing.index_of(input) {
                Some(index) if headphones.is_bypassed => routing.fold(index, renderer, play),
                Some(index) => play(&routing.source(index)),
                None => play(&Source::Silence),
            }
        }
        self.ringing = self.mixer.tail();
    }

    pub fn add_to(&mut self, inputs: &[Block], outputs: &mut OutputBuffers) {
        if !self.is_playing {
            return;
        }
        let frames = outputs.frames();
        let is_fed = self.levels.iter().any(|ramp| !ramp.is_silent());
        self.signals.clear();
        for (ramp, input) in self.levels.iter_mut().zip(inputs) {
            self.signals.mix_into(frames, |buses| ramp.mix(&input[..frames], 0, buses, None));
        }
        self.mixer.add_to(0, self.signals.complete(inputs.len(), frames), outputs);
        self.mixer.finish(outputs);
        self.ringing = if is_fed { self.mixer.tail() } else { self.ringing.saturating_sub(frames) };
        self.is_playing = self.ringing > 0;
    }
}
