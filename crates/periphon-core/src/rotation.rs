//! Turning an Ambisonic scene.
//!
//! A rotation mixes only components of one order. Its matrix is the one that takes the harmonics of some fixed
//! directions to the harmonics of those directions once they are turned.

use std::sync::OnceLock;

use nalgebra::{DMatrix, Rotation3};

use crate::geometry::Vector;
use crate::harmonics::{self, MAX_ORDER, even_directions, spherical_harmonics};
use crate::{Direction, MAX_CHANNELS};

/// Enough directions to tell the 15 components of the seventh order well apart.
const POINTS: usize = 24;

/// Works out rotations without allocating.
pub(crate) struct Rotator {
    points: Vec<Vector>,
    /// For each component, the weight of each point in a sum of plane waves that has only that component of its order.
    weights: Vec<[f32; POINTS]>,
}

impl Rotator {
    /// The first call builds it, so that call is not for the audio thread.
    pub fn shared() -> &'static Self {
        static SHARED: OnceLock<Rotator> = OnceLock::new();
        SHARED.get_or_init(Self::new)
    }

    fn new() -> Self {
        let directions: Vec<Direction> = even_directions(POINTS).collect();
        let mut sampled = [[0.0; MAX_CHANNELS]; POINTS];
        directions.iter().zip(&mut sampled).for_each(|(&direction, row)| spherical_harmonics(direction, row));
        let mut weights = Vec::new();
        for order in 0..=MAX_ORDER {
            let of_order = DMatrix::from_fn(POINTS, 2 * order + 1, |point, index| {
                f64::from(sampled[point][order * order + index])
            });
            let gram = of_order.tr_mul(&of_order).cholesky().expect("the points tell the components apart");
            let inverse = gram.solve(&of_order.transpose());
            weights.extend(inverse.row_iter().map(|row| std::array::from_fn(|point| row[point] as f32)));
        }
        Self { points: directions.into_iter().map(Direction::vector).collect(), weights }
    }

    /// Shows `take` each component up to `order`, with its gain on every component once the front of the scene has
    /// been turned to `front`.
    pub fn turn(&self, front: Direction, order: usize, mut take: impl FnMut(usize, &mut [f32])) {
        let count = harmonics::channels(order);
        let is_turned = front != Direction::default();
        let mut turned = [[0.0; MAX_CHANNELS]; POINTS];
        if is_turned {
            let rotation = Rotation3::from_axis_angle(&Vector::z_axis(), front.azimuth.radians())
                * Rotation3::from_axis_angle(&Vector::x_axis(), front.elevation.radians());
            for (point, row) in self.points.iter().zip(&mut turned) {
                spherical_harmonics(Direction::of(rotation * point), &mut row[..count]);
            }
        }
        for acn in 0..count {
            let mut gains = [0.0; MAX_CHANNELS];
            if is_turned {
                let of_order = acn.isqrt().pow(2)..harmonics::channels(acn.isqrt());
                for (weight, row) in self.weights[acn].iter().zip(&turned) {
                    of_order.clone().for_each(|to| gains[to] += weight * row[to]);
                }
            } else {
                gains[acn] = 1.0;
            }
            take(acn, &mut gains[..count]);
        }
    }
}
