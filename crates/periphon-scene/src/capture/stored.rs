//! Reading the audio of one of the host's tracks, which stays in the logs, by its place in the song.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;

use parking_lot::Mutex;
use periphon_files::{Cause, Error};

use super::event::{self, Event};
use super::read::Chunk;
use super::stream::{self, Stream};
use super::timeline::Piece;

/// One process's log, open for reading.
pub(super) struct LogFile {
    pub path: PathBuf,
    pub file: Mutex<File>,
}

/// Where one instance's events are.
pub(super) struct StoredRecording {
    /// The index of its log.
    pub log: usize,
    pub main: Vec<Chunk>,
    pub streams: Vec<(Stream, Vec<Chunk>)>,
}

impl StoredRecording {
    fn chunks(&self, stream: Stream) -> &[Chunk] {
        self.streams.iter().find(|(own, _)| *own == stream).map_or(&[], |(_, chunks)| chunks)
    }
}

/// All that was recorded on one of the host's tracks.
#[derive(Default)]
pub(super) struct StoredTrack {
    /// In order, and not overlapping.
    pub pieces: Vec<Piece>,
    pub recordings: Vec<StoredRecording>,
}

/// The part of a piece that lies within some samples of the song.
pub(super) struct Overlap {
    recording: usize,
    /// The recording's clock at its start.
    clock: u64,
    /// Counted from the first of those samples.
    pub frames: Range<usize>,
}

impl StoredTrack {
    /// From its first sample of the song to its last.
    pub fn span(&self) -> Range<i64> {
        let ends = self.pieces.first().zip(self.pieces.last());
        ends.map_or(0..0, |(first, last)| first.pass.span.start..last.pass.span.end)
    }

    /// What was played of `frames` samples from the song's sample `start` on.
    pub fn overlaps(&self, start: i64, frames: usize) -> impl Iterator<Item = Overlap> {
        let end = start + frames as i64;
        let later = &self.pieces[self.pieces.partition_point(|piece| piece.pass.span.end <= start)..];
        later.iter().take_while(move |piece| piece.pass.span.start < end).map(move |Piece { pass, recording }| {
            let from = pass.span.start.max(start);
            let to = pass.span.end.min(end);
            let clock = pass.clock.unwrap_or(0) + (from - pass.span.start) as u64;
            Overlap { recording: *recording, clock, frames: (from - start) as usize..(to - start) as usize }
        })
    }

    /// Each stream that has any sound, once.
    pub fn streams(&self) -> Vec<Stream> {
        let mut streams: Vec<Stream> =
            self.recordings.iter().flat_map(|it| &it.streams).map(|(stream, _)| *stream).collect();
        streams.sort_by_key(|stream| stream.byte());
        streams.dedup();
        streams
    }

    /// Some samples of the song at which `stream` sounds, in order. There are several in each second of sound.
    pub fn sounding(&self, stream: Stream) -> Vec<i64> {
        let mut samples = Vec::new();
        for Piece { pass, recording } in &self.pieces {
            let first = pass.clock.unwrap_or(0);
            let chunks = self.recordings[*recording].chunks(stream);
            let later = &chunks[chunks.partition_point(|chunk| chunk.clock < first)..];
            let places =
                later.iter().map(|chunk| pass.span.start.saturating_add_unsigned(chunk.clock.saturating_sub(first)));
            samples.extend(places.take_while(|&sample| sample < pass.span.end));
        }
        samples
    }
}

