//! The LFE send as a signal of its own, which it must be to pass a filter.

use crate::controls::LfeFilter;
use crate::dsp::{BLOCK, Block, Cutoff, Interpolation, LinkwitzRiley, OutputBuffers, Ramp};
use crate::{ChannelSet, SampleRate};

pub(super) struct LfeSend {
    /// One for each signal that can be sent.
    ramps: Vec<Ramp>,
    /// None while the filter is off.
    cutoff: Option<Cutoff>,
    low_pass: LinkwitzRiley,
    /// The last block of the send.
    pub signal: Box<[Block; 1]>,
}

impl LfeSend {
    pub fn new(signals: usize) -> Self {
        Self {
            ramps: vec![Ramp::default(); signals],
            cutoff: None,
            low_pass: LinkwitzRiley::default(),
            signal: Box::new([[0.0; BLOCK]]),
        }
    }

    /// Falls silent and takes up `filter`.
    pub fn restart(&mut self, filter: LfeFilter, rate: SampleRate) {
        self.ramps.fill(Ramp::default());
        self.cutoff = filter.frequency().map(|frequency| Cutoff::new(frequency, rate));
        self.low_pass = LinkwitzRiley::default();
    }

    pub fn is_filtered(&self) -> bool {
        self.cutoff.is_some()
    }

    /// Starts to move to the sum of the signals that are `sent`, at the amplitude `gain`.
    pub fn set_target(&mut self, sent: ChannelSet, gain: f64, interpolation: Interpolation) {
        for (signal, ramp) in self.ramps.iter_mut().enumerate() {
            ramp.set_target(&[if sent.contains(signal) { gain as f32 } else { 0.0 }], interpolation.into());
        }
    }

    pub fn process(&mut self, signals: &[Block], frames: usize) {
        let mut channels = [&mut self.signal[0][..frames]];
        let mut sum = OutputBuffers::new(&mut channels, 0..frames);
        for (ramp, signal) in self.ramps.iter_mut().zip(signals).filter(|(ramp, _)| !ramp.is_silent()) {
            ramp.mix(&signal[..frames], 0, &mut sum, None);
        }
        sum.silence_unwritten(1);
        if let Some(cutoff) = self.cutoff {
            channels[0].iter_mut().for_each(|sample| *sample = self.low_pass.low_pass(*sample, cutoff));
        }
    }
}
