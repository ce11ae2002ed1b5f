//! Limits on what comes from a user, a controller or another process.

use periphon_core::{Controls, Position};
use periphon_files::programme::Content;

/// ADM-OSC's limit, in characters.
const LONGEST_NAME: usize = 128;

/// An object's or a scene's name, on one line and no longer than ADM-OSC allows.
pub fn name(name: &str) -> String {
    name.trim().chars().map(|letter| if letter.is_control() { ' ' } else { letter }).take(LONGEST_NAME).collect()
}

/// The nearest position that the panner's controls can hold.
pub fn position(position: Position) -> Position {
    Controls::default().at(position).sanitised().position()
}

/// With a group's name of one short line, and each range within its limits.
pub fn content(mut content: Content) -> Content {
    content.group = name(&content.group);
    content.interaction = content.interaction.sanitised();
    content
}
