//! The levels of what `render` writes.

use anyhow::Result;
use ebur128::{Channel, EbuR128, Mode};
use periphon_core::{ChannelOrder, Speaker};
use periphon_files::offline::Room;

/// Measures peaks and loudness. It sees the samples before the writer clips them.
pub struct Meter {
    /// Each channel's largest magnitude.
    peaks: Vec<f32>,
    /// The name of each channel's loudspeaker.
    names: Vec<String>,
    /// None unless loudness was asked for, since it is slow to measure.
    loudness: Option<EbuR128>,
}

fn decibels(amplitude: f64) -> f64 {
    20.0 * amplitude.log10()
}

/// The meter's channel type that has this loudspeaker's weight.
fn weighting(speaker: &Speaker) -> Channel {
    match speaker.loudness_weight() {
        0.0 => Channel::Unused,
        1.0 => Channel::Center,
        _ => Channel::LeftSurround,
    }
}

impl Meter {
    pub fn new(room: &Room, order: ChannelOrder, rate: u32, measures_loudness: bool) -> Result<Self> {
        let mut map = vec![Channel::Unused; room.channels()];
        let mut names = vec![String::new(); room.channels()];
        let routed = room.layout().speakers().iter().zip(room.layout().outputs(order));
        for (speaker, &output) in routed.filter(|(speaker, _)| speaker.gain != 0.0) {
            if map[output] == Channel::Unused {
                map[output] = weighting(speaker);
                names[output] = speaker.name.clone();
            }
        }
        if room.is_ambisonics() {
            // BS.1770 does not cover Ambisonics. The omnidirectional channel alone is the usual stand-in.
            map[1..].fill(Channel::Unused);
        }
        let mode = Mode::I | Mode::LRA | Mode::TRUE_PEAK;
        let mut loudness = measures_loudness.then(|| EbuR128::new(map.len() as u32, rate, mode)).transpose()?;
        if let Some(meter) = &mut loudness {
            meter.set_channel_map(&map)?;
        }
        Ok(Self { peaks: vec![0.0; map.len()], names, loudness })
    }

    /// Measures interleaved `frames`.
    pub fn add(&mut self, frames: &[f32]) -> Result<()> {
        for frame in frames.chunks_exact(self.peaks.len()) {
            for (peak, sample) in self.peaks.iter_mut().zip(frame) {
                // Unlike `max`, this compiles to one instruction for several channels.
                *peak = if sample.abs() > *peak { sample.abs() } else { *peak };
            }
        }
        if let Some(meter) = &mut self.loudness {
            meter.add_frames_f32(frames)?;
        }
        Ok(())
    }

    /// The channels that pass full scale, and by how much, if any does.
    pub fn overload(&self) -> Option<String> {
        // Rounding in a gain of one must not turn full scale into an overload.
        let over = (1..).zip(&self.peaks).zip(&self.names).filter(|((_, peak), _)| **peak > 1.0 + 1e-6);
        let each =
            over.map(|((number, &peak), name)| format!("{number} ({name}) at {:+.1} dBFS", decibels(peak.into())));
        let list = each.collect::<Vec<_>>().join(", ");
        (!list.is_empty()).then(|| format!("overload in channel {list}"))
    }

    /// The lines of the report, if loudness was measured.
    pub fn report(&self) -> Result<Option<String>> {
        let Some(meter) = &self.loudness else { return Ok(None) };
        let peak = decibels(self.peaks.iter().copied().fold(0.0, f32::max).into());
        let true_peak = (0..meter.channels())
            .try_fold(0.0, |most: f64, channel| meter.true_peak(channel).map(|peak| most.max(peak)))?;
        let true_peak = decibels(true_peak);
        let loudness = meter.loudness_global()?;
        let range = meter.loudness_range()?;
        Ok(Some(format!(
            "Sample peak     {peak:6.1} dBFS\nTrue peak       {true_peak:6.1} dBTP\n\
             Loudness        {loudness:6.1} LUFS\nLoudness range  {range:6.1} LU"
        )))
    }
}
