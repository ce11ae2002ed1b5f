//! The Monitor's editor: the scene in its room, with the tracks at the left, the loudness at the right and the
//! loudspeakers below.

mod context;
mod correction;
mod header;
mod history;
mod inspector;
mod loudness;
mod notices;
mod presentations;
mod room;
mod speakers;
#[cfg(test)]
mod tests;
mod view;

pub type Window = crate::ui::Window<view::MonitorView>;
