//! Periphon's signal processing, free of hosts and files.
//!
//! Data flows one way. The [`model`] describes a sound as an [`Object`], a bed's channel or an Ambisonic
//! component. A [`Renderer`] turns that into a gain for each loudspeaker of a [`Layout`], as its standard says.
//! The [`mixer`] applies the gains of any number of sounds to their audio, in real time. The [`engine`] is one
//! track's panner: it follows [`Controls`] and a [`motion`], and plays through the mixer. On the
//! master bus, [`loudness`] measures the mix and [`monitor`] prepares it for listening.
//!
//! ```
//! use periphon_core::{Direction, MAX_CHANNELS, NamedLayout, Object, Position, Renderer, RendererKind};
//!
//! let renderer = Renderer::new(RendererKind::Adm, NamedLayout::Surround51.layout());
//! let mut object = Object::default();
//! object.position = Position::Sphere { direction: Direction::new(30.0, 0.0), distance: 1.0 };
//!
//! let mut gains = [0.0; MAX_CHANNELS];
//! renderer.render(&object, &mut gains);
//! let left = renderer.layout().find("M+030").unwrap();
//! assert!((gains[left] - 1.0).abs() < 1e-6);
//! ```
//!
//! `cargo run --package periphon-core --example pan_a_buffer` pans some audio.

#![deny(missing_docs)]

pub mod binaural;
mod choice;
pub mod controls;
mod conversion;
pub mod dsp;
pub mod engine;
pub mod equaliser;
mod geometry;
mod harmonics;
mod layout;
pub mod loudness;
pub mod mixer;
pub mod model;
pub mod monitor;
pub mod motion;
mod output;
mod render;
mod room_map;
mod rotation;
mod screen;
mod units;

pub use choice::{Choice, UnknownChoice};
pub use controls::Controls;
pub use geometry::{Direction, Point, Position};
pub use layout::{
    Arrangement, ChannelOrder, ChannelSet, Gains, Installation, Layout, LayoutError, MAX_CHANNELS, NamedLayout,
    Speaker, SpeakerPosition,
};
pub use model::{Anchor, Extent, Object, Trim, Zone};
pub use render::{ApparentSource, Placement, Renderer, RendererKind};
pub use screen::{EdgeLock, Edges, HorizontalEdge, Screen, VerticalEdge};
pub use units::{Decibels, Degrees, Hertz, Milliseconds, SampleRate};

// The first release's names.
pub use ApparentSource as Image;
