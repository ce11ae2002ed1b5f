//! Presets: an object's controls and its drawn path, without anything that belongs to the listening room.

use std::io::Read;
use std::path::{Path as FilePath, PathBuf};

use periphon_core::Controls;
use periphon_core::controls::Scope;
use periphon_core::motion::Path;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::{Cause, Error, text};

/// Raise it in each release that adds a parameter or an option. An older release then passes over what it does not
/// know, where in a file of its own version it would take that for a typing error.
const VERSION: u32 = 2;
const LARGEST_FILE: u64 = 1 << 20;

/// A named starting point for an object.
///
/// ```
/// use periphon_core::{Controls, RendererKind};
/// use periphon_files::preset::Preset;
///
/// let preset = Preset::from_json(br#"{"periphon_preset": 1, "name": "Left", "parameters": {"x": -1}}"#)?;
/// let mut controls = Controls::default();
/// controls.renderer = RendererKind::Adm;
/// let loaded = preset.over(&controls);
/// assert_eq!(loaded.x, -1.0);
/// assert_eq!(loaded.renderer, RendererKind::Adm);
/// # Ok::<(), periphon_files::preset::PresetError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preset {
    #[serde(rename = "periphon_preset")]
    version: u32,
    /// What the menu shows.
    pub name: String,
    /// By id. One that is left out takes its default.
    parameters: Map<String, Value>,
    /// The path that the motion shape Path follows.
    #[serde(default)]
    pub path: Path,
    /// The entries that a newer version has added. They are saved again as they came.
    #[serde(flatten)]
    unknown: Map<String, Value>,
}

/// Why some bytes are not a preset.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PresetError {
    /// They are not text.
    #[error(transparent)]
    Text(#[from] text::DecodeError),
    /// The text is not JSON.
    #[error("it is not JSON: {0}")]
    Syntax(serde_json::Error),
    /// The JSON has no version of a preset.
    #[error(r#"it is not a Periphon preset, which has "periphon_preset": 1"#)]
    NotAPreset,
    /// The name, the parameters or the path are missing or of the wrong kind.
    #[error(transparent)]
    Structure(serde_json::Error),
    /// It is of this newer version, and its name, parameters or path have a form that is not known.
    #[error("it is of version {0}, from a newer Periphon")]
    Newer(u64),
    /// It has an entry with this name, which its version does not define.
    #[error("{0:?} is not part of a preset")]
    UnknownEntry(String),
    /// It has a parameter with this id, which its version does not define.
    #[error("{0:?} is not a parameter id")]
    UnknownParameter(String),
    /// A parameter has a value that it cannot take.
    #[error("{id}: {cause}")]
    Value {
        /// The parameter's id.
        id: String,
        /// What is wrong with the value.
        cause: serde_json::Error,
    },
}

/// The controls that belong to `scope`, by id.
fn values(controls: &Controls, scope: Scope) -> Map<String, Value> {
    let mut all = serde_json::to_value(controls).unwrap_or_default();
    let in_scope = Controls::ALL.iter().filter(|control| control.scope == scope);
    in_scope.map(|control| (control.id.to_owned(), all[control.id].take())).collect()
}

fn check_parameter(id: &str, value: &Value) -> Result<(), PresetError> {
    if !Controls::ALL.iter().any(|control| control.id == id) {
        return Err(PresetError::UnknownParameter(id.to_owned()));
    }
    let parsed = serde_json::from_value::<Controls>(serde_json::json!({ id: value }));
    parsed.map(drop).map_err(|cause| PresetError::Value { id: id.to_owned(), cause })
}

impl Preset {
    /// A preset of those `controls` that belong to the object.
    pub fn new(name: &str, controls: &Controls, path: Path) -> Self {
        let parameters = values(controls, Scope::Object);
        Self { version: VERSION, name: name.trim().to_owned(), parameters, path, unknown: Map::new() }
    }

    /// The presets that come with the plugin.
    pub fn built_in() -> Vec<Self> {
        serde_json::from_str(include_str!("../../../assets/presets.json")).expect("the built-in presets are tested")
    }

    /// Whether a newer Periphon wrote it. Then [`Self::over`] passes over whatever this one does not understand.
    pub fn is_from_newer_version(&self) -> bool {
        self.version > VERSION
    }

    /// The controls after this preset has been loaded over `current`.
    pub fn over(&self, current: &Controls) -> Controls {
        let mut merged = self.parameters.clone();
        merged.retain(|id, value| check_parameter(id, value).is_ok());
        merged.extend(values(current, Scope::Playback));
        serde_json::from_value(Value::Object(merged)).map_or(*current, Controls::sanitised)
    }

    /// Parses the contents of a preset file.
    pub fn from_json(bytes: &[u8]) -> Result<Self, PresetError> {
        let root: Value = serde_json::from_str(&text::decode(bytes)?).map_err(PresetError::Syntax)?;
        let version = root.get("periphon_preset").and_then(Value::as_u64).ok_or(PresetError::NotAPreset)?;
        if version > VERSION.into() {
            return serde_json::from_value(root).map_err(|_| PresetError::Newer(version));
        }
        let preset: Self = serde_json::from_value(root).map_err(PresetError::Structure)?;
        if let Some(name) = preset.unknown.keys().next() {
            return Err(PresetError::UnknownEntry(name.clone()));
        }
        preset.parameters.iter().try_for_each(|(id, value)| check_parameter(id, value))?;
        Ok(preset)
    }

    /// [`Self::from_json`] as the first release had it, with the error in words.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        Self::from_json(bytes).map_err(|error| error.to_string())
    }

    /// Reads a preset file.
    pub fn read(path: &FilePath) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE).read_to_end(&mut bytes));
        read.map_err(Cause::Read)
            .and_then(|_| Self::parse(&bytes).map_err(Cause::Content))
            .map_err(|cause| cause.in_file(path))
    }

    /// Every `.json` file in `folder`, in order of file name.
    pub fn read_all(folder: &FilePath) -> Vec<Result<Self, Error>> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut paths: Vec<PathBuf> = entries
            .filter(|path| path.is_file() && path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json")))
            .collect();
        paths.sort();
        paths.iter().map(|path| Self::read(path)).collect()
    }

    /// Saves it in `folder` under its name. It never replaces a file: a name that is taken gets a number.
    pub fn save(&self, folder: &FilePath) -> Result<PathBuf, Error> {
        let stem: String =
            self.name.chars().take(60).map(|c| if c.is_alphanumeric() || c == ' ' { c } else { '-' }).collect();
        let numbered = |number: u32| if number == 1 { format!("{stem}.json") } else { format!("{stem} {number}.json") };
        let path = (1..).map(|number| folder.join(numbered(number))).find(|path| !path.exists()).unwrap_or_default();
        let write = || {
            std::fs::create_dir_all(folder)?;
            std::fs::write(&path, serde_json::to_string_pretty(self)? + "\n")
        };
        write().map(|()| path.clone()).map_err(|error| Cause::Write(error).in_file(&path))
    }
}
