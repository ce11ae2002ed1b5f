//! One channel of a programme as an input of the mixer: a run of timed sources.

use periphon_core::Decibels;
use periphon_core::mixer::{HoaDecoder, Source};
use periphon_core::model::{Harmonic, Headphones, SpeakerChannel};

use super::objects::ObjectContext;
use crate::programme::audio::TrackRef;
use crate::programme::pack::{Channel, HoaBlock, Pack, TypeDefinition};
use crate::time::Span;

pub(super) struct Input<'a> {
    context: ObjectContext<'a>,
    /// In the programme's list.
    pub pack_index: usize,
    pack: &'a Pack,
    channel: &'a Channel,
    /// As an amplitude: the gains of the audio objects that hold it, and that of the whole rendering.
    gain: f64,
    /// The decoder of its pack. None unless the programme has Ambisonics.
    decoder: Option<HoaDecoder>,
    /// On headphones, the decoder for blocks that are not virtualised.
    stereo_decoder: Option<HoaDecoder>,
}

impl<'a> Input<'a> {
    /// Every channel that can sound, of the packs whose indices `plays` accepts.
    pub fn all(context: ObjectContext<'a>, gain: Decibels, plays: &dyn Fn(usize) -> bool) -> Vec<Self> {
        let all = &context.programme.packs;
        let packs = || (0..all.len()).filter(|&index| plays(index)).map(|index| (index, &all[index]));
        let has_hoa = packs().any(|(_, pack)| !pack.components().is_empty());
        let highest_order = all.iter().flat_map(Pack::components).max().map(usize::isqrt).filter(|_| has_hoa);
        let full_decoders = [Some(context.renderer), context.plain_stereo]
            .map(|renderer| renderer.zip(highest_order).map(|(renderer, order)| HoaDecoder::new(renderer, order)));
        let mut inputs = Vec::new();
        for (index, pack) in packs() {
            let gain = context.programme.gain(pack) * gain.amplitude();
            let [decoder, stereo_decoder] =
                full_decoders.each_ref().map(|full| full.as_ref().map(|full| full.for_components(pack.components())));
            for channel in pack.channels.iter().filter(|channel| gain != 0.0 && !channel.tracks.is_empty()) {
                let decoder = decoder.clone();
                inputs.push(Self {
                    context,
                    pack_index: index,
                    pack,
                    channel,
                    gain,
                    decoder,
                    stereo_decoder: stereo_decoder.clone(),
                });
            }
        }
        inputs
    }

    /// The tracks whose sum is its signal.
    pub fn tracks(&self) -> &[TrackRef] {
        &self.channel.tracks
    }

    /// The time of a block, from the start of the audio. None past the last.
    pub fn span(&self, block: usize) -> Option<Span> {
        let span = match &self.channel.definition {
            TypeDefinition::Objects { motion, .. } => motion.blocks.get(block)?.span,
            TypeDefinition::DirectSpeakers { blocks, .. } => blocks.get(block)?.span,
            TypeDefinition::Hoa(blocks) => blocks.get(block)?.span,
        };
        Some(span.within(self.pack.window))
    }

    /// The seconds in which a block's gains arrive from those of the block before. `span` is the block's own.
    pub fn interpolation_length(&self, block: usize, span: Span) -> f64 {
        let TypeDefinition::Objects { motion, .. } = &self.channel.definition else { return 0.0 };
        let seconds = motion.interpolation_length(block).min(span.seconds());
        if seconds.is_finite() { seconds } else { 0.0 }
    }

    /// How a block that has `asked` for this is played on headphones.
    fn as_heard(&self, asked: Headphones) -> Headphones {
        let distance = self.context.headphone_distance.filter(|_| !self.pack.is_binaural);
        distance.map_or(asked, |distance| asked.with_distance(distance))
    }

    /// Shows `take` the source that a block describes.
    pub fn with_source(&self, block: usize, take: impl FnOnce(&Source)) {
        let play = |source: Source, headphones: Headphones| match self.context.plain_stereo {
            Some(_) => take(&Source::OnHeadphones(headphones, &source)),
            None => take(&source),
        };
        match &self.channel.definition {
            TypeDefinition::Objects { motion, is_lfe } => {
                let block = &motion.blocks[block].value;
                let headphones = self.as_heard(motion.style(block).headphones);
                let renderer =
                    self.context.plain_stereo.filter(|_| headphones.is_bypassed).unwrap_or(self.context.renderer);
                let mut object = ObjectContext { renderer, ..self.context }.object(self.pack, motion, block);
                object.gain *= self.gain;
                play(if *is_lfe { Source::LfeObject(&object) } else { Source::Object(&object) }, headphones);
            }
            TypeDefinition::DirectSpeakers { blocks, is_lfe, system } => {
                let block = &blocks[block].value;
                let mut channel = SpeakerChannel::new(block);
                channel.is_lfe |= is_lfe;
                channel.system = *system;
                channel.screen = self.context.screen;
                channel.gain = self.gain;
                play(Source::Bed(channel), self.as_heard(block.headphones));
            }
            TypeDefinition::Hoa(blocks) => {
                let HoaBlock { harmonic, headphones } = blocks[block].value;
                let harmonic = Harmonic { gain: harmonic.gain * self.gain, ..harmonic };
                let headphones = self.as_heard(headphones);
                let is_plain = headphones.is_bypassed && self.context.plain_stereo.is_some();
                let decoder = if is_plain { &self.stereo_decoder } else { &self.decoder };
                play(decoder.as_ref().map_or(Source::Silence, |decoder| Source::Hoa(harmonic, decoder)), headphones);
            }
        }
    }
}
