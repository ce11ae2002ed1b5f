//! The profile for the EBU's renderer. Every pack and every block is kept, in the coordinates that it was set in.

use periphon_core::Screen;
use periphon_core::model::{Headphones, SpeakerBlock, System};

use crate::Programme;
use crate::adm::common;
use crate::adm::write::plan::{Blocks, Dialect, Fault, Plan, PlannedChannel, PlannedPack, PlannedProgramme, Rules};
use crate::programme::interaction::Limits;
use crate::programme::loss::{Loss, LossKind};
use crate::programme::motion::Motion;
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::programme::{ATMOS_TITLE, AudioSource};
use crate::time::{Span, Time, Timed};
use crate::writing::audio::Feed;
use crate::writing::placement::{self, Placements};
use crate::writing::{self, WriteError};

pub(super) const RULES: Rules = Rules {
    plan,
    check_rate: |_| Ok(()),
    faults,
    dialect: Dialect {
        time_decimals: 9,
        has_named_zones: false,
        states_mixtures: false,
        longest_name: usize::MAX,
        prefers_rf64: false,
        // The renderer refuses a stream format that names both a pack and a channel.
        streams_name_packs: false,
    },
};

/// Audio beyond this, 96 dB over full scale, is clipped. Readers refuse an absurd gain.
const MOST_HEADROOM: f32 = 65_536.0;
/// Lowering the audio by more than this, 24 dB, is listed as a loss.
const HARMLESS_HEADROOM: f32 = 16.0;

/// What keeps the EBU's renderer from opening a master, or from playing it as Periphon does.
fn faults(programme: &Programme) -> Vec<Fault> {
    let has_timed_hoa = |channel: &Channel| matches!(&channel.definition, TypeDefinition::Hoa(all) if all.len() > 1);
    let packs = |is_faulty: &dyn Fn(&Pack) -> bool| -> Vec<&str> {
        programme.packs.iter().filter(|pack| is_faulty(pack)).map(|pack| programme.name_of(pack)).collect()
    };
    let is_changed = |pack: &Pack| programme.own_gain(pack) != 1.0 || programme.is_moved(pack);
    let faults = [
        Fault::unless(!programme.spelling.streams_name_packs, "A stream format names both a pack and a channel"),
        Fault::unless(!programme.spelling.has_faulty_times, "The times of some blocks overlap or do not add up"),
        Fault::unless(programme.sample_format().is_none_or(|it| !it.is_float()), "The samples are not integers"),
        Fault::of("Ambisonics has several blocks", packs(&|pack| pack.channels.iter().any(has_timed_hoa)).into_iter()),
        Fault::of("A pack is binaural", packs(&|pack| pack.is_binaural).into_iter()),
        Fault::of("An audioObject has a gain, a mute or an offset of its own", packs(&is_changed).into_iter()),
    ];
    faults.into_iter().flatten().collect()
}

