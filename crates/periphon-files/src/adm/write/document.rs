//! The `axml` and `chna` chunks of a plan (BS.2076, BS.2088), with one audioObject for each pack.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::blocks::BlockWriter;
use super::contents::{ContentWriter, FIRST_ID};
use super::interaction;
use super::markup::Name;
use super::plan::{Dialect, PackType, Plan, PlannedChannel, PlannedPack};
use crate::Programme;
use crate::time::{Span, Time};
use crate::writing::WriteError;

/// The first audioObject that is not a bed. The Atmos profile keeps ten ids for beds.
const FIRST_OBJECT_ID: usize = 0x100b;
/// The ids of a kind have four hexadecimal digits.
const LAST_ID: usize = 0xffff;
/// What the names of stream and track formats begin with.
const PCM_PREFIX: &str = "PCM_";
const PCM: &str = r#"formatLabel="0001" formatDefinition="PCM""#;

/// A pack, with the ids that it is written under.
struct NumberedPack<'a> {
    pack: &'a PlannedPack<'a>,
    /// The number in its audioObject's id.
    object: usize,
    /// The digits of its own id.
    digits: String,
    tracks: Vec<NumberedTrack<'a>>,
}

/// A channel, with the ids that it is written under.
struct NumberedTrack<'a> {
    channel: &'a PlannedChannel<'a>,
    /// The number in its UID.
    number: usize,
    /// Its track in the file, counted from 1.
    track: usize,
    /// The digits that its channel, stream and track formats share.
    digits: String,
}

pub(super) struct Document<'a> {
    programme: &'a Programme,
    plan: &'a Plan<'a>,
    dialect: Dialect,
    /// The length of the audio.
    end: Time,
    packs: Vec<NumberedPack<'a>>,
}

/// Counts the ids of one kind of element, for each type apart.
#[derive(Default)]
struct Ids(BTreeMap<PackType, usize>);

impl Ids {
    /// The digits of the common definition with this number, or else those of the next free id.
    fn next(&mut self, pack_type: PackType, common: Option<u32>) -> String {
        let number = common
            .map(|number| number as usize)
            .unwrap_or_else(|| *self.0.entry(pack_type).and_modify(|last| *last += 1).or_insert(FIRST_ID));
        format!("{:04x}{number:04x}", pack_type as u32)
    }
}

impl<'a> Document<'a> {
    pub fn new(programme: &'a Programme, plan: &'a Plan<'a>, dialect: Dialect) -> Result<Self, WriteError> {
        let mut pack_ids = Ids::default();
        let mut channel_ids = Ids::default();
        let mut object = FIRST_ID;
        let mut number = 0;
        let mut own_tracks = 0;
        let mut packs: Vec<NumberedPack> = Vec::new();
        for pack in &plan.packs {
            let pack_type = pack.pack_type();
            if pack_type != PackType::DirectSpeakers {
                object = object.max(FIRST_OBJECT_ID);
            }
            let mut tracks = Vec::new();
            for (index, channel) in pack.channels.iter().enumerate() {
                number += 1;
                let common = pack.common.as_ref().map(|(_, channels)| channels[index]);
                own_tracks += usize::from(pack.shares_tracks_of.is_none());
                let track = pack.shares_tracks_of.map_or(own_tracks, |other| packs[other].tracks[index].track);
                tracks.push(NumberedTrack { channel, number, track, digits: channel_ids.next(pack_type, common) });
            }
            let digits = pack_ids.next(pack_type, pack.common.as_ref().map(|(pack, _)| *pack));
            packs.push(NumberedPack { pack, object, digits, tracks });
            object += 1;
        }
        let end = Time::of_sample(programme.frames(), programme.rate()).unwrap_or_default();
        let contents: usize = plan.programmes.iter().map(|programme| programme.contents.len()).sum();
        if FIRST_OBJECT_ID + number + contents + plan.programmes.len() > LAST_ID {
            return Err(WriteError::TooManyChannels);
        }
        Ok(Self { programme, plan, dialect, end, packs })
    }

    fn tracks(&self) -> impl Iterator<Item = (&NumberedPack<'a>, &NumberedTrack<'a>)> {
        self.packs.iter().flat_map(|pack| pack.tracks.iter().map(move |track| (pack, track)))
    }

    /// The tracks whose formats the document must state, since they are not common definitions.
    fn own_tracks(&self) -> impl Iterator<Item = (&NumberedPack<'a>, &NumberedTrack<'a>)> {
        self.tracks().filter(|(numbered, _)| numbered.pack.common.is_none())
    }

    pub fn write_chna(&self, out: &mut dyn Write) -> io::Result<()> {
        let counts = [self.plan.tracks().count(), self.tracks().count()];
        out.write_all(counts.map(|count| (count as u16).to_le_bytes()).as_flattened())?;
        for (pack, NumberedTrack { number, track, digits, .. }) in self.tracks() {
            out.write_all(&(*track as u16).to_le_bytes())?;
            write!(out, "ATU_{number:08x}AT_{digits}_01AP_{}\0", pack.digits)?;
        }
        Ok(())
    }

    pub fn write_axml(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2016" xml:lang="en">"#)?;
        writeln!(out, "<coreMetadata><format><audioFormatExtended>")?;
        let objects: Vec<usize> = self.packs.iter().map(|pack| pack.object).collect();
        ContentWriter { out, plan: self.plan, dialect: self.dialect, end: self.end, objects: &objects }.write()?;
        self.write_objects(out)?;
        self.write_packs(out)?;
        self.write_channels(out)?;
        self.write_tracks(out)?;
        writeln!(out, "</audioFormatExtended></format></coreMetadata>\n</ebuCoreMain>")
    }

