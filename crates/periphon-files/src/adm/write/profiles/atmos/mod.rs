//! The Dolby Atmos master profile: a 7.1.2 bed, then Cartesian objects that move in short steps.

mod bed;
mod faults;
mod objects;
mod still;

use std::rc::Rc;

use periphon_core::model::{HeadphoneDistance, Headphones, SpeakerBlock};
use periphon_core::{Renderer, Zone};

use crate::Programme;
use crate::adm::dbmd::Dbmd;
use crate::adm::write::plan::{Blocks, Dialect, Plan, PlannedChannel, PlannedPack, PlannedProgramme, Rules};
use crate::programme::loss::{Loss, LossKind};
use crate::programme::motion::Motion;
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::programme::{ATMOS_TITLE, AudioSource, Monitoring};
use crate::time::{Span, Timed};
use crate::writing::audio::Feed;
use crate::writing::hoa::Decoders;
use crate::writing::placement::{self, Placements};
use crate::writing::{self, WriteError};
use bed::Bed;
use still::StillObjects;

pub(super) const RULES: Rules = Rules {
    plan,
    check_rate,
    faults: faults::of,
    dialect: Dialect {
        time_decimals: 5,
        has_named_zones: true,
        states_mixtures: true,
        longest_name: faults::LONGEST_NAME,
        prefers_rf64: true,
        streams_name_packs: true,
    },
};

const ID: &str = "atmos";

fn check_rate(rate: u32) -> Result<(), WriteError> {
    if faults::RATES.contains(&rate) {
        Ok(())
    } else {
        Err(WriteError::SampleRate { profile: ID, needed: "48 or 96 kHz", rate })
    }
}

fn plan<'a>(programme: &'a Programme, _: &dyn AudioSource) -> Result<Plan<'a>, WriteError> {
    let count = programme.channels().filter(|(_, channel)| channel.motion().is_some()).count();
    if count > faults::MOST_OBJECTS {
        return Err(WriteError::TooManyObjects { profile: ID, most: faults::MOST_OBJECTS, count });
    }
    let mut planner = Planner {
        programme,
        bed: Bed::new(),
        still: StillObjects::new(faults::MOST_OBJECTS - count),
        objects: Vec::new(),
        rooms: Vec::new(),
        decoders: Decoders::default(),
        placements: Placements::default(),
        losses: writing::losses_of_one_mix(programme),
    };
    programme.channels().for_each(|(pack, channel)| planner.add(pack, channel));
    Ok(planner.finish())
}

struct Planner<'a> {
    programme: &'a Programme,
    bed: Bed<'a>,
    still: StillObjects<'a>,
    /// Each with its group and its binaural mode.
    objects: Vec<(PlannedChannel<'a>, &'a str, HeadphoneDistance)>,
    /// The renderers that convert positions. Each is slow to build, and most packs share one.
    rooms: Vec<(Option<Monitoring>, Rc<Renderer>)>,
    decoders: Decoders<'a>,
    placements: Placements,
    losses: Vec<Loss>,
}

impl<'a> Planner<'a> {
    fn add(&mut self, pack: &'a Pack, channel: &'a Channel) {
        let mode = channel.definition.headphone_distance();
        let as_written = Headphones::default().with_distance(mode);
        if self.programme.is_head_locked(pack) || channel.definition.headphones().any(|asked| asked != as_written) {
            self.lose(LossKind::Headphones, channel);
        }
        match &channel.definition {
            TypeDefinition::DirectSpeakers { blocks, is_lfe, system } => {
                for Timed { span, value: block } in blocks.iter() {
                    let feed = self.feed(pack, channel, *span, block.gain);
                    let Some(place) = self.play(pack, channel, &channel.name, block, *is_lfe, &feed) else { continue };
                    let original = placement::source(block, *is_lfe, *system);
                    if !place.with_source(|source| self.placements.are_alike(&original, source)) {
                        self.lose(LossKind::BedPlacement, channel);
                    }
                }
            }
            TypeDefinition::Objects { motion, is_lfe } => {
                if *is_lfe {
                    self.lose(LossKind::LfeObject, channel);
                }
                let object = self.plan_object(pack, channel, motion);
                self.objects.push((object, &pack.group, mode));
            }
            TypeDefinition::Hoa(blocks) => {
                for Timed { span, value: block } in blocks {
                    for (speaker, gain) in self.decoders.decode(pack, block.harmonic) {
                        let block = SpeakerBlock::towards(Some(&speaker.label), speaker.nominal);
                        let feed = self.feed(pack, channel, *span, gain.into());
                        self.play(pack, channel, &speaker.name, &block, false, &feed);
                    }
                }
                self.lose(LossKind::HoaDecoded, channel);
            }
        }
    }

