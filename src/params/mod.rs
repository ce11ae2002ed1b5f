//! What a plugin needs to make a table of host parameters from one of the core's sets of controls.

pub mod build;
mod declare;
mod text;

pub use build::{ChoiceParam, Chosen};
pub(crate) use declare::parameters;
pub use text::Unit;
