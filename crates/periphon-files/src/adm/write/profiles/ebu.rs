//! The profile for the EBU's renderer. Every pack and every block is kept, in the coordinates that it was set in.

use periphon_core::model::{Headphones, SpeakerBlock, System};

use crate::Programme;
use crate::adm::common;
use crate::adm::write::error::WriteError;
use crate::adm::write::loss::{Loss, LossKind};
use crate::adm::write::plan::{Blocks, Dialect, Feed, Plan, PlannedChannel, PlannedPack, Rules, flattened};
use crate::programme::AudioSource;
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::time::{Span, Timed};

pub(super) const RULES: Rules = Rules {
    plan,
    check_rate: |_| Ok(()),
    // The renderer refuses a stream format that names both a pack and a channel.
    dialect: Dialect { time_decimals: 9, has_named_zones: false, has_dialogue: false, streams_name_packs: false },
};

/// Audio beyond this, 96 dB over full scale, is clipped. Readers refuse an absurd gain.
const MOST_HEADROOM: f32 = 65_536.0;
/// Lowering the audio by more than this, 24 dB, is listed as a loss.
const HARMLESS_HEADROOM: f32 = 16.0;

fn plan<'a>(programme: &'a Programme, audio: &dyn AudioSource) -> Result<Plan<'a>, WriteError> {
    let mut plan = Plan::new(programme);
    for pack in programme.packs.iter().filter(|pack| !pack.channels.is_empty()) {
        let common = common_bed(pack).filter(|_| !programme.is_head_locked(pack));
        let mut channels = Vec::new();
        for channel in &pack.channels {
            if common.is_none() && matches!(channel.definition, TypeDefinition::DirectSpeakers { system: Some(_), .. })
            {
                plan.losses.push(Loss::of(LossKind::MappingRules, channel));
            }
            channels.push(plan_channel(programme, audio, pack, channel, &mut plan.losses));
        }
        plan.packs.push(PlannedPack {
            object_name: programme.object_of(pack).map_or(&pack.format, |object| &object.name).clone(),
            pack_name: pack.format.clone(),
            window: pack.window,
            common,
            channels,
        });
    }
    plan.packs.sort_by_key(PlannedPack::pack_type);
    Ok(plan)
}

fn plan_channel<'a>(
    programme: &'a Programme,
    audio: &dyn AudioSource,
    pack: &'a Pack,
    channel: &'a Channel,
    losses: &mut Vec<Loss>,
) -> PlannedChannel<'a> {
    let planned = |is_lfe: bool, scale: f32, blocks: Blocks<'a>| PlannedChannel {
        name: channel.name.clone(),
        is_lfe,
        feeds: vec![Feed::new(&channel.tracks, scale)],
        blocks,
    };
    // The renderer takes a gain only from an object's block, so for the other types it goes into the audio.
    let gain = programme.gain(pack) as f32;
    let is_head_locked = programme.is_head_locked(pack);
    match &channel.definition {
        TypeDefinition::DirectSpeakers { blocks, is_lfe, .. } => {
            let mut blocks = blocks.to_vec();
            blocks.iter_mut().for_each(|block| block.value.headphones.is_head_locked |= is_head_locked);
            planned(*is_lfe, gain, Blocks::DirectSpeakers(blocks))
        }
        TypeDefinition::Hoa(blocks) => {
            let mut blocks = blocks.clone();
            blocks.iter_mut().for_each(|block| block.value.headphones.is_head_locked |= is_head_locked);
            planned(false, gain, Blocks::Hoa(blocks))
        }
        TypeDefinition::Objects { motion, is_lfe } => {
            let headroom = headroom(audio, channel);
            if headroom > HARMLESS_HEADROOM {
                losses.push(Loss::of(LossKind::Resolution, channel));
            }
            let raised = move || {
                let mut motion = flattened(programme, pack, motion);
                motion.blocks.iter_mut().for_each(|block| block.value.gain *= headroom);
                motion
            };
            planned(*is_lfe, headroom.recip(), Blocks::Objects(Box::new(raised)))
        }
    }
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
