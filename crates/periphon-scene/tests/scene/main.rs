//! Scenes of real engines. Each service stands for a process.

mod capture;
mod desk;
mod disk;
mod export;
mod faders;
mod files;
mod headphones;
mod link;
mod music;
mod numbers;
mod osc;
mod presentations;
mod sources;
mod stall;
mod takes;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use periphon_core::engine::{self, Bus, Engine, RendererSet};
use periphon_core::motion::TransportPosition;
use periphon_core::{Controls, SampleRate};
use periphon_scene::link::{AudioHandle, Instance, Link, LinkSettings, SceneService};
use periphon_scene::{Error, Exported, OutputChoices, Profile, Scene};

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

const RATE: usize = 48_000;

struct Studio {
    folder: tempfile::TempDir,
    scene: Scene,
}

impl Studio {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { scene: Scene::under(folder.path(), ""), folder }
    }

    fn process(&self) -> Arc<SceneService> {
        SceneService::under(self.folder.path().to_owned())
    }

    fn arm(&self) {
        self.scene.arm().unwrap();
        self.scene.settle().unwrap();
    }

    /// A file in the folder of the one scene that has a process in it.
    fn file(&self, name: &str) -> PathBuf {
        self.files("alive")[0].with_file_name(name)
    }

    fn master(&self) -> PathBuf {
        self.folder.path().join("master.wav")
    }

    fn export(&self, profile: Profile) -> Result<Exported, Error> {
        self.scene.stop().unwrap();
        self.scene.export(&self.master(), profile, &mut |_| true)
    }

    fn channel(&self, channel: usize) -> Vec<f32> {
        let reader = periphon_files::wav::Reader::open(self.master()).unwrap();
        let mut samples = vec![0.0; reader.frames() as usize];
        reader.read(channel, 0, &mut samples).unwrap();
        samples
    }

    /// The master's XML.
    fn axml(&self) -> String {
        let bytes = std::fs::read(self.master()).unwrap();
        let start = bytes.windows(9).rposition(|word| word.starts_with(b"axml") && word[8] == b'<').unwrap();
        let length = u32::from_le_bytes(bytes[start + 4..start + 8].try_into().unwrap());
        String::from_utf8(bytes[start + 8..][..length as usize].to_vec()).unwrap()
    }

    /// The files of the scene, and of its take, that have this extension.
    fn files(&self, extension: &str) -> Vec<PathBuf> {
        let within = |folder: PathBuf| std::fs::read_dir(folder).into_iter().flatten().map(|it| it.unwrap().path());
        let all = within(self.folder.path().to_owned()).flat_map(within).flat_map(|it| within(it.clone()).chain([it]));
        all.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
    }
}

#[derive(Default)]
struct Knobs {
    controls: Mutex<Controls>,
    /// How often the capture has begun or ended.
    capture_changes: AtomicUsize,
    /// How often the project has been marked as changed.
    settings_changes: AtomicUsize,
}

impl Instance for Knobs {
    fn controls(&self) -> Controls {
        *self.controls.lock()
    }

    fn set_output(&self, output: &OutputChoices, _: Option<&Arc<RendererSet>>) {
        let mut controls = self.controls.lock();
        *controls = output.applied_to(*controls);
    }

    fn capture_changed(&self) {
        self.capture_changes.fetch_add(1, Relaxed);
    }

    fn settings_changed(&self) {
        self.settings_changes.fetch_add(1, Relaxed);
    }
}

/// A plugin on a track.
struct Panner {
    link: Arc<Link>,
    knobs: Arc<Knobs>,
    audio_handle: AudioHandle,
    engine: Engine,
}

impl Panner {
    /// In an offline bounce, with the ADM renderer, and in its scene.
    fn new(process: &Arc<SceneService>) -> Self {
        let panner = Self::activated(process);
        eventually(|| !panner.link.is_joining());
        panner
    }

    /// It may not have joined its scene yet.
    fn activated(process: &Arc<SceneService>) -> Self {
        let link = Arc::new(Link::default());
        let knobs = Arc::new(Knobs::default());
        let rate = SampleRate(RATE as f64);
        knobs.controls.lock().renderer = periphon_core::RendererKind::Adm;
        let mut audio_handle = AudioHandle::new(process.clone(), link.clone(), knobs.clone());
        audio_handle.activate(rate, true);
        Self {
            link,
            knobs,
            audio_handle,
            engine: Engine::new(rate, Bus { inputs: 2, outputs: 2, follows_track: true }),
        }
    }

    /// Loads state, and waits until the scene has taken it up.
    fn restore(&self, settings: LinkSettings) {
        self.link.restore(settings);
        eventually(|| !self.link.is_joining());
    }

    /// The number that it uses.
    fn number(&self) -> u32 {
        self.link.status().number.unwrap()
    }

    fn set(&self, edit: impl FnOnce(&mut Controls)) {
        edit(&mut self.knobs.controls.lock());
    }

    /// What the audio thread would use.
    fn controls(&mut self) -> Controls {
        self.audio_handle.overrides().applied_to(self.knobs.controls())
    }

    /// Plays `input` on both channels from the transport's sample `start`, and gives the two outputs.
    fn play(&mut self, start: i64, input: &[f32]) -> [Vec<f32>; 2] {
        let [mut left, mut right] = [input.to_vec(), input.to_vec()];
        let controls = self.controls();
        let settings = engine::EngineSettings::default();
        assert_no_alloc::assert_no_alloc(|| {
            self.engine.set(&controls, &settings);
            for (at, (left, right)) in (start..).step_by(500).zip(left.chunks_mut(500).zip(right.chunks_mut(500))) {
                let seconds = at as f64 / RATE as f64;
                self.engine.set_transport(TransportPosition {
                    seconds,
                    beats: 2.0 * seconds,
                    ..TransportPosition::default()
                });
                let whole = 0..left.len();
                let mut observer = self.audio_handle.observer();
                self.engine.process_observed(&mut [left, right], whole, &mut |segment| observer.record(&segment));
            }
        });
        [left, right]
    }
}

/// Noise that 24 bits hold exactly.
fn noise(seed: u64, frames: usize) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..frames).map(|_| f32::from(rng.i16(..)) / 131_072.0).collect()
}

/// Waits for what other threads are bound to do. The limit only keeps a failure from hanging.
#[track_caller]
fn eventually(mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < Duration::from_secs(30), "it never came to pass");
        std::thread::sleep(Duration::from_millis(2));
    }
}
