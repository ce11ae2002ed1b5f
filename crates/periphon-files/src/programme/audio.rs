//! A programme's audio. It stays on disk, and the mixer and the writers read it through one interface.

use crate::Error;

/// Mono tracks at one sample rate, of which any stretch can be read.
///
/// [`Programme::new`](super::Programme::new) has an example.
pub trait AudioSource: Send + Sync {
    /// Samples per second.
    fn rate(&self) -> u32;

    /// The length of the longest track.
    fn frames(&self) -> u64;

    /// How many tracks there are.
    fn tracks(&self) -> usize;

    /// A magnitude that no sample of `track` exceeds, or full scale if none is known.
    ///
    /// A writer can then lower a track that would clip, and raise its gain to match.
    fn peak(&self, track: usize) -> f32 {
        _ = track;
        1.0
    }

    /// A reader for one thread. Several may be in use at once.
    fn reader(&self) -> Box<dyn TrackReader + '_>;
}

/// One thread's access to an [`AudioSource`].
pub trait TrackReader: Send {
    /// Fills `samples` with `track`, from the frame `first` on. Both count from 0, and past the end is silence.
    ///
    /// Callers read all the tracks of one stretch of time before they go on to the next, so a reader may cache it.
    fn read(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error>;
}

/// One track's part in a channel's signal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TrackRef {
    /// Its index in the programme's [`AudioSource`].
    pub track: usize,
    /// As an amplitude.
    pub gain: f64,
    /// In samples.
    pub delay: u64,
}

impl TrackRef {
    /// The track as it is.
    pub fn new(track: usize) -> Self {
        Self { track, gain: 1.0, delay: 0 }
    }
}

/// The greatest magnitude of any of the `samples`.
pub(crate) fn peak(samples: &[f32]) -> f32 {
    // Magnitudes are in the same order as their bits, and whole numbers are quicker to compare.
    f32::from_bits(samples.iter().fold(0, |peak, sample| sample.abs().to_bits().max(peak)))
}

/// Reads the signals of a programme's channels, on one thread.
pub(crate) struct SignalReader<'a> {
    tracks: Box<dyn TrackReader + 'a>,
    scratch: Vec<f32>,
}

impl<'a> SignalReader<'a> {
    pub fn new(audio: &'a dyn AudioSource) -> Self {
        Self { tracks: audio.reader(), scratch: Vec::new() }
    }

    /// As [`TrackReader::read`].
    pub fn read_track(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        self.tracks.read(track, first, samples)
    }

    /// Fills `samples` with the sum of `tracks`, from the frame `first` on.
    pub fn read(&mut self, tracks: &[TrackRef], first: u64, samples: &mut [f32]) -> Result<(), Error> {
        if let [TrackRef { track, gain: 1.0, delay: 0 }] = *tracks {
            return self.tracks.read(track, first, samples);
        }
        samples.fill(0.0);
        for &TrackRef { track, gain, delay } in tracks {
            // A delayed track is silent until its delay has passed.
            let silent = delay.saturating_sub(first).min(samples.len() as u64) as usize;
            self.scratch.resize(samples.len() - silent, 0.0);
            self.tracks.read(track, first.saturating_sub(delay), &mut self.scratch)?;
            for (sum, sample) in samples[silent..].iter_mut().zip(&self.scratch) {
                *sum += sample * gain as f32;
            }
        }
        Ok(())
    }
}
