//! What the user is told of the faders that were recovered.

use std::fmt;

use periphon_core::Decibels;

use super::curves::Balance;
use super::segments::{Segment, Segments};
use crate::capture::host_track::HostTrack;

/// A track is masked if it is less than this factor, 10 dB, above what is unexplained.
const CLEAR: f64 = 10.0;
/// More than this, unexplained, is worth a warning.
const MUCH_UNEXPLAINED: Decibels = Decibels(-40.0);
/// A fader that moves by less than this stands still.
const STILL: Decibels = Decibels(0.2);

/// How the mix that the Monitor heard was made of the tracks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaderReport {
    /// In order of object number.
    pub tracks: Vec<RecoveredFader>,
    /// The level, against the whole mix, of what no track explains. That is in the master's bed.
    pub unexplained: Decibels,
    /// Whether the Monitor heard sound on channels that the tracks' layout does not have.
    has_other_channels: bool,
}

/// What the host did to one track, in all: its own fader, those of its groups, and any mute.
///
/// It displays as in "-6.0 dB, muted 20% of the time".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecoveredFader {
    /// The track's name.
    pub name: String,
    /// The median of its level while it sounded and was not muted. None if it never did.
    pub level: Option<Decibels>,
    /// The lowest and the highest level in that time, if it moved.
    pub ride: Option<[Decibels; 2]>,
    /// The share of the time in which it sounded that it was muted, from 0 to 1.
    pub muted: f64,
    /// The samples by which the host delayed it. The plugin's own latency does not count.
    pub delay: i64,
    /// Why it may be wrong.
    pub doubt: Option<Doubt>,
}

/// Why a [`RecoveredFader`] may be wrong. The master still renders to the mix, on the layout that was monitored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// Other tracks sent the same sound, so only their sum is known.
    Ambiguous,
    /// Sound that no track explains was nearly as loud as the track, or louder.
    Masked,
}

impl FaderReport {
    pub(super) fn new(
        tracks: &[HostTrack],
        delays: &[i64],
        segments: &[Segments],
        balance: &Balance,
        has_other_channels: bool,
    ) -> Self {
        let fader = |(index, track): (usize, &HostTrack)| {
            // Some hosts make up for a plugin's latency by what they tell it of the time. That leaves no delay at all.
            let delay = if delays[index] == 0 { 0 } else { delays[index] + i64::from(track.latency) };
            RecoveredFader::new(&track.name, &segments[index].0, delay, balance.clarity(index))
        };
        let unexplained = Decibels::from_amplitude(balance.unexplained().sqrt());
        Self { tracks: tracks.iter().enumerate().map(fader).collect(), unexplained, has_other_channels }
    }

    /// What the user should look into, a sentence each.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.unexplained > MUCH_UNEXPLAINED {
            warnings.push(format!(
                "Sound at {:.0} dB came through no Periphon, or was changed after one, and is in the bed. \
                 Put a Periphon last on every track and return, and the Monitor first on the master",
                self.unexplained.0
            ));
        }
        if self.has_other_channels {
            warnings
                .push("The Monitor heard sound on channels beyond the tracks' layout, and that is left out".to_owned());
        }
        let mut name = |sentence: &str, applies: &dyn Fn(&RecoveredFader) -> bool| {
            let names: Vec<String> =
                self.tracks.iter().filter(|it| applies(it)).map(|it| format!("\"{}\"", it.name)).collect();
            warnings.extend((!names.is_empty()).then(|| format!("{sentence}: {}", names.join(", "))));
        };
        name("The fader is unsure, because other tracks have the same sound", &|it| it.doubt == Some(Doubt::Ambiguous));
        name("The fader is unsure, because unexplained sound covers the track", &|it| it.doubt == Some(Doubt::Masked));
        name("The Monitor never heard the track, so it is silent in the master", &|it| {
            it.muted == 1.0 && it.doubt.is_none()
        });
        warnings
    }
}

impl RecoveredFader {
    fn new(name: &str, segments: &[Segment], delay: i64, clarity: f64) -> Self {
        let sounding = |segments: &mut dyn Iterator<Item = &Segment>| segments.map(|it| it.sounding).sum::<usize>();
        let all = sounding(&mut segments.iter());
        let muted = sounding(&mut segments.iter().filter(|segment| segment.gain == 0.0));
        let ambiguous = sounding(&mut segments.iter().filter(|segment| segment.is_ambiguous()));

        // The edges of a mute are no ride.
        let is_edge = |index: usize| {
            let near = |step: usize| segments[index.saturating_sub(step)..].iter().take(2 * step + 1);
            segments[index].frames <= 2 && near(3).any(|segment| segment.gain == 0.0)
        };
        let is_heard = |&index: &usize| segments[index].gain > 0.0 && segments[index].sounding > 0;
        let mut heard: Vec<usize> = (0..segments.len()).filter(is_heard).collect();
        if !heard.iter().all(|&index| is_edge(index)) {
            heard.retain(|&index| !is_edge(index));
        }
        let mut heard: Vec<&Segment> = heard.into_iter().map(|index| &segments[index]).collect();
        heard.sort_by(|a, b| a.gain.total_cmp(&b.gain));
        let mut to_median = sounding(&mut heard.iter().copied()).div_ceil(2);
        let median = heard.iter().find(|segment| {
            to_median = to_median.saturating_sub(segment.sounding);
            to_median == 0
        });
        let gain = median.map(|segment| segment.gain);
        let ends =
            heard.first().zip(heard.last()).map(|(low, high)| [low.gain, high.gain].map(Decibels::from_amplitude));

        let doubt = if 2 * ambiguous > all {
            Some(Doubt::Ambiguous)
        } else {
            (clarity * gain.unwrap_or(1.0).powi(2) < CLEAR).then_some(Doubt::Masked)
        };
        Self {
            name: name.to_owned(),
            level: gain.map(Decibels::from_amplitude),
            ride: ends.filter(|[low, high]| high.0 - low.0 >= STILL.0),
            muted: muted as f64 / all.max(1) as f64,
            delay: if gain.is_some() { delay } else { 0 },
            doubt,
        }
    }
}

impl fmt::Display for RecoveredFader {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let tenths = |level: Decibels| (level.0 * 10.0).round() / 10.0 + 0.0;
        match (self.level, self.ride) {
            (None, _) => formatter.write_str(if self.muted > 0.0 { "muted" } else { "silent" })?,
            (Some(level), None) => write!(formatter, "{:+.1} dB", tenths(level))?,
            (Some(level), Some([low, high])) => {
                write!(
                    formatter,
                    "{:+.1} dB, ridden between {:+.1} and {:+.1}",
                    tenths(level),
                    tenths(low),
                    tenths(high)
                )?;
            }
        }
        if self.level.is_some() && self.muted > 0.0 {
            write!(formatter, ", muted {:.0}% of the time", (100.0 * self.muted).clamp(1.0, 99.0))?;
        }
        if self.delay != 0 {
            let samples = if self.delay.abs() == 1 { "sample" } else { "samples" };
            write!(formatter, ", {} {samples} {}", self.delay.abs(), if self.delay > 0 { "late" } else { "early" })?;
        }
        formatter.write_str(if self.doubt.is_some() { " (unsure)" } else { "" })
    }
}
