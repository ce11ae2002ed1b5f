//! An object's metadata through time, as numbers that can be interpolated and compared.

use super::{Extent, Object, Zone};
use crate::{Degrees, Direction, Point, Position};

/// How many numbers [`ObjectMetadata::numbers`] has.
pub(super) const NUMBERS: usize = 10;
/// The gain's index among them.
pub(super) const GAIN: usize = NUMBERS - 1;
/// Metadata that changes by more than this at once has jumped. A smaller change is a step of a movement.
const LARGEST_STEP: f32 = 0.25;

/// The part of an [`Object`] that a master can store, in single precision so that long runs of it stay small.
///
/// The default is a silent point in the middle of the room.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObjectMetadata {
    /// Azimuth, elevation and distance if `is_polar`, or else X, Y and Z.
    pub coordinates: [f32; 3],
    /// Whether the object is placed on the sphere, and not in the room.
    pub is_polar: bool,
    /// The width, the depth and the height of [`Object::extent`].
    pub size: [f32; 3],
    /// As [`Object::divergence`].
    pub divergence: f32,
    /// As [`Object::divergence_range`].
    pub divergence_range: f32,
    /// As [`Object::diffuse`].
    pub diffuse: f32,
    /// As [`Object::gain`].
    pub gain: f32,
    /// As [`Object::zone`].
    pub zone: Zone,
    /// As [`Object::elevation_on`].
    pub elevation_on: bool,
    /// ADM's screenRef: whether [`Object::screen_factor`] is a half or more.
    pub screen_ref: bool,
    /// As [`Object::snap`].
    pub snap: Option<f32>,
}

impl Default for ObjectMetadata {
    fn default() -> Self {
        Self {
            coordinates: [0.0; 3],
            is_polar: false,
            size: [0.0; 3],
            divergence: 0.0,
            divergence_range: 0.0,
            diffuse: 0.0,
            gain: 0.0,
            zone: Zone::All,
            elevation_on: true,
            screen_ref: false,
            snap: None,
        }
    }
}

impl From<&Object> for ObjectMetadata {
    fn from(object: &Object) -> Self {
        let coordinates = match object.position {
            Position::Room(Point { x, y, z }) => [x, y, z],
            Position::Sphere { direction, distance } => [direction.azimuth.0, direction.elevation.0, distance],
        };
        let Extent { width, depth, height } = object.extent;
        Self {
            coordinates: coordinates.map(|coordinate| coordinate as f32),
            is_polar: matches!(object.position, Position::Sphere { .. }),
            size: [width, depth, height].map(|size| size as f32),
            divergence: object.divergence as f32,
            divergence_range: object.divergence_range as f32,
            diffuse: object.diffuse as f32,
            gain: object.gain as f32,
            zone: object.zone,
            elevation_on: object.elevation_on,
            screen_ref: object.screen_factor >= 0.5,
            snap: object.snap.map(|limit| limit as f32),
        }
    }
}

impl ObjectMetadata {
    /// Where the object is.
    pub fn position(&self) -> Position {
        let [first, second, third] = self.coordinates.map(f64::from);
        if self.is_polar {
            Position::Sphere { direction: Direction::new(first, second), distance: third }
        } else {
            Position::Room(Point::new(first, second, third))
        }
    }

    /// The object's size.
    pub fn extent(&self) -> Extent {
        let [width, depth, height] = self.size.map(f64::from);
        Extent { width, depth, height }
    }

    /// The same metadata at another gain.
    pub fn with_gain(self, gain: f32) -> Self {
        Self { gain, ..self }
    }

    /// The greatest difference in any number but the gain, with angles in radians.
    ///
    /// It is infinite if the two differ in something that has no values in between, such as the zone.
    pub fn distance_to(&self, other: &Self) -> f32 {
        let switches = |it: &Self| (it.is_polar, it.zone, it.elevation_on, it.screen_ref, it.snap);
        let least = if switches(self) == switches(other) { 0.0 } else { f32::INFINITY };
        self.steps_to(other)[..GAIN].iter().fold(least, |most, step| most.max(step.abs()))
    }

    /// Whether a change to `other` is a jump, which is heard as a crossfade and not as a movement.
    pub fn jumps_to(&self, other: &Self) -> bool {
        self.distance_to(other) > LARGEST_STEP
    }

    /// The metadata at a `share` of the way to `target`, from 0 to 1.
    ///
    /// The azimuth goes the short way round. What has no values in between is the target's from the start.
    pub fn interpolate(&self, target: &Self, share: f32) -> Self {
        if share >= 1.0 {
            return *target;
        }
        let start = self.numbers();
        let differences = self.differences_to(target);
        let mut numbers: [f32; NUMBERS] = std::array::from_fn(|index| start[index] + share * differences[index]);
        if target.is_polar {
            numbers[0] = Degrees(numbers[0].into()).wrapped().0 as f32;
        }
        target.with_numbers(numbers)
    }

