//! What every part of the editor works with during one frame.

use nice_plug::prelude::{FloatParam, Param};
use periphon_core::monitor::{MonitorControls, Routing};
use periphon_scene::link::Status;
use periphon_scene::{Member, OutputChoices};

use crate::monitor::state::State;
use crate::ui::Edits;
use crate::ui::scene::SceneContext;
use crate::ui::widgets::{Caption, ParameterWidgets};

pub struct FrameContext<'a> {
    pub state: &'a State,
    /// With the host's modulation.
    pub controls: MonitorControls,
    pub routing: &'a Routing<'a>,
    pub status: &'a Status,
    pub edits: &'a mut Edits,
}

impl<'a> FrameContext<'a> {
    pub fn scene(&self) -> SceneContext<'_> {
        SceneContext {
            link: &self.state.link,
            status: self.status,
            edits: self.edits,
            preferences: &self.state.preferences,
        }
    }

    /// The scene's tracks, in order of number.
    pub fn members(&self) -> &'a [Member] {
        self.status.overview.as_ref().map_or(&[], |overview| &overview.members)
    }

    /// The choices that all tracks share, with the edits of this frame.
    pub fn output_choices(&self) -> OutputChoices {
        let params = &self.state.params;
        let mut controls = self.controls.for_tracks();
        controls.renderer = self.edits.value(&params.renderer).0;
        controls.layout = self.edits.value(&params.layout).0;
        controls.order = self.edits.value(&params.order).0;
        controls.binaural = self.edits.value(&params.binaural).0;
        controls.virtual_layout = self.edits.value(&params.virtual_layout).0;
        controls.bass_correction = self.edits.value(&params.bass_correction).into();
        OutputChoices::of(&controls, self.state.setup.settings().custom.as_ref().map(|renderers| renderers.layout()))
    }

    /// Gives those to every track.
    pub fn apply_to_all(&self) {
        let output = self.output_choices();
        self.state.link.command(|scene| scene.apply_to_all(output));
    }
}

impl ParameterWidgets for FrameContext<'_> {
    fn edits(&mut self) -> &mut Edits {
        self.edits
    }

    fn caption<'p>(&self, param: &'p impl Param) -> Caption<'p> {
        Caption::of(param, &self.state.bridge.parameters)
    }

    /// The angle is positive to the left, and a drag to the left should go left.
    fn is_reversed(&self, param: &FloatParam) -> bool {
        std::ptr::eq(param, &self.state.params.head_yaw)
    }
}
