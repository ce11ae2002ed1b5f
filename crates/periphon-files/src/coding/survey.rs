//! When each object sounds, to the sample, and how loud it is over all.

use std::ops::Range;

use super::slot::Input;
use super::threads::Readers;
use crate::programme::AudioSource;
use crate::programme::audio::peak;
use crate::writing::WriteError;

/// A sample below this, which is the least of 24 bits, is silence.
pub(super) const SILENCE: f32 = 1.0 / (1 << 23) as f32;
/// The frames that are read at once. A silence within them, or one that is no longer than they are, is part of the sound.
const FRAMES: usize = 2048;
/// The frames that the threads go through between reports of progress.
const BATCH: usize = 32 * FRAMES;

#[derive(Clone, Default)]
pub(super) struct Activity {
    /// The frames in which it sounds, in order.
    pub spans: Vec<Range<u64>>,
    /// The greatest magnitude of its signal, before its gain.
    pub peak: f32,
    /// The sum through time of its power to the 0.3, which is how loudness grows.
    pub loudness: f64,
}

pub(super) fn survey(
    source: &dyn AudioSource,
    inputs: &[Input],
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Vec<Activity>, WriteError> {
    let mut objects: Vec<(&Input, Activity)> = inputs.iter().map(|input| (input, Activity::default())).collect();
    let mut readers = Readers::new(source);
    let length = source.frames();
    for batch in (0..length).step_by(BATCH) {
        if !progress(batch as f64 / length as f64) {
            return Err(WriteError::Cancelled);
        }
        readers.share(&mut objects, |reader, objects| {
            for start in (batch..length.min(batch + BATCH as u64)).step_by(FRAMES) {
                let samples = &mut [0.0; FRAMES][..(length - start).min(FRAMES as u64) as usize];
                for (input, activity) in &mut *objects {
                    reader.read(&input.tracks, start, samples)?;
                    activity.peak = activity.peak.max(peak(samples));
                    input.motion.apply_gain(start, source.rate(), samples);
                    activity.add(start, samples);
                }
            }
            Ok(())
        })?;
    }
    Ok(objects.into_iter().map(|(_, activity)| activity).collect())
}

impl Activity {
    /// Takes in `samples`, which are at their gain and begin at the frame `start`.
    fn add(&mut self, start: u64, samples: &[f32]) {
        let sounds = |sample: &f32| sample.abs() >= SILENCE;
        let Some(first) = samples.iter().position(sounds) else { return };
        let span = start + first as u64..start + samples.iter().rposition(sounds).unwrap_or(first) as u64 + 1;
        match self.spans.last_mut().filter(|earlier| span.start - earlier.end <= FRAMES as u64) {
            Some(earlier) => earlier.end = span.end,
            None => self.spans.push(span),
        }
        // Every seventh sample is enough for sharing out slots.
        self.loudness += samples.iter().step_by(7).map(|&it| f64::from(it).powi(2)).sum::<f64>().powf(0.3);
    }
}
