//! The `periphon` command.

mod check;
mod conversion;
mod convert;
mod gains;
mod info;
mod layouts;
mod outputs;
mod personalise;
mod render;
mod scene;
mod selection;
mod target;
mod terminal;

use std::io;
use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  periphon info master.wav
  periphon render -s 7.1.4 master.wav out.wav
  periphon convert --profile atmos master.wav delivery.wav
  periphon check --spec music delivery.wav
  periphon layouts";

/// Periphon's object-audio renderers, from the command line.
#[derive(Parser)]
#[command(name = "periphon", version, after_help = EXAMPLES)]
enum Command {
    Render(Box<render::Arguments>),
    Convert(Box<convert::Arguments>),
    Check(check::Arguments),
    Info(info::Arguments),
    Gains(gains::Arguments),
    Layouts(layouts::Arguments),
    Scene(scene::Arguments),
}

fn main() -> ExitCode {
    let done = |()| ExitCode::SUCCESS;
    let result = match Command::parse() {
        Command::Render(arguments) => render::run(&arguments).map(done),
        Command::Convert(arguments) => convert::run(&arguments).map(done),
        Command::Check(arguments) => check::run(&arguments),
        Command::Info(arguments) => info::run(&arguments).map(done),
        Command::Gains(arguments) => gains::run(&arguments).map(done),
        Command::Layouts(arguments) => layouts::run(&arguments).map(done),
        Command::Scene(arguments) => scene::run(&arguments),
    };
    match result {
        Ok(status) => status,
        // It is no fault if the reader of the output stops early, as `head` does.
        Err(error) if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("periphon: {}", terminal::printable(&format!("{error:#}")));
            ExitCode::FAILURE
        }
    }
}
