//! Bass management: each loudspeaker's bass is taken out of it, and added to the LFE's channel.

use crate::dsp::{BLOCK, Block, Cutoff, Interpolation, LinkwitzRiley, OutputBuffers, Progress, Ramp};
use crate::{ChannelSet, Hertz, MAX_CHANNELS, SampleRate};

/// The LFE's channel is played 10 dB louder than the others (BS.775), so the bass joins it that much lower.
const INTO_LFE: f32 = 0.316_227_77;

/// A number on its way to a target.
#[derive(Clone, Copy, Default)]
struct Moving {
    target: f32,
    /// How far it was from there when it began to move.
    distance: f32,
    progress: Progress,
}

impl Moving {
    fn set_target(&mut self, target: f32, interpolation: Interpolation) {
        self.distance = target - self.at(-1);
        self.target = target;
        self.progress = Progress::start(interpolation);
    }

    /// Its value at a coming frame.
    fn at(&self, frame: i32) -> f32 {
        self.target - self.distance * self.progress.left_linear(frame)
    }

    fn is_zero(&self) -> bool {
        self.target == 0.0 && self.at(-1) == 0.0
    }
}

#[derive(Clone, Copy, Default)]
struct Channel {
    /// How far it is managed, from 0 to 1.
    share: Moving,
    high_pass: LinkwitzRiley,
}

pub(super) struct BassManager {
    rate: SampleRate,
    channels: Vec<Channel>,
    /// In hertz.
    crossover: Moving,
    /// For each frame of the block.
    cutoffs: Box<[Cutoff; BLOCK]>,
    /// The sum of what is managed, and then its bass.
    bass: Box<Block>,
    low_pass: LinkwitzRiley,
    /// The bass's gain on each output channel.
    to_subwoofer: Ramp,
}

impl BassManager {
    pub fn new(channels: usize, rate: SampleRate) -> Self {
        Self {
            rate,
            channels: vec![Channel::default(); channels],
            crossover: Moving::default(),
            cutoffs: Box::new([Cutoff::default(); BLOCK]),
            bass: Box::new([0.0; BLOCK]),
            low_pass: LinkwitzRiley::default(),
            to_subwoofer: Ramp::default(),
        }
    }

    pub fn reset(&mut self) {
        self.channels.fill(Channel::default());
        self.low_pass = LinkwitzRiley::default();
        self.to_subwoofer = Ramp::default();
    }

    /// `managed` has the output channels whose bass is moved, and the one that it goes to.
    pub fn set_target(&mut self, managed: Option<(ChannelSet, usize)>, crossover: Hertz, fade: Interpolation) {
        let is_idle = self.to_subwoofer.is_silent();
        if is_idle {
            self.reset();
        }
        self.crossover.set_target(crossover.0 as f32, if is_idle { Interpolation::JUMP } else { fade });
        let mains = managed.map_or(ChannelSet::EMPTY, |(mains, _)| mains);
        for (index, channel) in self.channels.iter_mut().enumerate() {
            if channel.share.is_zero() {
                channel.high_pass = LinkwitzRiley::default();
            }
            channel.share.set_target(mains.contains(index).into(), fade);
        }
        let mut gains = [0.0; MAX_CHANNELS];
        if let Some((_, subwoofer)) = managed {
            gains[subwoofer] = INTO_LFE;
        }
        // The bass already fades in with each channel's share.
        self.to_subwoofer.set_target(&gains, if is_idle { Interpolation::JUMP } else { fade }.into());
    }

    pub fn process(&mut self, outputs: &mut OutputBuffers) {
        if self.to_subwoofer.is_silent() {
            return;
        }
        let frames = outputs.frames();
        let cutoffs = &mut self.cutoffs[..frames];
        let cutoff_at = |frame: i32| Cutoff::new(Hertz(self.crossover.at(frame).into()), self.rate);
        if self.crossover.progress.is_moving() {
            (0..).zip(&mut *cutoffs).for_each(|(frame, cutoff)| *cutoff = cutoff_at(frame));
        } else {
            cutoffs.fill(cutoff_at(0));
        }
        self.crossover.progress.advance(frames);

        let bass = &mut self.bass[..frames];
        bass.fill(0.0);
        for (index, channel) in self.channels.iter_mut().enumerate().filter(|(_, channel)| !channel.share.is_zero()) {
            let Some(samples) = outputs.sum(index) else { continue };
            for (frame, ((sample, bass), &cutoff)) in (0..).zip(samples.iter_mut().zip(&mut *bass).zip(&*cutoffs)) {
                let share = channel.share.at(frame);
                *bass += share * *sample;
                *sample = (1.0 - share) * *sample + share * channel.high_pass.high_pass(*sample, cutoff);
            }
            channel.share.progress.advance(frames);
        }
        bass.iter_mut().zip(&*cutoffs).for_each(|(sample, &cutoff)| *sample = self.low_pass.low_pass(*sample, cutoff));
        self.to_subwoofer.mix(bass, 0, outputs, None);
    }
}
