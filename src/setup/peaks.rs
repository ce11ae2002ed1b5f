//! Each channel's peak, from the audio thread to the editor's meters.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use periphon_core::MAX_CHANNELS;

/// Peaks below this, -80 dB, are not worth a repaint.
const QUIET: f32 = 1e-4;

/// The bits of each peak since the editor last looked. Positive floats order as their bits do.
pub struct Peaks([AtomicU32; MAX_CHANNELS]);

impl Default for Peaks {
    fn default() -> Self {
        Self(std::array::from_fn(|_| AtomicU32::new(0)))
    }
}

impl Peaks {
    /// Returns true if there is anything to show.
    pub fn measure<'a>(&self, channels: impl Iterator<Item = &'a [f32]>) -> bool {
        let mut is_loud = false;
        for (channel, slot) in channels.zip(&self.0) {
            let peak = channel.iter().map(|sample| sample.abs().to_bits()).max().unwrap_or(0);
            if f32::from_bits(peak) > QUIET {
                slot.fetch_max(peak, Relaxed);
                is_loud = true;
            }
        }
        is_loud
    }

    pub fn take(&self, channel: usize) -> f32 {
        f32::from_bits(self.0[channel].swap(0, Relaxed))
    }
}
