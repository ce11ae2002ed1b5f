//! Renders a programme faster than it plays: threads and reading, round the core's real-time mixer.
//!
//! ```no_run
//! use periphon_core::NamedLayout;
//! use periphon_files::offline::{OfflineMixer, RenderSettings, Room};
//! use periphon_files::programme::Options;
//! use periphon_files::{Error, Programme};
//!
//! let programme = Programme::open("master.wav", &Options::default())?;
//! let room = Room::new(NamedLayout::Surround51.layout());
//! let mut interleaved = Vec::new();
//! OfflineMixer::new(&programme, &room, RenderSettings::default())?.run(|frames| {
//!     interleaved.extend_from_slice(frames);
//!     Ok::<_, Error>(())
//! })?;
//! # Ok::<_, Error>(())
//! ```

mod ducking;
mod input;
mod mixer;
mod objects;
mod playhead;
mod room;
mod settings;
mod worker;

pub use mixer::OfflineMixer;
pub use room::Room;
pub use settings::{Conversion, RenderSettings};
