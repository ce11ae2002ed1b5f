//! `periphon scene`

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, anyhow, bail};
use periphon_files::check::Specification;
use periphon_scene::{Error, ExportOptions, Overview, Profile, Scene};

use crate::check;
use crate::conversion::Conversion;
use crate::terminal::{self, printable};

/// Capture the running plugins of a scene, and export them as an ADM master
#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
    /// The scene's name, as in the plugins' Scene tab
    #[arg(long, global = true, value_name = "NAME", default_value = Scene::DEFAULT_NAME)]
    scene: String,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the instances
    List,
    /// Begin a new take. It returns when every instance is ready
    Arm {
        /// Warn at once if the sample rate does not suit this profile
        #[arg(long, default_value = "ebu")]
        profile: Profile,
    },
    /// End the capture
    Stop,
    /// List the takes that are kept
    Takes,
    /// Delete a take
    Discard {
        /// Its number, as `takes` lists it
        take: u32,
        /// Do not ask, even if it was never exported
        #[arg(long)]
        force: bool,
    },
    /// Write the capture as an ADM master or an MPEG-H item. Times are those of the song
    Export(Box<Export>),
}

#[derive(clap::Args)]
struct Export {
    #[arg(value_name = "OUT.wav")]
    output: PathBuf,
    /// The take's number, as `takes` lists it [default: the last capture]
    #[arg(long, value_name = "N")]
    take: Option<u32>,
    /// Leave out the host's faders, and write each track as it was at its insert
    #[arg(long)]
    no_faders: bool,
    /// Check the master afterwards, as `periphon check` does: profile, music or r128
    #[arg(long, value_name = "NAME")]
    spec: Option<Specification>,
    /// Do not ask before replacing a file. Only a terminal is ever asked
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    conversion: Conversion,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let scene = Scene::named(&arguments.scene)?;
    let out = &mut std::io::stdout().lock();
    match &arguments.action {
        Action::List => list(out, &scene, &scene.overview()),
        Action::Arm { profile } => arm(out, &scene, *profile),
        Action::Stop => {
            scene.stop()?;
            let has_capture = without_fault(scene.settle()?)?.has_capture;
            Ok(writeln!(out, "{}", if has_capture { "Stopped." } else { "Nothing was armed." })?)
        }
        Action::Takes => takes(out, &scene.overview()),
        &Action::Discard { take, force } => discard(out, &scene, take, force),
        Action::Export(arguments) => return export(out, &scene, arguments),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn arm(out: &mut impl Write, scene: &Scene, profile: Profile) -> Result<()> {
    scene.arm()?;
    let overview = without_fault(scene.settle()?)?;
    let monitor = if overview.monitors > 0 { " and the Monitor" } else { "" };
    writeln!(out, "Armed {}{monitor}. Play or bounce, then stop.", instances(overview.members.len()))?;
    overview.rate_warning(profile).iter().for_each(|warning| eprintln!("periphon: warning: {warning}"));
    for take in overview.surplus_takes() {
        eprintln!(
            "periphon: warning: take {} ({}) is kept because it was never exported. Export it or discard it",
            take.number,
            take.summary()
        );
    }
    Ok(())
}

fn takes(out: &mut impl Write, overview: &Overview) -> Result<()> {
    if overview.takes.is_empty() {
        writeln!(out, "No take is kept.")?;
    }
    for take in &overview.takes {
        let exported = if take.is_exported { "exported" } else { "never exported" };
        writeln!(out, "{:>4}  {}, {}, {exported}", take.number, take.summary(), take.age())?;
    }
    Ok(())
}

fn discard(out: &mut impl Write, scene: &Scene, number: u32, force: bool) -> Result<()> {
    let takes = scene.overview().takes;
    let take = takes.iter().find(|take| take.number == number).ok_or(Error::NoSuchTake(number))?;
    if !(force || take.is_exported)
        && terminal::ask(&format!("Take {number} was never exported. Delete it?"))? != Some(true)
    {
        bail!("take {number} was never exported, so it is kept. Give --force to delete it");
    }
    scene.discard_take(number)?;
    Ok(writeln!(out, "Deleted take {number} ({}).", take.summary())?)
}

/// Turns a fault of the capture into an error.
fn without_fault(overview: Overview) -> Result<Overview> {
    match &overview.capture_fault {
        Some(fault) => bail!("{fault}"),
        None => Ok(overview),
    }
}

fn instances(count: usize) -> String {
    format!("{count} instance{}", if count == 1 { "" } else { "s" })
}

fn list(out: &mut impl Write, scene: &Scene, overview: &Overview) -> Result<()> {
    let capture = match overview {
        Overview { armed: true, seconds, .. } => format!("armed, {seconds} s captured"),
        Overview { has_capture: true, .. } => "a capture to export".to_owned(),
        _ => "nothing captured".to_owned(),
    };
    let monitor = if overview.monitors > 0 { " and a Monitor" } else { "" };
    writeln!(out, "{}: {}{monitor}, {capture}", printable(scene.name()), instances(overview.members.len()))?;
    for member in &overview.members {
        writeln!(out, "{:>4}  {}", member.number, printable(&member.name))?;
    }
    for member in &overview.members {
        if let Some(own) = member.wanted_number() {
            let name = printable(&member.name);
            eprintln!(
                "periphon: warning: {name} is lent {} while another instance has its number {own}",
                member.number
            );
        }
    }
    for fault in overview.capture_fault.iter().chain(&overview.osc_fault) {
        eprintln!("periphon: warning: {}", printable(fault));
    }
    Ok(())
}

fn export(out: &mut impl Write, scene: &Scene, arguments: &Export) -> Result<ExitCode> {
    let output = &arguments.output;
    let mut options = ExportOptions::default();
    options.conversion = arguments.conversion.options(output)?;
    options.take = arguments.take;
    options.faders = !arguments.no_faders;
    options.specification = arguments.spec;
    if !arguments.force && output.exists() && terminal::ask(&format!("Replace {}?", output.display()))? == Some(false) {
        bail!("{}: it was left as it is", output.display());
    }
    let exported = terminal::with_progress(|progress| scene.export_with(output, &options, progress))?;
    let exported = exported.map_err(|error| match error {
        Error::File(error) => anyhow!("{error}"),
        error => anyhow!("{}: it was not written: {error}", output.display()),
    })?;
    writeln!(out, "{}: {}", printable(&exported.path.display().to_string()), exported.summary())?;
    if let Some(report) = &exported.faders {
        let width = report.tracks.iter().map(|fader| fader.name.chars().count()).max().unwrap_or(0);
        for fader in &report.tracks {
            writeln!(out, "  {:width$}  {fader}", printable(&fader.name))?;
        }
        writeln!(out, "Unexplained: {:.1} dB of the mix", report.unexplained.0)?;
    }
    exported.notes.iter().for_each(|note| eprintln!("periphon: warning: {}", printable(note)));
    exported.report.iter().try_for_each(|report| check::print(out, report))?;
    Ok(exported.report.as_ref().map_or(ExitCode::SUCCESS, check::status))
}
