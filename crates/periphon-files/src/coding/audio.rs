//! The slots' signals, as further tracks after those of the original audio.

use super::slot::{Input, SlotSignal};
use crate::Error;
use crate::programme::audio::SignalReader;
use crate::programme::{AudioSource, TrackReader};

pub(super) struct CodedAudio {
    pub source: Box<dyn AudioSource>,
    pub inputs: Vec<Input>,
    pub signals: Vec<SlotSignal>,
}

impl CodedAudio {
    /// None for one of the original tracks.
    fn signal(&self, track: usize) -> Option<&SlotSignal> {
        self.signals.get(track.checked_sub(self.source.tracks())?)
    }
}

impl AudioSource for CodedAudio {
    fn rate(&self) -> u32 {
        self.source.rate()
    }

    fn frames(&self) -> u64 {
        self.source.frames()
    }

    fn tracks(&self) -> usize {
        self.source.tracks() + self.signals.len()
    }

    fn peak(&self, track: usize) -> f32 {
        self.signal(track).map_or_else(|| self.source.peak(track), |signal| signal.peak)
    }

    fn reader(&self) -> Box<dyn TrackReader + '_> {
        Box::new(CodedReader { audio: self, source: SignalReader::new(self.source.as_ref()), member: Vec::new() })
    }
}

struct CodedReader<'a> {
    audio: &'a CodedAudio,
    source: SignalReader<'a>,
    /// A buffer for one input's signal.
    member: Vec<f32>,
}

impl TrackReader for CodedReader<'_> {
    fn read(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        let Some(signal) = self.audio.signal(track) else { return self.source.read_track(track, first, samples) };
        let end = first + samples.len() as u64;
        samples.fill(0.0);
        self.member.resize(samples.len(), 0.0);
        for (&index, routes) in &signal.routes {
            let later = &routes[routes.partition_point(|route| route.frames.end <= first)..];
            let routes = &later[..later.partition_point(|route| route.frames.start < end)];
            let input = &self.audio.inputs[index];
            match signal.has_gains {
                _ if routes.is_empty() => continue,
                true => input.read(&mut self.source, first, self.audio.rate(), &mut self.member)?,
                false => self.source.read(&input.tracks, first, &mut self.member)?,
            }
            for route in routes {
                let frames = route.frames.start.max(first)..route.frames.end.min(end);
                let own = (frames.start - first) as usize..(frames.end - first) as usize;
                let is_fading = route.gain(frames.start) < 1.0 || route.gain(frames.end - 1) < 1.0;
                let pairs = samples[own.clone()].iter_mut().zip(&self.member[own]);
                if is_fading {
                    frames.zip(pairs).for_each(|(frame, (sum, sample))| *sum += route.gain(frame) * sample);
                } else {
                    pairs.for_each(|(sum, sample)| *sum += sample);
                }
            }
        }
        Ok(())
    }
}
