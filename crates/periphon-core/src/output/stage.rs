//! The one interface behind which every kind of output is played.

use super::description::Output;
use crate::dsp::{Block, Interpolation, OutputBuffers, Transition};
use crate::render::Source;

/// Brings a mixer's inputs to its output channels, a block at a time. No method may allocate.
pub(crate) trait OutputStage: Send + Sync {
    /// Whether it can play this kind of output.
    fn plays(&self, output: &Output) -> bool;

    /// Falls silent and takes up `output`. A stage that filters its inputs fades them in over `onset`.
    fn restart(&mut self, output: &Output, onset: Interpolation);

    /// Starts to move an input to where `source` is heard.
    fn set_target(&mut self, input: usize, source: &Source, output: &Output, transition: Transition);

    /// Plays some samples of an input, from the frame `offset` of the block on.
    fn mix(&mut self, input: usize, signal: &[f32], offset: usize, outputs: &mut OutputBuffers);

    /// Ends the block, once every input has been played.
    fn finish(&mut self, outputs: &mut OutputBuffers);

    /// Plays a whole block of some inputs, from the input `first` on.
    fn mix_blocks(&mut self, first: usize, signals: &[Block], outputs: &mut OutputBuffers) {
        for (input, signal) in (first..).zip(signals) {
            self.mix(input, &signal[..outputs.frames()], 0, outputs);
        }
    }

    /// Whether an input is heard, or is about to be.
    fn is_sounding(&self, input: usize) -> bool;

    /// False while each output sample depends only on the present samples of the inputs.
    fn has_memory(&self) -> bool {
        true
    }

    /// The most samples for which it can sound after its inputs have stopped.
    fn tail(&self) -> usize;

    /// The samples of silence that an input must be given after its sound, to empty the filters that are its own.
    fn input_tail(&self) -> usize;
}
