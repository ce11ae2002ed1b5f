//! An object as the listener perceives it, for outputs that are not loudspeakers.

use super::directional::apparent_extent;
use super::divergence;
use super::renderer::Renderer;
use crate::geometry::Vector;
use crate::{Anchor, Degrees, Extent, MAX_CHANNELS, Object, Point, Position};

/// An object reduced to its directions, its angular extent and its levels, which is what Ambisonics and direct binaural
/// rendering need.
///
/// Screen anchoring, snap, the anchor and trim have been applied. [`Renderer::apparent_source`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct ApparentSource {
    /// The object and its two divergent copies, each as a unit vector and its share of the power.
    pub(crate) parts: [(Vector, f32); 3],
    /// The angle that it spans from side to side.
    pub(crate) width: Degrees,
    /// The angle that it spans from top to bottom.
    pub(crate) height: Degrees,
    /// The object's gain with its trim, as an amplitude.
    pub(crate) gain: f32,
    /// The LFE send with the object's gain, as an amplitude.
    pub(crate) lfe: f32,
    /// The share of the power that is diffuse.
    pub(crate) diffuse: f32,
}

impl ApparentSource {
    /// A point at unity gain.
    pub(crate) fn point(direction: Vector) -> Self {
        let parts = [(direction, 1.0), (direction, 0.0), (direction, 0.0)];
        Self { parts, width: Degrees(0.0), height: Degrees(0.0), gain: 1.0, lfe: 0.0, diffuse: 0.0 }
    }

    /// A source that surrounds the listener, at the amplitude `gain`.
    pub(crate) fn everywhere(gain: f32) -> Self {
        Self { width: Degrees(360.0), height: Degrees(360.0), gain, ..Self::point(Vector::y()) }
    }

    /// The parts that have any power.
    pub(crate) fn sounding_parts(&self) -> impl Iterator<Item = (Vector, f32)> {
        self.parts.into_iter().filter(|(_, share)| *share > 0.0)
    }
}

impl Renderer {
    /// The first release's name for [`Self::apparent_source`].
    pub fn image(&self, object: &Object) -> ApparentSource {
        self.apparent_source(object)
    }

    /// The object as this renderer places it, for an output that has no loudspeakers.
    ///
    /// A zone mask acts here only through snap, as there are no loudspeakers to leave out.
    pub fn apparent_source(&self, object: &Object) -> ApparentSource {
        // Only the placement is wanted. Extent does not change it, and is the costly part of the gains.
        let placement = self.render(&Object { extent: Extent::default(), ..*object }, &mut [0.0; MAX_CHANNELS]);
        let anchored = object.anchor != Anchor::None;
        let on_sphere = |position: Position| {
            let level = !object.elevation_on && !anchored;
            self.sphere(if level { Position::Room(Point { z: 0.0, ..self.room(position) }) } else { position })
        };
        let (direction, distance) = on_sphere(placement.position);
        let mut image = ApparentSource::point(direction.vector());
        if let Some(copies) = self.copies(object, placement) {
            let (side, middle) = divergence::shares(object);
            let [left, right] = copies.map(|copy| (on_sphere(copy).0.vector(), side));
            image.parts = [(direction.vector(), middle), left, right];
        }
        let Extent { width, depth, height } =
            if self.is_point(object, placement) { Extent::default() } else { object.extent };
        // A deep object is a near one and a far one (Tech 3388 7.3.7.2). Their angles are averaged.
        let apparent = |size: f64| {
            let [near, far] = [-0.5, 0.5].map(|side| apparent_extent(size, (distance + side * depth).max(0.0)).0);
            Degrees((near + far) / 2.0)
        };
        let active = self.active(object);
        let trim = if anchored { 1.0 } else { self.trim(object, placement, active) };
        ApparentSource {
            width: apparent(width),
            height: apparent(height),
            gain: (object.gain * trim) as f32,
            lfe: (object.gain * object.lfe_send) as f32,
            diffuse: object.diffuse as f32,
            ..image
        }
    }
}
