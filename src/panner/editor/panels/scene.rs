//! The Scene tab: this instance among the others, and the capture of them all.

use egui::{Button, Ui};
use periphon_scene::OutputChoices;
use periphon_scene::link::LinkSettings;

use crate::panner::editor::context::FrameContext;
use crate::ui::scene::{CapturePanel, OscSection, clash, member_row};
use crate::ui::theme;
use crate::ui::widgets::{Caption, heading};

#[derive(Default)]
pub(super) struct SceneTab {
    capture: CapturePanel,
    osc: OscSection,
}

impl SceneTab {
    /// Starts the export once a file has been chosen, whichever tab is open by then.
    pub fn poll(&mut self, cx: &FrameContext) {
        self.capture.poll(cx.scene());
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &FrameContext) {
        identity(ui, cx);
        super::content::show(ui, cx);
        let Some(overview) = cx.scene().overview(ui, "panning") else { return };
        clash::show(ui, cx.scene(), overview);
        let apply =
            ui.add_sized([ui.available_width(), theme::ROW_HEIGHT], Button::new("Apply renderer and layout to all"));
        if apply
            .on_hover_text("Gives every instance this one's renderer, layout, channel order and Bass Correction")
            .clicked()
        {
            let custom = cx.snapshot.settings.custom.as_ref().map(|renderers| renderers.layout());
            let output = OutputChoices::of(&cx.state.params.controls(), custom);
            cx.state_to_edit().link.command(|scene| scene.apply_to_all(output));
        }
        self.capture.show(ui, cx.scene(), overview);
        self.osc.show(ui, cx.scene(), overview);
        heading(ui, "Objects");
        let own = cx.snapshot.scene.number;
        overview.members.iter().for_each(|member| member_row(ui, member, Some(member.number) == own));
    }
}

fn identity(ui: &mut Ui, cx: &FrameContext) {
    let status = &cx.snapshot.scene;
    let saved = &status.settings;
    let edit = |edit: &dyn Fn(&mut LinkSettings), ui: &Ui| {
        cx.state_to_edit().link.edit(edit);
        ui.ctx().request_repaint();
    };
    heading(ui, &status.number.map_or("This object".to_owned(), |number| format!("Object {number}")));
    cx.scene().name_field(ui);
    let name = Caption::plain("Object Name", "Its name in the scene and in the master. Empty, it is the track's");
    if let Some(name) = name.text_field(ui, &saved.name, &status.name).filter(|it| *it != saved.name) {
        edit(&|settings| settings.name.clone_from(&name), ui);
    }
    let number = Caption::plain("Object Number", "Its place in the master, and its OSC address. It must be free");
    let typed = number.text_field(ui, &saved.number.map(|it| it.to_string()).unwrap_or_default(), "");
    let is_free = |number: &u32| cx.snapshot.others().all(|other| other.number != *number);
    let number = typed.and_then(|text| text.trim().parse().ok()).filter(is_free);
    if number.is_some() && number != saved.number {
        edit(&|settings| settings.number = number, ui);
    }
}
