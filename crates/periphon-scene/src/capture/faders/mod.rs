//! Working out each track's fader from what it sent and what the Monitor heard.
//!
//! No plugin standard tells a plugin its fader. But on each channel,
//!
//! ```text
//! heard(t) = sum over the tracks of fader(t) * sent(t - delay) + rest(t)
//! ```
//!
//! and tracks are unlike enough for least squares to tell them apart. It takes four steps:
//!
//! 1. [`delays`] finds by how much the host has delayed each track.
//! 2. [`estimates`] fits a gain to each track in each frame of about 40 ms, and says how well that is known.
//! 3. [`segments`] joins each track's frames into spans of constant gain, since most faders stand still.
//! 4. [`curves`] follows the faders that move, down to a millisecond, where that explains the mix much better.

mod curves;
mod delays;
mod estimates;
mod frame;
mod linear;
mod parallel;
mod report;
mod segments;

use periphon_core::ChannelSet;
use periphon_core::model::{Decimator, Keyframe, ObjectMetadata};

pub use report::{Doubt, FaderReport, RecoveredFader};

use super::host_track::HostTrack;
use super::log::Recorder;
use super::monitoring::Carried;
use super::stored::LogFile;
use crate::Error;
use curves::Balance;
use frame::{Mix, MixReader};
use linear::most_common;
use segments::Segments;

/// The frames that one thread takes at a time.
const BATCH: usize = 128;
/// The share of its gain by which decimation may move a curve.
const TOLERANCE: f32 = 3e-4;
/// The share of the work that is done after the first step, and after the third.
const AFTER_DELAYS: f64 = 0.2;
const AFTER_SEGMENTS: f64 = 0.65;

/// What the host did to one track between its Periphon and the Monitor.
pub(super) struct Fader {
    /// In samples.
    pub delay: i64,
    /// The gain, timed by the song's samples as the Monitor had them.
    pub curve: Vec<Keyframe>,
}

pub(super) struct Recovered {
    /// One for each track.
    pub faders: Vec<Fader>,
    pub report: FaderReport,
    /// What the mix's channels carry. None if the tracks explain it so well that there is no rest to keep.
    pub rest: Option<Carried>,
}

/// `progress` is told the share that is done, and cancels by returning false.
pub(super) fn recover(
    logs: &[LogFile],
    tracks: &[HostTrack],
    monitor: &HostTrack,
    rate: u32,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Recovered, Error> {
    let mut report_share =
        |from: f64, to: f64, share: f64| progress(from + (to - from) * share).then_some(()).ok_or(Error::Cancelled);
    let Recorder::Monitor(width) = monitor.recorder else { return Err(Error::NoCapture) };
    let carried = most_common(tracks.iter().filter_map(|track| track.carried.as_ref())).or(monitor.carried.as_ref());
    let channels = carried.map_or(ChannelSet::first(width), Carried::channels) & ChannelSet::first(width);
    let mix = Mix::new(logs, tracks, &monitor.stored, channels, rate);

    let delays = delays::find(&mix, &mut |share| report_share(0.0, AFTER_DELAYS, share))?;

    let batches = mix.frames().div_ceil(BATCH);
    let batch = |index: usize| index * BATCH..mix.frames().min((index + 1) * BATCH);
    let mut segments: Vec<Segments> = tracks.iter().map(|_| Segments::default()).collect();
    let estimate = |reader: &mut MixReader, index| {
        let frames = batch(index).map(|frame| Ok(estimates::of(reader.frame(frame, &delays)?)));
        Ok(Segments::of_batch(&frames.collect::<Result<Vec<_>, Error>>()?, tracks.len()))
    };
    parallel::in_order(
        batches,
        || mix.reader(),
        estimate,
        |index, own| {
            segments.iter_mut().zip(own).for_each(|(all, own)| all.append(own));
            report_share(AFTER_DELAYS, AFTER_SEGMENTS, index as f64 / batches as f64)
        },
    )?;
    segments.iter_mut().for_each(Segments::finish);

    let mut curves: Vec<Decimator> = tracks.iter().map(|_| Decimator::new(TOLERANCE, 0.0)).collect();
    let mut balance = Balance::new(tracks.len());
    let follow = |reader: &mut MixReader, index| {
        batch(index)
            .map(|frame| Ok(curves::fit(reader.frame(frame, &delays)?, frame, &segments)))
            .collect::<Result<Vec<_>, Error>>()
    };
    parallel::in_order(
        batches,
        || mix.reader(),
        follow,
        |index, fits| {
            for (frame, fit) in batch(index).zip(fits) {
                balance.add(&fit);
                for (track, curve) in curves.iter_mut().enumerate() {
                    for (offset, gain) in fit.points(track, mix.frame_length) {
                        let time = (mix.start_of(frame) + offset as i64) as f64;
                        curve.push(Keyframe { time, metadata: ObjectMetadata::default().with_gain(gain) });
                    }
                }
            }
            report_share(AFTER_SEGMENTS, 1.0, index as f64 / batches as f64)
        },
    )?;

    let report = FaderReport::new(tracks, &delays, &segments, &balance, mix.has_heard_other_channels());
    let faders = delays.into_iter().zip(curves).map(|(delay, curve)| Fader { delay, curve: curve.finish() }).collect();
    Ok(Recovered { faders, report, rest: carried.filter(|_| balance.has_rest()).cloned() })
}
