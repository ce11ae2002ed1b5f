//! The names of output files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

/// In bytes. It leaves room for a folder's path within the limits of Windows.
const LONGEST_NAME: usize = 96;

/// Refuses an output that is one of the inputs, or that is named twice.
pub fn protect<'a>(outputs: impl IntoIterator<Item = &'a Path>, inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let inputs: HashSet<PathBuf> = inputs.filter_map(|input| input.canonicalize().ok()).collect();
    let mut taken = HashSet::new();
    for output in outputs {
        let real = real_path(output);
        ensure!(
            !inputs.contains(&real),
            "{}: it is one of the inputs, so the output needs another name",
            output.display()
        );
        // Most users' disks do not tell letter cases apart.
        ensure!(
            taken.insert(real.to_string_lossy().to_lowercase()),
            "{}: two outputs have this name",
            output.display()
        );
    }
    Ok(())
}

/// With every link followed, even if the file is not there yet.
fn real_path(path: &Path) -> PathBuf {
    let in_real_folder = || Some(Path::new(".").join(path).parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or(path.to_owned())
}

/// The file for the stem with this `number`, of `count`. `name` is a master's own text, so it may hold anything.
///
/// The number keeps two stems apart, and keeps the name from being `..`, hidden, or a device of Windows.
pub fn stem_file(number: usize, count: usize, name: &str) -> String {
    let name = crate::terminal::printable(name).replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|', '�'], "_");
    let name = name[..name.floor_char_boundary(LONGEST_NAME)]
        .trim_matches(|letter: char| letter == '.' || letter.is_whitespace());
    let digits = count.to_string().len().max(2);
    format!("{}.wav", format!("{number:0digits$} {name}").trim_end())
}

/// A folder that was made for outputs. It goes again if none of them is written.
pub struct NewFolder(PathBuf);

impl NewFolder {
    /// None if it is there already.
    pub fn make(path: &Path) -> Result<Option<Self>> {
        if path.is_dir() {
            return Ok(None);
        }
        std::fs::create_dir_all(path).map_err(|error| periphon_files::Cause::Write(error).in_file(path))?;
        Ok(Some(Self(path.to_owned())))
    }
}

impl Drop for NewFolder {
    fn drop(&mut self) {
        // This fails, as it should, on a folder that holds anything.
        _ = std::fs::remove_dir(&self.0);
    }
}
