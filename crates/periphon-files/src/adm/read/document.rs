//! An ADM document's elements, which refer to each other by id.

use std::collections::HashMap;
use std::io::Read;

use super::blocks::{BlockReader, Blocks};
use super::elements::{AudioContent, AudioProgramme, ChannelFormat, PackFormat, TrackFormat, TrackUid, is_pcm};
use super::fault::Fault;
use super::id::{ElementTable, Heading, Id, ids, link};
use super::ignored::Ignored;
use super::node::Node;
use super::object::ObjectElement;
use super::timing::TimeRepairs;
use super::xml::{self, Piece};
use crate::programme::Options;
use crate::{Cause, limits};

/// Every attribute of BS.2076-2 and -3, beside the ids and names of the main elements.
const ATTRIBUTES: &str = "UID X Y Z aspectRatio audioBlockFormatID audioContentLanguage audioProgrammeLanguage \
    alternativeValueSetID azimuth azimuthRange bitDepth bound bypass coordinate coordinateMode DRR delay delayVar \
    dialogue dialogueContentKind disableDucking distance duration elevation end formatDefinition formatLabel gain \
    gainInteract gainUnit gainVar importance initializeBlock interact interpolationLength lang language lduration \
    loudnessCorrectionType loudnessMethod loudnessRecType lstart maxAzimuth maxDistance maxDuckingDepth maxElevation \
    maxX maxY maxZ minAzimuth minElevation minX minY minZ mixedContentKind name nonDialogueContentKind onOffInteract \
    phase phaseVar positionInteract positionRange rtime sampleRate screenEdgeLock start typeDefinition typeLabel uri \
    version";

#[derive(Default)]
pub(super) struct Document {
    pub programmes: ElementTable<AudioProgramme>,
    pub contents: ElementTable<AudioContent>,
    pub objects: ElementTable<ObjectElement>,
    pub packs: ElementTable<PackFormat>,
    pub channels: ElementTable<ChannelFormat>,
    /// Each one's id and its channel, which a coded stream lacks.
    pub streams: ElementTable<(Id, Option<Id>)>,
    pub track_formats: ElementTable<TrackFormat>,
    /// The stream that lists each track format.
    pub stream_of_track: HashMap<Id, Id>,
    pub uids: ElementTable<TrackUid>,
    pub repairs: TimeRepairs,
    pub ignored: Ignored,
    /// How many main elements the file has of its own.
    pub elements: usize,
    /// Whether any stream format names both a pack and a channel.
    pub streams_name_packs: bool,
    /// Whether Periphon wrote the file.
    pub is_ours: bool,
}

impl Document {
    pub fn read(&mut self, source: impl Read, options: &Options) -> Result<(), Cause> {
        // The blocks of the channel that is open. The channel itself comes after them.
        let mut blocks = None;
        let mut is_timed_by_frame = false;
        let mut count = 0u64;
        let mut reader = BlockReader::new(options, self.is_ours);
        xml::read(source, |piece| match piece {
            Piece::Block { channel, block } => {
                count += 1;
                limits::BLOCKS.check(count)?;
                let blocks = blocks.get_or_insert_with(|| Blocks::for_channel(channel));
                is_timed_by_frame |=
                    block.attribute_text("lstart").is_some() && block.attribute_text("rtime").is_none();
                self.ignored.note(block, blocks.known_elements());
                let added = check(block, options).and_then(|()| blocks.add(block, &mut reader));
                added.map_err(|fault| {
                    let id =
                        block.attribute_text("audioBlockFormatID").or(channel.attribute_text("audioChannelFormatID"));
                    Cause::invalid(Id(id.unwrap_or("a block").to_owned()), fault)
                })
            }
            Piece::Element(node) => {
                self.elements += 1;
                limits::ELEMENTS.check(self.elements)?;
                self.add(node, blocks.take(), std::mem::take(&mut is_timed_by_frame), options)
            }
        })
    }

    /// Follows a UID to its channel: directly, or through its track format and that one's stream.
    ///
    /// None if it has no format, or if its audio is coded.
    pub fn channel_of_uid(&self, index: usize) -> Result<Option<usize>, Cause> {
        let uid = &self.uids[index];
        let Some(format) = &uid.format else { return Ok(None) };
        if let Some(channel) = self.channels.find(format) {
            return Ok(Some(channel));
        }
        let track = &self.track_formats[self.track_formats.follow(&uid.id, format)?];
        let stream = track.stream.as_ref().or(self.stream_of_track.get(format));
        let stream = stream.ok_or_else(|| Cause::invalid(format, "belongs to no audioStreamFormat"))?;
        let (stream, channel) = &self.streams[self.streams.follow(format, stream)?];
        channel.as_ref().filter(|_| track.is_pcm).map(|channel| self.channels.follow(stream, channel)).transpose()
    }

    /// `blocks` and `is_timed_by_frame` are those of a channel.
    fn add(
        &mut self,
        node: Node,
        blocks: Option<Blocks>,
        is_timed_by_frame: bool,
        options: &Options,
    ) -> Result<(), Cause> {
        let heading = Heading::read(node).ok_or_else(|| Cause::invalid(format!("an {}", node.name()), "has no id"))?;
        let id = heading.id.clone();
        let named = |fault| Cause::invalid(&id, fault);
        check(node, options).map_err(named)?;
        let key = id.clone();
        match node.name() {
            "audioProgramme" => self.programmes.add(key, AudioProgramme::read(heading, node).map_err(named)?),
            "audioContent" => self.contents.add(key, AudioContent::read(heading, node)),
            "audioObject" => {
                self.ignored.note(node, ObjectElement::KNOWN_ELEMENTS);
                self.objects.add(key, ObjectElement::read(heading, node).map_err(named)?)
            }
            "audioPackFormat" => self.packs.add(key, PackFormat::read(heading, node).map_err(named)?),
            "audioChannelFormat" => {
                let mut blocks = blocks.unwrap_or_else(|| Blocks::for_channel(node));
                blocks.finish(&mut self.repairs, options.close_gaps);
                self.channels.add(key, ChannelFormat::read(heading, node, blocks, is_timed_by_frame).map_err(named)?)
            }
            "audioStreamFormat" => {
                self.stream_of_track
                    .extend(ids(node, "audioTrackFormatIDRef").into_iter().map(|track| (track, id.clone())));
                // Dolby's tools name a pack as well as the channel.
                self.streams_name_packs |=
                    ["audioPackFormatIDRef", "audioChannelFormatIDRef"].iter().all(|name| node.child(name).is_some());
                self.streams.add(key, (heading.id, link(node, "audioChannelFormatIDRef").filter(|_| is_pcm(node))))
            }
            "audioTrackFormat" => self.track_formats.add(key, TrackFormat::read(node)),
            _ => self.uids.add(key, TrackUid::read(heading.id, node)),
        }
        .map(drop)
    }
}

/// If the options are strict, refuses an attribute that ADM does not define.
fn check(node: Node, options: &Options) -> Result<(), Fault> {
    if !options.strict {
        return Ok(());
    }
    let is_heading = |name: &str| matches!(name.strip_prefix(node.name()), Some("ID" | "Name"));
    match node.attributes().find(|(name, _)| !is_heading(name) && !ATTRIBUTES.split(' ').any(|known| known == *name)) {
        Some((name, _)) => Err(Fault::UnknownAttribute(name.to_owned())),
        None => node.children().try_for_each(|child| check(child, options)),
    }
}