/// The renderer takes no gain from a programme or an audioObject. So a pack is written once for each gain that a
/// presentation gives it, and each presentation is a programme that refers to its own.
fn plan<'a>(programme: &'a Programme, audio: &dyn AudioSource) -> Result<Plan<'a>, WriteError> {
    let presentations = &programme.presentations;
    let name = |index: usize| match presentations.list.get(index) {
        Some(presentation) => presentation.name.clone(),
        // Other programs would hold the file to the Atmos profile.
        None if programme.title == ATMOS_TITLE => "Master".to_owned(),
        None => programme.title.clone(),
    };
    let mut plan = Plan {
        programmes: (0..presentations.count())
            .map(|it| PlannedProgramme { name: name(it), contents: vec![] })
            .collect(),
        screen: Some(programme.reference_screen).filter(|&screen| screen != Screen::REFERENCE),
        deepest_ducking: programme.deepest_ducking,
        losses: writing::unselected(programme).into_iter().collect(),
        ..Plan::default()
    };
    plan.losses.extend(programme.delivery.as_ref().map(|_| Loss::of_all(LossKind::Delivery)));

    let mut packs: Vec<&Pack> = programme.packs.iter().filter(|pack| !pack.channels.is_empty()).collect();
    packs.sort_by_key(|pack| (!pack.components().is_empty(), pack.has_objects()));
    let mut placements = Placements::default();
    for pack in packs {
        list_losses(programme, audio, pack, &mut placements, &mut plan.losses);
        let set = presentations.set_of(&pack.group).filter(|_| presentations.rivals(&pack.group).count() > 1);
        let first = plan.packs.len();
        let mut gains = Vec::new();
        for index in 0..presentations.count() {
            // A listener may put a group in the place of the one of its set that plays.
            let mut levels =
                presentations.rivals(&pack.group).chain([&*pack.group]).map(|it| presentations.level(index, it));
            let Some(gain) = levels.find(|level| level.is_on).map(|level| level.gain.amplitude()) else { continue };
            let copy = gains.iter().position(|&known| known == gain).unwrap_or_else(|| {
                let shares_tracks_of = (pack.has_objects() && !gains.is_empty()).then_some(first);
                plan.packs.push(PlannedPack { shares_tracks_of, ..plan_pack(programme, audio, pack, gain) });
                gains.push(gain);
                gains.len() - 1
            });
            let set = set.map(|set| (set, presentations.exclusive[set].name.clone()));
            plan.programmes[index].add(first + copy, &plan.packs[first + copy], &pack.group, set);
        }
        // No programme plays it, but it is not for the writer to drop.
        plan.packs.extend(gains.is_empty().then(|| plan_pack(programme, audio, pack, 1.0)));
    }
    for (index, planned) in plan.programmes.iter_mut().enumerate() {
        planned
            .contents
            .sort_by_key(|content| content.set.is_some() && !presentations.level(index, &content.name).is_on);
    }
    Ok(plan)
}

fn list_losses(
    programme: &Programme,
    audio: &dyn AudioSource,
    pack: &Pack,
    placements: &mut Placements,
    losses: &mut Vec<Loss>,
) {
    let is_common = common_bed(pack).is_some() && !programme.is_head_locked(pack);
    let has_outer_limits = programme.objects_of(pack).rev().skip(1).any(|outer| outer.limits != Limits::default());
    for channel in &pack.channels {
        let needs_rules = match &channel.definition {
            TypeDefinition::DirectSpeakers { blocks, is_lfe, system: system @ Some(_) } if !is_common => {
                blocks.iter().any(|block| {
                    let [with, without] =
                        [*system, None].map(|system| placement::source(&block.value, *is_lfe, system));
                    !placements.are_alike(&with, &without)
                })
            }
            _ => false,
        };
        let kinds = [
            (LossKind::Interaction, has_outer_limits),
            (LossKind::MappingRules, needs_rules),
            (LossKind::Resolution, channel.motion().is_some() && headroom(audio, channel) > HARMLESS_HEADROOM),
        ];
        losses.extend(kinds.into_iter().filter(|(_, is_lost)| *is_lost).map(|(kind, _)| Loss::of(kind, channel)));
    }
}

/// `gain` is that of a presentation, as an amplitude.
fn plan_pack<'a>(programme: &'a Programme, audio: &dyn AudioSource, pack: &'a Pack, gain: f64) -> PlannedPack<'a> {
    let gain = gain * programme.own_gain(pack);
    let channels = pack.channels.iter().map(|channel| plan_channel(programme, audio, pack, channel, gain)).collect();
    PlannedPack {
        pack_name: pack.format.clone(),
        kind: pack.kind,
        limits: programme.object_of(pack).map(|object| object.limits).unwrap_or_default(),
        can_be_ducked: programme.objects_of(pack).all(|object| object.can_be_ducked),
        common: common_bed(pack).filter(|_| !programme.is_head_locked(pack)),
        ..PlannedPack::new(programme.name_of(pack), pack.window, channels)
    }
}

