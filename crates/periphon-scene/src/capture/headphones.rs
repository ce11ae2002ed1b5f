//! How a track asks to be played on headphones. The log's label keeps it, once for the whole take.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};

use periphon_core::model::{HeadphoneDistance, Headphones};
use periphon_core::{Choice, Controls};
use serde::{Deserialize, Serialize};

/// As a label stores it. The first release did not, and the default is its sound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct HeadphoneChoice {
    distance: HeadphoneDistance,
    is_head_locked: bool,
    /// Whether it was anything else earlier in the take.
    pub has_changed: bool,
}

impl From<HeadphoneChoice> for Headphones {
    fn from(choice: HeadphoneChoice) -> Self {
        let mut headphones = Self::default().with_distance(choice.distance);
        headphones.is_head_locked = choice.is_head_locked;
        headphones
    }
}

/// The last that the audio thread noted.
#[derive(Default)]
pub(super) struct SharedHeadphones {
    /// The distance's index, then a bit for Head Locked, and then [`Self::IS_NOTED`].
    bits: AtomicU8,
    has_changed: AtomicBool,
}

impl SharedHeadphones {
    const IS_NOTED: u8 = 1;
    const IS_HEAD_LOCKED: u8 = 2;

    pub fn note(&self, controls: &Controls) {
        let lock = if controls.head_locked { Self::IS_HEAD_LOCKED } else { 0 };
        let bits = (controls.headphone_distance.index() as u8) << 2 | lock | Self::IS_NOTED;
        let before = self.bits.load(Relaxed);
        if before != bits {
            self.has_changed.store(before != 0, Relaxed);
            self.bits.store(bits, Relaxed);
        }
    }

    pub fn get(&self) -> HeadphoneChoice {
        let bits = self.bits.load(Relaxed);
        HeadphoneChoice {
            distance: HeadphoneDistance::ALL.get(usize::from(bits >> 2)).copied().unwrap_or_default(),
            is_head_locked: bits & Self::IS_HEAD_LOCKED != 0,
            has_changed: self.has_changed.load(Relaxed),
        }
    }
}
