//! The faders within one frame, as straight lines between evenly spaced points.
//!
//! Those that may be moving are fitted again, on ever closer points. A fit is taken only if it explains much more than the
//! one before, so sound that no track explains does not make a fader tremble.

use super::estimates::least_residual;
use super::frame::Frame;
use super::linear::{Banded, energy, products};
use super::segments::Segments;

/// Into how many lines a frame is cut by each fit. The last has lines of 0.7 ms.
const LINES: [usize; 3] = [1, 8, 64];
/// The factor by which a fit must lower the residual.
const IMPROVEMENT: f64 = 3.0;
/// A fit has at least this many samples for each unknown.
const SAMPLES_PER_UNKNOWN: usize = 8;
/// What a change of 1 in the gain costs from one point to the next, as a share of the residual before the fit.
const ROUGHNESS_COST: f64 = 1e-3;
/// The same for straying by 1 from the constant spans.
const STRAYING_COST: f64 = 1e-4;
/// The samples in which one frame's curve leads over to that of the next.
const HANDOVER: usize = 8;

/// The faders in one frame.
pub(super) struct FrameFit {
    /// For each track, its gain at two or more points, from the frame's start to its end.
    gains: Vec<Vec<f32>>,
    /// The tracks that sent anything, each with its energy.
    sounding: Vec<(usize, f64)>,
    /// The energy that was heard.
    heard: f64,
    /// The part of that which the faders leave unexplained.
    residual: f64,
}

impl FrameFit {
    /// A track's curve: each point's distance from the start of a frame of `length` samples, and its gain.
    pub fn points(&self, track: usize, length: usize) -> impl Iterator<Item = (usize, f32)> {
        let gains = &self.gains[track];
        let lines = gains.len() - 1;
        let line = length / lines;
        let near_end = gains[lines] + (gains[lines - 1] - gains[lines]) * HANDOVER as f32 / line as f32;
        (0..lines).map(move |point| (point * line, gains[point])).chain([(length - HANDOVER, near_end)])
    }
}

/// `index` is that of `frame`.
pub(super) fn fit(frame: &Frame, index: usize, segments: &[Segments]) -> FrameFit {
    let ends = |segments: &Segments| [index, index + 1].map(|frame| segments.gain_before(frame) as f32).to_vec();
    let gains: Vec<Vec<f32>> = segments.iter().map(ends).collect();
    let mut rest = frame.heard.clone();
    for &(track, _) in &frame.sounding {
        subtract(&mut rest, &frame.sent[track], &gains[track], frame.length);
    }
    let heard = energy(&frame.heard);
    let least = least_residual(heard, frame.sounding.iter().map(|(_, energy)| energy).sum());
    let mut best = FrameFit { gains, sounding: frame.sounding.clone(), heard, residual: energy(&rest) };

    let moving: Vec<usize> =
        frame.sounding.iter().map(|(track, _)| *track).filter(|&it| segments[it].may_move(index)).collect();
    let constant: Vec<Vec<f32>> = moving.iter().map(|&track| best.gains[track].clone()).collect();
    for lines in LINES.into_iter().filter(|lines| moving.len() * (lines + 1) * SAMPLES_PER_UNKNOWN <= rest.len()) {
        if moving.is_empty() || best.residual <= least {
            break;
        }
        let Some(corrections) = corrections(frame, &rest, &moving, lines, best.residual) else { continue };
        let mut new_rest = rest.clone();
        let mut curves = Vec::new();
        for (place, (&track, ends)) in moving.iter().zip(&constant).enumerate() {
            let before = |point: usize| ends[0] + (ends[1] - ends[0]) * point as f32 / lines as f32;
            // No fader goes below silence.
            let after = |point: usize| (before(point) + corrections[point * moving.len() + place] as f32).max(0.0);
            let change: Vec<f32> = (0..=lines).map(|point| after(point) - before(point)).collect();
            subtract(&mut new_rest, &frame.sent[track], &change, frame.length);
            curves.push((0..=lines).map(after).collect());
        }
        let residual = energy(&new_rest);
        if residual * IMPROVEMENT < best.residual {
            best.residual = residual;
            moving.iter().zip(curves).for_each(|(&track, curve)| best.gains[track] = curve);
        }
    }
    best
}

