//! A capture as a master, with a report of what the master does not carry.

use std::path::{Path, PathBuf};

use periphon_core::Decibels;
use periphon_files::Programme;
use periphon_files::adm::{Loss, LossKind, WriteError};
use periphon_files::check::{self, Report, Specification};
use periphon_files::convert::{self, ConvertOptions};

use crate::Error;
use crate::capture::{FaderReport, Take, TrackOrigin};

/// The share of the writing and the checking that the writing is.
const WRITING: f64 = 0.7;
/// What every capture loses in a format that has its own steps and its own bed. The manual says so, and a note on each
/// export would hide those that the user can act on.
const INHERENT: [LossKind; 2] = [LossKind::Steps, LossKind::BedPlacement];

/// How [`Scene::export_with`](crate::Scene::export_with) writes a master. Start from `ExportOptions::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The format, and how the take is changed on its way there. Its times are those of the song.
    pub conversion: ConvertOptions,
    /// What the master is checked against once it has been written. By default it is not checked.
    pub specification: Option<Specification>,
    /// The number of the take. None, the default, is the last capture.
    pub take: Option<u32>,
    /// Whether the host's faders are recovered, if a Monitor recorded the mix. They are by default.
    pub faders: bool,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self { conversion: ConvertOptions::default(), specification: None, take: None, faders: true }
    }
}

/// What [`Scene::export`](crate::Scene::export) has written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exported {
    /// The file by which it is opened.
    pub path: PathBuf,
    /// How many objects the master has.
    pub objects: usize,
    /// How many channels its beds have.
    pub bed_channels: usize,
    /// How many channels its Ambisonic scenes have.
    pub hoa_channels: usize,
    /// Where in the song the file starts, in seconds.
    pub start: f64,
    /// The length of the file.
    pub seconds: f64,
    /// What the file does not carry as it was heard, a sentence each.
    pub notes: Vec<String>,
    /// How the mix was made of the tracks. None if the master has them as they were at their inserts.
    pub faders: Option<FaderReport>,
    /// The gain that brought it to its loudness target, if it had one.
    pub gain: Option<Decibels>,
    /// None unless a check was asked for.
    pub report: Option<Report>,
    /// Its contents and its length.
    summary: String,
}

impl Exported {
    /// The master's contents and its length, in one line.
    pub fn summary(&self) -> String {
        let gain = self.gain.map(|gain| format!(", at {:+.1} dB", gain.0)).unwrap_or_default();
        format!("{}, from {:.3} s in the song{gain}", self.summary, self.start)
    }
}

pub(crate) fn write(
    take: Take,
    path: &Path,
    options: &ExportOptions,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Exported, Error> {
    let Take { programme, start, tracks, faders, mut notes } = take;
    let origin = start as f64 / f64::from(programme.rate());
    let mut conversion = options.conversion;
    conversion.from = conversion.from.map(|time| time - origin);
    conversion.to = conversion.to.map(|time| time - origin);
    let writing = if options.specification.is_some() { WRITING } else { 1.0 };
    let converted = convert::convert(programme, path, &conversion, &mut |share| progress(writing * share));
    let converted = converted.map_err(|error| match error {
        WriteError::Cancelled => Error::Cancelled,
        WriteError::File(error) => Error::File(error),
        unfit => Error::Unfit(unfit.to_string()),
    })?;
    notes.extend(faders.iter().flat_map(FaderReport::warnings));
    notes.extend(remarks(&tracks, &converted.written.losses));

    let check = |specification| {
        let master = Programme::open(&converted.path, &Default::default())?;
        check::check(&master, specification, &mut |share| progress(writing + (1.0 - writing) * share))
    };
    // The master is there by now, so a check that fails or is cancelled does not undo the export.
    let report = options.specification.map(check).transpose().unwrap_or_else(|error: WriteError| {
        notes.push(format!("The master was written, but not checked: {error}"));
        None
    });
    Ok(Exported {
        summary: converted.summary(),
        objects: converted.written.objects,
        bed_channels: converted.written.bed_channels,
        hoa_channels: converted.written.hoa_channels,
        start: origin + converted.start,
        seconds: converted.seconds,
        gain: converted.gain,
        path: converted.path,
        notes,
        faders,
        report,
    })
}

/// What the capture could not put into its programme, and then what the profile could not hold of that.
fn remarks(tracks: &[TrackOrigin], losses: &[Loss]) -> impl Iterator<Item = String> {
    let mut remarks = Remarks::default();
    for track in tracks {
        track.caveats.sentences().for_each(|sentence| remarks.add(sentence.to_owned(), &track.name));
    }
    for loss in losses.iter().filter(|loss| !INHERENT.contains(&loss.kind)) {
        let origins: Vec<&TrackOrigin> = loss.tracks.iter().filter_map(|&track| tracks.get(track)).collect();
        // Clipping is a property of the master's channel. Any other loss is put right on the host's track, if it has one.
        if loss.kind == LossKind::Clipped || origins.is_empty() {
            remarks.add(loss.kind.to_string(), &loss.channel);
        } else {
            origins.iter().for_each(|origin| remarks.add(loss.kind.to_string(), &origin.name));
        }
    }
    remarks
        .0
        .into_iter()
        .map(|(remark, names)| if names.is_empty() { remark } else { format!("{remark}: {}", names.join(", ")) })
}

/// Each remark once, with the quoted names that it is about.
#[derive(Default)]
struct Remarks(Vec<(String, Vec<String>)>);

impl Remarks {
    fn add(&mut self, remark: String, name: &str) {
        let index = self.0.iter().position(|(known, _)| *known == remark).unwrap_or_else(|| {
            self.0.push((remark, Vec::new()));
            self.0.len() - 1
        });
        let quoted = format!("\"{name}\"");
        let names = &mut self.0[index].1;
        if !name.is_empty() && !names.contains(&quoted) {
            names.push(quoted);
        }
    }
}
