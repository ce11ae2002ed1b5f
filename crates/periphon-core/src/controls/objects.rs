//! The objects that the controls describe.

use super::{Controls, Coordinates, InputMode, SNAP_DISTANCE, SourceChoice, TrimMode};
use crate::binaural::Head;
use crate::model::Headphones;
use crate::motion::Shape;
use crate::{Anchor, Decibels, Degrees, Direction, Extent, Object, Point, Position, Screen, Trim, Zone};

/// How far each side of a stereo pair lies from its centre at full width. Half width gives ±30°.
const STEREO_SPAN: Degrees = Degrees(60.0);

/// The signals that an object can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputSignal {
    /// The first input.
    Left,
    /// The second input.
    Right,
    /// The mean of both inputs.
    Mean,
}

impl Controls {
    /// The position, from the three controls that [`Self::coords`] puts in force.
    pub fn position(&self) -> Position {
        match self.coords {
            Coordinates::Room => Position::Room(Point::new(self.x, self.y, self.z)),
            Coordinates::Sphere => {
                Position::Sphere { direction: Direction::new(self.azimuth, self.elevation), distance: self.distance }
            }
        }
    }

    /// The same controls with the object at `position`, in that position's coordinates.
    pub fn at(&self, position: Position) -> Self {
        match position {
            Position::Room(Point { x, y, z }) => Self { coords: Coordinates::Room, x, y, z, ..*self },
            Position::Sphere { direction: Direction { azimuth, elevation }, distance } => Self {
                coords: Coordinates::Sphere,
                azimuth: azimuth.wrapped().0,
                elevation: elevation.0,
                distance,
                ..*self
            },
        }
    }

    /// The orientation of the listener's head.
    pub fn head(&self) -> Head {
        Head { yaw: Degrees(self.head_yaw), pitch: Degrees(self.head_pitch), roll: Degrees(self.head_roll) }
    }

    /// How the sound is to be played on headphones.
    pub fn headphones(&self) -> Headphones {
        Headphones { is_head_locked: self.head_locked, ..Headphones::default() }.with_distance(self.headphone_distance)
    }

    /// The controls as they act on the source.
    ///
    /// A bed has no position and no shape. An Ambisonic scene has only a direction, in which its front is heard.
    /// For a sound that is locked to the head, the head never turns.
    pub fn in_effect(mut self) -> Self {
        if self.head_locked {
            self = Self { head_yaw: 0.0, head_pitch: 0.0, head_roll: 0.0, ..self };
        }
        if self.source == SourceChoice::Object {
            return self;
        }
        Self {
            coords: if self.source.named().is_some() { Coordinates::Room } else { Coordinates::Sphere },
            motion: if self.source.named().is_some() { Shape::Off } else { self.motion },
            distance: 1.0,
            size: 0.0,
            width: 0.0,
            depth: 0.0,
            height: 0.0,
            divergence: 0.0,
            zone: Zone::All,
            elevation_on: true,
            snap: false,
            screen_factor: 0.0,
            anchor: Anchor::None,
            input: InputMode::Mono,
            ..self
        }
    }

    /// Gain and Mute, as an amplitude.
    pub(crate) fn amplitude(&self) -> f64 {
        if self.mute { 0.0 } else { Decibels(self.gain).amplitude() }
    }

    /// The object at the position itself, before the input mode makes a pair of it.
    pub fn object(&self, screen: Screen) -> Object {
        let no_limit = self.snap_distance >= SNAP_DISTANCE.max;
        Object {
            position: self.position(),
            anchor: self.anchor,
            extent: Extent {
                width: self.width.max(self.size),
                depth: self.depth.max(self.size),
                height: self.height.max(self.size),
            },
            divergence: self.divergence,
            divergence_range: self.divergence_range,
            diffuse: self.diffuse,
            zone: self.zone,
            elevation_on: self.elevation_on,
            snap: self.snap.then_some(if no_limit { f64::INFINITY } else { self.snap_distance }),
            trim: match self.trim {
                TrimMode::Off => Trim::Off,
                TrimMode::Default => Trim::Default,
                TrimMode::Custom => Trim::Custom {
                    centre: Decibels(self.trim_centre),
                    surround: Decibels(self.trim_surround),
                    height: Decibels(self.trim_height),
                },
            },
            screen_factor: self.screen_factor,
            screen_depth: self.screen_depth,
            screen,
            gain: self.amplitude(),
            lfe_send: Decibels(self.lfe).amplitude(),
            ..Object::default()
        }
    }

    /// The one or two objects that sound, each with its signal.
    pub fn objects(&self, screen: Screen) -> impl Iterator<Item = (InputSignal, Object)> + use<> {
        let centre = self.object(screen);
        let [left_anchor, right_anchor] = centre.anchor.pair();
        let pair = |right: Position| {
            let left = Object { position: beside(centre.position, -self.stereo_width), anchor: left_anchor, ..centre };
            let right = Object { position: right, anchor: right_anchor, ..centre };
            ((InputSignal::Left, left), Some((InputSignal::Right, right)))
        };
        let (first, second) = match self.input {
            InputMode::Mono => ((InputSignal::Mean, centre), None),
            InputMode::Left => ((InputSignal::Left, centre), None),
            InputMode::Right => ((InputSignal::Right, centre), None),
            InputMode::Stereo => pair(beside(centre.position, self.stereo_width)),
            InputMode::Mirror => pair(beside(centre.position, -self.stereo_width).mirrored()),
        };
        std::iter::once(first).chain(second)
    }
}

/// The position moved to the right by `amount` of the widest stereo pair's half.
fn beside(position: Position, amount: f64) -> Position {
    match position {
        Position::Room(point) => Position::Room(Point { x: point.x + amount, ..point }.clamped()),
        Position::Sphere { direction, distance } => {
            let azimuth = Degrees(direction.azimuth.0 - amount * STEREO_SPAN.0).wrapped();
            Position::Sphere { direction: Direction { azimuth, ..direction }, distance }
        }
    }
}
