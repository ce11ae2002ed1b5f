//! The AllRAD decoder (BS.2127 9.3): to many virtual loudspeakers, which the renderer then pans.

use std::sync::Arc;

use super::objects::Renderer;
use crate::harmonics::{even_directions, spherical_harmonics};
use crate::model::{Harmonic, Normalisation};
use crate::{Gains, MAX_CHANNELS, Object, Position};

/// As many virtual loudspeakers as the reference renderer has. Any even grid serves.
const POINTS: usize = 5200;

/// Decodes an Ambisonic scene to one renderer's loudspeakers.
///
/// A plane wave comes out at unit power, on average over its directions.
#[derive(Clone, Debug)]
pub struct HoaDecoder {
    /// For each component in N3D, by its ACN, the unscaled gain on each loudspeaker.
    columns: Arc<[Vec<f64>]>,
    scale: f64,
}

impl HoaDecoder {
    /// For a scene that has every component up to `order`. It pans thousands of points, so make it ahead of time.
    pub fn new(renderer: &Renderer, order: usize) -> Self {
        let components = crate::harmonics::channels(order);
        let mut columns = vec![vec![0.0; renderer.layout().speakers().len()]; components];
        let mut gains = [0.0; MAX_CHANNELS];
        let mut harmonics = vec![0.0; components];
        for direction in even_directions(POINTS) {
            let object = Object { position: Position::Sphere { direction, distance: 1.0 }, ..Object::default() };
            renderer.render(&object, &mut gains);
            spherical_harmonics(direction, &mut harmonics);
            for (acn, (column, &harmonic)) in columns.iter_mut().zip(&harmonics).enumerate() {
                let weight = f64::from(harmonic) * Normalisation::Sn3d.to_n3d(acn);
                column.iter_mut().zip(gains).for_each(|(sum, gain)| *sum += weight * f64::from(gain));
            }
        }
        Self { columns: columns.into(), scale: 1.0 }.for_components(0..components)
    }

    /// For a scene that has only the components with these ACNs, such as one of a lower order. It is quick.
    pub fn for_components(&self, acns: impl IntoIterator<Item = usize>) -> Self {
        // In N3D the components are orthonormal, so the mean power is the sum of the squares.
        let gains = acns.into_iter().filter_map(|acn| self.columns.get(acn)).flatten();
        let power: f64 = gains.map(|gain| gain * gain).sum();
        Self { columns: self.columns.clone(), scale: power.sqrt().max(1e-9).recip() }
    }

    /// A component's gain on each loudspeaker. One beyond the decoder's order is silent.
    pub(crate) fn gains(&self, harmonic: Harmonic) -> Gains {
        let scale = self.scale * harmonic.gain * harmonic.normalisation.to_n3d(harmonic.acn);
        let column = self.columns.get(harmonic.acn).map_or(&[][..], Vec::as_slice);
        std::array::from_fn(|speaker| column.get(speaker).map_or(0.0, |gain| (gain * scale) as f32))
    }
}
