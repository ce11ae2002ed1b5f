//! The example's options and its loop, on the systems where the host has a window.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::Parser;
use periphon_host::editor::{Session, Size};
use periphon_host::{Format, Host, ParamInfo, Product, Setup};
use serde_json::Value;

/// Opens Periphon's editor while it plays, and prints the edits and keys that reach the host.
#[derive(Parser)]
struct Options {
    /// The folder that holds Periphon.clap and Periphon.vst3
    #[arg(long, value_name = "DIR")]
    bundles: PathBuf,
    /// Load the VST3 in place of the CLAP
    #[arg(long)]
    vst3: bool,
    /// Load Periphon Multi-Out
    #[arg(long)]
    multi_out: bool,
    /// Load Periphon Monitor
    #[arg(long, conflicts_with = "multi_out")]
    monitor: bool,
    /// The channel counts of the input and the output
    #[arg(long, value_name = "IN,OUT", value_parser = |text: &str| numbers(text, ','))]
    bus: Option<(u32, u32)>,
    /// The window's size in points
    #[arg(long, value_name = "WxH", value_parser = |text: &str| numbers(text, 'x'))]
    size: Option<(u32, u32)>,
    /// Pixels to a point
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Set a parameter
    #[arg(long, value_name = "ID=TEXT", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Write an entry into the saved state's `fields`, and load that state
    #[arg(long, value_name = "KEY=JSON", value_parser = assignment)]
    field: Vec<(String, String)>,
    /// What it plays. `swell` is noise that rises and falls at the level of a mix
    #[arg(long, default_value = "noise", value_parser = ["silence", "noise", "swell"])]
    input: String,
    /// How long the window stays open
    #[arg(long, default_value_t = 2.0)]
    seconds: f64,
    /// Save the window as a PNG before closing it
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
}

fn numbers(text: &str, separator: char) -> Result<(u32, u32)> {
    let (first, second) = text.split_once(separator).with_context(|| format!("`{separator}` is missing"))?;
    Ok((first.parse()?, second.parse()?))
}

fn assignment(text: &str) -> Result<(String, String)> {
    text.split_once('=').map(|(key, value)| (key.into(), value.into())).context("`=` is missing")
}

pub fn run() -> Result<()> {
    let options = Options::parse();
    let mut host = load(&options)?;
    let params = host.params().to_vec();
    let level = |seconds: f32| match options.input.as_str() {
        "noise" => 0.5,
        "swell" => 0.075 + 0.03 * (0.4 * seconds).sin() + 0.02 * (2.1 * seconds).sin(),
        _ => 0.0,
    };
    let mut rng = fastrand::Rng::with_seed(1);
    let input: Vec<f32> = (0..30 * 48_000).map(|at| level(at as f32 / 48_000.0) * (rng.f32() - 0.5)).collect();
    host.play(&input, |session| show(session, &options, &params))
}

fn load(options: &Options) -> Result<Host> {
    let mut setup = Setup::new(if options.vst3 { Format::Vst3 } else { Format::Clap }).max_frames(512);
    if options.multi_out {
        setup = setup.product(Product::MultiOut);
    } else if options.monitor {
        setup = setup.product(Product::Monitor);
    }
    if let Some((inputs, outputs)) = options.bus {
        setup = setup.bus(inputs as usize, outputs as usize);
    }
    let mut host = Host::load(&options.bundles, &setup)?;
    if !options.field.is_empty() {
        let mut state: Value = serde_json::from_slice(&host.save_json()?)?;
        for (key, json) in &options.field {
            state["fields"][key] = json.as_str().into();
        }
        host.load_json(&serde_json::to_vec(&state)?)?;
    }
    options.set.iter().try_for_each(|(id, text)| host.set(id, text))?;
    Ok(host)
}

fn show(session: &mut Session, options: &Options, params: &[ParamInfo]) -> Result<()> {
    session.open(options.scale)?;
    if let Some((width, height)) = options.size {
        session.resize(Size { width, height }.scaled(options.scale))?;
    }
    let Size { width, height } = session.window()?.size()?;
    println!("window {} {width}x{height}", session.window()?.id());
    let opened = Instant::now();
    while opened.elapsed().as_secs_f64() < options.seconds {
        session.play(1)?;
        if !session.is_open() {
            return Ok(());
        }
        for edit in session.take_edits() {
            let name = params.iter().find(|info| info.id == edit.param).map_or("?", |info| &info.name);
            println!("edit {name}: {:?}", edit.action);
        }
        session.window()?.take_keys().iter().for_each(|code| println!("key {code:#x}"));
    }
    let Some(path) = &options.screenshot else { return Ok(()) };
    session.window()?.screenshot()?.save(path).with_context(|| format!("cannot write {}", path.display()))
}
