//! Clustering frame by frame, and turning the clusters into crossfades and blocks.
//!
//! What is decided for a frame holds at its end. During the frame, an object that changes slot is crossfaded, and each
//! slot moves to its new centroid.

use std::collections::BTreeSet;
use std::ops::Range;

use super::clusters::{Grouping, Member};
use super::features::{self, Classes, Features};
use super::loudness::{self, LOOK_AHEAD, Level};
use super::slot::{Input, Route, Slot};
use super::threads::Readers;
use crate::programme::AudioSource;
use crate::programme::loss::{Loss, LossKind};
use crate::programme::motion::{Motion, ObjectBlock};
use crate::time::{Span, Timed};
use crate::writing::WriteError;

const FRAMES_PER_SECOND: u32 = 50;
/// The frames that are measured in one go.
const BATCH: usize = 64;
/// The frames that are read in one go.
const READ: usize = 4;
/// A centroid stays where it is until it has moved this far, which is half a degree on the walls.
const DEAD_BAND: f64 = 0.009;

/// Clusters each of the `partitions`, which are the indices of their inputs and their numbers of slots.
pub(super) fn run(
    source: &dyn AudioSource,
    inputs: &[Input],
    partitions: &[(&[usize], usize)],
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<(Vec<Vec<Slot>>, Vec<Loss>), WriteError> {
    let rate = source.rate();
    let length = u64::from(rate.div_ceil(FRAMES_PER_SECOND));
    let mut readers = Readers::new(source);
    let mut schedulers: Vec<Scheduler> =
        partitions.iter().map(|&(own, slots)| Scheduler::new(inputs, own, slots, rate)).collect();
    let count = if partitions.is_empty() { 0 } else { source.frames().div_ceil(length) + LOOK_AHEAD as u64 };
    for first in (0..count).step_by(BATCH) {
        if !progress(first as f64 / count as f64) {
            return Err(WriteError::Cancelled);
        }
        let batch = first..count.min(first + BATCH as u64);
        let mut objects: Vec<&mut Object> = schedulers.iter_mut().flat_map(|it| &mut it.objects).collect();
        readers.share(&mut objects, |reader, objects| {
            let mut samples = vec![0.0; READ * length as usize];
            for frame in batch.clone().step_by(READ) {
                for object in &mut *objects {
                    object.input.read(reader, frame * length, rate, &mut samples)?;
                    samples.chunks_mut(length as usize).for_each(|frame| object.level.measure(frame, rate));
                }
            }
            Ok(())
        })?;
        for ahead in batch {
            schedulers.iter_mut().flat_map(|it| &mut it.objects).for_each(|object| object.level.advance());
            if let Some(start) = ahead.checked_sub(LOOK_AHEAD as u64).map(|frame| frame * length) {
                schedulers.iter_mut().for_each(|it| it.step(start..source.frames().min(start + length)));
            }
        }
    }
    let objects = schedulers.iter().flat_map(|scheduler| &scheduler.objects);
    let losses = objects.flat_map(|it| it.lost.iter().map(|&kind| Loss::new(kind, &it.input.name, &it.input.tracks)));
    let losses = losses.collect();
    Ok((schedulers.into_iter().map(|scheduler| scheduler.slots).collect(), losses))
}

struct Object<'a> {
    /// In the list of all inputs.
    index: usize,
    input: &'a Input,
    level: Level,
    /// The slot that clustering has given it. None while it is silent or masked.
    planned: Option<usize>,
    /// The slot that its audio is in, as of the end of the last frame.
    routed: Option<usize>,
    lost: BTreeSet<LossKind>,
}

/// An active object at the end of the frame.
struct Placed {
    /// In the partition's list.
    object: usize,
    block: ObjectBlock,
    features: Features,
    class: usize,
}

/// One partition.
struct Scheduler<'a> {
    objects: Vec<Object<'a>>,
    slots: Vec<Slot>,
    classes: Classes,
    rate: u32,
}

impl<'a> Scheduler<'a> {
    fn new(inputs: &'a [Input], members: &[usize], count: usize, rate: u32) -> Self {
        let object = |&index: &usize| Object {
            index,
            input: &inputs[index],
            level: Level::default(),
            planned: None,
            routed: None,
            lost: BTreeSet::new(),
        };
        let mut slots: Vec<Slot> = (0..count).map(|_| Slot::default()).collect();
        slots.iter_mut().for_each(|slot| slot.signal.has_gains = true);
        Self { objects: members.iter().map(object).collect(), slots, classes: Classes::default(), rate }
    }

    fn step(&mut self, frames: Range<u64>) {
        let span = Span::of_frames(frames.clone(), self.rate);
        let mut placed = Vec::new();
        for (index, object) in self.objects.iter().enumerate().filter(|(_, object)| object.level.is_active()) {
            let Some(block) = object.input.motion.block_until(span.end) else { continue };
            let (features, class) = self.classes.features(&object.input.motion, &block);
            placed.push(Placed { object: index, block, features, class });
        }
        for object in self.objects.iter_mut().filter(|object| object.level.sounds_now()) {
            object.lost.extend(object.input.motion.movement_at(span.end).map(|_| LossKind::CutMovement));
        }
        let before: Vec<Option<usize>> = self.objects.iter().map(|object| object.routed).collect();
        self.decide(&placed, frames.start == 0);
        for slot in 0..self.slots.len() {
            self.add_blocks(slot, span, &placed, &before);
        }
        self.add_routes(frames, &before);
    }

