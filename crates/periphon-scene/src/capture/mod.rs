//! Recording what the audio threads really use.
//!
//! Each armed instance encodes [`event`]s into a ring buffer. The service thread appends them to its process's log,
//! in frames with checksums, so a crash costs only what had not been written. Nothing is ever overwritten: which pass
//! of a loop wins is settled when the logs are read. A [`Take`] reads them all, and yields a programme.
//!
//! An instance's main events say when it played, and hold an object's input and metadata. Audio of many channels goes
//! into [`stream`]s beside them: a bed, what a track sent, or what a Monitor heard. From those last two, [`faders`]
//! works out the mix.

mod audio;
mod bed;
mod event;
mod faders;
mod feed;
mod follow;
mod headphones;
mod host_track;
mod log;
mod monitoring;
mod pace;
mod packing;
mod read;
mod stored;
mod stream;
mod take;
mod timeline;

pub use faders::{Doubt, FaderReport, RecoveredFader};
pub use feed::{Feed, HostClock};
pub use log::{Description, Drain, Log, Recorder};
pub use monitoring::Playback;
#[cfg(any(test, feature = "fuzzing"))]
pub use read::check;
pub use take::{Take, TrackOrigin};
