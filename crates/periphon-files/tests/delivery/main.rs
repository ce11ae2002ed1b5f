//! Programmes on their way to someone else: converted, coded, checked, and divided into presentations and stems.

mod check;
mod coding;
mod convert;
mod dialogue;
mod presentations;

use std::f64::consts::TAU;
use std::path::PathBuf;
use std::sync::Arc;

use periphon_core::model::Keyframe;
use periphon_core::{Direction, NamedLayout, Object, Point, Position, RendererKind};
use periphon_files::adm::{LossKind, WriteError};
use periphon_files::convert::{ConvertOptions, Converted, MasterFormat};
use periphon_files::offline::{OfflineMixer, RenderSettings, Room};
use periphon_files::programme::{AudioSource, Options, TrackReader};
use periphon_files::{Error, Programme};

const RATE: usize = 48_000;

/// Each track's or channel's samples.
type Audio = Vec<Vec<f32>>;

#[derive(Clone)]
struct InMemory(Arc<Audio>);

impl AudioSource for InMemory {
    fn rate(&self) -> u32 {
        RATE as u32
    }

    fn frames(&self) -> u64 {
        self.0[0].len() as u64
    }

    fn tracks(&self) -> usize {
        self.0.len()
    }

    fn reader(&self) -> Box<dyn TrackReader> {
        Box::new(self.clone())
    }
}

impl TrackReader for InMemory {
    fn read(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        let own = self.0[track].get(first as usize..).unwrap_or_default();
        let length = own.len().min(samples.len());
        samples[..length].copy_from_slice(&own[..length]);
        samples[length..].fill(0.0);
        Ok(())
    }
}

/// It has this audio, and as yet nothing to play it.
fn programme(tracks: &Audio) -> Programme {
    Programme::new("memory", "Song", InMemory(Arc::new(tracks.clone())), 0)
}

fn noise(seed: u64, frames: usize, peak: f32) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..frames).map(|_| peak * (2.0 * rng.f32() - 1.0)).collect()
}

fn sine(hertz: f64, frames: usize, peak: f64) -> Vec<f32> {
    (0..frames).map(|at| (peak * (TAU * hertz * at as f64 / RATE as f64).sin()) as f32).collect()
}

/// `signal`, and silence outside these `frames` of it.
fn only(mut signal: Vec<f32>, frames: std::ops::Range<usize>) -> Vec<f32> {
    signal.iter_mut().enumerate().filter(|(at, _)| !frames.contains(at)).for_each(|(_, sample)| *sample = 0.0);
    signal
}

fn at(position: Position) -> Object {
    let mut object = Object::default();
    object.position = position;
    object
}

fn towards(azimuth: f64, elevation: f64) -> Object {
    at(Position::Sphere { direction: Direction::new(azimuth, elevation), distance: 1.0 })
}

fn in_room(x: f64, y: f64, z: f64) -> Object {
    at(Position::Room(Point::new(x, y, z)))
}

fn still(object: &Object) -> [Keyframe; 1] {
    [Keyframe { time: 0.0, metadata: object.into() }]
}

/// A keyframe at `every` so many frames, of the object that `path` gives for each second.
fn moving(frames: usize, every: usize, path: impl Fn(f64) -> Object) -> Vec<Keyframe> {
    let keyframe = |frame: usize| Keyframe { time: frame as f64, metadata: (&path(frame as f64 / RATE as f64)).into() };
    (0..=frames).step_by(every).map(keyframe).collect()
}

fn room(layout: NamedLayout) -> Room {
    Room::new(layout.layout())
}

fn mixer<'a>(programme: &'a Programme, room: &'a Room) -> OfflineMixer<'a> {
    let mut settings = RenderSettings::default();
    settings.renderer = Some(RendererKind::Adm);
    OfflineMixer::new(programme, room, settings).unwrap()
}

/// What each of the `mixers` plays on `width` channels.
fn run(mixers: &[OfflineMixer], width: usize) -> Vec<Audio> {
    let mut outputs = vec![vec![Vec::new(); width]; mixers.len()];
    let take = |index: usize, samples: &[f32]| {
        for (channel, own) in outputs[index].iter_mut().enumerate() {
            own.extend(samples.iter().skip(channel).step_by(width));
        }
        Ok::<(), Error>(())
    };
    OfflineMixer::run_all(mixers, take).unwrap();
    outputs
}

fn render(programme: &Programme, room: &Room) -> Audio {
    run(&[mixer(programme, room)], room.channels()).remove(0)
}

fn on_714(programme: &Programme) -> Audio {
    render(programme, &room(NamedLayout::Surround714))
}

/// The omnidirectional channel of Ambisonics, to which a point gives the same wherever it is.
fn omni(programme: &Programme) -> Audio {
    render(programme, &Room::ambisonics(1))[..1].to_vec()
}

fn energy(audio: &[Vec<f32>]) -> f64 {
    audio.iter().flatten().map(|&sample| f64::from(sample).powi(2)).sum()
}

/// The power of the difference over that of `expected`, in dB.
#[track_caller]
fn null_depth(actual: &Audio, expected: &Audio) -> f64 {
    assert_eq!((actual.len(), actual[0].len()), (expected.len(), expected[0].len()));
    let pairs = actual.iter().flatten().zip(expected.iter().flatten());
    let depth = 10.0 * (pairs.map(|(a, b)| f64::from(a - b).powi(2)).sum::<f64>() / energy(expected)).log10();
    println!("the null is {depth:.1} dB");
    depth
}

/// A folder to convert into.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The format is MPEG-H unless `name` is that of a WAV file, or `edit` chooses one.
    fn try_convert(
        &self,
        programme: Programme,
        name: &str,
        edit: impl FnOnce(&mut ConvertOptions),
    ) -> Result<Converted, WriteError> {
        let mut options = ConvertOptions::default();
        options.format = if name.ends_with(".wav") { MasterFormat::Ebu } else { MasterFormat::MpegH };
        edit(&mut options);
        periphon_files::convert::convert(programme, self.path(name), &options, &mut |_| true)
    }

    /// Returns what was written, as it is read again, and each kind of loss once.
    fn convert(
        &self,
        programme: Programme,
        name: &str,
        edit: impl FnOnce(&mut ConvertOptions),
    ) -> (Programme, Vec<LossKind>) {
        let converted = self.try_convert(programme, name, edit).unwrap();
        let mut kinds: Vec<LossKind> = converted.written.losses.iter().map(|loss| loss.kind).collect();
        kinds.sort();
        kinds.dedup();
        (Programme::open(converted.path, &Options::default()).unwrap(), kinds)
    }

    fn open(&self, name: &str) -> Programme {
        Programme::open(self.path(name), &Options::default()).unwrap()
    }
}

fn atmos(options: &mut ConvertOptions) {
    options.format = MasterFormat::Atmos;
}
