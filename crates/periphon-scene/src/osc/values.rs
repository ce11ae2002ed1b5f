//! What OSC can set and ask for, and the values that then take the place of parameters.

use std::ops::Range;

use periphon_core::controls::GAIN;
use periphon_core::motion::Shape;
use periphon_core::{Controls, Decibels, Direction, Point, Position};
use periphon_files::programme::GroupLevel;
use rosc::OscType;
use serde::{Deserialize, Serialize};

use crate::sanitise;

/// Something that OSC sets as a whole. It has up to three numbers.
#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Polar,
    Cartesian,
    Width,
    Gain,
    Mute,
    Name,
    ReferenceDistance,
    GreatestDistance,
    Head,
}

/// The last part of an address, and which of a quantity's numbers it has.
pub struct Field {
    pub name: &'static str,
    quantity: Quantity,
    numbers: Range<usize>,
}

const fn field(name: &'static str, quantity: Quantity, numbers: Range<usize>) -> Field {
    Field { name, quantity, numbers }
}

const AED: Field = field("aed", Quantity::Polar, 0..3);
const XYZ: Field = field("xyz", Quantity::Cartesian, 0..3);
const WIDTH: Field = field("w", Quantity::Width, 0..1);
const AMPLITUDE: Field = field("gain", Quantity::Gain, 0..1);
const MUTE: Field = field("mute", Quantity::Mute, 0..1);

pub const OBJECT_FIELDS: &[Field] = &[
    field("azim", Quantity::Polar, 0..1),
    field("elev", Quantity::Polar, 1..2),
    field("dist", Quantity::Polar, 2..3),
    AED,
    field("x", Quantity::Cartesian, 0..1),
    field("y", Quantity::Cartesian, 1..2),
    field("z", Quantity::Cartesian, 2..3),
    field("xy", Quantity::Cartesian, 0..2),
    XYZ,
    WIDTH,
    AMPLITUDE,
    MUTE,
    field("name", Quantity::Name, 0..1),
    field("dref", Quantity::ReferenceDistance, 0..1),
    field("dmax", Quantity::GreatestDistance, 0..1),
];

pub const LISTENER_FIELDS: &[Field] = &[
    field("yaw", Quantity::Head, 0..1),
    field("pitch", Quantity::Head, 1..2),
    field("roll", Quantity::Head, 2..3),
    field("ypr", Quantity::Head, 0..3),
];

/// The values that OSC has put in place of an instance's parameters. The parameters themselves do not move.
///
/// ```
/// use periphon_core::Controls;
/// use periphon_scene::osc::Override;
///
/// // Until a message has arrived, the parameters are in force.
/// let overrides = Override::default();
/// assert!(overrides.of_object().is_empty());
/// assert_eq!(overrides.applied_to(Controls::default()), Controls::default());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Override {
    position: Option<Position>,
    width: Option<f64>,
    /// As an amplitude.
    gain: Option<f64>,
    mute: Option<bool>,
    /// Yaw, pitch and roll, in degrees.
    head: Option<[f64; 3]>,
    /// ADM-OSC's `dref`. It is kept only to be asked for, since no renderer here has a distance in metres.
    reference_distance: Option<f64>,
    /// ADM-OSC's `dmax`, which is kept in the same way.
    greatest_distance: Option<f64>,
    /// How the track plays in a presentation that is being auditioned. This alone does not come from OSC.
    #[serde(skip)]
    audition: Option<GroupLevel>,
}

impl Override {
    /// The controls with these values in their place. A position from OSC also stops the motion.
    pub fn applied_to(&self, mut controls: Controls) -> Controls {
        if let Some(position) = self.position {
            controls = controls.at(position);
            controls.motion = Shape::Off;
        }
        controls.width = self.width.unwrap_or(controls.width);
        controls.gain = self.gain.map_or(controls.gain, |gain| Decibels::from_amplitude(gain).0);
        controls.mute = self.mute.unwrap_or(controls.mute);
        if let Some(level) = self.audition {
            controls.gain += if controls.gain > GAIN.min { level.gain.0 } else { 0.0 };
            controls.mute |= !level.is_on;
        }
        if let Some(head) = self.head {
            [controls.head_yaw, controls.head_pitch, controls.head_roll] = head;
        }
        controls
    }

