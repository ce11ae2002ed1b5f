//! A whole capture, as a programme.

use std::ops::Range;
use std::path::Path;

use periphon_core::model::{Headphones, Keyframe};
use periphon_core::{Anchor, NamedLayout};
use periphon_files::Programme;
use periphon_files::programme::{Content, Interaction, Monitoring};

use super::audio::{CapturedAudio, Input, Signal};
use super::bed::Bed;
use super::event::Caveats;
use super::faders::{self, Fader, FaderReport, Recovered};
use super::host_track::{HostTrack, Logs};
use super::log::{Description, Recorder};
use super::monitoring::Carried;
use super::stored::StoredTrack;
use super::stream::Stream;
use crate::Error;

/// The share of the work of opening a take that reading its logs is, if its faders are recovered after that.
const READING: f64 = 0.25;
/// The name of what did not come through a Periphon.
const REST: &str = "Rest of the mix";

/// Everything that was captured between Arm and Stop.
pub struct Take {
    /// It runs from the first sample that any instance recorded to the last.
    pub programme: Programme,
    /// The sample of the song at which the programme starts.
    pub start: u64,
    /// For each track of the programme's audio, the host's track that it came from.
    pub tracks: Vec<TrackOrigin>,
    /// None if the faders were not recovered.
    pub faders: Option<FaderReport>,
    /// What the user should know of the take as a whole, a sentence each.
    pub notes: Vec<String>,
}

/// What the user is told of one of the host's tracks.
pub struct TrackOrigin {
    pub name: String,
    pub caveats: Caveats,
}

/// What a programme has beside its beds of anchors.
enum Pack {
    Object { track: usize, keyframes: Vec<Keyframe> },
    Bed { layout: NamedLayout, first_track: usize },
    Ambisonics { tracks: Range<usize> },
}

/// A programme's parts, as they are gathered.
struct Parts {
    audio: CapturedAudio,
    origins: Vec<TrackOrigin>,
    /// The beds of anchors. Tracks share one unless a listener or their headphones could treat them apart.
    beds: Vec<(BedKey, Bed)>,
    tracks: Vec<TrackPacks>,
}

/// What the tracks in one bed have in common.
#[derive(PartialEq)]
struct BedKey {
    name: String,
    content: Content,
    headphones: Headphones,
}

/// What one of the host's tracks has become.
struct TrackPacks {
    name: String,
    content: Content,
    monitoring: Option<Monitoring>,
    headphones: Headphones,
    /// Each with its name.
    packs: Vec<(String, Pack)>,
}

