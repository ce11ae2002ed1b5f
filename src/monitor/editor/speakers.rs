//! A meter for each loudspeaker, with its solo and its mute.

use egui::{Align2, Color32, Rect, RichText, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use periphon_core::ChannelSet;
use periphon_core::monitor::SpeakerSwitches;

use super::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, LevelMeters};

const SIDE_WIDTH: f32 = 74.0;
const WIDEST_METER: f32 = 46.0;
const BUTTON_HEIGHT: f32 = 16.0;

#[derive(Default)]
pub struct SpeakerStrip {
    mix: LevelMeters,
    heard: LevelMeters,
}

impl SpeakerStrip {
    pub const HEIGHT: f32 = 138.0;

    /// The meters of [`Routing::loudspeakers`](periphon_core::monitor::Routing::loudspeakers): those of the mix, unless
    /// that is Ambisonics which is being decoded.
    pub fn meters(&self, cx: &FrameContext) -> &LevelMeters {
        if std::ptr::eq(cx.routing.loudspeakers(), &**cx.routing.mix().channels) { &self.mix } else { &self.heard }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &FrameContext) {
        self.mix.update(ui, &cx.state.telemetry.input_peaks);
        self.heard.update(ui, &cx.state.telemetry.output_peaks);
        let layout = cx.routing.loudspeakers();
        let before = cx.state.switches();
        let mut switches = before;

        let (side, meters) = ui.max_rect().split_left_right_at_x(ui.max_rect().left() + SIDE_WIDTH);
        let mut side = ui.new_child(UiBuilder::new().max_rect(side));
        side.label(RichText::new("CHANNELS").small().color(theme::FAINT));
        side.label(RichText::new(format!("{} of {}", layout.channels(), cx.state.bus.lock().outputs)).small());
        if switches != SpeakerSwitches::default()
            && side.button("Clear").on_hover_text("Ends every solo and mute").clicked()
        {
            switches = SpeakerSwitches::default();
        }

        let width = (meters.width() / layout.channels() as f32).min(WIDEST_METER);
        let outputs = layout.outputs(cx.controls.order).iter().enumerate();
        // An LFE that the host has no channel for lies past the end.
        for (speaker, &output) in outputs.filter(|&(_, &output)| output < layout.channels()) {
            let column =
                Rect::from_min_size(meters.min + vec2(width * output as f32, 0.0), vec2(width, meters.height()));
            let name = &layout.speakers()[speaker].name;
            // Narrow columns have their two buttons one above the other.
            let is_narrow = width < 34.0;
            let rows = if is_narrow { 2.0 } else { 1.0 };
            let (meter, buttons) = column.split_top_bottom_at_y(column.bottom() - rows * BUTTON_HEIGHT);
            self.meters(cx).draw(ui, meter, output, name);
            let buttons = buttons.shrink2(vec2(if is_narrow { 0.0 } else { 2.0 }, 0.0));
            let (solo, mute) = if is_narrow {
                buttons.split_top_bottom_at_fraction(0.5)
            } else {
                buttons.split_left_right_at_fraction(0.5)
            };
            switch(ui, solo, &format!("Solo {name}"), theme::WARNING, &mut switches.soloed, speaker);
            switch(ui, mute, &format!("Mute {name}"), theme::ERROR, &mut switches.muted, speaker);
        }
        if switches != before {
            cx.edits.mark_unsaved();
            cx.state.set_switches(switches);
            ui.ctx().request_repaint();
        }
    }
}

/// A button with the first letter of `label`, which puts `speaker` into `set` or takes it out.
fn switch(ui: &Ui, area: Rect, label: &str, colour: Color32, set: &mut ChannelSet, speaker: usize) {
    let is_on = set.contains(speaker);
    let response = ui.interact(area.shrink(1.0), ui.scope_id().with((label, speaker)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_on, label));
    widgets::button_face(ui, &response, is_on.then(|| theme::PANEL.lerp_to_gamma(colour, 0.55)));
    if area.width() > 9.0 {
        let text = if is_on { theme::TEXT } else { theme::FAINT };
        ui.painter().text(area.center(), Align2::CENTER_CENTER, &label[..1], theme::SMALL, text);
    }
    if response.on_hover_text(label).clicked() {
        let own = ChannelSet::from_iter([speaker]);
        *set = if is_on { *set - own } else { *set | own };
    }
}