    fn name<'n>(&self, name: &'n str) -> Name<'n> {
        Name(name, self.dialect.longest_name)
    }

    /// The part of a stream format's or a track format's name that follows its prefix.
    fn name_after_prefix<'n>(&self, name: &'n str) -> Name<'n> {
        Name(name, self.dialect.longest_name - PCM_PREFIX.len())
    }

    fn write_objects(&self, out: &mut dyn Write) -> io::Result<()> {
        let decimals = self.dialect.time_decimals;
        for NumberedPack { pack, object, digits, tracks } in &self.packs {
            let name = self.name(&pack.object_name);
            write!(out, r#"<audioObject audioObjectID="AO_{object:04x}" audioObjectName="{name}""#)?;
            if pack.window != Span::ALWAYS {
                write!(out, r#" start="{}""#, pack.window.start.display(decimals))?;
            }
            if pack.window.end != Time::NEVER {
                write!(out, r#" duration="{}""#, (pack.window.end - pack.window.start).display(decimals))?;
            }
            interaction::write_attributes(out, pack)?;
            write!(out, "><audioPackFormatIDRef>AP_{digits}</audioPackFormatIDRef>")?;
            for track in tracks {
                write!(out, "<audioTrackUIDRef>ATU_{:08x}</audioTrackUIDRef>", track.number)?;
            }
            interaction::write_limits(out, pack.limits)?;
            writeln!(out, "</audioObject>")?;
        }
        Ok(())
    }

    fn write_packs(&self, out: &mut dyn Write) -> io::Result<()> {
        for NumberedPack { pack, digits, tracks, .. } in self.packs.iter().filter(|own| own.pack.common.is_none()) {
            let name = self.name(&pack.pack_name);
            let kind = type_attributes(pack.pack_type());
            write!(out, r#"<audioPackFormat audioPackFormatID="AP_{digits}" audioPackFormatName="{name}" {kind}>"#)?;
            for track in tracks {
                write!(out, "<audioChannelFormatIDRef>AC_{}</audioChannelFormatIDRef>", track.digits)?;
            }
            writeln!(out, "</audioPackFormat>")?;
        }
        Ok(())
    }

    fn write_channels(&self, out: &mut dyn Write) -> io::Result<()> {
        for (NumberedPack { pack, .. }, NumberedTrack { channel, digits, .. }) in self.own_tracks() {
            let name = self.name(&channel.name);
            let kind = type_attributes(pack.pack_type());
            writeln!(
                out,
                r#"<audioChannelFormat audioChannelFormatID="AC_{digits}" audioChannelFormatName="{name}" {kind}>"#
            )?;
            if channel.is_lfe {
                write!(out, r#"<frequency typeDefinition="lowPass">120</frequency>"#)?;
            }
            let length = pack.window.end.min(self.end).max(pack.window.start) - pack.window.start;
            BlockWriter { out, dialect: self.dialect, digits, length }.write(&channel.blocks)?;
            writeln!(out, "</audioChannelFormat>")?;
        }
        Ok(())
    }

    /// The stream formats, the track formats and the track UIDs.
    fn write_tracks(&self, out: &mut dyn Write) -> io::Result<()> {
        for (pack, NumberedTrack { channel, digits, .. }) in self.own_tracks() {
            let name = self.name_after_prefix(&channel.name);
            write!(
                out,
                r#"<audioStreamFormat audioStreamFormatID="AS_{digits}" audioStreamFormatName="{PCM_PREFIX}{name}" {PCM}>"#
            )?;
            write!(out, "<audioChannelFormatIDRef>AC_{digits}</audioChannelFormatIDRef>")?;
            if self.dialect.streams_name_packs {
                write!(out, "<audioPackFormatIDRef>AP_{}</audioPackFormatIDRef>", pack.digits)?;
            }
            writeln!(out, "<audioTrackFormatIDRef>AT_{digits}_01</audioTrackFormatIDRef></audioStreamFormat>")?;
        }
        for (_, NumberedTrack { channel, digits, .. }) in self.own_tracks() {
            let name = self.name_after_prefix(&channel.name);
            write!(
                out,
                r#"<audioTrackFormat audioTrackFormatID="AT_{digits}_01" audioTrackFormatName="{PCM_PREFIX}{name}" {PCM}>"#
            )?;
            writeln!(out, "<audioStreamFormatIDRef>AS_{digits}</audioStreamFormatIDRef></audioTrackFormat>")?;
        }
        let rate = self.programme.rate();
        for (pack, NumberedTrack { number, digits, .. }) in self.tracks() {
            write!(out, r#"<audioTrackUID UID="ATU_{number:08x}" sampleRate="{rate}" bitDepth="24">"#)?;
            write!(out, "<audioTrackFormatIDRef>AT_{digits}_01</audioTrackFormatIDRef>")?;
            writeln!(out, "<audioPackFormatIDRef>AP_{}</audioPackFormatIDRef></audioTrackUID>", pack.digits)?;
        }
        Ok(())
    }
}

fn type_attributes(pack_type: PackType) -> String {
    let definition = match pack_type {
        PackType::DirectSpeakers => "DirectSpeakers",
        PackType::Objects => "Objects",
        PackType::Hoa => "HOA",
    };
    format!(r#"typeLabel="{:04x}" typeDefinition="{definition}""#, pack_type as u32)
}
