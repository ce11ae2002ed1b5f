//! The Groups tab: the presentations, the groups that exclude each other, and auditioning them.

use egui::Ui;
use periphon_files::programme::{ExclusiveSet, GroupLevel, Presentation, Presentations};
use periphon_scene::Overview;

use super::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{self, Caption, dimmed_unless, heading, note};

/// In characters. A longer name would run into its slider.
const NAME_LENGTH: usize = 16;

#[derive(Default)]
pub struct GroupsTab {
    /// The index of the presentation that is shown.
    shown: usize,
    /// Whether the tracks play it.
    is_auditioning: bool,
    /// Whether the user is being asked about removing it.
    is_removing: bool,
}

impl GroupsTab {
    /// The presentation that the tracks should play, with the level of each group in it.
    pub fn auditioned(&self, cx: &FrameContext) -> Option<Presentation> {
        let groups = cx.status.overview.as_ref().ok().filter(|_| self.is_auditioning)?.groups();
        let mut all = cx.status.settings.presentations.clone();
        all.keep_groups(|group| groups.contains(&group));
        let mut heard = Presentation::new(all.list.get(self.shown).map_or("the default", |shown| &shown.name));
        heard.levels = groups.iter().map(|&group| (group.to_owned(), all.level(self.shown, group))).collect();
        Some(heard)
    }

    pub fn stop_auditioning(&mut self) {
        self.is_auditioning = false;
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &FrameContext, overview: &Overview) {
        let saved = &cx.status.settings.presentations;
        let mut all = saved.clone();
        let groups = overview.groups();
        self.shown = self.shown.min(all.list.len().saturating_sub(1));
        heading(ui, "Presentations");
        if groups.is_empty() {
            note(
                ui,
                "Give tracks a Group on their Scene tab. A presentation says which groups play, and how loud.",
                theme::MUTED,
            );
        }
        self.list(ui, &mut all);
        if let Some(shown) = all.list.get_mut(self.shown) {
            let name = Caption::plain("Name", "What the listener chooses it by").text_field(ui, &shown.name, "");
            shown.name = name.filter(|name| !name.trim().is_empty()).unwrap_or(shown.name.clone());
            groups.iter().for_each(|group| _ = ui.push_id(group, |ui| self.group(ui, &mut all, group, &groups)));
        }
        heading(ui, "Only one of");
        exclusive_sets(ui, &mut all, &groups);
        if all != *saved {
            cx.state.link.set_presentations(all);
            cx.edits.mark_unsaved();
            ui.ctx().request_repaint();
        }
    }

