//! The recordings in a take's logs, sorted into the host's tracks.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use parking_lot::Mutex;
use periphon_core::controls::InputSignal;
use periphon_core::model::{Headphones, Keyframe};
use periphon_core::{Anchor, Choice};
use periphon_files::programme::Monitoring;

use super::event::{Caveats, Lane};
use super::log::{Description, Recorder};
use super::monitoring::Carried;
use super::read::{LogError, Recording, read};
use super::stored::{LogFile, StoredRecording, StoredTrack};
use super::timeline::{Timeline, splice};
use crate::{Error, takes};

/// Everything in a take's folder, but for its audio.
pub(super) struct Logs {
    pub files: Vec<LogFile>,
    pub rate: u32,
    /// The panners' tracks that have anything in the song, in order of number.
    pub tracks: Vec<HostTrack>,
    pub monitors: Vec<HostTrack>,
    /// Whether a process ended without closing its log.
    pub was_cut: bool,
}

impl Logs {
    /// `progress` is told the share that has been read, and cancels by returning false.
    pub fn read(folder: &Path, progress: &mut dyn FnMut(f64) -> bool) -> Result<Self, Error> {
        let entries = fs::read_dir(folder).map_err(|_| Error::NoCapture)?;
        let mut paths =
            entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>().map_err(Error::at(folder))?;
        if !takes::is_whole(folder) {
            return Err(Error::Incomplete);
        }
        paths.retain(|path| path.extension().is_some_and(|kind| kind == "log"));
        let total: u64 = paths.iter().filter_map(|path| Some(path.metadata().ok()?.len())).sum();
        let mut done = 0;
        let mut go_on = |bytes: usize| {
            done += bytes as u64;
            progress((done as f64 / total as f64).min(1.0))
        };
        let mut files = Vec::new();
        let mut recordings = Vec::new();
        let mut was_cut = false;
        for path in paths {
            let file = File::open(&path).map_err(Error::at(&path))?;
            let (own, is_closed) =
                read(BufReader::new(&file), files.len(), &mut go_on).map_err(|error| match error {
                    LogError::Io(cause) => Error::at(&path)(cause),
                    LogError::Damaged { offset } => Error::Damaged { path: path.clone(), offset },
                    LogError::Cancelled => Error::Cancelled,
                })?;
            recordings.extend(own.into_iter().filter(|recording| !recording.passes.is_empty()));
            was_cut |= !is_closed;
            files.push(LogFile { path, file: Mutex::new(file) });
        }
        let rate = common_rate(&recordings)?;
        let is_monitor = |track: &HostTrack| matches!(track.recorder, Recorder::Monitor(_));
        let (monitors, tracks) = HostTrack::all(recordings, rate).into_iter().partition(is_monitor);
        Ok(Self { files, rate, tracks, monitors, was_cut })
    }
}

fn common_rate(recordings: &[Recording]) -> Result<u32, Error> {
    let mut rates = recordings.iter().flat_map(|recording| recording.rates.iter().copied());
    let rate = rates.next().ok_or(Error::NoCapture)?;
    rates.find(|&other| other != rate).map_or(Ok(rate), |other| Err(Error::MixedRates(rate, other)))
}

/// All that was recorded under one object number and name.
pub(super) struct HostTrack {
    pub number: u32,
    pub name: String,
    pub description: Description,
    pub caveats: Caveats,
    /// What it was last heard through.
    pub monitoring: Option<Monitoring>,
    /// How it last asked to be played on headphones.
    pub headphones: Headphones,
    /// What it recorded. If one of its instances did not record its output, it counts as not having done so.
    pub recorder: Recorder,
    /// What its outputs last carried.
    pub carried: Option<Carried>,
    /// The samples by which they lagged its input.
    pub latency: u32,
    /// The greatest magnitude of an object's input, in any of its passes.
    pub peak: f32,
    pub stored: StoredTrack,
    /// For each recording, the keyframes of each of its lanes, timed by that recording's clock.
    recorded: Vec<Vec<(Lane, Vec<Keyframe>)>>,
}

