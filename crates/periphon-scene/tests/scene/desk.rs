//! A host's mixer: tracks with faders and delays, summed into a Monitor.

use std::sync::Arc;

use periphon_core::dsp::Channels;
use periphon_core::engine::{Bus, Delays, Engine, EngineSettings, RendererCache, RendererSet};
use periphon_core::motion::TransportPosition;
use periphon_core::{Controls, RendererKind, SampleRate};
use periphon_files::Programme;
use periphon_files::offline::{OfflineMixer, RenderSettings, Room};
use periphon_scene::OutputChoices;
use periphon_scene::link::{AudioHandle, Instance, Link, Playback, SceneService};
use serde_json::Value;

use crate::{RATE, Studio, eventually};

const SAMPLE_RATE: SampleRate = SampleRate(RATE as f64);
const BLOCK: usize = 1000;

/// Each channel's samples.
pub type Audio = Vec<Vec<f32>>;

pub struct Track {
    pub input: Audio,
    pub controls: Controls,
    /// The amplitude at each second of the song.
    pub fader: Box<dyn Fn(f64) -> f64>,
    /// The samples by which the host delays it, after its Periphon.
    pub delay: i64,
}

impl Track {
    /// With the ADM renderer unless `controls` name another, and its fader at 0 dB.
    pub fn new(input: Audio, mut controls: Value) -> Self {
        controls.as_object_mut().unwrap().entry("renderer").or_insert("adm".into());
        Self { input, controls: serde_json::from_value(controls).unwrap(), fader: Box::new(|_| 1.0), delay: 0 }
    }

    pub fn with_fader(self, fader: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { fader: Box::new(fader), ..self }
    }
}

struct Plugin {
    controls: Controls,
    settings: EngineSettings,
    bus: Bus,
    cache: Arc<RendererCache>,
}

impl Plugin {
    fn new(controls: Controls, width: usize) -> Arc<Self> {
        let mut settings = EngineSettings::default();
        settings.hrtfs = Some(periphon_files::sofa::built_in(SAMPLE_RATE));
        let bus = Bus { inputs: width, outputs: width, follows_track: true };
        Arc::new(Self { controls, settings, bus, cache: RendererCache::shared() })
    }

    fn latency(&self) -> u32 {
        Delays::of(&self.controls, &self.settings, self.bus, SAMPLE_RATE).latency
    }
}

impl Instance for Plugin {
    fn controls(&self) -> Controls {
        self.controls
    }

    fn set_output(&self, _: &OutputChoices, _: Option<&Arc<RendererSet>>) {}

    fn playback(&self) -> Option<Playback> {
        Some(Playback::new(
            &self.controls,
            self.cache.resolve(&self.controls, &self.settings, self.bus),
            self.latency(),
        ))
    }
}

pub fn join_as_monitor(process: &Arc<SceneService>) -> (Arc<Link>, AudioHandle) {
    let link = Arc::new(Link::of_monitor());
    (link.clone(), join(process, link, Plugin::new(Controls::default(), 2)))
}

fn join(process: &Arc<SceneService>, link: impl Into<Arc<Link>>, plugin: Arc<Plugin>) -> AudioHandle {
    let link = link.into();
    let width = plugin.bus.outputs;
    let mut handle = AudioHandle::new(process.clone(), link.clone(), plugin);
    handle.set_channels(width);
    handle.activate(SAMPLE_RATE, true);
    eventually(|| !link.is_joining());
    handle
}

fn transport(sample: usize) -> TransportPosition {
    let seconds = sample as f64 / RATE as f64;
    TransportPosition { seconds, beats: 2.0 * seconds, ..TransportPosition::default() }
}

