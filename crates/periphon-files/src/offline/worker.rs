//! Renders chunks of a programme, on one thread.

use std::ops::Range;

use periphon_core::mixer::{Mixer, Output};
use periphon_core::{Milliseconds, SampleRate};

use super::ducking::Ducking;
use super::input::Input;
use super::playhead::{PIECE, Playhead};
use crate::Error;
use crate::programme::AudioSource;
use crate::programme::audio::SignalReader;

/// The frames in a chunk. The shorter it is, the less memory the threads need.
const CHUNK_LENGTHS: Range<usize> = 16_384..65_536;
/// Within those limits, a chunk is this many times as long as its pre-roll, which is work done twice.
const CHUNK_PER_PRE_ROLL: usize = 32;
/// The long pre-roll of the headphones' room takes a chunk past those limits, to this many times its own length.
const LEAST_CHUNK_PER_PRE_ROLL: usize = 8;
/// With more channels than this in all the outputs together, chunks are shorter.
const MANY_CHANNELS: usize = 128;

/// What one output is made of.
pub(super) struct Rendering<'a> {
    pub inputs: Vec<Input<'a>>,
    pub output: &'a Output,
    pub channels: usize,
    pub ducking: Option<&'a Ducking>,
}

/// Its outputs take turns at each piece, so that one reading of the audio serves them all.
pub(super) struct Worker<'a> {
    mixers: Vec<PieceMixer<'a>>,
    reader: SignalReader<'a>,
}

struct PieceMixer<'a> {
    mixer: Mixer,
    playheads: Vec<Playhead<'a>>,
    ducking: Option<&'a Ducking>,
    /// The frames by which the mixer's output lags.
    latency: u64,
    /// The frames that are mixed before a chunk and dropped, to fill the mixer's filters and delays.
    pre_roll: usize,
    /// The mixer's output for one piece.
    channels: Vec<[f32; PIECE]>,
}

impl<'a> Worker<'a> {
    pub fn new(audio: &'a dyn AudioSource, renderings: &'a [Rendering<'a>]) -> Self {
        let mixers = renderings.iter().map(|rendering| PieceMixer::new(rendering, audio.rate())).collect();
        Self { mixers, reader: SignalReader::new(audio) }
    }

    /// How many frames to render in one call.
    pub fn chunk_length(&self) -> usize {
        let pre_roll = self.mixers.iter().map(|mixer| mixer.pre_roll).max().unwrap_or(0);
        let channels: usize = self.mixers.iter().map(|mixer| mixer.channels.len()).sum();
        let length = (CHUNK_PER_PRE_ROLL * pre_roll).clamp(CHUNK_LENGTHS.start, CHUNK_LENGTHS.end);
        let length = length.max(LEAST_CHUNK_PER_PRE_ROLL * pre_roll);
        (length / channels.div_ceil(MANY_CHANNELS).max(1)).max(pre_roll).max(PIECE)
    }

    /// Each output's `frames`, interleaved.
    pub fn render(&mut self, frames: Range<u64>) -> Result<Vec<Vec<f32>>, Error> {
        let mut pre_rolls = Vec::new();
        for mixer in &mut self.mixers {
            let end = frames.start + mixer.latency;
            let start = end.saturating_sub(mixer.pre_roll as u64);
            mixer.seek(start);
            pre_rolls.push(pieces(start..end).peekable());
        }
        while pre_rolls.iter_mut().any(|pieces| pieces.peek().is_some()) {
            for (mixer, pieces) in self.mixers.iter_mut().zip(&mut pre_rolls) {
                pieces.next().into_iter().try_for_each(|piece| mixer.mix(piece, &mut self.reader))?;
            }
        }
        let length = (frames.end - frames.start) as usize;
        let mut outputs: Vec<Vec<f32>> = self.mixers.iter().map(|it| vec![0.0; length * it.channels.len()]).collect();
        for (number, piece) in pieces(frames).enumerate() {
            for (mixer, output) in self.mixers.iter_mut().zip(&mut outputs) {
                mixer.mix(piece.start + mixer.latency..piece.end + mixer.latency, &mut self.reader)?;
                let width = mixer.channels.len();
                let interleaved = &mut output[number * PIECE * width..];
                for (index, channel) in mixer.channels.iter().enumerate() {
                    interleaved.chunks_exact_mut(width).zip(channel).for_each(|(frame, sample)| frame[index] = *sample);
                }
            }
        }
        Ok(outputs)
    }
}

impl<'a> PieceMixer<'a> {
    fn new(rendering: &'a Rendering<'a>, hertz: u32) -> Self {
        let Rendering { inputs, output, channels, ducking } = rendering;
        let rate = SampleRate(hertz.into());
        let latency = output.latency(rate);
        let has_delays = output.renderer().layout().speakers().iter().any(|speaker| speaker.delay > Milliseconds(0.0));
        let mixer = Mixer::new(inputs.len(), (*output).clone(), rate);
        let input_tail = mixer.input_tail();
        Self {
            // An output with diffuse sound or HRTFs always has latency. Without them, delays or filters, nothing lingers.
            pre_roll: if latency > 0 || has_delays || input_tail > 0 { mixer.tail() } else { 0 },
            mixer,
            playheads: (0..).zip(inputs).map(|(index, input)| Playhead::new(input, index, hertz, input_tail)).collect(),
            ducking: *ducking,
            latency: latency as u64,
            channels: vec![[0.0; PIECE]; *channels],
        }
    }

