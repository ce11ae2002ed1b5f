//! The banner at the foot of the room. It shows only the most important message.

use egui::{Rect, Ui};
use periphon_core::ChannelOrder;

use super::context::FrameContext;
use super::warnings;
use crate::params::Chosen;
use crate::ui::{faults, widgets};

/// Returns the height that the banner takes at the bottom of `area`.
pub fn show(ui: &mut Ui, area: Rect, cx: &mut FrameContext) -> f32 {
    let state = cx.state;
    if let Some(height) = faults::banner(ui, area, &state.bridge, &state.setup) {
        return height;
    }
    if let Some(warning) = warnings::most_pressing(cx.snapshot, state, cx.cache) {
        return widgets::banner(ui, area, &warning, &[]).height;
    }
    if let Some((name, level)) = &cx.snapshot.scene.audition {
        let how = if level.is_on { format!("plays at {:+.1} dB", level.gain.0) } else { "is off".to_owned() };
        return widgets::banner(
            ui,
            area,
            &format!("The Monitor is auditioning \"{name}\", in which this track {how}."),
            &[],
        )
        .height;
    }
    let is_declined = state.preferences.lock().keeps_own_order;
    let Some(offer) = warnings::host_order_offer(cx.snapshot, cx.cache).filter(|_| !is_declined) else { return 0.0 };
    let banner = widgets::banner(ui, area, &offer, &["Follow the host", "Keep mine"]);
    match banner.pressed {
        Some(0) => cx.edits.set(&state.params.order, Chosen(ChannelOrder::Host)),
        Some(_) => cx.state_to_edit().preferences.lock().keeps_own_order = true,
        None => {}
    }
    banner.height
}
