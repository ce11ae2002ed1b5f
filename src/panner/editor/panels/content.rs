//! What the track is to the listener: its group, its kind, and what may be changed of it.

use egui::{CollapsingHeader, Ui};
use periphon_core::Choice;
use periphon_core::controls::{Coordinates, SourceChoice};
use periphon_files::programme::{Content, ContentKind, GroupLevel, Interaction};

use crate::panner::editor::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, Caption, dimmed_unless};

pub(super) fn show(ui: &mut Ui, cx: &FrameContext) {
    let saved = &cx.snapshot.scene.settings.content;
    let mut content = saved.clone();
    group(ui, cx, &mut content);
    let kind = Caption::plain("Kind", "By this a player can raise all the dialogue, or lower all else under it");
    content.kind = kind.menu(ui, ContentKind::ALL, content.kind);
    let may_change = if content.interaction == Interaction::default() { "nothing" } else { "some things" };
    CollapsingHeader::new(format!("A listener may change {may_change}"))
        .id_salt("interaction")
        .show_unindented(ui, |ui| interaction(ui, cx, &mut content.interaction));
    if content != *saved {
        cx.state_to_edit().link.set_content(content);
        ui.ctx().request_repaint();
    }
}

/// A field for a new group, and a button for each that the scene has.
fn group(ui: &mut Ui, cx: &FrameContext, content: &mut Content) {
    let caption = Caption::plain("Group", "The Monitor's presentations switch groups on and off. It also names a stem");
    if let Some(typed) = caption.text_field(ui, &content.group, "None") {
        content.group = typed;
    }
    let Ok(overview) = &cx.snapshot.scene.overview else { return };
    let groups = overview.groups();
    if groups.iter().all(|group| *group == content.group) {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for group in groups {
            let is_own = group == content.group;
            if widgets::toggle_button(ui, group, is_own, theme::SELECTED).clicked() {
                content.group = if is_own { String::new() } else { group.to_owned() };
            }
        }
    });
}

fn interaction(ui: &mut Ui, cx: &FrameContext, interaction: &mut Interaction) {
    let [least, most] = GroupLevel::GAINS;
    let gains = [
        ("Lower It By", "How far a listener may turn it down", &mut interaction.least_gain, least.0),
        ("Raise It By", "How far a listener may turn it up", &mut interaction.most_gain, most.0),
    ];
    for (name, tooltip, gain, limit) in gains {
        let amount = gain.0.abs();
        let changed = Caption::plain(name, tooltip).number(ui, amount, 0.0..=limit.abs(), format!("{amount:.1} dB"));
        gain.0 = changed.copysign(limit) + 0.0;
    }
    let controls = cx.state.params.controls();
    let is_polar = controls.coords == Coordinates::Sphere;
    let scale = if is_polar { Interaction::DEGREES } else { 1.0 };
    let moves = [
        ("Move It Across", "How far a listener may move it each way on the level", &mut interaction.across, 2.0),
        ("Move It Up, Down", "How far a listener may move it up and down", &mut interaction.up_and_down, 1.0),
    ];
    dimmed_unless(ui, controls.source == SourceChoice::Object, |ui| {
        for (name, tooltip, reach, limit) in moves {
            let shown = scale * *reach;
            let text = if is_polar { format!("±{shown:.0}°") } else { format!("±{shown:.2}") };
            let changed = Caption::plain(name, tooltip).number(ui, shown, 0.0..=scale * limit, text);
            *reach = if changed == shown { *reach } else { changed / scale };
        }
    });
}
