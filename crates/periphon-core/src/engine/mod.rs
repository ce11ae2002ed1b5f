//! One track's panner: controls and a motion, played through the [`mixer`](crate::mixer) in real time.

mod bus;
mod delays;
mod host_routing;
mod inputs;
mod lfe_send;
mod motion_clock;
mod renderer_cache;
mod renderer_set;
mod segment;
mod settings;
mod source_channels;
mod test_signal;
mod timing;
mod track_mixer;

use std::ops::Range;
use std::sync::Arc;

pub use bus::Bus;
pub use delays::Delays;
pub use host_routing::HostRouting;
pub use renderer_cache::{OutputFormat, RendererCache, ResolvedOutput};
pub use renderer_set::{RendererSet, SharedData};
pub use segment::Segment;
pub use settings::EngineSettings;
pub use test_signal::TestSignal;
pub use timing::GRID;
// The first release's names.
pub use {EngineSettings as Settings, RendererSet as Rig, SharedData as Table};

use crate::controls::InputSignal;
use crate::dsp::{BLOCK, Channels, Interpolation, OutputBuffers};
use crate::motion::{Shape, TransportPosition};
use crate::{Controls, MAX_CHANNELS, SampleRate};
use inputs::{Inputs, TEST_INPUT};
use motion_clock::MotionClock;
use test_signal::TestGenerator;
use timing::{Change, Demand, Timing};
use track_mixer::TrackMixer;

/// What the gains were last computed from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Applied {
    /// With the position that the motion gave.
    pub controls: Controls,
    /// How many cycles the motion has made.
    pub cycles: f64,
}

/// One track's panner. Only `new` and `prepare` allocate, and no change of controls or settings makes a click.
///
/// ```
/// use periphon_core::engine::{Bus, Engine, EngineSettings};
/// use periphon_core::{Controls, SampleRate};
///
/// let mut engine = Engine::new(SampleRate(48_000.0), Bus { inputs: 2, outputs: 2, follows_track: true });
/// let mut controls = Controls::default();
/// controls.x = -1.0;
/// engine.set(&controls, &EngineSettings::default());
///
/// let mut left = [0.5; 64];
/// let mut right = [0.5; 64];
/// engine.process(&mut [&mut left, &mut right]);
/// assert_eq!((left[0], right[0]), (0.5, 0.0));
/// ```
pub struct Engine {
    cache: Arc<RendererCache>,
    rate: SampleRate,
    bus: Bus,
    /// How many channels may arrive with something in them that must be overwritten.
    uncleared_channels: usize,
    /// As they were last set.
    controls: Controls,
    settings: EngineSettings,
    /// The controls as they were at the last update, before any motion.
    controls_at_update: Controls,
    /// Whether `controls` differ from those.
    controls_changed: bool,
    /// Whether anything else has changed since the last update.
    needs_update: bool,
    /// Whether the next update must be crossfaded as a switch.
    needs_crossfade: bool,
    applied: Option<Applied>,
    timing: Timing,
    motion: MotionClock,
    /// Plays the present output.
    current: TrackMixer,
    /// Fades out the output before it.
    outgoing: TrackMixer,
    /// The time by which `outgoing` has died away.
    outgoing_end: u64,
    inputs: Inputs,
    test: TestGenerator,
    /// The channel that the test signal is on.
    tested: Option<usize>,
}

impl Engine {
    /// An engine with the default controls and settings.
    pub fn new(rate: SampleRate, bus: Bus) -> Self {
        let cache = RendererCache::shared();
        Self {
            current: TrackMixer::new(bus, &cache, rate),
            outgoing: TrackMixer::new(bus, &cache, rate),
            cache,
            rate,
            bus,
            uncleared_channels: MAX_CHANNELS,
            controls: Controls::default(),
            settings: EngineSettings::default(),
            controls_at_update: Controls::default(),
            controls_changed: false,
            needs_update: true,
            needs_crossfade: false,
            applied: None,
            timing: Timing::new(rate),
            motion: MotionClock::new(rate),
            outgoing_end: 0,
            inputs: Inputs::new(bus.inputs.min(MAX_CHANNELS)),
            test: TestGenerator::new(rate),
            tested: None,
        }
    }

    /// For a caller that always silences the channels after the inputs. The engine then does not do it again.
    pub fn with_cleared_outputs(self) -> Self {
        Self { uncleared_channels: self.bus.inputs, ..self }
    }

    /// Forgets the past: the next sample is at its gains, with no interpolation.
    pub fn reset(&mut self) {
        self.needs_update = true;
        self.applied = None;
        self.timing = Timing::new(self.rate);
        self.motion = MotionClock::new(self.rate);
        self.test.since = 0;
        self.current.stop();
        self.outgoing.stop();
        self.outgoing_end = 0;
    }

