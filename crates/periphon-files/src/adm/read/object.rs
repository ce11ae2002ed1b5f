//! The audioObject, with its limits on interaction and its alternative values.

use super::fault::Fault;
use super::id::{Heading, Id, ids};
use super::node::Node;
use super::values::{MOST_IMPORTANT, axis};
use crate::programme::Axis;
use crate::programme::interaction::{AudioObject, Limits, Move, Range, UNLIMITED};
use crate::time::Span;

pub(super) struct ObjectElement {
    pub heading: Heading,
    pub window: Span,
    pub importance: i32,
    /// Whether its `dialogue` attribute says that it is dialogue and nothing else.
    pub is_dialogue: bool,
    pub objects: Vec<Id>,
    pub complementary: Vec<Id>,
    pub packs: Vec<Id>,
    pub uids: Vec<Id>,
    /// What the programme keeps of it.
    pub model: AudioObject,
    /// Each alternativeValueSet's id, with the model as that set has it.
    pub alternatives: Vec<(Id, AudioObject)>,
}

impl ObjectElement {
    pub const KNOWN_ELEMENTS: &[&[&str]] = &[
        &["audioPackFormatIDRef", "audioTrackUIDRef", "audioObjectIDRef", "audioComplementaryObjectIDRef"],
        &["gain", "mute", "headLocked", "positionOffset", "audioObjectInteraction", "alternativeValueSet"],
        &["audioObjectLabel", "audioComplementaryObjectGroupLabel"],
    ];

    pub fn read(heading: Heading, node: Node) -> Result<Self, Fault> {
        let interact = node.attribute("interact")?;
        let mut plain = AudioObject::fixed(Some(heading.id.to_string()), &heading.name);
        plain.can_be_ducked = !matches!(node.attribute("disableDucking"), Ok(Some(true)));
        if interact == Some(true) {
            plain.limits = Limits::FREE;
        }
        let model = with_values(plain, node, interact)?;
        let alternative = |set: Node| {
            let id = Id(set.attribute_text("alternativeValueSetID").unwrap_or_default().to_owned());
            Ok((id, with_values(model.clone(), set, interact)?))
        };
        Ok(Self {
            heading,
            window: Span::new(node.attribute("start")?, node.attribute("duration")?),
            importance: node.attribute("importance")?.unwrap_or(MOST_IMPORTANT),
            is_dialogue: node.attribute_text("dialogue") == Some("1"),
            objects: ids(node, "audioObjectIDRef"),
            complementary: ids(node, "audioComplementaryObjectIDRef"),
            packs: ids(node, "audioPackFormatIDRef"),
            uids: ids(node, "audioTrackUIDRef"),
            alternatives: node.all("alternativeValueSet").map(alternative).collect::<Result<_, Fault>>()?,
            model,
        })
    }
}

/// `object` with the values that an audioObject or an alternativeValueSet states. The others stay as they are.
fn with_values(mut object: AudioObject, node: Node, interact: Option<bool>) -> Result<AudioObject, Fault> {
    if let Some(gain) = node.child("gain") {
        object.gain = gain.amplitude()?;
    }
    object.is_muted = node.field("mute")?.unwrap_or(object.is_muted);
    object.is_head_locked = node.field("headLocked")?.unwrap_or(object.is_head_locked);
    if node.child("positionOffset").is_some() {
        let offset =
            |node: Node| Ok(Move { axis: axis(node)?, value: node.value()?, is_absolute: false, range: UNLIMITED });
        object.offsets = node.all("positionOffset").take(Axis::ALL.len()).map(offset).collect::<Result<_, Fault>>()?;
    }
    if let Some(interaction) = node.child("audioObjectInteraction").filter(|_| interact != Some(false)) {
        object.limits = limits(interaction)?;
    }
    Ok(object)
}

/// The end of `range` that the element's `bound` names.
fn bound<'a>(node: Node, range: &'a mut Range) -> Result<&'a mut f64, Fault> {
    match node.attribute_text("bound").unwrap_or_default() {
        "min" => Ok(&mut range.0),
        "max" => Ok(&mut range.1),
        other => Err(Fault::value("a bound", other, "min or max")),
    }
}

/// An audioObjectInteraction.
fn limits(node: Node) -> Result<Limits, Fault> {
    let allows = |name: &str| node.attribute(name).map(|flag| flag == Some(true));
    let ends = || node.all("gainInteractionRange");
    // Older files give decibels and name no unit, which shows in a negative bound.
    let in_decibels = ends().any(|end| end.attribute_text("gainUnit").is_none() && end.text().starts_with('-'));
    let mut gain = (0.0, f64::INFINITY);
    for end in ends() {
        let is_bare = end.attribute_text("gainUnit").is_none();
        *bound(end, &mut gain)? = match in_decibels && is_bare {
            true if end.text().eq_ignore_ascii_case("-inf") => 0.0,
            true => 10f64.powf(end.value::<f64>()? / 20.0),
            false => end.amplitude()?,
        };
    }
    let mut position = [None; 6];
    for end in node.all("positionInteractionRange") {
        *bound(end, position[axis(end)? as usize].get_or_insert(UNLIMITED))? = end.value()?;
    }
    let position = match allows("positionInteract")? {
        false => [None; 6],
        true if position == [None; 6] => Limits::FREE.position,
        true => position,
    };
    Ok(Limits { can_mute: allows("onOffInteract")?, gain: allows("gainInteract")?.then_some(gain), position })
}
