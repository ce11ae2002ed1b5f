//! The signals that a track gives to its mixer.

use fearless_simd::{Level, dispatch};

use crate::controls::InputSignal;
use crate::dsp::{BLOCK, Block, Channels, audio_or_silence};

/// An object's inputs are the three of [`InputSignal`], and then the test signal.
pub(super) const INPUTS: usize = 4;
/// The input that carries the test signal.
pub(super) const TEST_INPUT: usize = INPUTS - 1;

/// A block of what a track plays.
pub(super) struct Inputs {
    pub blocks: Box<[Block; INPUTS]>,
    /// Each of the host's input channels. They are read only for a bed or an Ambisonic scene.
    pub channels: Vec<Block>,
    simd: Level,
}

impl Inputs {
    pub fn new(channels: usize) -> Self {
        Self { blocks: Box::new([[0.0; BLOCK]; INPUTS]), channels: vec![[0.0; BLOCK]; channels], simd: Level::new() }
    }

    /// Copies all of the track's channels, which the output is about to overwrite.
    pub fn read_channels(&mut self, channels: Channels) {
        for (block, channel) in self.channels.iter_mut().zip(channels.iter()) {
            block.iter_mut().zip(channel).for_each(|(copy, &sample)| *copy = audio_or_silence(sample));
        }
    }

    /// Copies the track's two channels, which the output is about to overwrite, and makes their mean.
    pub fn read(&mut self, left: &[f32], right: &[f32]) {
        dispatch!(self.simd, _simd => copy_and_average(left, right, &mut self.blocks));
    }

    pub fn signal(&self, signal: InputSignal, frames: usize) -> &[f32] {
        &self.blocks[signal as usize][..frames]
    }
}

#[inline(always)]
fn copy_and_average(first: &[f32], second: &[f32], [left, right, mean, _]: &mut [Block; INPUTS]) {
    for ((first, second), ((left, right), mean)) in first.iter().zip(second).zip(left.iter_mut().zip(right).zip(mean)) {
        *left = audio_or_silence(*first);
        *right = audio_or_silence(*second);
        *mean = 0.5 * (*left + *right);
    }
}
