//! Why a scene cannot be joined, captured or exported.

use std::io;
use std::path::{Path, PathBuf};

/// Why a scene cannot be joined, captured or exported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system names no folder in which scenes could be kept.
    #[error("there is no folder for this user's data, so set PERIPHON_SCENE_DIR")]
    NoFolder,
    /// A file or a folder of the scene cannot be read or written.
    #[error("{} cannot be used: {cause}", path.display())]
    Io {
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The scene with this name has no members.
    #[error("no instance of Periphon is running in the scene {0:?}")]
    Empty(String),
    /// A process has hung, while it held the scene's lock or before it followed a command.
    #[error("a process in the scene does not answer")]
    NoAnswer,
    /// A capture cannot be exported while it goes on.
    #[error("the capture is still armed, so stop it first")]
    Armed,
    /// There is no capture, or nothing was played during it.
    #[error("nothing has been captured: arm, play or bounce, and stop")]
    NoCapture,
    /// The scene has no take with this number.
    #[error("there is no take {0}")]
    NoSuchTake(u32),
    /// A process could not write all that it captured.
    #[error("part of the capture could not be written, as when the disk is full, so make room and capture again")]
    Incomplete,
    /// A log of the capture is corrupt.
    #[error("{} is damaged at byte {offset}", path.display())]
    Damaged {
        /// The log.
        path: PathBuf,
        /// Where the damage begins, in bytes.
        offset: u64,
    },
    /// An instance played faster than its capture could be written.
    #[error(
        "{name:?} lost audio from {from:.2} s to {to:.2} s because the disk fell behind, so capture again. \
         For a fast bounce, have the host tell plugins of offline rendering"
    )]
    Overrun {
        /// The object's name.
        name: String,
        /// The start of the first gap, in seconds of the host's timeline.
        from: f64,
        /// The end of the last gap, in seconds of the host's timeline.
        to: f64,
    },
    /// The capture holds audio at both of these sample rates.
    #[error("the capture mixes {0} Hz and {1} Hz, so capture again at one rate")]
    MixedRates(u32, u32),
    /// The profile, or the file format, has no room for the capture.
    #[error("{0}")]
    Unfit(String),
    /// The caller has cancelled the export.
    #[error("the export was cancelled")]
    Cancelled,
    /// The instance has not yet joined its scene.
    #[error("the plugin has not joined a scene")]
    NotJoined,
    /// The instance has waited too long to join its scene.
    #[error("the disk with the scene's folder does not answer")]
    DiskTimedOut,
    /// The system refused a thread for a command or an export.
    #[error("no thread could be started: {0}")]
    NoThread(io::Error),
    /// A command or an export panicked, which is a bug in Periphon.
    #[error("Periphon met a fault of its own")]
    Panicked,
    /// The master cannot be written.
    #[error(transparent)]
    File(#[from] periphon_files::Error),
}

impl Error {
    pub(crate) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { path: path.to_owned(), cause }
    }
}
