//! A hidden folder beside some outputs, in which they are written and checked before they take their places.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::wav::writer::{folder_of, resolve};
use crate::{Cause, Error};

/// Dropping it leaves nothing behind.
pub(crate) struct Staging {
    folder: TempDir,
    /// The output that the caller named, with any link followed.
    target: PathBuf,
}

impl Staging {
    pub fn beside(target: &Path) -> Result<Self, Error> {
        let make = || {
            let target = resolve(target)?;
            let folder =
                tempfile::Builder::new().prefix(".periphon-").suffix(".part").tempdir_in(folder_of(&target))?;
            Ok(Self { folder, target })
        };
        make().map_err(|error| Cause::Write(error).in_file(target))
    }

    /// Where to write the output that the caller named. Any others go beside it.
    pub fn path(&self) -> PathBuf {
        self.folder.path().join(self.target.file_name().unwrap_or_default())
    }

    /// Where a file that has been written here will be.
    pub fn destination(&self, staged: &Path) -> PathBuf {
        self.target.with_file_name(staged.file_name().map(OsString::from).unwrap_or_default())
    }

    /// Moves the `files` to their places, in order, unless any of those is taken by something that is not a file.
    pub fn persist(self, files: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
        let destinations: Vec<PathBuf> = files.iter().map(|file| self.destination(file)).collect();
        let failed = |path: &Path, error| Cause::Write(error).in_file(path);
        destinations.iter().try_for_each(|path| resolve(path).map(drop).map_err(|error| failed(path, error)))?;
        for (file, destination) in files.iter().zip(&destinations) {
            std::fs::rename(file, destination).map_err(|error| failed(destination, error))?;
        }
        Ok(destinations)
    }

    /// The same error, about the file that the user knows of.
    pub fn name_in(&self, error: Error) -> Error {
        if error.file.starts_with(self.folder.path()) {
            error.cause.in_file(&self.destination(&error.file))
        } else {
            error
        }
    }
}