    /// Sets what holds from the next sample on.
    pub fn set(&mut self, controls: &Controls, settings: &EngineSettings) {
        self.controls = controls.sanitised().in_effect();
        // A change that is undone before the next update has no effect, even if a buffer ends between the two.
        self.controls_changed = self.controls != self.controls_at_update;
        if !settings.is_same_as(&self.settings) {
            let hrtfs = settings.hrtfs.clone().filter(|set| set.rate() == self.rate);
            self.needs_crossfade |= hrtfs != self.settings.hrtfs;
            self.settings = EngineSettings { screen: settings.screen.sanitised(), hrtfs, ..settings.clone() };
            self.needs_update = true;
        }
    }

    /// False if the controls call for an Ambisonic decoder that has yet to be built.
    ///
    /// Until [`Self::prepare`] or, on another thread, [`RendererCache::prepare`] has built it, the engine plays on as it
    /// was. If it has played nothing yet, it is silent.
    pub fn is_prepared(&self) -> bool {
        self.cache.is_prepared(&self.controls, &self.settings, self.bus)
    }

    /// Builds what the controls call for. That takes some milliseconds, so it is not for real time.
    pub fn prepare(&self) {
        if !self.is_prepared() {
            self.cache.prepare(&self.settings);
        }
    }

    /// Tells where the transport is at the next sample. Until it is told, the engine plays on from 0 at 120 BPM.
    pub fn set_transport(&mut self, transport: TransportPosition) {
        if transport.is_valid() {
            let has_jumped = self.motion.set_transport(transport, self.timing.clock);
            self.timing.grid_origin = self.motion.origin();
            self.needs_update |= has_jumped && self.controls.motion != Shape::Off;
        }
    }

    /// The first release's name for [`Self::set_transport`].
    pub fn set_song(&mut self, transport: TransportPosition) {
        self.set_transport(transport);
    }

    /// Takes note that the host listens to only so many outputs, at most those that it began with.
    pub fn set_outputs(&mut self, outputs: usize) {
        self.needs_update |= outputs != self.bus.outputs;
        self.bus.outputs = outputs;
    }

    /// While it is on, the test signal takes the place of the object.
    pub fn set_test(&mut self, signal: TestSignal) {
        if signal != self.test.signal {
            self.test.signal = signal;
            self.test.since = self.timing.clock;
            self.needs_update = true;
        }
    }

    /// The host's channels.
    pub fn bus(&self) -> Bus {
        self.bus
    }

    /// None until a sample has been played.
    pub fn applied(&self) -> Option<&Applied> {
        self.applied.as_ref()
    }

    /// The index of the loudspeaker that the test signal is on.
    pub fn tested_speaker(&self) -> Option<usize> {
        self.tested
    }

    /// The samples by which the output lags the input.
    pub fn latency(&self) -> u32 {
        Delays::of(&self.controls, &self.settings, self.bus, self.rate).latency
    }

    /// The most samples for which the output sounds after the input has stopped.
    pub fn tail(&self) -> u32 {
        self.current.tail().max(self.outgoing.tail())
    }

    /// In how many samples, at the soonest, a change that is made in `samples` will be heard.
    ///
    /// A caller with dense automation can play up to then in one call, and set only the last values.
    pub fn due(&self, samples: usize) -> usize {
        self.timing.due(samples, self.demand())
    }

    /// Renders in place: the inputs arrive on the first channels, and every channel is overwritten.
    pub fn process(&mut self, channels: &mut [&mut [f32]]) {
        let frames = channels.first().map_or(0, |channel| channel.len());
        self.process_observed(channels, 0..frames, &mut |_| {});
    }

    /// As [`Self::process`], on some `frames` of the channels. `observe` is shown each segment once it is played.
    pub fn process_observed(
        &mut self,
        channels: &mut [&mut [f32]],
        frames: Range<usize>,
        observe: &mut dyn FnMut(Segment),
    ) {
        let mut start = frames.start;
        while start < frames.end {
            let interpolation = (self.samples_to_update() == 0).then(|| self.update()).flatten();
            let to_next_speaker =
                self.test.samples_to_step(self.timing.clock).map_or(usize::MAX, |samples| samples as usize);
            let length = (frames.end - start).min(self.samples_to_update()).min(to_next_speaker).clamp(1, BLOCK);
            self.needs_update |= length == to_next_speaker;
            self.read_inputs(channels, start..start + length);
            let transport = self.motion.transport_at(self.timing.clock);
            self.mix(OutputBuffers::new(channels, start..start + length));
            if let (Some(applied), Some(output)) = (&self.applied, self.current.output()) {
                observe(Segment {
                    transport,
                    controls: &applied.controls,
                    loudspeakers: output.renderer().layout(),
                    interpolation,
                    left: self.inputs.signal(InputSignal::Left, length),
                    right: self.inputs.signal(InputSignal::Right, length),
                    mean: self.inputs.signal(InputSignal::Mean, length),
                    bed: self.current.bed(),
                    source: self.current.source(),
                    channels: self.current.channels(length),
                    lfe_send: self.current.lfe_send(length),
                    outputs: Channels::new(&channels[..channels.len().min(self.bus.outputs)], start..start + length),
                });
            }
            start += length;
        }
    }

