//! The writer's end of a capture: one file for each process.
//!
//! After [`VERSION`], each frame is its body's length and CRC-32, then the body: a kind, the instance
//! within the process, and the content. Version 1 is version 2 without streams.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use periphon_files::programme::{Content, Presentations};
use serde::{Deserialize, Serialize};

use super::feed::{Feed, FeedCounters, MAIN};
use super::headphones::{HeadphoneChoice, SharedHeadphones};
use super::monitoring::{Carried, HeardThrough, Playback, SharedMonitoring};
use super::{event, stream};
use crate::takes::{self, Extent};
use crate::{checksummed, folder};

pub(super) const VERSION: &[u8] = b"Periphon capture 2\n";
pub(super) const VERSION_1: &[u8] = b"Periphon capture 1\n";
// The kinds of frame.
pub(super) const LABEL: u8 = 1;
pub(super) const EVENTS: u8 = 2;
pub(super) const END: u8 = 3;
/// Its content is the byte of a stream, and then that stream's events.
pub(super) const STREAM: u8 = 4;

/// Over two seconds of two channels and dense movement, for each 48 kHz of the rate.
const RING_BYTES: usize = 1 << 20;
/// A ring is emptied when it holds this much, or is this old.
const FRAME_BYTES: usize = 1 << 15;
const FRAME_TIME: Duration = Duration::from_millis(200);
/// A frame ends once it is this long, since a reader loads whole frames.
const LONG_FRAME: usize = 1 << 17;
/// How often the take's length is noted, for the list of takes.
const EXTENT_TIME: Duration = Duration::from_secs(1);

/// What an instance records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Recorder {
    /// A track's input and its metadata.
    #[default]
    Track,
    /// Also what the track sends to its host.
    TrackAndOutput,
    /// What reaches a Monitor that has so many channels.
    Monitor(usize),
}

/// An instance's object number and name. The last one in a log counts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Label {
    pub number: u32,
    pub name: String,
    /// When it was armed, which orders instances that had one number in turn.
    pub since: u64,
    /// What it was last heard through while the song played. The first release did not record it.
    #[serde(default)]
    pub monitoring: Option<HeardThrough>,
    #[serde(default)]
    pub recorder: Recorder,
    /// What its outputs last carried while the song played.
    #[serde(default)]
    pub carried: Option<Carried>,
    /// The samples by which those lagged its input.
    #[serde(default)]
    pub latency: u32,
    #[serde(default)]
    pub description: Description,
    #[serde(default)]
    pub headphones: HeadphoneChoice,
}

/// What an instance says to the listener.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Description {
    /// A track's own.
    pub content: Content,
    /// Those of a Monitor. None for a track, or where the scene has no Monitor.
    pub presentations: Option<Presentations>,
}

/// The other end of a [`Feed`].
pub struct Drain {
    instance: u32,
    ring: rtrb::Consumer<u8>,
    counters: Arc<FeedCounters>,
    label: Label,
    emptied: Instant,
    /// What the label's description of the outputs was made from.
    playback: Option<Playback>,
    /// How many frames had been recorded when that was last looked at.
    frames_described: u64,
}

impl Drain {
    /// Whether the instance has recorded more since [`Log::describe_output`] was last called.
    pub fn has_played(&self) -> bool {
        self.counters.frames.load(Relaxed) != self.frames_described
    }

    /// How much the instance has recorded.
    pub fn seconds(&self, rate: u32) -> u32 {
        (self.counters.frames.load(Relaxed) / u64::from(rate)) as u32
    }

    /// The seconds of the song that hold every overrun.
    fn lost(&self, rate: u32) -> Option<(f64, f64)> {
        let [from, to] =
            [&self.counters.lost_from, &self.counters.lost_to].map(|at| at.load(Relaxed) as f64 / f64::from(rate));
        (from < to).then_some((from, to))
    }

    /// One warning for all of `drains`, each with its sample rate.
    pub fn fault<'a>(drains: impl Iterator<Item = (&'a Self, u32)> + Clone) -> Option<String> {
        let lost = drains.clone().filter_map(|(drain, rate)| drain.lost(rate));
        let (from, to) = lost.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        let from = (10.0 * from).floor() / 10.0;
        let to = (10.0 * to).ceil() / 10.0;
        let remedy = if drains.into_iter().any(|(drain, _)| drain.counters.lost_in_bounce.load(Relaxed)) {
            ", in a fast bounce that the host did not call offline. Have the host tell plugins of offline \
             rendering, and bounce that part again before you stop"
        } else {
            ". Play that part again before you stop"
        };
        Some(format!("The disk fell behind between {from:.1} and {to:.1} s{remedy}"))
    }
}