impl Take {
    /// Reads all the logs in `folder`. If a Monitor recorded the mix, it recovers the faders too, unless `with_faders`
    /// is false. `now` gives the description that a track with some number and name has now, if it is still there.
    ///
    /// `progress` is told the share that is done, and cancels by returning false.
    pub fn open(
        folder: &Path,
        title: &str,
        with_faders: bool,
        now: &dyn Fn(u32, &str) -> Option<Description>,
        progress: &mut dyn FnMut(f64) -> bool,
    ) -> Result<Self, Error> {
        let Logs { files, rate, mut tracks, monitors, was_cut } =
            Logs::read(folder, &mut |share| progress(READING * share))?;
        if tracks.is_empty() {
            return Err(Error::NoCapture);
        }
        let mut presentations = monitors.iter().find_map(|monitor| monitor.description.presentations.clone());
        for track in &mut tracks {
            if let Some(description) = now(track.number, &track.name) {
                track.description.content = description.content;
                presentations = description.presentations.or(presentations);
            }
        }
        let mut notes = Vec::new();
        if was_cut {
            notes.push(
                "A host ended without stopping the capture, so its tracks end where their writing did".to_owned(),
            );
        }
        let monitor = if with_faders { choose_monitor(monitors, &tracks, &mut notes) } else { None };
        tracks.iter().chain(&monitor).try_for_each(|track| track.check(rate))?;
        let mut recovering = |share: f64| progress(READING + (1.0 - READING) * share);
        let recovered =
            monitor.as_ref().map(|monitor| faders::recover(&files, &tracks, monitor, rate, &mut recovering));
        let (faders, report, rest) = match recovered.transpose()? {
            Some(Recovered { faders, report, rest }) => (faders, Some(report), rest),
            None => (Vec::new(), None, None),
        };

        let mix = monitor.map(|monitor| monitor.stored).unwrap_or_default();
        let span = span(&tracks, &faders, &mix);
        let start = span.start as u64;
        let audio = CapturedAudio { rate, span, logs: files, inputs: Vec::new(), mix, tracks: Vec::new() };
        let mut parts = Parts { audio, origins: Vec::new(), beds: Vec::new(), tracks: Vec::new() };
        let mut faders = faders.into_iter();
        let monitoring = tracks[0].monitoring;
        tracks.into_iter().for_each(|track| parts.add_track(track, faders.next()));
        rest.iter().for_each(|carried| parts.add_rest(carried, monitoring));

        let mut programme = Programme::new(folder, title, parts.audio, start);
        for (BedKey { name, content, headphones }, bed) in parts.beds {
            programme.add_with_headphones(headphones, |programme| {
                programme.add_with_content(&name, &content, |programme| programme.add_bed(&name, bed.into_channels()));
            });
        }
        for TrackPacks { name, content, monitoring, headphones, packs } in parts.tracks {
            programme.add_with_headphones(headphones, |programme| {
                programme.add_with_content(&name, &content, |programme| {
                    packs.into_iter().for_each(|(name, pack)| pack.add_to(programme, &name, monitoring));
                });
            });
        }
        programme.set_presentations(presentations.unwrap_or_default());
        Ok(Self { programme, start, tracks: parts.origins, faders: report, notes })
    }
}

/// The Monitor whose recording is the mix, if the faders can be recovered from it.
fn choose_monitor(monitors: Vec<HostTrack>, tracks: &[HostTrack], notes: &mut Vec<String>) -> Option<HostTrack> {
    let count = monitors.len();
    let monitor = monitors.into_iter().max_by_key(|monitor| monitor.stored.sounding(Stream::Heard).len())?;
    let name = &monitor.name;
    if let Some(track) = tracks.iter().find(|track| track.recorder != Recorder::TrackAndOutput) {
        let track = &track.name;
        notes.push(format!("The faders are left out, because \"{track}\" did not record its output. Arm again with the Monitor in place"));
        return None;
    }
    if monitor.stored.streams().is_empty() {
        notes.push(format!(
            "The faders are left out, because the Monitor on \"{name}\" heard nothing. Put it on the master"
        ));
        return None;
    }
    if count > 1 {
        notes.push(format!("The scene has {count} Monitors, and the mix is what the one on \"{name}\" heard"));
    }
    Some(monitor)
}

/// The samples of the song from the first that is heard to the last.
///
/// A count-in before the song's start is left out only here, since a delay may bring some of it into the song.
fn span(tracks: &[HostTrack], faders: &[Fader], mix: &StoredTrack) -> Range<i64> {
    let shifted = |(index, track): (usize, &HostTrack)| {
        let shift = faders.get(index).map_or(0, |fader| fader.delay + i64::from(track.latency));
        let span = track.stored.span();
        span.start + shift..span.end + shift
    };
    let spans = tracks
        .iter()
        .enumerate()
        .map(shifted)
        .chain([mix.span()])
        .map(|span| span.start.max(0)..span.end)
        .filter(|span| !span.is_empty());
    spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}

impl Pack {
    fn add_to(self, programme: &mut Programme, name: &str, monitoring: Option<Monitoring>) {
        match (self, monitoring) {
            (Self::Object { track, keyframes }, None) => programme.add_object(name, track, &keyframes),
            (Self::Object { track, keyframes }, Some(monitoring)) => {
                programme.add_monitored_object(name, track, &keyframes, monitoring);
            }
            (Self::Bed { layout, first_track }, _) => programme.add_standard_bed(name, layout, first_track),
            (Self::Ambisonics { tracks }, _) => programme.add_ambisonics(name, tracks, monitoring),
        }
    }
}

