//! What the plugins' editors share: the window, the theme, the keyboard, gestures, widgets, the room and the scene.
//!
//! Nothing here knows a particular plugin. An editor implements [`View`], and its product names [`Window`] of that
//! view as its editor. [`widgets::ParameterWidgets`] gives it controls that are bound to parameters.

#[cfg(test)]
pub mod bench;
mod dialog_owner;
mod edits;
pub mod faults;
pub mod keys;
mod platform;
mod preferences;
pub mod room;
pub mod scene;
mod setup_files;
pub mod theme;
mod view;
pub mod widgets;
mod window;

pub use edits::Edits;
pub use preferences::{LEAST_SIZE, Preferences};
pub use setup_files::SetupFiles;
pub use view::View;
pub use window::Window;
