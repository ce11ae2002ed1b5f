//! The controls at the right, the most used on the first tab.

use egui::{Frame, Margin, RichText, ScrollArea, Ui};
use periphon_core::controls::{Coordinates, InputMode, TrimMode};
use periphon_core::engine::OutputFormat;
use periphon_core::{Choice, Decibels};

use super::import::ImportSection;
use super::scene::SceneTab;
use super::setup::SetupTab;
use super::{motion, zone_icons};
use crate::panner::editor::context::{FrameContext, PathTool};
use crate::ui::room::RoomGeometry;
use crate::ui::theme;
use crate::ui::widgets::{self, ParameterWidgets, dimmed_unless, heading};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Tab {
    #[default]
    Object,
    Motion,
    Zones,
    Scene,
    Setup,
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Object, "Object"),
    (Tab::Motion, "Motion"),
    (Tab::Zones, "Zones"),
    (Tab::Scene, "Scene"),
    (Tab::Setup, "Setup"),
];

#[derive(Default)]
pub struct Inspector {
    tab: Tab,
    import: ImportSection,
    scene: SceneTab,
    setup: SetupTab,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let inset = Frame::NONE.inner_margin(Margin::symmetric(14, 0));
        inset.show(ui, |ui| widgets::tab_bar(ui, &TABS, &mut self.tab));
        self.import.poll(cx);
        self.scene.poll(cx);
        self.setup.poll(cx);
        if self.tab != Tab::Motion {
            *cx.path_tool = PathTool::Hidden;
        }
        ScrollArea::vertical().id_salt(self.tab).auto_shrink(false).show(ui, |ui| {
            inset.show(ui, |ui| self.open_tab(ui, cx));
        });
    }

    fn open_tab(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        ui.spacing_mut().item_spacing.y = 2.0;
        match self.tab {
            Tab::Object => object(ui, cx),
            Tab::Motion => dimmed_unless(ui, !cx.snapshot.is_bed(), |ui| {
                motion::show(ui, cx);
                self.import.show(ui, cx);
            }),
            Tab::Zones => dimmed_unless(ui, cx.snapshot.is_object(), |ui| zones(ui, cx)),
            Tab::Scene => self.scene.show(ui, cx),
            Tab::Setup => self.setup.show(ui, cx),
        }
        // The Scene tab has no parameters, and so no extensions.
        if self.tab != Tab::Scene {
            legend(ui, cx);
        }
    }
}

fn object(ui: &mut Ui, cx: &mut FrameContext) {
    let params = &cx.state.params;
    ui.add_space(6.0);
    cx.menu_row(ui, &params.source);
    if cx.snapshot.is_object() {
        position_and_shape(ui, cx);
    } else if !cx.snapshot.is_bed() {
        heading(ui, "Rotation");
        cx.sliders(ui, [&params.azimuth, &params.elevation]);
    }
    heading(ui, "Signal");
    cx.sliders(ui, [&params.gain, &params.lfe]);
    dimmed_unless(ui, cx.snapshot.controls.lfe > Decibels::SILENCE.0, |ui| cx.menu_row(ui, &params.lfe_filter));
    if cx.snapshot.is_object() {
        cx.menu_row(ui, &params.input);
        let is_pair = matches!(cx.snapshot.controls.input, InputMode::Stereo | InputMode::Mirror);
        dimmed_unless(ui, is_pair, |ui| cx.sliders(ui, [&params.stereo_width]));
    }
    // It is not dimmed on loudspeakers, because an export stores it.
    heading(ui, "Headphone distance");
    cx.wide_segments(ui, &params.headphone_distance);
}

fn position_and_shape(ui: &mut Ui, cx: &mut FrameContext) {
    let params = &cx.state.params;
    let controls = &cx.state.modulated_controls();
    heading(ui, "Position");
    if let Some(coordinates) = cx.segments(ui, &params.coords) {
        // The object must not move, so its position is converted to the new coordinates.
        let geometry = RoomGeometry::new(cx.snapshot.renderer(), coordinates.0);
        cx.move_to(geometry.convert(cx.base_position()));
        cx.edits.set(&params.coords, coordinates);
    }
    if controls.coords == Coordinates::Room {
        cx.sliders(ui, [&params.x, &params.y, &params.z]);
    } else {
        cx.sliders(ui, [&params.azimuth, &params.elevation, &params.distance]);
    }
    heading(ui, "Shape");
    cx.sliders(ui, [&params.size, &params.width, &params.depth, &params.height]);
    cx.sliders(ui, [&params.divergence, &params.divergence_range, &params.diffuse]);
}

fn zones(ui: &mut Ui, cx: &mut FrameContext) {
    let params = &cx.state.params;
    let controls = &cx.snapshot.controls;
    heading(ui, "Loudspeakers");
    zone_icons::show(ui, cx);
    cx.switch(ui, &params.elevation_on);
    cx.switch(ui, &params.snap);
    dimmed_unless(ui, controls.snap, |ui| cx.sliders(ui, [&params.snap_distance]));
    cx.menu_row(ui, &params.anchor);
    dimmed_unless(ui, cx.snapshot.format == OutputFormat::Loudspeakers, |ui| cx.sliders(ui, [&params.bass_correction]));
    heading(ui, "Level on small layouts");
    if let Some(mode) = cx.segments(ui, &params.trim) {
        cx.edits.set(&params.trim, mode);
    }
    let levels = [&params.trim_centre, &params.trim_surround, &params.trim_height];
    dimmed_unless(ui, controls.trim == TrimMode::Custom, |ui| cx.sliders(ui, levels));
    heading(ui, "Picture");
    cx.sliders(ui, [&params.screen_factor]);
    dimmed_unless(ui, controls.screen_factor > 0.0, |ui| cx.sliders(ui, [&params.screen_depth]));
}

fn legend(ui: &mut Ui, cx: &FrameContext) {
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let (mark, _) = ui.allocate_exact_size(egui::vec2(5.0, 12.0), egui::Sense::hover());
        widgets::extension_mark(ui, mark.center());
        ui.label(
            RichText::new(format!("An extension: not part of {}", cx.snapshot.controls.renderer.name()))
                .small()
                .color(theme::FAINT),
        );
    });
}
