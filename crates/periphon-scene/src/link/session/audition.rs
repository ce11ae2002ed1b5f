//! Letting the tracks of every process play a presentation that a Monitor auditions.
//!
//! The Monitor's process keeps the time in the `audition` file fresh, so a crash cannot leave tracks muted.

use periphon_files::programme::Presentation;

use super::{ProcessSession, WATCH_LIFE};
use crate::{checksummed, folder};

const FILE: &str = "audition";

#[derive(Default)]
pub(super) struct Audition {
    /// What the file last said, after the time at which it was written.
    known: Option<(u64, Presentation)>,
    /// Whether this process wrote that.
    is_own: bool,
}

impl ProcessSession {
    pub(super) fn follow_audition(&mut self) {
        let now = folder::now();
        let own = self.slots.iter().find_map(|slot| {
            let state = slot.link.state.lock();
            state.auditioned.clone().filter(|_| state.watching)
        });
        let Audition { known, is_own } = &mut self.audition;
        let was_own = std::mem::replace(is_own, own.is_some());
        if was_own || *is_own {
            let fresh = known.as_ref().filter(|(then, _)| now.abs_diff(*then) < WATCH_LIFE / 4);
            if own.is_none() || fresh.map(|(_, presentation)| presentation) != own.as_ref() {
                *known = own.map(|presentation| (now, presentation));
                _ = self.folder.write(FILE, known);
            }
        } else if self.interest.is_metered || known.is_some() {
            // A read that meets a write fails, and then the last one still holds.
            *known = checksummed::read(&self.folder.file(FILE)).unwrap_or(known.take());
            known.take_if(|(then, _)| now.abs_diff(*then) > WATCH_LIFE);
        }
        let heard = known.as_ref().map(|(_, presentation)| presentation).filter(|_| !self.control.armed);
        self.slots.iter().for_each(|slot| slot.set_audition(heard));
    }
}