    /// Prepares to mix from `frame` on.
    fn seek(&mut self, frame: u64) {
        // The room feeds back, so no pre-roll would quite wash out what this thread has rendered before.
        if self.mixer.input_tail() > 0 {
            self.mixer.reset();
            self.playheads.iter_mut().for_each(Playhead::forget);
        }
        self.playheads.iter_mut().for_each(|playhead| playhead.seek(frame));
    }

    /// Mixes one piece of the programme into `channels`.
    fn mix(&mut self, piece: Range<u64>, reader: &mut SignalReader) -> Result<(), Error> {
        let length = (piece.end - piece.start) as usize;
        let mut outputs: Vec<&mut [f32]> = self.channels.iter_mut().map(|channel| &mut channel[..length]).collect();
        self.mixer.process_with(&mut outputs, |block| {
            let frames = piece.start + block.frames().start as u64..piece.start + block.frames().end as u64;
            let signal = &mut [0.0; PIECE][..block.frames().len()];
            for playhead in &mut self.playheads {
                if playhead.advance_to(&frames) {
                    reader.read(playhead.input.tracks(), frames.start, signal)?;
                    // Most of a master's tracks are silent most of the time, and then need no gains.
                    if signal.iter().any(|&sample| sample != 0.0) {
                        self.ducking.inspect(|ducking| ducking.apply(playhead.input.pack_index, frames.start, signal));
                        playhead.play(signal, &frames, block);
                    }
                }
                playhead.ring_out(&frames, block);
            }
            Ok(())
        })
    }
}

fn pieces(frames: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    frames.clone().step_by(PIECE).map(move |start| start..frames.end.min(start + PIECE as u64))
}

#[cfg(test)]
mod tests {
    use periphon_core::model::Keyframe;
    use periphon_core::{Decibels, NamedLayout, Object, Point, Position, Renderer, RendererKind};

    use super::*;
    use crate::Programme;
    use crate::offline::objects::ObjectContext;
    use crate::programme::TrackReader;

    const CHUNK: u64 = 3000;
    const CHUNKS: u64 = 4;

    /// A tone with gaps of silence, in which the mixer is not played.
    struct Bursts;

    impl AudioSource for Bursts {
        fn rate(&self) -> u32 {
            48_000
        }

        fn frames(&self) -> u64 {
            CHUNK * CHUNKS
        }

        fn tracks(&self) -> usize {
            1
        }

        fn reader(&self) -> Box<dyn TrackReader> {
            Box::new(Bursts)
        }
    }

    impl TrackReader for Bursts {
        fn read(&mut self, _track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
            for (frame, sample) in (first..).zip(samples) {
                *sample = if frame % 5000 < 3800 { (frame as f32 * 0.1).sin() } else { 0.0 };
            }
            Ok(())
        }
    }

    #[test]
    fn a_chunk_is_the_same_whichever_thread_renders_it() {
        let keyframe = |time: f64, x: f64| {
            let mut object = Object::default();
            object.position = Position::Room(Point::new(x, 0.2, 0.0));
            object.diffuse = 0.3;
            Keyframe { time, metadata: (&object).into() }
        };
        let path = [keyframe(0.0, -1.0), keyframe(2900.5, 0.3), keyframe(7000.25, 1.0), keyframe(9100.0, 0.0)];
        let mut programme = Programme::new("memory", "Bursts", Bursts, 0);
        programme.add_object("Tone", 0, &path);
        let renderer = Renderer::new(RendererKind::Adm, NamedLayout::Surround51.layout());
        let output = Output::loudspeakers(renderer).with_diffuse_aligned(true);
        let context = ObjectContext {
            programme: &programme,
            renderer: output.renderer(),
            plain_stereo: None,
            screen: None,
            conversion: None,
            headphone_distance: None,
        };
        let inputs = Input::all(context, Decibels(0.0), &|_| true);
        let renderings = [Rendering { inputs, output: &output, channels: 6, ducking: None }];
        let worker = || Worker::new(&Bursts, &renderings);

        let whole = worker().render(0..CHUNK * CHUNKS).unwrap().remove(0);
        let mut only_worker = worker();
        for (index, whole) in (0..).zip(whole.chunks(6 * CHUNK as usize)) {
            let frames = index * CHUNK..(index + 1) * CHUNK;
            let chunk = worker().render(frames.clone()).unwrap().remove(0);
            assert!(chunk == only_worker.render(frames).unwrap()[0], "chunk {index}");
            assert!(chunk.iter().any(|sample| sample.abs() > 0.1));
            assert!(chunk.iter().zip(whole).all(|(own, whole)| (own - whole).abs() < 1e-6), "chunk {index}");
        }
    }
}
