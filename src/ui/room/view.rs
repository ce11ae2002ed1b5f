//! The parts that every view of the room has.

use egui::{Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::Camera;
use crate::ui::widgets;

/// The buttons of the named views, with that of `camera` on. Returns the one that was clicked.
pub fn view_buttons(ui: &mut Ui, camera: Option<Camera>) -> Option<Camera> {
    let views = [("3D", Camera::default()), ("Top", Camera::TOP), ("Side", Camera::SIDE), ("Rear", Camera::REAR)];
    let facing =
        camera.and_then(|camera| views.iter().position(|(_, it)| it.yaw == camera.yaw && it.pitch == camera.pitch));
    widgets::segments(ui, 200.0, &views.map(|(name, _)| name), facing).inner.map(|index| views[index].1)
}

/// An area that takes clicks and drags.
pub fn surface(ui: &Ui, rect: Rect, name: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
    response
}