    /// Sets each object's `planned` and `routed`.
    fn decide(&mut self, placed: &[Placed], is_first: bool) {
        let levels: Vec<&Level> = placed.iter().map(|it| &self.objects[it.object].level).collect();
        let masked = loudness::masked(&levels, placed.len().saturating_sub(self.slots.len()));
        let audible: Vec<&Placed> =
            placed.iter().enumerate().filter(|(index, _)| !masked.contains(index)).map(|(_, it)| it).collect();
        let member = |placed: &&Placed| {
            let object = &self.objects[placed.object];
            Member { features: placed.features, weight: object.level.weight(), slot: object.planned }
        };
        let mut members: Vec<Member> = audible.iter().map(member).collect();
        let mut must_wait = Grouping::of(&mut members, self.slots.len()).was_vacated;
        // A slot must not move away while the sound that it had is fading out of it. So its new members wait a frame.
        for (slot, must_wait) in must_wait.iter_mut().enumerate() {
            *must_wait &= !is_first && self.objects.iter().any(|it| it.routed == Some(slot) && it.level.sounds_now());
        }

        let earlier: Vec<Option<usize>> = self.objects.iter_mut().map(|object| object.routed.take()).collect();
        self.objects.iter_mut().for_each(|object| object.planned = None);
        for (placed, member) in audible.iter().zip(&members) {
            let object = &mut self.objects[placed.object];
            let can_wait = earlier[placed.object].is_some() || !object.level.sounds_now();
            object.planned = member.slot;
            object.routed = if can_wait && member.slot.is_some_and(|slot| must_wait[slot]) {
                earlier[placed.object]
            } else {
                member.slot
            };
        }
        // A masked object has no say in the clusters. It goes with the nearest that is like it, or else is left out.
        for own in masked.into_iter().map(|index| &placed[index]) {
            let slot_of = |other: &Placed| self.objects[other.object].routed;
            let distance = |other: &Placed| {
                let stays = slot_of(other) == earlier[own.object];
                (other.features - own.features).norm() * if stays { 0.7 } else { 1.0 }
            };
            let like = audible.iter().filter(|other| other.class == own.class && slot_of(other).is_some());
            let routed = like.min_by(|a, b| distance(a).total_cmp(&distance(b))).and_then(|nearest| slot_of(nearest));
            let object = &mut self.objects[own.object];
            object.routed = routed;
            object.lost.extend((routed.is_none() && object.level.sounds_now()).then_some(LossKind::Culled));
        }
    }

    /// Gives a slot its blocks for `span`. `before` has each object's slot at the start of that.
    fn add_blocks(&mut self, slot: usize, span: Span, placed: &[Placed], before: &[Option<usize>]) {
        let mut own: Vec<&Placed> = placed.iter().filter(|it| self.objects[it.object].routed == Some(slot)).collect();
        own.sort_by(|a, b| self.objects[b.object].level.weight().total_cmp(&self.objects[a.object].level.weight()));
        let Some(&loudest) = own.first() else { return self.slots[slot].hold_until(span.end) };
        let is_shared = own.iter().filter(|it| self.objects[it.object].level.sounds_now()).count() > 1;
        for placed in own.iter().filter(|_| is_shared) {
            let kind = if placed.class == loudest.class { LossKind::Clustered } else { LossKind::Unlike };
            self.objects[placed.object].lost.insert(kind);
        }

        let motion = &self.objects[loudest.object].input.motion;
        let had = || (0..before.len()).filter(|&object| before[object] == Some(slot));
        // An object that has a slot to itself keeps its own blocks.
        if own.len() == 1
            && had().all(|object| object == loudest.object)
            && (had().count() == 1 || self.slots[slot].motion.blocks.is_empty())
        {
            let slot = &mut self.slots[slot];
            motion.part(span, self.rate).into_iter().for_each(|block| slot.push(motion, block));
            return slot.hold_until(span.end);
        }
        let member = |placed: &&Placed| {
            let object = &self.objects[placed.object];
            (&object.input.motion, placed.block, object.level.weight())
        };
        let members: Vec<(&Motion, ObjectBlock, f64)> = own.iter().map(member).collect();
        let value = ObjectBlock { interpolation_length: f32::INFINITY, ..features::centroid(&members) };
        let target = &mut self.slots[slot];
        let mut features_of = |motion: &Motion, block: &ObjectBlock| self.classes.features(motion, block).0;
        let last = target.motion.blocks.last().map(|last| features_of(&target.motion, &last.value));
        if own.len() > 1 && last.is_some_and(|last| (last - features_of(motion, &value)).norm() < DEAD_BAND) {
            target.hold_until(span.end);
        } else {
            target.push(motion, Timed { span, value });
        }
    }

    /// Notes which objects are in which slots during `frames`.
    fn add_routes(&mut self, frames: Range<u64>, before: &[Option<usize>]) {
        let fade = if frames.start == 0 { 0 } else { (frames.end - frames.start) as u32 };
        let mut peaks = vec![0.0; self.slots.len()];
        for (object, &before) in self.objects.iter().zip(before) {
            let has_changed = before != object.routed;
            if let Some(slot) = before {
                let route = self.slots[slot].signal.routes.get_mut(&object.index).and_then(|routes| routes.last_mut());
                if let Some(route) = route {
                    route.frames.end = frames.end;
                    route.fade_out = if has_changed { fade } else { 0 };
                }
                peaks[slot] += object.level.peak();
            }
            if let Some(slot) = object.routed.filter(|_| has_changed) {
                let route = Route { frames: frames.clone(), fade_in: fade, fade_out: 0 };
                self.slots[slot].signal.routes.entry(object.index).or_default().push(route);
                peaks[slot] += object.level.peak();
            }
        }
        self.slots.iter_mut().zip(peaks).for_each(|(slot, peak)| slot.signal.peak = slot.signal.peak.max(peak));
    }
}
