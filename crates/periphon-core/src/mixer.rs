//! The one mixer: any number of objects, beds and Ambisonic scenes, into one output, in real time.
//!
//! The plugin's [`Engine`](crate::engine::Engine) plays a track through it, and the command plays whole files
//! through it. That is why a master sounds as its tracks did.

use std::convert::Infallible;
use std::ops::Range;

pub use crate::output::Output;
pub use crate::render::{HoaDecoder, Side, Source, SourceGains};

use crate::dsp::{BLOCK, Block, BlockTiming, Interpolation, OutputBuffers};
use crate::output::{self, OutputStage};
use crate::{MAX_CHANNELS, SampleRate};

/// Mixes a fixed number of input signals into one [`Output`].
///
/// Each input is a [`Source`], which can change at any sample. Only [`Mixer::new`] allocates, and the output
/// does not depend on how the audio is sliced into calls.
///
/// ```
/// use periphon_core::dsp::Interpolation;
/// use periphon_core::mixer::{Mixer, Output, Source};
/// use periphon_core::model::{SpeakerChannel, SpeakerBlock};
/// use periphon_core::{Direction, NamedLayout, Object, Renderer, RendererKind, SampleRate};
///
/// let renderer = Renderer::new(RendererKind::Adm, NamedLayout::Stereo.layout());
/// let mut mixer = Mixer::new(2, Output::loudspeakers(renderer), SampleRate(48_000.0));
///
/// // The first input is an object in the middle, and the second is the left channel of a bed.
/// let speaker = SpeakerBlock::towards(Some("M+030"), Direction::new(30.0, 0.0));
/// mixer.set_target(0, &Source::Object(&Object::default()), Interpolation::JUMP);
/// mixer.set_target(1, &Source::Bed(SpeakerChannel::new(&speaker)), Interpolation::JUMP);
///
/// let mut left = [0.0; 64];
/// let mut right = [0.0; 64];
/// mixer.process(&[[1.0; 64], [0.25; 64]], &mut [&mut left, &mut right]);
/// assert!((right[0] - 0.707).abs() < 0.001);
/// assert!((left[0] - 0.957).abs() < 0.001);
/// ```
pub struct Mixer {
    output: Output,
    stage: Box<dyn OutputStage>,
    /// Made ahead of time for the other outputs that this mixer may be switched to.
    spare_stages: Vec<Box<dyn OutputStage>>,
    inputs: usize,
}

impl Mixer {
    /// A mixer whose `inputs` are all silent until they are given a source.
    pub fn new(inputs: usize, output: Output, rate: SampleRate) -> Self {
        let stage = output::stage_for(&output, inputs, rate);
        let mut mixer = Self { output, stage, spare_stages: Vec::new(), inputs };
        mixer.reset();
        mixer
    }

    /// What it plays on.
    pub fn output(&self) -> &Output {
        &self.output
    }

    /// The most samples for which the output can sound after the inputs have stopped.
    pub fn tail(&self) -> usize {
        self.stage.tail()
    }

    /// The samples of silence that [`MixerBlock::play`] must be given after an input's sound, before a gap.
    ///
    /// It is zero unless the output has a room or Bass Correction, which give each input filters of its own.
    pub fn input_tail(&self) -> usize {
        self.stage.input_tail()
    }

    /// Forgets all sources, and all sound that has yet to come out.
    pub fn reset(&mut self) {
        self.stage.restart(&self.output, Interpolation::JUMP);
    }

    /// From the next sample on, moves an input's gains from where they are to those of `source`.
    ///
    /// # Panics
    ///
    /// If the mixer has no such input.
    pub fn set_target(&mut self, input: usize, source: &Source, interpolation: Interpolation) {
        self.stage.set_target(input, source, &self.output, interpolation.into());
    }

    /// Mixes a signal for each input into `outputs`, which are all overwritten.
    ///
    /// An input whose signal is missing or too short is silent for the rest of the time.
    pub fn process(&mut self, signals: &[impl AsRef<[f32]>], outputs: &mut [&mut [f32]]) {
        let inputs = self.inputs;
        let has_input_tail = self.input_tail() > 0;
        let Ok(()) = self.process_with::<Infallible>(outputs, |block| {
            let frames = block.frames();
            for input in 0..inputs {
                let signal =
                    signals.get(input).and_then(|signal| signal.as_ref().get(frames.start..)).unwrap_or_default();
                block.play(input, frames.start, signal);
                if has_input_tail {
                    block.play(input, frames.start + signal.len(), &[0.0; BLOCK]);
                }
            }
            Ok(())
        });
    }

