//! `periphon check`

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use periphon_core::Choice;
use periphon_files::Programme;
use periphon_files::adm::WriteError;
use periphon_files::check::{Report, Specification, Verdict, check};

use crate::selection::Selection;
use crate::terminal::{self, printable, printable_json};

const EXAMPLES: &str = "\
It exits with 0 if the master passes, 3 if it fails, and 1 if it cannot be read.

Examples:
  periphon check master.wav
  periphon check --spec music master.wav
  periphon check --spec r128 --json master.wav";

/// The exit status of a master that fails. 1 is an error, and 2 a wrong use of the command.
const FAILS: u8 = 3;

/// Say whether a master would be accepted, and what to do if not
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Anything that `render` reads
    #[arg(value_name = "MASTER")]
    input: PathBuf,
    /// profile, for its profile's rules alone; music, for streaming services; or r128, for EBU R 128
    #[arg(long, value_name = "NAME", default_value = "profile")]
    spec: Specification,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let programme = Programme::open(&arguments.input, &arguments.selection.options()?)?;
    let report = terminal::with_progress(|progress| check(&programme, arguments.spec, progress))?;
    let report = report.map_err(|error| match error {
        WriteError::Cancelled => anyhow!("{}: its check was interrupted", arguments.input.display()),
        error => error.into(),
    })?;
    let out = &mut std::io::stdout().lock();
    let printed = match arguments.json {
        true => writeln!(out, "{}", printable_json(&serde_json::to_string_pretty(&report)?)),
        false => print(out, &report),
    };
    // A reader that stops early must not turn a failure into a success.
    if report.passes { Ok(printed.map(|()| ExitCode::SUCCESS)?) } else { Ok(status(&report)) }
}

pub fn status(report: &Report) -> ExitCode {
    if report.passes { ExitCode::SUCCESS } else { ExitCode::from(FAILS) }
}

pub fn print(out: &mut impl Write, report: &Report) -> std::io::Result<()> {
    for finding in &report.findings {
        let verdict = match finding.verdict {
            Verdict::Pass => "ok",
            Verdict::Warning => "warning",
            Verdict::Fail => "FAIL",
        };
        writeln!(out, "{verdict:8} {}", printable(&finding.message))?;
        finding.advice.iter().try_for_each(|advice| writeln!(out, "{:8}   {advice}", ""))?;
    }
    writeln!(out, "It {}: {}", if report.passes { "passes" } else { "fails" }, report.specification.name())
}
