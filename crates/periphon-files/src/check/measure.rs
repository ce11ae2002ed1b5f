//! What is measured of a master. It is rendered to 5.1 by its own standard, since that is where labels measure.

use periphon_core::dsp::Channels;
use periphon_core::loudness::{LoudnessMeter, Lufs};
use periphon_core::{ChannelOrder, Decibels, NamedLayout, SampleRate};
use serde::Serialize;

use super::bandwidth::Bandwidth;
use crate::Programme;
use crate::offline::{OfflineMixer, RenderSettings, Room};
use crate::programme::audio::{SignalReader, peak};
use crate::writing::WriteError;

/// The index of the LFE in 5.1.
const LFE: usize = 3;
/// A sample of no more than this, -80 dBFS, counts as silence. So does the dither of a 16-bit source.
const SILENCE: f32 = 1e-4;

/// The figures of a master. In JSON, one that it does not have is null.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measurements {
    /// The length, in seconds.
    pub duration: f64,
    /// The integrated loudness of BS.1770, in LKFS. None if it is silent, or shorter than 0.4 s.
    pub loudness: Option<f64>,
    /// In LU.
    pub loudness_range: f64,
    /// In dBTP. None if it is silent.
    pub true_peak: Option<f64>,
    /// The hertz below which 99% of the LFE's energy lies. None if the LFE is silent.
    pub lfe_bandwidth: Option<f64>,
    /// The seconds before the first sound.
    pub leading_silence: f64,
    /// The names of the objects that are never heard.
    pub empty_objects: Vec<String>,
}

/// Everything but the empty objects.
pub(crate) fn rendering(
    programme: &Programme,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Measurements, WriteError> {
    let room = Room::new(NamedLayout::Surround51.layout());
    let mixer = OfflineMixer::new(programme, &room, RenderSettings::default())?;
    let rate = programme.rate();
    let weights = room.loudness_weights(ChannelOrder::Smpte);
    let mut meter = LoudnessMeter::new(SampleRate(rate.into()), weights.len());
    meter.set_weights(|channel| weights[channel]);
    let mut bandwidth = Bandwidth::new(rate);
    let mut lfe_peak = 0.0f32;
    let mut first_sound = None;
    let mut done = 0;
    let mut channels = vec![Vec::new(); weights.len()];
    mixer.run(|interleaved| {
        let width = channels.len();
        for (index, channel) in channels.iter_mut().enumerate() {
            channel.clear();
            channel.extend(interleaved.iter().skip(index).step_by(width));
        }
        bandwidth.add(&channels[LFE]);
        lfe_peak = lfe_peak.max(peak(&channels[LFE]));
        let frames = interleaved.len() / width;
        let buffers: Vec<&mut [f32]> = channels.iter_mut().map(Vec::as_mut_slice).collect();
        meter.process(Channels::new(&buffers, 0..frames));
        let sound = || interleaved.iter().position(|sample| sample.abs() > SILENCE);
        first_sound = first_sound.or_else(|| sound().map(|at| done + (at / width) as u64));
        done += frames as u64;
        progress(done as f64 / mixer.frames() as f64).then_some(()).ok_or(WriteError::Cancelled)
    })?;
    let reading = meter.reading();
    Ok(Measurements {
        duration: done as f64 / f64::from(rate),
        loudness: (reading.integrated > Lufs::GATE).then_some(reading.integrated.0),
        loudness_range: reading.range,
        true_peak: (reading.true_peak > Decibels::SILENCE).then_some(reading.true_peak.0),
        lfe_bandwidth: (lfe_peak > SILENCE).then(|| bandwidth.finish().0),
        leading_silence: first_sound.unwrap_or(done) as f64 / f64::from(rate),
        empty_objects: Vec::new(),
    })
}

/// The names of the objects whose signals are silent wherever their gains are not zero.
pub(super) fn empty_objects(
    programme: &Programme,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Vec<String>, WriteError> {
    const FRAMES: usize = 4096;
    let source = programme.playable_audio()?;
    let objects = programme.channels().filter_map(|(pack, channel)| Some((pack, channel, channel.motion()?)));
    let mut empty: Vec<_> = objects.collect();
    let mut reader = SignalReader::new(source);
    let mut samples = [0.0; FRAMES];
    for start in (0..source.frames()).step_by(FRAMES) {
        if !progress(start as f64 / source.frames() as f64) {
            return Err(WriteError::Cancelled);
        }
        let mut still_empty = Vec::new();
        for (pack, channel, motion) in empty {
            reader.read(&channel.tracks, start, &mut samples)?;
            // Blocks are timed from the start of their object.
            let origin = pack.window.start.first_sample(source.rate());
            let [from, to] = [origin, pack.window.end.first_sample(source.rate())]
                .map(|frame| frame.saturating_sub(start).min(FRAMES as u64) as usize);
            motion.apply_gain(start.saturating_sub(origin), source.rate(), &mut samples[from..to]);
            still_empty.extend((peak(&samples[from..to]) <= SILENCE).then_some((pack, channel, motion)));
        }
        empty = still_empty;
    }
    Ok(empty.into_iter().map(|(pack, channel, _)| programme.name_of_channel(pack, channel).to_owned()).collect())
}
