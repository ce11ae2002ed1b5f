//! The sums of products and the linear equations that least squares needs.

use fearless_simd::{Level, Simd, dispatch, prelude::*};
use nalgebra::DMatrix;

/// Signals have a multiple of this many samples.
pub(super) const LANES: usize = 16;
/// So many signals are multiplied by as many others at once, which fills the registers of AVX2.
const TILE: usize = 3;

/// The product of each signal with each, summed over their samples: their Gram matrix.
pub(super) fn products(signals: &[&[f32]]) -> DMatrix<f64> {
    let mut sums = DMatrix::zeros(signals.len(), signals.len());
    dispatch!(Level::new(), simd => fill_products(simd, signals, &mut sums));
    sums
}

#[inline(always)]
fn fill_products<S: Simd>(simd: S, signals: &[&[f32]], sums: &mut DMatrix<f64>) {
    let lanes = S::f32s::LEN;
    let Some(length) = signals.first().map(|signal| signal.len()) else { return };
    debug_assert!(length.is_multiple_of(LANES));
    // A tile that runs over the edge repeats the last signal.
    let tile = |first: usize| -> [usize; TILE] { std::array::from_fn(|index| (first + index).min(signals.len() - 1)) };
    for row in (0..signals.len()).step_by(TILE) {
        for column in (0..=row).step_by(TILE) {
            let rows = tile(row).map(|index| &signals[index][..length]);
            let columns = tile(column).map(|index| &signals[index][..length]);
            let mut partial = [[S::f32s::splat(simd, 0.0); TILE]; TILE];
            let mut at = 0;
            while at + lanes <= length {
                for (row, partial) in rows.iter().zip(&mut partial) {
                    let left = S::f32s::from_slice(simd, &row[at..at + lanes]);
                    for (column, sum) in columns.iter().zip(partial) {
                        *sum = S::f32s::from_slice(simd, &column[at..at + lanes]).mul_add(left, *sum);
                    }
                }
                at += lanes;
            }
            for (row, partial) in tile(row).into_iter().zip(partial) {
                for (column, sum) in tile(column).into_iter().zip(partial) {
                    sums[(row, column)] = sum.as_slice().iter().copied().map(f64::from).sum();
                    sums[(column, row)] = sums[(row, column)];
                }
            }
        }
    }
}

pub(super) fn energy(signal: &[f32]) -> f64 {
    let mut sums = [0.0; LANES];
    for group in signal.as_chunks::<LANES>().0 {
        sums = std::array::from_fn(|lane| sums[lane] + group[lane] * group[lane]);
    }
    sums.into_iter().map(f64::from).sum()
}

/// Symmetric, positive definite equations in which each unknown meets only those near it.
pub(super) struct Banded {
    /// How many diagonals there are below the main one.
    band: usize,
    /// Each row's part of the band, which ends on the diagonal.
    lower: Vec<f64>,
    pub right: Vec<f64>,
}

impl Banded {
    pub fn new(unknowns: usize, band: usize) -> Self {
        Self { band, lower: vec![0.0; unknowns * (band + 1)], right: vec![0.0; unknowns] }
    }

    fn index(&self, row: usize, column: usize) -> usize {
        (row + 1) * self.band + column
    }

    /// Adds to an entry that is on or below the diagonal.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let index = self.index(row, column);
        self.lower[index] += value;
    }

    /// By Cholesky's method. None if rounding has left the equations singular.
    pub fn solve(mut self) -> Option<Vec<f64>> {
        let mut unknowns = std::mem::take(&mut self.right);
        for row in 0..unknowns.len() {
            let first = row.saturating_sub(self.band);
            for column in first..=row {
                let before = |of: usize| &self.lower[self.index(of, first)..self.index(of, column)];
                let index = self.index(row, column);
                let rest = self.lower[index] - before(row).iter().zip(before(column)).map(|(a, b)| a * b).sum::<f64>();
                self.lower[index] =
                    if column < row { rest / self.lower[self.index(column, column)] } else { rest.sqrt() };
            }
            let known: f64 = (first..row).map(|column| self.lower[self.index(row, column)] * unknowns[column]).sum();
            unknowns[row] = (unknowns[row] - known) / self.lower[self.index(row, row)];
        }
        for row in (0..unknowns.len()).rev() {
            unknowns[row] /= self.lower[self.index(row, row)];
            for column in row.saturating_sub(self.band)..row {
                unknowns[column] -= self.lower[self.index(row, column)] * unknowns[row];
            }
        }
        unknowns.iter().all(|unknown| unknown.is_finite()).then_some(unknowns)
    }
}

/// The value that comes most often. Of several, the first.
pub(super) fn most_common<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values: Vec<T> = values.into_iter().collect();
    let count = |index: &usize| values.iter().filter(|other| **other == values[*index]).count();
    let best = (0..values.len()).rev().max_by_key(count)?;
    Some(values.swap_remove(best))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn banded_equations_have_the_solution_of_dense_ones() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut banded = Banded::new(12, 3);
        let mut dense = DMatrix::zeros(12, 12);
        for row in 0..12usize {
            banded.right[row] = rng.f64();
            for column in row.saturating_sub(3)..=row {
                dense[(row, column)] = rng.f64() + if row == column { 7.0 } else { 0.0 };
                dense[(column, row)] = dense[(row, column)];
                banded.add(row, column, dense[(row, column)]);
            }
        }
        let expected = dense.lu().solve(&nalgebra::DVector::from_vec(banded.right.clone())).unwrap();
        assert!(banded.solve().unwrap().iter().zip(&expected).all(|(own, expected)| (own - expected).abs() < 1e-12));
    }
}
