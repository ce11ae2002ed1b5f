//! Drawing three-dimensional shapes in a view.

use std::f64::consts::TAU;

use egui::{Color32, Mesh, Painter, Pos2, Shape, Stroke, Vec2};

use super::{Projection, RoomGeometry, Vec3};

pub struct Canvas<'a> {
    pub painter: Painter,
    pub view: Projection,
    pub geometry: RoomGeometry<'a>,
    /// False in the pads, which are too small for labels and shading.
    pub is_detailed: bool,
}

impl Canvas<'_> {
    fn points(&self, points: impl IntoIterator<Item = Vec3>) -> Vec<Pos2> {
        points.into_iter().map(|point| self.view.project(point)).collect()
    }

    /// Draws each segment on its own. A path seen edge on folds back on itself, and mitred joins would make spikes.
    pub fn line(&self, points: impl IntoIterator<Item = Vec3>, width: f32, colour: Color32) {
        let points = self.points(points);
        self.painter
            .extend(points.windows(2).map(|ends| Shape::line_segment([ends[0], ends[1]], Stroke::new(width, colour))));
    }

    pub fn dashes(&self, ends: [Vec3; 2], colour: Color32) {
        self.painter.extend(Shape::dashed_line(&self.points(ends), Stroke::new(1.0, colour), 4.0, 3.0));
    }

    /// Fills a flat convex shape.
    pub fn fill(&self, corners: impl IntoIterator<Item = Vec3>, colour: Color32) {
        let mut mesh = Mesh::default();
        self.points(corners).into_iter().for_each(|corner| mesh.colored_vertex(corner, colour));
        (2..mesh.vertices.len() as u32).for_each(|index| mesh.add_triangle(0, index - 1, index));
        self.painter.add(mesh);
    }

    /// A soft light that fades to nothing at `radius` points.
    pub fn glow(&self, centre: Pos2, radius: f32, colour: Color32) {
        const SPOKES: u32 = 28;
        let mut mesh = Mesh::default();
        mesh.colored_vertex(centre, colour);
        for spoke in 0..SPOKES {
            let outward = Vec2::angled(std::f32::consts::TAU * spoke as f32 / SPOKES as f32) * radius;
            mesh.colored_vertex(centre + 0.45 * outward, colour.gamma_multiply(0.35));
            mesh.colored_vertex(centre + outward, Color32::TRANSPARENT);
            let inner = 1 + 2 * spoke;
            let next = 1 + 2 * ((spoke + 1) % SPOKES);
            mesh.add_triangle(0, inner, next);
            mesh.add_triangle(inner, inner + 1, next + 1);
            mesh.add_triangle(inner, next + 1, next);
        }
        self.painter.add(mesh);
    }

    /// How long `length` looks at `point`, in points on the screen.
    pub fn length(&self, length: f64, point: Vec3) -> f32 {
        (length * self.view.scale_at(point)) as f32
    }
}

/// A closed ellipse with these two half-axes.
pub fn ellipse(centre: Vec3, first: Vec3, second: Vec3) -> impl Iterator<Item = Vec3> + Clone {
    (0..=64).map(move |step| {
        let (sin, cos) = (TAU * f64::from(step) / 64.0).sin_cos();
        centre + first * cos + second * sin
    })
}

pub fn level_circle(centre: Vec3, radius: f64) -> impl Iterator<Item = Vec3> + Clone {
    ellipse(centre, Vec3::x() * radius, Vec3::y() * radius)
}

/// The six faces of a box, each as its outward axis and its closed outline.
pub fn box_faces(centre: Vec3, half_axes: [Vec3; 3]) -> impl Iterator<Item = (Vec3, [Vec3; 5])> {
    (0..6).map(move |face| {
        let outward = half_axes[face / 2] * if face % 2 == 0 { 1.0 } else { -1.0 };
        let a = half_axes[(face / 2 + 1) % 3];
        let b = half_axes[(face / 2 + 2) % 3];
        (outward, [a + b, a - b, -a - b, b - a, a + b].map(|corner| centre + outward + corner))
    })
}

pub fn box_between([low, high]: [Vec3; 2]) -> impl Iterator<Item = (Vec3, [Vec3; 5])> {
    box_faces((low + high) / 2.0, [0, 1, 2].map(|axis| Vec3::ith(axis, (high - low)[axis] / 2.0)))
}
