//! How the pointer's movement becomes the object's.

use egui::{Pos2, Vec2};
use periphon_core::{Degrees, Direction, Position};

use crate::ui::room::{Projection, RoomGeometry, Vec3};

/// The share of the pointer's movement that counts in fine steps.
const FINE: f32 = 0.15;
/// A view lower than this, as the sine of its pitch, sees the floor plan edge on.
const EDGE_ON: f64 = 0.2;

/// What the modifier keys make of a drag.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DragMode {
    pub height_only: bool,
    pub fine: bool,
}

/// A drag under way.
#[derive(Clone, Copy, Debug)]
pub struct Drag {
    pub position: Position,
    /// Where on the screen the object would be if the walls did not stop it.
    grip: Pos2,
    /// Whether the last step changed only the height.
    height_only: bool,
}

impl Drag {
    /// Grabs the object where it is.
    pub fn new(position: Position, geometry: &RoomGeometry, view: &Projection) -> Self {
        Self { position, grip: view.project(geometry.place(position)), height_only: false }
    }

    /// Brings the object under `pointer`.
    pub fn jump_to(&mut self, pointer: Pos2, geometry: &RoomGeometry, view: &Projection) {
        self.advance(pointer - self.grip, DragMode::default(), geometry, view);
    }

    /// Follows the pointer through one frame, and says whether it moved.
    pub fn follow(
        &mut self,
        response: &egui::Response,
        mode: DragMode,
        geometry: &RoomGeometry,
        view: &Projection,
    ) -> bool {
        let by = response.ctx.input(|input| {
            let pointer = &input.pointer;
            // In the frame of the press, only the way since then counts. On a busy machine that can be far.
            let since_press = pointer.latest_pos().zip(pointer.press_origin()).map(|(now, origin)| now - origin);
            if pointer.primary_pressed() { since_press.unwrap_or_default() } else { pointer.delta() }
        });
        if by != Vec2::ZERO {
            self.advance(by, mode, geometry, view);
        }
        by != Vec2::ZERO
    }

    fn advance(&mut self, by: Vec2, mode: DragMode, geometry: &RoomGeometry, view: &Projection) {
        let at = geometry.place(self.position);
        if std::mem::replace(&mut self.height_only, mode.height_only) != mode.height_only {
            self.grip = view.project(at);
        }
        let by = if mode.fine { by * FINE } else { by };
        self.grip += by;
        let rise = -f64::from(by.y) / view.scale_at(at);
        self.position = match self.position {
            Position::Room(_) if mode.height_only => geometry.position(at + Vec3::z() * rise),
            Position::Room(_) => {
                view.on_plane(self.grip, at, plane_normal(view)).map_or(self.position, |to| geometry.position(to))
            }
            Position::Sphere { direction, distance } if mode.height_only => {
                let elevation = Degrees((direction.elevation.0 + 90.0 * rise).clamp(-90.0, 90.0));
                Position::Sphere { direction: Direction { elevation, ..direction }, distance }
            }
            // On the sphere a drag slides over the dome. At distance zero it still needs a surface to slide on.
            Position::Sphere { direction, distance } => {
                let radius = distance.max(0.1);
                let near = geometry.place(Position::Sphere { direction, distance: radius });
                match geometry.position(view.on_sphere(self.grip, radius, near)) {
                    Position::Sphere { direction, .. } => Position::Sphere { direction, distance },
                    other => other,
                }
            }
        };
    }
}

/// A drag moves in the horizontal plane. A view that sees that plane edge on uses the wall that it faces.
fn plane_normal(view: &Projection) -> Vec3 {
    if view.forward.z.abs() > EDGE_ON { Vec3::z() } else { Vec3::ith(view.forward.xy().iamax(), 1.0) }
}

#[cfg(test)]
mod tests {
    use egui::{Rect, pos2, vec2};
    use periphon_core::controls::Coordinates;
    use periphon_core::{NamedLayout, Point, Renderer, RendererKind};

    use super::*;
    use crate::ui::room::Camera;

    /// Drags from the middle of a room that is 200 points wide.
    fn dragged(coordinates: Coordinates, camera: Camera, from: Position, steps: &[(Vec2, DragMode)]) -> Vec3 {
        let renderer = Renderer::new(RendererKind::Ac4, NamedLayout::Surround714.layout());
        let geometry = RoomGeometry::new(&renderer, coordinates);
        let view = camera.orthographic(&geometry.outline(), Rect::from_min_max(Pos2::ZERO, pos2(200.0, 200.0)));
        let mut drag = Drag::new(from, &geometry, &view);
        steps.iter().for_each(|&(by, mode)| drag.advance(by, mode, &geometry, &view));
        geometry.place(drag.position)
    }

    fn from_the_middle(camera: Camera, steps: &[(Vec2, DragMode)]) -> Vec3 {
        dragged(Coordinates::Room, camera, Position::Room(Point::default()), steps)
    }

    #[track_caller]
    fn assert_at(actual: Vec3, expected: [f64; 3]) {
        assert!((actual - Vec3::from(expected)).norm() < 1e-5, "{actual:?}");
    }

    #[test]
    fn each_view_moves_the_two_axes_that_it_shows() {
        let step = [(vec2(50.0, -20.0), DragMode::default())];
        assert_at(from_the_middle(Camera::TOP, &step), [0.5, 0.2, 0.0]);
        assert_at(from_the_middle(Camera::REAR, &step), [0.5, 0.0, 0.2]);
        assert_at(from_the_middle(Camera::SIDE, &step), [0.0, 0.5, 0.2]);
    }

    #[test]
    fn modifiers_give_height_and_fine_steps() {
        let by = vec2(50.0, -20.0);
        assert_at(from_the_middle(Camera::TOP, &[(by, DragMode { height_only: true, fine: false })]), [0.0, 0.0, 0.2]);
        assert_at(
            from_the_middle(Camera::TOP, &[(by, DragMode { height_only: false, fine: true })]),
            [0.075, 0.03, 0.0],
        );
    }

    #[test]
    fn the_object_waits_at_the_wall_for_the_pointer_to_come_back() {
        let steps = [vec2(300.0, 0.0), vec2(-100.0, 0.0), vec2(-150.0, 0.0)].map(|by| (by, DragMode::default()));
        assert_at(from_the_middle(Camera::TOP, &steps[..2]), [1.0, 0.0, 0.0]);
        assert_at(from_the_middle(Camera::TOP, &steps), [0.5, 0.0, 0.0]);
    }

    #[test]
    fn on_the_sphere_a_drag_climbs_the_dome_and_stays_at_ear_level_outside_it() {
        let front = Position::Sphere { direction: Direction::default(), distance: 1.0 };
        let drag = |by| dragged(Coordinates::Sphere, Camera::TOP, front, &[(by, DragMode::default())]);
        assert_at(drag(vec2(0.0, 40.0)), [0.0, 0.6, 0.8]);
        assert_at(drag(vec2(-250.0, 100.0)), [-1.0, 0.0, 0.0]);
    }
}