    fn list(&mut self, ui: &mut Ui, all: &mut Presentations) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (index, presentation) in all.list.iter().enumerate() {
                let name =
                    if index == 0 { format!("{} (default)", presentation.name) } else { presentation.name.clone() };
                if widgets::toggle_button(ui, &name, index == self.shown, theme::SELECTED).clicked() {
                    self.shown = index;
                    self.is_removing = false;
                }
            }
        });
        if let Some(shown) = all.list.get(self.shown).filter(|_| self.is_removing) {
            let answer = widgets::question(ui, &format!("Remove \"{}\"?", shown.name), "Remove it", "Keep it");
            self.is_removing = answer.is_none();
            if answer == Some(true) {
                all.list.remove(self.shown);
            }
            return;
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let amber = theme::PANEL.lerp_to_gamma(theme::WARNING, 0.45);
            let audition = widgets::toggle_button(ui, "Audition", self.is_auditioning, amber);
            self.is_auditioning ^=
                audition.on_hover_text("Has the tracks play it, while this window is open").clicked();
            if ui.button("Add").on_hover_text("Adds a presentation like this one").clicked() {
                let mut copy = all.list.get(self.shown).cloned().unwrap_or_default();
                copy.name = unused_name("Mix", all.list.iter().map(|known| known.name.as_str()));
                all.list.push(copy);
                self.shown = all.list.len() - 1;
            }
            self.is_removing = !all.list.is_empty() && ui.button("Remove").clicked();
            if self.shown > 0
                && ui.button("Make default").on_hover_text("Atmos and MPEG-H hold only the default").clicked()
            {
                all.list[..=self.shown].rotate_right(1);
                self.shown = 0;
            }
        });
    }

    /// A group's switch and gain in the presentation that is shown.
    fn group(&self, ui: &mut Ui, all: &mut Presentations, group: &str, groups: &[&str]) {
        let mut present = all.clone();
        present.keep_groups(|group| groups.contains(&group));
        let before = present.level(self.shown, group);
        let mut level = before;
        ui.horizontal(|ui| {
            let switch = widgets::toggle_button(ui, "On", level.is_on, theme::SELECTED);
            switch.widget_info(|| {
                egui::WidgetInfo::selected(egui::Role::CheckBox, true, level.is_on, format!("{group} on"))
            });
            level.is_on ^= switch.clicked();
            dimmed_unless(ui, level.is_on, |ui| {
                let name: String = group.chars().take(NAME_LENGTH).collect();
                let [least, most] = GroupLevel::GAINS;
                let caption = Caption::plain(&name, "The group's gain in this presentation");
                level.gain.0 = caption.number(ui, level.gain.0, least.0..=most.0, format!("{:+.1} dB", level.gain.0));
            });
        });
        if level == before {
            return;
        }
        let levels = &mut all.list[self.shown].levels;
        // Switching a group on or off must not bring in another of its set.
        for rival in present.rivals(group).filter(|_| level.is_on != before.is_on) {
            levels.entry(rival.to_owned()).or_default().is_on = false;
        }
        // A group that another has displaced is only shown as off, so a change of its gain leaves it as it is.
        let own = levels.entry(group.to_owned()).or_default();
        own.gain = level.gain;
        own.is_on = if level.is_on == before.is_on { own.is_on } else { level.is_on };
    }
}

fn exclusive_sets(ui: &mut Ui, all: &mut Presentations, groups: &[&str]) {
    let mut toggled = None;
    let mut removed = None;
    for (index, set) in all.exclusive.iter_mut().enumerate() {
        ui.push_id(index, |ui| {
            let name = Caption::plain("Set", "A listener chooses one of its groups, such as a language");
            set.name = name.text_field(ui, &set.name, "").unwrap_or(set.name.clone());
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                for &group in groups {
                    let is_in = set.groups.iter().any(|own| own == group);
                    let button = widgets::toggle_button(ui, group, is_in, theme::SELECTED);
                    button.widget_info(|| {
                        egui::WidgetInfo::selected(
                            egui::Role::CheckBox,
                            true,
                            is_in,
                            format!("{group} in {}", set.name),
                        )
                    });
                    toggled = toggled.or(button.clicked().then_some((index, group, is_in)));
                }
                removed = removed.or(ui.button("Remove set").clicked().then_some(index));
            });
        });
    }
    if let Some((index, group, was_in)) = toggled {
        all.exclusive.iter_mut().for_each(|set| set.groups.retain(|own| own != group));
        all.exclusive[index].groups.extend((!was_in).then(|| group.to_owned()));
    }
    removed.into_iter().for_each(|index| _ = all.exclusive.remove(index));
    if ui.button("Add set").on_hover_text("Groups of which only one plays, such as languages").clicked() {
        let name = unused_name("Set", all.exclusive.iter().map(|set| set.name.as_str()));
        all.exclusive.push(ExclusiveSet::new(&name, [""; 0]));
    }
}

fn unused_name<'a>(stem: &str, taken: impl Iterator<Item = &'a str> + Clone) -> String {
    (1..)
        .map(|number: u32| format!("{stem} {number}"))
        .find(|name| taken.clone().all(|own| own != name))
        .unwrap_or_default()
}
