//! Reading one log: everything but the audio, which is only indexed.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::ops::Range;

use super::event::{self, Caveats, Event, Lane, take_array};
use super::follow::Follower;
use super::log::{END, EVENTS, LABEL, Label, STREAM, VERSION, VERSION_1};
use super::stream::{self, Stream};

/// Twice the largest that version 1 wrote.
const LARGEST_FRAME: u32 = 16 << 20;
/// The bytes of a frame's length and checksum.
const FRAME_HEADER: usize = 8;
/// The bytes of the kind and the instance, with which a frame's body begins.
const BODY_HEADER: usize = 5;

/// Samples of the song that were played in one go.
#[derive(Clone)]
pub(super) struct Pass {
    pub span: Range<i64>,
    /// How many samples the instance had recorded before it. None if it was lost.
    pub clock: Option<u64>,
}

/// Where a frame's events are in the log.
pub(super) struct Chunk {
    /// How many samples the instance had recorded before it.
    pub clock: u64,
    /// In bytes, as is the length.
    pub offset: u64,
    pub length: usize,
}

/// What one instance recorded.
#[derive(Default)]
pub struct Recording {
    /// The index of its log.
    pub(super) log: usize,
    pub(super) label: Label,
    /// Every sample rate that it ran at.
    pub(super) rates: Vec<u32>,
    /// In the order that they were played.
    pub(super) passes: Vec<Pass>,
    pub(super) chunks: Vec<Chunk>,
    /// Where each stream's events are.
    pub(super) streams: Vec<(Stream, Vec<Chunk>)>,
    pub(super) lanes: Vec<(Lane, Follower)>,
    pub(super) caveats: Caveats,
    /// The greatest magnitude of its input.
    pub(super) peak: f32,
    /// How many samples it has recorded so far.
    clock: u64,
}

/// Why a log cannot be read.
pub enum LogError {
    Io(io::Error),
    Damaged { offset: u64 },
    Cancelled,
}

/// The recordings in the log with the index `log`, and whether its process lived to close it.
///
/// `go_on` is told the bytes of each frame, and cancels by returning false.
pub fn read(
    mut file: impl Read,
    log: usize,
    go_on: &mut dyn FnMut(usize) -> bool,
) -> Result<(Vec<Recording>, bool), LogError> {
    // This gives false at the end of the file.
    let mut fill = |bytes: &mut Vec<u8>, length: usize| {
        bytes.clear();
        file.by_ref().take(length as u64).read_to_end(bytes).map(|read| read == length).map_err(LogError::Io)
    };
    let mut recordings = BTreeMap::<u32, Recording>::new();
    let mut bytes = Vec::new();
    let mut offset = VERSION.len() as u64;
    fill(&mut bytes, VERSION.len())?;
    if ![VERSION, VERSION_1].iter().any(|version| version.starts_with(&bytes)) {
        return Err(LogError::Damaged { offset: 0 });
    }
    // A crash can cut the last frame short. Anything else is damage.
    while fill(&mut bytes, FRAME_HEADER)? {
        let damaged = || LogError::Damaged { offset };
        let [length, checksum] = [0, 1].map(|word| u32::from_le_bytes(bytes.as_chunks().0[word]));
        if length > LARGEST_FRAME {
            return Err(damaged());
        } else if !go_on(length as usize) {
            return Err(LogError::Cancelled);
        } else if !fill(&mut bytes, length as usize)? {
            break;
        }
        let mut body = Some(&bytes[..]).filter(|body| crc32fast::hash(body) == checksum).ok_or_else(damaged)?;
        let [kind, instance @ ..] = take_array::<BODY_HEADER>(&mut body).ok_or_else(damaged)?;
        if kind == END {
            return Ok((recordings.into_values().collect(), true));
        }
        let recording = recordings.entry(u32::from_le_bytes(instance)).or_default();
        recording.log = log;
        let content = offset + (FRAME_HEADER + BODY_HEADER) as u64;
        match kind {
            LABEL => recording.label = serde_json::from_slice(body).map_err(|_| damaged())?,
            EVENTS => recording.replay(body, content).ok_or_else(damaged)?,
            STREAM => recording.index(body, content).ok_or_else(damaged)?,
            _ => return Err(damaged()),
        }
        offset += FRAME_HEADER as u64 + u64::from(length);
    }
    Ok((recordings.into_values().collect(), false))
}

/// Whether `bytes` are a log, of which every stream can be decoded.
#[cfg(any(test, feature = "fuzzing"))]
pub fn check(bytes: &[u8]) -> bool {
    let decodes = |stream: Stream, chunk: &Chunk| {
        let mut events = &bytes[chunk.offset as usize..][..chunk.length];
        std::iter::from_fn(|| stream::take(&mut events)).all(|event| event.decode(stream, |_, _| {}).is_some())
    };
    read(bytes, 0, &mut |_| true).is_ok_and(|(recordings, _)| {
        let mut streams = recordings.iter().flat_map(|recording| &recording.streams);
        streams.all(|(stream, chunks)| chunks.iter().all(|chunk| decodes(*stream, chunk)))
    })
}

impl Recording {
    /// Notes where a stream's frame is, whose `content` is at `offset` in the log. None if it is not valid.
    fn index(&mut self, content: &[u8], offset: u64) -> Option<()> {
        let (&byte, events) = content.split_first()?;
        let chunk = Chunk { clock: stream::take(&mut &events[..])?.clock, offset: offset + 1, length: events.len() };
        match self.streams.iter_mut().find(|(stream, _)| stream.byte() == byte) {
            Some((_, chunks)) => chunks.push(chunk),
            None => self.streams.push((Stream::of_byte(byte)?, vec![chunk])),
        }
        Some(())
    }

    /// Takes in the events of one frame, which are at `offset` in the log. None if one of them is not valid.
    fn replay(&mut self, mut events: &[u8], offset: u64) -> Option<()> {
        self.chunks.push(Chunk { clock: self.clock, offset, length: events.len() });
        while !events.is_empty() {
            match event::take(&mut events)? {
                Event::Audio { start, frames, channels } => {
                    // Without its sign, a float orders as its bits do, and NaN is above every number.
                    let magnitude = |sample: &[u8; 4]| u32::from_le_bytes(*sample) & (u32::MAX >> 1);
                    let peak =
                        f32::from_bits(channels.iter().flat_map(|it| it.iter().map(magnitude)).max().unwrap_or(0));
                    self.peak = self.peak.max(Some(peak).filter(|peak| peak.is_finite())?);
                    let end = start + frames as i64;
                    match self.passes.last_mut() {
                        Some(Pass { span, clock: Some(_) }) if span.end == start => span.end = end,
                        _ => self.passes.push(Pass { span: start..end, clock: Some(self.clock) }),
                    }
                    self.clock += frames as u64;
                }
                Event::Targets { interpolation, caveats, targets } => {
                    self.caveats.add(caveats);
                    for &(lane, metadata) in &targets {
                        if self.lanes.iter().all(|(known, _)| *known != lane) {
                            self.lanes.push((lane, Follower::new(metadata)));
                        }
                    }
                    for (lane, follower) in &mut self.lanes {
                        // An object anchored to the LFE may have a send to it as well.
                        let own = targets.iter().filter(|(own, _)| own == lane).map(|(_, metadata)| *metadata);
                        follower.set_target(self.clock, own.reduce(|a, b| a.with_gain(a.gain + b.gain)), interpolation);
                    }
                }
                Event::Lost { start, end } => self.passes.push(Pass { span: start..end, clock: None }),
                Event::Rate(rate) => self.rates.push(rate),
            }
        }
        Some(())
    }
}
