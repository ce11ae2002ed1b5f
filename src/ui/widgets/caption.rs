//! A control's name, its tooltip, and the host's menu for its parameter.

use egui::{Align2, Id, Rect, Response, Sense, Ui, vec2};
use nice_plug::prelude::Param;

use crate::ui::theme;
use crate::wrapper::{ParameterIndex, ParameterSet, Request};

const LABEL_WIDTH: f32 = 116.0;

/// A control's name, and what is said about it.
#[derive(Clone, Copy)]
pub struct Caption<'a> {
    pub name: &'a str,
    pub tooltip: &'a str,
    /// The renderer in which this control is an extension.
    pub extension_of: Option<&'a str>,
    /// The parameter that the control edits. A right click opens the host's menu for it.
    pub parameter: Option<ParameterIndex>,
}

impl<'a> Caption<'a> {
    /// For a setting that is not a parameter.
    pub fn plain(name: &'a str, tooltip: &'a str) -> Self {
        Self { name, tooltip, extension_of: None, parameter: None }
    }

    /// For one of a plugin's `parameters`.
    pub fn of(param: &'a impl Param, parameters: &ParameterSet) -> Self {
        let parameter = parameters.index_of(param.as_ptr());
        Self { parameter, ..Self::plain(param.name(), parameter.map_or("", |index| parameters[index].help)) }
    }

    /// Allocates a row, writes the name at its left, and returns the rest of the row.
    pub fn row(self, ui: &mut Ui) -> Rect {
        let (row, _) = ui.allocate_exact_size(vec2(ui.available_width(), theme::ROW_HEIGHT), Sense::hover());
        let (label, rest) = row.split_left_right_at_x(row.left() + LABEL_WIDTH);
        let text = ui.painter().text(label.left_center(), Align2::LEFT_CENTER, self.name, theme::BODY, theme::MUTED);
        if self.extension_of.is_some() {
            extension_mark(ui, text.right_center() + vec2(7.0, 0.5));
        }
        self.annotate(ui.interact(label, ui.scope_id().with((self.name, "label")), Sense::hover()));
        rest
    }

    /// Gives a part of the control its tooltip, and the host's menu on a right click.
    pub fn annotate(self, response: Response) -> Response {
        self.offer_menu(&response);
        response.on_hover_ui(|ui| {
            ui.add(egui::Label::new(egui::RichText::new(self.tooltip).color(theme::TEXT)).extend());
            if let Some(renderer) = self.extension_of {
                ui.colored_label(theme::EXTENSION, format!("An extension: not part of {renderer}"));
            }
        })
    }

    /// Notes a right click on `response`, for [`take_menu_request`].
    pub fn offer_menu(self, response: &Response) {
        let context = &response.ctx;
        let click = context.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.secondary_clicked()));
        if let Some((parameter, click)) = self.parameter.zip(click).filter(|_| response.contains_pointer()) {
            // macOS measures a window in points, and the others in pixels.
            let scale = if cfg!(target_os = "macos") { context.zoom_factor() } else { context.pixels_per_point() };
            let position = [click.x, click.y].map(|points| (points * scale).round() as i32);
            let request = Some(Request::ContextMenu { parameter, position });
            context.data_mut(|data| data.insert_temp(Id::NULL, request));
        }
    }
}

/// The menu that a right click has asked for in this frame.
pub fn take_menu_request(context: &egui::Context) -> Option<Request> {
    context.data_mut(|data| data.remove_temp::<Option<Request>>(Id::NULL)).flatten()
}

/// The dot that marks a control as an extension.
pub fn extension_mark(ui: &Ui, centre: egui::Pos2) {
    ui.painter().circle_filled(centre, 2.5, theme::EXTENSION);
}
