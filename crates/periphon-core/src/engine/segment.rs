//! What the engine shows of the audio that it plays.

use crate::controls::SourceChoice;
use crate::dsp::{Channels, Interpolation};
use crate::motion::TransportPosition;
use crate::{Controls, Layout};

/// Some samples that the engine has just played. No control changes within a segment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Segment<'a> {
    /// Where the transport is at the first sample.
    pub transport: TransportPosition,
    /// With the position that the motion gave.
    pub controls: &'a Controls,
    /// The loudspeakers that it is panned over. On headphones and in Ambisonics they are virtual.
    pub loudspeakers: &'a Layout,
    /// The interpolation that begins at the first sample. None if the gains keep their last target.
    pub interpolation: Option<Interpolation>,
    /// The first input channel, with any sample that is not audio silenced.
    pub left: &'a [f32],
    /// The second input channel, or the first again on a mono bus.
    pub right: &'a [f32],
    /// The mean of those two.
    pub mean: &'a [f32],
    /// What the input is played as. After a change it may follow that of `controls` a moment later.
    pub source: SourceChoice,
    /// A bed in the order of its loudspeakers, or an Ambisonic scene in ACN order, after its gain and its rotation.
    /// An object has none.
    pub channels: Channels<'a>,
    /// The layout of those channels, if they are a bed.
    pub bed: Option<&'a Layout>,
    /// The LFE send, at its level and through its filter. It has no channel while the send is one of an object's gains.
    pub lfe_send: Channels<'a>,
    /// All that the engine sent to the host.
    pub outputs: Channels<'a>,
}
