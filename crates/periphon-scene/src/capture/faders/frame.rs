//! What was sent and what was heard, side by side and on at most four channels.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use periphon_core::{ChannelSet, MAX_CHANNELS};

use super::linear::energy;
use crate::Error;
use crate::capture::host_track::HostTrack;
use crate::capture::stored::{Cursor, LogFile, StoredTrack};
use crate::capture::stream::Stream;

/// The samples in a frame, at up to 48 kHz.
const FRAME: usize = 2048;
/// Wider mixes are folded into this many channels. The sum that is heard stays a sum, and the work stays bounded.
const MOST_CHANNELS: usize = 4;
/// A sample above this, -60 dB, is worth a warning on a channel that is not the mix's.
const AUDIBLE: f32 = 1e-3;

/// The tracks and the Monitor of one take.
pub(super) struct Mix<'a> {
    logs: &'a [LogFile],
    pub tracks: &'a [HostTrack],
    heard: &'a StoredTrack,
    /// For each of the host's channels, the folded channels that it goes to, with its gains. Others have none.
    fold: [Vec<(usize, f32)>; MAX_CHANNELS],
    /// How many folded channels there are.
    pub channels: usize,
    pub frame_length: usize,
    has_heard_other_channels: AtomicBool,
}

impl<'a> Mix<'a> {
    /// `channels` are those of the host that carry the mix.
    pub fn new(
        logs: &'a [LogFile],
        tracks: &'a [HostTrack],
        heard: &'a StoredTrack,
        channels: ChannelSet,
        rate: u32,
    ) -> Self {
        let mut fold: [Vec<(usize, f32)>; MAX_CHANNELS] = std::array::from_fn(|_| Vec::new());
        for (index, channel) in channels.iter().enumerate() {
            let round = index / MOST_CHANNELS;
            let first = index % MOST_CHANNELS;
            fold[channel] = if round == 0 {
                vec![(first, 1.0)]
            } else {
                // No two channels are folded alike, so a sound's place still helps to tell it from its copy.
                let (sin, cos) = (0.7 * index as f32).sin_cos();
                vec![(first, cos), ((first + 1 + round % (MOST_CHANNELS - 1)) % MOST_CHANNELS, sin)]
            };
        }
        let frame_length = FRAME * rate.div_ceil(48_000).next_power_of_two().min(8) as usize;
        let channels = channels.len().clamp(1, MOST_CHANNELS);
        Self { logs, tracks, heard, fold, channels, frame_length, has_heard_other_channels: false.into() }
    }

    /// The samples of the song that the Monitor recorded.
    pub fn span(&self) -> Range<i64> {
        self.heard.span()
    }

    pub fn frames(&self) -> usize {
        ((self.span().end - self.span().start) as usize).div_ceil(self.frame_length)
    }

    /// The song's sample at which a frame starts.
    pub fn start_of(&self, frame: usize) -> i64 {
        self.span().start + (frame * self.frame_length) as i64
    }

    /// Whether anything that has been read was on a channel of the Monitor's that is not the mix's.
    pub fn has_heard_other_channels(&self) -> bool {
        self.has_heard_other_channels.load(Relaxed)
    }

    pub fn reader(&self) -> MixReader<'_> {
        MixReader {
            mix: self,
            heard: Cursor::new(self.logs, self.heard),
            sent: self.tracks.iter().map(|track| Cursor::new(self.logs, &track.stored)).collect(),
            frame: Frame {
                length: self.frame_length,
                heard: Vec::new(),
                sent: vec![Vec::new(); self.tracks.len()],
                sounding: Vec::new(),
            },
        }
    }

    /// Overwrites `folded` with `length` samples of each folded channel, one channel after the other.
    fn read(
        &self,
        cursor: &mut Cursor,
        stream: Stream,
        start: i64,
        length: usize,
        folded: &mut Vec<f32>,
    ) -> Result<(), Error> {
        folded.clear();
        folded.resize(self.channels * length, 0.0);
        Ok(cursor.read_stream(stream, start, length, |channel, offset, samples| {
            for &(target, gain) in &self.fold[channel] {
                folded[target * length + offset..]
                    .iter_mut()
                    .zip(samples)
                    .for_each(|(sum, sample)| *sum += gain * sample);
            }
            if stream == Stream::Heard && self.fold[channel].is_empty() && samples.iter().any(|it| it.abs() > AUDIBLE) {
                self.has_heard_other_channels.store(true, Relaxed);
            }
        })?)
    }
}

/// Some samples of the song. Each signal has its folded channels one after the other.
pub(super) struct Frame {
    /// The samples in each channel.
    pub length: usize,
    pub heard: Vec<f32>,
    /// For each track, lined up with what was heard.
    pub sent: Vec<Vec<f32>>,
    /// The tracks that sent anything, each with its energy.
    pub sounding: Vec<(usize, f64)>,
}

/// One thread's access to a [`Mix`].
pub(super) struct MixReader<'a> {
    mix: &'a Mix<'a>,
    heard: Cursor<'a>,
    sent: Vec<Cursor<'a>>,
    frame: Frame,
}

impl MixReader<'_> {
    pub fn heard(&mut self, start: i64, length: usize, folded: &mut Vec<f32>) -> Result<(), Error> {
        self.mix.read(&mut self.heard, Stream::Heard, start, length, folded)
    }

    pub fn sent(&mut self, track: usize, start: i64, length: usize, folded: &mut Vec<f32>) -> Result<(), Error> {
        self.mix.read(&mut self.sent[track], Stream::Sent, start, length, folded)
    }

    /// The frame with this index, in which each track is later by its delay.
    pub fn frame(&mut self, index: usize, delays: &[i64]) -> Result<&Frame, Error> {
        /// A signal with less energy than this is silence.
        const SILENT: f64 = 1e-14;
        let Self { mix, heard, sent, frame } = self;
        let start = mix.start_of(index);
        let length = frame.length;
        mix.read(heard, Stream::Heard, start, length, &mut frame.heard)?;
        // What a track sent while the Monitor was not recording says nothing of its fader.
        let mut gaps = Vec::new();
        let mut covered = 0;
        for frames in
            mix.heard.overlaps(start, length).map(|overlap| overlap.frames).chain(std::iter::once(length..length))
        {
            gaps.push(covered..frames.start);
            covered = frames.end;
        }
        frame.sounding.clear();
        for (track, ((cursor, folded), delay)) in sent.iter_mut().zip(&mut frame.sent).zip(delays).enumerate() {
            mix.read(cursor, Stream::Sent, start - delay, length, folded)?;
            folded.chunks_mut(length).for_each(|channel| gaps.iter().for_each(|gap| channel[gap.clone()].fill(0.0)));
            frame.sounding.extend(Some((track, energy(folded))).filter(|(_, energy)| *energy > SILENT));
        }
        Ok(frame)
    }
}
