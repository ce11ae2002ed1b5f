//! What never moves: the floor, the walls or the dome, the screen and the listener.

use egui::{Color32, Stroke};
use periphon_core::{Direction, Point, Position, Screen};

use super::Vec3;
use super::canvas::{Canvas, box_between, level_circle};
use crate::ui::theme;

const FLOOR: Color32 = Color32::from_rgb(0x15, 0x1A, 0x22);
const WALL: Color32 = Color32::from_rgb(0x11, 0x15, 0x1C);
const GRID: Color32 = Color32::from_rgb(0x25, 0x2C, 0x38);
const EDGE: Color32 = Color32::from_rgb(0x39, 0x43, 0x53);
const SCREEN: Color32 = Color32::from_rgb(0x8F, 0xA8, 0xC8);

pub fn draw(canvas: &Canvas, picture: Screen) {
    if canvas.geometry.is_dome {
        dome(canvas)
    } else {
        walls(canvas)
    }
    screen(canvas, picture);
    listener(canvas);
}

fn walls(canvas: &Canvas) {
    let bounds @ [low, _] = canvas.geometry.bounds();
    // Only the far walls are filled, so that the near ones do not hide the room.
    let is_far = |outward: &Vec3, corner: Vec3| outward.dot(&canvas.view.ray(canvas.view.project(corner)).1) > 1e-6;
    for (outward, face) in box_between(bounds).filter(|(outward, face)| is_far(outward, face[0])) {
        canvas.fill(face, if outward.z < 0.0 && canvas.is_detailed { FLOOR } else { WALL });
    }
    let lines = if canvas.is_detailed { 8 } else { 4 };
    for across in (1..lines).map(|line| 2.0 * f64::from(line) / f64::from(lines) - 1.0) {
        canvas.line([Vec3::new(across, -1.0, low.z), Vec3::new(across, 1.0, low.z)], 1.0, GRID);
        canvas.line([Vec3::new(-1.0, across, low.z), Vec3::new(1.0, across, low.z)], 1.0, GRID);
    }
    let ear_level = [(-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
    canvas.line(ear_level.map(|(x, y)| Vec3::new(x, y, 0.0)), 1.0, GRID);
    box_between(bounds).for_each(|(_, face)| canvas.line(face, 0.8, EDGE));
}

fn dome(canvas: &Canvas) {
    let floor = Vec3::z() * canvas.geometry.bounds()[0].z;
    let on_dome = |azimuth: i32, elevation: i32| {
        canvas
            .geometry
            .place(Position::Sphere { direction: Direction::new(azimuth.into(), elevation.into()), distance: 1.0 })
    };
    canvas.fill(level_circle(floor, 1.0), if canvas.is_detailed { FLOOR } else { WALL });
    if canvas.is_detailed {
        for radius in [0.25, 0.5, 0.75, 1.0] {
            canvas.line(level_circle(floor, radius), 1.0, GRID);
        }
        (0..360).step_by(30).for_each(|azimuth| canvas.line([floor, floor + on_dome(azimuth, 0)], 1.0, GRID));
    }
    for azimuth in (0..360).step_by(if canvas.is_detailed { 30 } else { 45 }) {
        canvas.line((-30..=90).step_by(5).map(|elevation| on_dome(azimuth, elevation)), 1.0, GRID);
    }
    for (elevation, colour) in [(60, GRID), (30, GRID), (0, EDGE)] {
        canvas.line((0..=360).step_by(5).map(|azimuth| on_dome(azimuth, elevation)), 1.0, colour);
    }
}

fn screen(canvas: &Canvas, screen: Screen) {
    let edges = screen.edges();
    let corner = |azimuth, elevation| {
        let direction = Direction { azimuth, elevation };
        // In the room the front pair, at ±30°, is at the ends of the front wall.
        let on_wall = |angle: f64| angle.tan() * 3f64.sqrt();
        let in_room = Point::new(-on_wall(direction.azimuth.radians()), 1.0, on_wall(direction.elevation.radians()));
        canvas.geometry.place(if canvas.geometry.is_dome {
            Position::Sphere { direction, distance: 1.0 }
        } else {
            Position::Room(in_room)
        })
    };
    let [a, b, c, d] =
        [(edges.left, edges.top), (edges.right, edges.top), (edges.right, edges.bottom), (edges.left, edges.bottom)]
            .map(|(azimuth, elevation)| corner(azimuth, elevation));
    canvas.fill([a, b, c, d], SCREEN.gamma_multiply(0.09));
    canvas.line([a, b, c, d, a], 1.2, SCREEN.gamma_multiply(0.45));
}

fn listener(canvas: &Canvas) {
    const HEAD: f64 = 0.075;
    let ball = |at: Vec3, radius: f64, colour| {
        canvas.painter.circle_filled(canvas.view.project(at), canvas.length(radius, at), colour)
    };
    if canvas.is_detailed {
        let floor = Vec3::z() * canvas.geometry.bounds()[0].z;
        canvas.fill(level_circle(floor, HEAD), GRID);
        canvas.line([floor, Vec3::zeros()], 1.0, GRID);
    }
    let skin = theme::HOVER.lerp_to_gamma(theme::FAINT, 0.35);
    for side in [Vec3::x(), -Vec3::x()] {
        ball(side * HEAD, 0.3 * HEAD, theme::FAINT);
    }
    canvas
        .fill([Vec3::new(-0.03, 0.05, 0.0), Vec3::new(0.0, 2.0 * HEAD, 0.0), Vec3::new(0.03, 0.05, 0.0)], theme::FAINT);
    let centre = canvas.view.project(Vec3::zeros());
    canvas.painter.circle(centre, canvas.length(HEAD, Vec3::zeros()), skin, Stroke::new(1.0, theme::FAINT));
}
