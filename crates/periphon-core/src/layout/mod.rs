//! Loudspeaker layouts.

mod arrangement;
mod channel_set;
pub(crate) mod choices;
mod custom;
mod error;
mod installed;
mod named;
mod other_outputs;
mod tables;

pub use arrangement::{Arrangement, SpeakerPosition};
pub use channel_set::{ChannelSet, Gains, MAX_CHANNELS};
pub use choices::NamedLayout;
pub use error::LayoutError;
pub(crate) use error::MAX_DELAY;
pub use installed::Installation;

use crate::choice;
use crate::{Choice, Direction, Milliseconds, Point};

/// A loudspeaker nearer than this to z = 0, about 13° of elevation, is at ear level.
pub(crate) const EAR_LEVEL: f64 = 0.35;

/// The output of an LFE that the host has no channel for.
const UNROUTED: usize = MAX_CHANNELS;

choice! {
    /// The order of a named layout's loudspeakers on the outputs.
    ChannelOrder {
        /// The order of BS.2051.
        Smpte = "smpte" "SMPTE",
        /// The order of the bits of a WAVE channel mask.
        Wave = "wave" "WAVE",
        /// The order of Pro Tools, which begins L, C, R.
        Film = "film" "Film",
        /// Each loudspeaker goes to the channel that the plugin's host names for it. If the host names none, this is
        /// the SMPTE order.
        Host = "host" "Host",
    }
}

/// One loudspeaker of a [`Layout`]. Make one with [`Speaker::new`] or [`Speaker::from_label`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Speaker {
    /// What a mixing engineer calls it, such as `Lss`.
    pub name: String,
    /// Its BS.2051 label, such as `M+090`. In a custom layout, its name.
    pub label: String,
    /// Where it really is.
    pub direction: Direction,
    /// Where its label says that it should be.
    pub nominal: Direction,
    /// Its position in the room's cube.
    pub room: Point,
    /// True if it plays only low-frequency effects. Objects are never panned to it.
    pub is_lfe: bool,
    /// Its calibration gain, as an amplitude. Renderers do not apply it: see [`Layout::calibrate`].
    pub gain: f64,
    /// Its calibration delay. Renderers do not apply it.
    pub delay: Milliseconds,
}

impl Speaker {
    /// The factor on its power in a measurement of loudness.
    ///
    /// By BS.1770 Annex 3 the loudspeakers beside the listener count 1.5 dB more, and an LFE does not count.
    pub fn loudness_weight(&self) -> f64 {
        let azimuth = self.nominal.azimuth.0.abs();
        let elevation = self.nominal.elevation.0.abs();
        match self.is_lfe {
            true => 0.0,
            false if elevation < 30.0 && (60.0..=120.0).contains(&azimuth) => 1.41,
            false => 1.0,
        }
    }
}

/// A set of loudspeakers and the output channels that they are on.
///
/// It has at most [`MAX_CHANNELS`] loudspeakers, and at least one that is not an LFE. Get one from
/// [`NamedLayout::layout`], [`NamedLayout::installed`] or [`Layout::custom`].
///
/// ```
/// use periphon_core::{ChannelOrder, NamedLayout};
///
/// let layout = NamedLayout::Surround51.layout();
/// let centre = layout.find("M+000").unwrap();
/// assert_eq!(layout.speakers()[centre].name, "C");
/// assert_eq!(layout.outputs(ChannelOrder::Smpte)[centre], 2);
/// assert_eq!(layout.outputs(ChannelOrder::Film)[centre], 1);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    name: String,
    named: Option<NamedLayout>,
    speakers: Vec<Speaker>,
    /// For each channel order, each loudspeaker's output.
    outputs: [Vec<usize>; ChannelOrder::ALL.len()],
}

impl Layout {
    /// The name to show users, such as `7.1.4`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The named layout that this was made from. None for a custom layout.
    pub fn named(&self) -> Option<NamedLayout> {
        self.named
    }

    /// The loudspeakers. [`Gains`] are in this order, whatever the channel order.
    pub fn speakers(&self) -> &[Speaker] {
        &self.speakers
    }

    /// Each loudspeaker's output channel, counted from 0.
    pub fn outputs(&self, order: ChannelOrder) -> &[usize] {
        &self.outputs[order.index()]
    }

    /// How many output channels the layout needs.
    pub fn channels(&self) -> usize {
        self.outputs[0].iter().filter(|&&output| output != UNROUTED).max().map_or(0, |last| last + 1)
    }

    /// The loudspeakers that objects are panned over: all but the LFEs.
    pub fn mains(&self) -> ChannelSet {
        self.select(|speaker| !speaker.is_lfe)
    }

    /// Multiplies each of `gains` by its loudspeaker's calibration gain.
    pub fn calibrate(&self, gains: &mut Gains) {
        for (gain, speaker) in gains.iter_mut().zip(&self.speakers) {
            *gain *= speaker.gain as f32;
        }
    }

    /// Splits `gains` between the direct and the diffuse path (Tech 3388 7.3.1).
    ///
    /// `share` is the part of the power that is diffuse, from 0 to 1. The direct gains are left in `gains` and the
    /// diffuse ones are returned. An LFE stays direct.
    ///
    /// ```
    /// use periphon_core::{MAX_CHANNELS, NamedLayout};
    ///
    /// let mut direct = [0.0; MAX_CHANNELS];
    /// direct[0] = 1.0;
    /// let diffuse = NamedLayout::Stereo.layout().split_diffuse(&mut direct, 0.36);
    /// assert_eq!([direct[0], diffuse[0]], [0.8, 0.6]);
    /// ```
    pub fn split_diffuse(&self, gains: &mut Gains, share: f64) -> Gains {
        let direct_scale = (1.0 - share).sqrt() as f32;
        let diffuse_scale = share.sqrt() as f32;
        let mut diffuse = [0.0; MAX_CHANNELS];
        for index in self.mains().iter() {
            diffuse[index] = gains[index] * diffuse_scale;
            gains[index] *= direct_scale;
        }
        diffuse
    }

    /// Each loudspeaker's room position.
    pub(crate) fn room_positions(&self) -> Vec<Point> {
        self.speakers.iter().map(|speaker| speaker.room).collect()
    }

    /// True if a loudspeaker is above ear level.
    pub(crate) fn has_top(&self) -> bool {
        !self.select(|speaker| !speaker.is_lfe && speaker.room.z >= EAR_LEVEL).is_empty()
    }

    /// The loudspeakers for which `keep` is true.
    pub(crate) fn select(&self, keep: impl Fn(&Speaker) -> bool) -> ChannelSet {
        ChannelSet::first(self.speakers.len()).filter(|index| keep(&self.speakers[index]))
    }

    /// The index of the loudspeaker with a BS.2051 label. A custom layout has none.
    pub fn find(&self, label: &str) -> Option<usize> {
        self.named.and(self.speakers.iter().position(|speaker| speaker.label == label))
    }
}