/// One thread's place in a track's main events or in one of its streams, so that reading on from there needs no search.
pub(super) struct Cursor<'a> {
    logs: &'a [LogFile],
    track: &'a StoredTrack,
    /// The indices of the recording and of the chunk that are in `events`.
    loaded: Option<(usize, usize)>,
    events: Vec<u8>,
    /// Where the next event starts in `events`.
    byte: usize,
    /// The recording's clock at the end of the event before that.
    clock: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(logs: &'a [LogFile], track: &'a StoredTrack) -> Self {
        Self { logs, track, loaded: None, events: Vec::new(), byte: 0, clock: 0 }
    }

    /// Overwrites `left` and `right` with an object's input from the song's sample `start` on, or else with silence.
    pub fn read_input(&mut self, start: i64, left: &mut [f32], right: &mut [f32]) -> Result<(), Error> {
        left.fill(0.0);
        right.fill(0.0);
        self.read(None, start, left.len(), |events, clock, wanted| {
            let Event::Audio { frames, channels, .. } = event::take(events)? else { return Some(clock) };
            let (own, offset) = wanted.part_of(clock, frames);
            for (side, stored) in [&mut *left, &mut *right].into_iter().zip(channels) {
                let stored = stored.get(own.clone()).unwrap_or_default();
                side[offset..].iter_mut().zip(stored).for_each(|(sample, bytes)| *sample = f32::from_le_bytes(*bytes));
            }
            Some(clock + frames as u64)
        })
    }

    /// Shows `take` the sound in `frames` samples of `stream`, from the song's sample `start` on.
    ///
    /// It is given a channel, a number of samples from `start`, and some of the channel's samples from there.
    pub fn read_stream(
        &mut self,
        stream: Stream,
        start: i64,
        frames: usize,
        mut take: impl FnMut(usize, usize, &[f32]),
    ) -> Result<(), Error> {
        self.read(Some(stream), start, frames, |events, _, wanted| {
            let event = stream::take(events)?;
            let (own, offset) = wanted.part_of(event.clock, event.frames);
            if !own.is_empty() {
                event.decode(stream, |channel, samples| take(channel, offset, &samples[own.clone()]))?;
            }
            Some(event.clock + event.frames as u64)
        })
    }

    /// `next` takes one event from the front, given the clock before it, and returns the clock after it.
    fn read(
        &mut self,
        stream: Option<Stream>,
        start: i64,
        frames: usize,
        mut next: impl FnMut(&mut &[u8], u64, &Overlap) -> Option<u64>,
    ) -> Result<(), Error> {
        for wanted in self.track.overlaps(start, frames) {
            let recording = &self.track.recordings[wanted.recording];
            let chunks = stream.map_or(&recording.main[..], |stream| recording.chunks(stream));
            let log = &self.logs[recording.log];
            self.read_chunks(&log.file, chunks, &wanted, &mut next)
                .map_err(|error| Cause::Read(error).in_file(&log.path))?;
        }
        Ok(())
    }

    fn read_chunks(
        &mut self,
        file: &Mutex<File>,
        chunks: &[Chunk],
        wanted: &Overlap,
        next: &mut impl FnMut(&mut &[u8], u64, &Overlap) -> Option<u64>,
    ) -> io::Result<()> {
        let end = wanted.clock + wanted.frames.len() as u64;
        let first = chunks.partition_point(|chunk| chunk.clock <= wanted.clock).saturating_sub(1);
        for (index, chunk) in chunks.iter().enumerate().skip(first).take_while(|(_, chunk)| chunk.clock < end) {
            let is_loaded = self.loaded == Some((wanted.recording, index));
            if !is_loaded {
                self.loaded = None;
                self.events.resize(chunk.length, 0);
                let mut file = file.lock();
                file.seek(SeekFrom::Start(chunk.offset))?;
                file.read_exact(&mut self.events)?;
                self.loaded = Some((wanted.recording, index));
            }
            if !is_loaded || self.clock > wanted.clock {
                self.byte = 0;
                self.clock = chunk.clock;
            }
            while self.byte < self.events.len() && self.clock < end {
                let mut rest = &self.events[self.byte..];
                let after = next(&mut rest, self.clock, wanted).ok_or_else(|| io::Error::other("it is damaged"))?;
                if after > end {
                    // The next read needs the rest of this event, so the cursor stays on it.
                    break;
                }
                self.clock = after;
                self.byte = self.events.len() - rest.len();
            }
        }
        Ok(())
    }
}

impl Overlap {
    /// Which of an event's `frames` from `clock` on it holds, and where the first of those is among the wanted samples.
    fn part_of(&self, clock: u64, frames: usize) -> (Range<usize>, usize) {
        let own = |at: u64| at.saturating_sub(clock).min(frames as u64) as usize;
        let offset = clock.saturating_sub(self.clock).min(self.frames.len() as u64) as usize;
        (own(self.clock)..own(self.clock + self.frames.len() as u64), self.frames.start + offset)
    }
}
