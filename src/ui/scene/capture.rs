//! Arming and stopping a capture, and the takes that are kept.

use egui::{Align2, Role, Sense, Ui, WidgetInfo, vec2};
use periphon_scene::{Overview, Scene, TakeInfo};

use super::SceneContext;
use super::export::ExportSection;
use crate::ui::theme;
use crate::ui::widgets::{self, error, heading, note, question};

/// In seconds. The second half of a double click on Stop would land on Arm, and the other way round.
const DOUBLE_CLICK: f64 = 0.5;
const WITH_MONITOR: &str = "The Monitor records the mix too, so the master has the host's faders and mutes.";
const AT_THE_INSERT: &str =
    "Each track is captured at the insert, before its fader. Put Periphon Monitor on the master to keep the faders.";

#[derive(Default)]
pub struct CapturePanel {
    /// When Arm or Stop was last pressed, by egui's clock.
    pressed: Option<f64>,
    /// The number of the take that the user has chosen. Without one, the newest is.
    chosen: Option<u32>,
    /// The number of the take that the user is being asked about, after Discard.
    discarding: Option<u32>,
    /// The surplus takes that the user wants kept.
    kept: Vec<u32>,
    export: ExportSection,
}

impl CapturePanel {
    /// Starts an export once its file has been chosen, whether or not the panel is shown by then.
    pub fn poll(&mut self, cx: SceneContext) {
        if cx.status.overview.as_ref().is_ok_and(|overview| overview.armed) {
            cx.link.forget_export();
            self.chosen = None;
        }
        self.export.poll(cx);
    }

    pub fn show(&mut self, ui: &mut Ui, cx: SceneContext, overview: &Overview) {
        heading(ui, "Capture");
        ui.horizontal(|ui| self.arm_or_stop(ui, cx, overview));
        cx.status.command_fault.iter().for_each(|fault| error(ui, fault));
        overview.capture_fault.iter().for_each(|fault| error(ui, fault));
        if let Some(warning) = overview.rate_warning(cx.preferences.lock().export.format.profile().unwrap_or_default())
        {
            note(ui, &format!("This cannot be exported: {warning}."), theme::WARNING);
        }
        note(ui, if overview.monitors > 0 { WITH_MONITOR } else { AT_THE_INSERT }, theme::MUTED);

        let takes = &overview.takes;
        let chosen = takes.iter().find(|take| Some(take.number) == self.chosen).or(takes.first());
        if let Some(chosen) = chosen {
            heading(ui, "Takes");
            for take in takes {
                if take_row(ui, take, take == chosen) && take != chosen {
                    self.chosen = Some(take.number);
                    cx.link.forget_export();
                }
            }
            self.discard(ui, cx, overview, chosen);
        }
        heading(ui, "Master");
        self.export.show(ui, cx, overview, chosen.filter(|_| overview.settled && !overview.armed));
    }

    fn arm_or_stop(&mut self, ui: &mut Ui, cx: SceneContext, overview: &Overview) {
        let (text, tooltip) = match overview.armed {
            true => ("Stop", "Ends the capture"),
            false => ("Arm", "Captures every instance while the song plays, as a new take"),
        };
        let red = theme::PANEL.lerp_to_gamma(theme::ERROR, 0.55);
        let now = ui.input(|input| input.time);
        if widgets::toggle_button(ui, text, overview.armed, red).on_hover_text(tooltip).clicked()
            && self.pressed.is_none_or(|then| now - then > DOUBLE_CLICK)
        {
            self.pressed = Some(now);
            cx.link.command(if overview.armed { Scene::stop } else { Scene::arm });
        }
        ui.label(match *overview {
            Overview { settled: false, .. } => "Waiting for the others…".to_owned(),
            Overview { armed: true, seconds: 0, .. } => "Ready. Play or bounce.".to_owned(),
            Overview { armed: true, seconds, .. } => format!("{}:{:02} captured", seconds / 60, seconds % 60),
            _ if overview.takes.is_empty() => "Nothing captured".to_owned(),
            _ => "Ready to export".to_owned(),
        });
    }

    /// The button that deletes the `chosen` take, or else the question before one that was never exported goes.
    fn discard(&mut self, ui: &mut Ui, cx: SceneContext, overview: &Overview, chosen: &TakeInfo) {
        let delete = |number: u32| cx.link.command(move |scene| scene.discard_take(number));
        let surplus = overview.surplus_takes().map(|take| take.number).find(|number| !self.kept.contains(number));
        let asked = self.discarding.filter(|&number| number == chosen.number);
        if let Some(number) = asked.or(surplus) {
            let reason = if asked.is_some() {
                String::new()
            } else {
                format!(", and is older than the last {}", Scene::KEPT_TAKES)
            };
            let Some(goes) =
                question(ui, &format!("Take {number} was never exported{reason}."), "Delete it", "Keep it")
            else {
                return;
            };
            self.discarding = None;
            self.kept.push(number);
            if goes {
                delete(number);
            }
        } else if ui.button("Discard").on_hover_text("Deletes the chosen take from the disk").clicked() {
            if chosen.is_exported { delete(chosen.number) } else { self.discarding = Some(chosen.number) }
        }
    }
}

/// Returns true if it was clicked.
fn take_row(ui: &mut Ui, take: &TakeInfo, is_chosen: bool) -> bool {
    let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), 20.0), Sense::click());
    let text = format!("Take {}:  {}", take.number, take.summary());
    response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, &text));
    widgets::button_face(ui, &response, is_chosen.then_some(theme::SELECTED));
    let inside = row.shrink2(vec2(7.0, 0.0));
    ui.painter().text(inside.left_center(), Align2::LEFT_CENTER, &text, theme::BODY, theme::TEXT);
    let state = if take.is_exported { "exported".to_owned() } else { take.age() };
    ui.painter().text(inside.right_center(), Align2::RIGHT_CENTER, state, theme::SMALL, theme::MUTED);
    response.on_hover_text(format!("Armed {}", take.age())).clicked()
}
