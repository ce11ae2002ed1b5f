//! The stage for loudspeakers and Ambisonics: each source has a direct and a diffuse gain on each channel.

use super::bass_correction::{self, Correction, CorrectionFilters};
use super::description::{Output, OutputKind};
use super::stage::OutputStage;
use crate::dsp::{ChannelFilters, DECORRELATOR_TAPS, Interpolation, OutputBuffers, Ramp, Transition};
use crate::render::Source;
use crate::{Layout, MAX_CHANNELS, SampleRate};

/// An input's gains.
#[derive(Clone, Default)]
struct Paths {
    direct: Ramp,
    diffuse: Ramp,
}

/// Which of an input's paths are heard.
#[derive(Clone, Copy, Default)]
struct Sounding {
    direct: bool,
    diffuse: bool,
    correction: bool,
}

pub(super) struct ChannelStage {
    ramps: Vec<Paths>,
    /// For the first inputs, or for none.
    corrections: Vec<Correction>,
    /// The length of their filters.
    correction_taps: usize,
    /// Which ramps are heard. Most are silent, and with this those are never loaded into the cache.
    sounding: Vec<Sounding>,
    filters: ChannelFilters,
    /// How many gains a source has.
    width: usize,
    /// The output channel of each gain.
    routing: [usize; MAX_CHANNELS],
}

impl ChannelStage {
    /// With room for layouts of up to `channels` loudspeakers.
    pub fn new(inputs: usize, channels: usize, rate: SampleRate) -> Self {
        Self {
            ramps: vec![Paths::default(); inputs],
            corrections: Vec::new(),
            correction_taps: 0,
            sounding: vec![Sounding::default(); inputs],
            filters: ChannelFilters::new(channels, rate),
            width: 0,
            routing: [0; MAX_CHANNELS],
        }
    }

    /// Ready for Bass Correction on the first `inputs`.
    pub fn with_corrections(self, inputs: usize, rate: SampleRate) -> Self {
        if inputs == 0 {
            return self;
        }
        let filters = CorrectionFilters::shared(rate);
        let corrections = (0..inputs).map(|_| Correction::new(filters.clone())).collect();
        Self { corrections, correction_taps: bass_correction::taps(rate), ..self }
    }

    /// Falls silent and takes up `layout`, with each loudspeaker on the next channel of `routing`.
    pub fn restart_on(&mut self, layout: &Layout, routing: impl IntoIterator<Item = usize>, aligns_diffuse: bool) {
        self.ramps.fill(Paths::default());
        self.sounding.fill(Sounding::default());
        self.corrections.iter_mut().for_each(Correction::silence);
        self.filters.restart(layout, aligns_diffuse);
        self.width = layout.speakers().len();
        self.routing.iter_mut().zip(routing).for_each(|(own, channel)| *own = channel);
    }
}

impl OutputStage for ChannelStage {
    fn plays(&self, output: &Output) -> bool {
        matches!(output.kind, OutputKind::Loudspeakers | OutputKind::Ambisonics(_))
    }

    fn restart(&mut self, output: &Output, _onset: Interpolation) {
        let routing = output.channels.outputs(output.order).iter().copied();
        self.restart_on(&output.channels, routing, output.aligns_diffuse);
    }

    fn set_target(&mut self, input: usize, source: &Source, output: &Output, transition: Transition) {
        let ramps = &mut self.ramps[input];
        let sounding = &mut self.sounding[input];
        let retarget = |ramp: &mut Ramp, is_sounding: &mut bool, target: &[f32]| {
            if *is_sounding || !target.is_empty() {
                ramp.set_target(target, transition);
                *is_sounding = !ramp.is_silent();
            }
        };
        let is_corrected = output.corrects_bass() && source.is_panned();
        if sounding.correction && !is_corrected {
            self.corrections[input].fade_out(transition);
            sounding.correction = !self.corrections[input].is_silent();
        }
        if let Source::Silence = source {
            retarget(&mut ramps.direct, &mut sounding.direct, &[]);
            retarget(&mut ramps.diffuse, &mut sounding.diffuse, &[]);
            return;
        }
        let gains = output.gains(source);
        let diffuse = gains.diffuse.as_ref().map_or(&[][..], |gains| &gains[..self.width]);
        retarget(&mut ramps.direct, &mut sounding.direct, &gains.direct[..self.width]);
        retarget(&mut ramps.diffuse, &mut sounding.diffuse, diffuse);
        // Diffuse sound adds as power at every frequency, so it needs no correction.
        if let Some(correction) = self.corrections.get_mut(input).filter(|_| is_corrected) {
            correction.set_target(&gains.direct, output.renderer.layout(), output.bass_correction, transition);
            sounding.correction = !correction.is_silent();
        }
    }

    #[inline]
    fn mix(&mut self, input: usize, signal: &[f32], offset: usize, outputs: &mut OutputBuffers) {
        let Paths { direct, diffuse } = &mut self.ramps[input];
        let sounding = &mut self.sounding[input];
        let frames = outputs.frames();
        if sounding.direct {
            if self.filters.delays_direct_sound() {
                self.filters.direct.mix_into(frames, |buses| direct.mix(signal, offset, buses, None));
            } else {
                direct.mix(signal, offset, outputs, Some(&self.routing));
            }
            sounding.direct = !direct.is_silent();
        }
        if sounding.correction {
            let correction = &mut self.corrections[input];
            if self.filters.delays_direct_sound() {
                self.filters.direct.mix_into(frames, |buses| correction.mix(signal, offset, buses, None));
            } else {
                correction.mix(signal, offset, outputs, Some(&self.routing));
            }
            sounding.correction = !correction.is_silent();
        }
        if sounding.diffuse {
            self.filters.diffuse.mix_into(frames, |buses| diffuse.mix(signal, offset, buses, None));
            sounding.diffuse = !diffuse.is_silent();
        }
    }

    fn finish(&mut self, outputs: &mut OutputBuffers) {
        self.filters.finish(outputs, &self.routing);
    }

    fn is_sounding(&self, input: usize) -> bool {
        self.sounding[input].direct || self.sounding[input].diffuse
    }

    fn has_memory(&self) -> bool {
        self.filters.delays_direct_sound()
            || self.filters.is_ringing()
            || self.sounding.iter().any(|sounding| sounding.diffuse || sounding.correction)
    }

    fn tail(&self) -> usize {
        self.filters.tail() + self.correction_taps.saturating_sub(DECORRELATOR_TAPS)
    }

    fn input_tail(&self) -> usize {
        self.correction_taps
    }
}
