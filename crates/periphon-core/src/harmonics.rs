//! Real spherical harmonics, as Ambisonics uses them (BS.2127 9.1).

use std::f64::consts::SQRT_2;

use crate::Direction;

/// The highest order whose channels fit a bus.
pub(crate) const MAX_ORDER: usize = 7;

/// How many components there are up to `order`.
pub(crate) const fn channels(order: usize) -> usize {
    (order + 1) * (order + 1)
}

/// `count` directions that are spread evenly over the sphere.
pub(crate) fn even_directions(count: usize) -> impl Iterator<Item = Direction> {
    /// In degrees. Turning by it from each point to the next spreads them evenly.
    const GOLDEN_ANGLE: f64 = 137.507_764_050_037_85;
    (0..count).map(move |point| {
        let height = (2 * point + 1) as f64 / count as f64 - 1.0;
        Direction::new((point as f64 * GOLDEN_ANGLE) % 360.0 - 180.0, height.asin().to_degrees())
    })
}

/// Fills `gains` with the harmonics at `direction`, in ACN order with SN3D normalisation and no
/// Condon-Shortley phase. Order N takes (N + 1)² values, but any length will do. It does not allocate.
pub(crate) fn spherical_harmonics(direction: Direction, gains: &mut [f32]) {
    let Some(highest) = gains.len().checked_sub(1).map(usize::isqrt) else { return };
    let (sin_el, cos_el) = direction.elevation.sin_cos();
    let (sin_az, cos_az) = direction.azimuth.sin_cos();
    // The cosine and the sine of m·azimuth, where m is the degree.
    let mut cos = 1.0;
    let mut sin = 0.0;
    // The normalised Legendre function whose order and degree are both m.
    let mut diagonal = 1.0;
    for degree in 0..=highest {
        let m = degree as f64;
        let mut lower = 0.0;
        let mut legendre = if degree == 0 { 1.0 } else { diagonal * SQRT_2 };
        for order in degree..=highest {
            let centre = order * order + order;
            for (acn, value) in [(centre - degree, legendre * sin), (centre + degree, legendre * cos)] {
                if let Some(gain) = gains.get_mut(acn) {
                    *gain = value as f32;
                }
            }
            let n = order as f64;
            let higher = (2.0 * n + 1.0) * sin_el * legendre - (n * n - m * m).sqrt() * lower;
            lower = legendre;
            legendre = higher / ((n + 1.0).powi(2) - m * m).sqrt();
        }
        let next_cos = cos * cos_az - sin * sin_az;
        sin = sin * cos_az + cos * sin_az;
        cos = next_cos;
        diagonal *= cos_el * ((2.0 * m + 1.0) / (2.0 * m + 2.0)).sqrt();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at<const N: usize>(direction: Direction) -> [f64; N] {
        let mut gains = [f32::NAN; N];
        spherical_harmonics(direction, &mut gains);
        gains.map(f64::from)
    }

    #[test]
    fn the_first_two_orders_are_the_polynomials_of_ambix() {
        let direction = Direction::new(50.0, -20.0);
        let front = direction.vector().y;
        let left = -direction.vector().x;
        let up = direction.vector().z;
        let root = 3f64.sqrt();
        let second =
            [front * left, left * up, (1.5 * up * up - 0.5) / root, front * up, (front * front - left * left) / 2.0];
        let expected = [1.0, left, up, front].into_iter().chain(second.map(|value| value * root));
        assert!(at::<9>(direction).into_iter().zip(expected).all(|(got, expected)| (got - expected).abs() < 1e-6));
    }

    #[test]
    fn each_order_sums_to_the_legendre_polynomial_of_the_angle_between_two_directions() {
        let a = Direction::new(-140.0, 33.0);
        let b = Direction::new(75.0, -61.0);
        let ours = at::<121>(a);
        let theirs = at::<121>(b);
        let x = a.vector().dot(&b.vector());
        let mut lower = 0.0;
        let mut legendre = 1.0;
        for order in 0..=10usize {
            let sum: f64 = (order * order..(order + 1).pow(2)).map(|acn| ours[acn] * theirs[acn]).sum();
            assert!((sum - legendre).abs() < 1e-6, "order {order}");
            let n = order as f64;
            let higher = ((2.0 * n + 1.0) * x * legendre - n * lower) / (n + 1.0);
            lower = legendre;
            legendre = higher;
        }
    }
}
