//! Objects that take turns in as few slots as ever sound at once. Nothing about them changes.

use std::ops::Range;

use super::slot::{Input, Route, Slot};
use super::survey::Activity;
use crate::time::{Span, Time};

/// The slots for these `members` of the inputs.
pub(super) fn pack(members: &[usize], inputs: &[Input], activities: &[Activity], rate: u32) -> Vec<Slot> {
    let turns_of =
        |&input: &usize| turns(&inputs[input], &activities[input], rate).into_iter().map(move |it| (input, it));
    let mut turns: Vec<(usize, Range<u64>)> = members.iter().flat_map(turns_of).collect();
    turns.sort_by_key(|(_, frames)| frames.start);

    // Taken in order of their starts, the turns need a new slot only when all the others are sounding.
    let mut slots: Vec<Slot> = Vec::new();
    // For each slot, its last input and the frame at which that ended.
    let mut last: Vec<(usize, u64)> = Vec::new();
    for (input, frames) in turns {
        let free = (0..slots.len()).filter(|&slot| last[slot].1 <= frames.start);
        // It returns to its own slot if it can, and else takes the one that has had the longest to move.
        let index = free.min_by_key(|&slot| (last[slot].0 != input, last[slot].1)).unwrap_or_else(|| {
            slots.push(Slot::default());
            last.push((input, 0));
            slots.len() - 1
        });
        last[index] = (input, frames.end);
        let slot = &mut slots[index];
        let motion = &inputs[input].motion;
        let mut end = None;
        for block in motion.part(Span::of_frames(frames.clone(), rate), rate) {
            // The slot has no gaps, so where the object has one its audio is left out.
            let own = block.span.start.first_sample(rate)..block.span.end.first_sample(rate);
            let routes = slot.signal.routes.entry(input).or_default();
            match routes.last_mut().filter(|_| end == Some(own.start)) {
                Some(route) => route.frames.end = own.end,
                None => routes.push(Route { frames: own.clone(), fade_in: 0, fade_out: 0 }),
            }
            end = Some(own.end);
            slot.push(motion, block);
        }
        slot.signal.peak = slot.signal.peak.max(activities[input].peak);
    }
    slots
}

/// The times for which an object needs a slot: while it sounds, and for all of any long movement that it sounds in.
fn turns(input: &Input, activity: &Activity, rate: u32) -> Vec<Range<u64>> {
    let movement_at = |frame: u64| input.motion.movement_at(Time::of_sample(frame, rate)?);
    let mut turns: Vec<Range<u64>> = Vec::new();
    for span in &activity.spans {
        let start = movement_at(span.start).map_or(span.start, |it| it.start.samples(rate) as u64);
        let end = movement_at(span.end).map_or(span.end, |it| it.end.first_sample(rate));
        match turns.last_mut().filter(|earlier| earlier.end >= start) {
            Some(earlier) => earlier.end = end,
            None => turns.push(start..end),
        }
    }
    turns
}
