//! The whole mix: instances that find each other, their capture, its export as ADM, and ADM-OSC.
//!
//! A *scene* is the set of plugin instances that have one scene name, in any number of processes on one computer.
//! They meet in a private folder, so no process is in charge and any may crash.
//!
//! - [`Scene`] commands a scene from outside. It lists the objects, captures them and exports a master.
//! - [`link`] makes a plugin instance a member of a scene.
//! - [`osc`] has the settings of ADM-OSC, and the values that it puts in place of an instance's parameters.
//! - [`import`] makes a motion path of an object's positions in a file.

#![deny(missing_docs)]

mod background;
mod capture;
mod checksummed;
mod error;
mod export;
mod folder;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
pub mod import;
pub mod link;
pub mod osc;
mod records;
mod sanitise;
mod scene;
mod takes;

pub use capture::{Doubt, FaderReport, RecoveredFader};
pub use error::Error;
pub use export::{ExportOptions, Exported};
pub use periphon_files::adm::Profile;
pub use records::{Member, OutputChoices, Overview};
pub use scene::Scene;
pub use takes::TakeInfo;
// The first release's name.
pub use OutputChoices as Output;
