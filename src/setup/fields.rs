//! The keys of the saved settings that are not parameters. Each has JSON of its own, so damage to one spares the rest.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::wrapper::Fields;

pub const FORMAT: &str = "format";
pub const SCREEN: &str = "screen";
pub const LAYOUT: &str = "custom_layout";
pub const SOFA_FILE: &str = "sofa_file";
pub const HEADPHONE_CORRECTION: &str = "headphone_correction";
pub const PATH: &str = "path";
pub const TRAJECTORY: &str = "imported_path";
pub const EDITOR: &str = "editor";
pub const SCENE: &str = "scene";
pub const OBJECT_NUMBER: &str = "object_number";
pub const OBJECT_NAME: &str = "object_name";
pub const FOLLOWS_OSC: &str = "follows_osc";
pub const CONTENT: &str = "content";
pub const PRESENTATIONS: &str = "presentations";
pub const SOLOED: &str = "soloed";
pub const MUTED: &str = "muted";
pub const OSC: &str = "osc";
/// The values of parameters that a newer version has stored, and that this one cannot take.
pub const NEWER_PARAMETERS: &str = "newer_parameters";
/// The version that has stored whatever this one does not understand.
pub const NEWER_VERSION: &str = "newer_version";

/// A missing or damaged field reads as its default.
pub fn get<T: DeserializeOwned + Default>(fields: &Fields, key: &str) -> T {
    fields.get(key).and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default()
}

pub fn put(fields: &mut Fields, key: &str, value: &impl Serialize) {
    fields.extend(serde_json::to_string(value).map(|json| (key.to_owned(), json)));
}
