//! The choices of one rendering.

use periphon_core::model::HeadphoneDistance;
use periphon_core::{ChannelOrder, Decibels, RendererKind};

/// BS.2127 section 10: the coordinates to bring every object into before it is rendered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conversion {
    /// X, Y and Z in the room.
    ToCartesian,
    /// Azimuth, elevation and distance.
    ToPolar,
}

/// How to render a programme. Start from `RenderSettings::default()`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RenderSettings {
    /// The default is that of the programme's own standard.
    pub renderer: Option<RendererKind>,
    /// The order of the loudspeakers on the output's channels.
    pub order: ChannelOrder,
    /// Applied to the whole programme.
    pub gain: Decibels,
    /// By default each object stays in its own coordinates.
    pub conversion: Option<Conversion>,
    /// On headphones, the distance of every track but binaural ones. By default each has its own, or else is Dry.
    pub headphone_distance: Option<HeadphoneDistance>,
    /// On loudspeakers, how far the panning depends on frequency: from 0 for a live room to 1 for a dead one.
    pub bass_correction: f64,
}
