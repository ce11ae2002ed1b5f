//! Gain calculators: pure functions from metadata to a gain for each loudspeaker.

mod bed;
mod direct_speakers;
mod hoa;
mod lfe_object;
mod objects;
mod source;

pub(crate) use bed::Bed;
pub use hoa::HoaDecoder;
pub(crate) use objects::Feature;
pub use objects::{ApparentSource, Placement, Renderer, RendererKind};
pub use source::{Side, Source, SourceGains};
