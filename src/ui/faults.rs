//! Tells the user of a panic that the plugin has caught, or of state that it did not understand.

use egui::{Rect, Ui};

use super::widgets;
use crate::setup::Setup;
use crate::wrapper::{Bridge, Fault};

/// Shows either at the bottom of `area` until it is dismissed. Returns the banner's height, if there is one.
pub fn banner(ui: &mut Ui, area: Rect, bridge: &Bridge, setup: &Setup) -> Option<f32> {
    let Some(fault) = bridge.faults.latest() else { return newer_version(ui, area, setup) };
    let banner = widgets::banner(ui, area, &describe(&fault), &["Dismiss"]);
    if banner.pressed.is_some() {
        bridge.faults.dismiss();
    }
    Some(banner.height)
}

fn newer_version(ui: &mut Ui, area: Rect, setup: &Setup) -> Option<f32> {
    let version = setup.newer_version()?;
    let text = format!(
        "This was saved by a newer Periphon, {version}, and may sound different here. \
         What this version does not understand is kept when you save."
    );
    let banner = widgets::banner(ui, area, &text, &["Dismiss"]);
    if banner.pressed.is_some() {
        setup.dismiss_newer_version();
    }
    Some(banner.height)
}

pub(super) fn describe(fault: &Fault) -> String {
    let Fault { activity, message, count, log, .. } = fault;
    let times = if *count > 1 { format!(" {count} times") } else { String::new() };
    let record = log.as_ref().map(|log| format!(" It is logged in {}.", log.display())).unwrap_or_default();
    format!("Periphon met a fault of its own{times} while {activity}, and carried on: {message}.{record}")
}
