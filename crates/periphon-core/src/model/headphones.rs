//! How a sound is to be played on headphones (BS.2076-2's headLocked and headphoneVirtualise).

use crate::{Decibels, choice};

choice! {
    /// How far away a sound is on headphones. An Atmos master calls it the binaural mode.
    HeadphoneDistance {
        /// Through the HRTFs, with no room.
        Dry = "dry" "Dry",
        Near = "near" "Near",
        Mid = "mid" "Mid",
        Far = "far" "Far",
        /// Plain stereo, with no HRTF.
        Off = "off" "Off",
    }
}

impl HeadphoneDistance {
    /// The steps that have a room, from the nearest, each with its ratio of direct to reverberant sound.
    const IN_THE_ROOM: [(Self, Decibels); 3] =
        [(Self::Near, Decibels(12.0)), (Self::Mid, Decibels(7.0)), (Self::Far, Decibels(2.0))];

    /// The ratio of direct to reverberant sound. None if there is no room.
    pub fn direct_to_reverberant(self) -> Option<Decibels> {
        Self::IN_THE_ROOM.into_iter().find(|(step, _)| *step == self).map(|(_, ratio)| ratio)
    }
}

/// How a sound is to be played on headphones. By default it is virtualised, and stays in the room as the head turns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Headphones {
    /// True if it turns with the head.
    pub is_head_locked: bool,
    /// True if it is plain stereo, and passes no HRTF.
    pub is_bypassed: bool,
    /// The ratio of direct to reverberant sound. None for no room.
    pub direct_to_reverberant: Option<Decibels>,
}

impl Headphones {
    /// The step that comes nearest to this.
    pub fn distance(self) -> HeadphoneDistance {
        /// A room that is further down than this is not heard.
        const INAUDIBLE: Decibels = Decibels(30.0);
        if self.is_bypassed {
            return HeadphoneDistance::Off;
        }
        let Some(ratio) = self.direct_to_reverberant.filter(|&ratio| ratio < INAUDIBLE) else {
            return HeadphoneDistance::Dry;
        };
        let gap = |step: &(HeadphoneDistance, Decibels)| (step.1.0 - ratio.0).abs();
        let nearest = HeadphoneDistance::IN_THE_ROOM.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.map(|(step, _)| step).unwrap_or_default()
    }

    /// Whether any of a room is heard.
    pub fn is_in_room(self) -> bool {
        self.distance().direct_to_reverberant().is_some()
    }

    /// The same, at another distance.
    pub fn with_distance(self, distance: HeadphoneDistance) -> Self {
        let is_bypassed = distance == HeadphoneDistance::Off;
        Self { is_bypassed, direct_to_reverberant: distance.direct_to_reverberant(), ..self }
    }
}
