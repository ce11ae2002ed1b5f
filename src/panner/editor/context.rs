//! What every part of the editor works with during one frame.

use std::sync::Arc;

use nice_plug::prelude::{FloatParam, Param};
use periphon_core::engine::RendererCache;
use periphon_core::{Choice, Direction, Point, Position};

use super::snapshot::Snapshot;
use crate::panner::state::State;
use crate::ui::Edits;
use crate::ui::scene::SceneContext;
use crate::ui::widgets::{Caption, ParameterWidgets};

/// What the pointer does to the motion's path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PathTool {
    /// The path cannot be edited, because the Motion tab is closed.
    #[default]
    Hidden,
    /// The points of a drawn path can be dragged.
    Editing,
    /// The next drag draws a new path.
    Drawing,
}

pub struct FrameContext<'a> {
    /// To change a setting that is saved, use [`Self::state_to_edit`].
    pub state: &'a Arc<State>,
    pub snapshot: &'a Snapshot,
    pub cache: &'a RendererCache,
    pub edits: &'a mut Edits,
    pub path_tool: &'a mut PathTool,
}

impl FrameContext<'_> {
    /// The state, for changing a setting that is not a parameter. The host hears of it when the drag ends.
    pub fn state_to_edit(&self) -> &State {
        self.edits.mark_unsaved();
        self.state
    }

    pub fn scene(&self) -> SceneContext<'_> {
        SceneContext {
            link: &self.state.link,
            status: &self.snapshot.scene,
            edits: self.edits,
            preferences: &self.state.preferences,
        }
    }

    /// The position that the parameters give, without modulation.
    pub fn base_position(&self) -> Position {
        let params = &self.state.params;
        let value = |param: &FloatParam| f64::from(self.edits.value(param));
        match self.snapshot.centre {
            Position::Room(_) => Position::Room(Point::new(value(&params.x), value(&params.y), value(&params.z))),
            Position::Sphere { .. } => Position::Sphere {
                direction: Direction::new(value(&params.azimuth), value(&params.elevation)),
                distance: if self.snapshot.is_object() { value(&params.distance) } else { 1.0 },
            },
        }
    }

    /// Sets those of the position's three parameters that differ from it.
    pub fn move_to(&mut self, position: Position) {
        let params = &self.state.params;
        let values = match position {
            Position::Room(Point { x, y, z }) => [(&params.x, x), (&params.y, y), (&params.z, z)],
            Position::Sphere { direction, distance } => [
                (&params.azimuth, direction.azimuth.0),
                (&params.elevation, direction.elevation.0),
                (&params.distance, distance),
            ],
        };
        // An Ambisonic scene has a direction, but no distance.
        for (param, value) in values.into_iter().take(if self.snapshot.is_object() { 3 } else { 2 }) {
            if (param.preview_normalized(value as f32) - self.edits.normalised(param)).abs() > 2e-7 {
                self.edits.set(param, value as f32);
            }
        }
    }
}

impl ParameterWidgets for FrameContext<'_> {
    fn edits(&mut self) -> &mut Edits {
        self.edits
    }

    fn caption<'p>(&self, param: &'p impl Param) -> Caption<'p> {
        let renderer = self.snapshot.controls.renderer;
        let parameters = &self.state.bridge.parameters;
        let caption = Caption::of(param, parameters);
        let is_extension = caption.parameter.is_some_and(|index| renderer.is_extension(parameters[index].id));
        Caption { extension_of: is_extension.then(|| renderer.name()), ..caption }
    }

    /// These angles are positive to the left, and a drag to the left should go left.
    fn is_reversed(&self, param: &FloatParam) -> bool {
        let params = &self.state.params;
        std::ptr::eq(param, &params.azimuth) || std::ptr::eq(param, &params.head_yaw)
    }
}
