//! The control room's path from the mix to the listener: downmixes, headphones, solo, mute, dim and bass management.

mod bass;
mod correction;
mod headphones;
mod routing;

use std::ops::Range;
use std::sync::Arc;

pub use crate::controls::monitor::{Listen, MonitorControls};
pub use routing::{Routing, SpeakerSwitches};

use crate::dsp::{BLOCK, Block, CROSSOVER_TAIL, Interpolation, OutputBuffers, Ramp, audio_or_silence};
use crate::engine::{Bus, EngineSettings, GRID, RendererCache};
use crate::{Hertz, MAX_CHANNELS, Milliseconds, SampleRate, binaural};
use bass::BassManager;
use correction::Corrector;
use headphones::Headphones;

/// The time that any change takes to crossfade.
const FADE: Milliseconds = Milliseconds(20.0);

/// Prepares the master bus for listening. By default it leaves the audio untouched.
///
/// Only `new` and `prepare` allocate, no change makes a click, and the output does not depend on how the audio is sliced.
///
/// ```
/// use periphon_core::SampleRate;
/// use periphon_core::engine::{Bus, EngineSettings};
/// use periphon_core::monitor::{ControlRoom, MonitorControls, SpeakerSwitches};
///
/// let mut room = ControlRoom::new(SampleRate(48_000.0), Bus { inputs: 2, outputs: 2, follows_track: true });
/// let mut controls = MonitorControls::default();
/// controls.dim = true;
/// room.set(&controls, &EngineSettings::default(), SpeakerSwitches::default());
///
/// let mut left = [1.0; 64];
/// room.process(&mut [&mut left, &mut [0.0; 64]], 0..64);
/// assert_eq!(left[0], 0.1);
/// ```
pub struct ControlRoom {
    cache: Arc<RendererCache>,
    rate: SampleRate,
    bus: Bus,
    /// As they were last set.
    controls: MonitorControls,
    settings: EngineSettings,
    switches: SpeakerSwitches,
    /// Whether the head has turned since the last update.
    has_turned: bool,
    /// Whether anything else has changed since the last update.
    has_changed: bool,
    /// The samples played since the start. Changes are taken at multiples of [`GRID`].
    clock: u64,
    /// The time from which the output is the input. None while it is not going to be.
    unchanged_from: Option<u64>,
    /// A copy of each input channel, which the output is about to overwrite.
    inputs: Vec<Block>,
    /// For each input channel, its gain on each output channel.
    matrix: Vec<Ramp>,
    bass: BassManager,
    headphones: Headphones,
    corrector: Corrector,
}

impl ControlRoom {
    /// For a bus with as many inputs as outputs.
    pub fn new(rate: SampleRate, bus: Bus) -> Self {
        let cache = RendererCache::shared();
        let channels = bus.outputs.min(MAX_CHANNELS);
        Self {
            headphones: Headphones::new(channels, &cache, rate),
            cache,
            rate,
            bus,
            controls: MonitorControls::default(),
            settings: EngineSettings::default(),
            switches: SpeakerSwitches::default(),
            has_turned: false,
            has_changed: true,
            clock: 0,
            unchanged_from: None,
            inputs: vec![[0.0; BLOCK]; channels],
            matrix: vec![Ramp::default(); channels],
            bass: BassManager::new(channels, rate),
            corrector: Corrector::new(rate),
        }
    }

    /// The most samples for which the output sounds after the input has stopped.
    pub fn tail(rate: SampleRate) -> u32 {
        rate.samples(CROSSOVER_TAIL).max((binaural::tail(rate) + binaural::room::tail(rate)) as u32)
    }

    /// Forgets the past: the next sample is at its gains, with no crossfade.
    pub fn reset(&mut self) {
        self.clock = 0;
        self.has_changed = true;
        self.bass.reset();
        self.headphones.stop();
        self.corrector.reset();
    }

