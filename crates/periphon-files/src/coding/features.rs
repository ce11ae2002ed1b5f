//! An object as a point in the space in which clusters are formed, and a cluster as an object.

use nalgebra::SVector;
use periphon_core::{Point, Position};

use crate::programme::coordinates::{coordinates, in_system};
use crate::programme::motion::{Motion, ObjectBlock, Style};

/// Where it is heard, its size on three axes, how diffuse it is, and its class.
pub(super) type Features = SVector<f64, 8>;

/// A difference of 1 in size or in diffuseness counts as this far in space, where the listener is 1 from the walls.
const SHAPE_SCALE: f64 = 2.0;
/// Classes lie this far apart, so that no difference in loudness brings two together while any others could be.
const CLASS_SCALE: f64 = 1e6;
/// An object with less size than this is a point.
const LEAST_SIZE: f64 = 0.05;

/// What has no values in between, so that objects which differ in it stay apart.
#[derive(PartialEq)]
struct Class {
    style: Style,
    is_diffuse: bool,
    /// If it has a size: whether that is in the room, and not on the sphere.
    size_in_room: Option<bool>,
}

/// The classes that have been met, each known by its index.
#[derive(Default)]
pub(super) struct Classes(Vec<Class>);

impl Classes {
    /// The features of a block of `motion`, and its class.
    pub fn features(&mut self, motion: &Motion, block: &ObjectBlock) -> (Features, usize) {
        let style = motion.style(block);
        let size = block.extent(style.has_xyz);
        let mut shared = Style { is_cartesian: false, has_xyz: false, ..style.clone() };
        shared.divergence = shared.divergence.filter(|divergence| divergence.value > 0.0);
        // An automated divergence would otherwise make a class of each of its values.
        if let Some(divergence) = &mut shared.divergence {
            divergence.value = (4.0 * divergence.value).ceil();
            divergence.position_range = (4.0 * divergence.position_range).round();
            divergence.azimuth_range = (divergence.azimuth_range / 45.0).round();
        }
        let has_size = size.width.max(size.depth).max(size.height) >= LEAST_SIZE;
        let class =
            Class { style: shared, is_diffuse: block.diffuse >= 0.5, size_in_room: has_size.then_some(style.has_xyz) };
        let index = self.0.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.0.push(class);
            self.0.len() - 1
        });
        let Point { x, y, z } = as_heard(motion.position(block));
        let [width, depth, height, diffuse] =
            [size.width, size.depth, size.height, block.diffuse.into()].map(|value| SHAPE_SCALE * value);
        (Features::from([x, y, z, width, depth, height, diffuse, CLASS_SCALE * index as f64]), index)
    }
}

/// A position by its direction and its distance from the listener, whichever coordinates it has.
pub(super) fn as_heard(position: Position) -> Point {
    let (direction, distance) = position.to_sphere();
    direction.at(distance.min(1.0))
}

/// The block of a cluster's `members`, each with its weight. It has the style and the coordinates of the first.
pub(super) fn centroid(members: &[(&Motion, ObjectBlock, f64)]) -> ObjectBlock {
    let (first_motion, first, _) = members[0];
    let is_at_first =
        |(motion, block, _): &(&Motion, ObjectBlock, f64)| motion.position(block) == first_motion.position(&first);
    let in_room = first_motion.style(&first).has_xyz;
    let total: f64 = members.iter().map(|(.., weight)| weight).sum();
    let mean = |value: &dyn Fn(&Motion, &ObjectBlock) -> f64| {
        members.iter().map(|(motion, block, weight)| weight * value(motion, block)).sum::<f64>() / total
    };
    let mut block = ObjectBlock { diffuse: mean(&|_, block| block.diffuse.into()) as f32, ..first };
    let size = |motion: &Motion, block: &ObjectBlock| block.extent(motion.style(block).has_xyz);
    let mut extent = size(first_motion, &first);
    extent.width = mean(&|motion, block| size(motion, block).width);
    extent.depth = mean(&|motion, block| size(motion, block).depth);
    extent.height = mean(&|motion, block| size(motion, block).height);
    block.set_extent(extent, in_room);
    if members.iter().all(is_at_first) {
        return block;
    }
    let mut sum = Point::default();
    let mut distance = 0.0;
    for (motion, block, weight) in members {
        let point = as_heard(motion.position(block));
        sum = Point::new(sum.x + weight * point.x, sum.y + weight * point.y, sum.z + weight * point.z);
        distance += weight * point.distance_to(Point::default()) / total;
    }
    // The mean of points on the walls is inside the room, where a renderer would spread it. So it keeps their distance.
    let distance = if distance > 0.9999 { 1.0 } else { distance };
    let position = in_system(Position::Sphere { direction: sum.direction(), distance }, in_room);
    ObjectBlock { coordinates: coordinates(position).map(|value| value as f32), ..block }
}
