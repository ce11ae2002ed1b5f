//! Spatial coding: any number of objects, as a given number that sounds as much like them as it can.
//!
//! It is the dynamic global clustering of Tsingos, Gallo and Drettakis (2004). Each coded object is a *slot*.
//!
//! 1. Objects that a listener could tell apart, by kind or by presentation, are put in separate *partitions*.
//! 2. [`survey`] finds when each object sounds. By that the slots are shared out among the partitions.
//! 3. A partition that has a slot for all that ever sounds at once loses nothing: in [`packing`] its objects take turns.
//! 4. For any other, [`loudness`] weighs its objects every 20 ms, [`clusters`] groups them, and [`schedule`] turns the
//!    groups into crossfades and blocks.
//!
//! The audio is not stored. [`audio`] mixes each slot's signal when it is read.

mod audio;
mod clusters;
mod features;
mod loudness;
mod packing;
mod schedule;
mod slot;
mod survey;
mod threads;

use std::sync::Arc;

use periphon_core::model::HeadphoneDistance;

use crate::Programme;
use crate::programme::ContentKind;
use crate::programme::audio::TrackRef;
use crate::programme::interaction::{AudioObject, Limits};
use crate::programme::loss::{Loss, LossKind};
use crate::programme::pack::{Channel, Monitoring, Pack, TypeDefinition};
use crate::time::Span;
use crate::writing::WriteError;
use audio::CodedAudio;
use slot::{Input, Slot};
use survey::Activity;

/// The share of the work that the survey is.
const SURVEY: f64 = 0.3;

/// What objects must have in common to share a slot, since a master says it once for the whole of an object.
#[derive(Clone, PartialEq)]
struct Common {
    /// Empty unless some presentation treats the group in its own way.
    group: String,
    kind: ContentKind,
    /// The name and the limits of an audio object that a listener may change.
    interactive: Option<(String, Limits)>,
    can_be_ducked: bool,
    distance: HeadphoneDistance,
    is_lfe: bool,
}

struct Partition {
    common: Common,
    monitoring: Option<Monitoring>,
    /// As indices in the list of inputs.
    members: Vec<usize>,
}

