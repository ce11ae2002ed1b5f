//! Keeping the numbers of one process's instances apart from each other and from the rest of the scene.

use std::time::{Duration, Instant};

use super::ProcessSession;
use crate::link::numbers::Claim;
use crate::records::Resolution;

/// How often an instance with a lent number looks for its own.
const REVIEW: Duration = Duration::from_millis(250);

impl ProcessSession {
    /// The claims of all instances but the one in the slot `index`.
    fn other_claims(&self, index: usize) -> Vec<Claim> {
        let here = self.slots.iter().enumerate().filter(|(other, _)| *other != index).map(|(_, slot)| slot.claim);
        here.chain(self.others.values().flat_map(|other| &other.members).map(Claim::of)).collect()
    }

    /// Gives the slot `index` its number. Call it under the scene's lock, and publish before unlocking, so that no
    /// other process can take the same one.
    pub(super) fn renumber(&mut self, index: usize) {
        self.others = self.folder.processes(&self.id, &self.others);
        let others = self.other_claims(index);
        self.slots[index].claim_number(&others);
        self.renew_lent_numbers();
    }

    /// Moves each instance that has a lent number to its own, if that is free. Call it under the scene's lock.
    fn renew_lent_numbers(&mut self) {
        // One that gives up a lent number may free it for a slot that has been passed, so this goes round twice.
        for index in (0..self.slots.len()).cycle().take(2 * self.slots.len()) {
            if let Some(claim) = self.renewed_claim(index) {
                self.slots[index].set_claim(claim);
            }
        }
    }

    /// None unless the slot has a lent number, and should now have another.
    fn renewed_claim(&self, index: usize) -> Option<Claim> {
        let claim = self.slots[index].claim;
        Some(claim.renewed(claim.wanted?, &self.other_claims(index))).filter(|renewed| *renewed != claim)
    }

    /// Gives back the lent numbers whose clash has ended, and lets a duplicated track keep the one that it was lent.
    pub(super) fn review_numbers(&mut self) {
        if self.reviewed.elapsed() < REVIEW || self.slots.iter().all(|slot| slot.claim.wanted.is_none()) {
            return;
        }
        self.reviewed = Instant::now();
        self.others = self.folder.processes(&self.id, &self.others);
        for index in 0..self.slots.len() {
            if self.is_duplicate(index) {
                self.slots[index].keep_number();
            }
        }
        // The lock is taken only if there is something to do, and the others are read again under it.
        if (0..self.slots.len()).any(|index| self.renewed_claim(index).is_some())
            && let Ok(_lock) = self.lock()
        {
            self.others = self.folder.processes(&self.id, &self.others);
            self.renew_lent_numbers();
            // A failure is met again in the next poll.
            _ = self.publish();
        }
    }

    /// Whether the slot `index` is a copy of a track: it plays in step with the instance that has its number.
    ///
    /// Reaper can also play two projects in step, so a group with several clashes is left to the user.
    fn is_duplicate(&mut self, index: usize) -> bool {
        let claim = self.slots[index].claim;
        let Some(wanted) = claim.wanted else { return false };
        let is_only_clash =
            self.other_claims(index).iter().all(|other| other.wanted.is_none() || other.group() != claim.group());
        let here = self.slots.iter().find(|slot| slot.claim.number == wanted).and_then(|it| it.transport.start);
        let original_start =
            here.or_else(|| self.others.values().find_map(|it| it.transport_starts.get(&wanted).copied()));
        self.slots[index].transport.keeps_time_with(original_start) && is_only_clash
    }

    /// Carries out the user's choice for the instances of a group that are in this process.
    pub(super) fn resolve(&mut self, resolution: &Resolution) {
        for slot in self.slots.iter_mut().filter(|slot| slot.claim.group() == Some(resolution.group)) {
            match &resolution.scene {
                Some(scene) => slot.link.move_to(scene),
                None => slot.keep_number(),
            }
        }
        // A Monitor has no number to clash. It goes with the track that was loaded nearest in time to it.
        let Some(scene) = &resolution.scene else { return };
        for (index, slot) in self.slots.iter().enumerate() {
            let Some(time) = slot.loaded_at else { continue };
            let arrivals = self.other_claims(index).into_iter().filter_map(|claim| claim.arrival);
            if arrivals.min_by_key(|it| it.time.abs_diff(time)).is_some_and(|it| it.group == resolution.group) {
                slot.link.move_to(scene);
            }
        }
    }
}
