//! The banner at the foot of the room. It shows only the most important message.

use egui::{Rect, Ui};
use periphon_core::Choice;
use periphon_core::controls::LayoutChoice;
use periphon_scene::link::Playback;

use super::context::FrameContext;
use super::presentations::GroupsTab;
use crate::ui::{faults, scene, widgets};

/// Returns the height that the banner takes at the bottom of `area`.
pub fn show(ui: &mut Ui, area: Rect, groups: &mut GroupsTab, cx: &FrameContext) -> f32 {
    if let Some(height) = faults::banner(ui, area, &cx.state.bridge, &cx.state.setup) {
        return height;
    }
    if let Some(warning) = scene::warning(cx.status).or_else(|| own_warning(cx)) {
        return widgets::banner(ui, area, &warning, &[]).height;
    }
    if let Some(heard) = groups.auditioned(cx) {
        let text = match cx.status.overview.as_ref().is_ok_and(|overview| overview.armed) {
            true => "A capture needs every track as it is mixed, so the audition waits until it ends.".to_owned(),
            false => format!("The tracks are playing \"{}\", and not the mix.", heard.name),
        };
        let banner = widgets::banner(ui, area, &text, &["End the audition"]);
        banner.pressed.inspect(|_| groups.stop_auditioning());
        return banner.height;
    }
    let Some(offer) = disagreement(cx) else { return 0.0 };
    let banner = widgets::banner(ui, area, &offer, &["Apply to all tracks"]);
    if banner.pressed.is_some() {
        cx.apply_to_all();
    }
    banner.height
}

fn own_warning(cx: &FrameContext) -> Option<String> {
    let taken_for = cx.routing.mix().channels.name();
    let chosen = cx.controls.layout;
    if chosen == LayoutChoice::Custom && cx.state.setup.settings().custom.is_none() {
        Some(format!("No custom layout is loaded, so the mix is taken for {taken_for}. Load one under Scene."))
    } else if ![LayoutChoice::Auto, LayoutChoice::Custom, LayoutChoice::Binaural].contains(&chosen)
        && chosen.name() != taken_for
    {
        Some(format!(
            "This track has no room for {}, so the mix is taken for {taken_for}. Widen the track.",
            chosen.name()
        ))
    } else if cx.status.overview.as_ref().is_ok_and(|overview| overview.monitors > 1) {
        Some("This scene has several Monitors, and an export follows only one. Remove the others, or rename their scene.".to_owned())
    } else {
        let fault = cx.state.setup.hrtf_choice().fault?;
        Some(format!("{fault}. Headphones have the built-in HRTFs. Load the file again under Listening."))
    }
}

/// Says which tracks play on something other than what the Monitor takes the mix for.
fn disagreement(cx: &FrameContext) -> Option<String> {
    let own = Playback::new(&cx.controls.for_tracks(), cx.routing.mix(), 0).to_string();
    let mut others =
        cx.members().iter().filter_map(|member| Some((member, member.playback.as_ref().filter(|it| **it != own)?)));
    let (first, theirs) = others.next()?;
    let more = match others.count() {
        0 => String::new(),
        count => format!(", and {count} more differ"),
    };
    Some(format!("The Monitor has {own}, but \"{}\" has {theirs}{more}.", first.name))
}
