//! What the channels of a plain WAV file carry, and the pack that plays them.

use std::sync::Arc;

use periphon_core::mixer::Side;
use periphon_core::model::{Harmonic, Normalisation, SpeakerBlock, System};
use periphon_core::{ChannelOrder, Direction, Layout, Milliseconds, NamedLayout, SampleRate, Speaker};
use serde::{Deserialize, Serialize};

use crate::programme::audio::TrackRef;
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::time::Timed;

/// The letter of each Furse-Malham component, by its ACN.
const FUMA_LETTERS: &str = "WYZXVTRSUQOMKLNP";
/// The sets of components that a B-format file can have. Each has a number of channels of its own.
const FUMA_SETS: [&str; 11] = [
    "W",
    "WY",
    "WXY",
    "WXYZ",
    "WXYUV",
    "WXYZUV",
    "WXYUVPQ",
    "WXYZUVPQ",
    "WXYZRSTUV",
    "WXYZRSTUVPQ",
    "WXYZRSTUVKLMNOPQ",
];

/// What each channel of a file carries. As JSON it is the content of a [label](super::label).
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum ChannelMap {
    Loudspeakers {
        /// The layout's name.
        layout: String,
        loudspeakers: Vec<Loudspeaker>,
    },
    /// In ACN order and SN3D.
    Ambisonics { order: u8 },
    /// B-format, whose components follow from the number of channels.
    #[serde(skip)]
    FuMa,
    /// The left ear and the right.
    Binaural,
}

/// The loudspeaker that one channel is meant for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Loudspeaker {
    /// Counted from 1.
    pub channel: usize,
    pub name: String,
    /// Its BS.2051 label. A custom layout has none.
    pub label: Option<String>,
    /// In degrees.
    pub azimuth: f64,
    /// In degrees.
    pub elevation: f64,
    pub lfe: bool,
    /// The calibration gain that is in the audio, as an amplitude.
    pub gain: f64,
    /// The calibration delay that is in the audio.
    pub delay_ms: f64,
}

impl Loudspeaker {
    /// `speaker` on the channel with this index, with no calibration in the audio.
    pub fn new(index: usize, speaker: &Speaker, has_label: bool) -> Self {
        Self {
            channel: index + 1,
            name: speaker.name.clone(),
            label: has_label.then(|| speaker.label.clone()),
            azimuth: speaker.direction.azimuth.0,
            elevation: speaker.direction.elevation.0,
            lfe: speaker.is_lfe,
            gain: 1.0,
            delay_ms: 0.0,
        }
    }
}

impl ChannelMap {
    /// Audio that is meant for `layout`, and has not been calibrated for it.
    pub fn of_layout(layout: &Layout, order: ChannelOrder) -> Self {
        let routed = layout.outputs(order).iter().zip(layout.speakers());
        let loudspeakers = routed.map(|(&index, speaker)| Loudspeaker::new(index, speaker, layout.named().is_some()));
        Self::Loudspeakers { layout: layout.name().to_owned(), loudspeakers: loudspeakers.collect() }
    }

    /// Whether a file of `channels` channels can be what this describes.
    pub fn fits(&self, channels: usize) -> bool {
        match self {
            Self::Loudspeakers { loudspeakers, .. } => {
                loudspeakers.iter().all(|it| (1..=channels).contains(&it.channel))
            }
            Self::Ambisonics { order } => channels == (usize::from(*order) + 1).pow(2),
            Self::FuMa => FUMA_SETS.iter().any(|set| set.len() == channels),
            Self::Binaural => channels == 2,
        }
    }

    /// What a listener knows the whole file by.
    pub fn object_name(&self) -> &'static str {
        match self {
            Self::Loudspeakers { .. } | Self::Binaural => "Bed",
            Self::Ambisonics { .. } | Self::FuMa => "HOA",
        }
    }

    /// The pack of a file that it [fits](Self::fits).
    pub fn pack(&self, channels: usize, rate: SampleRate) -> Pack {
        match self {
            Self::Loudspeakers { layout, loudspeakers } => Pack::new(layout, bed(layout, loudspeakers, rate)),
            Self::Ambisonics { order } => {
                let component = |acn: usize| component(format!("ACN {acn}"), acn, acn, Normalisation::Sn3d);
                Pack::new(format!("order {order}, SN3D"), (0..channels).map(component).collect())
            }
            Self::FuMa => {
                let set = FUMA_SETS.into_iter().find(|set| set.len() == channels).unwrap_or_default();
                let components = set.chars().enumerate().filter_map(|(track, letter)| {
                    Some(component(letter.to_string(), track, FUMA_LETTERS.find(letter)?, Normalisation::FuMa))
                });
                Pack::new(format!("FuMa {set}"), components.collect())
            }
            Self::Binaural => {
                let ear = |(track, (name, side))| Channel {
                    name: String::from(name),
                    tracks: vec![TrackRef::new(track)],
                    definition: TypeDefinition::ear(side),
                };
                let ears = [("left ear", Side::Left), ("right ear", Side::Right)].into_iter().enumerate().map(ear);
                Pack { is_binaural: true, ..Pack::new("binaural", ears.collect()) }
            }
        }
    }
}

fn component(name: String, track: usize, acn: usize, normalisation: Normalisation) -> Channel {
    let definition = TypeDefinition::fixed_component(Harmonic { acn, normalisation, gain: 1.0 });
    Channel { name, tracks: vec![TrackRef::new(track)], definition }
}

/// The calibration is taken out again, since it was for another room or would be applied twice.
fn bed(layout: &str, loudspeakers: &[Loudspeaker], rate: SampleRate) -> Vec<Channel> {
    let system = NamedLayout::find(layout).map_or(System::Other, System::from);
    let delay = |loudspeaker: &Loudspeaker| u64::from(rate.samples(Milliseconds(loudspeaker.delay_ms)));
    let longest_delay = loudspeakers.iter().map(delay).max().unwrap_or(0);
    let channel = |loudspeaker: &Loudspeaker| {
        // An LFE's position may say nothing, so on a custom layout its name tells it from another.
        let label = loudspeaker.label.as_ref().or(loudspeaker.lfe.then_some(&loudspeaker.name));
        let direction = Direction::new(loudspeaker.azimuth, loudspeaker.elevation);
        let block = SpeakerBlock::towards(label.map(String::as_str), direction);
        let track = TrackRef {
            track: loudspeaker.channel - 1,
            gain: loudspeaker.gain.recip(),
            delay: longest_delay - delay(loudspeaker),
        };
        Channel {
            name: loudspeaker.name.clone(),
            tracks: vec![track],
            definition: TypeDefinition::DirectSpeakers {
                blocks: Arc::new(vec![Timed::always(block)]),
                is_lfe: loudspeaker.lfe,
                system: loudspeaker.label.is_some().then_some(system),
            },
        }
    };
    loudspeakers.iter().map(channel).collect()
}
