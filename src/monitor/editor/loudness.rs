//! The loudness meter's numbers.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Align2, Color32, FontId, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use periphon_core::Decibels;
use periphon_core::loudness::{Lufs, Reading};

use super::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, ParameterWidgets, heading};

/// In LU. A mix that is further above its target than this is shown in the colour of a warning.
const TOLERANCE: f64 = 0.5;
/// The ceiling that EBU R 128 and the music services set.
const CEILING: Decibels = Decibels(-1.0);
/// In seconds. A host that has not called the plugin for this long has stopped, and the mix is silent.
const STOPPED_AFTER: f64 = 0.5;
const OBJECTS: &str =
    "The short-term loudness of the tracks as objects: their powers summed, before the host's faders and any renderer";

#[derive(Default)]
pub struct LoudnessPanel {
    /// The count of blocks that was last seen.
    blocks: usize,
    /// When that last changed, by egui's clock.
    counted: f64,
}

/// One number.
struct Figure<'a> {
    name: &'a str,
    /// None while nothing has been measured.
    value: Option<f64>,
    unit: &'a str,
    colour: Color32,
    tooltip: &'a str,
}

impl LoudnessPanel {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let reading = self.reading(ui, cx);
        let telemetry = &cx.state.telemetry;
        let with_most = |what: &str, most: Lufs| format!("{what}. The most so far is {} LUFS", text(gated(most)));
        let excess = gated(reading.integrated).map(|loudness| loudness - cx.controls.target);

        ui.spacing_mut().item_spacing.y = 2.0;
        heading(ui, "Loudness");
        let [integrated, _, against] = cells(ui, 52.0);
        let colour = if excess.is_some_and(|excess| excess > TOLERANCE) { theme::WARNING } else { theme::ACCENT };
        let whole = Figure { colour, ..in_lufs("Integrated", reading.integrated, "By BS.1770, since the last reset") };
        whole.show(ui, integrated.with_max_x(against.left()), 30.0);
        let tooltip = "By how much the mix is louder than its target";
        Figure { name: "Over target", value: excess, unit: "LU", colour, tooltip }.show(ui, against, 18.0);

        let [first, second, third] = cells(ui, 40.0);
        in_lufs("Momentary", reading.momentary, &with_most("Of the last 0.4 s", reading.max_momentary))
            .show(ui, first, 18.0);
        in_lufs("Short-term", reading.short_term, &with_most("Of the last 3 s", reading.max_short_term))
            .show(ui, second, 18.0);
        let objects = cx.status.overview.as_ref().map_or(Lufs::SILENCE, |overview| overview.object_loudness());
        in_lufs("Objects", objects, OBJECTS).show(ui, third, 18.0);

        let [first, second, _] = cells(ui, 40.0);
        let range = gated(reading.max_short_term).map(|_| reading.range);
        let tooltip = "The loudness range of EBU Tech 3342";
        Figure { name: "Range", value: range, unit: "LU", colour: theme::TEXT, tooltip }.show(ui, first, 18.0);
        let peak = (reading.true_peak > Decibels::SILENCE).then_some(reading.true_peak.0);
        let colour = if reading.true_peak > CEILING { theme::ERROR } else { theme::TEXT };
        let tooltip = "The highest on any channel. Above -1 dBTP it is red";
        Figure { name: "True peak", value: peak, unit: "dBTP", colour, tooltip }.show(ui, second, 18.0);

        cx.sliders(ui, [&cx.state.params.target]);
        ui.horizontal(|ui| {
            if ui.button("Reset").on_hover_text("Begins the measurement and the history again").clicked() {
                telemetry.ask_for_reset();
                ui.ctx().request_repaint();
            }
            let is_paused = telemetry.is_paused.load(Relaxed);
            let pause = widgets::toggle_button(ui, "Pause", is_paused, theme::SELECTED);
            if pause.on_hover_text("Holds the integrated loudness, the range and the true peak").clicked() {
                telemetry.is_paused.store(!is_paused, Relaxed);
            }
        });
        ui.add_space(8.0);
    }

    /// The meter's reading, with what it last heard taken out if the host has stopped calling it.
    fn reading(&mut self, ui: &Ui, cx: &FrameContext) -> Reading {
        let now = ui.input(|input| input.time);
        let blocks = cx.state.telemetry.blocks();
        if std::mem::replace(&mut self.blocks, blocks) != blocks {
            self.counted = now;
        }
        let mut reading = cx.state.telemetry.reading();
        if now - self.counted >= STOPPED_AFTER {
            reading.momentary = Lufs::SILENCE;
            reading.short_term = Lufs::SILENCE;
        } else if reading.short_term > Lufs::GATE {
            ui.ctx().request_repaint_after_secs(STOPPED_AFTER as f32);
        }
        reading
    }
}

/// None for silence.
fn gated(loudness: Lufs) -> Option<f64> {
    (loudness > Lufs::GATE).then_some(loudness.0)
}

fn in_lufs<'a>(name: &'a str, loudness: Lufs, tooltip: &'a str) -> Figure<'a> {
    Figure { name, value: gated(loudness), unit: "LUFS", colour: theme::TEXT, tooltip }
}

/// Allocates a row, and cuts it in three.
fn cells(ui: &mut Ui, height: f32) -> [Rect; 3] {
    let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let size = vec2(row.width() / 3.0, height);
    [0.0, 1.0, 2.0].map(|index| Rect::from_min_size(row.min + vec2(index * size.x, 0.0), size))
}

fn text(value: Option<f64>) -> String {
    // Adding zero turns -0 into 0.
    value.map_or("–".to_owned(), |value| format!("{:.1}", (value * 10.0).round() / 10.0 + 0.0))
}

impl Figure<'_> {
    fn show(&self, ui: &Ui, cell: Rect, size: f32) {
        let Self { name, unit, colour, tooltip, .. } = *self;
        let value = text(self.value);
        let painter = ui.painter();
        painter.text(cell.left_top() + vec2(0.0, 2.0), Align2::LEFT_TOP, name, theme::SMALL, theme::MUTED);
        let number = painter.text(
            cell.left_top() + vec2(0.0, 15.0),
            Align2::LEFT_TOP,
            &value,
            FontId::proportional(size),
            colour,
        );
        // The unit stays where it is while the digits change.
        let beside = number.left_bottom() + vec2((2.45 * size).max(number.width()) + 3.0, -0.12 * size);
        painter.text(beside, Align2::LEFT_BOTTOM, unit, theme::SMALL, theme::FAINT);
        let response = ui.interact(cell, ui.scope_id().with(name), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, format!("{name}: {value} {unit}")));
        response.on_hover_text(tooltip);
    }
}