/// Leaves the programme with at most `most` objects. Its beds and its Ambisonics stay as they are.
///
/// `progress` is told the share that is done, and cancels by returning false.
pub(crate) fn code(
    programme: &mut Programme,
    most: usize,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Vec<Loss>, WriteError> {
    if programme.channels().filter(|(_, channel)| channel.motion().is_some()).count() <= most {
        return Ok(Vec::new());
    }
    let mut losses = Vec::new();
    let (inputs, mut partitions) = take_objects(programme, &mut losses);
    let source = programme.playable_audio()?;
    let activities = survey::survey(source, &inputs, &mut |share| progress(SURVEY * share))?;
    partitions.iter_mut().for_each(|it| it.members.retain(|&input| !activities[input].spans.is_empty()));
    partitions.retain(|partition| !partition.members.is_empty());

    let packed: Vec<Vec<Slot>> =
        partitions.iter().map(|it| packing::pack(&it.members, &inputs, &activities, source.rate())).collect();
    let counts = share_out(most, &partitions, &packed, &activities)?;
    let crowded = || (0..partitions.len()).filter(|&index| counts[index] < packed[index].len());
    let jobs: Vec<(&[usize], usize)> = crowded().map(|index| (&partitions[index].members[..], counts[index])).collect();
    let (clustered, of_clusters) =
        schedule::run(source, &inputs, &jobs, &mut |share| progress(SURVEY + (1.0 - SURVEY) * share))?;
    losses.extend(of_clusters);
    let crowded: Vec<usize> = crowded().collect();
    let mut slots = packed;
    crowded.into_iter().zip(clustered).for_each(|(index, own)| slots[index] = own);

    let first_track = source.tracks();
    let mut signals = Vec::new();
    for (partition, slots) in partitions.iter().zip(slots) {
        for slot in slots.into_iter().filter(|slot| !slot.signal.routes.is_empty()) {
            let name = match slot.signal.routes.keys().collect::<Vec<_>>()[..] {
                [&only] => inputs[only].name.clone(),
                _ => format!("Cluster {}", signals.len() + 1),
            };
            let definition = TypeDefinition::Objects { motion: Arc::new(slot.motion), is_lfe: partition.common.is_lfe };
            add_slot(
                programme,
                partition,
                Channel { name, tracks: vec![TrackRef::new(first_track + signals.len())], definition },
            );
            signals.push(slot.signal);
        }
    }
    programme.audio = programme.audio.take().map(|source| Box::new(CodedAudio { source, inputs, signals }) as _);
    Ok(losses)
}

/// Takes the objects out of the programme.
fn take_objects(programme: &mut Programme, losses: &mut Vec<Loss>) -> (Vec<Input>, Vec<Partition>) {
    let (objects, others) = std::mem::take(&mut programme.packs).into_iter().partition(Pack::has_objects);
    programme.packs = others;
    let objects: Vec<Pack> = objects;
    let mut inputs = Vec::new();
    let mut partitions: Vec<Partition> = Vec::new();
    for pack in objects {
        for channel in &pack.channels {
            let TypeDefinition::Objects { motion, is_lfe } = &channel.definition else { continue };
            // An object that may be changed in any way is one of a file that has set no limits, and no reason to part.
            let stated = programme.object_of(&pack).filter(|object| object.has_stated_limits());
            let interactive = stated.filter(|object| object.limits != Limits::FREE);
            losses
                .extend((stated.is_some() && interactive.is_none()).then(|| Loss::of(LossKind::Interaction, channel)));
            let is_plain = programme.presentations.play_alike(&pack.group, "");
            let common = Common {
                group: if is_plain { String::new() } else { pack.group.clone() },
                kind: pack.kind,
                interactive: interactive.map(|object| (object.name.clone(), object.limits)),
                can_be_ducked: programme.objects_of(&pack).all(|object| object.can_be_ducked),
                distance: channel.definition.headphone_distance(),
                is_lfe: *is_lfe,
            };
            match partitions.iter_mut().find(|partition| partition.common == common) {
                Some(partition) => partition.members.push(inputs.len()),
                None => partitions.push(Partition { common, monitoring: pack.monitoring, members: vec![inputs.len()] }),
            }
            inputs.push(Input {
                name: programme.name_of_channel(&pack, channel).to_owned(),
                tracks: channel.tracks.clone(),
                motion: programme.flattened(&pack, motion, programme.own_gain(&pack)).placed_in(pack.window),
            });
        }
    }
    (inputs, partitions)
}

/// How many slots each partition gets: one, and then by its loudness, up to the number that it is `packed` into.
fn share_out(
    most: usize,
    partitions: &[Partition],
    packed: &[Vec<Slot>],
    activities: &[Activity],
) -> Result<Vec<usize>, WriteError> {
    let spare = most.checked_sub(partitions.len()).ok_or(WriteError::TooFewObjects { needed: partitions.len() })?;
    let loudness = |partition: &Partition| partition.members.iter().map(|&input| activities[input].loudness).sum();
    let demands: Vec<f64> = partitions.iter().map(loudness).collect();
    let mut counts = vec![1; partitions.len()];
    for _ in 0..spare {
        let claim = |index: &usize| demands[*index] / counts[*index] as f64;
        let wanting = (0..counts.len()).filter(|&index| counts[index] < packed[index].len());
        let Some(first) = wanting.max_by(|a, b| claim(a).total_cmp(&claim(b))) else { break };
        counts[first] += 1;
    }
    Ok(counts)
}

fn add_slot(programme: &mut Programme, partition: &Partition, channel: Channel) {
    let Common { group, kind, interactive, can_be_ducked, .. } = partition.common.clone();
    let (name, limits) = interactive.unwrap_or((channel.name.clone(), Limits::default()));
    let window = Span::of_frames(0..programme.frames(), programme.rate());
    let pack = Pack {
        window,
        group,
        kind,
        monitoring: partition.monitoring,
        ..Pack::new(channel.name.clone(), vec![channel])
    };
    programme.add(AudioObject { limits, can_be_ducked, ..AudioObject::fixed(None, &name) }, pack);
}