    fn demand(&self) -> Demand {
        if self.applied.is_none() {
            Demand::First
        } else if self.needs_update || self.controls_changed {
            Demand::Change
        } else if self.motion.is_running(&self.controls) {
            Demand::Motion
        } else {
            Demand::None
        }
    }

    fn samples_to_update(&self) -> usize {
        self.timing.samples_to_update(self.demand())
    }

    /// Gives the mixer new targets, and returns how it will reach them. None if it keeps the old ones for now.
    fn update(&mut self) -> Option<Interpolation> {
        let is_prepared = self.is_prepared();
        if !is_prepared && self.applied.is_some() {
            self.needs_update = true;
            self.timing.mark_update();
            return None;
        }
        if std::mem::take(&mut self.controls_changed) {
            self.needs_crossfade |= is_switch(&self.controls_at_update, &self.controls);
            self.controls_at_update = self.controls;
        }
        let (controls, cycles) = self.motion.apply(&self.controls, &self.settings, self.timing.clock);
        self.needs_update = false;
        self.follow_output(&controls);
        self.follow_test_signal();
        let is_switch = std::mem::take(&mut self.needs_crossfade);
        let is_in_motion = self.motion.is_running(&controls);
        let interpolation = self.applied.as_ref().map_or(Interpolation::JUMP, |last| {
            self.timing.interpolation(&Change { from: &last.controls, to: &controls, is_switch, is_in_motion })
        });
        self.current.set_targets(&controls, &self.settings, self.tested, interpolation);
        self.applied = Some(Applied { controls, cycles });
        self.timing.mark_update();
        // A scene that had to begin in silence is faded in.
        self.needs_update |= !is_prepared;
        self.needs_crossfade |= !is_prepared;
        Some(interpolation)
    }

    /// If the controls call for another source or output, starts a crossfade to it.
    fn follow_output(&mut self, controls: &Controls) {
        let wanted = self.cache.resolve(controls, &self.settings, self.bus);
        if self.current.plays(wanted, controls) {
            return;
        }
        // The new output needs the other mixer. While that still sounds, try again at each update.
        if self.timing.clock < self.outgoing_end {
            self.needs_update = true;
            return;
        }
        self.needs_crossfade = true;
        if self.applied.is_none() {
            return self.current.start(wanted, controls, &self.settings, &self.cache, Interpolation::JUMP);
        }
        let fade = Interpolation::Linear(self.timing.switch_fade());
        std::mem::swap(&mut self.current, &mut self.outgoing);
        self.current.start(wanted, controls, &self.settings, &self.cache, fade);
        self.outgoing.fade_out(fade);
        self.outgoing_end = self.timing.clock + u64::from(fade.duration()) + self.outgoing.tail_after_fade() as u64;
    }

    fn follow_test_signal(&mut self) {
        let tested = self.current.output().and_then(|output| {
            self.test.speaker(self.timing.clock, &output.channels, output.channels.outputs(output.order))
        });
        self.needs_crossfade |= tested != self.tested;
        self.tested = tested;
    }

    fn read_inputs(&mut self, channels: &[&mut [f32]], frames: Range<usize>) {
        let right = usize::from(self.bus.inputs > 1 && channels.len() > 1);
        self.inputs.read(&channels[0][frames.clone()], &channels[right][frames.clone()]);
        if self.current.plays_channels() || self.outgoing.plays_channels() {
            self.inputs.read_channels(Channels::new(channels, frames.clone()));
        }
        if self.current.plays_test_signal() || self.outgoing.plays_test_signal() {
            self.test.fill(&mut self.inputs.blocks[TEST_INPUT], frames.len());
        }
    }

    fn mix(&mut self, mut outputs: OutputBuffers) {
        self.current.add_to(&self.inputs, &mut outputs);
        self.outgoing.add_to(&self.inputs, &mut outputs);
        self.timing.clock += outputs.frames() as u64;
        outputs.silence_unwritten(self.uncleared_channels);
        if self.timing.clock >= self.outgoing_end {
            self.outgoing.stop();
        }
    }
}

/// Whether a control has changed that has no values in between, but leaves the output as it is.
fn is_switch(from: &Controls, to: &Controls) -> bool {
    let switches =
        |it: &Controls| (it.renderer, it.input, it.bypass, it.binaural, it.headphone_distance, it.head_locked);
    switches(from) != switches(to)
}
