//! The shapes that an object can move in.

use std::f64::consts::TAU;

use super::Path;
use super::path::spline;
use crate::Point;
use crate::choice;
use crate::geometry::Vector;

/// The turns that a spiral makes on its way out and back.
const SPIRAL_TURNS: f64 = 6.0;
/// The number of random points that a drift passes through in each cycle.
const DRIFT_POINTS: f64 = 2.0;

choice! {
    /// The figure that an object moves in, about its automated position.
    Shape {
        /// The object stays where it is.
        Off = "off" "Off",
        /// A circle, clockwise from the front.
        Orbit = "orbit" "Orbit",
        /// A figure of eight, with one loop on each side.
        Eight = "eight" "Figure of Eight",
        /// A swing from side to side.
        Pendulum = "pendulum" "Pendulum",
        /// From the front over the listener to the back, and home the same way.
        FlyOver = "fly-over" "Fly-Over",
        /// A circle that tightens as it rises, and widens again as it falls.
        Spiral = "spiral" "Spiral",
        /// A smooth random walk, which Motion Seed picks.
        Drift = "drift" "Random Drift",
        /// The user's own [`Path`].
        Path = "path" "Drawn Path",
        /// A [`Trajectory`](super::Trajectory) from a file, which takes the place of the automated position.
        Imported = "imported" "Imported",
    }
}

impl Shape {
    /// The offset after a number of `cycles`, mostly within ±1. None if the shape does not offset the object.
    ///
    /// Every shape is continuous, so none jumps when a new cycle starts.
    pub(crate) fn offset(self, cycles: f64, seed: u64, path: &Path) -> Option<Point> {
        let (sin, cos) = (TAU * cycles.rem_euclid(1.0)).sin_cos();
        Some(match self {
            Self::Off | Self::Imported => return None,
            // Clockwise from the front, and higher behind.
            Self::Orbit => Point::new(sin, cos, (1.0 - cos) / 2.0),
            Self::Eight => Point::new(sin, 2.0 * sin * cos, sin * sin),
            Self::Pendulum => Point::new(sin, 0.0, sin * sin),
            // From the front over the listener's head to the back, and home the same way.
            Self::FlyOver => Point::new(0.0, cos, sin * sin),
            Self::Spiral => {
                let rise = (1.0 - cos) / 2.0;
                let (sin, cos) = (TAU * (SPIRAL_TURNS * cycles).rem_euclid(1.0)).sin_cos();
                Point::new(sin * (1.0 - 0.85 * rise), cos * (1.0 - 0.85 * rise), rise)
            }
            Self::Drift => Point::of(spline(cycles * DRIFT_POINTS, |index| random_point(seed, index))),
            Self::Path => path.at(cycles)?,
        })
    }
}

/// The `index`th point of the drift with this `seed`, hashed with the SplitMix64 finaliser.
///
/// Projects store only the seed, so this function must never change.
fn random_point(seed: u64, index: i64) -> Vector {
    let unit = |axis: u64| {
        let mut bits =
            (seed << 40 ^ (index as u64).wrapping_mul(3).wrapping_add(axis)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((bits ^ bits >> 31) >> 11) as f64 / (1u64 << 53) as f64
    };
    Vector::new(2.0 * unit(1) - 1.0, 2.0 * unit(2) - 1.0, unit(3))
}