impl HostTrack {
    /// The tracks that have anything in the song, in order of number.
    fn all(mut recordings: Vec<Recording>, rate: u32) -> Vec<Self> {
        recordings.sort_by_key(|recording| (recording.label.number, recording.label.since));
        // An instance that is made again is the same track, but a new track may be given a deleted one's number.
        let mut by_label = BTreeMap::<(u32, String), Vec<Recording>>::new();
        for recording in recordings {
            by_label.entry((recording.label.number, recording.label.name.clone())).or_default().push(recording);
        }
        let tracks = by_label.into_iter().map(|((_, name), recordings)| Self::new(name, recordings, rate));
        tracks.filter(|track| track.stored.span().end > 0).collect()
    }

    fn new(name: String, recordings: Vec<Recording>, rate: u32) -> Self {
        let labels = || recordings.iter().rev().map(|recording| &recording.label);
        let described = labels().find(|label| label.carried.is_some());
        let recorders = || labels().map(|label| label.recorder);
        let headphones = labels().next().map(|label| label.headphones).unwrap_or_default();
        let headphones_changed = labels().any(|label| label.headphones.has_changed || label.headphones != headphones);
        let mut track = Self {
            number: labels().next().map_or(0, |label| label.number),
            name,
            description: labels().next().map(|label| label.description.clone()).unwrap_or_default(),
            caveats: Caveats { headphones_changed, ..Caveats::default() },
            headphones: headphones.into(),
            monitoring: labels().find_map(|label| label.monitoring).map(Into::into),
            recorder: recorders().find(|it| *it == Recorder::Track).or(recorders().next()).unwrap_or_default(),
            carried: described.and_then(|label| label.carried.clone()),
            // No plugin of ours is a second late.
            latency: described.map_or(0, |label| label.latency.min(rate)),
            peak: 0.0,
            stored: StoredTrack::default(),
            recorded: Vec::new(),
        };
        let mut timeline = Timeline::default();
        for (index, recording) in recordings.into_iter().enumerate() {
            let Recording { log, passes, chunks, streams, lanes, caveats, peak, .. } = recording;
            track.peak = track.peak.max(peak);
            track.caveats.add(caveats);
            track.stored.recordings.push(StoredRecording { log, main: chunks, streams });
            track.recorded.push(lanes.into_iter().map(|(lane, follower)| (lane, follower.finish())).collect());
            passes.into_iter().for_each(|pass| timeline.overlay(pass, index));
        }
        track.stored.pieces = timeline.into_pieces();
        track
    }

    /// Refuses a track in which audio was lost and not played again.
    pub fn check(&self, rate: u32) -> Result<(), Error> {
        let Some(lost) = self.stored.pieces.iter().find(|piece| piece.pass.clock.is_none() && piece.pass.span.end > 0)
        else {
            return Ok(());
        };
        let [from, to] = [lost.pass.span.start, lost.pass.span.end].map(|sample| sample as f64 / f64::from(rate));
        Err(Error::Overrun { name: self.name.clone(), from, to })
    }

    /// Each lane that any of its recordings has.
    pub fn lanes(&self) -> Vec<Lane> {
        let mut lanes: Vec<Lane> = self.recorded.iter().flatten().map(|(lane, _)| *lane).collect();
        lanes.sort_by_key(|lane| (lane.signal as u8, lane.anchor.index()));
        lanes.dedup();
        lanes
    }

    /// A lane's keyframes, in samples from the song's sample `origin`. It is silent in a recording that lacks it.
    pub fn keyframes(&self, lane: Lane, origin: i64) -> Vec<Keyframe> {
        let of_recording = |index: usize| {
            self.recorded[index].iter().find(|(own, _)| *own == lane).map_or(&[][..], |(_, keyframes)| keyframes)
        };
        splice(self.stored.pieces.iter().map(|piece| (&piece.pass, of_recording(piece.recording))), origin)
    }

    /// The track's name, with the side of the signal if the track has several objects.
    pub fn object_name(&self, signal: InputSignal) -> String {
        let is_alone = self.lanes().iter().filter(|lane| lane.anchor == Anchor::None).count() == 1;
        match signal {
            InputSignal::Left if !is_alone => format!("{} L", self.name),
            InputSignal::Right if !is_alone => format!("{} R", self.name),
            _ => self.name.clone(),
        }
    }
}
