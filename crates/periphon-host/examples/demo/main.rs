//! Flies a sound around the room through the built plugin, and writes what comes out. `cargo xtask demo` runs this.

mod chimes;
mod sound;

use std::f64::consts::PI;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use periphon_files::wav::{self, SampleFormat, Writer};
use periphon_host::{Event, Format, Host, Setup};

use self::sound::Sound;

#[derive(Parser)]
struct Arguments {
    /// The folder of the bundles
    bundles: PathBuf,
    /// The folder to write to
    folder: PathBuf,
    /// A WAV file to use in place of the built-in sound
    input: Option<PathBuf>,
}

/// A layout in WAVE order, with the channel mask that says so.
struct DemoOutput {
    layout: &'static str,
    channels: u16,
    mask: u32,
    /// What is printed beside the name of the file.
    description: &'static str,
}

/// Binaural and stereo are for listeners without twelve loudspeakers.
const OUTPUTS: [DemoOutput; 3] = [
    DemoOutput {
        layout: "Binaural",
        channels: 2,
        mask: 0x3,
        description: "for headphones, in the room: start with this one",
    },
    DemoOutput {
        layout: "7.1.4",
        channels: 12,
        mask: 0x2D63F,
        description: "L R C LFE Lrs Rrs Lss Rss Ltf Rtf Ltr Rtr",
    },
    DemoOutput { layout: "2.0", channels: 2, mask: 0x3, description: "L R" },
];

/// The frames from one automation point to the next.
const STEP: usize = 256;
/// A longer sound repeats the flight.
const LONGEST_FLIGHT_SECONDS: usize = 16;

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(Arguments { bundles, folder, input }: Arguments) -> Result<()> {
    let sound = match input {
        Some(path) => sound::read(&path)?,
        None => chimes::play(),
    };
    fs::create_dir_all(&folder)?;
    println!("\nThe sound circles to the left at ear level, then again under the ceiling.");
    for output in &OUTPUTS {
        let path = folder.join(format!("flight-{}.wav", output.layout.to_lowercase()));
        render(&bundles, &sound, output, &path)?;
        println!("Wrote {} ({})", path.display(), output.description);
    }
    Ok(())
}

/// The room position at `progress`, from 0 to 1: two laps along the walls, rising for the second.
fn position(progress: f64) -> [f64; 3] {
    let (sin, cos) = (4.0 * PI * progress).sin_cos();
    let to_wall = sin.abs().max(cos.abs());
    let climb = ((progress - 0.45) / 0.1).min((1.0 - progress) / 0.1).clamp(0.0, 1.0);
    [-sin / to_wall, cos / to_wall, 0.5 - 0.5 * (PI * climb).cos()]
}

fn render(bundles: &Path, sound: &Sound, output: &DemoOutput, path: &Path) -> Result<()> {
    let setup =
        Setup::new(Format::Clap).bus(1, output.channels.into()).sample_rate(sound.sample_rate.into()).max_frames(STEP);
    let mut host = Host::load(bundles, &setup)?;
    host.set("layout", output.layout)?;
    host.set("order", "WAVE")?;
    host.set("headphone_distance", "Mid")?;
    let flight = sound.samples.len().min(LONGEST_FLIGHT_SECONDS * sound.sample_rate as usize);
    let format = wav::Format {
        channels: output.channels,
        rate: sound.sample_rate,
        samples: SampleFormat::Int24,
        mask: Some(output.mask),
    };
    let mut writer = Writer::create(path, format)?;
    for (index, block) in sound.samples.chunks(STEP).enumerate() {
        let [x, y, z] = position((index * STEP % flight) as f64 / flight as f64);
        let events = [("x", x), ("y", y), ("z", z)]
            .into_iter()
            .map(|(id, value)| host.event(0, id, &format!("{value:.5}")))
            .collect::<Result<Vec<Event>>>()?;
        let channels = host.render(&[block], &events)?;
        let frames = (0..block.len()).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
        writer.write(&frames.collect::<Vec<f32>>())?;
    }
    Ok(writer.finish()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flight_passes_left_back_and_right_then_repeats_them_overhead() {
        let stops: [(f64, [f64; 3]); 7] = [
            (0.0, [0.0, 1.0, 0.0]),
            (0.125, [-1.0, 0.0, 0.0]),
            (0.25, [0.0, -1.0, 0.0]),
            (0.375, [1.0, 0.0, 0.0]),
            (0.5625, [-1.0, 1.0, 1.0]),
            (0.8125, [1.0, -1.0, 1.0]),
            (1.0, [0.0, 1.0, 0.0]),
        ];
        for (progress, expected) in stops {
            let actual = position(progress);
            assert!(actual.iter().zip(expected).all(|(a, e)| (a - e).abs() < 1e-9), "{actual:?}");
        }
    }
}
