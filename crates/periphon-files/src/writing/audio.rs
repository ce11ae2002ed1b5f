//! From the programme's tracks to those of the files.

use std::ops::Range;
use std::sync::mpsc::sync_channel;
use std::thread;

use periphon_core::model::Keyframe;

use super::error::WriteError;
use crate::programme::AudioSource;
use crate::programme::audio::{SignalReader, TrackRef, peak};
use crate::programme::loss::{Loss, LossKind};
use crate::time::Span;
use crate::wav::Writer;

/// With more, the thread that writes cannot keep up.
const MOST_THREADS: usize = 3;
/// The frames that a thread makes in one turn.
const CHUNK: usize = 8 * FRAMES;
/// The frames that are read at once.
const FRAMES: usize = 2048;
/// The frames that are interleaved at once: few enough for all tracks to stay in the processor's first cache.
const TILE: usize = 32;
/// A peak up to this is full scale, give or take rounding.
const FULL_SCALE: f32 = 1.0001;

/// One of the programme's signals, on its way into a track of a file.
#[derive(Clone)]
pub(crate) struct Feed<'a> {
    pub tracks: &'a [TrackRef],
    /// As an amplitude.
    pub scale: f32,
    /// The frames in which it sounds.
    pub frames: Range<u64>,
    /// Keyframes whose gain goes into the audio, if any does.
    pub gains: Option<Vec<Keyframe>>,
}

impl<'a> Feed<'a> {
    /// All of a signal, at a steady gain.
    pub fn new(tracks: &'a [TrackRef], scale: f32) -> Self {
        Self { tracks, scale, frames: 0..u64::MAX, gains: None }
    }

    /// A signal for a `span` of time, at the amplitude `gain`.
    pub fn during(tracks: &'a [TrackRef], gain: f64, span: Span, rate: u32) -> Self {
        Self { frames: span.start.first_sample(rate)..span.end.first_sample(rate), ..Self::new(tracks, gain as f32) }
    }
}

/// One track of a file.
#[derive(Clone, Copy)]
pub(crate) struct Track<'a> {
    pub name: &'a str,
    /// Its audio is their sum.
    pub feeds: &'a [Feed<'a>],
}

/// Writes all of the audio, and lists the tracks that are clipped. Each of the `writers` takes the next tracks.
pub(crate) fn write(
    tracks: &[Track],
    source: &dyn AudioSource,
    writers: &mut [Writer],
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Vec<Loss>, WriteError> {
    let length = source.frames();
    let widths: Vec<usize> = writers.iter().map(|writer| writer.format().channels.into()).collect();
    let mut peaks = vec![0.0f32; tracks.len()];
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    thread::scope(|scope| {
        // The threads take turns at chunks. Once the receivers are dropped, sending fails and they end.
        let start_thread = |turn: usize| {
            let (sender, receiver) = sync_channel(1);
            let mut mixer = TrackMixer::new(tracks, &widths, source);
            let mut starts = (0..length).step_by(CHUNK).skip(turn).step_by(threads);
            scope.spawn(move || {
                starts.try_for_each(|it| sender.send(mixer.mix(it..length.min(it + CHUNK as u64))).ok())
            });
            receiver
        };
        let receivers: Vec<_> = (0..threads).map(start_thread).collect();
        let chunks = receivers.iter().cycle().map_while(|receiver| receiver.recv().ok());
        for (start, chunk) in (0..length).step_by(CHUNK).zip(chunks) {
            if !progress(start as f64 / length as f64) {
                return Err(WriteError::Cancelled);
            }
            let chunk: Chunk = chunk?;
            writers.iter_mut().zip(&chunk.files).try_for_each(|(writer, samples)| writer.write(samples))?;
            peaks.iter_mut().zip(chunk.peaks).for_each(|(peak, own)| *peak = peak.max(own));
        }
        Ok(())
    })?;
    let can_clip = writers.iter().all(|writer| !writer.format().samples.is_float());
    let clipped = tracks.iter().zip(peaks).filter(|(_, peak)| can_clip && *peak > FULL_SCALE);
    let loss =
        |track: &Track| Loss::new(LossKind::Clipped, track.name, track.feeds.iter().flat_map(|feed| feed.tracks));
    Ok(clipped.map(|(track, _)| loss(track)).collect())
}

/// Some frames of all the files.
struct Chunk {
    /// Each file's samples, interleaved.
    files: Vec<Vec<f32>>,
    /// Each track's greatest magnitude.
    peaks: Vec<f32>,
}

/// Makes chunks, on one thread.
struct TrackMixer<'a> {
    tracks: &'a [Track<'a>],
    /// How many of them each file has.
    widths: &'a [usize],
    signals: SignalReader<'a>,
    /// A buffer for each track. Each is a little too long, so that they do not all fall on the same lines of the cache.
    sums: Vec<[f32; FRAMES + 16]>,
}

impl<'a> TrackMixer<'a> {
    fn new(tracks: &'a [Track<'a>], widths: &'a [usize], source: &'a dyn AudioSource) -> Self {
        Self { tracks, widths, signals: SignalReader::new(source), sums: vec![[0.0; FRAMES + 16]; tracks.len()] }
    }

    fn mix(&mut self, frames: Range<u64>) -> Result<Chunk, WriteError> {
        let length = (frames.end - frames.start) as usize;
        let files = self.widths.iter().map(|width| vec![0.0; width * length]).collect();
        let mut chunk = Chunk { files, peaks: vec![0.0; self.tracks.len()] };
        for offset in (0..length).step_by(FRAMES) {
            let signal = &mut [0.0; FRAMES][..FRAMES.min(length - offset)];
            for ((track, sum), most) in self.tracks.iter().zip(&mut self.sums).zip(&mut chunk.peaks) {
                sum.fill(0.0);
                for feed in track.feeds {
                    let heard = feed.read(&mut self.signals, frames.start + offset as u64, signal)?;
                    sum[heard.clone()].iter_mut().zip(&signal[heard]).for_each(|(sum, it)| *sum += it * feed.scale);
                }
                *most = most.max(peak(sum));
            }
            let mut sums = &self.sums[..];
            for (file, &width) in chunk.files.iter_mut().zip(self.widths) {
                let own = sums.split_off(..width).unwrap_or_default();
                let tiles = file[offset * width..][..signal.len() * width].chunks_mut(TILE * width);
                for (start, tile) in (0..).step_by(TILE).zip(tiles) {
                    for (index, sum) in own.iter().enumerate() {
                        tile.chunks_exact_mut(width).zip(&sum[start..]).for_each(|(frame, it)| frame[index] = *it);
                    }
                }
            }
        }
        Ok(chunk)
    }
}

impl Feed<'_> {
    /// Reads the frames from `start` on into `signal`, before the scale. Returns the part of that in which it sounds.
    fn read(&self, signals: &mut SignalReader, start: u64, signal: &mut [f32]) -> Result<Range<usize>, WriteError> {
        let end = start + signal.len() as u64;
        let [from, to] = [self.frames.start, self.frames.end].map(|at| (at.clamp(start, end) - start) as usize);
        if from >= to {
            return Ok(0..0);
        }
        signals.read(self.tracks, start, signal)?;
        if let Some(keyframes) = &self.gains {
            Keyframe::apply_gain(keyframes, start, signal);
        }
        Ok(from..to)
    }
}
