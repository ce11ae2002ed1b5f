//! A programme as people and scripts are told of it.

use std::collections::BTreeMap;

use periphon_core::model::HeadphoneDistance;
use serde::Serialize;

use super::interaction::{Axis, Limits};
use super::pack::{Channel, Pack, TypeDefinition};
use super::{ContentKind, Delivery, Programme};

/// What a programme holds. As JSON, it is the output of `periphon info --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Of this structure as JSON. Keys may be added within a version.
    pub version: u32,
    /// `ADM`, `MPEG-H` or `WAV`. It is `built` for a programme that was not read from a file.
    pub format: &'static str,
    /// Samples per second.
    pub sample_rate: u32,
    /// Such as `24-bit`. None if there is no audio.
    pub sample_format: Option<String>,
    /// How many tracks of audio there are, in all its files.
    pub tracks: usize,
    /// The length of the audio.
    pub frames: u64,
    /// In seconds.
    pub duration: f64,
    /// The file's audioProgrammes.
    pub programmes: Vec<Listed>,
    /// The groups of objects of which only one plays.
    pub complementary_groups: Vec<Vec<Listed>>,
    /// The selected packs of type DirectSpeakers.
    pub beds: Vec<PartSummary>,
    /// The selected packs of type Objects.
    pub objects: Vec<PartSummary>,
    /// The selected packs of type HOA.
    pub hoa: Vec<PartSummary>,
    /// What an Atmos master's `dbmd` chunk says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delivery: Option<Delivery>,
    /// As [`Programme::warnings`].
    pub warnings: Vec<String>,
}

/// One of several to choose from.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Listed {
    /// Its ADM id.
    pub id: String,
    /// The file's own text.
    pub name: String,
    /// Whether it is the one that plays.
    pub selected: bool,
}

/// One pack, with the audio object that holds it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PartSummary {
    /// The audio object's id, if the format has ids.
    pub id: Option<String>,
    /// The audio object's name.
    pub name: String,
    /// The pack's name, or a description of it.
    pub pack: String,
    /// The name of its group or its audioContent, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    /// What sort of sound it is, if the file says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<ContentKind>,
    /// The names of the objects that hold it, from the outermost. A change to one of them reaches it too.
    pub within: Vec<String>,
    /// Whether it, or an object that holds it, is switched off.
    pub muted: bool,
    /// In seconds.
    pub start: f64,
    /// In seconds. Without an end it lasts as long as the audio.
    pub end: Option<f64>,
    /// The pack's channels.
    pub channels: Vec<TrackSummary>,
    /// What a listener may change.
    pub interaction: Allowed,
}

/// One channel of a pack.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TrackSummary {
    /// The channel's name.
    pub name: String,
    /// A loudspeaker's label, or an ACN index.
    pub label: Option<String>,
    /// Counted from 1 through all the files.
    pub tracks: Vec<usize>,
    /// How many timed blocks it has.
    pub blocks: usize,
    /// How far away it is on headphones, if the file says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub binaural_mode: Option<HeadphoneDistance>,
}

/// What a listener may change. Each range is the least and the most, which may be infinite (null in JSON).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Allowed {
    /// Whether it may be switched on and off.
    pub mute: bool,
    /// The change of gain in decibels, if any is allowed.
    pub gain_db: Option<(f64, f64)>,
    /// For each axis that it may move along, by [`Axis::name`].
    pub position: BTreeMap<&'static str, (f64, f64)>,
}

impl Programme {
    /// Describes the programme, as `periphon info` does.
    pub fn summary(&self) -> Summary {
        let packs = |is_kind: fn(&TypeDefinition) -> bool| {
            let packs =
                self.packs.iter().filter(|pack| pack.channels.first().is_some_and(|first| is_kind(&first.definition)));
            packs.map(|pack| self.pack_summary(pack)).collect()
        };
        let samples = self.sample_format();
        Summary {
            version: 1,
            format: self.origin.name,
            sample_rate: self.rate(),
            sample_format: samples
                .map(|it| format!("{}-bit{}", 8 * it.bytes(), if it.is_float() { " float" } else { "" })),
            tracks: self.audio.as_ref().map_or(0, |audio| audio.tracks()),
            frames: self.frames(),
            duration: self.frames() as f64 / f64::from(self.rate()),
            programmes: self.programmes.clone(),
            complementary_groups: self.groups.clone(),
            beds: packs(|definition| matches!(definition, TypeDefinition::DirectSpeakers { .. })),
            objects: packs(|definition| matches!(definition, TypeDefinition::Objects { .. })),
            hoa: packs(|definition| matches!(definition, TypeDefinition::Hoa(_))),
            delivery: self.delivery.clone(),
            warnings: self.warnings.clone(),
        }
    }

    fn pack_summary(&self, pack: &Pack) -> PartSummary {
        let object = self.object_of(pack);
        let Limits { can_mute, gain, position } = object.map(|object| object.limits).unwrap_or_default();
        let moves = pack.channels.iter().any(|channel| matches!(channel.definition, TypeDefinition::Objects { .. }));
        let ranges = Axis::ALL
            .into_iter()
            .zip(position)
            .filter_map(|(axis, range)| Some((axis.name(), range.filter(|_| moves)?)));
        // In decibels, rounded so that a limit that the file gave in decibels comes back as it was.
        let level = |amplitude: f64| (20e6 * amplitude.log10()).round() / 1e6;
        let names: Vec<String> = self.objects_of(pack).map(|object| object.name.clone()).collect();
        PartSummary {
            id: object.and_then(|object| object.id.clone()),
            name: object.map_or(&pack.format, |object| &object.name).clone(),
            pack: pack.format.clone(),
            group: Some(pack.group.clone()).filter(|group| !group.is_empty()),
            kind: Some(pack.kind).filter(|&kind| kind != ContentKind::Unstated),
            within: names.split_last().map_or(Vec::new(), |(_, outer)| outer.to_vec()),
            muted: self.objects_of(pack).any(|object| object.is_muted),
            start: pack.window.start.seconds(),
            end: Some(pack.window.end.seconds()).filter(|end| end.is_finite()),
            channels: pack.channels.iter().map(track_summary).collect(),
            interaction: Allowed {
                mute: can_mute,
                gain_db: gain.map(|(least, most)| (level(least), level(most))),
                position: ranges.collect(),
            },
        }
    }
}

fn track_summary(channel: &Channel) -> TrackSummary {
    let (label, blocks) = match &channel.definition {
        TypeDefinition::Objects { motion, .. } => (None, motion.blocks.len()),
        TypeDefinition::DirectSpeakers { blocks, .. } => {
            (blocks.first().and_then(|first| first.value.labels.first().cloned()), blocks.len())
        }
        TypeDefinition::Hoa(blocks) => (blocks.first().map(|first| first.value.harmonic.acn.to_string()), blocks.len()),
    };
    let mut tracks: Vec<usize> = channel.tracks.iter().map(|track| track.track + 1).collect();
    tracks.dedup();
    let binaural_mode = Some(channel.definition.headphone_distance()).filter(|&mode| mode != HeadphoneDistance::Dry);
    TrackSummary { name: channel.name.clone(), label, tracks, blocks, binaural_mode }
}
