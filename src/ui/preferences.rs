//! What the editor remembers with the project.

use periphon_core::Choice;
use periphon_scene::Profile;
use serde::{Deserialize, Serialize};

use super::room::Camera;

pub const LEAST_SIZE: [f32; 2] = [880.0, 600.0];
const GREATEST_SIZE: f32 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// In points, before the display's scale.
    pub size: [f32; 2],
    pub camera: Camera,
    /// Whether the user has declined to follow the host's channel order.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keeps_own_order: bool,
    /// What a master is exported as.
    #[serde(skip_serializing_if = "is_default", with = "by_id")]
    pub profile: Profile,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { size: [1080.0, 700.0], camera: Camera::default(), keeps_own_order: false, profile: Profile::default() }
    }
}

impl Preferences {
    pub fn resize(&mut self, size: [f32; 2]) {
        *self = Self { size, ..*self }.sanitised();
    }

    pub fn sanitised(self) -> Self {
        let size = [0, 1].map(|axis| self.size[axis].max(LEAST_SIZE[axis]).min(GREATEST_SIZE));
        Self { size, camera: self.camera.sanitised(), ..self }
    }
}

fn is_default(profile: &Profile) -> bool {
    *profile == Profile::default()
}

/// A profile is stored by its id. One that this version does not know reads as the default.
mod by_id {
    use super::*;

    pub fn serialize<S: serde::Serializer>(profile: &Profile, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(profile.id())
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Profile, D::Error> {
        Ok(String::deserialize(deserializer)?.parse().unwrap_or_default())
    }
}
