//! The top bar: the renderer, the layout, the channel order, the presets, Mute and Bypass.

use egui::{Align, Layout, Ui};
use periphon_core::Choice;
use periphon_core::controls::LayoutChoice;

use super::presets::Presets;
use crate::panner::editor::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, ParameterWidgets};

pub fn header(ui: &mut Ui, presets: &mut Presets, cx: &mut FrameContext) {
    let params = &cx.state.params;
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        widgets::logo(ui, "PERIPHON");

        let controls = &cx.snapshot.controls;
        let layout = match controls.layout {
            LayoutChoice::Auto => format!("Auto ({})", cx.snapshot.layout().name()),
            chosen => chosen.name().to_owned(),
        };
        cx.labelled_menu(ui, "Renderer", &params.renderer, 116.0, controls.renderer.name());
        cx.labelled_menu(ui, "Layout", &params.layout, 116.0, &layout);
        cx.labelled_menu(ui, "Order", &params.order, 80.0, controls.order.name());

        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            cx.toggle_button(ui, &params.bypass, theme::PANEL.lerp_to_gamma(theme::WARNING, 0.45));
            cx.toggle_button(ui, &params.mute, theme::PANEL.lerp_to_gamma(theme::ERROR, 0.55));
            ui.add_space(6.0);
            presets.show(ui, cx);
        });
    });
}
