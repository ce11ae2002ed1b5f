//! From measurements on any grid, at any rate, to a set that is quick to interpolate.
//!
//! Each pair of responses becomes two minimum-phase ones and a time difference. Those mix without
//! the comb filtering that responses with their delays left in would give.

use super::distinct::DistinctDirections;
use super::set::{COLUMNS, Grid, HrtfSet, ROWS, grid_direction};
use super::time_difference::lag;
use super::{head_delay, response_taps};
use crate::dsp::Transform;
use crate::geometry::{Vector, interpolate};
use crate::{Direction, SampleRate};

/// At low frequencies a measurement says more about the test loudspeaker than about the head. So the response is flat
/// up to the first of these frequencies, in hertz, and as measured from the second.
const TRUSTED_FROM: [f64; 2] = [100.0, 250.0];
/// Above this frequency, in hertz, the response is held level.
const TRUSTED_TO: f64 = 18_000.0;

/// The head-related impulse responses of both ears for one direction.
#[derive(Clone, Debug)]
pub struct Measurement {
    /// The direction of the source.
    pub direction: Direction,
    /// The impulse responses of the left and the right ear.
    pub responses: [Vec<f32>; 2],
    /// A further delay for each response, in seconds.
    pub delays: [f64; 2],
}

/// A head's impulse responses as they were measured, on any grid.
#[derive(Clone, Debug)]
pub struct Measurements {
    /// The sample rate of the responses.
    pub rate: SampleRate,
    /// At least one measurement, with finite values. Of several in one direction, the first is used.
    pub list: Vec<Measurement>,
}

/// A measurement reduced to its magnitudes and its interaural time difference.
struct Analysed {
    /// The direction of the source, as a unit vector.
    direction: Vector,
    /// The share of the sphere that it stands for.
    area: f32,
    /// The power spectrum of each ear.
    powers: [Vec<f32>; 2],
    /// The seconds by which the left ear lags the right.
    lag: f64,
}

/// A measurement as it is played.
struct Prepared {
    /// The left ear's minimum-phase response, and then the right's.
    pair: Vec<f32>,
    /// The samples by which the left ear lags the right.
    lag: f32,
    /// As a power, at both ears together.
    loudness: f32,
}

impl HrtfSet {
    /// Prepares measurements for playing at `rate`. This is slow, so keep it off the audio thread.
    ///
    /// The set is equalised for a diffuse field, and scaled to be as loud as the stereo layout.
    ///
    /// ```
    /// use periphon_core::binaural::{HrtfSet, Measurement, Measurements};
    /// use periphon_core::{Direction, SampleRate};
    ///
    /// // A toy head, on which the far ear is quieter and 0.6 ms later.
    /// let measurement = |azimuth, levels: [f32; 2], delays| Measurement {
    ///     direction: Direction::new(azimuth, 0.0),
    ///     responses: levels.map(|level| vec![level]),
    ///     delays,
    /// };
    /// let list = vec![measurement(90.0, [1.0, 0.5], [0.0, 0.0006]), measurement(-90.0, [0.5, 1.0], [0.0006, 0.0])];
    /// let set = HrtfSet::new(&Measurements { rate: SampleRate(44_100.0), list }, SampleRate(48_000.0));
    /// assert_eq!(set.rate(), SampleRate(48_000.0));
    /// ```
    pub fn new(measurements: &Measurements, rate: SampleRate) -> Self {
        let longest = measurements.list.iter().flat_map(|m| &m.responses).map(Vec::len).max().unwrap_or(0);
        let source = Transform::new(longest.max(measurements.rate.0 as usize / 100), measurements.rate);
        let mut analysed = analyse(measurements, &source);
        // The diffuse field is the mean power over the sphere. Each measurement counts for the area of the grid nodes
        // that it serves, so that a densely measured region does not count for more.
        let neighbours: Vec<_> = (0..ROWS * COLUMNS).map(|node| neighbours(grid_direction(node), &analysed)).collect();
        for (node, list) in neighbours.iter().enumerate() {
            let area = grid_direction(node).xy().norm() as f32 + 1e-3;
            list.iter().for_each(|&(index, weight)| analysed[index].area += area * weight);
        }
        let total: f32 = analysed.iter().map(|one| 2.0 * one.area).sum();
        let diffuse_power = |bin: usize| {
            analysed.iter().map(|one| one.area * (one.powers[0][bin] + one.powers[1][bin])).sum::<f32>() / total
        };
        let diffuse_field: Vec<f32> = (0..source.bins()).map(|bin| diffuse_power(bin).max(1e-30)).collect();

        // Each measurement is divided by the diffuse field, and becomes a short minimum-phase pair at the new rate.
        let taps = response_taps(rate);
        let target = Transform::new(4 * taps, rate);
        let top = TRUSTED_TO.min(0.42 * measurements.rate.0);
        let shorten = |power: &Vec<f32>| {
            let magnitude = |bin: usize| {
                let hertz = bin as f64 * target.hertz_per_bin();
                let place = hertz.min(top) / source.hertz_per_bin();
                let at = |bin: usize| (power[bin] / diffuse_field[bin]).sqrt();
                let measured =
                    at(place as usize) + place.fract() as f32 * (at(place as usize + 1) - at(place as usize));
                1.0 + (measured - 1.0) * interpolate(hertz, [(TRUSTED_FROM[0], 0.0), (TRUSTED_FROM[1], 1.0)]) as f32
            };
            target.minimum_phase((0..target.bins()).map(magnitude), taps)
        };
        let max_lag = 2.0 * head_delay(rate) as f64;
        let pink = PinkNoise::new(&target);
        let prepare = |one: &Analysed| {
            let [left, right] = one.powers.each_ref().map(shorten);
            // The minimum-phase pair has a small time difference of its own, which must not be counted twice.
            let lag = one.lag - lag(&target, &target.spectrum(&left), &target.spectrum(&right));
            let loudness = (pink.loudness(&left) + pink.loudness(&right)) as f32;
            Prepared { pair: [left, right].concat(), lag: (lag * rate.0).clamp(-max_lag, max_lag) as f32, loudness }
        };
        let prepared: Vec<Prepared> = analysed.iter().map(prepare).collect();

        // Each node of the grid is a weighted mean of the measurements around it.
        let mut responses = vec![0.0; ROWS * COLUMNS * 2 * taps];
        let mut lags = vec![0.0; ROWS * COLUMNS];
        let mut loudnesses = vec![0.0; ROWS * COLUMNS];
        for (node, (list, pair)) in neighbours.iter().zip(responses.chunks_mut(2 * taps)).enumerate() {
            for &(index, weight) in list {
                pair.iter_mut().zip(&prepared[index].pair).for_each(|(sum, tap)| *sum += weight * tap);
                lags[node] += weight * prepared[index].lag;
                loudnesses[node] += weight * prepared[index].loudness;
            }
        }
        // The level is set so that the loudest and the quietest direction at ear level are equally far from 0 dB.
        let ear_level = responses.chunks(2 * taps).skip(ROWS / 2 * COLUMNS).take(COLUMNS);
        let loudness = ear_level.map(|pair| pair.chunks(taps).map(|response| pink.loudness(response)).sum::<f64>());
        let (quietest, loudest) =
            loudness.fold((f64::MAX, 0.0f64), |(low, high), power| (low.min(power), high.max(power)));
        let scale = (quietest * loudest).powf(-0.25) as f32;
        responses.iter_mut().for_each(|tap| *tap *= scale);
        loudnesses.iter_mut().for_each(|loudness| *loudness *= scale * scale);
        Self::from_grid(rate, Grid { responses, lags, loudnesses }, scale)
    }
}