    /// As [`Self::process`], for inputs whose sources change at times of their own, as those of an ADM file do.
    ///
    /// `play` is called for one short block of the outputs after another. The first error that it returns ends the
    /// call, and leaves the later blocks as they were.
    pub fn process_with<E>(
        &mut self,
        outputs: &mut [&mut [f32]],
        mut play: impl FnMut(&mut MixerBlock) -> Result<(), E>,
    ) -> Result<(), E> {
        let length = outputs.iter().map(|channel| channel.len()).min().unwrap_or(0);
        for start in (0..length).step_by(BLOCK) {
            let frames = start..length.min(start + BLOCK);
            let buffers = OutputBuffers::new(outputs, frames.clone());
            let mut block = MixerBlock { output: &self.output, stage: &mut *self.stage, buffers, frames };
            let result = play(&mut block);
            block.stage.finish(&mut block.buffers);
            block.buffers.silence_unwritten(MAX_CHANNELS);
            result?;
        }
        outputs.iter_mut().skip(MAX_CHANNELS).for_each(|channel| channel[..length].fill(0.0));
        Ok(())
    }
}

/// What the engine needs beyond that, to change a track's output while it plays.
impl Mixer {
    /// A mixer that can be switched to any of a track's outputs of up to `channels` channels.
    ///
    /// Only the first `objects` of the inputs can have Bass Correction.
    pub(crate) fn switchable(inputs: usize, objects: usize, output: Output, channels: usize, rate: SampleRate) -> Self {
        let [stage, spare_stages @ ..] = output::stages_for_a_track(inputs, objects, channels, rate);
        let mut mixer = Self { output: output.clone(), stage, spare_stages: spare_stages.into(), inputs };
        mixer.switch_to(output, Interpolation::JUMP);
        mixer
    }

    /// Falls silent and takes up `output`. The caller will fade the inputs in over `onset`.
    pub(crate) fn switch_to(&mut self, output: Output, onset: Interpolation) {
        if let Some(spare) = self.spare_stages.iter_mut().find(|stage| stage.plays(&output)) {
            std::mem::swap(spare, &mut self.stage);
        }
        self.output = output;
        self.stage.restart(&self.output, onset);
    }

    /// For the changes that need no restart, such as another renderer for the same loudspeakers.
    /// They are heard with each input's next target.
    pub(crate) fn output_mut(&mut self) -> &mut Output {
        &mut self.output
    }

    /// Adds a block of the inputs from `first` on to `outputs`, which another mixer may add to as well.
    pub(crate) fn add_to(&mut self, first: usize, signals: &[Block], outputs: &mut OutputBuffers) {
        self.stage.mix_blocks(first, signals, outputs);
    }

    /// Ends the block, once every input that sounds has been added.
    pub(crate) fn finish(&mut self, outputs: &mut OutputBuffers) {
        self.stage.finish(outputs);
    }

    pub(crate) fn is_sounding(&self, input: usize) -> bool {
        self.stage.is_sounding(input)
    }

    /// False while each output sample depends only on the present samples of the inputs.
    pub(crate) fn has_memory(&self) -> bool {
        self.stage.has_memory()
    }
}

/// One block of a mixer's output, into which the caller of [`Mixer::process_with`] plays each input.
pub struct MixerBlock<'a, 'channel> {
    output: &'a Output,
    stage: &'a mut dyn OutputStage,
    buffers: OutputBuffers<'a, 'channel>,
    frames: Range<usize>,
}

impl MixerBlock<'_, '_> {
    /// The frames of the outputs that this block covers.
    pub fn frames(&self) -> Range<usize> {
        self.frames.clone()
    }

    /// Begins an ADM block: the input's gains move in a line from those of its last source to those of `source`.
    ///
    /// `timing` is that of the next sample of this input to be played.
    ///
    /// # Panics
    ///
    /// If the mixer has no such input.
    pub fn set_source(&mut self, input: usize, source: &Source, timing: BlockTiming) {
        self.stage.set_target(input, source, self.output, timing.into());
    }

    /// Plays `signal` on an input, from the frame `start` of the outputs on. Samples outside this block are ignored.
    ///
    /// Where an input is not played it is silent, and its gains stand still. See [`Mixer::input_tail`] first.
    ///
    /// # Panics
    ///
    /// If the mixer has no such input.
    pub fn play(&mut self, input: usize, start: usize, signal: &[f32]) {
        let first = start.max(self.frames.start);
        let end = start.saturating_add(signal.len()).min(self.frames.end);
        if first < end {
            self.stage.mix(input, &signal[first - start..end - start], first - self.frames.start, &mut self.buffers);
        }
    }
}