fn plan_channel<'a>(
    programme: &'a Programme,
    audio: &dyn AudioSource,
    pack: &'a Pack,
    channel: &'a Channel,
    gain: f64,
) -> PlannedChannel<'a> {
    let planned = |is_lfe: bool, scale: f32, blocks: Blocks<'a>| PlannedChannel {
        name: channel.name.clone(),
        is_lfe,
        feeds: vec![Feed::new(&channel.tracks, scale)],
        blocks,
    };
    // The renderer takes a gain only from an object's block, so for the other types it goes into the audio.
    let is_head_locked = programme.is_head_locked(pack);
    match &channel.definition {
        TypeDefinition::DirectSpeakers { blocks, .. } => {
            let mut blocks = blocks.to_vec();
            blocks.iter_mut().for_each(|block| block.value.headphones.is_head_locked |= is_head_locked);
            // The renderer warns of an LFE that has a label and no frequency.
            planned(channel.is_lfe(), gain as f32, Blocks::DirectSpeakers(blocks))
        }
        TypeDefinition::Hoa(blocks) => {
            let mut blocks = blocks.clone();
            blocks.iter_mut().for_each(|block| block.value.headphones.is_head_locked |= is_head_locked);
            planned(false, gain as f32, Blocks::Hoa(blocks))
        }
        TypeDefinition::Objects { motion, is_lfe } => {
            let headroom = headroom(audio, channel);
            let raised = move || fitted(programme.flattened(pack, motion, gain * f64::from(headroom)), pack.window);
            planned(*is_lfe, headroom.recip(), Blocks::Objects(Box::new(raised)))
        }
    }
}

/// The same sound, with no block that outlasts its object and no interpolation that outlasts its block.
fn fitted(mut motion: Motion, window: Span) -> Motion {
    let length = if window.end == Time::NEVER { Time::NEVER } else { window.end - window.start };
    let kept = motion.blocks.partition_point(|block| block.span.start < length);
    motion.blocks.truncate(kept.max(1));
    for Timed { span, value } in motion.blocks.iter_mut().filter(|block| block.span != Span::ALWAYS) {
        span.end = span.end.min(length.max(span.start));
        if span.end != Time::NEVER && f64::from(value.interpolation_length) > span.seconds() - 1e-6 {
            value.interpolation_length = f32::INFINITY;
        }
    }
    motion
}

/// What an object's audio is divided by to stay under full scale. It is a power of two, so no sample is rounded.
fn headroom(audio: &dyn AudioSource, channel: &Channel) -> f32 {
    let peak: f32 = channel.tracks.iter().map(|track| track.gain.abs() as f32 * audio.peak(track.track)).sum();
    peak.clamp(1.0, MOST_HEADROOM).log2().ceil().exp2()
}

/// The common definition that a bed is. The mapping rules apply only to a bed that is written as one of those.
fn common_bed(pack: &Pack) -> Option<(u32, Vec<u32>)> {
    let speakers = pack.channels.iter().map(standard_speaker).collect::<Option<Vec<_>>>()?;
    let labels: Vec<&str> = speakers.iter().map(|(label, _)| *label).collect();
    common::find_bed(&labels, speakers.first()?.1)
}

/// The label and the layout of a channel that plays one loudspeaker of a standard layout throughout.
fn standard_speaker(channel: &Channel) -> Option<(&str, System)> {
    let TypeDefinition::DirectSpeakers { blocks, system, .. } = &channel.definition else { return None };
    match &blocks[..] {
        [Timed { span: Span::ALWAYS, value: SpeakerBlock { labels, gain: 1.0, headphones, .. } }]
            if *headphones == Headphones::default() =>
        {
            Some((labels.first()?, (*system)?))
        }
        _ => None,
    }
}
