//! The parts of a programme by group and by kind: stems, and a gain for each kind.

use periphon_core::{Choice, Decibels, choice};

use super::Programme;
use super::content::ContentKind;
use crate::{Cause, Error};

choice! {
    /// What each stem holds.
    StemsBy {
        /// A group, or an ADM file's audioContent. If there is only one, each object has a stem.
        Group = "group" "Group",
        /// All the dialogue, all the music, and so on.
        Kind = "kind" "Kind",
        /// An object, a bed or an Ambisonic scene.
        Object = "object" "Object",
    }
}

/// A part of a programme. Each pack is in exactly one of [`Programme::stems`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stem {
    /// The file's own text, which may hold any character. Two stems may have the same.
    pub name: String,
    /// As indices in the programme's list.
    pub(crate) packs: Vec<usize>,
}

impl Programme {
    /// Divides what plays into parts whose renderings add up to that of the whole.
    pub fn stems(&self, by: StemsBy) -> Vec<Stem> {
        let playing = || self.packs.iter().enumerate().filter(|(_, pack)| self.gain(pack) != 0.0);
        let has_groups =
            playing().any(|(_, pack)| playing().next().is_some_and(|(_, first)| first.group != pack.group));
        let mut shared: Vec<Stem> = Vec::new();
        let mut alone = Vec::new();
        for (index, pack) in playing() {
            let name = match by {
                StemsBy::Kind if pack.kind == ContentKind::Unstated => "Other",
                StemsBy::Kind => pack.kind.name(),
                StemsBy::Group if has_groups && !pack.group.is_empty() => &pack.group,
                _ => {
                    alone.push(Stem { name: self.name_of(pack).to_owned(), packs: vec![index] });
                    continue;
                }
            };
            match shared.iter_mut().find(|stem| stem.name == name) {
                Some(stem) => stem.packs.push(index),
                None => shared.push(Stem { name: name.to_owned(), packs: vec![index] }),
            }
        }
        shared.extend(alone);
        shared
    }

    /// Says that the objects or the group with this name or id are of `kind`, whatever the file says.
    pub fn set_kind(&mut self, name: &str, kind: ContentKind) -> Result<(), Error> {
        let is_called = |&index: &usize| {
            let pack = &self.packs[index];
            pack.group.to_lowercase() == name.to_lowercase() || self.objects_of(pack).any(|it| it.is_called(name))
        };
        let named: Vec<usize> = (0..self.packs.len()).filter(is_called).collect();
        if named.is_empty() {
            return Err(
                Cause::Missing(format!("object or group called {name:?} among those selected")).in_file(&self.path)
            );
        }
        named.into_iter().for_each(|index| self.packs[index].kind = kind);
        Ok(())
    }

    /// Changes the level of everything of one `kind`.
    ///
    /// Where an object states a range of gain, the change stops at it with a warning, unless `ignore_limits` is true.
    pub fn change_kind(&mut self, kind: ContentKind, level: Decibels, ignore_limits: bool) -> Result<(), Error> {
        for index in self.of_kind(kind)? {
            let object = self.object_of(&self.packs[index]).filter(|_| !ignore_limits);
            let range = object.and_then(|it| it.limits.gain.map(|(least, most)| (least, most, it.added_gain)));
            let wanted = level.amplitude();
            // The listener's own gain for the object has used a part of the range.
            let allowed = range.map_or(wanted, |(least, most, used)| wanted.max(least / used).min(most / used));
            if allowed.is_finite() && (allowed - wanted).abs() > 1e-6 * wanted {
                let name = self.name_of(&self.packs[index]);
                let applied = Decibels::from_amplitude(allowed).0;
                self.warn(format!("the file limits {name:?} to a change of {applied:+.1} dB"));
            }
            self.packs[index].gain *= if allowed.is_finite() { allowed } else { wanted };
        }
        Ok(())
    }

    /// The indices of the packs of one `kind`, or an error if there is none.
    pub(crate) fn of_kind(&self, kind: ContentKind) -> Result<Vec<usize>, Error> {
        let packs: Vec<usize> = (0..self.packs.len()).filter(|&index| self.packs[index].kind == kind).collect();
        if packs.is_empty() {
            return Err(Cause::Missing(format!("sound of the kind {:?}", kind.id())).in_file(&self.path));
        }
        Ok(packs)
    }
}
