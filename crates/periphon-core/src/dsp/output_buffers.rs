//! Buffers to mix into, which remember whether they hold a signal yet.

use std::ops::Range;

use super::{BLOCK, Block};
use crate::ChannelSet;

enum Storage<'a, 'channel> {
    Slices(&'a mut [&'channel mut [f32]]),
    Blocks(&'a mut [Block]),
}

/// The same frames of several channels.
///
/// The first signal that is mixed to a channel overwrites it, so no buffer is cleared only to be added to.
pub(crate) struct OutputBuffers<'a, 'channel> {
    storage: Storage<'a, 'channel>,
    frames: Range<usize>,
    written: ChannelSet,
}

impl<'a, 'channel> OutputBuffers<'a, 'channel> {
    /// The `frames` of `channels`. What they hold now is ignored.
    pub fn new(channels: &'a mut [&'channel mut [f32]], frames: Range<usize>) -> Self {
        Self { storage: Storage::Slices(channels), frames, written: ChannelSet::EMPTY }
    }

    pub fn frames(&self) -> usize {
        self.frames.len()
    }

    /// A `window` of a channel, and whether the caller must add to it rather than overwrite it.
    /// None past the last channel.
    #[inline(always)]
    pub fn claim(&mut self, channel: usize, window: Range<usize>) -> Option<(&mut [f32], bool)> {
        let whole: &mut [f32] = match &mut self.storage {
            Storage::Slices(channels) => channels.get_mut(channel)?,
            Storage::Blocks(blocks) => blocks.get_mut(channel)?,
        };
        let samples = whole.get_mut(self.frames.clone())?;
        let mut must_add = self.written.contains(channel);
        self.written.insert(channel);
        if !must_add && window.len() < samples.len() {
            samples.fill(0.0);
            must_add = true;
        }
        Some((samples.get_mut(window)?, must_add))
    }

    /// All of a channel's samples, to add to.
    pub fn sum(&mut self, channel: usize) -> Option<&mut [f32]> {
        let (samples, must_add) = self.claim(channel, 0..self.frames())?;
        if !must_add {
            samples.fill(0.0);
        }
        Some(samples)
    }

    /// Silences those of the first `channels` that nothing was mixed to.
    pub fn silence_unwritten(mut self, channels: usize) {
        let count = match &self.storage {
            Storage::Slices(channels) => channels.len(),
            Storage::Blocks(blocks) => blocks.len(),
        };
        for channel in (ChannelSet::first(count.min(channels)) - self.written).iter() {
            self.sum(channel);
        }
    }
}

/// Working buffers, one block long, that several calls can mix into before they are read.
pub(crate) struct Buses {
    blocks: Vec<Block>,
    written: ChannelSet,
}

impl Buses {
    pub fn new(count: usize) -> Self {
        Self { blocks: vec![[0.0; BLOCK]; count], written: ChannelSet::EMPTY }
    }

    /// The buses that hold a signal.
    pub fn written(&self) -> ChannelSet {
        self.written
    }

    /// Lets `mix` add to the first `frames` of the buses.
    pub fn mix_into(&mut self, frames: usize, mix: impl FnOnce(&mut OutputBuffers)) {
        let storage = Storage::Blocks(&mut self.blocks);
        let mut buffers = OutputBuffers { storage, frames: 0..frames, written: self.written };
        mix(&mut buffers);
        self.written = buffers.written;
    }

    /// The first `frames` of a bus: zeros if nothing was mixed to it.
    pub fn signal(&mut self, bus: usize, frames: usize) -> &mut [f32] {
        let samples = &mut self.blocks[bus][..frames];
        if !self.written.contains(bus) {
            samples.fill(0.0);
        }
        samples
    }

    /// The first `count` buses, with zeros in the first `frames` of those that nothing was mixed to.
    pub fn complete(&mut self, count: usize, frames: usize) -> &[Block] {
        for bus in (ChannelSet::first(count) - self.written).iter() {
            self.blocks[bus][..frames].fill(0.0);
        }
        self.blocks(count)
    }

    /// The first `count` buses, as [`Self::complete`] has left them.
    pub fn blocks(&self, count: usize) -> &[Block] {
        &self.blocks[..count]
    }

    /// Empties the buses for the next block.
    pub fn clear(&mut self) {
        self.written = ChannelSet::EMPTY;
    }
}
