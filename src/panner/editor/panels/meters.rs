//! A meter for each output, and the test signal.

use egui::{Rect, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use periphon_core::engine::TestSignal;

use crate::panner::editor::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, LevelMeters};
use crate::wrapper::Request;

const SIDE_WIDTH: f32 = 74.0;
const WIDEST_METER: f32 = 46.0;

#[derive(Default)]
pub struct Meters {
    levels: LevelMeters,
}

impl Meters {
    pub const HEIGHT: f32 = 112.0;

    pub fn show(&mut self, ui: &mut Ui, cx: &FrameContext) {
        let (side, meters) = ui.max_rect().split_left_right_at_x(ui.max_rect().left() + SIDE_WIDTH);
        let telemetry = &cx.state.telemetry;
        let layout = &cx.snapshot.channels;
        let testing = telemetry.test() != TestSignal::Off;
        let mut side = ui.new_child(UiBuilder::new().max_rect(side));
        side.label(egui::RichText::new("OUTPUTS").small().color(theme::FAINT));
        side.label(egui::RichText::new(format!("{} of {}", layout.channels(), cx.snapshot.bus.outputs)).small());
        let button = widgets::toggle_button(&mut side, "Test", testing, theme::SELECTED);
        if button
            .on_hover_text("Plays noise on each loudspeaker in turn. Then click a meter to hold it there")
            .clicked()
        {
            telemetry.set_test(if testing { TestSignal::Off } else { TestSignal::Stepping });
            // The test signal needs a host that is awake.
            cx.state.bridge.request(Request::CheckTiming);
        }

        self.levels.update(ui, &telemetry.peaks);
        let width = (meters.width() / layout.channels() as f32).min(WIDEST_METER);
        let outputs = layout.outputs(cx.snapshot.controls.order).iter().enumerate();
        // An LFE that the host has no channel for lies past the end.
        for (speaker, &output) in outputs.filter(|&(_, &output)| output < layout.channels()) {
            let rect = Rect::from_min_size(meters.min + vec2(width * output as f32, 0.0), vec2(width, meters.height()));
            let name = &layout.speakers()[speaker].name;
            let response = ui.interact(rect, ui.scope_id().with(("meter", speaker)), Sense::CLICK);
            let description = format!("Output {}: {name}", output + 1);
            response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, &description));
            if telemetry.tested_speaker() == Some(speaker) {
                ui.painter().rect_filled(rect.expand2(vec2(0.0, 3.0)), theme::RADIUS, theme::SELECTED);
            }
            self.levels.draw(ui, rect, output, name);
            if response.on_hover_text(description).clicked() && testing {
                telemetry.set_test(if telemetry.test() == TestSignal::On(speaker) {
                    TestSignal::Stepping
                } else {
                    TestSignal::On(speaker)
                });
            }
        }
    }
}
