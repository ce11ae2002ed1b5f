//! Writes a programme as one BW64 file with ADM metadata.
//!
//! A profile turns the programme into a [`plan::Plan`] that keeps to its rules. [`document`] then writes any plan as it
//! is, and knows no profile.

mod blocks;
mod contents;
mod document;
mod interaction;
mod markup;
mod plan;
mod profiles;

use std::path::Path;

use crate::Programme;
use crate::wav::{Format, SampleFormat, Writer, bext};
use crate::writing::audio::{self, Track};
use crate::writing::{self, WriteError, Written};
use document::Document;
use plan::{Fault, PackType};
pub use profiles::Profile;

/// Writes `programme` to `path` as a 24-bit master. A failure leaves any file that was there as it was.
///
/// `progress` is told the share that is done, from 0 to 1, and cancels by returning false.
///
/// ```
/// use periphon_files::adm::{self, Profile};
/// use periphon_files::{Programme, wav};
///
/// # let folder = tempfile::tempdir()?;
/// # let [stereo, master] = ["stereo.wav", "master.wav"].map(|name| folder.path().join(name));
/// # let format = wav::Format { channels: 2, rate: 48_000, samples: wav::SampleFormat::Int16, mask: None };
/// # let mut writer = wav::Writer::create(&stereo, format)?;
/// # writer.write(&[0.25; 960])?;
/// # writer.finish()?;
/// let programme = Programme::open(&stereo, &Default::default())?;
/// let written = adm::write(&programme, &master, Profile::Atmos, &mut |_| true)?;
/// assert_eq!(written.bed_channels, 10);
/// for loss in &written.losses {
///     println!("{}: {}", loss.channel, loss.kind);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write(
    programme: &Programme,
    path: impl AsRef<Path>,
    profile: Profile,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Written, WriteError> {
    let source = writing::audio_to_write(programme)?;
    let rate = source.rate();
    profile.check_rate(rate)?;
    let rules = profile.rules();
    let mut plan = (rules.plan)(programme, source)?;
    let mut losses = std::mem::take(&mut plan.losses);
    let tracks: Vec<Track> = plan.tracks().map(|track| Track { name: &track.name, feeds: &track.feeds }).collect();
    let channels = u16::try_from(tracks.len()).map_err(|_| WriteError::TooManyChannels)?;
    let document = Document::new(programme, &plan, rules.dialect)?;

    let mut writer = Writer::create(path, Format { channels, rate, samples: SampleFormat::Int24, mask: None })?;
    writer.prefers_rf64 = rules.dialect.prefers_rf64;
    losses.extend(audio::write(&tracks, source, std::slice::from_mut(&mut writer), progress)?);
    writer.chunk(*b"bext", |out| out.write_all(&bext::encode(programme.time_reference)))?;
    writer.chunk(*b"axml", |out| document.write_axml(out))?;
    writer.chunk(*b"chna", |out| document.write_chna(out))?;
    for (id, content) in &plan.chunks {
        writer.chunk(*id, |out| out.write_all(content))?;
    }
    writer.finish()?;

    let count = |pack_type| plan.tracks().filter(|channel| channel.blocks.pack_type() == pack_type).count();
    Ok(Written {
        objects: count(PackType::Objects),
        bed_channels: count(PackType::DirectSpeakers),
        hoa_channels: count(PackType::Hoa),
        losses,
    })
}

/// The rules of `profile` that a master breaks.
pub(crate) fn faults(programme: &Programme, profile: Profile) -> Vec<Fault> {
    (profile.rules().faults)(programme)
}
