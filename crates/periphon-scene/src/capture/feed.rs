//! The audio thread's end of a capture.
//!
//! The ring holds records. Each is the byte of a stream, or [`MAIN`], and then some events with the number of their bytes.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU32, AtomicU64};
use std::time::{Duration, Instant};

use periphon_core::controls::SourceChoice;
use periphon_core::dsp::{Channels, Interpolation};
use periphon_core::engine::Segment;
use periphon_core::motion::TransportPosition;

use super::event::{self, MOST_FRAMES};
use super::headphones::SharedHeadphones;
use super::monitoring::SharedMonitoring;
use super::pace::Pace;
use super::stream::{self, Stream};

/// The byte of a record that has an instance's main events.
pub(super) const MAIN: u8 = 0;

/// How long an offline bounce waits for the disk before the capture counts as overrun.
const PATIENCE: Duration = Duration::from_secs(30);

/// What the service thread shows of a feed.
pub(super) struct FeedCounters {
    /// How many frames have been recorded.
    pub frames: AtomicU64,
    /// Their sample rate.
    pub rate: AtomicU32,
    /// The first sample of the song that has been recorded.
    pub first: AtomicI64,
    /// The sample after the last. It is less than `first` until there is one.
    pub end: AtomicI64,
    /// The first sample of the song that any overrun has lost.
    pub lost_from: AtomicI64,
    /// The sample after the last that was lost. It is less than `lost_from` until there is an overrun.
    pub lost_to: AtomicI64,
    /// Whether an overrun came in a bounce that the host did not call offline.
    pub lost_in_bounce: AtomicBool,
    pub monitoring: SharedMonitoring,
    pub headphones: SharedHeadphones,
}

/// Encodes what one instance plays into its ring buffer. It never allocates.
pub struct Feed {
    ring: rtrb::Producer<u8>,
    counters: Arc<FeedCounters>,
    /// Whether it records what the track sends, as it must when there is a Monitor.
    records_sent: bool,
    /// The events that are being encoded. They go into the ring together or not at all.
    scratch: Vec<u8>,
    /// The song's sample that follows the last one recorded. None after a stop or a loss.
    next: Option<i64>,
    /// The sample rate that was last recorded.
    rate: u32,
    /// Samples of the song that were lost. It is recorded as an event once the ring has room.
    pub(super) lost: Option<(i64, i64)>,
    pace: Pace,
    /// Whether a wait has been in vain. There is no other until the writer has caught up.
    has_given_up: bool,
}

/// What a feed must know of the host that is playing.
pub struct HostClock<'a> {
    pub rate: u32,
    pub is_offline: bool,
    /// It is called while the ring is full in a bounce, and never in real time.
    pub wait: &'a dyn Fn(),
}

/// A few frames of a call, whose events go into the ring together.
struct Part {
    frames: Range<usize>,
    /// The song's sample at the first of them.
    start: i64,
    /// How many samples have been recorded before them.
    clock: u64,
    /// Whether they come after a stop or a loss.
    is_restart: bool,
}

impl Feed {
    pub(super) fn new(ring: rtrb::Producer<u8>, counters: Arc<FeedCounters>, records_sent: bool) -> Self {
        // The system gives memory when it is first touched, which must not be on the audio thread.
        let scratch = vec![1; 2 * (event::MOST_BYTES + stream::MOST_BYTES)];
        let pace = Pace::default();
        Self { ring, counters, records_sent, scratch, next: None, rate: 0, lost: None, pace, has_given_up: false }
    }

    /// Records what a track has played.
    pub fn record(&mut self, segment: &Segment, host: &HostClock) {
        if segment.transport.playing {
            self.counters.monitoring.note(segment);
            self.counters.headphones.note(segment.controls);
        }
        let mut interpolation = segment.interpolation;
        let records_sent = self.records_sent;
        self.record_parts(segment.transport, segment.left.len(), host, |records, part| {
            let frames = || part.frames.clone();
            put_record(records, MAIN, |bytes| {
                let interpolation = interpolation.take();
                if let Some(interpolation) = if part.is_restart { Some(Interpolation::JUMP) } else { interpolation } {
                    event::put_targets(bytes, interpolation, segment);
                }
                if segment.source == SourceChoice::Object {
                    event::put_audio(bytes, part.start, &segment.left[frames()], &segment.right[frames()]);
                } else {
                    event::put_silence(bytes, part.start, frames().len());
                }
            });
            put_stream(records, Stream::Source(segment.source), segment.channels, part);
            put_stream(records, Stream::LfeSend, segment.lfe_send, part);
            if records_sent {
                put_stream(records, Stream::Sent, segment.outputs, part);
            }
        });
    }

