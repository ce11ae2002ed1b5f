//! A set of head-related responses on a regular grid, and the head that they belong to.

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use nalgebra::Rotation3;

use super::{SINC_TAPS, head_delay, response_taps};
use crate::dsp::math::LANES;
use crate::geometry::Vector;
use crate::{Degrees, Direction, SampleRate};

/// The spacing of the grid, in degrees.
const STEP: f64 = 5.0;
/// The grid's elevations, from -90° to 90°.
pub(super) const ROWS: usize = 37;
/// The grid's azimuths, from 0° round to the left.
pub(super) const COLUMNS: usize = 72;
/// The fractions of a sample that the delay filter is tabulated for.
const FRACTIONS: usize = 32;
/// Responses are delayed this many taps at a time.
const CHUNK: usize = 128;

/// The unit vector of a node of the grid. Nodes are counted row by row, from the bottom.
pub(super) fn grid_direction(node: usize) -> Vector {
    Direction::new((node % COLUMNS) as f64 * STEP, (node / COLUMNS) as f64 * STEP - 90.0).vector()
}

/// The four nodes around a unit vector, with their bilinear weights.
fn corners(direction: Vector) -> [(usize, f32); 4] {
    let Direction { azimuth, elevation } = Direction::of(direction);
    let column = azimuth.0.rem_euclid(360.0) / STEP;
    let row = ((elevation.0 + 90.0) / STEP).min(ROWS as f64 - 1.000_001);
    [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(up, round)| {
        let share = |fraction: f64, far: usize| if far == 1 { fraction } else { 1.0 - fraction };
        let node = (row as usize + up) * COLUMNS + (column as usize + round) % COLUMNS;
        (node, (share(row.fract(), up) * share(column.fract(), round)) as f32)
    })
}

/// What is known of each node.
pub(super) struct Grid {
    /// The left ear's minimum-phase response, and then the right's.
    pub responses: Vec<f32>,
    /// The samples by which the left ear lags the right.
    pub lags: Vec<f32>,
    /// The power of weighted pink noise at both ears, where that of the stereo layout is 1.
    pub loudnesses: Vec<f32>,
}

/// How the listener's head is turned. The default faces the front.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Head {
    /// The turn about the vertical axis, positive to the left.
    pub yaw: Degrees,
    /// The nod, positive upwards.
    pub pitch: Degrees,
    /// The tilt, positive towards the right shoulder.
    pub roll: Degrees,
}

impl Head {
    /// The rotation from the room's axes to the head's. None if the head is not turned.
    pub(super) fn rotation(self) -> Option<Rotation3<f64>> {
        let about = |axis, angle: Degrees| Rotation3::from_axis_angle(&axis, angle.radians());
        let turn = || {
            about(Vector::z_axis(), self.yaw) * about(Vector::x_axis(), self.pitch) * about(Vector::y_axis(), self.roll)
        };
        (self != Self::default()).then(|| turn().inverse())
    }
}

/// Head-related transfer functions for every direction, ready to play at one sample rate.
///
/// Make one with [`HrtfSet::new`]. `periphon_files::sofa` reads one from a file, and has one built in.
pub struct HrtfSet {
    rate: SampleRate,
    grid: Grid,
    /// The amplitude at each ear in a diffuse field.
    diffuse_gain: f32,
    /// Windowed sinc filters, one for each tabulated fraction of a sample's delay.
    sincs: [[f32; SINC_TAPS]; FRACTIONS + 1],
    simd: Level,
}

/// Sets are costly to compare, so each equals only itself.
impl PartialEq for HrtfSet {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl HrtfSet {
    pub(super) fn from_grid(rate: SampleRate, grid: Grid, diffuse_gain: f32) -> Self {
        let sinc = |fraction: usize| {
            let taps: [f64; SINC_TAPS] = std::array::from_fn(|tap| {
                let angle = PI * (tap as f64 - (SINC_TAPS / 2 - 1) as f64 - fraction as f64 / FRACTIONS as f64);
                if angle == 0.0 { 1.0 } else { angle.sin() / angle * (angle / SINC_TAPS as f64).cos().powi(2) }
            });
            taps.map(|tap| (tap / taps.iter().sum::<f64>()) as f32)
        };
        Self { rate, grid, diffuse_gain, sincs: std::array::from_fn(sinc), simd: Level::new() }
    }