/// Adds `track` to `mix`, as a host does that makes up for the plugin's latency.
fn play(track: &Track, mut handle: Option<&mut AudioHandle>, mix: &mut Audio) {
    let plugin = Plugin::new(track.controls, mix.len());
    let frames = track.input[0].len();
    let mut engine = Engine::new(SAMPLE_RATE, plugin.bus);
    engine.set(&track.controls, &plugin.settings);
    engine.prepare();
    // A mono track has its signal on both sides.
    let input = |channel: usize| track.input.get(channel).or((channel == 1).then_some(&track.input[0]));
    let mut buffers: Audio =
        (0..mix.len()).map(|channel| input(channel).cloned().unwrap_or(vec![0.0; frames])).collect();
    let mut channels: Vec<&mut [f32]> = buffers.iter_mut().map(Vec::as_mut_slice).collect();
    for start in (0..frames).step_by(BLOCK) {
        assert_no_alloc::assert_no_alloc(|| {
            engine.set_transport(transport(start));
            let mut observer = handle.as_mut().map(|handle| handle.observer());
            engine.process_observed(&mut channels, start..frames.min(start + BLOCK), &mut |segment| {
                observer.iter_mut().for_each(|observer| observer.record(&segment));
            });
        });
    }
    let shift = track.delay - i64::from(plugin.latency());
    let gains: Vec<f32> = (0..mix[0].len()).map(|at| (track.fader)(at as f64 / RATE as f64) as f32).collect();
    for (sum, sent) in mix.iter_mut().zip(&buffers) {
        let sent = sent.iter().skip((-shift).max(0) as usize);
        sum.iter_mut()
            .zip(&gains)
            .skip(shift.max(0) as usize)
            .zip(sent)
            .for_each(|((sum, gain), sample)| *sum += gain * sample);
    }
}

/// What `tracks` sum to on a bus of `width` channels, with nothing captured.
pub fn mix(tracks: &[Track], width: usize) -> Audio {
    let mut mix = vec![vec![0.0; tracks[0].input[0].len()]; width];
    tracks.iter().for_each(|track| play(track, None, &mut mix));
    mix
}

impl Studio {
    /// Captures the tracks, named A, B and so on, and a Monitor that hears them together with `plain`. Returns that mix.
    pub fn capture_mix(&self, tracks: &[Track], mut plain: Audio) -> Audio {
        let process = self.process();
        let width = plain.len();
        let panner = |(track, letter): (&Track, char)| {
            let link = Link::default();
            link.set_track(&letter.to_string(), None);
            join(&process, link, Plugin::new(track.controls, width))
        };
        let mut handles: Vec<AudioHandle> = tracks.iter().zip('A'..).map(panner).collect();
        let mut monitor = join(&self.process(), Link::of_monitor(), Plugin::new(Controls::default(), width));
        self.arm();
        tracks.iter().zip(&mut handles).for_each(|(track, handle)| play(track, Some(handle), &mut plain));
        let channels: Vec<&mut [f32]> = plain.iter_mut().map(Vec::as_mut_slice).collect();
        for start in (0..channels[0].len()).step_by(BLOCK) {
            let block = Channels::new(&channels, start..channels[0].len().min(start + BLOCK));
            assert_no_alloc::assert_no_alloc(|| monitor.observer().record_mix(transport(start), block));
        }
        self.scene.stop().unwrap();
        self.scene.settle().unwrap();
        plain
    }

    /// The master, rendered by the ADM renderer.
    pub fn rendered(&self, room: &Room) -> Audio {
        let programme = Programme::open(self.master(), &Default::default()).unwrap();
        let mut settings = RenderSettings::default();
        settings.renderer = Some(RendererKind::Adm);
        let mut channels = vec![Vec::new(); room.channels()];
        let take = |samples: &[f32]| {
            samples
                .chunks(channels.len())
                .for_each(|frame| channels.iter_mut().zip(frame).for_each(|(all, it)| all.push(*it)));
            Ok::<(), periphon_files::Error>(())
        };
        OfflineMixer::new(&programme, room, settings).unwrap().run(take).unwrap();
        channels
    }
}

pub fn silence(width: usize, frames: usize) -> Audio {
    vec![vec![0.0; frames]; width]
}

/// The power of the difference over that of `expected`, in dB, for as long as `expected` lasts.
pub fn null_depth(actual: &[Vec<f32>], expected: &[Vec<f32>]) -> f64 {
    assert!(actual.len() == expected.len() && actual[0].len() >= expected[0].len());
    let pairs = || actual.iter().zip(expected).flat_map(|(actual, expected)| actual.iter().zip(expected));
    let error: f64 = pairs().map(|(actual, expected)| f64::from(actual - expected).powi(2)).sum();
    let depth = 10.0 * (error / pairs().map(|(_, &expected)| f64::from(expected).powi(2)).sum::<f64>()).log10();
    println!("the null is {depth:.1} dB");
    depth
}
