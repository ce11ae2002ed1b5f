//! The parts of the editor round the room.

mod compare;
mod content;
mod header;
mod import;
mod inspector;
mod meters;
mod motion;
mod overrides;
mod presets;
mod scene;
mod setup;
mod zone_icons;

pub(super) use compare::compare;
pub(super) use header::header;
pub(super) use inspector::Inspector;
pub(super) use meters::Meters;
pub(super) use overrides::override_bar;
pub(super) use presets::Presets;
