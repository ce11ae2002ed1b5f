//! A listener's changes, within the limits that the file sets (TS 103 584 4.3, BS.2076 audioObjectInteraction).

use periphon_core::{Decibels, Degrees, Direction, Position};

use super::Programme;
use super::coordinates::{coordinates, in_system, position};
use super::motion::Motion;
use super::pack::{Pack, TypeDefinition};
use crate::time::Timed;
use crate::{Cause, Error};

/// One coordinate of a position, on the sphere or in the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// In degrees, positive to the left.
    Azimuth,
    /// In degrees, positive upwards.
    Elevation,
    /// From the listener. The loudspeakers are at 1.
    Distance,
    /// From -1 at the left wall to 1 at the right.
    X,
    /// From -1 at the back wall to 1 at the front.
    Y,
    /// From -1 at the floor to 1 at the ceiling.
    Z,
}

impl Axis {
    pub(crate) const ALL: [Self; 6] = [Self::Azimuth, Self::Elevation, Self::Distance, Self::X, Self::Y, Self::Z];

    /// As ADM spells it.
    pub fn name(self) -> &'static str {
        ["azimuth", "elevation", "distance", "X", "Y", "Z"][self as usize]
    }

    /// Finds an axis by its name, in any letter case.
    pub fn find(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|axis| axis.name().eq_ignore_ascii_case(name.trim()))
    }

    pub(crate) fn is_cartesian(self) -> bool {
        self as usize >= 3
    }

    /// Its place among the three coordinates of its system.
    pub(crate) fn index(self) -> usize {
        self as usize % 3
    }
}

/// What a listener can do to an object, with [`Programme::personalise`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// On top of the file's own gain.
    Gain(Decibels),
    /// True switches it off, and false switches it on.
    Mute(bool),
    /// Adds an offset to one coordinate.
    MoveBy(Axis, f64),
    /// Sets one coordinate.
    MoveTo(Axis, f64),
}

/// The least and the most.
pub(crate) type Range = (f64, f64);
pub(crate) const UNLIMITED: Range = (f64::NEG_INFINITY, f64::INFINITY);

/// What may be changed, and how far. By default nothing may.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Limits {
    pub can_mute: bool,
    /// As amplitudes.
    pub gain: Option<Range>,
    /// For each axis. They limit the change, but for distance they limit the result.
    pub position: [Option<Range>; 6],
}

impl Limits {
    pub const FREE: Self = Self { can_mute: true, gain: Some((0.0, f64::INFINITY)), position: [Some(UNLIMITED); 6] };
}

/// A change along one axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub axis: Axis,
    pub value: f64,
    /// Whether `value` is the new coordinate, and not an offset.
    pub is_absolute: bool,
    /// As in [`Limits::position`].
    pub range: Range,
}

impl Move {
    /// The moved position, in the coordinates of the axis, and whether the range held it back.
    fn apply(self, from: Position) -> (Position, bool) {
        let has_xyz = self.axis.is_cartesian();
        let mut values = coordinates(in_system(from, has_xyz));
        let value = &mut values[self.axis.index()];
        let wanted = match (self.axis, self.is_absolute) {
            (_, false) => self.value,
            (Axis::Azimuth, true) => Degrees(self.value - *value).wrapped().0,
            (_, true) => self.value - *value,
        };
        let origin = if self.axis == Axis::Distance { *value } else { 0.0 };
        let allowed = wanted.max(self.range.0 - origin).min(self.range.1 - origin);
        *value += allowed;
        let moved = match position(values, has_xyz) {
            Position::Room(point) => Position::Room(point.clamped()),
            Position::Sphere { direction: Direction { azimuth, elevation }, distance } => {
                position([azimuth.wrapped().0, elevation.0.clamp(-90.0, 90.0), distance.max(0.0)], false)
            }
        };
        (moved, allowed != wanted)
    }
}

/// What a listener knows by name: an audioObject, or an MPEG-H object. Changes reach all that it holds.
#[derive(Clone, Debug)]
pub(crate) struct AudioObject {
    pub id: Option<String>,
    pub name: String,
    pub limits: Limits,
    /// The file's gain, as an amplitude.
    pub gain: f64,
    /// The file's position offsets.
    pub offsets: Vec<Move>,
    /// Whether the file has it turn with the listener's head.
    pub is_head_locked: bool,
    /// The listener's gain, as an amplitude.
    pub added_gain: f64,
    /// The listener's moves.
    pub moves: Vec<Move>,
    pub is_muted: bool,
    /// False if the file does not let it be ducked under dialogue.
    pub can_be_ducked: bool,
}

