//! A take's audio, which stays in its logs, as the tracks of a programme.

use std::ops::Range;

use periphon_core::controls::InputSignal;
use periphon_core::model::Keyframe;
use periphon_files::Error;
use periphon_files::programme::{AudioSource, TrackReader};

use super::faders::Fader;
use super::stored::{Cursor, LogFile, StoredTrack};
use super::stream::Stream;

pub(super) struct CapturedAudio {
    pub rate: u32,
    /// The samples of the song that it covers.
    pub span: Range<i64>,
    pub logs: Vec<LogFile>,
    pub inputs: Vec<Input>,
    /// The Monitor's track, if any of what it heard is in the programme.
    pub mix: StoredTrack,
    /// The programme's tracks.
    pub tracks: Vec<Signal>,
}

/// One of the host's tracks.
pub(super) struct Input {
    pub stored: StoredTrack,
    /// The greatest magnitude of an object's input.
    pub peak: f32,
    /// The samples by which its output lagged its input.
    pub latency: u32,
    /// What the host did to its output. None if the faders are not recovered.
    pub fader: Option<Fader>,
}

/// Where the audio of one of the programme's tracks comes from. Each `input` is an index in [`CapturedAudio::inputs`].
pub(super) enum Signal {
    /// An object's signal. A bed's channel has no timed gain, so an anchored lane has `gains` that go into its audio.
    Lane {
        input: usize,
        signal: InputSignal,
        gains: Option<Vec<Keyframe>>,
    },
    Stream {
        input: usize,
        stream: Stream,
        channel: usize,
    },
    /// What one of the Monitor's channels heard, less what all the tracks gave to it.
    Rest {
        channel: usize,
    },
}

impl AudioSource for CapturedAudio {
    fn rate(&self) -> u32 {
        self.rate
    }

    fn frames(&self) -> u64 {
        (self.span.end - self.span.start) as u64
    }

    fn tracks(&self) -> usize {
        self.tracks.len()
    }

    fn peak(&self, track: usize) -> f32 {
        let Signal::Lane { input, gains, .. } = &self.tracks[track] else { return 1.0 };
        let Input { peak, fader, .. } = &self.inputs[*input];
        let most = |keyframes: Option<&Vec<Keyframe>>| {
            keyframes.into_iter().flatten().map(|keyframe| keyframe.metadata.gain.abs()).reduce(f32::max).unwrap_or(1.0)
        };
        peak * most(gains.as_ref()) * most(fader.as_ref().map(|fader| &fader.curve))
    }

    fn reader(&self) -> Box<dyn TrackReader + '_> {
        Box::new(CaptureReader {
            audio: self,
            stretches: self.inputs.iter().map(|_| Vec::new()).collect(),
            heard: Stretch::new(&self.logs, &self.mix),
            sent: self.inputs.iter().map(|input| Cursor::new(&self.logs, &input.stored)).collect(),
        })
    }
}

/// The samples that were read last from a track's main events or from one of its streams, on all of their channels.
struct Stretch<'a> {
    cursor: Cursor<'a>,
    /// The samples of the song that `channels` hold.
    held: Range<i64>,
    /// One that is missing or empty is silent.
    channels: Vec<Vec<f32>>,
}

impl<'a> Stretch<'a> {
    fn new(logs: &'a [LogFile], track: &'a StoredTrack) -> Self {
        Self { cursor: Cursor::new(logs, track), held: 0..0, channels: Vec::new() }
    }

    /// Returns false if it holds these samples already.
    fn load(&mut self, stream: Option<Stream>, start: i64, frames: usize) -> Result<bool, Error> {
        let wanted = start..start + frames as i64;
        if self.held == wanted {
            return Ok(false);
        }
        self.held = 0..0;
        self.channels.iter_mut().for_each(Vec::clear);
        if let Some(stream) = stream {
            self.cursor.read_stream(stream, start, frames, |channel, offset, samples| {
                channel_mut(&mut self.channels, channel, frames)[offset..][..samples.len()].copy_from_slice(samples);
            })?;
        } else {
            self.channels.resize(2, Vec::new());
            self.channels.iter_mut().for_each(|channel| channel.resize(frames, 0.0));
            let (left, right) = self.channels.split_at_mut(1);
            self.cursor.read_input(start, &mut left[0], &mut right[0])?;
        }
        self.held = wanted;
        Ok(true)
    }

