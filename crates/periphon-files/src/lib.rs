//! Files, to and from the types of `periphon_core`.
//!
//! Everything that can be heard is a [`Programme`]. [`Programme::open`] reads one from an ADM master, an MPEG-H item
//! or a plain WAV file. [`offline::OfflineMixer`] renders one, [`convert`] stores one in any format, and
//! [`check`] says whether others would accept it.

#![deny(missing_docs)]

pub mod adm;
pub mod check;
mod coding;
pub mod convert;
pub mod equaliser;
mod error;
mod formats;
pub mod layout;
mod limits;
mod mpegh;
pub mod offline;
pub mod preset;
pub mod programme;
mod samples;
pub mod sofa;
pub mod text;
mod time;
pub mod wav;
mod writing;

pub use error::{Cause, Error};
pub use formats::objects;
pub use programme::{ObjectTrack, Programme, TimedPosition};

/// The first release's names for [`offline`].
pub mod mix {
    pub use crate::offline::{Conversion, OfflineMixer as Mixer, RenderSettings as Settings, Room};
}
