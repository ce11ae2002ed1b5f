//! The shape of the room, and the first image of a source in each of its surfaces (Allen and Berkley, 1979).

use crate::Milliseconds;
use crate::geometry::Vector;

/// Right, left, front, back, up and down. A surface lies in each of these directions, and so does a virtual loudspeaker.
pub(super) const AXES: usize = 6;

/// In metres per second.
const SPEED_OF_SOUND: f64 = 343.0;
/// The metres from the listener to a source.
const SOURCE_DISTANCE: f64 = 1.2;
/// The metres from the listener to each surface. They differ, so that no two reflections arrive together.
const DISTANCES: [f64; AXES] = [2.9, 2.5, 3.4, 4.0, 2.0, 1.4];
/// The amplitude that each surface reflects. The floor has a carpet, and the ceiling has an absorber.
const REFLECTIVITIES: [f64; AXES] = [0.9, 0.8, 0.7, 0.9, 0.45, 0.2];

pub(super) fn axis(index: usize) -> Vector {
    let mut vector = Vector::zeros();
    vector[index / 2] = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
    vector
}

/// How long after the direct sound a surface's reflection arrives.
///
/// It is right for a source that is as far from the surface as the listener is. It stays so wherever the source goes,
/// because a delay that moved would bend the pitch.
pub(super) fn delay(surface: usize) -> Milliseconds {
    let path = (2.0 * DISTANCES[surface]).hypot(SOURCE_DISTANCE);
    Milliseconds(1000.0 * (path - SOURCE_DISTANCE) / SPEED_OF_SOUND)
}

/// For a source in `direction`, each reflection as a vector that points to where it comes from.
///
/// Its length is the reflection's amplitude, and their powers sum to 1. A zero `direction` is the listener's own place.
pub(super) fn reflections(direction: Vector) -> [Vector; AXES] {
    let source = direction * SOURCE_DISTANCE;
    let reflections: [Vector; AXES] = std::array::from_fn(|surface| {
        let normal = axis(surface);
        let image = source + normal * 2.0 * (DISTANCES[surface] - source.dot(&normal));
        image * (REFLECTIVITIES[surface] / image.norm_squared())
    });
    let power: f64 = reflections.iter().map(Vector::norm_squared).sum();
    reflections.map(|reflection| reflection / power.sqrt())
}

/// A reflection's gain on each virtual loudspeaker.
pub(super) fn pan(reflection: Vector) -> [f32; AXES] {
    // Loudspeakers add as amplitudes in the bass and as powers in the treble. This keeps the level half way between.
    let scale = (reflection.norm() / reflection.lp_norm(1)).sqrt();
    std::array::from_fn(|index| (scale * reflection.dot(&axis(index)).max(0.0)) as f32)
}