impl AudioObject {
    /// One that a listener may not change.
    pub fn fixed(id: Option<String>, name: &str) -> Self {
        Self {
            id,
            name: name.to_owned(),
            limits: Limits::default(),
            gain: 1.0,
            offsets: Vec::new(),
            is_head_locked: false,
            added_gain: 1.0,
            moves: Vec::new(),
            is_muted: false,
            can_be_ducked: true,
        }
    }

    /// One that a listener may change in any way.
    pub fn free(id: Option<String>, name: &str) -> Self {
        Self { limits: Limits::FREE, ..Self::fixed(id, name) }
    }

    /// Whether its file has given it anything that a listener may change. A file without ADM ids sets no limits at all.
    pub fn has_stated_limits(&self) -> bool {
        let is_from_adm = self.id.as_ref().is_some_and(|id| id.starts_with("AO_"));
        self.limits != Limits::default() && (is_from_adm || self.limits != Limits::FREE)
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.id.iter().chain([&self.name]).any(|own| own.to_lowercase() == name.to_lowercase())
    }
}

/// Why a listener's change is refused. It follows the object's name in a sentence.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("does not let a listener switch it on or off")]
    Mute,
    #[error("does not let a listener change its gain")]
    Gain,
    #[error("does not let a listener change its {}", .0.name())]
    Position(Axis),
    #[error("is given both a position and an offset in {}", .0.name())]
    PositionAndOffset(Axis),
    #[error("is a bed or a sound field, which cannot be moved")]
    Immovable,
}

impl Programme {
    /// Changes every selected object with this name or id. It replaces an earlier change of the same kind.
    ///
    /// A change past the file's limits stops at them, with a warning, and one that the file forbids is an error.
    /// `ignore_limits` lifts both rules.
    ///
    /// ```no_run
    /// use periphon_core::Decibels;
    /// use periphon_files::programme::{Change, Options, Programme};
    ///
    /// let mut programme = Programme::open("master.wav", &Options::default())?;
    /// programme.personalise("Dialogue", Change::Gain(Decibels(6.0)), false)?;
    /// # Ok::<(), periphon_files::Error>(())
    /// ```
    pub fn personalise(&mut self, name: &str, change: Change, ignore_limits: bool) -> Result<(), Error> {
        let is_selected = |index: &usize| self.packs.iter().any(|pack| pack.objects.contains(index));
        let named = (0..self.objects.len()).filter(|&index| self.objects[index].is_called(name));
        let named: Vec<usize> = named.filter(is_selected).collect();
        if named.is_empty() {
            return Err(Cause::Missing(format!("object called {name:?} among those selected")).in_file(&self.path));
        }
        for index in named {
            let limits = if ignore_limits { Limits::FREE } else { self.objects[index].limits };
            match self.change(index, change, limits) {
                Ok(None) => {}
                Ok(Some(limit)) => self.warn(format!("the file limits {name:?} to {limit}")),
                Err(refusal) => return Err(Cause::invalid(format!("object {name:?}"), refusal).in_file(&self.path)),
            }
        }
        Ok(())
    }

