//! A scene's folder, and the files in it.
//!
//! | File | Holds |
//! |---|---|
//! | `lock` | Locked by whoever changes `control` or takes a number |
//! | `control` | [`Control`] |
//! | `watched` | When an open editor last wanted positions and levels |
//! | `metered` | When a Monitor's open editor last wanted the tracks' loudness |
//! | `ID.presence` | One process's [`Presence`] |
//! | `ID.alive` | Locked by that process. The system lets go if it crashes |
//! | `osc-port`, `osc-orders` | Locked by the process that has the port, and the commands that it has received |
//! | `take-N/` | A capture: see [`crate::takes`] |

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use std::{env, io};

use crate::records::{Control, Presence};
use crate::takes::{self, OldTakes, TakeInfo};
use crate::{Error, checksummed};

/// The lock is held for a few small writes. Any longer, and its holder has hung.
pub const LOCK_TIMEOUT: Duration = Duration::from_secs(2);

/// The live processes, by their ids.
pub type Processes = BTreeMap<String, Presence>;

#[derive(Clone, Debug, PartialEq)]
pub struct Folder(PathBuf);

/// Where this user's scenes are.
pub fn root() -> Option<PathBuf> {
    let chosen = env::var_os("PERIPHON_SCENE_DIR").filter(|path| !path.is_empty());
    chosen.map(PathBuf::from).or_else(|| Some(dirs::data_local_dir()?.join("Periphon").join("scenes")))
}

/// Microseconds by the clock that all processes share.
pub fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64)
}

impl Folder {
    /// Any name gives a folder that every system accepts. Letter case does not count.
    pub fn of(root: &Path, scene: &str) -> Self {
        let scene = scene.to_lowercase();
        let legible: String = scene.chars().filter(char::is_ascii_alphanumeric).take(24).collect();
        Self(root.join(format!("{legible}-{:08x}", crc32fast::hash(scene.as_bytes()))))
    }

    pub fn create(&self) -> Result<(), Error> {
        make_private(&self.0).map_err(Error::at(&self.0))
    }

    /// The folder of another scene in the same place.
    pub fn sibling(&self, scene: &str) -> Self {
        Self::of(self.0.parent().unwrap_or(&self.0), scene)
    }

    pub fn exists(&self) -> bool {
        self.0.exists()
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn take(&self, take: u64) -> PathBuf {
        self.file(&format!("take-{take}"))
    }

    fn take_ids(&self) -> impl Iterator<Item = u64> + use<> {
        self.names().filter_map(|name| name.strip_prefix("take-")?.parse().ok())
    }

    /// The takes that are not lost, from the newest to the oldest. Some may be empty.
    pub fn takes(&self) -> Vec<TakeInfo> {
        let mut takes: Vec<TakeInfo> = self.take_ids().filter_map(|id| TakeInfo::read(&self.take(id), id)).collect();
        takes.sort_by_key(|take| std::cmp::Reverse(take.id));
        takes
    }

    /// The lost takes, other than `kept`. Call it under the scene's lock, or one that is being begun would be among them.
    pub fn lost_takes(&self, kept: Option<u64>) -> OldTakes {
        let mut lost = OldTakes::default();
        let others = self.take_ids().filter(|&id| Some(id) != kept).map(|id| self.take(id));
        others.filter(|take| !takes::is_whole(take)).for_each(|take| lost.add(take));
        lost
    }

    /// The scene is locked until the file is dropped.
    pub fn lock(&self) -> Result<File, Error> {
        self.lock_within(LOCK_TIMEOUT)
    }

    pub fn lock_within(&self, timeout: Duration) -> Result<File, Error> {
        let path = self.file("lock");
        let began = Instant::now();
        let file = checksummed::open(&path).map_err(Error::at(&path))?;
        loop {
            match file.try_lock() {
                Ok(()) => return Ok(file),
                Err(TryLockError::Error(cause)) => return Err(Error::Io { path, cause }),
                Err(TryLockError::WouldBlock) if began.elapsed() > timeout => return Err(Error::NoAnswer),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
            }
        }
    }

    /// None if there is no control file, or if it is being written.
    pub fn control(&self) -> Option<Control> {
        checksummed::read(&self.file("control"))
    }

    pub fn write(&self, name: &str, value: &impl serde::Serialize) -> Result<(), Error> {
        let path = self.file(name);
        checksummed::write(&path, value).map_err(Error::at(&path))
    }

    /// Reads, changes and writes the control file as one step, under the scene's lock.
    pub fn edit_control(&self, edit: impl FnOnce(&mut Control) -> Result<(), Error>) -> Result<(), Error> {
        let _lock = self.lock()?;
        let mut control = self.control().unwrap_or_default();
        edit(&mut control)?;
        self.write("control", &control)
    }

    /// The live processes other than `own`. The files of dead ones are removed.
    pub fn processes(&self, own: &str, known: &Processes) -> Processes {
        let ids = self.names().filter_map(|name| name.strip_suffix(".presence").map(str::to_owned));
        let mut processes = Processes::new();
        for id in ids.filter(|id| id != own) {
            if self.is_alive(&id) {
                let presence = self.presence(&id, known.get(&id));
                processes.insert(id, presence);
            } else {
                self.forget(&id);
            }
        }
        processes
    }

    /// A process holds a lock on its `.alive` file, which the system releases however the process ends.
    fn is_alive(&self, id: &str) -> bool {
        match File::open(self.file(&format!("{id}.alive"))) {
            Ok(file) => file.try_lock_shared().is_err(),
            Err(error) => error.kind() != io::ErrorKind::NotFound,
        }
    }

    /// A read fails if it meets a write. Then what was `known` before will do, and otherwise it is tried again.
    fn presence(&self, id: &str, known: Option<&Presence>) -> Presence {
        let read = || checksummed::read(&self.file(&format!("{id}.presence"))).map(Presence::sanitised);
        let again = |_| {
            std::thread::sleep(Duration::from_millis(1));
            read()
        };
        read().or_else(|| known.cloned()).or_else(|| (0..10).find_map(again)).unwrap_or_default()
    }

    /// Removes the files of a process that has left.
    pub fn forget(&self, id: &str) {
        for kind in ["presence", "alive"] {
            _ = fs::remove_file(self.file(&format!("{id}.{kind}")));
        }
    }

    fn names(&self) -> impl Iterator<Item = String> + use<> {
        fs::read_dir(&self.0).into_iter().flatten().filter_map(|entry| entry.ok()?.file_name().into_string().ok())
    }
}

/// Only a folder's owner can set its mode, so this also refuses one that someone else has made.
#[cfg(unix)]
fn make_private(path: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
    fs::DirBuilder::new().recursive(true).mode(0o700).create(path)?;
    if path.is_symlink() {
        return Err(io::Error::other("it is a link"));
    }
    fs::set_permissions(path, fs::Permissions::from_mode(0o700))
}

/// The user's local data is private already.
#[cfg(not(unix))]
fn make_private(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}
