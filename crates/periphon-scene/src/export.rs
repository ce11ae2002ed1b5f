//! A capture as an ADM master, with a report of what the master does not carry.

use std::path::Path;

use periphon_files::adm::{self, Loss, LossKind, Profile, WriteError};

use crate::Error;
use crate::capture::{FaderReport, Take};

/// How [`Scene::export_with`](crate::Scene::export_with) writes a master. Start from `ExportOptions::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The rules that the master keeps to.
    pub profile: Profile,
    /// The number of the take. None, the default, is the last capture.
    pub take: Option<u32>,
    /// Whether the host's faders are recovered, if a Monitor recorded the mix. They are by default.
    pub faders: bool,
}

impl Default for ExportOptions {
    fn default() -> Self {
        Self { profile: Profile::default(), take: None, faders: true }
    }
}

/// What [`Scene::export`](crate::Scene::export) has written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exported {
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
}

impl Exported {
    /// The master's contents and its length, in one line.
    pub fn summary(&self) -> String {
        let Self { objects, bed_channels, hoa_channels, start, seconds, .. } = self;
        let count = |count: &usize, noun| format!("{count} {noun}{}", if *count == 1 { "" } else { "s" });
        let objects = count(objects, "object");
        let bed = count(bed_channels, "bed channel");
        let contents = match hoa_channels {
            0 => format!("{objects} and {bed}"),
            _ => format!("{objects}, {bed} and {}", count(hoa_channels, "Ambisonic channel")),
        };
        format!("{contents}, {seconds:.3} s long, from {start:.3} s in the song")
    }
}

pub(crate) fn write(
    take: Take,
    path: &Path,
    profile: Profile,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Exported, Error> {
    let written = adm::write(&take.programme, path, profile, progress).map_err(|error| match error {
        WriteError::Cancelled => Error::Cancelled,
        WriteError::File(error) => Error::File(error),
        unfit => Error::Unfit(unfit.to_string()),
    })?;
    let rate = f64::from(take.programme.rate());
    Ok(Exported {
        objects: written.objects,
        bed_channels: written.bed_channels,
        hoa_channels: written.hoa_channels,
        start: take.start as f64 / rate,
        seconds: take.programme.frames() as f64 / rate,
        notes: notes(&take, &written.losses),
        faders: take.faders,
    })
}

/// What the capture could not put into its programme, and then what the profile could not hold of that.
fn notes(take: &Take, losses: &[Loss]) -> Vec<String> {
    let mut remarks = Remarks::default();
    for track in &take.tracks {
        track.caveats.sentences().for_each(|sentence| remarks.add(sentence.to_owned(), &track.name));
    }
    for loss in losses {
        // Clipping is a property of the master's channel. Any other loss is put right on the host's track.
        if loss.kind == LossKind::Clipped {
            remarks.add(loss.kind.to_string(), &loss.channel);
        } else {
            loss.tracks.iter().for_each(|&track| remarks.add(loss.kind.to_string(), &take.tracks[track].name));
        }
    }
    let remarks = remarks.0.into_iter().map(|(remark, names)| format!("{remark}: {}", names.join(", ")));
    take.notes.iter().cloned().chain(take.faders.iter().flat_map(FaderReport::warnings)).chain(remarks).collect()
}

/// Each remark once, with the quoted names that it is about.
#[derive(Default)]
struct Remarks(Vec<(String, Vec<String>)>);

impl Remarks {
    fn add(&mut self, remark: String, name: &str) {
        let name = format!("\"{name}\"");
        match self.0.iter_mut().find(|(known, _)| *known == remark) {
            Some((_, names)) if names.contains(&name) => {}
            Some((_, names)) => names.push(name),
            None => self.0.push((remark, vec![name])),
        }
    }
}