    /// Records what has reached a Monitor.
    pub fn record_mix(&mut self, transport: TransportPosition, mix: Channels, host: &HostClock) {
        self.record_parts(transport, mix.frames(), host, |records, part| {
            put_record(records, MAIN, |bytes| event::put_silence(bytes, part.start, part.frames.len()));
            put_stream(records, Stream::Heard, mix, part);
        });
    }

    fn record_parts(
        &mut self,
        transport: TransportPosition,
        frames: usize,
        host: &HostClock,
        mut put: impl FnMut(&mut Vec<u8>, &Part),
    ) {
        if !transport.playing {
            self.next = None;
            return;
        }
        let reported = (transport.seconds * f64::from(host.rate)).round() as i64;
        // Some hosts round the position, which must not tear the audio.
        let first = self.next.filter(|next| next.abs_diff(reported) <= 1).unwrap_or(reported);
        if self.next != Some(first) {
            self.pace.seek();
        }
        self.counters.rate.store(host.rate, Relaxed);
        self.pace.advance(frames, host.rate, Instant::now());
        for offset in (0..frames).step_by(MOST_FRAMES) {
            let part = Part {
                frames: offset..frames.min(offset + MOST_FRAMES),
                start: first + offset as i64,
                clock: self.counters.frames.load(Relaxed),
                is_restart: self.next.is_none(),
            };
            self.scratch.clear();
            put_record(&mut self.scratch, MAIN, |bytes| {
                if host.rate != self.rate {
                    event::put_rate(bytes, host.rate);
                }
                if let Some((start, end)) = self.lost {
                    event::put_lost(bytes, start, end);
                }
            });
            put(&mut self.scratch, &part);
            let start = part.start;
            let end = start + part.frames.len() as i64;
            if self.push(host.is_offline, host.wait) {
                self.next = Some(end);
                self.rate = host.rate;
                self.lost = None;
                self.counters.frames.fetch_add(part.frames.len() as u64, Relaxed);
                self.counters.first.fetch_min(start, Relaxed);
                self.counters.end.fetch_max(end, Relaxed);
            } else {
                let lost = self.lost.map_or((start, end), |(from, to)| (from.min(start), to.max(end)));
                self.next = None;
                self.lost = Some(lost);
                self.counters.lost_from.fetch_min(start, Relaxed);
                self.counters.lost_to.fetch_max(end, Relaxed);
            }
        }
    }

    /// Returns false if the events are lost.
    fn push(&mut self, is_offline: bool, wait: &dyn Fn()) -> bool {
        if self.has_given_up && self.ring.slots() > self.ring.buffer().capacity() / 2 {
            self.has_given_up = false;
        }
        let mut waiting_since: Option<Instant> = None;
        while self.ring.push_entire_slice(&self.scratch).is_err() {
            let now = Instant::now();
            let may_wait = match is_offline {
                true => waiting_since.is_none_or(|since| now - since < PATIENCE),
                false => self.pace.is_bouncing(now),
            };
            if self.has_given_up || !may_wait {
                self.has_given_up |= waiting_since.is_some();
                self.counters.lost_in_bounce.fetch_or(self.has_given_up && !is_offline, Relaxed);
                return false;
            }
            waiting_since.get_or_insert(now);
            wait();
        }
        true
    }
}

/// Adds a record of the events that `put` adds, if it adds any.
fn put_record(records: &mut Vec<u8>, stream: u8, put: impl FnOnce(&mut Vec<u8>)) {
    let start = records.len();
    let mut is_empty = true;
    records.push(stream);
    stream::with_length(records, |bytes| {
        let before = bytes.len();
        put(bytes);
        is_empty = bytes.len() == before;
    });
    if is_empty {
        records.truncate(start);
    }
}

fn put_stream(records: &mut Vec<u8>, stream: Stream, channels: Channels, part: &Part) {
    put_record(records, stream.byte(), |bytes| {
        stream::put(bytes, stream, part.clock, channels.part(part.frames.clone()))
    });
}
