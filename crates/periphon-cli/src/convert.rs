//! `periphon convert`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use periphon_core::{Choice, RendererKind};
use periphon_files::Programme;
use periphon_files::adm::WriteError;
use periphon_files::convert::{MasterFormat, convert};

use crate::conversion::Conversion;
use crate::personalise::Personalisation;
use crate::selection::Selection;
use crate::terminal::{self, printable};

const EXAMPLES: &str = "\
Examples:
  periphon convert dolby.wav ebu.wav
  periphon convert --profile atmos --loudness-target -18 --from 0:02 master.wav delivery.wav
  periphon convert --objects 16 master.wav item.oam";

/// Write anything that `render` reads as an ADM master or an MPEG-H item, and list what that loses
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Anything that `render` reads
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The master, or the item's .oam or .ham file. Its WAV files go beside that
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    conversion: Conversion,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    personalisation: Personalisation,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { input, output, .. } = arguments;
    let options = arguments.conversion.options(output)?;
    let mut programme = Programme::open(input, &arguments.selection.options()?)?;
    arguments.personalisation.apply(&mut programme)?;
    crate::outputs::protect([output.as_path()], arguments.selection.files())?;
    let warnings = programme.warnings().to_vec();
    let old_renderer = programme.renderer();

    let converted = terminal::with_progress(|progress| convert(programme, output, &options, progress))?;
    let converted = converted.map_err(|error| match error {
        WriteError::File(error) => anyhow!("{error}"),
        error => anyhow!("{}: it was not written: {error}", output.display()),
    })?;
    terminal::warn(input, &warnings);
    terminal::warn(&converted.path, &converted.loss_sentences());
    let out = &mut std::io::stdout().lock();
    writeln!(out, "{}: {}", printable(&converted.path.display().to_string()), converted.summary())?;
    if let Some(gain) = converted.gain {
        writeln!(out, "Its level is changed by {:+.1} dB.", gain.0)?;
    }
    let renderer = if options.format == MasterFormat::MpegH { RendererKind::MpegH } else { RendererKind::Adm };
    if renderer != old_renderer {
        writeln!(
            out,
            "Its own renderer is {}. To hear it as before, give --renderer {}.",
            renderer.name(),
            old_renderer.id()
        )?;
    }
    Ok(())
}
