//! What an Atmos master tells an encoder, beside its objects.

use periphon_core::choice;
use periphon_core::model::HeadphoneDistance;
use serde::Serialize;

choice! {
    /// The frame rate of the picture or the timecode.
    FrameRate {
        Fps24 = "24" "24",
        Fps23976 = "23.976" "23.976",
        Fps25 = "25" "25",
        Fps2997 = "29.97" "29.97",
        Fps2997Drop = "29.97df" "29.97 drop-frame",
        Fps30 = "30" "30",
    }
}

choice! {
    /// How a player makes 5.1.
    SurroundDownmix {
        /// It renders the objects to 5.1.
        Direct = "direct" "Direct Render",
        RoomBalance = "room-balance" "Room balance",
        ProLogic2x = "pl2x" "Pro Logic IIx",
        /// It folds 7.1 down.
        LoRo = "lo-ro" "Lo/Ro",
    }
}

choice! {
    /// How a player makes stereo.
    StereoDownmix {
        LoRo = "lo-ro" "Lo/Ro",
        ProLogic = "lt-rt" "Lt/Rt",
        ProLogic2 = "pl2" "Pro Logic II",
        /// With the surrounds shifted by 90°.
        ProLogic2Shifted = "pl2-90" "Pro Logic II, 90°",
        /// It renders the objects to stereo.
        Direct = "direct" "Direct Render",
    }
}

/// What an Atmos master's `dbmd` chunk says of the whole programme. None is "not indicated".
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Delivery {
    /// The program that wrote it.
    pub tool: String,
    /// The frame rate.
    pub frame_rate: Option<FrameRate>,
    /// How a player makes 5.1.
    pub surround_downmix: Option<SurroundDownmix>,
    /// How a player makes stereo.
    pub stereo_downmix: Option<StereoDownmix>,
    /// Where the picture starts, in seconds from the start of the audio.
    pub first_frame_of_action: Option<f64>,
    /// The trims for small layouts, as the chunk has them, if any is set by hand.
    #[serde(skip)]
    pub(crate) manual_trims: Option<Vec<u8>>,
    /// The binaural mode to write for a track that has none. By default it is Near, which is the most like no room.
    #[serde(skip)]
    pub(crate) binaural_mode: Option<HeadphoneDistance>,
}
