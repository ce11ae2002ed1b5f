//! From an object's block to the [`Object`] that a renderer takes (BS.2127 7.3).

use periphon_core::model::{ExcludedRegion, HeadphoneDistance};
use periphon_core::{ChannelSet, Extent, Object, Point, Position, Renderer, RendererKind, Screen};

use super::settings::Conversion;
use crate::Programme;
use crate::programme::coordinates::in_system;
use crate::programme::motion::{Motion, ObjectBlock};
use crate::programme::pack::Pack;

/// What a block's meaning depends on, beside the block itself.
#[derive(Clone, Copy)]
pub(super) struct ObjectContext<'a> {
    pub programme: &'a Programme,
    pub renderer: &'a Renderer,
    /// On headphones, the renderer for what is not virtualised.
    pub plain_stereo: Option<&'a Renderer>,
    /// The screen of the listening room, if it has one.
    pub screen: Option<Screen>,
    pub conversion: Option<Conversion>,
    /// What takes the place of each block's own distance on headphones.
    pub headphone_distance: Option<HeadphoneDistance>,
}

impl ObjectContext<'_> {
    /// `block` is one of `motion`, which is a channel of `pack`.
    pub fn object(&self, pack: &Pack, motion: &Motion, block: &ObjectBlock) -> Object {
        let style = motion.style(block);
        let position = self.programme.moved(pack, motion.position(block));
        let mut object = Object::default();
        (object.position, object.extent) = self.place(position, block, style.is_cartesian);
        object.gain = block.gain.into();
        object.diffuse = block.diffuse.into();
        style.apply_to(&mut object);
        object.excluded = self.excluded(&style.regions);
        object.reference_screen = self.programme.reference_screen;
        // In a room without a screen there is nothing to scale by, and no edge to lock to.
        if let Some(screen) = self.screen {
            object.screen = screen;
            object.screen_factor = if style.screen_ref { 1.0 } else { 0.0 };
            object.edge_lock = style.edge_lock;
        }
        object
    }

    /// The position and the size, in the coordinates whose panner is to be used.
    fn place(&self, given: Position, block: &ObjectBlock, cartesian_flag: bool) -> (Position, Extent) {
        // Only in 2018 could the flag disagree with the coordinates, which then just give a vector.
        let is_cartesian = match self.renderer.kind() {
            RendererKind::Adm2018 => cartesian_flag,
            _ => matches!(given, Position::Room(_)),
        };
        match (self.conversion, given) {
            (Some(Conversion::ToCartesian), Position::Sphere { direction, .. }) => {
                (in_system(given, true), block.extent_converted_to_room(direction))
            }
            (Some(Conversion::ToPolar), Position::Room(_)) => {
                (in_system(given, false), block.extent_converted_to_sphere(given.to_sphere().0))
            }
            (Some(conversion), _) => (given, block.extent(conversion == Conversion::ToCartesian)),
            (None, Position::Sphere { direction, distance }) if is_cartesian => {
                (Position::Room(direction.at(distance)), block.extent(true))
            }
            (None, Position::Room(point)) if !is_cartesian => {
                let distance = point.distance_to(Point::default());
                (Position::Sphere { direction: point.direction(), distance }, block.extent(false))
            }
            (None, _) => (given, block.extent(is_cartesian)),
        }
    }

    /// Tech 3388 7.3.8.1: the loudspeakers whose nominal places are inside any of the regions.
    fn excluded(&self, regions: &[ExcludedRegion]) -> ChannelSet {
        let speakers = self.renderer.layout().speakers();
        let is_excluded = |index: &usize| regions.iter().any(|region| region.contains(speakers[*index].nominal));
        (0..speakers.len()).filter(is_excluded).collect()
    }
}
