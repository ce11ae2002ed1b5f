//! Writes a programme as an MPEG-H item: a mono WAV file for each signal, and an OAM or a .ham file.

mod channels;
mod objects;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use periphon_core::model::Headphones;

use super::names::{harmonic_file, object_file, strip_extension};
use crate::programme::loss::{Loss, LossKind};
use crate::programme::pack::TypeDefinition;
use crate::time::Timed;
use crate::wav::{Format, SampleFormat, Writer};
use crate::writing::audio::{self, Feed, Track};
use crate::writing::{self, WriteError, Written};
use crate::{Cause, Programme, limits};
use objects::Object;

/// An order has one digit in a file's name.
const HIGHEST_ORDER: usize = 9;

pub(crate) struct WrittenItem {
    pub written: Written,
    /// The WAV files, and last the one that describes them.
    pub files: Vec<PathBuf>,
}

/// One of the item's WAV files.
struct Signal<'a> {
    file: String,
    /// What a loss calls it.
    name: String,
    feeds: Vec<Feed<'a>>,
}

/// Writes the item that `path` names: by its OAM file, its .ham file, or its name alone.
///
/// The files appear one by one, so the caller gives a folder that is not yet in use.
pub(crate) fn write(
    programme: &Programme,
    path: &Path,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<WrittenItem, WriteError> {
    let source = writing::audio_to_write(programme)?;
    let file = path.file_name().and_then(|name| name.to_str());
    let file = file.ok_or_else(|| Cause::invalid("its name", "is not Unicode").in_file(path))?;
    let order = hoa_order(programme);
    let (name, order) = match (strip_extension(file, "oam"), strip_extension(file, "ham")) {
        (Some(name), _) => (name, None),
        (_, Some(name)) => (name, Some(order.ok_or(WriteError::NotAmbisonics)?)),
        _ => (strip_extension(file, "wav").unwrap_or(file), order),
    };
    let mut losses = writing::losses_of_one_mix(programme);
    losses.extend(programme.delivery.as_ref().map(|_| Loss::of_all(LossKind::Delivery)));
    for (pack, channel) in programme.channels() {
        if programme.is_head_locked(pack) || channel.definition.headphones().any(|it| it != Headphones::default()) {
            losses.push(Loss::of(LossKind::Headphones, channel));
        }
    }

    let mut signals = match order {
        Some(order) => components(programme, name, order),
        None => channels::plan(programme, name, &mut losses),
    };
    let fixed = signals.len();
    let mut objects = Vec::new();
    for (pack, channel) in programme.channels() {
        let Some((object, feed)) = Object::plan(programme, pack, channel, &mut losses) else { continue };
        signals.push(Signal {
            file: object_file(name, objects.len()),
            name: object.name.to_owned(),
            feeds: vec![feed],
        });
        objects.push(object);
    }
    if signals.len() as u64 > limits::TRACKS.most {
        return Err(WriteError::TooManyChannels);
    }

    let mut files: Vec<PathBuf> = signals.iter().map(|signal| path.with_file_name(&signal.file)).collect();
    let samples = if order.is_some() { SampleFormat::Float32 } else { SampleFormat::Int24 };
    let format = Format { channels: 1, rate: source.rate(), samples, mask: None };
    let mut writers = files.iter().map(|file| Writer::create(file, format)).collect::<Result<Vec<_>, _>>()?;
    let tracks: Vec<Track> = signals.iter().map(|signal| Track { name: &signal.name, feeds: &signal.feeds }).collect();
    losses.extend(audio::write(&tracks, source, &mut writers, progress)?);
    Writer::finish_all(writers)?;

    let has_extension = ["oam", "ham"].iter().any(|extension| strip_extension(file, extension).is_some());
    let extension = if order.is_some() { "ham" } else { "oam" };
    let metadata = if has_extension { path.to_owned() } else { path.with_file_name(format!("{name}.{extension}")) };
    let describe = || -> io::Result<()> {
        let mut out = BufWriter::new(File::create(&metadata)?);
        match order {
            Some(_) => writeln!(out, "NFCflag=0;")?,
            None => {
                let channel_files: Vec<&str> = signals[..fixed].iter().map(|signal| signal.file.as_str()).collect();
                objects::write_oam(&mut out, programme, &channel_files, &objects)?;
            }
        }
        out.flush()
    };
    describe().map_err(|error| Cause::Write(error).in_file(&metadata))?;
    files.push(metadata);
    let [bed_channels, hoa_channels] = if order.is_some() { [0, fixed] } else { [fixed, 0] };
    Ok(WrittenItem { written: Written { objects: objects.len(), bed_channels, hoa_channels, losses }, files })
}

/// The order of a programme that is whole Ambisonic scenes of one order, and nothing else.
///
/// A decoder is made for the components that a scene has, so any other would not sound the same in one set.
fn hoa_order(programme: &Programme) -> Option<usize> {
    let count = programme.packs.first()?.components().len();
    let order = count.isqrt().checked_sub(1).filter(|&order| order <= HIGHEST_ORDER)?;
    programme.packs.iter().all(|pack| pack.components().into_iter().eq(0..(order + 1).pow(2))).then_some(order)
}

/// The sum of the scenes, in N3D.
fn components<'a>(programme: &'a Programme, item: &str, order: usize) -> Vec<Signal<'a>> {
    let silent =
        |acn: usize| Signal { file: harmonic_file(item, order, acn), name: format!("ACN {acn}"), feeds: vec![] };
    let mut signals: Vec<Signal> = (0..(order + 1).pow(2)).map(silent).collect();
    for (pack, channel) in programme.channels() {
        let TypeDefinition::Hoa(blocks) = &channel.definition else { continue };
        for Timed { span, value: block } in blocks {
            let acn = block.harmonic.acn;
            let gain = programme.gain(pack) * block.harmonic.gain * block.harmonic.normalisation.to_n3d(acn);
            signals[acn].feeds.push(Feed::during(&channel.tracks, gain, span.within(pack.window), programme.rate()));
        }
    }
    signals
}