/// Takes from `rest` a signal whose gain runs through `gains`. Each has channels of `length` samples.
fn subtract(rest: &mut [f32], signal: &[f32], gains: &[f32], length: usize) {
    let line = length / (gains.len() - 1);
    for ((rest, signal), ends) in rest.chunks_mut(line).zip(signal.chunks(line)).zip(gains.windows(2).cycle()) {
        let slope = (ends[1] - ends[0]) / line as f32;
        for ((rest, sample), at) in rest.iter_mut().zip(signal).zip(0..line as i32) {
            *rest -= sample * (ends[0] + slope * at as f32);
        }
    }
}

/// What to add to the gains of the `moving` tracks to explain `rest`: for each point, a value for each of them.
fn corrections(frame: &Frame, rest: &[f32], moving: &[usize], lines: usize, residual: f64) -> Option<Vec<f64>> {
    let count = moving.len();
    let line = frame.length / lines;
    let rows = rest.len() / lines;
    let rising: Vec<f32> = (0..line).map(|at| at as f32 / line as f32).collect();
    let mut equations = Banded::new(count * (lines + 1), 2 * count - 1);
    // For one line, on all channels: each track as it fades from the first point, then into the second, and the rest.
    let mut columns = vec![0.0; (2 * count + 1) * rows];
    for first in 0..lines {
        let (falling_columns, later) = columns.split_at_mut(count * rows);
        let (rising_columns, rest_column) = later.split_at_mut(count * rows);
        let part = || first * line..(first + 1) * line;
        let sent = moving.iter().flat_map(|&track| frame.sent[track].chunks(frame.length));
        for ((down, up), channel) in falling_columns.chunks_mut(line).zip(rising_columns.chunks_mut(line)).zip(sent) {
            for (((down, up), sample), share) in down.iter_mut().zip(up).zip(&channel[part()]).zip(&rising) {
                *up = sample * share;
                *down = sample - *up;
            }
        }
        rest_column
            .chunks_mut(line)
            .zip(rest.chunks(frame.length))
            .for_each(|(own, channel)| own.copy_from_slice(&channel[part()]));

        let sums = products(&columns.chunks(rows).collect::<Vec<_>>());
        let base = first * count;
        for row in 0..2 * count {
            equations.right[base + row] += sums[(row, 2 * count)];
            (0..=row).for_each(|column| equations.add(base + row, base + column, sums[(row, column)]));
            // The small share of the signal's own energy keeps rounding from making the equations singular.
            let cost = residual * (ROUGHNESS_COST + STRAYING_COST) + 1e-6 * sums[(row, row)];
            equations.add(base + row, base + row, cost);
        }
        (base..base + count).for_each(|own| equations.add(own + count, own, -residual * ROUGHNESS_COST));
    }
    equations.solve()
}

/// How the energies of a whole take compare.
pub(super) struct Balance {
    heard: f64,
    residual: f64,
    /// The greatest residual of one frame.
    worst_residual: f64,
    /// In how many frames anything was heard.
    frames: usize,
    /// For each track, its energy and the residual, each summed with the track's energy as a weight.
    tracks: Vec<[f64; 2]>,
}

impl Balance {
    pub fn new(tracks: usize) -> Self {
        Self { heard: 0.0, residual: 0.0, worst_residual: 0.0, frames: 0, tracks: vec![[0.0; 2]; tracks] }
    }

    pub fn add(&mut self, fit: &FrameFit) {
        self.heard += fit.heard;
        self.residual += fit.residual;
        self.worst_residual = self.worst_residual.max(fit.residual);
        self.frames += usize::from(fit.heard > 0.0);
        for &(track, energy) in &fit.sounding {
            self.tracks[track][0] += energy * energy;
            self.tracks[track][1] += energy * fit.residual;
        }
    }

    /// The share of the mix's energy that the tracks do not explain.
    pub fn unexplained(&self) -> f64 {
        self.residual / self.heard.max(f64::MIN_POSITIVE)
    }

    /// False if what is unexplained is below -60 dB in all, and below -40 dB in every frame.
    pub fn has_rest(&self) -> bool {
        self.unexplained() > 1e-6 || self.worst_residual * self.frames as f64 > 1e-4 * self.heard
    }

    /// The energy that a track sent, over the energy that was unexplained while it did.
    pub fn clarity(&self, track: usize) -> f64 {
        let [own, residual] = self.tracks[track];
        if residual > 0.0 { own / residual } else { f64::INFINITY }
    }
}
