//! Every kind of sound that can be mixed, and the gain calculator that each one goes to.

use super::hoa::HoaDecoder;
use super::objects::{ApparentSource, Renderer, RendererKind};
use super::{direct_speakers, lfe_object};
use crate::model::{Harmonic, Headphones, SpeakerChannel};
use crate::{Anchor, Direction, Gains, MAX_CHANNELS, Object};

/// What one signal is, and so how it is rendered.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// Not heard.
    Silence,
    /// An object.
    Object(&'a Object),
    /// An object whose channel is marked as an LFE. Only ADM 2018 sends it to the LFEs.
    LfeObject(&'a Object),
    /// A channel of a bed.
    Bed(SpeakerChannel<'a>),
    /// A component of an Ambisonic scene, and the scene's decoder for the output's renderer.
    Hoa(Harmonic, &'a HoaDecoder),
    /// One side of a stereo signal that is played as it is, on the front pair.
    Stereo(Side),
    /// A signal with gains of the caller's own: one for each loudspeaker, or each channel of Ambisonics.
    Gains(&'a [f32]),
    /// A source that headphones play in the room, or as plain stereo. Any other output plays it as it is.
    ///
    /// As plain stereo, its excluded loudspeakers and its decoder are those of [`Output::plain_stereo`].
    /// The room is heard only on an output that [has one](crate::mixer::Output::with_room).
    ///
    /// [`Output::plain_stereo`]: crate::mixer::Output::plain_stereo
    OnHeadphones(Headphones, &'a Source<'a>),
}

/// A channel of a stereo signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first channel.
    Left,
    /// The second channel.
    Right,
}

/// A source's gain on each channel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SourceGains {
    /// For the signal as it is.
    pub direct: Gains,
    /// For the signal through each channel's decorrelator. None if no part of the source is diffuse.
    pub diffuse: Option<Gains>,
}

impl SourceGains {
    pub(crate) const SILENT: Self = Self { direct: [0.0; MAX_CHANNELS], diffuse: None };

    /// All direct: `gains` on the first channels, and none on the rest.
    pub(crate) fn direct(gains: &[f32]) -> Self {
        Self { direct: std::array::from_fn(|channel| gains.get(channel).copied().unwrap_or(0.0)), diffuse: None }
    }
}

impl Source<'_> {
    /// Its gain on each of the renderer's loudspeakers, with their calibration.
    #[inline]
    pub(crate) fn loudspeaker_gains(&self, renderer: &Renderer) -> SourceGains {
        let layout = renderer.layout();
        let mut gains = SourceGains::SILENT;
        let mut diffuse_share = 0.0;
        match *self {
            Self::Silence => {}
            Self::LfeObject(object) if renderer.kind() == RendererKind::Adm2018 => {
                gains.direct = lfe_object::gains(renderer, object);
            }
            Self::Object(object) | Self::LfeObject(object) => {
                renderer.render(object, &mut gains.direct);
                diffuse_share = object.diffuse;
            }
            Self::Bed(channel) => gains.direct = direct_speakers::gains(renderer, &channel),
            Self::Hoa(harmonic, decoder) => gains.direct = decoder.gains(harmonic),
            // The sum of both sides would make a mono track 6 dB louder.
            Self::Stereo(_) if layout.speakers().len() == 1 => gains.direct[0] = 0.5,
            Self::Stereo(side) => {
                for &(speaker, gain) in renderer.front_pair()[side as usize] {
                    gains.direct[speaker] = gain;
                }
            }
            Self::Gains(own) => gains = SourceGains::direct(own),
            Self::OnHeadphones(_, source) => return source.loudspeaker_gains(renderer),
        }
        layout.calibrate(&mut gains.direct);
        if diffuse_share > 0.0 {
            gains.diffuse = Some(layout.split_diffuse(&mut gains.direct, diffuse_share));
        }
        gains
    }

    /// Whether it is an object that is panned, and not a channel of a bed or of a scene.
    pub(crate) fn is_panned(&self) -> bool {
        match *self {
            Self::Object(object) | Self::LfeObject(object) => object.anchor == Anchor::None,
            Self::OnHeadphones(_, source) => source.is_panned(),
            Self::Silence | Self::Bed(_) | Self::Hoa(..) | Self::Stereo(_) | Self::Gains(_) => false,
        }
    }

    /// Where the listener hears it from, for outputs that are not loudspeakers.
    /// None for the sources that have no direction of their own.
    pub(crate) fn apparent(&self, renderer: &Renderer) -> Option<ApparentSource> {
        match *self {
            Self::Object(object) | Self::LfeObject(object) => Some(renderer.apparent_source(object)),
            Self::Bed(channel) => Some(direct_speakers::apparent_source(renderer, &channel)),
            Self::Stereo(Side::Left) => Some(ApparentSource::point(Direction::new(30.0, 0.0).vector())),
            Self::Stereo(Side::Right) => Some(ApparentSource::point(Direction::new(-30.0, 0.0).vector())),
            Self::OnHeadphones(_, source) => source.apparent(renderer),
            Self::Silence | Self::Hoa(..) | Self::Gains(_) => None,
        }
    }
}