    /// Which of the object's position, width, gain and mute are overridden, in those words, for a user to read.
    pub fn of_object(&self) -> Vec<&'static str> {
        let words = [
            self.position.map(|_| "position"),
            self.width.map(|_| "width"),
            self.gain.map(|_| "gain"),
            self.mute.map(|_| "mute"),
        ];
        words.into_iter().flatten().collect()
    }

    /// Whether the listener's head is overridden.
    pub fn has_head(&self) -> bool {
        self.head.is_some()
    }

    pub(crate) fn with_audition(self, audition: Option<GroupLevel>) -> Self {
        Self { audition, ..self }
    }

    /// What is left when the object is given back to its parameters.
    pub(crate) fn of_head(&self) -> Self {
        Self { head: self.head, ..Self::default() }
    }

    fn apply(&mut self, change: &Change) {
        match *change {
            Change::Position(position) => self.position = Some(sanitise::position(position)),
            Change::Width(width) => self.width = Some(width.clamp(0.0, 1.0)),
            Change::Gain(gain) => self.gain = Some(gain.clamp(0.0, Decibels(GAIN.max).amplitude())),
            Change::Mute(mute) => self.mute = Some(mute),
            Change::Head(head) => self.head = Some(head.map(|angle| angle.clamp(-180.0, 180.0))),
            Change::ReferenceDistance(distance) => self.reference_distance = Some(distance.clamp(0.0, 1.0)),
            Change::GreatestDistance(metres) => self.greatest_distance = Some(metres.max(0.0)),
            Change::Name(_) => {}
        }
    }
}

/// What one message sets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Position(Position),
    Width(f64),
    Gain(f64),
    Mute(bool),
    Name(String),
    ReferenceDistance(f64),
    GreatestDistance(f64),
    Head([f64; 3]),
}

impl Change {
    /// Makes the change to an instance's name or overrides. One that does not follow OSC takes only the head.
    pub fn apply(&self, follows_osc: bool, name: &mut String, overrides: &mut Override) {
        match self {
            Self::Name(new) if follows_osc => *name = sanitise::name(new),
            _ if follows_osc || matches!(self, Self::Head(_)) => overrides.apply(self),
            _ => {}
        }
    }
}

/// A change on its way from the process that has the port to the instances that it is for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Command {
    /// The time in microseconds at which it arrived, made unique.
    pub serial: u64,
    /// The object's number. None for the listener, whom every instance follows.
    pub number: Option<u32>,
    pub change: Change,
}

impl Command {
    pub fn is_for(&self, number: u32) -> bool {
        self.number.is_none_or(|own| own == number)
    }
}

/// An instance as OSC sees it: its overrides, and the values of its controls where it has none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Values {
    /// Whether OSC may move the object.
    pub follows: bool,
    #[serde(rename = "hold")]
    pub overrides: Override,
    position: Position,
    width: f64,
    gain: f64,
    mute: bool,
    head: [f64; 3],
}

impl Values {
    pub fn new(controls: &Controls, overrides: Override, follows: bool) -> Self {
        Self {
            follows,
            overrides,
            position: controls.position(),
            width: controls.width.max(controls.size),
            gain: Decibels(controls.gain).amplitude(),
            mute: controls.mute,
            head: [controls.head_yaw, controls.head_pitch, controls.head_roll],
        }
    }

