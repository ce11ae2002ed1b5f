//! Signal processing: interpolation, filters and delays.
//!
//! Most of it works inside the [`Mixer`](crate::mixer::Mixer). What is public here is how a caller
//! times a change of gains, a view of several channels, and the filters that BS.2127 defines.

mod biquad;
mod channel_filters;
mod channels;
mod crossover;
mod decorrelator;
mod delay;
pub(crate) mod fir;
mod interpolated_fir;
mod interpolation;
pub(crate) mod math;
mod output_buffers;
mod ramp;
mod spectra;

pub(crate) use biquad::{Biquad, BiquadState};
pub(crate) use channel_filters::ChannelFilters;
pub use channels::Channels;
pub(crate) use channels::audio_or_silence;
pub(crate) use crossover::{CROSSOVER_TAIL, Cutoff, LinkwitzRiley};
pub(crate) use decorrelator::TAPS as DECORRELATOR_TAPS;
pub use decorrelator::{DIFFUSE_LATENCY, decorrelator};
pub(crate) use interpolated_fir::InterpolatedFir;
pub use interpolation::{BlockTiming, Interpolation};
pub(crate) use interpolation::{Progress, Transition};
pub(crate) use output_buffers::{Buses, OutputBuffers};
pub(crate) use ramp::Ramp;
pub(crate) use spectra::Transform;

/// The most samples that are processed in one go.
pub(crate) const BLOCK: usize = 512;

pub(crate) type Block = [f32; BLOCK];