/// One process's file in a take.
pub struct Log {
    take: PathBuf,
    /// After one failure nothing more is written.
    file: Result<File, String>,
    instances: u32,
    /// A buffer for the frame that is being written.
    frame: Vec<u8>,
    /// The part of the song that has been recorded.
    extent: Extent,
    /// The file that tells that, and when it was last written.
    extent_file: PathBuf,
    extent_noted: Instant,
}

impl Log {
    pub fn create(take: PathBuf, process: &str) -> Self {
        let file = File::create_new(take.join(format!("{process}.log")));
        let file = file.and_then(|mut file| file.write_all(VERSION).map(|()| file));
        let mut log = Self {
            file: file.map_err(|error| mark_incomplete(&take, &error)),
            extent_file: takes::extent_file(&take, process),
            take,
            instances: 0,
            frame: Vec::new(),
            extent: Extent::default(),
            extent_noted: Instant::now(),
        };
        log.note_extent();
        log
    }

    pub fn fault(&self) -> Option<String> {
        self.file.as_ref().err().cloned()
    }

    /// Makes the two ends of a ring buffer for one more instance, whose audio has `channels` channels.
    pub fn add(&mut self, recorder: Recorder, rate: u32, channels: usize) -> (Feed, Drain) {
        let pairs = channels.div_ceil(2).max(1);
        // Outputs are packed, and take at most half of what a bed does.
        let for_outputs = if recorder == Recorder::TrackAndOutput { pairs.div_ceil(2) } else { 0 };
        let bytes = RING_BYTES * (pairs + for_outputs) * rate.div_ceil(48_000).clamp(1, 8) as usize;
        let (mut producer, mut ring) = rtrb::RingBuffer::new(bytes);
        // The system gives memory when it is first touched, which must not be on the audio thread.
        while producer.push_entire_slice(&[0; 4096]).is_ok() {}
        ring.read_chunk(bytes).into_iter().for_each(|chunk| chunk.commit_all());
        let counters = Arc::new(FeedCounters {
            frames: 0.into(),
            rate: rate.into(),
            first: i64::MAX.into(),
            end: i64::MIN.into(),
            lost_from: i64::MAX.into(),
            lost_to: i64::MIN.into(),
            lost_in_bounce: false.into(),
            monitoring: SharedMonitoring::default(),
            headphones: SharedHeadphones::default(),
        });
        self.instances += 1;
        let feed = Feed::new(producer, counters.clone(), recorder == Recorder::TrackAndOutput);
        let label = Label { since: folder::now(), recorder, ..Label::default() };
        let emptied = Instant::now();
        (feed, Drain { instance: self.instances, ring, counters, label, emptied, playback: None, frames_described: 0 })
    }

    /// Records what an instance's outputs carry, if that has changed.
    pub fn describe_output(&mut self, drain: &mut Drain, playback: Playback) {
        drain.frames_described = drain.counters.frames.load(Relaxed);
        if drain.playback.as_ref() != Some(&playback) {
            drain.label.carried = Some(playback.carried());
            drain.label.latency = playback.latency;
            drain.playback = Some(playback);
            self.write_label(drain);
        }
    }

    /// Records an instance's number, name and description, if they have changed.
    pub fn label(&mut self, drain: &mut Drain, number: u32, name: &str, description: Description) {
        if (drain.label.number, drain.label.name.as_str(), &drain.label.description) != (number, name, &description) {
            drain.label.number = number;
            drain.label.name = name.to_owned();
            drain.label.description = description;
            self.write_label(drain);
        }
    }

    fn write_label(&mut self, drain: &Drain) {
        self.write(LABEL, drain.instance, [&serde_json::to_vec(&drain.label).unwrap_or_default(), &[]]);
    }

    /// Writes what a ring holds, once that is enough or old enough for a frame.
    pub fn drain(&mut self, drain: &mut Drain) {
        if drain.ring.slots() >= FRAME_BYTES || drain.emptied.elapsed() >= FRAME_TIME {
            self.empty(drain);
        }
    }