    /// Changes the audio object at `index`. If a limit held the change back, it returns that limit in words.
    fn change(&mut self, index: usize, change: Change, limits: Limits) -> Result<Option<String>, Refusal> {
        let object = &mut self.objects[index];
        match change {
            Change::Mute(_) if !limits.can_mute => Err(Refusal::Mute),
            Change::Mute(is_muted) => {
                object.is_muted = is_muted;
                Ok(None)
            }
            Change::Gain(level) => {
                let (least, most) = limits.gain.ok_or(Refusal::Gain)?;
                object.added_gain = level.amplitude().max(least).min(most);
                let applied = Decibels::from_amplitude(object.added_gain).0;
                let is_limited = (applied - level.0.max(Decibels::SILENCE.0)).abs() > 1e-6;
                Ok(is_limited.then(|| format!("a change of {applied:+.1} dB")))
            }
            Change::MoveBy(axis, value) | Change::MoveTo(axis, value) => {
                let range = limits.position[axis as usize].ok_or(Refusal::Position(axis))?;
                let wanted = Move { axis, value, is_absolute: matches!(change, Change::MoveTo(..)), range };
                if object.moves.iter().any(|earlier| earlier.axis == axis && earlier.is_absolute != wanted.is_absolute)
                {
                    return Err(Refusal::PositionAndOffset(axis));
                }
                object.moves.retain(|earlier| earlier.axis != axis);
                let is_limited = self.is_limited(index, wanted).ok_or(Refusal::Immovable)?;
                self.objects[index].moves.push(wanted);
                let what = if axis == Axis::Distance { "a" } else { "a change in" };
                Ok(is_limited.then(|| format!("{what} {} from {} to {}", axis.name(), range.0, range.1)))
            }
        }
    }

    /// Whether a move's range ever holds it back. None if the audio object at `index` has nothing that can move.
    fn is_limited(&self, index: usize, wanted: Move) -> Option<bool> {
        let packs = self.packs.iter().filter(|pack| pack.objects.contains(&index));
        let channels = packs.flat_map(|pack| pack.channels.iter().map(move |channel| (pack, channel)));
        let each = channels.filter_map(|(pack, channel)| {
            let TypeDefinition::Objects { motion, .. } = &channel.definition else { return None };
            Some(motion.blocks.iter().any(|block| wanted.apply(self.moved(pack, motion.position(&block.value))).1))
        });
        each.reduce(|a, b| a || b)
    }

    /// The audio objects that hold `pack`, from the outermost.
    pub(crate) fn objects_of(&self, pack: &Pack) -> impl DoubleEndedIterator<Item = &AudioObject> {
        pack.objects.iter().map(|&index| &self.objects[index])
    }

    /// The innermost audio object that holds `pack`.
    pub(crate) fn object_of(&self, pack: &Pack) -> Option<&AudioObject> {
        self.objects_of(pack).next_back()
    }

    /// The amplitude that a pack plays at: its own, and that of its group in the first presentation.
    pub(crate) fn gain(&self, pack: &Pack) -> f64 {
        self.own_gain(pack) * self.presentations.level(0, &pack.group).amplitude()
    }

    /// The amplitude that a pack has in any presentation.
    pub(crate) fn own_gain(&self, pack: &Pack) -> f64 {
        let of_object = |object: &AudioObject| if object.is_muted { 0.0 } else { object.gain * object.added_gain };
        pack.gain * self.objects_of(pack).map(of_object).product::<f64>()
    }

    /// A channel's blocks with the position offsets of its audio objects applied to them, and at `gain`.
    pub(crate) fn flattened(&self, pack: &Pack, motion: &Motion, gain: f64) -> Motion {
        let is_moved = self.is_moved(pack);
        let mut flat = motion.clone();
        flat.styles.iter_mut().for_each(|style| style.headphones.is_head_locked |= self.is_head_locked(pack));
        for Timed { value: block, .. } in &mut flat.blocks {
            block.gain *= gain as f32;
            if is_moved {
                block.coordinates = coordinates(self.moved(pack, motion.position(block))).map(|value| value as f32);
            }
        }
        flat
    }

    /// Whether any of a pack's audio objects turns with the listener's head.
    pub(crate) fn is_head_locked(&self, pack: &Pack) -> bool {
        self.objects_of(pack).any(|object| object.is_head_locked)
    }

    /// Whether a pack's audio objects have any offset or move.
    pub(crate) fn is_moved(&self, pack: &Pack) -> bool {
        self.objects_of(pack).any(|object| !object.offsets.is_empty() || !object.moves.is_empty())
    }

    /// Where a pack's audio objects put one of its positions.
    pub(crate) fn moved(&self, pack: &Pack, position: Position) -> Position {
        let moves = self.objects_of(pack).rev().flat_map(|object| object.offsets.iter().chain(&object.moves));
        // It is converted back only at the end, since a position straight overhead has no azimuth in the room.
        in_system(moves.fold(position, |position, step| step.apply(position).0), matches!(position, Position::Room(_)))
    }
}
