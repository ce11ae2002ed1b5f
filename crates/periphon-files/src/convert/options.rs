//! The choices of one conversion.

use std::ops::RangeInclusive;

use periphon_core::choice;
use periphon_core::model::HeadphoneDistance;
use serde::{Deserialize, Serialize};

use crate::adm::Profile;
use crate::programme::{FrameRate, StereoDownmix, SurroundDownmix};

choice! {
    /// What a programme is written as.
    MasterFormat {
        /// An ADM master for the EBU's renderer. It keeps the most.
        Ebu = "ebu" "EBU",
        /// An ADM master that is laid out as a Dolby Atmos master.
        Atmos = "atmos" "Atmos",
        /// An MPEG-H item: an OAM file and mono WAV files.
        MpegH = "mpeg-h" "MPEG-H",
    }
}

impl MasterFormat {
    /// None if it is not ADM.
    pub fn profile(self) -> Option<Profile> {
        match self {
            Self::Ebu => Some(Profile::Ebu),
            Self::Atmos => Some(Profile::Atmos),
            Self::MpegH => None,
        }
    }
}

impl From<Profile> for MasterFormat {
    fn from(profile: Profile) -> Self {
        match profile {
            Profile::Ebu => Self::Ebu,
            Profile::Atmos => Self::Atmos,
        }
    }
}

/// How to write a programme. Start from `ConvertOptions::default()`, which writes all of it as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// What it is written as.
    pub format: MasterFormat,
    /// The most objects to write. If there are more, they are spatially coded.
    pub objects: Option<usize>,
    /// Where to start, in seconds from the start of the audio. Time before that is silence.
    pub from: Option<f64>,
    /// Where to end, in the same way. Time after the audio is silence.
    pub to: Option<f64>,
    /// The loudness on 5.1 to bring it to, within [`Self::LOUDNESS_TARGETS`].
    pub loudness_target: Option<f64>,
    /// For an Atmos master. By default it is the original's, or else 24.
    pub frame_rate: Option<FrameRate>,
    /// For an Atmos master. By default it is the original's, or else Direct Render.
    pub surround_downmix: Option<SurroundDownmix>,
    /// For an Atmos master. By default it is the original's, or else Lo/Ro.
    pub stereo_downmix: Option<StereoDownmix>,
    /// For an Atmos master: the binaural mode of each track that has none. By default it is Near.
    pub binaural_mode: Option<HeadphoneDistance>,
    /// For an Atmos master: true to leave out the original's first frame of action.
    pub drops_first_frame: bool,
}

impl ConvertOptions {
    /// The loudness targets that make sense, in LKFS.
    pub const LOUDNESS_TARGETS: RangeInclusive<f64> = -60.0..=0.0;
}

/// The seconds in a time as people type it: `83.5`, `1:23.5` or `0:01:23,5`, with or without a minus sign.
///
/// ```
/// use periphon_files::convert::parse_time;
///
/// assert_eq!(parse_time("1:23,5"), Some(83.5));
/// assert_eq!(parse_time("-2 s"), Some(-2.0));
/// assert_eq!(parse_time("1:75"), None);
/// ```
pub fn parse_time(text: &str) -> Option<f64> {
    let text = text.trim().trim_end_matches('s').trim_end().replace(',', ".");
    let (sign, text) = text.strip_prefix(['-', '−']).map_or((1.0, text.as_str()), |rest| (-1.0, rest));
    let fields: Vec<&str> = text.split(':').collect();
    let mut seconds = 0.0;
    for (index, field) in fields.iter().enumerate() {
        let is_last = index + 1 == fields.len();
        let is_number = field.bytes().all(|byte| byte.is_ascii_digit() || (byte == b'.' && is_last));
        let value = field.parse::<f64>().ok().filter(|&value| is_number && (index == 0 || value < 60.0))?;
        seconds = 60.0 * seconds + value;
    }
    (fields.len() <= 3 && seconds.is_finite()).then_some(sign * seconds)
}
