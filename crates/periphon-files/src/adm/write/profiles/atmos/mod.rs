//! The Dolby Atmos master profile: a 7.1.2 bed, then Cartesian objects that move in short steps.

mod bed;
mod dbmd;
mod hoa;
mod objects;
mod still;

use std::rc::Rc;

use periphon_core::model::{Headphones, SpeakerBlock};
use periphon_core::{Renderer, Zone};

use crate::Programme;
use crate::adm::write::error::WriteError;
use crate::adm::write::loss::{Loss, LossKind};
use crate::adm::write::plan::{Blocks, Dialect, Feed, Plan, PlannedChannel, PlannedPack, Rules, flattened};
use crate::programme::motion::Motion;
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::programme::{AudioSource, Monitoring};
use crate::time::{Span, Time, Timed};
use bed::Bed;
use still::StillObjects;

pub(super) const RULES: Rules = Rules {
    plan,
    check_rate,
    dialect: Dialect { time_decimals: 5, has_named_zones: true, has_dialogue: true, streams_name_packs: true },
};

const ID: &str = "atmos";
const MOST_OBJECTS: usize = 118;

fn check_rate(rate: u32) -> Result<(), WriteError> {
    match rate {
        48_000 | 96_000 => Ok(()),
        _ => Err(WriteError::SampleRate { profile: ID, needed: "48 or 96 kHz", rate }),
    }
}

fn plan<'a>(programme: &'a Programme, audio: &dyn AudioSource) -> Result<Plan<'a>, WriteError> {
    let rate = audio.rate();
    let channels = || programme.packs.iter().flat_map(|pack| pack.channels.iter().map(move |channel| (pack, channel)));
    let count = channels().filter(|(_, channel)| matches!(channel.definition, TypeDefinition::Objects { .. })).count();
    if count > MOST_OBJECTS {
        return Err(WriteError::TooManyObjects { profile: ID, most: MOST_OBJECTS, count });
    }

    let mut plan = Plan::new(programme);
    let mut bed = Bed::new();
    let mut rooms = Rooms::default();
    let mut still = StillObjects::new(MOST_OBJECTS - count);
    let mut decoders = hoa::Decoders::default();
    for (pack, channel) in channels() {
        let mut asked = channel.definition.headphones();
        if programme.is_head_locked(pack) || asked.any(|asked| asked != Headphones::default()) {
            plan.losses.push(Loss::of(LossKind::Headphones, channel));
        }
        let room = rooms.get(pack.monitoring);
        // A loudspeaker's signal goes to its own channel of the bed, or to a still object, or else is mixed down.
        let mut play = |name: &str, block: &SpeakerBlock, is_lfe: bool, span: Span, gain: f64| {
            let span = span.within(pack.window);
            let frames = span.start.first_sample(rate)..span.end.first_sample(rate);
            let feed = Feed { frames, ..Feed::new(&channel.tracks, (programme.gain(pack) * gain) as f32) };
            let is_still = bed::own_channel(block, is_lfe).is_none() && still.add(name, block, &room, &feed);
            if !is_still && !bed.add(block, is_lfe, &feed) {
                let loss = Loss::of(LossKind::BedDownmix, channel);
                plan.losses.extend(Some(loss).filter(|loss| !plan.losses.contains(loss)));
            }
        };
        match &channel.definition {
            TypeDefinition::DirectSpeakers { blocks, is_lfe, .. } => {
                for Timed { span, value: block } in blocks.iter() {
                    play(&channel.name, block, *is_lfe, *span, block.gain);
                }
            }
            TypeDefinition::Objects { motion, .. } => {
                let object = plan_object(programme, pack, channel, motion, room, &mut plan.losses);
                plan.packs.push(object);
            }
            TypeDefinition::Hoa(blocks) => {
                for Timed { span, value: block } in blocks {
                    for (speaker, gain) in decoders.decode(pack, block.harmonic) {
                        let block = SpeakerBlock::towards(Some(&speaker.label), speaker.nominal);
                        play(&speaker.name, &block, false, *span, gain.into());
                    }
                }
                plan.losses.push(Loss::of(LossKind::HoaDecoded, channel));
            }
        }
    }
    plan.packs.insert(0, whole_pack(programme, "Bed", bed.channels));
    plan.packs.extend(
        still.into_channels(programme).map(|channel| whole_pack(programme, &channel.name.clone(), vec![channel])),
    );
    plan.chunks.push((*b"dbmd", dbmd::encode()));
    Ok(plan)
}

/// The renderers that convert positions. Each is slow to build, and most packs share one.
#[derive(Default)]
struct Rooms(Vec<(Option<Monitoring>, Rc<Renderer>)>);

impl Rooms {
    fn get(&mut self, monitoring: Option<Monitoring>) -> Rc<Renderer> {
        if let Some((_, room)) = self.0.iter().find(|(known, _)| *known == monitoring) {
            return room.clone();
        }
        let room = Rc::new(objects::room(monitoring));
        self.0.push((monitoring, room.clone()));
        room
    }
}

/// In this profile every audioObject lasts as long as the audio.
fn whole_pack<'a>(programme: &Programme, name: &str, channels: Vec<PlannedChannel<'a>>) -> PlannedPack<'a> {
    let window = Span::new(None, Time::of_sample(programme.frames(), programme.rate()));
    PlannedPack { object_name: name.to_owned(), pack_name: name.to_owned(), window, common: None, channels }
}

/// The profile's blocks have no gain, so that goes into the audio.
fn plan_object<'a>(
    programme: &'a Programme,
    pack: &'a Pack,
    channel: &'a Channel,
    motion: &'a Motion,
    room: Rc<Renderer>,
    losses: &mut Vec<Loss>,
) -> PlannedPack<'a> {
    let keyframes = move || {
        let mut motion = flattened(programme, pack, motion);
        for style in &mut motion.styles {
            if let Some(mask) = Zone::from_regions(&style.regions).filter(|_| !style.regions.is_empty()) {
                (style.zone, style.elevation_on) = mask;
            }
        }
        motion.to_keyframes(pack.window, programme.rate())
    };
    let gains = keyframes();
    losses.extend(objects::lost(motion, &gains).map(|kind| Loss::of(kind, channel)));
    let name = match programme.object_of(pack) {
        Some(object) if pack.channels.len() == 1 => &object.name,
        _ => &channel.name,
    };
    let planned = PlannedChannel {
        name: name.clone(),
        is_lfe: false,
        feeds: vec![Feed { gains: Some(gains), ..Feed::new(&channel.tracks, 1.0) }],
        blocks: Blocks::Objects(Box::new(move || {
            objects::steps(&keyframes(), &room, programme.frames(), programme.rate())
        })),
    };
    whole_pack(programme, name, vec![planned])
}
