//! The latency and the tail, which a host must know before any audio has been played.

use super::bus::Bus;
use super::settings::EngineSettings;
use crate::controls::LayoutChoice;
use crate::dsp::{CROSSOVER_TAIL, DECORRELATOR_TAPS, DIFFUSE_LATENCY};
use crate::output::bass_correction;
use crate::{Controls, SampleRate, binaural};

/// An engine's latency and tail, in samples. No control that can be automated changes either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Delays {
    /// By how much the output lags the input.
    pub latency: u32,
    /// For how long the output can sound after the input has stopped, whatever is automated.
    pub tail: u32,
}

impl Delays {
    /// Those of an engine with these controls and settings.
    pub fn of(controls: &Controls, settings: &EngineSettings, bus: Bus, rate: SampleRate) -> Self {
        let alignment = if controls.diffuse_align { DIFFUSE_LATENCY } else { 0 };
        let filter_tail = controls.lfe_filter.frequency().map_or(0, |_| rate.samples(CROSSOVER_TAIL));
        if controls.layout == LayoutChoice::Binaural && settings.hrtfs.is_some() && bus.outputs >= 2 {
            let latency = (binaural::latency(rate) + alignment) as u32;
            return Self { latency, tail: (binaural::tail(rate) + binaural::room::tail(rate)) as u32 + filter_tail };
        }
        let custom = settings.custom.as_ref().filter(|_| controls.layout == LayoutChoice::Custom);
        let speakers = custom.map_or(&[][..], |renderers| renderers.layout().speakers());
        let longest_delay = speakers.iter().map(|speaker| rate.samples(speaker.delay)).max().unwrap_or(0);
        let longest_filter = DECORRELATOR_TAPS.max(bass_correction::taps(rate));
        Self { latency: alignment as u32, tail: (longest_filter + alignment) as u32 + longest_delay + filter_tail }
    }
}
