//! The bar that shows what OSC overrides.

use egui::{Align, Layout, Rect, Ui, UiBuilder};

use crate::panner::editor::context::FrameContext;
use crate::ui::theme;

/// Shows a bar at the right of `area` while OSC overrides any of the object's controls.
pub fn override_bar(ui: &mut Ui, area: Rect, cx: &FrameContext) {
    let overridden = cx.snapshot.scene.overrides.of_object();
    let Some(first) = overridden.first() else { return };
    let mut bar = ui.new_child(UiBuilder::new().max_rect(area).layout(Layout::right_to_left(Align::Center)));
    let tooltip = "Gives the object back to its parameters, and switches off Follow OSC under Scene";
    if bar.button("Take back").on_hover_text(tooltip).clicked() {
        cx.state.link.follow_osc(false);
    }
    let text =
        format!("OSC holds the {}", if overridden.len() == 1 { (*first).to_owned() } else { overridden.join(", ") });
    bar.colored_label(theme::WARNING, text);
}
