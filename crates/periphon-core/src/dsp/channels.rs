//! Reading the same frames of several channels.

use std::ops::Range;

use super::Block;

/// A sample beyond this, 180 dB over full scale, is not audio.
const LOUDEST_SAMPLE: f32 = 1e9;

/// The sample, or silence if it is not audio. NaN is not.
#[inline(always)]
pub(crate) fn audio_or_silence(sample: f32) -> f32 {
    if sample.abs() < LOUDEST_SAMPLE { sample } else { 0.0 }
}

#[derive(Clone, Copy, Debug)]
enum Storage<'a> {
    Slices(&'a [&'a mut [f32]]),
    Blocks(&'a [Block]),
}

/// The same frames of several channels, to read.
///
/// ```
/// use periphon_core::dsp::Channels;
///
/// let buffers: [&mut [f32]; 2] = [&mut [1.0, 2.0, 3.0], &mut [4.0, 5.0, 6.0]];
/// assert_eq!(Channels::new(&buffers, 1..3).channel(1), [5.0, 6.0]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Channels<'a> {
    storage: Storage<'a>,
    start: usize,
    end: usize,
}

impl<'a> Channels<'a> {
    /// The `frames` of a host's buffers, each of which must have them.
    pub fn new(buffers: &'a [&'a mut [f32]], frames: Range<usize>) -> Self {
        Self { storage: Storage::Slices(buffers), start: frames.start, end: frames.end }
    }

    pub(crate) fn of_blocks(blocks: &'a [Block], frames: usize) -> Self {
        Self { storage: Storage::Blocks(blocks), start: 0, end: frames }
    }

    /// How many channels there are.
    pub fn count(&self) -> usize {
        match self.storage {
            Storage::Slices(buffers) => buffers.len(),
            Storage::Blocks(blocks) => blocks.len(),
        }
    }

    /// How many samples each channel has.
    pub fn frames(&self) -> usize {
        self.end - self.start
    }

    /// The samples of one channel.
    ///
    /// # Panics
    ///
    /// If there is no such channel.
    pub fn channel(&self, index: usize) -> &'a [f32] {
        match self.storage {
            Storage::Slices(buffers) => &buffers[index][self.start..self.end],
            Storage::Blocks(blocks) => &blocks[index][self.start..self.end],
        }
    }

    /// Each channel in turn.
    pub fn iter(&self) -> impl Iterator<Item = &'a [f32]> + Clone + use<'a> {
        let channels = *self;
        (0..self.count()).map(move |index| channels.channel(index))
    }

    /// Some of its frames, counted from its first.
    pub fn part(&self, frames: Range<usize>) -> Self {
        Self { storage: self.storage, start: self.start + frames.start, end: self.start + frames.end }
    }
}
