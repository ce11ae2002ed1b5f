//! Drawing a room with its loudspeakers and a scene's tracks, and finding what the pointer is on.

mod camera;
mod canvas;
mod geometry;
pub mod members;
pub mod scenery;
pub mod speakers;
mod view;

pub use camera::{Camera, Projection};
pub use canvas::{Canvas, box_between, ellipse, level_circle};
pub use geometry::RoomGeometry;
pub use view::{surface, view_buttons};

/// A point in the picture's space. Right, front and up are positive, and the listener's ears are at the origin.
pub type Vec3 = nalgebra::Vector3<f64>;
