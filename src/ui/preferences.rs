//! What the editor remembers with the project.

use periphon_core::Degrees;
use serde::{Deserialize, Serialize};

pub const LEAST_SIZE: [f32; 2] = [880.0, 600.0];
const GREATEST_SIZE: f32 = 4096.0;
const LEAST_ZOOM: f64 = 0.5;
const GREATEST_ZOOM: f64 = 2.5;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// In points, before the display's scale.
    pub size: [f32; 2],
    pub camera: Camera,
    /// Whether the user has declined to follow the host's channel order.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keeps_own_order: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { size: [1080.0, 700.0], camera: Camera::default(), keeps_own_order: false }
    }
}

impl Preferences {
    pub fn sanitised(self) -> Self {
        let size = [0, 1].map(|axis| self.size[axis].max(LEAST_SIZE[axis]).min(GREATEST_SIZE));
        Self { size, camera: self.camera.sanitised(), ..self }
    }
}

/// From where the room is seen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Camera {
    /// Round the room, from behind the listener; positive goes to the right.
    pub yaw: Degrees,
    /// Above ear level.
    pub pitch: Degrees,
    pub zoom: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self::looking(-9.0, 33.0)
    }
}

impl Camera {
    pub const TOP: Self = Self::looking(0.0, 90.0);
    pub const SIDE: Self = Self::looking(90.0, 0.0);
    pub const REAR: Self = Self::looking(0.0, 0.0);

    const fn looking(yaw: f64, pitch: f64) -> Self {
        Self { yaw: Degrees(yaw), pitch: Degrees(pitch), zoom: 1.0 }
    }

    pub fn sanitised(self) -> Self {
        if ![self.yaw.0, self.pitch.0, self.zoom].iter().all(|value| value.is_finite()) {
            return Self::default();
        }
        Self {
            yaw: self.yaw.wrapped(),
            pitch: Degrees(self.pitch.0.clamp(-10.0, 90.0)),
            zoom: self.zoom.clamp(LEAST_ZOOM, GREATEST_ZOOM),
        }
    }
}