/// Analyses each measurement that is not in the direction of an earlier one.
fn analyse(measurements: &Measurements, transform: &Transform) -> Vec<Analysed> {
    let analyse = |measurement: &Measurement| {
        let [left, right] = measurement.responses.each_ref().map(|response| transform.spectrum(response));
        let lag = lag(transform, &left, &right) + measurement.delays[0] - measurement.delays[1];
        let powers = [left, right].map(|spectrum| spectrum.iter().map(|bin| bin.norm_sqr()).collect());
        Analysed { direction: measurement.direction.vector(), area: 0.0, powers, lag }
    };
    let mut directions = DistinctDirections::default();
    measurements.list.iter().filter(|measurement| directions.insert(measurement.direction)).map(analyse).collect()
}

/// The measurements near `direction`, with inverse-distance weights that sum to 1.
///
/// These weights give a measured direction its own response, and fill holes in the measurements smoothly.
fn neighbours(direction: Vector, analysed: &[Analysed]) -> Vec<(usize, f32)> {
    let gaps: Vec<f64> = analysed.iter().map(|one| 1.0 + 1e-9 - one.direction.dot(&direction)).collect();
    let nearest = gaps.iter().copied().fold(f64::MAX, f64::min);
    // The gap goes as the square of the angle. Weights reach zero at twice the nearest angle.
    let near = gaps.iter().enumerate().filter(|(_, gap)| **gap < 4.0 * nearest);
    let weights: Vec<(usize, f64)> = near.map(|(index, gap)| (index, (nearest / gap - 0.25).powi(2))).collect();
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    weights.into_iter().map(|(index, weight)| (index, (weight / total) as f32)).collect()
}

/// Pink noise, weighted much as BS.1770 weights it: no deep bass, and 4 dB more treble.
struct PinkNoise<'a> {
    transform: &'a Transform,
    /// Bins that are evenly spaced in pitch, each with its weight.
    bands: Vec<(usize, f64)>,
}

impl<'a> PinkNoise<'a> {
    fn new(transform: &'a Transform) -> Self {
        let band = |step: i32| {
            let hertz = 40.0 * 500f64.powf(f64::from(step) / 119.0);
            let weight = interpolate(hertz, [(40.0, 0.3), (150.0, 1.0), (800.0, 1.0), (3000.0, 2.5)]);
            ((hertz / transform.hertz_per_bin()).round() as usize, weight)
        };
        Self { transform, bands: (0..120).map(band).filter(|&(bin, _)| bin < transform.bins()).collect() }
    }

    /// The gain in its power through `response`.
    fn loudness(&self, response: &[f32]) -> f64 {
        let spectrum = self.transform.spectrum(response);
        let power: f64 = self.bands.iter().map(|&(bin, weight)| weight * f64::from(spectrum[bin].norm_sqr())).sum();
        power / self.bands.iter().map(|(_, weight)| weight).sum::<f64>()
    }
}
