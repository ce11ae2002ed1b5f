//! The part of the Scene tab that shows a clash of object numbers, and the two ways out of it.

use egui::{Label, RichText, Ui};
use periphon_scene::{Member, Overview};

use super::SceneContext;
use crate::ui::theme;

/// The list of a large project would push the rest of the tab out of sight.
const MOST_LISTED: usize = 6;
const GAP: f32 = 6.0;

pub fn show(ui: &mut Ui, cx: SceneContext, overview: &Overview) {
    let Some(clash) = &cx.status.clash else { return };
    let text = "Object numbers clash. These came with a second project, or were copied:";
    ui.add_space(GAP);
    ui.add(Label::new(RichText::new(text).color(theme::WARNING)).wrap());
    let members = overview.members.iter().filter(|member| clash.numbers.contains(&member.number));
    let lines: Vec<String> = members.map(describe).collect();
    for line in lines.iter().take(MOST_LISTED) {
        ui.add(Label::new(RichText::new(line).small()).truncate());
    }
    if let Some(rest) = lines.get(MOST_LISTED..).filter(|rest| !rest.is_empty()) {
        ui.label(RichText::new(format!("and {} more", rest.len())).small()).on_hover_text(rest.join("\n"));
    }
    ui.horizontal(|ui| {
        let tooltip = "For a second project: moves these to a new scene, where they have their own numbers again";
        if ui.button("Part the projects").on_hover_text(tooltip).clicked() {
            cx.link.move_to_new_scene(clash);
        }
        let tooltip = "For copied tracks: saves the numbers that these use now as their own";
        if ui.button("Keep the numbers").on_hover_text(tooltip).clicked() {
            cx.link.keep_numbers(clash);
        }
    });
    ui.add_space(GAP);
}

fn describe(member: &Member) -> String {
    match member.wanted_number() {
        Some(own) => format!("{} {}, saved as {own}", member.number, member.name),
        None => format!("{} {}", member.number, member.name),
    }
}
