//! An export that an editor has asked for.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use crate::{Error, ExportOptions, Exported, Scene, background};

/// How far the last [`Link::export`](super::Link::export) has got.
#[derive(Clone, Debug, Default)]
pub enum ExportState {
    /// There has been none, or it has been forgotten.
    #[default]
    Idle,
    /// It is under way, and this share of it is done, from 0 to 1.
    Running(f64),
    /// The master has been written.
    Done(Arc<Exported>),
    /// It failed or was cancelled, and has left no file.
    Failed(Arc<Error>),
}

/// What an export's thread shares with the editor.
#[derive(Default)]
pub(super) struct Export {
    state: Mutex<ExportState>,
    cancelled: AtomicBool,
}

impl Export {
    pub fn start(scene: Scene, path: PathBuf, options: ExportOptions) -> Result<Arc<Self>, Error> {
        let export = Arc::new(Self { state: Mutex::new(ExportState::Running(0.0)), cancelled: false.into() });
        let shared = export.clone();
        let run = move || {
            let mut progress = |share| {
                *shared.state.lock() = ExportState::Running(share);
                !shared.cancelled.load(Relaxed)
            };
            let outcome = catch_unwind(AssertUnwindSafe(|| scene.export_with(&path, &options, &mut progress)));
            *shared.state.lock() = match outcome {
                Ok(Ok(exported)) => ExportState::Done(Arc::new(exported)),
                Ok(Err(error)) => ExportState::Failed(Arc::new(error)),
                Err(_) => ExportState::Failed(Arc::new(Error::Panicked)),
            };
        };
        background::spawn("Periphon export", run).map_err(Error::NoThread)?;
        Ok(export)
    }

    pub fn state(&self) -> ExportState {
        match self.state.lock().clone() {
            ExportState::Running(_) if self.cancelled.load(Relaxed) => ExportState::Failed(Arc::new(Error::Cancelled)),
            state => state,
        }
    }

    pub fn forget(&self) {
        let mut state = self.state.lock();
        if !matches!(*state, ExportState::Running(_)) {
            *state = ExportState::Idle;
        }
    }

    /// Returns at once. The export's own thread deletes the unfinished file, which may be large.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }
}
