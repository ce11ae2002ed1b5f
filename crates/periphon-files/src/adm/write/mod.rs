//! Writes a programme as one BW64 file with ADM metadata.
//!
//! A profile turns the programme into a [`plan::Plan`] that keeps to its rules. [`audio`] and [`document`] then write
//! any plan as it is, and know no profile.

mod audio;
mod blocks;
mod document;
mod error;
mod loss;
mod markup;
mod plan;
mod profiles;

use std::path::Path;

use crate::Programme;
use crate::wav::{Format, SampleFormat, Writer, bext};
use document::Document;
pub use error::WriteError;
pub use loss::{Loss, LossKind};
use plan::PackType;
pub use profiles::Profile;

/// ADM's times have two digits of hours, and tools take them for a time of day.
const LONGEST_SECONDS: u64 = 24 * 3600;
/// A peak up to this is full scale, give or take rounding.
const FULL_SCALE: f32 = 1.0001;

/// What [`write()`] has written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Written {
    /// How many channels are objects.
    pub objects: usize,
    /// How many channels are in beds.
    pub bed_channels: usize,
    /// How many channels are Ambisonic components.
    pub hoa_channels: usize,
    /// What the file does not carry as the programme had it.
    pub losses: Vec<Loss>,
}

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
    let source = programme.playable_audio()?;
    let rate = source.rate();
    if source.frames() >= LONGEST_SECONDS * u64::from(rate) {
        return Err(WriteError::TooLong);
    }
    profile.check_rate(rate)?;
    let rules = profile.rules();
    let mut plan = (rules.plan)(programme, source)?;
    let channels = u16::try_from(plan.channels().count()).map_err(|_| WriteError::TooManyChannels)?;

    let mut writer = Writer::create(path, Format { channels, rate, samples: SampleFormat::Int24, mask: None })?;
    let peaks = audio::write(&plan, source, &mut writer, progress)?;
    let document = Document::new(programme, &plan, rules.dialect);
    writer.chunk(*b"bext", |out| out.write_all(&bext::encode(programme.time_reference)))?;
    writer.chunk(*b"axml", |out| document.write_axml(out))?;
    writer.chunk(*b"chna", |out| document.write_chna(out))?;
    for (id, content) in &plan.chunks {
        writer.chunk(*id, |out| out.write_all(content))?;
    }
    writer.finish()?;

    let mut losses = std::mem::take(&mut plan.losses);
    for (channel, _) in plan.channels().zip(peaks).filter(|(_, peak)| *peak > FULL_SCALE) {
        losses.push(Loss::new(LossKind::Clipped, &channel.name, channel.feeds.iter().flat_map(|feed| feed.tracks)));
    }
    let count = |pack_type| plan.channels().filter(|channel| channel.blocks.pack_type() == pack_type).count();
    Ok(Written {
        objects: count(PackType::Objects),
        bed_channels: count(PackType::DirectSpeakers),
        hoa_channels: count(PackType::Hoa),
        losses,
    })
}
