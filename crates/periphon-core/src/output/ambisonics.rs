//! Encoding a source as Ambisonics, in ACN order with SN3D normalisation.

use crate::geometry::offset_direction;
use crate::harmonics::{self, MAX_ORDER, spherical_harmonics};
use crate::model::Normalisation;
use crate::render::{Source, SourceGains};
use crate::{ApparentSource, Degrees, Direction, MAX_CHANNELS, Renderer};

/// An oblong object is a row of round ones. This many describe a whole circle exactly, at any of our orders.
const ROW: usize = 16;
/// A harmonic below this, -140 dB, is a rounding error where the true value is zero.
const NEGLIGIBLE: f32 = 1e-7;

/// The source's gain on each channel up to `order`. `renderer` says where the source is.
pub(super) fn gains(source: &Source, renderer: &Renderer, order: usize) -> SourceGains {
    let count = harmonics::channels(order);
    match *source {
        Source::Hoa(harmonic, _) if harmonic.acn < count => {
            let to_sn3d = harmonic.normalisation.to_n3d(harmonic.acn) / Normalisation::Sn3d.to_n3d(harmonic.acn);
            let mut gains = SourceGains::SILENT;
            gains.direct[harmonic.acn] = (harmonic.gain * to_sn3d) as f32;
            gains
        }
        Source::Gains(own) => SourceGains::direct(&own[..own.len().min(count)]),
        Source::OnHeadphones(_, source) => gains(source, renderer, order),
        _ => source.apparent(renderer).map_or(SourceGains::SILENT, |apparent| encode(&apparent, count)),
    }
}

/// The gains of the first `count` channels.
///
/// Size and divergence average the harmonics over the shape, so the omnidirectional channel keeps its level.
/// The diffuse gains, once each channel is decorrelated, make a field that comes equally from everywhere.
fn encode(source: &ApparentSource, count: usize) -> SourceGains {
    let mean = mean_harmonics(source, count);
    let weights = cap_weights(Degrees(source.width.0.min(source.height.0) / 2.0));
    let mut gains = SourceGains::SILENT;
    for channel in 0..count {
        let gain = (mean[channel] * weights[channel.isqrt()]) as f32;
        if gain.abs() >= NEGLIGIBLE {
            gains.direct[channel] = gain * source.gain * (1.0 - source.diffuse).sqrt();
        }
    }
    gains.direct[0] += source.lfe;
    if source.diffuse > 0.0 {
        let diffuse = gains.diffuse.insert([0.0; MAX_CHANNELS]);
        for (channel, gain) in diffuse[..count].iter_mut().enumerate() {
            *gain = source.gain * (source.diffuse / (2 * channel.isqrt() + 1) as f32).sqrt();
        }
    }
    gains
}

/// The first `count` harmonics, averaged over the source's copies and along its longer axis.
fn mean_harmonics(source: &ApparentSource, count: usize) -> [f64; MAX_CHANNELS] {
    let length = (source.width.0 - source.height.0).abs();
    let steps = if length > 0.0 { ROW } else { 1 };
    let mut mean = [0.0; MAX_CHANNELS];
    let harmonics = &mut [0.0; MAX_CHANNELS][..count];
    for (centre, share) in source.sounding_parts() {
        for step in 0..steps {
            let offset = Degrees(length * ((step as f64 + 0.5) / steps as f64 - 0.5));
            let direction = if source.width > source.height {
                offset_direction(centre, offset, Degrees(0.0))
            } else {
                offset_direction(centre, Degrees(0.0), offset)
            };
            spherical_harmonics(Direction::of(direction), harmonics);
            for (mean, harmonic) in mean.iter_mut().zip(&*harmonics) {
                *mean += f64::from(harmonic * share) / steps as f64;
            }
        }
    }
    mean
}

/// For each order n, the mean of its Legendre polynomial over a cap of this radius:
/// (1 + x)·P′ₙ(x) / (n² + n), with x the radius's cosine.
fn cap_weights(radius: Degrees) -> [f64; MAX_ORDER + 1] {
    let x = radius.radians().cos();
    let mut weights = [1.0; MAX_ORDER + 1];
    let mut lower_slope = 0.0;
    let mut slope = 1.0;
    for (n, weight) in (1..).map(f64::from).zip(&mut weights[1..]) {
        *weight = (1.0 + x) * slope / (n * n + n);
        let higher_slope = ((2.0 * n + 1.0) * x * slope - (n + 1.0) * lower_slope) / n;
        lower_slope = slope;
        slope = higher_slope;
    }
    weights
}
