//! The Setup tab, with what is set once for a room: headphones, a custom layout, the screen and the timing.

use egui::Ui;
use periphon_core::Screen;
use periphon_core::controls::LayoutChoice;
use periphon_core::engine::OutputFormat;

use crate::panner::editor::context::FrameContext;
use crate::params::{Chosen, Unit};
use crate::ui::SetupFiles;
use crate::ui::widgets::{Caption, ParameterWidgets, Slider, SliderAction, dimmed_unless, heading};

/// A number in the screen's geometry.
struct ScreenControl {
    name: &'static str,
    tooltip: &'static str,
    /// The value at the slider's left end.
    left: f64,
    /// The value at the slider's right end.
    right: f64,
    unit: Unit,
    value: fn(&mut Screen) -> &mut f64,
}

const SCREEN_CONTROLS: [ScreenControl; 4] = [
    ScreenControl {
        name: "Screen Width",
        tooltip: "The angle between the screen's left and right edges",
        left: 5.0,
        right: 100.0,
        unit: Unit::Degrees,
        value: |screen| &mut screen.width.0,
    },
    ScreenControl {
        name: "Aspect Ratio",
        tooltip: "The screen's width over its height",
        left: 1.0,
        right: 4.0,
        unit: Unit::Plain,
        value: |screen| &mut screen.aspect_ratio,
    },
    ScreenControl {
        name: "Screen Azimuth",
        tooltip: "The direction of the screen's centre; left is positive",
        left: 30.0,
        right: -30.0,
        unit: Unit::Degrees,
        value: |screen| &mut screen.centre.azimuth.0,
    },
    ScreenControl {
        name: "Screen Elevation",
        tooltip: "The angle of the screen's centre above ear level",
        left: -30.0,
        right: 30.0,
        unit: Unit::Degrees,
        value: |screen| &mut screen.centre.elevation.0,
    },
];

#[derive(Default)]
pub(super) struct SetupTab {
    files: SetupFiles,
}

impl SetupTab {
    /// Uses a file that has finished loading, whichever tab is open by then.
    pub fn poll(&mut self, cx: &mut FrameContext) {
        if self.files.poll(&cx.state.setup, cx.edits) {
            cx.edits.set(&cx.state.params.layout, Chosen(LayoutChoice::Custom));
        }
    }

    fn headphones(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let params = &cx.state.params;
        heading(ui, "Headphones");
        dimmed_unless(ui, cx.snapshot.format != OutputFormat::Loudspeakers, |ui| {
            cx.menu_row(ui, &params.virtual_layout)
        });
        dimmed_unless(ui, cx.snapshot.format == OutputFormat::Binaural, |ui| {
            if let Some(mode) = cx.segments(ui, &params.binaural) {
                cx.edits.set(&params.binaural, mode);
            }
            cx.switch(ui, &params.head_locked);
            let head = [&params.head_yaw, &params.head_pitch, &params.head_roll];
            dimmed_unless(ui, !cx.snapshot.controls.head_locked, |ui| cx.sliders(ui, head));
        });
        self.files.hrtfs(ui, &cx.state.setup, cx.edits);
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        self.headphones(ui, cx);
        self.files.custom_layout(ui, &cx.state.setup);
        heading(ui, "Screen");
        SCREEN_CONTROLS.iter().for_each(|control| screen_slider(ui, cx, control));
        heading(ui, "Timing");
        let params = &cx.state.params;
        cx.sliders(ui, [&params.ramp]);
        cx.switch(ui, &params.diffuse_align);
    }
}

fn screen_slider(ui: &mut Ui, cx: &FrameContext, control: &ScreenControl) {
    let &ScreenControl { name, tooltip, left, right, unit, value } = control;
    let mut screen = cx.snapshot.settings.screen;
    let current = *value(&mut screen);
    let normalised = ((current - left) / (right - left)) as f32;
    let slider = Slider {
        caption: Caption::plain(name, tooltip),
        value: normalised,
        modulated: normalised,
        origin: if left == -right { 0.5 } else { 0.0 },
        is_reversed: false,
        text: format!("{}{}", unit.format(current as f32), unit.suffix()),
    };
    *value(&mut screen) = match slider.show(ui) {
        Some(SliderAction::Dragged(normalised) | SliderAction::Nudged(normalised)) => {
            left + (right - left) * f64::from(normalised)
        }
        Some(SliderAction::Reset) => *value(&mut Screen::default()),
        Some(SliderAction::Typed(text)) => unit.parse(&text).map_or(current, |typed| unit.tidy(typed)),
        None => return,
    };
    cx.state_to_edit().setup.edit_settings(|settings| settings.screen = screen.sanitised());
}
