//! The decorrelation filters of the diffuse path (BS.2127 7.4).

use std::f64::consts::TAU;
use std::sync::LazyLock;

use periphon_fft::Complex64;

use crate::MAX_CHANNELS;

pub(crate) const TAPS: usize = 512;
/// The samples by which ADM delays the direct path, to match the filters.
pub const DIFFUSE_LATENCY: usize = (TAPS - 1) / 2;

static FILTERS: LazyLock<[[f32; TAPS]; MAX_CHANNELS]> = LazyLock::new(|| {
    let transform = periphon_fft::inverse_f64(TAPS);
    std::array::from_fn(|seed| {
        let mut random = rand_mt::Mt::new(seed as u32);
        let mut spectrum = [Complex64::ONE; TAPS / 2 + 1];
        spectrum[1..TAPS / 2].fill_with(|| Complex64::cis(TAU * f64::from(random.next_u32()) / 2f64.powi(32)));
        let mut taps = [0.0; TAPS];
        transform.process(&mut spectrum, &mut taps).expect("the lengths are the plan's own");
        taps.map(|tap| (tap / TAPS as f64) as f32)
    })
});

/// The random-phase allpass filter for the loudspeaker whose label is at `index` in sorted order.
/// The first call designs all of them.
///
/// # Panics
///
/// If `index` is not below [`MAX_CHANNELS`].
pub fn decorrelator(index: usize) -> &'static [f32; TAPS] {
    &FILTERS[index]
}