    /// A feed adds whole events, so a frame never ends within one.
    fn empty(&mut self, drain: &mut Drain) {
        drain.emptied = Instant::now();
        let monitoring = drain.counters.monitoring.get();
        let headphones = drain.counters.headphones.get();
        if drain.label.monitoring != monitoring || drain.label.headphones != headphones {
            drain.label.monitoring = monitoring;
            drain.label.headphones = headphones;
            self.write_label(drain);
        }
        let Some(chunk) = drain.ring.read_chunk(drain.ring.slots()).ok().filter(|chunk| !chunk.is_empty()) else {
            return;
        };
        let records = <[&[u8]; 2]>::from(chunk.as_slices()).concat();
        chunk.commit_all();
        self.write_records(drain.instance, &records);
        let seconds =
            |sample: &AtomicI64| sample.load(Relaxed) as f64 / f64::from(drain.counters.rate.load(Relaxed).max(1));
        let was_empty = self.extent.seconds() == 0.0;
        self.extent.include(seconds(&drain.counters.first), seconds(&drain.counters.end));
        if was_empty || self.extent_noted.elapsed() >= EXTENT_TIME {
            self.note_extent();
        }
    }

    /// Gives each stream frames of its own, so that it can be read without the others.
    fn write_records(&mut self, instance: u32, mut records: &[u8]) {
        let mut streams = BTreeMap::<u8, Vec<u8>>::new();
        let mut write = |stream: u8, events: &[u8]| match stream {
            _ if events.is_empty() => {}
            MAIN => self.write(EVENTS, instance, [events, &[]]),
            _ => self.write(STREAM, instance, [&[stream], events]),
        };
        while let Some(&stream) = records.split_off_first() {
            let events = streams.entry(stream).or_default();
            events.extend_from_slice(stream::take_with_length(&mut records).unwrap_or_default());
            if events.len() >= LONG_FRAME {
                write(stream, events);
                events.clear();
            }
        }
        streams.iter().for_each(|(&stream, events)| write(stream, events));
    }

    /// A failure costs only the length in the list of takes.
    fn note_extent(&mut self) {
        self.extent_noted = Instant::now();
        _ = checksummed::write(&self.extent_file, &self.extent);
    }

    /// `release` takes the feed back from the audio thread, if that is not using it.
    pub fn close(&mut self, mut drain: Drain, mut release: impl FnMut() -> Option<Option<Feed>>) {
        // A bounce may hold the feed while it waits for room, so the ring is emptied until it lets go.
        let feed = loop {
            let released = release();
            self.empty(&mut drain);
            match released {
                Some(feed) => break feed,
                None => std::thread::sleep(Duration::from_micros(100)),
            }
        };
        if let Some((start, end)) = feed.and_then(|feed| feed.lost) {
            let mut bytes = Vec::new();
            event::put_lost(&mut bytes, start, end);
            self.write(EVENTS, drain.instance, [&bytes, &[]]);
        }
    }

    /// Returns the fault, if there was one.
    pub fn finish(mut self) -> Option<String> {
        self.write(END, 0, [&[]; 2]);
        self.note_extent();
        self.fault()
    }

    fn write(&mut self, kind: u8, instance: u32, content: [&[u8]; 2]) {
        let Ok(file) = &mut self.file else { return };
        self.frame.clear();
        for part in [&[0; 8][..], &[kind], &instance.to_le_bytes(), content[0], content[1]] {
            self.frame.extend_from_slice(part);
        }
        let (head, body) = self.frame.split_at_mut(8);
        head.copy_from_slice([body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes).as_flattened());
        if let Err(error) = file.write_all(&self.frame) {
            // The take is lost, and the host needs the space to save its project.
            let fault = mark_incomplete(&self.take, &error);
            _ = file.set_len(0);
            self.file = Err(fault);
        }
    }
}

fn mark_incomplete(take: &Path, error: &io::Error) -> String {
    takes::mark_incomplete(take);
    format!("The capture cannot be written to {}: {error}", take.display())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use crate::Error;
    use crate::capture::Take;

    #[test]
    fn a_disk_that_fills_is_reported_and_the_take_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let take = folder.path().join("take");
        takes::begin(&take, 1).unwrap();
        let mut log = Log::create(take.clone(), "process");
        log.file = Ok(File::options().write(true).open("/dev/full").unwrap());
        let (_, mut drain) = log.add(Recorder::Track, 48_000, 2);
        log.label(&mut drain, 1, "Voice", Description::default());
        assert!(log.finish().unwrap().contains("No space left"));
        assert!(matches!(Take::open(&take, "", true, &|_, _| None, &mut |_| true), Err(Error::Incomplete)));
    }
}
