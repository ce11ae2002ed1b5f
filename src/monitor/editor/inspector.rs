//! The tabs under the loudness meter.

use egui::{Frame, Margin, ScrollArea, Ui};
use periphon_core::controls::LayoutChoice;
use periphon_core::engine::OutputFormat;
use periphon_core::monitor::Listen;

use super::context::FrameContext;
use super::correction::CorrectionSection;
use super::presentations::GroupsTab;
use crate::params::Chosen;
use crate::ui::SetupFiles;
use crate::ui::scene::{CapturePanel, OscSection, clash};
use crate::ui::widgets::{self, ParameterWidgets, dimmed_unless, heading};

/// What does not depend on the link to the scene.
const UNAFFECTED: &str = "listening";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Tab {
    #[default]
    Capture,
    Groups,
    Listening,
    Scene,
}

const TABS: [(Tab, &str); 4] =
    [(Tab::Capture, "Capture"), (Tab::Groups, "Groups"), (Tab::Listening, "Listening"), (Tab::Scene, "Scene")];

#[derive(Default)]
pub struct Inspector {
    tab: Tab,
    capture: CapturePanel,
    pub groups: GroupsTab,
    files: SetupFiles,
    correction: CorrectionSection,
    osc: OscSection,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        self.capture.poll(cx.scene());
        self.correction.poll(cx);
        if self.files.poll(&cx.state.setup, cx.edits) {
            cx.edits.set(&cx.state.params.layout, Chosen(LayoutChoice::Custom));
        }
        let inset = Frame::NONE.inner_margin(Margin::symmetric(14, 0));
        inset.show(ui, |ui| widgets::tab_bar(ui, &TABS, &mut self.tab));
        ScrollArea::vertical().id_salt(self.tab).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            inset.show(ui, |ui| match self.tab {
                Tab::Capture => {
                    if let Some(overview) = cx.scene().overview(ui, UNAFFECTED) {
                        self.capture.show(ui, cx.scene(), overview);
                    }
                }
                Tab::Groups => {
                    if let Some(overview) = cx.scene().overview(ui, UNAFFECTED) {
                        self.groups.show(ui, cx, overview);
                    }
                }
                Tab::Listening => self.listening(ui, cx),
                Tab::Scene => self.scene(ui, cx),
            });
        });
    }

    fn listening(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let params = &cx.state.params;
        heading(ui, "Loudspeakers");
        cx.sliders(ui, [&params.dim_level]);
        dimmed_unless(ui, cx.routing.has_subwoofer(), |ui| {
            cx.switch(ui, &params.bass_management);
            dimmed_unless(ui, cx.controls.bass_management, |ui| cx.sliders(ui, [&params.crossover]));
        });
        heading(ui, "Headphones");
        dimmed_unless(ui, cx.routing.listen() == Listen::Headphones, |ui| {
            cx.wide_segments(ui, &params.headphone_distance);
            cx.sliders(ui, [&params.head_yaw, &params.head_pitch, &params.head_roll]);
        });
        self.files.hrtfs(ui, &cx.state.setup, cx.edits);
        self.correction.show(ui, cx);
    }

    fn scene(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let params = &cx.state.params;
        let format = cx.routing.mix().format;
        ui.add_space(6.0);
        cx.scene().name_field(ui);
        heading(ui, "All tracks");
        dimmed_unless(ui, format != OutputFormat::Loudspeakers, |ui| cx.menu_row(ui, &params.virtual_layout));
        dimmed_unless(ui, format == OutputFormat::Binaural, |ui| {
            if let Some(mode) = cx.segments(ui, &params.binaural) {
                cx.edits.set(&params.binaural, mode);
            }
        });
        dimmed_unless(ui, format == OutputFormat::Loudspeakers, |ui| cx.sliders(ui, [&params.bass_correction]));
        self.files.custom_layout(ui, &cx.state.setup);
        let Some(overview) = cx.scene().overview(ui, UNAFFECTED) else { return };
        clash::show(ui, cx.scene(), overview);
        self.osc.show(ui, cx.scene(), overview);
    }
}
