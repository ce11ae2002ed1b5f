//! What the editor remembers with the project.

use periphon_files::check::Specification;
use periphon_files::convert::ConvertOptions;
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
    /// How a master is exported.
    #[serde(skip_serializing_if = "is_default")]
    pub export: ConvertOptions,
    /// What it is then checked against.
    #[serde(skip_serializing_if = "is_default")]
    pub specification: Specification,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            size: [1080.0, 700.0],
            camera: Camera::default(),
            keeps_own_order: false,
            export: ConvertOptions::default(),
            specification: Specification::default(),
        }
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

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
