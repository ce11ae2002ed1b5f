//! ADM's main elements, with as much of each as rendering needs.

use periphon_core::model::System;
use periphon_core::{Decibels, Degrees, Direction, Point, Screen};

use super::blocks::Blocks;
use super::fault::Fault;
use super::id::{Heading, Id, ids, link};
use super::node::Node;
use super::values::{FormatType, HoaParameters, MOST_IMPORTANT};
use crate::programme::ContentKind;

pub(super) struct AudioProgramme {
    pub heading: Heading,
    pub contents: Vec<Id>,
    pub screen: Screen,
    /// Its maxDuckingDepth.
    pub deepest_ducking: Option<Decibels>,
    /// The alternativeValueSets that it calls for.
    pub value_sets: Vec<Id>,
}

impl AudioProgramme {
    pub fn read(heading: Heading, node: Node) -> Result<Self, Fault> {
        Ok(Self {
            heading,
            contents: ids(node, "audioContentIDRef"),
            screen: node.child("audioProgrammeReferenceScreen").map_or(Ok(Screen::REFERENCE), screen)?,
            // It changes nothing unless ducking is asked for, so a wrong value must not refuse the file.
            deepest_ducking: node
                .attribute::<f64>("maxDuckingDepth")
                .ok()
                .flatten()
                .map(|depth| Decibels(-depth.abs())),
            value_sets: ids(node, "alternativeValueSetIDRef"),
        })
    }
}

pub(super) struct AudioContent {
    pub heading: Heading,
    pub kind: ContentKind,
    pub objects: Vec<Id>,
    /// The alternativeValueSets that it calls for.
    pub value_sets: Vec<Id>,
}

impl AudioContent {
    pub fn read(heading: Heading, node: Node) -> Self {
        let dialogue = node.child("dialogue");
        let kind = match dialogue.map(|it| (it.text(), it.attribute_text("nonDialogueContentKind"))) {
            Some(("1", _)) => ContentKind::Dialogue,
            Some(("0", Some("1"))) => ContentKind::Music,
            Some(("0", Some("2"))) => ContentKind::Effects,
            _ => ContentKind::Unstated,
        };
        Self {
            heading,
            kind,
            objects: ids(node, "audioObjectIDRef"),
            value_sets: ids(node, "alternativeValueSetIDRef"),
        }
    }
}

/// What it leaves out is as on the default screen.
fn screen(node: Node) -> Result<Screen, Fault> {
    let aspect_ratio = node.attribute("aspectRatio")?.unwrap_or(Screen::REFERENCE.aspect_ratio);
    let value = |child: &str, name: &str| node.child(child).map_or(Ok(None), |child| child.attribute::<f64>(name));
    let centre = |name: &str, default: f64| Ok::<_, Fault>(value("screenCentrePosition", name)?.unwrap_or(default));
    let screen = match value("screenWidth", "X")? {
        Some(width) => {
            Screen::cartesian(Point::new(centre("X", 0.0)?, centre("Y", 1.0)?, centre("Z", 0.0)?), width, aspect_ratio)
        }
        None => Screen {
            centre: Direction::new(centre("azimuth", 0.0)?, centre("elevation", 0.0)?),
            width: value("screenWidth", "azimuth")?.map_or(Screen::REFERENCE.width, Degrees),
            aspect_ratio,
            against_wall: false,
        },
    };
    let is_possible = aspect_ratio > 0.0 && screen.width.0 > 0.0 && screen.width.0 < 180.0;
    if is_possible { Ok(screen) } else { Err(Fault::ImpossibleScreen) }
}

pub(super) struct PackFormat {
    pub heading: Heading,
    pub kind: FormatType,
    pub importance: i32,
    pub channels: Vec<Id>,
    pub packs: Vec<Id>,
    /// Only a common definition has one.
    pub system: Option<System>,
    pub hoa: HoaParameters,
    pub matrix: MatrixLinks,
}

/// The packs that a matrix pack refers to.
#[derive(Default)]
pub(super) struct MatrixLinks {
    pub input: Option<Id>,
    pub output: Option<Id>,
    pub encoders: Vec<Id>,
    pub decoders: Vec<Id>,
}

impl PackFormat {
    pub fn read(heading: Heading, node: Node) -> Result<Self, Fault> {
        Ok(Self {
            heading,
            kind: FormatType::of(node),
            importance: node.attribute("importance")?.unwrap_or(MOST_IMPORTANT),
            channels: ids(node, "audioChannelFormatIDRef"),
            packs: ids(node, "audioPackFormatIDRef"),
            system: None,
            hoa: HoaParameters::read(node)?,
            matrix: MatrixLinks {
                input: link(node, "inputPackFormatIDRef"),
                output: link(node, "outputPackFormatIDRef"),
                encoders: ids(node, "encodePackFormatIDRef"),
                decoders: ids(node, "decodePackFormatIDRef"),
            },
        })
    }
}

pub(super) struct ChannelFormat {
    pub heading: Heading,
    /// By its frequency (Tech 3388 6.3).
    pub is_lfe: bool,
    /// True if its blocks are timed by `lstart`, from the start of the audio and not from that of their object.
    pub is_timed_by_frame: bool,
    pub blocks: Blocks,
}

impl ChannelFormat {
    pub fn read(heading: Heading, node: Node, blocks: Blocks, is_timed_by_frame: bool) -> Result<Self, Fault> {
        let cut_off = |kind: &str| {
            let found = node.all("frequency").find(|child| child.attribute_text("typeDefinition") == Some(kind));
            found.map(Node::value::<f64>).transpose()
        };
        let is_lfe = cut_off("lowPass")?.is_some_and(|hertz| hertz <= 200.0) && cut_off("highPass")?.is_none();
        Ok(Self { heading, is_lfe, is_timed_by_frame, blocks })
    }
}

pub(super) struct TrackFormat {
    /// None if only the stream tells of the link.
    pub stream: Option<Id>,
    pub is_pcm: bool,
}

impl TrackFormat {
    pub fn read(node: Node) -> Self {
        Self { stream: link(node, "audioStreamFormatIDRef"), is_pcm: is_pcm(node) }
    }
}

/// Whether a stream format or a track format is PCM. One that does not say is taken to be.
pub(super) fn is_pcm(node: Node) -> bool {
    let stated = |name: &str| node.attribute_text(name).filter(|text| !text.is_empty());
    match (stated("formatDefinition"), stated("formatLabel")) {
        (Some(definition), _) => definition.eq_ignore_ascii_case("PCM"),
        (None, label) => label.is_none_or(|label| u32::from_str_radix(label, 16) == Ok(1)),
    }
}

pub(super) struct TrackUid {
    pub id: Id,
    /// In the WAV file, counted from 0.
    pub track: Option<usize>,
    /// An audioTrackFormat or, since BS.2076-2, an audioChannelFormat.
    pub format: Option<Id>,
    pub pack: Option<Id>,
    /// The sample rate that it states.
    pub rate: Option<u32>,
}

impl TrackUid {
    pub fn read(id: Id, node: Node) -> Self {
        let format = link(node, "audioTrackFormatIDRef").or_else(|| link(node, "audioChannelFormatIDRef"));
        let rate = node.attribute_text("sampleRate").and_then(|rate| rate.parse().ok());
        Self { id, track: None, format, pack: link(node, "audioPackFormatIDRef"), rate }
    }
}
