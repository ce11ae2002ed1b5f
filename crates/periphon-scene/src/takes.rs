//! The captures that a scene keeps, each in a folder of its own.
//!
//! | File | Holds |
//! |---|---|
//! | `ID.log` | What one process recorded |
//! | `ID.extent` | The part of the song that is in that log |
//! | `number` | The number by which the user knows the take |
//! | `whole` | Nothing. It is removed to mark a take as lost, since a full disk can refuse a write but not a removal |
//! | `exported` | Nothing. It is there once the take has been exported |

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::{Error, background, checksummed};

/// How many takes are kept without asking.
pub const KEPT: usize = 4;

const NUMBER: &str = "number";
const WHOLE: &str = "whole";
const EXPORTED: &str = "exported";

/// One of a scene's captures.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TakeInfo {
    /// It counts up from 1, and stays the same for as long as the take is kept.
    pub number: u32,
    /// When it was armed.
    pub began: SystemTime,
    /// From its first sample of the song to its last. None for a take of the first release, which did not note that.
    pub seconds: Option<f64>,
    /// What it takes on the disk.
    pub bytes: u64,
    /// Whether a master has been made of it.
    pub is_exported: bool,
    /// What names its folder: the time at which it was armed, in microseconds.
    pub(crate) id: u64,
}

impl TakeInfo {
    /// None if the take is lost.
    pub(crate) fn read(take: &Path, id: u64) -> Option<Self> {
        let files: Vec<PathBuf> = fs::read_dir(take).ok()?.filter_map(|entry| Some(entry.ok()?.path())).collect();
        let logs = || files.iter().filter(|path| path.extension().is_some_and(|kind| kind == "log"));
        let whole = |mut all: Extent, log: &PathBuf| {
            let own: Extent = checksummed::read(&log.with_extension("extent"))?;
            all.include(own.start, own.end);
            Some(all)
        };
        is_whole(take).then(|| Self {
            number: checksummed::read(&take.join(NUMBER)).unwrap_or(1),
            began: SystemTime::UNIX_EPOCH.checked_add(Duration::from_micros(id)).unwrap_or(SystemTime::UNIX_EPOCH),
            seconds: logs().try_fold(Extent::default(), whole).map(|extent| extent.seconds()),
            bytes: logs().filter_map(|log| Some(log.metadata().ok()?.len())).sum(),
            is_exported: take.join(EXPORTED).exists(),
            id,
        })
    }

    /// Whether nothing was played during it.
    pub(crate) fn is_empty(&self) -> bool {
        self.seconds == Some(0.0)
    }

    /// Its length and its size, as in "3:25, 1.2 GB".
    pub fn summary(&self) -> String {
        let length = self.seconds.map(|seconds| seconds.ceil() as u64).map(|it| format!("{}:{:02}", it / 60, it % 60));
        let size = match self.bytes as f64 / 1e6 {
            megabytes @ 1000.0.. => format!("{:.1} GB", megabytes / 1000.0),
            megabytes => format!("{} MB", megabytes.ceil()),
        };
        format!("{}, {size}", length.as_deref().unwrap_or("length unknown"))
    }

    /// How long ago it was armed, as in "5 min ago".
    pub fn age(&self) -> String {
        match self.began.elapsed().unwrap_or_default().as_secs() / 60 {
            0 => "just now".to_owned(),
            minutes @ ..120 => format!("{minutes} min ago"),
            minutes @ ..2880 => format!("{} h ago", minutes / 60),
            minutes => format!("{} days ago", minutes / 1440),
        }
    }
}

/// A part of the song, in seconds.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Extent {
    start: f64,
    end: f64,
}

impl Extent {
    /// Grows to hold another part. A count-in before the song's start is left out.
    pub fn include(&mut self, start: f64, end: f64) {
        let other = Self { start: start.max(0.0), end };
        if self.seconds() == 0.0 && other.seconds() > 0.0 {
            *self = other;
        } else if other.seconds() > 0.0 {
            *self = Self { start: self.start.min(other.start), end: self.end.max(other.end) };
        }
    }

    pub fn seconds(&self) -> f64 {
        (self.end - self.start).max(0.0)
    }
}

pub fn extent_file(take: &Path, process: &str) -> PathBuf {
    take.join(format!("{process}.extent"))
}

/// Makes a take's folder.
pub fn begin(take: &Path, number: u32) -> Result<(), Error> {
    let make = || {
        fs::create_dir(take)?;
        checksummed::write(&take.join(NUMBER), &number)?;
        File::create(take.join(WHOLE)).map(drop)
    };
    make().map_err(Error::at(take))
}

pub fn is_whole(take: &Path) -> bool {
    take.join(WHOLE).exists()
}

pub fn mark_incomplete(take: &Path) {
    _ = fs::remove_file(take.join(WHOLE));
}

/// A failure costs the user only a question before the take is deleted.
pub fn mark_exported(take: &Path) {
    _ = File::create(take.join(EXPORTED));
}

/// Takes that are to go. They may be gigabytes, so they are not deleted under the scene's lock.
#[derive(Default)]
#[must_use]
pub struct OldTakes(Vec<PathBuf>);

impl OldTakes {
    /// From now on the take counts as lost, so the next host finishes its deletion if this one does not.
    pub fn add(&mut self, take: PathBuf) {
        mark_incomplete(&take);
        self.0.push(take);
    }

    pub fn delete(self) {
        for path in self.0 {
            // What is still open on Windows goes the next time.
            _ = fs::remove_dir_all(path);
        }
    }

    pub fn delete_in_background(self) {
        if !self.0.is_empty() {
            // Without a thread they go the next time.
            _ = background::spawn("Periphon cleanup", || self.delete());
        }
    }
}
