//! Fourier transforms of real signals, for Periphon's own crates.
//!
//! `realfft`'s planner is generic, so every crate that calls it compiles all of its algorithms again. These functions
//! are not generic, so that happens once.

use std::sync::Arc;

pub use realfft::num_complex::{Complex32, Complex64};
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

pub type Forward = Arc<dyn RealToComplex<f32>>;
pub type Inverse<Sample = f32> = Arc<dyn ComplexToReal<Sample>>;

/// From `length` samples to their spectrum.
pub fn forward(length: usize) -> Forward {
    RealFftPlanner::new().plan_fft_forward(length)
}

/// From a spectrum to `length` samples, which are `length` times too large.
pub fn inverse(length: usize) -> Inverse {
    RealFftPlanner::new().plan_fft_inverse(length)
}

/// As [`inverse`], in double precision.
pub fn inverse_f64(length: usize) -> Inverse<f64> {
    RealFftPlanner::new().plan_fft_inverse(length)
}