    fn lose(&mut self, kind: LossKind, channel: &Channel) {
        let loss = Loss::of(kind, channel);
        self.losses.extend(Some(loss).filter(|loss| !self.losses.contains(loss)));
    }

    fn room(&mut self, monitoring: Option<Monitoring>) -> Rc<Renderer> {
        if let Some((_, room)) = self.rooms.iter().find(|(known, _)| *known == monitoring) {
            return room.clone();
        }
        let room = Rc::new(objects::room(monitoring));
        self.rooms.push((monitoring, room.clone()));
        room
    }

    /// The channel's signal during one of its blocks, at the amplitude `gain`.
    fn feed(&self, pack: &Pack, channel: &'a Channel, span: Span, gain: f64) -> Feed<'a> {
        Feed::during(&channel.tracks, self.programme.gain(pack) * gain, span.within(pack.window), self.programme.rate())
    }

    /// A loudspeaker's signal goes to its own channel of the bed, or to a still object, or else is mixed down.
    ///
    /// Returns its place, unless it was mixed down.
    fn play(
        &mut self,
        pack: &Pack,
        channel: &Channel,
        name: &str,
        block: &SpeakerBlock,
        is_lfe: bool,
        feed: &Feed<'a>,
    ) -> Option<bed::Place> {
        let mode = channel.definition.headphone_distance();
        let room = self.room(pack.monitoring);
        let is_lacking = bed::own_channel(block, is_lfe).is_none();
        if let Some(position) = is_lacking.then(|| self.still.add(name, block, mode, &room, feed)).flatten() {
            return Some(bed::Place::Still(position));
        }
        let mixed = self.bed.add(block, is_lfe, mode, feed);
        if mixed.has_other_mode {
            self.lose(LossKind::Headphones, channel);
        }
        if mixed.place.is_none() {
            self.lose(LossKind::BedDownmix, channel);
        }
        mixed.place
    }

    /// The profile's blocks have no gain, so that goes into the audio.
    fn plan_object(&mut self, pack: &'a Pack, channel: &'a Channel, motion: &'a Motion) -> PlannedChannel<'a> {
        let programme = self.programme;
        let flat = move || {
            let mut motion = programme.flattened(pack, motion, programme.gain(pack));
            for style in &mut motion.styles {
                if let Some(mask) = Zone::from_regions(&style.regions).filter(|_| !style.regions.is_empty()) {
                    (style.zone, style.elevation_on) = mask;
                }
            }
            motion
        };
        let gains = flat().to_keyframes(pack.window, programme.rate());
        let is_stepped = objects::is_stepped(motion, pack.window, programme.length());
        objects::lost(motion, &gains, is_stepped).for_each(|kind| self.lose(kind, channel));
        let room = self.room(pack.monitoring);
        let steps = move || match is_stepped {
            true => objects::own_steps(&flat(), &room, programme.length()),
            false => {
                let keyframes = flat().to_keyframes(pack.window, programme.rate());
                objects::steps(&keyframes, &room, programme.frames(), programme.rate())
            }
        };
        PlannedChannel {
            name: programme.name_of_channel(pack, channel).to_owned(),
            is_lfe: false,
            feeds: vec![Feed { gains: Some(gains), ..Feed::new(&channel.tracks, 1.0) }],
            blocks: Blocks::Objects(Box::new(steps)),
        }
    }

    fn finish(self) -> Plan<'a> {
        // In this profile every audioObject lasts as long as the audio.
        let window = Span::of_frames(0..self.programme.frames(), self.programme.rate());
        let mut planned = PlannedProgramme { name: ATMOS_TITLE.to_owned(), contents: Vec::new() };
        let mut modes = self.bed.modes.to_vec();
        let mut packs = vec![PlannedPack::new("Bed", window, self.bed.channels)];
        planned.add(0, &packs[0], "", None);
        let still = self.still.into_channels(self.programme).map(|(channel, mode)| (channel, "", mode));
        for (channel, group, mode) in self.objects.into_iter().chain(still) {
            let pack = PlannedPack::new(&channel.name.clone(), window, vec![channel]);
            planned.add(packs.len(), &pack, group, None);
            packs.push(pack);
            modes.push(mode);
        }
        let delivery = self.programme.delivery.clone().unwrap_or_default();
        let default_mode = delivery.binaural_mode.unwrap_or(HeadphoneDistance::Near);
        modes.iter_mut().filter(|mode| **mode == HeadphoneDistance::Dry).for_each(|mode| *mode = default_mode);
        let chunks = vec![(*b"dbmd", Dbmd { delivery, binaural_modes: modes }.encode())];
        Plan { programmes: vec![planned], packs, chunks, losses: self.losses, ..Plan::default() }
    }
}