    /// Sets what holds from the next line of the grid on.
    pub fn set(&mut self, controls: &MonitorControls, settings: &EngineSettings, switches: SpeakerSwitches) {
        let controls = controls.sanitised();
        let MonitorControls { head_yaw, head_pitch, head_roll, target, .. } = self.controls;
        self.has_turned |= controls.for_tracks().head() != self.controls.for_tracks().head();
        self.has_changed |= MonitorControls { head_yaw, head_pitch, head_roll, target, ..controls } != self.controls;
        self.has_changed |= switches != self.switches;
        self.controls = controls;
        self.switches = switches;
        if !settings.is_same_as(&self.settings) {
            self.settings = settings.clone();
            self.settings.hrtfs.take_if(|set| set.rate() != self.rate);
            self.has_changed = true;
        }
    }

    /// What the mix is, and how it is heard.
    pub fn routing(&self) -> Routing<'_> {
        Routing::new(&self.cache, &self.controls, &self.settings, self.bus, self.switches)
    }

    /// As [`Engine::is_prepared`](crate::engine::Engine::is_prepared), for listening to an Ambisonic mix.
    pub fn is_prepared(&self) -> bool {
        self.controls.listen == Listen::Mix || self.routing().is_prepared()
    }

    /// Builds what the controls call for. That takes some milliseconds, so it is not for real time.
    pub fn prepare(&self) {
        if !self.is_prepared() {
            self.cache.prepare(&self.settings);
        }
    }

    /// In how many samples a change that is made in `samples` will be taken.
    pub fn due(&self, samples: usize) -> usize {
        ((self.clock + samples as u64).next_multiple_of(GRID as u64) - self.clock) as usize
    }

    /// Processes some `frames` of the channels in place.
    pub fn process(&mut self, channels: &mut [&mut [f32]], frames: Range<usize>) {
        let mut start = frames.start;
        while start < frames.end {
            if (self.has_changed || self.has_turned) && self.due(0) == 0 {
                self.update();
            }
            let to_update = if self.has_changed || self.has_turned { self.due(1) } else { BLOCK };
            let length = (frames.end - start).min(to_update);
            if self.unchanged_from.is_none_or(|time| self.clock < time) {
                self.mix(channels, start..start + length);
            }
            self.clock += length as u64;
            start += length;
        }
    }

    fn update(&mut self) {
        let routing = Routing::new(&self.cache, &self.controls, &self.settings, self.bus, self.switches);
        let is_first = self.clock == 0;
        let is_prepared = routing.is_prepared();
        if !is_prepared && !is_first {
            return;
        }
        let fade = if is_first { Interpolation::JUMP } else { Interpolation::Linear(self.rate.samples(FADE)) };
        // While this is refused the other changes wait too, so that all of one change is heard together.
        if !self.corrector.set_target(routing.correction(), fade) {
            return;
        }
        if self.has_changed {
            for (input, ramp) in self.matrix.iter_mut().enumerate() {
                ramp.set_target(&routing.gains(input), fade.into());
            }
            self.bass.set_target(routing.bass_managed(), Hertz(self.controls.crossover), fade);
            self.headphones.set_levels(&routing, fade);
            // The crossfade must be played out even from the start, or the next one would begin inside it.
            let settled = self.clock + u64::from(self.rate.samples(FADE) + Self::tail(self.rate));
            self.unchanged_from = routing.is_unchanged().then_some(settled);
        }
        self.headphones.set_directions(&routing, fade);
        self.has_changed = !is_prepared;
        self.has_turned = false;
    }

    fn mix(&mut self, channels: &mut [&mut [f32]], frames: Range<usize>) {
        for (copy, channel) in self.inputs.iter_mut().zip(&*channels) {
            copy.iter_mut().zip(&channel[frames.clone()]).for_each(|(copy, &sample)| *copy = audio_or_silence(sample));
        }
        let mut outputs = OutputBuffers::new(channels, frames.clone());
        for (ramp, input) in self.matrix.iter_mut().zip(&self.inputs) {
            ramp.mix(&input[..frames.len()], 0, &mut outputs, None);
        }
        self.bass.process(&mut outputs);
        self.headphones.add_to(&self.inputs, &mut outputs);
        self.corrector.process(&mut outputs);
        outputs.silence_unwritten(self.inputs.len());
    }
}
