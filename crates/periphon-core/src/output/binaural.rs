//! The stage for headphones that gives each source its own filters.
//!
//! A source is then heard from its exact direction, and a few of them cost little, which suits one track.

use super::description::{BinauralSettings, Output, OutputKind};
use super::stage::OutputStage;
use crate::binaural::{self, Binauraliser, Listener, Room, room};
use crate::controls::BinauralMode;
use crate::dsp::{Interpolation, OutputBuffers, Transition};
use crate::render::{Side, Source};
use crate::{ApparentSource, SampleRate};

/// Its filters need each input's past, so every sample of every input must be played, in order.
pub(super) struct BinauralStage {
    /// One for each input.
    binauralisers: Vec<Binauraliser>,
    room: Room,
    rate: SampleRate,
}

impl BinauralStage {
    pub fn new(inputs: usize, rate: SampleRate) -> Self {
        Self { binauralisers: (0..inputs).map(|_| Binauraliser::new(rate)).collect(), room: Room::new(rate), rate }
    }

    /// As [`OutputStage::set_target`], with these `settings` whatever the kind of `output` is.
    pub fn set_source(
        &mut self,
        input: usize,
        source: &Source,
        output: &Output,
        settings: &BinauralSettings,
        transition: Transition,
    ) {
        let binauraliser = &mut self.binauralisers[input];
        if let Some(gains) = ear_gains(source) {
            binauraliser.add_ear_gains(gains);
        } else if settings.headphones.is_bypassed {
            binauraliser.add_stereo(&output.gains(source));
        } else {
            let ratio = settings.headphones.direct_to_reverberant;
            let listener = Listener::new(&settings.hrtfs, settings.head, ratio);
            let is_direct = settings.mode == BinauralMode::Direct;
            let apparent = (is_direct || ratio.is_some()).then(|| source.apparent(&output.renderer)).flatten();
            match apparent.filter(|_| is_direct) {
                Some(apparent) => binauraliser.add_apparent_source(&apparent, listener),
                None => binauraliser.add_loudspeakers(&output.renderer, &output.gains(source), listener),
            }
            if let Some(apparent) = apparent.or_else(|| omnidirectional(source)).filter(|_| ratio.is_some()) {
                self.room.set_hrtfs(&settings.hrtfs, transition);
                binauraliser.add_room(&apparent, listener, transition);
            }
        }
        binauraliser.start_next_target(transition);
    }

    pub fn fade_out(&mut self, input: usize, transition: Transition) {
        self.binauralisers[input].start_next_target(transition);
    }
}

/// The gain on each ear, for the sources that pass through no HRTF.
fn ear_gains(source: &Source) -> Option<[f32; 2]> {
    match *source {
        Source::Silence => Some([0.0, 0.0]),
        Source::Stereo(Side::Left) => Some([1.0, 0.0]),
        Source::Stereo(Side::Right) => Some([0.0, 1.0]),
        Source::Gains(gains) => Some([0, 1].map(|ear| gains.get(ear).copied().unwrap_or(0.0))),
        Source::Object(_) | Source::LfeObject(_) | Source::Bed(_) | Source::Hoa(..) | Source::OnHeadphones(..) => None,
    }
}

/// An Ambisonic scene sounds in the room by its first component, which has all of it and no direction.
fn omnidirectional(source: &Source) -> Option<ApparentSource> {
    let Source::Hoa(harmonic, _) = *source else { return None };
    let gain = harmonic.gain * harmonic.normalisation.to_n3d(0);
    (harmonic.acn == 0).then(|| ApparentSource::everywhere(gain as f32))
}

impl OutputStage for BinauralStage {
    fn plays(&self, output: &Output) -> bool {
        matches!(output.kind, OutputKind::Binaural(_))
    }

    fn restart(&mut self, output: &Output, onset: Interpolation) {
        for binauraliser in &mut self.binauralisers {
            binauraliser.restart(output.aligns_diffuse, onset);
        }
        self.room.restart();
    }

    fn set_target(&mut self, input: usize, source: &Source, output: &Output, transition: Transition) {
        if let OutputKind::Binaural(settings) = &output.kind {
            self.set_source(input, source, output, settings, transition);
        }
    }

    fn mix(&mut self, input: usize, signal: &[f32], offset: usize, outputs: &mut OutputBuffers) {
        self.binauralisers[input].mix(signal, offset, outputs, Some(&mut self.room));
    }

    fn finish(&mut self, outputs: &mut OutputBuffers) {
        self.room.finish(outputs);
    }

    fn is_sounding(&self, input: usize) -> bool {
        !self.binauralisers[input].is_silent()
    }

    fn tail(&self) -> usize {
        let has_room = self.room.is_ringing() || self.binauralisers.iter().any(Binauraliser::feeds_the_room);
        binaural::tail(self.rate) + if has_room { room::tail(self.rate) } else { 0 }
    }

    fn input_tail(&self) -> usize {
        binaural::tail(self.rate) + room::send_tail(self.rate)
    }
}