impl Parts {
    /// The bed of anchors for the track called `name`.
    fn bed(&mut self, name: &str, content: &Content, headphones: Headphones) -> &mut Bed {
        let name = match content.group.as_str() {
            _ if content.interaction != Interaction::default() => name.to_owned(),
            "" => "Bed".to_owned(),
            group => format!("{group} bed"),
        };
        let key = BedKey { name, content: content.clone(), headphones };
        let index = self.beds.iter().position(|(own, _)| *own == key).unwrap_or_else(|| {
            self.beds.push((key, Bed::default()));
            self.beds.len() - 1
        });
        &mut self.beds[index].1
    }

    /// Returns the index of the programme's new track.
    fn add_signal(&mut self, signal: Signal, name: &str, caveats: Caveats) -> usize {
        self.audio.tracks.push(signal);
        self.origins.push(TrackOrigin { name: name.to_owned(), caveats });
        self.audio.tracks.len() - 1
    }

    fn add_track(&mut self, mut host: HostTrack, fader: Option<Fader>) {
        let input = self.audio.inputs.len();
        let mut own = Input { stored: StoredTrack::default(), peak: host.peak, latency: host.latency, fader };
        let monitoring = host.monitoring;
        let layout = monitoring.and_then(|monitoring| monitoring.layout);
        let content = host.description.content.clone();
        let mut packs = Vec::new();
        for lane in host.lanes() {
            let keyframes = host.keyframes(lane, self.audio.span.start - own.shift());
            let track = self.audio.tracks.len();
            let signal = lane.signal;
            if lane.anchor == Anchor::None {
                self.add_signal(Signal::Lane { input, signal, gains: None }, &host.name, host.caveats);
                packs.push((host.object_name(signal), Pack::Object { track, keyframes }));
            } else {
                // An LFE passes no HRTF and no room.
                let headphones = if lane.anchor.is_lfe() { Headphones::default() } else { host.headphones };
                let caveats = Caveats {
                    anchor_downmix: !self.bed(&host.name, &content, headphones).add(track, lane.anchor, layout),
                    ..host.caveats
                };
                self.add_signal(Signal::Lane { input, signal, gains: Some(keyframes) }, &host.name, caveats);
            }
        }
        for stream in host.stored.streams() {
            let first_track = self.audio.tracks.len();
            let (channels, pack) = match stream {
                Stream::Source(source) => {
                    let ambisonics = Pack::Ambisonics { tracks: first_track..first_track + source.channels() };
                    (
                        source.channels(),
                        Some(source.named().map_or(ambisonics, |layout| Pack::Bed { layout, first_track })),
                    )
                }
                Stream::LfeSend => {
                    self.bed(&host.name, &content, Headphones::default()).add(first_track, Anchor::Lfe, layout);
                    (1, None)
                }
                Stream::Sent | Stream::Heard => continue,
            };
            for channel in 0..channels {
                self.add_signal(Signal::Stream { input, stream, channel }, &host.name, host.caveats);
            }
            packs.extend(pack.map(|pack| (host.name.clone(), pack)));
        }
        self.tracks.push(TrackPacks {
            name: host.name.clone(),
            content,
            monitoring,
            headphones: host.headphones,
            packs,
        });
        own.stored = std::mem::take(&mut host.stored);
        self.audio.inputs.push(own);
    }

    /// Adds what the tracks do not explain of a mix whose channels are as `carried` says.
    fn add_rest(&mut self, carried: &Carried, monitoring: Option<Monitoring>) {
        let first_track = self.audio.tracks.len();
        for (speaker, channel) in carried.speakers() {
            let track = self.add_signal(Signal::Rest { channel }, REST, Caveats::default());
            self.bed(REST, &Content::default(), Headphones::default()).feed(&speaker, track, 1.0);
        }
        if let Carried::Ambisonics(_) = carried {
            for channel in carried.channels().iter() {
                self.add_signal(Signal::Rest { channel }, REST, Caveats::default());
            }
            let packs = vec![(REST.to_owned(), Pack::Ambisonics { tracks: first_track..self.audio.tracks.len() })];
            self.tracks.push(TrackPacks {
                name: REST.to_owned(),
                content: Content::default(),
                monitoring,
                headphones: Headphones::default(),
                packs,
            });
        }
    }
}