    /// The fields that are sent when they change, each with whether its value came from OSC.
    pub fn sent(&self) -> [(Field, bool); 4] {
        let position = if matches!(self.position, Position::Room(_)) { XYZ } else { AED };
        let overrides = self.overrides;
        [
            (position, overrides.position.is_some()),
            (WIDTH, overrides.width.is_some()),
            (AMPLITUDE, overrides.gain.is_some()),
            (MUTE, overrides.mute.is_some()),
        ]
    }

    /// ADM-OSC converts between its coordinates by plain trigonometry.
    fn numbers(&self, quantity: Quantity) -> [f64; 3] {
        let overrides = &self.overrides;
        match (quantity, overrides.position.unwrap_or(self.position)) {
            (Quantity::Polar, Position::Sphere { direction, distance }) => {
                [direction.azimuth.0, direction.elevation.0, distance]
            }
            (Quantity::Polar, Position::Room(point)) => {
                let direction = point.direction();
                [direction.azimuth.0, direction.elevation.0, point.distance_to(Point::default()).min(1.0)]
            }
            (Quantity::Cartesian, Position::Room(Point { x, y, z })) => [x, y, z],
            (Quantity::Cartesian, Position::Sphere { direction, distance }) => {
                let Point { x, y, z } = direction.at(distance);
                [x, y, z]
            }
            (Quantity::Width, _) => [overrides.width.unwrap_or(self.width); 3],
            (Quantity::Gain, _) => [overrides.gain.unwrap_or(self.gain); 3],
            (Quantity::Mute | Quantity::Name, _) => [u8::from(overrides.mute.unwrap_or(self.mute)).into(); 3],
            (Quantity::ReferenceDistance, _) => [overrides.reference_distance.unwrap_or(1.0); 3],
            (Quantity::GreatestDistance, _) => [overrides.greatest_distance.unwrap_or(1.0); 3],
            (Quantity::Head, _) => overrides.head.unwrap_or(self.head),
        }
    }

    pub fn get(&self, field: &Field, name: &str) -> Vec<OscType> {
        let numbers = self.numbers(field.quantity);
        match field.quantity {
            Quantity::Name => vec![OscType::String(name.to_owned())],
            Quantity::Mute => vec![OscType::Int(numbers[0] as i32)],
            _ => numbers[field.numbers.clone()].iter().map(|&number| OscType::Float(number as f32)).collect(),
        }
    }

    /// None if the arguments are not what the field takes.
    pub fn change(&self, field: &Field, arguments: &[OscType]) -> Option<Change> {
        if let (Quantity::Name, [OscType::String(name)]) = (field.quantity, arguments) {
            return Some(Change::Name(sanitise::name(name)));
        }
        let mut numbers = self.numbers(field.quantity);
        let slots = Some(&mut numbers[field.numbers.clone()]).filter(|slots| slots.len() == arguments.len())?;
        for (slot, argument) in slots.iter_mut().zip(arguments) {
            let number = match *argument {
                OscType::Float(number) => number.into(),
                OscType::Double(number) => number,
                OscType::Int(number) => number.into(),
                OscType::Long(number) => number as f64,
                OscType::Bool(on) => u8::from(on).into(),
                _ => return None,
            };
            *slot = Some(number).filter(|number| number.is_finite())?;
        }
        let [first, second, third] = numbers;
        Some(match field.quantity {
            Quantity::Polar => Change::Position(Position::Sphere {
                direction: Direction::new(first.clamp(-180.0, 180.0), second),
                distance: third,
            }),
            Quantity::Cartesian => Change::Position(Position::Room(Point::new(first, second, third))),
            Quantity::Width => Change::Width(first),
            Quantity::Gain => Change::Gain(first),
            Quantity::Mute => Change::Mute(first >= 0.5),
            Quantity::ReferenceDistance => Change::ReferenceDistance(first),
            Quantity::GreatestDistance => Change::GreatestDistance(first),
            Quantity::Head => Change::Head(numbers),
            Quantity::Name => return None,
        })
    }
}
