//! A track's peak and loudness, from the audio thread to the rest of the scene.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use periphon_core::controls::{InputSignal, SourceChoice};
use periphon_core::engine::Segment;
use periphon_core::loudness::{Lufs, WeightedPower};
use periphon_core::{Decibels, MAX_CHANNELS, SampleRate, Screen};

use crate::records::Member;

/// The factor by which the level falls each time that it is published.
const FALL: f32 = 0.8;
/// A track that has played nothing for this long is asleep, and so silent.
const ASLEEP_AFTER: Duration = Duration::from_millis(500);
/// In [`SharedLevels::power`], for no news.
const TAKEN: u32 = f32::NAN.to_bits();
/// The loudness is passed on after this many samples.
const REPORT_EVERY: usize = 1024;

/// Both are the bits of numbers that the service thread takes away.
pub(super) struct SharedLevels {
    /// The peak after Gain, since it was last taken.
    peak: AtomicU32,
    /// The latest short-term power.
    power: AtomicU32,
}

impl Default for SharedLevels {
    fn default() -> Self {
        Self { peak: 0.into(), power: TAKEN.into() }
    }
}

/// The audio thread's end.
pub(super) struct LevelMeter {
    power: WeightedPower,
    /// The samples since the loudness was last passed on.
    unreported: usize,
}

impl LevelMeter {
    pub fn new(rate: SampleRate) -> Self {
        Self { power: WeightedPower::new(rate, MAX_CHANNELS), unreported: 0 }
    }

    pub fn measure(&mut self, segment: &Segment, with_loudness: bool, shared: &SharedLevels) {
        // Magnitudes are in the same order as their bits.
        let peak_of = |input: &[f32]| input.iter().fold(0, |peak, sample| sample.abs().to_bits().max(peak));
        let frames = segment.left.len();
        if segment.source == SourceChoice::Object {
            let gain = segment.controls.object(Screen::default()).gain;
            let peak = f32::from_bits(peak_of(segment.left).max(peak_of(segment.right))) * gain as f32;
            shared.peak.fetch_max(peak.to_bits(), Relaxed);
            if with_loudness {
                let mut weights = [0.0; 3];
                for (signal, object) in segment.controls.objects(Screen::default()) {
                    weights[signal as usize] = if object.anchor.is_lfe() { 0.0 } else { gain * gain };
                }
                let mut signals = [segment.left; 3];
                signals[InputSignal::Right as usize] = segment.right;
                signals[InputSignal::Mean as usize] = segment.mean;
                self.power.set_weights(|signal| weights.get(signal).copied().unwrap_or(0.0));
                self.power.add(frames, |signal| signals.get(signal).copied());
            }
        } else {
            let channels = segment.channels;
            shared.peak.fetch_max(channels.iter().map(peak_of).max().unwrap_or(0), Relaxed);
            if with_loudness {
                // Of an Ambisonic scene, the omnidirectional component stands for the whole.
                self.power.set_weights(|channel| match segment.bed {
                    Some(bed) => bed.speakers().get(channel).map_or(0.0, |speaker| speaker.loudness_weight()),
                    None => f64::from(channel == 0),
                });
                self.power.add(frames, |channel| (channel < channels.count()).then(|| channels.channel(channel)));
            }
        }
        self.unreported += frames;
        if with_loudness && self.unreported >= REPORT_EVERY {
            self.unreported = 0;
            shared.power.store((self.power.short_term() as f32).to_bits(), Relaxed);
        }
    }
}

/// The service thread's end.
#[derive(Default)]
pub(super) struct PublishedLevels {
    /// The level that was last published, as an amplitude.
    peak: f32,
    /// The last loudness, and when it came.
    loudness: Option<(Lufs, Instant)>,
}

impl PublishedLevels {
    /// Gives `member` its level and its loudness.
    pub fn publish(&mut self, shared: &SharedLevels, member: &mut Member) {
        self.peak = f32::from_bits(shared.peak.swap(0, Relaxed)).min(1.0).max(self.peak * FALL);
        let level = (Decibels::from_amplitude(self.peak.into()).0 / 60.0 + 1.0) * f64::from(Member::FULL_LEVEL);
        member.level = level.round() as u8;

        let power = f32::from_bits(shared.power.swap(TAKEN, Relaxed));
        if !power.is_nan() {
            self.loudness = Some((Lufs::of_power(power.into()), Instant::now()));
        }
        self.loudness.take_if(|(loudness, came)| *loudness < Lufs::GATE || came.elapsed() > ASLEEP_AFTER);
        member.loudness = self.loudness.map(|(loudness, _)| ((loudness.0 * 100.0).round() / 100.0) as f32);
    }
}
