//! The metadata of everything that can be heard: objects, beds and Ambisonic scenes.

mod anchor;
mod bed;
mod decimator;
mod headphones;
mod hoa;
mod keyframe;
mod object;
mod region;
mod zone;

pub use anchor::Anchor;
pub use bed::{Bounded, SpeakerBlock, SpeakerChannel, System};
pub use decimator::Decimator;
pub use headphones::{HeadphoneDistance, Headphones};
pub use hoa::{Harmonic, Normalisation};
pub use keyframe::{Keyframe, ObjectMetadata};
pub use object::{Extent, Object, Trim};
pub use region::ExcludedRegion;
pub(crate) use region::{is_between, is_within};
pub(crate) use zone::SpeakerGroups;
pub use zone::Zone;
