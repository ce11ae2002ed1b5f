//! Sets of channels and of HOA components.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use periphon_core::model::{Harmonic, Normalisation, SpeakerBlock, System};
use periphon_core::{Direction, Speaker};

use super::names::{Member, harmonic_file};
use super::{Draft, Item};
use crate::programme::interaction::AudioObject;
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::{Cause, Error, limits, text};

/// How far a channel's azimuth may be from that of the BS.2051 loudspeaker that it stands for, in degrees.
const AZIMUTH_TOLERANCE: i32 = 5;

/// Adds a bed of those `files` that are named as channels.
pub(super) fn read_channels<'a>(
    item: &Item,
    files: impl Iterator<Item = &'a str>,
    draft: &mut Draft,
) -> Result<(), Error> {
    let (blocks, system) = speakers(files);
    let mut channels = Vec::new();
    for (file, block) in blocks {
        channels.push(Channel {
            name: file.to_owned(),
            tracks: vec![draft.add_track(item, file)?],
            definition: TypeDefinition::fixed_speaker(block, system),
        });
    }
    if !channels.is_empty() {
        draft.programme.add(AudioObject::free(None, "Bed"), Pack::new("channel set", channels));
    }
    Ok(())
}

/// The block of each of the `files` that is named as a channel, and the standard layout that they make up.
pub(super) fn speakers<'a>(files: impl Iterator<Item = &'a str>) -> (Vec<(&'a str, SpeakerBlock)>, System) {
    let block = |file: &'a str| match Member::parse(file)?.1 {
        Member::Channel(direction) => Some((file, SpeakerBlock::towards(label(direction).as_deref(), direction))),
        Member::Lfe(label) => Some((file, SpeakerBlock::towards(Some(label), Direction::default()))),
        Member::Harmonic { .. } => None,
    };
    let blocks: Vec<(&str, SpeakerBlock)> = files.filter_map(block).collect();
    let has = |label: &str| blocks.iter().any(|(_, block)| block.labels == [label]);
    let system = match (has("LFE2"), has("M+060")) {
        (true, true) => System::H,
        (true, false) => System::F,
        _ => System::Other,
    };
    (blocks, system)
}

/// The BS.2051 label of the loudspeaker that a channel stands for, if there is one.
///
/// MPEG-H's layers are at +35° and -15°, where BS.2051's are at ±30°.
fn label(direction: Direction) -> Option<String> {
    let layer = match direction.elevation.0 as i32 {
        85.. => return Some("T+000".to_owned()),
        25..=45 => 'U',
        -5..=5 => 'M',
        -35..=-15 => 'B',
        _ => return None,
    };
    let azimuths = (-AZIMUTH_TOLERANCE..=AZIMUTH_TOLERANCE).map(|offset| direction.azimuth.0 as i32 + offset);
    let mut labels = azimuths.map(|azimuth| format!("{layer}{:+04}", if azimuth == -180 { 180 } else { azimuth }));
    labels.find(|label| Speaker::from_label(label).is_some())
}

/// Adds the set of this order, or else the highest that the item has. All of its components must be there.
pub(super) fn read_hoa(item: &Item, order: Option<usize>, draft: &mut Draft) -> Result<(), Error> {
    let orders = item.members().filter_map(|(_, member)| match member {
        Member::Harmonic { order, .. } => Some(order),
        _ => None,
    });
    let none = || Cause::Missing(format!("WAV files named like {:?} beside it", harmonic_file(&item.name, 1, 0)));
    let order = order.or(orders.max()).ok_or_else(|| none().in_file(&draft.programme.path))?;
    match item.find(&format!("{}.ham", item.name)) {
        Some(ham) => {
            if let Some(distance) = near_field(&ham).map_err(|cause| cause.in_file(&ham))? {
                draft.programme.warn(format!("near-field compensation{distance} is flagged, and is not applied"));
            }
            draft.programme.companions.push(ham);
        }
        None => {
            draft.programme.warn("it has no .ham file, so it is taken to have no near-field compensation".to_owned())
        }
    }
    let mut channels = Vec::new();
    for acn in 0..(order + 1).pow(2) {
        let name = harmonic_file(&item.name, order, acn);
        let harmonic = Harmonic { acn, normalisation: Normalisation::N3d, gain: 1.0 };
        channels.push(Channel {
            tracks: vec![draft.add_track(item, &name)?],
            name,
            definition: TypeDefinition::fixed_component(harmonic),
        });
    }
    draft.programme.add(AudioObject::free(None, "HOA"), Pack::new(format!("order {order}, N3D"), channels));
    Ok(())
}

/// If the .ham file flags near-field compensation, the words for its distance.
fn near_field(path: &Path) -> Result<Option<String>, Cause> {
    if !path.is_file() {
        return Err(Cause::Kind("an ordinary file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::HAM_BYTES.most + 1).read_to_end(&mut bytes)?;
    limits::HAM_BYTES.check(bytes.len())?;
    // Only two ASCII keys matter, so a comment in a code page does no harm.
    let text = text::decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned());
    let text = text.split_whitespace().collect::<String>().to_ascii_lowercase();
    let value = |key: &str| text.split_once(key).and_then(|(_, rest)| rest.split(';').next());
    let distance = value("nfcrefdist=").and_then(|metres| metres.replace(',', ".").parse::<f64>().ok());
    match value("nfcflag=") {
        Some("0") => Ok(None),
        Some("1") => Ok(Some(distance.map(|metres| format!(" for {metres} m")).unwrap_or_default())),
        _ => Err(Cause::Missing("\"NFCflag=0;\" or \"NFCflag=1;\"".to_owned())),
    }
}
