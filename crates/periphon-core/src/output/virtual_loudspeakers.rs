//! The stage for headphones that mixes to loudspeakers first, and then filters each of those to the ears.
//!
//! The filters cost the same however many sources there are, which suits a whole programme. Only the
//! sources that are in the room have filters of their own, so that they sound as they do on a track.

use super::binaural::BinauralStage;
use super::channels::ChannelStage;
use super::description::{BinauralSettings, Output, OutputKind};
use super::stage::OutputStage;
use crate::SampleRate;
use crate::binaural::{self, Binauraliser, Head, Listener, room};
use crate::controls::BinauralMode;
use crate::dsp::{Buses, Interpolation, OutputBuffers, Transition};
use crate::model::{HeadphoneDistance, Headphones};
use crate::render::{Source, SourceGains};

pub(super) struct VirtualLoudspeakerStage {
    loudspeakers: ChannelStage,
    /// Each loudspeaker's signal.
    signals: Buses,
    /// Each loudspeaker's way to the ears.
    binauralisers: Vec<Binauraliser>,
    /// For the sources that are not virtualised.
    stereo: ChannelStage,
    /// Their left and their right signal.
    stereo_signals: Buses,
    /// These only delay each of those signals, to line it up with the loudspeakers.
    ears: [Binauraliser; 2],
    /// For the sources that are in the room. None if the output has no room.
    in_room: Option<BinauralStage>,
    rate: SampleRate,
}

impl VirtualLoudspeakerStage {
    pub fn new(inputs: usize, loudspeakers: usize, has_room: bool, rate: SampleRate) -> Self {
        Self {
            loudspeakers: ChannelStage::new(inputs, loudspeakers, rate),
            stereo: ChannelStage::new(inputs, 2, rate),
            stereo_signals: Buses::new(2),
            signals: Buses::new(loudspeakers),
            ears: std::array::from_fn(|_| Binauraliser::new(rate)),
            binauralisers: (0..loudspeakers).map(|_| Binauraliser::new(rate)).collect(),
            in_room: has_room.then(|| BinauralStage::new(inputs, rate)),
            rate,
        }
    }
}

impl OutputStage for VirtualLoudspeakerStage {
    fn plays(&self, output: &Output) -> bool {
        matches!(output.kind, OutputKind::VirtualLoudspeakers(_))
    }

    fn restart(&mut self, output: &Output, onset: Interpolation) {
        let OutputKind::VirtualLoudspeakers(paths) = &output.kind else { return };
        self.stereo.restart_on(paths.stereo.layout(), 0.., output.aligns_diffuse);
        for (ear, gains) in self.ears.iter_mut().zip([[1.0, 0.0], [0.0, 1.0]]) {
            ear.restart(false, onset);
            ear.add_ear_gains(gains);
            ear.start_next_target(Interpolation::JUMP.into());
        }
        self.loudspeakers.restart_on(output.renderer.layout(), 0.., output.aligns_diffuse);
        let listener = Listener::new(&paths.hrtfs, Head::default(), None);
        for (speaker, binauraliser) in self.binauralisers.iter_mut().enumerate() {
            let mut alone = SourceGains::SILENT;
            alone.direct[speaker] = 1.0;
            binauraliser.restart(false, onset);
            binauraliser.add_loudspeakers(&output.renderer, &alone, listener);
            binauraliser.start_next_target(Interpolation::JUMP.into());
        }
        self.in_room.iter_mut().for_each(|stage| stage.restart(output, onset));
    }

    fn set_target(&mut self, input: usize, source: &Source, output: &Output, transition: Transition) {
        let OutputKind::VirtualLoudspeakers(paths) = &output.kind else { return };
        let (headphones, source) = match *source {
            Source::OnHeadphones(headphones, source) => (headphones, source),
            _ => (Headphones::default(), source),
        };
        let is_plain = headphones.distance() == HeadphoneDistance::Off;
        let is_in_room = self.in_room.is_some() && headphones.is_in_room();
        let only_if = |is_heard: bool| if is_heard { source } else { &Source::Silence };
        self.loudspeakers.set_target(input, only_if(!is_plain && !is_in_room), output, transition);
        self.stereo.set_target(input, only_if(is_plain), &paths.stereo, transition);
        let Some(stage) = &mut self.in_room else { return };
        if !is_in_room {
            return stage.fade_out(input, transition);
        }
        let hrtfs = paths.hrtfs.clone();
        let settings = BinauralSettings { hrtfs, head: Head::default(), mode: BinauralMode::Direct, headphones };
        stage.set_source(input, source, output, &settings, transition);
    }

    fn mix(&mut self, input: usize, signal: &[f32], offset: usize, outputs: &mut OutputBuffers) {
        self.signals.mix_into(outputs.frames(), |buses| self.loudspeakers.mix(input, signal, offset, buses));
        if self.stereo.is_sounding(input) {
            self.stereo_signals.mix_into(outputs.frames(), |buses| self.stereo.mix(input, signal, offset, buses));
        }
        self.in_room.iter_mut().for_each(|stage| stage.mix(input, signal, offset, outputs));
    }

    fn finish(&mut self, outputs: &mut OutputBuffers) {
        let frames = outputs.frames();
        self.signals.mix_into(frames, |buses| self.loudspeakers.finish(buses));
        for (speaker, binauraliser) in self.binauralisers.iter_mut().enumerate() {
            binauraliser.mix(self.signals.signal(speaker, frames), 0, outputs, None);
        }
        self.signals.clear();
        self.stereo_signals.mix_into(frames, |buses| self.stereo.finish(buses));
        for (side, ear) in self.ears.iter_mut().enumerate() {
            ear.mix(self.stereo_signals.signal(side, frames), 0, outputs, None);
        }
        self.stereo_signals.clear();
        self.in_room.iter_mut().for_each(|stage| stage.finish(outputs));
    }

    fn is_sounding(&self, input: usize) -> bool {
        self.loudspeakers.is_sounding(input)
            || self.stereo.is_sounding(input)
            || self.in_room.iter().any(|stage| stage.is_sounding(input))
    }

    fn tail(&self) -> usize {
        let of_room = self.in_room.as_ref().map_or(0, |_| room::tail(self.rate));
        self.loudspeakers.tail().max(self.stereo.tail()) + binaural::filter_taps(self.rate) + of_room
    }

    fn input_tail(&self) -> usize {
        self.in_room.as_ref().map_or(0, BinauralStage::input_tail)
    }
}
