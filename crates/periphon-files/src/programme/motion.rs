//! An object's metadata through time. A master has millions of blocks, so each is kept small.

use periphon_core::model::{ExcludedRegion, Headphones, ObjectMetadata};
use periphon_core::{Direction, EdgeLock, Extent, Object, Position, Zone};

use super::coordinates::position;
use crate::time::Timed;

/// How far back a block looks for a style to share.
const RECENT_STYLES: usize = 16;
/// The degrees of a polar width or height that an [`Extent`] of 1 stands for.
const FULL_EXTENT: f64 = 360.0;
/// The azimuthRange that an [`Object::divergence_range`] of 1 stands for.
const FULL_DIVERGENCE_RANGE: f64 = 180.0;

/// The blocks of one channel of type Objects.
#[derive(Clone, Debug, Default)]
pub(crate) struct Motion {
    /// In order, and not overlapping.
    pub blocks: Vec<Timed<ObjectBlock>>,
    /// Blocks refer to these by index.
    pub styles: Vec<Style>,
}

/// The part of an audioBlockFormat that may change in every block, in ADM's own terms and units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ObjectBlock {
    /// X, Y and Z, or azimuth, elevation and distance.
    pub coordinates: [f32; 3],
    pub width: f32,
    /// See [`Self::extent`] for its axis.
    pub height: f32,
    /// See [`Self::extent`] for its axis.
    pub depth: f32,
    /// As an amplitude.
    pub gain: f32,
    pub diffuse: f32,
    /// The seconds in which the gains arrive from the block before, or infinity for the whole block.
    pub interpolation_length: f32,
    /// An index in [`Motion::styles`].
    pub style: u32,
}

impl ObjectBlock {
    /// A point straight ahead.
    pub const PLAIN: Self = Self {
        coordinates: [0.0, 0.0, 1.0],
        width: 0.0,
        height: 0.0,
        depth: 0.0,
        gain: 1.0,
        diffuse: 0.0,
        interpolation_length: f32::INFINITY,
        style: 0,
    };

    /// Whether the two, of one motion, differ at most in how they are interpolated.
    pub fn has_values_of(&self, other: &Self) -> bool {
        let values = |it: &Self| (it.coordinates, [it.width, it.height, it.depth, it.gain, it.diffuse], it.style);
        values(self) == values(other)
    }

    /// From ADM: the block's size on Periphon's axes, for an object in the room or on the sphere.
    pub fn extent(&self, in_room: bool) -> Extent {
        if in_room { swap_depth_and_height(self.as_named(true)) } else { self.as_named(false) }
    }

    /// To ADM: the inverse of [`Self::extent`].
    pub fn set_extent(&mut self, extent: Extent, in_room: bool) {
        let named = if in_room { swap_depth_and_height(extent) } else { extent };
        let scale = if in_room { 1.0 } else { FULL_EXTENT };
        self.width = (scale * named.width) as f32;
        self.height = (scale * named.height) as f32;
        self.depth = named.depth as f32;
    }

    /// BS.2127 10.2: the size of a polar block at `direction`, once it has been converted to a Cartesian block.
    pub fn extent_converted_to_room(&self, direction: Direction) -> Extent {
        // The conversion rewrites the block's elements by their names, and the block is read after that.
        swap_depth_and_height(self.as_named(false).to_room(direction))
    }

    /// BS.2127 10.2: the size of a Cartesian block at `direction`, once it has been converted to a polar block.
    pub fn extent_converted_to_sphere(&self, direction: Direction) -> Extent {
        self.as_named(true).to_sphere(direction)
    }

    /// The size in the units of an [`Extent`], with each element still under ADM's name for it.
    fn as_named(&self, in_room: bool) -> Extent {
        let [width, depth, height] = [self.width, self.depth, self.height].map(f64::from);
        if in_room {
            Extent { width: width.min(1.0), depth: depth.min(1.0), height: height.min(1.0) }
        } else {
            Extent { width: (width / FULL_EXTENT).min(1.0), depth, height: (height / FULL_EXTENT).min(1.0) }
        }
    }
}

/// The reference renderer spreads a Cartesian block's `height` along Y and its `depth` along Z, though BS.2076-2 has
/// them the other way round. Masters are checked against that renderer, so its reading is the one that is kept.
fn swap_depth_and_height(extent: Extent) -> Extent {
    Extent { width: extent.width, depth: extent.height, height: extent.depth }
}