    /// The sample rate that it was prepared for.
    pub fn rate(&self) -> SampleRate {
        self.rate
    }

    pub(super) fn diffuse_gain(&self) -> f32 {
        self.diffuse_gain
    }

    /// The loudness from a unit vector on the head's axes, as a power. That of the stereo layout is 1.
    pub(super) fn loudness(&self, direction: Vector) -> f32 {
        corners(direction).iter().map(|&(node, weight)| weight * self.grid.loudnesses[node]).sum::<f32>().max(1e-3)
    }

    /// Adds a response to `filter` whose power is about the mean of the two ears', for a unit vector on the head's axes.
    pub(super) fn add_tone(&self, direction: Vector, gain: f32, filter: &mut [f32]) {
        // Where the head's shadow silences one ear, the mean power is that of 0.7 times the other's amplitude.
        let to_the_right = 0.2 * direction.x as f32;
        let taps = response_taps(self.rate);
        for (node, weight) in corners(direction) {
            let pair = self.grid.responses[2 * node * taps..].chunks(taps);
            for (response, share) in pair.zip([0.5 - to_the_right, 0.5 + to_the_right]) {
                filter.iter_mut().zip(response).for_each(|(sum, tap)| *sum += gain * weight * share * tap);
            }
        }
    }

    /// Adds the responses for a unit vector on the head's axes, with their delays, to the two ears' `filters`.
    pub(super) fn add(&self, direction: Vector, gain: f32, filters: &mut [Vec<f32>; 2]) {
        let corners = corners(direction);
        let lag: f32 = corners.iter().map(|&(node, weight)| weight * self.grid.lags[node]).sum();
        // One ear is early by half the time difference and the other late by half, so the mean delay never changes.
        let middle = head_delay(self.rate) as f32;
        for (ear, (filter, side)) in filters.iter_mut().zip([0.5, -0.5]).enumerate() {
            let delay = (middle + side * lag).clamp(0.0, 2.0 * middle);
            let place = delay.fract() * FRACTIONS as f32;
            let early = &self.sincs[place as usize];
            let late = &self.sincs[place as usize + 1];
            let sinc = std::array::from_fn(|tap| gain * (early[tap] + place.fract() * (late[tap] - early[tap])));
            dispatch!(self.simd, simd => self.add_delayed(simd, &corners, ear, &sinc, &mut filter[delay as usize..]));
        }
    }

    /// Mixes the corners' responses and convolves them with `sinc`.
    #[inline(always)]
    fn add_delayed<S: Simd>(
        &self,
        simd: S,
        corners: &[(usize, f32); 4],
        ear: usize,
        sinc: &[f32; SINC_TAPS],
        filter: &mut [f32],
    ) {
        let taps = response_taps(self.rate);
        for start in (0..taps).step_by(CHUNK) {
            // The chunk lies between two margins of zeros, so that each output is one whole sum.
            let mut mixed = [0.0; CHUNK + 2 * SINC_TAPS];
            let length = CHUNK.min(taps - start);
            for (vector, mixed) in mixed[SINC_TAPS..][..length].as_chunks_mut().0.iter_mut().enumerate() {
                let mut sum = f32x16::splat(simd, 0.0);
                for &(node, weight) in corners {
                    let first = (2 * node + ear) * taps + start + vector * LANES;
                    sum += f32x16::from_slice(simd, &self.grid.responses[first..][..LANES]) * weight;
                }
                *mixed = sum.to_array();
            }
            let mut sums = [f32x16::splat(simd, 0.0); (CHUNK + SINC_TAPS) / LANES];
            for (lag, &weight) in sinc.iter().enumerate() {
                for (sum, taps) in sums.iter_mut().zip(mixed[SINC_TAPS - lag..].as_chunks().0) {
                    *sum += f32x16::load_array_ref(simd, taps) * weight;
                }
            }
            for (taps, sum) in filter[start..].as_chunks_mut().0.iter_mut().zip(sums) {
                *taps = (f32x16::load_array_ref(simd, taps) + sum).to_array();
            }
        }
    }
}
