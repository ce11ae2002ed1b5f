//! A bed's or an Ambisonic scene's channels on their way to the mixer: put in order, turned, and at their gain.
//!
//! A master has neither a timed gain for these nor a rotation, so a capture records them as they leave here.

use super::settings::EngineSettings;
use crate::controls::SourceChoice;
use crate::dsp::{Block, Buses, Interpolation, Ramp};
use crate::rotation::Rotator;
use crate::{ChannelOrder, Controls, Direction, Layout, MAX_CHANNELS};

pub(super) struct SourceChannels {
    source: SourceChoice,
    /// How many of the source's channels are played.
    count: usize,
    /// For each of them, the host's input that it arrives on. A bus that is too narrow lacks some.
    inputs: [usize; MAX_CHANNELS],
    /// For each of them, its gain on each channel that goes to the mixer.
    ramps: Vec<Ramp>,
    signals: Buses,
    rotator: &'static Rotator,
}

impl SourceChannels {
    /// With room for `capacity` channels.
    pub fn new(capacity: usize) -> Self {
        Self {
            source: SourceChoice::Object,
            count: 0,
            inputs: [0; MAX_CHANNELS],
            ramps: vec![Ramp::default(); capacity],
            signals: Buses::new(capacity),
            rotator: Rotator::shared(),
        }
    }

    /// Falls silent and takes up the source of `controls`. `bed` is its layout, if it is a bed.
    pub fn restart(&mut self, controls: &Controls, bed: Option<&Layout>, settings: &EngineSettings, inputs: usize) {
        self.source = controls.source;
        self.ramps[..self.count].fill(Ramp::default());
        self.inputs = std::array::from_fn(|channel| channel);
        self.count = match (bed, controls.source.ambisonic_order()) {
            (Some(bed), _) => {
                let host = settings.host.as_deref().filter(|_| controls.order == ChannelOrder::Host);
                let routed = host.zip(bed.named()).and_then(|(host, named)| host.bed(named)).unwrap_or(bed);
                self.inputs.iter_mut().zip(routed.outputs(controls.order)).for_each(|(own, input)| *own = *input);
                bed.speakers().len().min(self.ramps.len())
            }
            // A part of an order cannot be turned or decoded.
            (None, Some(order)) => (order + 1).min(inputs.isqrt()).pow(2),
            (None, None) => 0,
        };
    }

    pub fn source(&self) -> SourceChoice {
        self.source
    }

    /// It is zero for an object.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn set_target(&mut self, controls: &Controls, interpolation: Interpolation) {
        let gain = if controls.bypass { 1.0 } else { controls.amplitude() as f32 };
        if self.source.ambisonic_order().is_some() && self.count > 0 {
            let front = Direction::new(controls.azimuth, controls.elevation);
            let front = if controls.bypass { Direction::default() } else { front };
            self.rotator.turn(front, self.count.isqrt() - 1, |acn, gains| {
                gains.iter_mut().for_each(|share| *share *= gain);
                self.ramps[acn].set_target(gains, interpolation.into());
            });
            return;
        }
        for (channel, ramp) in self.ramps[..self.count].iter_mut().enumerate() {
            let mut gains = [0.0; MAX_CHANNELS];
            gains[channel] = gain;
            ramp.set_target(&gains[..=channel], interpolation.into());
        }
    }

    /// Makes the next block from the host's input channels.
    pub fn process(&mut self, inputs: &[Block], frames: usize) {
        self.signals.clear();
        for (ramp, &input) in self.ramps[..self.count].iter_mut().zip(&self.inputs) {
            if let Some(input) = inputs.get(input) {
                self.signals.mix_into(frames, |buses| ramp.mix(&input[..frames], 0, buses, None));
            }
        }
        self.signals.complete(self.count, frames);
    }

    /// The last block: a bed in the order of its loudspeakers, or a scene in ACN order.
    pub fn signals(&self) -> &[Block] {
        self.signals.blocks(self.count)
    }
}