    /// Everything that has values in between, with the position first and the gain last.
    pub(super) fn numbers(&self) -> [f32; NUMBERS] {
        let [first, second, third] = self.coordinates;
        let [width, depth, height] = self.size;
        [first, second, third, width, depth, height, self.divergence, self.divergence_range, self.diffuse, self.gain]
    }

    /// The inverse of [`Self::numbers`].
    pub(super) fn with_numbers(self, numbers: [f32; NUMBERS]) -> Self {
        let [first, second, third, width, depth, height, divergence, divergence_range, diffuse, gain] = numbers;
        let coordinates = [first, second, third];
        Self { coordinates, size: [width, depth, height], divergence, divergence_range, diffuse, gain, ..self }
    }

    /// The change in each number. The azimuth goes the short way round.
    fn differences_to(&self, other: &Self) -> [f32; NUMBERS] {
        let from = self.numbers();
        let to = other.numbers();
        let mut differences: [f32; NUMBERS] = std::array::from_fn(|index| to[index] - from[index]);
        if self.is_polar {
            differences[0] = Degrees(differences[0].into()).wrapped().0 as f32;
        }
        differences
    }

    /// The change in each number, with angles in radians so that all the numbers weigh alike.
    pub(super) fn steps_to(&self, other: &Self) -> [f32; NUMBERS] {
        let mut steps = self.differences_to(other);
        if self.is_polar {
            steps[..2].iter_mut().for_each(|angle| *angle = angle.to_radians());
        }
        steps
    }
}

/// An object's metadata at one time. From one keyframe to the next, the metadata changes linearly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keyframe {
    /// In any unit that the run of keyframes shares, such as samples or seconds.
    pub time: f64,
    /// The metadata at that time.
    pub metadata: ObjectMetadata,
}

impl Keyframe {
    /// The metadata at `time`, in `keyframes` that are in order. It rests before the first and after the last.
    ///
    /// A [jump](ObjectMetadata::jumps_to) passes through no positions, so it is taken half way between its keyframes.
    ///
    /// ```
    /// use periphon_core::model::{Keyframe, ObjectMetadata};
    ///
    /// let keyframe = |time, gain| Keyframe { time, metadata: ObjectMetadata::default().with_gain(gain) };
    /// let fade = [keyframe(0.0, 0.0), keyframe(4.0, 1.0)];
    /// assert_eq!(Keyframe::metadata_at(&fade, 1.0).gain, 0.25);
    /// ```
    pub fn metadata_at(keyframes: &[Self], time: f64) -> ObjectMetadata {
        let (past, future) = keyframes.split_at(keyframes.partition_point(|keyframe| keyframe.time <= time));
        let (Some(from), Some(to)) = (past.last(), future.first()) else {
            return past.last().or(future.first()).map(|keyframe| keyframe.metadata).unwrap_or_default();
        };
        let share = ((time - from.time) / (to.time - from.time)) as f32;
        let between = from.metadata.interpolate(&to.metadata, share);
        if from.metadata.jumps_to(&to.metadata) {
            let nearer = if share < 0.5 { from } else { to };
            nearer.metadata.with_gain(between.gain)
        } else {
            between
        }
    }

    /// Multiplies `samples`, of which the first is at the time `first`, by the gain of keyframes timed in samples.
    pub fn apply_gain(keyframes: &[Self], first: u64, samples: &mut [f32]) {
        let mut done = 0;
        while done < samples.len() {
            let now = first + done as u64;
            let (past, future) = keyframes.split_at(keyframes.partition_point(|keyframe| keyframe.time <= now as f64));
            let to_next = future.first().map_or(usize::MAX, |next| (next.time - now as f64).ceil() as usize);
            let length = to_next.clamp(1, samples.len() - done);
            let span = &mut samples[done..done + length];
            match (past.last(), future.first()) {
                (Some(from), Some(to)) if from.metadata.gain != to.metadata.gain => {
                    for (time, sample) in (now..).zip(span) {
                        let share = ((time as f64 - from.time) / (to.time - from.time)) as f32;
                        *sample *= from.metadata.gain + share * (to.metadata.gain - from.metadata.gain);
                    }
                }
                (from, to) => {
                    let gain = from.or(to).map_or(0.0, |keyframe| keyframe.metadata.gain);
                    span.iter_mut().for_each(|sample| *sample *= gain);
                }
            }
            done += length;
        }
    }
}
