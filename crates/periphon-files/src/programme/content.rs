//! What a track is to the listener, and the presentations that a listener chooses from.

use std::collections::BTreeMap;

use periphon_core::{Decibels, choice};
use serde::{Deserialize, Serialize};

/// The most by which a presentation or a listener may raise a level.
const MOST_GAIN: f64 = 15.0;
/// A level below this is as good as off.
const LEAST_GAIN: f64 = -60.0;

choice! {
    /// What sort of sound it is (BS.2076's `dialogue` element).
    ContentKind {
        /// It is a mixture, or nobody has said.
        Unstated = "none" "None",
        Dialogue = "dialogue" "Dialogue",
        Music = "music" "Music",
        Effects = "effects" "Effects",
    }
}

/// What a track is to the listener. Start from `Content::default()`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Content {
    /// The name by which [`Presentations`] know it. A track in no group plays in all of them.
    pub group: String,
    /// What sort of sound it is.
    pub kind: ContentKind,
    /// What a listener may change.
    pub interaction: Interaction,
}

/// How far a listener may change a track. By default not at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Interaction {
    /// The most by which its gain may be lowered. It is not above zero.
    pub least_gain: Decibels,
    /// The most by which its gain may be raised.
    pub most_gain: Decibels,
    /// How far it may be moved each way on the level, in room units. On the sphere, 1 is 90° of azimuth.
    pub across: f64,
    /// How far it may be moved up and down, in room units. On the sphere, 1 is 90° of elevation.
    pub up_and_down: f64,
}

impl Interaction {
    /// The degrees that a move of 1 stands for, on the sphere.
    pub const DEGREES: f64 = 90.0;

    /// Brings each number into its range.
    pub fn sanitised(self) -> Self {
        let within = |value: f64, least: f64, most: f64| if value.is_nan() { 0.0 } else { value.clamp(least, most) };
        Self {
            least_gain: Decibels(within(self.least_gain.0, LEAST_GAIN, 0.0)),
            most_gain: Decibels(within(self.most_gain.0, 0.0, MOST_GAIN)),
            across: within(self.across, 0.0, 2.0),
            up_and_down: within(self.up_and_down, 0.0, 1.0),
        }
    }
}

/// The mixes that a listener may choose from, and the groups that exclude each other.
///
/// ```
/// use periphon_files::programme::{ExclusiveSet, GroupLevel, Presentation, Presentations};
///
/// let mut german = Presentation::new("German");
/// german.levels.insert("English".to_owned(), GroupLevel::OFF);
/// let mut presentations = Presentations::default();
/// presentations.list = vec![Presentation::new("English"), german];
/// presentations.exclusive = vec![ExclusiveSet::new("Language", ["English", "German"])];
///
/// assert!(!presentations.level(0, "German").is_on);
/// assert!(presentations.level(1, "German").is_on);
/// assert!(presentations.level(1, "Music").is_on);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Presentations {
    /// The first is the default. With none there is one in which every group is on, at 0 dB.
    pub list: Vec<Presentation>,
    /// A group counts only in the first set that has it.
    pub exclusive: Vec<ExclusiveSet>,
}

/// One mix of the groups.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Presentation {
    /// What the listener sees.
    pub name: String,
    /// By the group's name. A group that is not here is on, at 0 dB.
    pub levels: BTreeMap<String, GroupLevel>,
}

/// How a group plays in a presentation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct GroupLevel {
    /// Whether it plays.
    pub is_on: bool,
    /// On top of the mix.
    pub gain: Decibels,
}

/// Groups of which only one plays, such as languages. Where one is on, a listener may choose another in its place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ExclusiveSet {
    /// What the listener sees.
    pub name: String,
    /// Of those that a presentation has on, the first plays.
    pub groups: Vec<String>,
}

impl GroupLevel {
    /// As it was mixed.
    pub const ON: Self = Self { is_on: true, gain: Decibels(0.0) };
    /// Silent.
    pub const OFF: Self = Self { is_on: false, ..Self::ON };
    /// The range of [`Self::gain`].
    pub const GAINS: [Decibels; 2] = [Decibels(LEAST_GAIN), Decibels(MOST_GAIN)];

    pub(crate) fn amplitude(self) -> f64 {
        if self.is_on { self.gain.amplitude() } else { 0.0 }
    }
}

impl Default for GroupLevel {
    fn default() -> Self {
        Self::ON
    }
}

impl Presentation {
    /// One in which every group is on, at 0 dB.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), levels: BTreeMap::new() }
    }
}

impl ExclusiveSet {
    /// A set of these `groups`.
    pub fn new(name: &str, groups: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { name: name.to_owned(), groups: groups.into_iter().map(Into::into).collect() }
    }
}

impl Presentations {
    /// How `group` plays in the presentation at `index`, once the exclusive sets have had their say.
    pub fn level(&self, index: usize, group: &str) -> GroupLevel {
        let stated = |group: &str| {
            let levels = self.list.get(index).filter(|_| !group.is_empty()).map(|presentation| &presentation.levels);
            levels.and_then(|levels| levels.get(group)).copied().unwrap_or_default()
        };
        let is_displaced = self.rivals(group).take_while(|rival| *rival != group).any(|rival| stated(rival).is_on);
        let GroupLevel { is_on, gain } = stated(group);
        let gain = if gain.0.is_nan() { 0.0 } else { gain.0.clamp(LEAST_GAIN, MOST_GAIN) };
        GroupLevel { is_on: is_on && !is_displaced, gain: Decibels(gain) }
    }

    /// The index of the exclusive set that `group` is in.
    pub fn set_of(&self, group: &str) -> Option<usize> {
        self.exclusive.iter().position(|set| set.groups.iter().any(|own| own == group)).filter(|_| !group.is_empty())
    }

    /// The groups of the exclusive set that `group` is in, itself among them.
    pub fn rivals<'a>(&'a self, group: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let set = self.set_of(group);
        let groups = set.into_iter().flat_map(|index| &self.exclusive[index].groups).map(String::as_str);
        groups.filter(move |own| self.set_of(own) == set)
    }

    /// Takes the groups that nothing `is_in` out of the exclusive sets, where they would displace real ones.
    pub fn keep_groups(&mut self, is_in: impl Fn(&str) -> bool) {
        self.exclusive.iter_mut().for_each(|set| set.groups.retain(|group| is_in(group)));
    }

    /// How many there are to write. It is at least one.
    pub(crate) fn count(&self) -> usize {
        self.list.len().max(1)
    }

    /// Whether the two groups play alike whatever a listener chooses.
    pub(crate) fn play_alike(&self, first: &str, second: &str) -> bool {
        let is_exclusive = |group: &str| self.rivals(group).count() > 1;
        let has_same_level =
            |index: usize| self.level(index, first).amplitude() == self.level(index, second).amplitude();
        first == second || (!is_exclusive(first) && !is_exclusive(second) && (0..self.count()).all(has_same_level))
    }
}