    fn copy(&self, channel: usize, samples: &mut [f32]) {
        match self.channels.get(channel).filter(|own| !own.is_empty()) {
            Some(own) => samples.copy_from_slice(own),
            None => samples.fill(0.0),
        }
    }
}

/// A channel of `frames` samples, which is made silent if it is missing or empty.
fn channel_mut(channels: &mut Vec<Vec<f32>>, channel: usize, frames: usize) -> &mut [f32] {
    channels.resize(channels.len().max(channel + 1), Vec::new());
    channels[channel].resize(frames, 0.0);
    &mut channels[channel]
}

struct CaptureReader<'a> {
    audio: &'a CapturedAudio,
    /// For each input, those that have been read: of a stream, or else of its main events.
    stretches: Vec<Vec<(Option<Stream>, Stretch<'a>)>>,
    /// What the Monitor heard, and then the rest.
    heard: Stretch<'a>,
    /// For each input, a place in what it sent.
    sent: Vec<Cursor<'a>>,
}

impl<'a> CaptureReader<'a> {
    /// What an input had when the song's sample `start` was heard.
    fn stretch(
        &mut self,
        input: usize,
        stream: Option<Stream>,
        start: i64,
        frames: usize,
    ) -> Result<&Stretch<'a>, Error> {
        let own = &self.audio.inputs[input];
        let known = &mut self.stretches[input];
        let index = known.iter().position(|(own, _)| *own == stream).unwrap_or_else(|| {
            known.push((stream, Stretch::new(&self.audio.logs, &own.stored)));
            known.len() - 1
        });
        known[index].1.load(stream, start - own.shift(), frames)?;
        Ok(&known[index].1)
    }

    fn load_rest(&mut self, start: i64, frames: usize) -> Result<(), Error> {
        if !self.heard.load(Some(Stream::Heard), start, frames)? {
            return Ok(());
        }
        for (input, cursor) in self.audio.inputs.iter().zip(&mut self.sent) {
            let Some(fader) = &input.fader else { continue };
            // Where the Monitor did not record, nothing is known of the rest.
            let mut gains = vec![0.0; frames];
            self.audio.mix.overlaps(start, frames).for_each(|overlap| gains[overlap.frames].fill(1.0));
            Keyframe::apply_gain(&fader.curve, start as u64, &mut gains);
            cursor.read_stream(Stream::Sent, start - fader.delay, frames, |channel, offset, samples| {
                let rest = &mut channel_mut(&mut self.heard.channels, channel, frames)[offset..];
                for ((rest, sample), gain) in rest.iter_mut().zip(samples).zip(&gains[offset..]) {
                    *rest -= gain * sample;
                }
            })?;
        }
        Ok(())
    }
}

impl Input {
    /// The samples by which it is later in the master than it was at its insert.
    pub fn shift(&self) -> i64 {
        self.fader.as_ref().map_or(0, |fader| fader.delay + i64::from(self.latency))
    }
}

impl TrackReader for CaptureReader<'_> {
    fn read(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        let audio = self.audio;
        let start = audio.span.start + first as i64;
        let input = match &audio.tracks[track] {
            Signal::Lane { input, signal, gains } => {
                let stretch = self.stretch(*input, None, start, samples.len())?;
                stretch.copy(usize::from(*signal == InputSignal::Right), samples);
                if *signal == InputSignal::Mean {
                    samples
                        .iter_mut()
                        .zip(&stretch.channels[1])
                        .for_each(|(left, right)| *left = 0.5 * (*left + right));
                }
                gains.iter().for_each(|keyframes| Keyframe::apply_gain(keyframes, first, samples));
                *input
            }
            &Signal::Stream { input, stream, channel } => {
                self.stretch(input, Some(stream), start, samples.len())?.copy(channel, samples);
                input
            }
            &Signal::Rest { channel } => {
                self.load_rest(start, samples.len())?;
                self.heard.copy(channel, samples);
                return Ok(());
            }
        };
        audio.inputs[input].fader.iter().for_each(|fader| Keyframe::apply_gain(&fader.curve, start as u64, samples));
        Ok(())
    }
}
