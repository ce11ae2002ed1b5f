//! Object metadata files, versions 1 to 4. They are little-endian, without padding.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::sync::Arc;

use super::names::{Member, object_file, strip_extension};
use super::{Draft, Item, sets};
use crate::programme::Options;
use crate::programme::interaction::AudioObject;
use crate::programme::motion::{Motion, ObjectBlock, Style};
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::time::{Span, Time, Timed};
use crate::wav::number;
use crate::{Cause, Error, limits};

/// Which of a record's fields are there, beside those that always are.
struct Header {
    has_spread: bool,
    has_height: bool,
    has_priority: bool,
    channel_files: Vec<String>,
    object_names: Vec<String>,
}

/// Adds the item's bed and objects. Without `needs_audio`, only the first object's WAV is tried, for its rate.
pub(super) fn read(item: &Item, draft: &mut Draft, options: &Options, needs_audio: bool) -> Result<(), Error> {
    let path = draft.programme.path.clone();
    let named = |cause: Cause| cause.in_file(&path);
    let mut file = BufReader::new(File::open(&path).map_err(|error| named(error.into()))?);
    let header = Header::read(&mut file).map_err(named)?;
    let wav = |index: usize| object_file(&item.name, index);
    let mut tracks = vec![Vec::new(); header.object_names.len()];
    if needs_audio {
        sets::read_channels(item, header.channel_files.iter().map(String::as_str), draft)?;
        for (index, tracks) in tracks.iter_mut().enumerate() {
            tracks.push(draft.add_track(item, &wav(index))?);
        }
    } else {
        _ = draft.add_track(item, &wav(0));
    }
    let motions = header.read_records(&mut file, draft.rate(), options.least_priority).map_err(named)?;
    for (index, ((name, motion), tracks)) in header.object_names.iter().zip(motions).zip(tracks).enumerate() {
        let channel = Channel {
            name: wav(index),
            tracks,
            definition: TypeDefinition::Objects { motion: Arc::new(motion), is_lfe: false },
        };
        let name = if name.is_empty() { &format!("Object {index}") } else { name };
        draft.programme.add(AudioObject::free(Some(index.to_string()), name), Pack::new("object", vec![channel]));
    }
    Ok(())
}

/// The next bytes of the file. `place` says where it is cut short, if it is.
fn take<const N: usize>(file: &mut impl BufRead, place: &str) -> Result<[u8; N], Cause> {
    let mut bytes = [0; N];
    match file.read_exact(&mut bytes) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(Cause::Cut(place.to_owned())),
        result => Ok(result.map(|()| bytes)?),
    }
}

impl Header {
    fn read(file: &mut impl BufRead) -> Result<Self, Cause> {
        const PLACE: &str = "its header";
        if take(file, PLACE)? != *b"OAM " {
            return Err(Cause::Kind("an OAM file"));
        }
        let mut word = || take::<2>(file, PLACE).map(|bytes| number(&bytes));
        let version = word()?;
        if !(1..=4).contains(&version) {
            return Err(Cause::invalid("it", format!("is OAM version {version}, and only versions 1 to 4 are known")));
        }
        let has_priority = version >= 3 && word()? != 0;
        let has_height = version >= 4 && word()? == 0;
        let channels = word()?;
        let objects = word()?;
        limits::TRACKS.check(channels + objects)?;
        if channels + objects == 0 {
            return Err(Cause::Missing("channels or objects".to_owned()));
        }
        // These bytes do not bear on rendering.
        take::<32>(file, PLACE)?;
        let mut text = || {
            let bytes = take::<64>(file, PLACE)?;
            let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
            Ok(String::from_utf8_lossy(text).trim().to_owned())
        };
        let channel_files = (0..channels).map(|_| channel_file(text()?)).collect::<Result<_, _>>()?;
        let object_names = (0..objects).map(|_| text()).collect::<Result<_, Cause>>()?;
        Ok(Self { has_spread: version >= 2, has_height, has_priority, channel_files, object_names })
    }

    /// Each record is the end of a block. The first is held from the start, and the last for ever.
    fn read_records(&self, file: &mut impl BufRead, rate: u32, least_priority: u8) -> Result<Vec<Motion>, Cause> {
        let motion = |_| Motion { blocks: Vec::new(), styles: vec![Style::default()] };
        let mut motions: Vec<Motion> = self.object_names.iter().map(motion).collect();
        let mut count = 0u64;
        while !file.fill_buf()?.is_empty() {
            count += 1;
            limits::BLOCKS.check(count)?;
            let fault = |fault: String| Cause::invalid(format!("record {count}"), fault);
            let start = take::<10>(file, "its last record")?;
            let sample = number(&start[..8]);
            let object = number(&start[8..]);
            let block = self.read_values(file, least_priority)?;
            let block =
                block.ok_or_else(|| fault("has a value that is not a number, or is far out of range".to_owned()))?;
            let end = Time::of_sample(sample, rate)
                .ok_or_else(|| fault(format!("is at sample {sample}, weeks from the start")))?;
            let motion = motions.get_mut(object as usize);
            let blocks = &mut motion
                .ok_or_else(|| fault(format!("is for object {object}, which the header does not list")))?
                .blocks;
            let start = blocks.last().map_or(Time::ZERO, |last| last.span.end);
            if end < start {
                return Err(fault(format!("takes object {object} back in time, to sample {sample}")));
            }
            blocks.push(Timed { span: Span { start, end }, value: block });
        }
        for (object, Motion { blocks, .. }) in motions.iter_mut().enumerate() {
            let last = *blocks.last().ok_or_else(|| Cause::Missing(format!("record for object {object}")))?;
            blocks.push(Timed {
                span: Span::new(Some(last.span.end), None),
                value: ObjectBlock { interpolation_length: 0.0, ..last.value },
            });
            blocks.shrink_to_fit();
        }
        Ok(motions)
    }

    /// None if a value makes no sense.
    fn read_values(&self, file: &mut impl BufRead, least_priority: u8) -> Result<Option<ObjectBlock>, Cause> {
        let present = [true, true, true, true, self.has_spread, self.has_height, self.has_height, self.has_priority];
        let mut values = [0.0; 8];
        for (value, _) in values.iter_mut().zip(present).filter(|(_, present)| *present) {
            *value = f32::from_le_bytes(take(file, "its last record")?);
        }
        // Radius and depth change no gain.
        let [azimuth, elevation, _, gain, spread, height, _, priority] = values;
        // A spread reaches that far to each side.
        let extent = |spread: f32| 2.0 * spread.clamp(0.0, 180.0);
        let block = ObjectBlock {
            coordinates: [azimuth, elevation.clamp(-90.0, 90.0), 1.0],
            width: extent(spread),
            height: extent(if self.has_height { height } else { spread }),
            gain: if self.has_priority && priority < least_priority.into() { 0.0 } else { gain },
            ..ObjectBlock::PLAIN
        };
        Ok(values.iter().all(|value| value.abs() < 1e9).then_some(block))
    }
}

/// The WAV file that a name in the header stands for.
fn channel_file(name: String) -> Result<String, Cause> {
    let file = if strip_extension(&name, "wav").is_some() { name.clone() } else { format!("{name}.wav") };
    let fault = match Member::parse(&file) {
        _ if file.contains(['/', '\\', ':']) => "is a path, and only files in the item's own folder are read",
        Some((_, Member::Channel(_) | Member::Lfe(_))) => return Ok(file),
        _ => "is not named like item_A+030_E+00.wav or item_LFE1.wav",
    };
    Err(Cause::invalid(format!("its channel file {name:?}"), fault))
}
