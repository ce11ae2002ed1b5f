//! The top bar: the renderer, the layout and the channel order of all tracks, Dim and Bypass.

use egui::{Align, Layout, Ui};
use periphon_core::Choice;
use periphon_core::controls::LayoutChoice;

use super::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, ParameterWidgets};

pub fn show(ui: &mut Ui, cx: &mut FrameContext) {
    let params = &cx.state.params;
    let controls = cx.controls;
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        widgets::logo(ui, "PERIPHON MONITOR");
        let layout = match controls.layout {
            LayoutChoice::Auto => format!("Auto ({})", cx.routing.mix().channels.name()),
            chosen => chosen.name().to_owned(),
        };
        cx.labelled_menu(ui, "Renderer", &params.renderer, 116.0, controls.renderer.name());
        cx.labelled_menu(ui, "Layout", &params.layout, 116.0, &layout);
        cx.labelled_menu(ui, "Order", &params.order, 72.0, controls.order.name());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let colour = theme::PANEL.lerp_to_gamma(theme::WARNING, 0.45);
            cx.toggle_button(ui, &params.bypass, colour);
            cx.toggle_button(ui, &params.dim, colour);
        });
    });
}
