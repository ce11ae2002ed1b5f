//! The time and the memory that the export of a mixed song takes. `cargo xtask bench` runs it.
//!
//! Its arguments are the song's seconds and the mix's channels, 2 or 12. Five minutes need 12 GB of disk for a while.

use std::f32::consts::TAU;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use periphon_host::{Format, Host, Product, Setup, resident_kib};
use periphon_scene::{ExportOptions, Scene};
use serde_json::Value;

const RATE: usize = 48_000;
const BLOCK: usize = 1000;
const TRACKS: usize = 64;
const SCENE: &str = "Export benchmark";

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    match &words[..] {
        [mode] => export(mode == "faders"),
        [seconds, width] => measure(seconds.parse()?, width.parse()?),
        _ => [(30, 2), (300, 2), (300, 12)].into_iter().try_for_each(|(seconds, width)| measure(seconds, width)),
    }
}

fn measure(seconds: usize, width: usize) -> Result<()> {
    let scene = Scene::named(SCENE)?;
    capture(&scene, seconds, width)?;
    println!("{TRACKS} tracks on {width} channels: {}", scene.overview().takes[0].summary());
    // Each export has a process of its own, so that the plugins' memory does not count.
    let run = |mode: &str| Command::new(std::env::current_exe()?).arg(mode).status();
    let outcomes = ["plain", "faders"].map(run);
    scene.discard()?;
    for status in outcomes {
        ensure!(status?.success(), "an export failed");
    }
    Ok(())
}

fn export(with_faders: bool) -> Result<()> {
    let master = Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmark master.wav");
    let mut options = ExportOptions::default();
    options.faders = with_faders;
    let mut most = None;
    let mut calls = 0;
    let mut note_memory = |_| {
        calls += 1;
        most = most.max((calls % 8 == 0).then(resident_kib).flatten());
        true
    };
    let began = Instant::now();
    let exported = Scene::named(SCENE)?.export_with(&master, &options, &mut note_memory)?;
    let time = began.elapsed();
    std::fs::remove_file(master)?;
    let memory = most.map_or("memory not measured".to_owned(), |kib| format!("{} MiB", kib / 1024));
    match exported.faders {
        Some(report) => {
            println!("  with faders     {time:>6.1?}, {memory}, {:.0} dB unexplained", report.unexplained.0)
        }
        None => println!("  without faders  {time:>6.1?}, {memory}"),
    }
    Ok(())
}

fn load(product: Product, inputs: usize, outputs: usize) -> Result<Host> {
    let mut setup = Setup::new(Format::Clap).product(product).bus(inputs, outputs).max_frames(BLOCK);
    setup.offline = true;
    let mut host = Host::load(&PathBuf::from(env!("CARGO_TARGET_TMPDIR")).with_file_name("bundled"), &setup)?;
    let mut state: Value = serde_json::from_slice(&host.save_json()?)?;
    state["fields"]["scene"] = serde_json::to_string(SCENE)?.into();
    host.load_json(&serde_json::to_vec(&state)?)?;
    Ok(host)
}

/// One track in eight is ridden throughout, and another is muted for one second in ten.
fn fader(track: usize, sample: usize) -> f32 {
    match track % 8 {
        0 => 0.5 + 0.3 * (TAU * (sample % (7 * RATE)) as f32 / (7 * RATE) as f32 + track as f32).sin(),
        1 => f32::from(!(sample / RATE + track).is_multiple_of(10)),
        other => other as f32 / 8.0,
    }
}

/// Mono tracks of noise that never rest, all over the room.
fn capture(scene: &Scene, seconds: usize, width: usize) -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tracks = (0..TRACKS).map(|_| load(Product::Periphon, 1, width)).collect::<Result<Vec<Host>>>()?;
    for host in &mut tracks {
        ["x", "y", "z"].iter().try_for_each(|id| host.set_normalised(id, rng.f64()))?;
    }
    let mut monitor = load(Product::Monitor, width, width)?;
    monitor.wait_until("all to join", |_| {
        Ok((scene.overview().members.len(), scene.overview().monitors) == (TRACKS, 1))
    })?;
    scene.arm()?;
    scene.settle()?;
    for start in (0..seconds * RATE).step_by(BLOCK) {
        monitor.inputs_mut().for_each(|input| input.fill(0.0));
        for (track, host) in tracks.iter_mut().enumerate() {
            host.inputs_mut().for_each(|input| input.fill_with(|| 0.1 * (rng.f32() - 0.5)));
            host.process(BLOCK, &[])?;
            let gains: [f32; BLOCK] = std::array::from_fn(|at| fader(track, start + at));
            for (sum, sent) in monitor.inputs_mut().zip(host.outputs()) {
                sum.iter_mut().zip(sent).zip(gains).for_each(|((sum, sample), gain)| *sum += gain * sample);
            }
        }
        monitor.process(BLOCK, &[])?;
    }
    scene.stop()?;
    scene.settle()?;
    Ok(())
}
