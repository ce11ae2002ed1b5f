//! The Audio Definition Model (ITU-R BS.2076).
//!
//! [`Programme::open`](crate::Programme::open) reads an ADM master, and [`write()`] stores a programme as one.

mod common;
mod dbmd;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use read::AdmReader;
pub(crate) use write::faults;
pub use write::{Profile, write};

pub use crate::programme::loss::{Loss, LossKind};
pub use crate::writing::{WriteError, Written};
