//! Where positions are drawn: in a box for room coordinates, under a dome for the sphere.

use periphon_core::controls::Coordinates;
use periphon_core::{Degrees, Direction, Point, Position, Renderer};

use super::Vec3;

/// Real rooms are lower than they are wide, and ears are nearer the floor than the ceiling.
const CEILING: f64 = 0.8;
const FLOOR: f64 = -0.5;

/// Maps positions to the picture's space and back, with the renderer's own conversion between the coordinates.
#[derive(Clone, Copy)]
pub struct RoomGeometry<'a> {
    renderer: &'a Renderer,
    pub is_dome: bool,
}

impl<'a> RoomGeometry<'a> {
    pub fn new(renderer: &'a Renderer, coordinates: Coordinates) -> Self {
        Self { renderer, is_dome: coordinates == Coordinates::Sphere }
    }

    /// The lowest and the highest corner of the room.
    pub fn bounds(&self) -> [Vec3; 2] {
        [Vec3::new(-1.0, -1.0, FLOOR), Vec3::new(1.0, 1.0, if self.is_dome { 1.0 } else { CEILING })]
    }

    /// Points on its outside, for a view to be fitted to.
    pub fn outline(&self) -> Vec<Vec3> {
        if self.is_dome {
            let ring =
                |elevation: f64| (0..24).map(move |step| unit(Direction::new(15.0 * f64::from(step), elevation)));
            let floor = ring(0.0).map(|at| at + Vec3::z() * FLOOR);
            return [0.0, 30.0, 60.0, 90.0].into_iter().flat_map(ring).chain(floor).collect();
        }
        (0..8).map(|bits: usize| Vec3::from_fn(|axis, _| self.bounds()[bits >> axis & 1][axis])).collect()
    }

    /// `position` in the coordinates that are shown.
    pub fn convert(&self, position: Position) -> Position {
        if self.is_dome {
            let (direction, distance) = self.renderer.sphere(position);
            Position::Sphere { direction, distance }
        } else {
            Position::Room(self.renderer.room(position))
        }
    }

    /// The point in the picture's space at which `position` is drawn.
    pub fn place(&self, position: Position) -> Vec3 {
        match self.convert(position) {
            Position::Room(Point { x, y, z }) => Vec3::new(x, y, z * if z < 0.0 { -FLOOR } else { CEILING }),
            Position::Sphere { direction, distance } => unit(direction) * distance,
        }
    }

    /// The nearest position to `at`.
    pub fn position(&self, at: Vec3) -> Position {
        if self.is_dome {
            let azimuth = Degrees::from_radians((-at.x).atan2(at.y));
            let elevation = Degrees::from_radians(at.z.atan2(at.xy().norm()));
            Position::Sphere { direction: Direction { azimuth, elevation }, distance: at.norm().min(1.0) }
        } else {
            Position::Room(Point::new(at.x, at.y, at.z / if at.z < 0.0 { -FLOOR } else { CEILING }).clamped())
        }
    }

    /// The position at which an object plays from this loudspeaker alone.
    pub fn speaker(&self, index: usize) -> Position {
        if self.is_dome {
            Position::Sphere { direction: self.renderer.directions()[index], distance: 1.0 }
        } else {
            Position::Room(self.renderer.place(index))
        }
    }
}

fn unit(direction: Direction) -> Vec3 {
    let (sin_az, cos_az) = direction.azimuth.sin_cos();
    let (sin_el, cos_el) = direction.elevation.sin_cos();
    Vec3::new(-sin_az * cos_el, cos_az * cos_el, sin_el)
}
