//! From the picture's space to the screen and back.

use egui::{Pos2, Rect, Vec2, pos2};
use periphon_core::Degrees;
use serde::{Deserialize, Serialize};

use super::Vec3;

/// How far the eye is from what it looks at.
const EYE_DISTANCE: f64 = 5.0;
const LEAST_ZOOM: f64 = 0.5;
const GREATEST_ZOOM: f64 = 2.5;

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

    /// After a drag of `by` points, which turns the room with the pointer.
    pub fn orbited(self, by: Vec2) -> Self {
        let yaw = self.yaw.0 - 0.4 * f64::from(by.x);
        let pitch = self.pitch.0 + 0.4 * f64::from(by.y);
        Self { yaw: Degrees(yaw), pitch: Degrees(pitch), ..self }.sanitised()
    }

    /// In perspective, with the points of `outline` filling `frame` at zoom 1.
    pub fn perspective(self, outline: &[Vec3], frame: Rect) -> Projection {
        self.projection(outline, frame, EYE_DISTANCE.recip())
    }

    pub fn orthographic(self, outline: &[Vec3], frame: Rect) -> Projection {
        self.projection(outline, frame, 0.0)
    }

    fn projection(self, outline: &[Vec3], frame: Rect, convergence: f64) -> Projection {
        let (sin_yaw, cos_yaw) = self.yaw.sin_cos();
        let (sin_pitch, cos_pitch) = self.pitch.sin_cos();
        let forward = Vec3::new(-sin_yaw * cos_pitch, cos_yaw * cos_pitch, -sin_pitch);
        let right = Vec3::new(cos_yaw, sin_yaw, 0.0);
        let target = outline.iter().sum::<Vec3>() / outline.len() as f64;
        let unit = Projection {
            target,
            right,
            up: right.cross(&forward),
            forward,
            convergence,
            centre: Pos2::ZERO,
            scale: 1.0,
        };
        let seen = Rect::from_points(&outline.iter().map(|point| unit.project(*point)).collect::<Vec<_>>());
        let scale = (frame.size() / seen.size()).min_elem().max(1.0) * self.zoom as f32;
        Projection { centre: frame.center() - seen.center().to_vec2() * scale, scale: scale.into(), ..unit }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Projection {
    target: Vec3,
    pub right: Vec3,
    pub up: Vec3,
    pub forward: Vec3,
    /// One over the eye's distance; zero for no perspective.
    convergence: f64,
    centre: Pos2,
    scale: f64,
}

impl Projection {
    pub fn project(&self, point: Vec3) -> Pos2 {
        let offset = point - self.target;
        let scale = self.scale_at(point);
        self.centre + pos2((offset.dot(&self.right) * scale) as f32, (-offset.dot(&self.up) * scale) as f32).to_vec2()
    }

    /// The points on the screen for one unit at `point`.
    pub fn scale_at(&self, point: Vec3) -> f64 {
        self.scale / (1.0 + self.convergence * self.depth(point))
    }

    /// Greater is farther from the eye.
    pub fn depth(&self, point: Vec3) -> f64 {
        (point - self.target).dot(&self.forward)
    }

    /// The line of sight through `pointer`: a point on it, and its unit direction away from the eye.
    pub fn ray(&self, pointer: Pos2) -> (Vec3, Vec3) {
        let offset = pointer - self.centre;
        let aside = (self.right * f64::from(offset.x) - self.up * f64::from(offset.y)) / self.scale;
        (self.target + aside, (self.forward + aside * self.convergence).normalize())
    }

    /// Where the line of sight meets a plane; none if that is behind the eye or too far to use.
    pub fn on_plane(&self, pointer: Pos2, through: Vec3, normal: Vec3) -> Option<Vec3> {
        let (origin, direction) = self.ray(pointer);
        let along = (through - origin).dot(&normal) / direction.dot(&normal);
        Some(origin + direction * along).filter(|&point| along.abs() < 50.0 && self.scale_at(point) > 0.0)
    }

    /// Where it meets a sphere about the origin: the nearer to `near` of the two places, or the rim if it misses.
    pub fn on_sphere(&self, pointer: Pos2, radius: f64, near: Vec3) -> Vec3 {
        let (origin, direction) = self.ray(pointer);
        let closest = origin - direction * origin.dot(&direction);
        let half_chord = (radius * radius - closest.norm_squared()).max(0.0).sqrt();
        // On the rim, the side that faces the eye is the one that the user means.
        let side = if near.dot(&direction) > 0.02 * radius { 1.0 } else { -1.0 };
        (closest + direction * half_chord * side).try_normalize(1e-12).map_or(near, |unit| unit * radius)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FRAME: Rect = Rect::from_min_max(pos2(100.0, 50.0), pos2(700.0, 450.0));

    fn cube() -> Vec<Vec3> {
        (0..8).map(|bits| Vec3::from_fn(|axis, _| f64::from(bits >> axis & 1) * 2.0 - 1.0)).collect()
    }

    #[test]
    fn the_named_views_have_the_room_the_right_way_round() {
        for (camera, right, up) in [
            (Camera::TOP, Vec3::x(), Vec3::y()),
            (Camera::REAR, Vec3::x(), Vec3::z()),
            (Camera::SIDE, Vec3::y(), Vec3::z()),
        ] {
            let flat = camera.orthographic(&cube(), FRAME);
            assert!(flat.project(right + up).distance(pos2(600.0, 50.0)) < 1e-3, "{camera:?}");
        }
    }

    #[test]
    fn nearer_things_are_larger_and_the_room_fits_its_frame() {
        let view = Camera::default().perspective(&cube(), FRAME);
        assert!(view.scale_at(-Vec3::y()) > 1.2 * view.scale_at(Vec3::y()));
        for corner in cube() {
            assert!(FRAME.expand(0.01).contains(view.project(corner)));
        }
    }

    #[test]
    fn picking_undoes_projection() {
        let point = Vec3::new(0.3, -0.7, 0.4);
        for camera in [Camera::default(), Camera::TOP, Camera::default().orbited(Vec2::new(300.0, 40.0))] {
            for view in [camera.perspective(&cube(), FRAME), camera.orthographic(&cube(), FRAME)] {
                let pointer = view.project(point);
                assert!((view.on_plane(pointer, point, Vec3::z()).unwrap() - point).norm() < 1e-4);
                assert!((view.on_sphere(pointer, point.norm(), point) - point).norm() < 1e-3);
            }
        }
    }

    #[test]
    fn a_pointer_above_the_horizon_is_on_no_floor() {
        let view = Camera::REAR.perspective(&cube(), FRAME);
        assert_eq!(view.on_plane(pos2(400.0, 60.0), -Vec3::z(), Vec3::z()), None);
    }
}
