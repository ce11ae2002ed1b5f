//! The ramp mixer (TS 103 448 5.5): one signal to many channels, through interpolated gains.

#[cfg(test)]
mod tests;

use fearless_simd::{Level, dispatch};

use super::{OutputBuffers, Progress, Transition};
use crate::{ChannelSet, MAX_CHANNELS};

/// A gain below this, -140 dB, has faded away.
const FADED: f32 = 1e-7;

/// One signal's gain on each of up to `N` channels.
#[derive(Clone, Debug)]
pub(crate) struct Ramp<const N: usize = MAX_CHANNELS> {
    target: [f32; N],
    /// How far each gain was from its target when the interpolation began.
    distance: [f32; N],
    progress: Progress,
    /// The channels that have a gain now, or at the target.
    sounding: ChannelSet,
    /// The channels that have a gain at the target.
    lasting: ChannelSet,
    simd: Level,
}

impl<const N: usize> Default for Ramp<N> {
    /// Silent.
    fn default() -> Self {
        Self {
            target: [0.0; N],
            distance: [0.0; N],
            progress: Progress::default(),
            sounding: ChannelSet::EMPTY,
            lasting: ChannelSet::EMPTY,
            simd: Level::new(),
        }
    }
}

impl<const N: usize> Ramp<N> {
    /// Starts to move to `target`, which gives the gains of the first channels. The rest fade out.
    pub fn set_target(&mut self, target: &[f32], transition: Transition) {
        self.lasting = ChannelSet::nonzero(target);
        if self.lasting.is_empty() && self.is_silent() {
            return;
        }
        let share = transition.left_of(self.progress);
        let touched = self.sounding | self.lasting;
        self.sounding = self.lasting;
        for channel in touched.iter() {
            let mut now = self.target[channel] - self.distance[channel] * share;
            // Under a stream of new targets, a channel that is fading would otherwise never reach zero.
            if now.abs() < FADED {
                now = 0.0;
            } else {
                self.sounding.insert(channel);
            }
            self.target[channel] = target.get(channel).copied().unwrap_or(0.0);
            self.distance[channel] = self.target[channel] - now;
        }
        self.progress = transition.progress;
    }

    pub fn is_silent(&self) -> bool {
        self.sounding.is_empty()
    }

    /// Mixes `input` into `outputs` from the frame `offset` on. `routing` gives each gain's channel, if not its own.
    pub fn mix(&mut self, input: &[f32], offset: usize, outputs: &mut OutputBuffers, routing: Option<&[usize]>) {
        dispatch!(self.simd, _simd => self.mix_channels(input, offset, outputs, routing));
        self.progress.advance(input.len());
        if self.progress.is_over() {
            (self.sounding - self.lasting).iter().for_each(|channel| self.distance[channel] = 0.0);
            self.sounding = self.lasting;
        }
    }

    #[inline(always)]
    fn mix_channels(&self, input: &[f32], offset: usize, outputs: &mut OutputBuffers, routing: Option<&[usize]>) {
        let progress = self.progress;
        for channel in self.sounding.iter() {
            let routed = routing.map_or(channel, |routing| routing[channel]);
            let Some((output, add)) = outputs.claim(routed, offset..offset + input.len()) else { continue };
            let target = self.target[channel];
            let distance = self.distance[channel];
            if !progress.is_moving() {
                apply(input, output, add, |_| target);
            } else if progress.is_exponential {
                apply(
                    input,
                    output,
                    add,
                    #[inline(always)]
                    |frame| target - distance * progress.left_exponential(frame),
                );
            } else {
                apply(input, output, add, |frame| target - distance * progress.left_linear(frame));
            }
        }
    }
}

#[inline(always)]
fn apply(input: &[f32], output: &mut [f32], add: bool, gain_at: impl Fn(i32) -> f32) {
    let frames = output.iter_mut().zip(input).enumerate();
    if add {
        for (frame, (output, input)) in frames {
            *output += input * gain_at(frame as i32);
        }
    } else {
        for (frame, (output, input)) in frames {
            // Adding zero turns -0 into 0, as a cleared buffer would hold.
            *output = input * gain_at(frame as i32) + 0.0;
        }
    }
}
