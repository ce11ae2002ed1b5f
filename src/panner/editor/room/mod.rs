//! The middle of the editor: the 3D view, and the top and rear pads beside it.

mod drag;
mod gestures;
mod object;
mod path;
mod source;
mod trail;

use egui::{Align2, Rect, Response, Ui, UiBuilder, pos2, vec2};

use crate::panner::editor::context::FrameContext;
use crate::panner::editor::panels;
use crate::ui::keys::Focus;
use crate::ui::room::speakers::{self, Speakers};
use crate::ui::room::{self, Camera, Canvas, Projection, RoomGeometry, members, scenery};
use crate::ui::{theme, widgets};
use gestures::Gestures;
use path::PathEditor;
use trail::Trail;

const MARGIN: f32 = 12.0;
const HINT: &str = "Alt: height  ·  Shift: fine  ·  Wheel: size  ·  Ctrl+wheel: zoom";

#[derive(Default)]
pub struct RoomViews {
    /// Whether the table of all renderers takes the place of the 3D view.
    is_comparing: bool,
    gestures: Gestures,
    path: PathEditor,
    trail: Trail,
}

impl RoomViews {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut FrameContext) {
        let area = ui.max_rect();
        let height = (area.height() - 3.0 * MARGIN) / 2.0;
        let side = (height - 18.0).min(area.width() * 0.27);
        let (main, pads) = area.split_left_right_at_x(area.right() - side - MARGIN);
        let geometry = RoomGeometry::new(cx.snapshot.renderer(), cx.snapshot.coordinates());
        self.trail.record(ui.ctx(), cx.snapshot.controls.position());

        let banner_height = super::notices::show(ui, main.shrink(MARGIN), cx);
        let below_bar = Rect::from_min_max(main.min + vec2(0.0, 44.0), main.max - vec2(0.0, banner_height));
        self.is_comparing &= cx.snapshot.is_object();
        if self.is_comparing {
            panels::compare(ui, below_bar.shrink(MARGIN), cx);
        } else {
            self.perspective(ui, below_bar, &geometry, cx);
        }
        self.view_bar(ui, main.shrink(MARGIN), cx);
        // This goes under the view bar, because a narrow window has no room beside it.
        let under_bar = main.shrink(MARGIN).translate(vec2(0.0, theme::ROW_HEIGHT + 4.0));
        panels::override_bar(ui, under_bar.with_max_y(under_bar.top() + theme::ROW_HEIGHT), cx);

        for (row, (name, camera)) in [("Top", Camera::TOP), ("Rear", Camera::REAR)].into_iter().enumerate() {
            let rect = Rect::from_min_size(
                pos2(pads.left(), pads.top() + MARGIN + row as f32 * (height + MARGIN)),
                vec2(side, height),
            );
            self.pad(ui, rect, name, camera, &geometry, cx);
        }
    }

    fn perspective(&mut self, ui: &mut Ui, rect: Rect, geometry: &RoomGeometry, cx: &mut FrameContext) {
        let frame = Rect::from_min_max(rect.min + vec2(40.0, 26.0), rect.max - vec2(40.0, 44.0));
        let view = cx.state.preferences.lock().camera.perspective(&geometry.outline(), frame);
        let response = surface(ui, rect, "Room view");
        if !self.path.interact(&response, geometry, &view, cx) {
            self.gestures.in_room(&response, geometry, &view, cx);
        }
        self.draw(ui, rect, view, true, geometry, cx);
        if response.contains_pointer() && cx.snapshot.is_object() {
            ui.painter_at(rect).text(
                rect.center_bottom() - vec2(0.0, 8.0),
                Align2::CENTER_BOTTOM,
                HINT,
                theme::SMALL,
                theme::FAINT,
            );
        }
    }

    fn pad(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        name: &str,
        camera: Camera,
        geometry: &RoomGeometry,
        cx: &mut FrameContext,
    ) {
        ui.painter().rect_filled(rect, 6, theme::PANEL);
        ui.painter().text(rect.min + vec2(9.0, 6.0), Align2::LEFT_TOP, name.to_uppercase(), theme::SMALL, theme::FAINT);
        let view = camera.orthographic(
            &geometry.outline(),
            Rect::from_min_max(rect.min + vec2(18.0, 36.0), rect.max - vec2(18.0, 18.0)),
        );
        let response = surface(ui, rect, &format!("{name} pad"));
        if !self.path.interact(&response, geometry, &view, cx) {
            self.gestures.in_pad(&response, geometry, &view, cx);
        }
        self.draw(ui, rect, view, false, geometry, cx);
    }

    fn draw(
        &self,
        ui: &Ui,
        rect: Rect,
        view: Projection,
        is_detailed: bool,
        geometry: &RoomGeometry,
        cx: &FrameContext,
    ) {
        let canvas = Canvas { painter: ui.painter_at(rect), view, geometry: *geometry, is_detailed };
        let snapshot = cx.snapshot;
        scenery::draw(&canvas, snapshot.settings.screen);
        let shown = Speakers { layout: snapshot.layout(), gains: &snapshot.gains, excluded: snapshot.excluded };
        speakers::draw(&canvas, shown, self.gestures.hovered_speaker.filter(|_| is_detailed));
        members::draw(&canvas, snapshot.others(), 0.0);
        source::draw(&canvas, snapshot);
        if !snapshot.is_bed() {
            self.path.draw(&canvas, cx);
            self.trail.draw(&canvas, ui.input(|input| input.time));
            object::draw(&canvas, snapshot, cx.base_position());
        }
    }

    fn view_bar(&mut self, ui: &mut Ui, area: Rect, cx: &FrameContext) {
        let camera = cx.state.preferences.lock().camera;
        let mut bar = ui
            .new_child(UiBuilder::new().max_rect(Rect::from_min_size(area.min, vec2(area.width(), theme::ROW_HEIGHT))));
        bar.horizontal(|ui| {
            if let Some(camera) = room::view_buttons(ui, Some(camera).filter(|_| !self.is_comparing)) {
                cx.state.preferences.lock().camera = camera;
                self.is_comparing = false;
            }
            if !cx.snapshot.is_object() {
                return;
            }
            let compare = widgets::toggle_button(ui, "Compare", self.is_comparing, theme::SELECTED);
            self.is_comparing ^=
                compare.on_hover_text("The gains of every renderer for this object, side by side").clicked();
        });
    }
}

/// An area that takes clicks, drags and the keyboard's focus.
fn surface(ui: &Ui, rect: Rect, name: &str) -> Response {
    let response = room::surface(ui, rect, name);
    Focus::Pad.declare(&response);
    response
}