/// The part of an audioBlockFormat that seldom changes, and that blocks therefore share.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Style {
    /// ADM's `cartesian` flag. It need not agree with the coordinates.
    pub is_cartesian: bool,
    /// Whether the coordinates are X, Y and Z.
    pub has_xyz: bool,
    pub edge_lock: EdgeLock,
    pub screen_ref: bool,
    /// ADM's channelLock, with its maxDistance or infinity.
    pub snap: Option<f64>,
    pub divergence: Option<Divergence>,
    /// The zone mask, where the zoneExclusion is known to stand for one.
    pub zone: Zone,
    /// False where the zoneExclusion is known to stand for Elevation Enable being off.
    pub elevation_on: bool,
    /// Any other zoneExclusion.
    pub regions: Vec<ExcludedRegion>,
    pub headphones: Headphones,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            is_cartesian: false,
            has_xyz: false,
            edge_lock: EdgeLock::default(),
            screen_ref: false,
            snap: None,
            divergence: None,
            zone: Zone::All,
            elevation_on: true,
            regions: Vec::new(),
            headphones: Headphones::default(),
        }
    }
}

impl Style {
    /// Sets what does not depend on the listening room: divergence, snap and the zone mask.
    ///
    /// The object must have its position, whose coordinates decide which divergence range counts.
    pub fn apply_to(&self, object: &mut Object) {
        if let Some(divergence) = self.divergence {
            object.divergence = divergence.value;
            object.divergence_range = match object.position {
                Position::Room(_) => divergence.position_range,
                Position::Sphere { .. } => divergence.azimuth_range / FULL_DIVERGENCE_RANGE,
            };
        }
        object.snap = self.snap;
        object.zone = self.zone;
        object.elevation_on = self.elevation_on;
    }
}

/// ADM's objectDivergence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Divergence {
    pub value: f64,
    /// In degrees. It counts on the sphere.
    pub azimuth_range: f64,
    /// Along X. It counts in the room.
    pub position_range: f64,
}

impl Divergence {
    /// BS.2076's defaults.
    pub const DEFAULT: Self = Self { value: 0.0, azimuth_range: 45.0, position_range: 0.0 };
}

impl Motion {
    /// The index of `style`, which is added unless a recent block has the same.
    pub fn share(&mut self, style: Style) -> u32 {
        let recent = self.styles.iter().rev().take(RECENT_STYLES).position(|known| *known == style);
        if recent.is_none() {
            self.styles.push(style);
        }
        (self.styles.len() - 1 - recent.unwrap_or(0)) as u32
    }

    pub fn style(&self, block: &ObjectBlock) -> &Style {
        &self.styles[block.style as usize]
    }

    pub fn position(&self, block: &ObjectBlock) -> Position {
        position(block.coordinates.map(f64::from), self.style(block).has_xyz)
    }

    /// The seconds over which the block at `index` is interpolated, or infinity for all of it.
    ///
    /// A block that follows a gap starts at once (Tech 3388 7.2).
    pub fn interpolation_length(&self, index: usize) -> f64 {
        let block = &self.blocks[index];
        let follows = index > 0 && self.blocks[index - 1].span.end == block.span.start;
        if follows { block.value.interpolation_length.into() } else { 0.0 }
    }

    /// What a block says, but for its edge lock and its excluded regions.
    pub fn metadata(&self, block: &ObjectBlock) -> ObjectMetadata {
        let style = self.style(block);
        let mut object = Object::default();
        object.position = self.position(block);
        object.extent = block.extent(style.has_xyz);
        object.diffuse = block.diffuse.into();
        object.gain = block.gain.into();
        object.screen_factor = if style.screen_ref { 1.0 } else { 0.0 };
        style.apply_to(&mut object);
        ObjectMetadata::from(&object)
    }

    /// The inverse of [`Self::metadata`]. The block's style is added to this motion, but the block is not.
    pub fn block_of(&mut self, metadata: &ObjectMetadata) -> ObjectBlock {
        let in_room = !metadata.is_polar;
        let mut divergence = Divergence { value: metadata.divergence.into(), ..Divergence::DEFAULT };
        if in_room {
            divergence.position_range = metadata.divergence_range.into();
        } else {
            divergence.azimuth_range = FULL_DIVERGENCE_RANGE * f64::from(metadata.divergence_range);
        }
        let style = self.share(Style {
            is_cartesian: in_room,
            has_xyz: in_room,
            screen_ref: metadata.screen_ref,
            snap: metadata.snap.map(f64::from),
            divergence: Some(divergence),
            zone: metadata.zone,
            elevation_on: metadata.elevation_on,
            ..Style::default()
        });
        let ObjectMetadata { coordinates, gain, diffuse, .. } = *metadata;
        let mut block = ObjectBlock { coordinates, gain, diffuse, style, ..ObjectBlock::PLAIN };
        block.set_extent(metadata.extent(), in_room);
        block
    }
}
