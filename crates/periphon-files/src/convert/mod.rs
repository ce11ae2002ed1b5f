//! Writing any programme in any format, with a time range, a number of objects and a loudness target.
//!
//! ```no_run
//! use periphon_files::Programme;
//! use periphon_files::convert::{ConvertOptions, MasterFormat, convert};
//!
//! let mut options = ConvertOptions::default();
//! options.format = MasterFormat::Atmos;
//! options.loudness_target = Some(-18.0);
//! let item = Programme::open("item.oam", &Default::default())?;
//! let converted = convert(item, "master.wav", &options, &mut |_| true)?;
//! converted.loss_sentences().iter().for_each(|loss| println!("{loss}"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod options;

use std::path::{Path, PathBuf};

use periphon_core::Decibels;

use crate::check::measure;
use crate::mpegh::{self, WrittenItem};
use crate::programme::loss::{self, Loss, LossKind};
use crate::writing::staging::Staging;
use crate::writing::{WriteError, Written};
use crate::{Programme, adm, coding};
pub use options::{ConvertOptions, MasterFormat, parse_time};

/// In LU. A file that misses its loudness target by more than this is written again.
const LOUDNESS_TOLERANCE: f64 = 0.04;
/// In seconds: a time that is further from the start than this is refused before it can overflow.
const FURTHEST: f64 = 1e6;

/// What [`convert`] has written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted {
    /// The file by which it is opened.
    pub path: PathBuf,
    /// Its channels, and what it does not carry as the programme had it.
    pub written: Written,
    /// Where in the original it starts, in seconds.
    pub start: f64,
    /// Its length.
    pub seconds: f64,
    /// The gain that brought it to its loudness target, if it had one.
    pub gain: Option<Decibels>,
}

impl Converted {
    /// Each kind of loss once, as a sentence that ends with the names of what it touches.
    pub fn loss_sentences(&self) -> Vec<String> {
        loss::sentences(&self.written.losses)
    }

    /// Its contents and its length, in one line.
    pub fn summary(&self) -> String {
        let Written { objects, bed_channels, hoa_channels, .. } = self.written;
        let count = |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let objects = count(objects, "object");
        let bed = count(bed_channels, "bed channel");
        let contents = match hoa_channels {
            0 => format!("{objects} and {bed}"),
            _ => format!("{objects}, {bed} and {}", count(hoa_channels, "Ambisonic channel")),
        };
        format!("{contents}, {:.3} s long", self.seconds)
    }
}

/// Writes `programme` to `path`. A failure leaves any files that were there as they were, and no input is ever replaced.
///
/// An MPEG-H item is named by its .oam file, or by its .ham file if it is Ambisonics alone. `progress` is told the share
/// that is done, from 0 to 1, and cancels by returning false.
pub fn convert(
    mut programme: Programme,
    path: impl AsRef<Path>,
    options: &ConvertOptions,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Converted, WriteError> {
    let path = path.as_ref();
    programme.audio_to_play()?;
    options.format.profile().into_iter().try_for_each(|profile| profile.check_rate(programme.rate()))?;
    refuse_inputs(&programme, path)?;
    let staging = Staging::beside(path)?;
    let mut steps = Steps::new(options, progress);

    let (start, mut losses) = trim(&mut programme, options)?;
    if options.format != MasterFormat::Ebu {
        losses.extend(keep_first_presentation(&mut programme));
    }
    if options.format == MasterFormat::Atmos {
        set_delivery(&mut programme, options);
    }
    if let Some(most) = options.objects {
        losses.extend(coding::code(&mut programme, most, &mut steps.next())?);
    }
    let mut gain = None;
    let targets = ConvertOptions::LOUDNESS_TARGETS;
    let target = options.loudness_target.map(|target| target.max(*targets.start()).min(*targets.end()));
    if let Some(target) = target {
        let change = target - loudness(&programme, &mut steps.next())?;
        gain = Some(amplify(&mut programme, change));
    }
    let write = |programme: &Programme, progress: &mut dyn FnMut(f64) -> bool| {
        write(programme, &staging.path(), options.format, progress).map_err(|error| match error {
            WriteError::File(error) => WriteError::File(staging.name_in(error)),
            other => other,
        })
    };
    let mut item = write(&programme, &mut steps.next())?;
    // What the format has changed may have changed the loudness, so the file itself is measured.
    if let Some((target, gain)) = target.zip(gain.as_mut()) {
        let written = Programme::open(&item.files[item.files.len() - 1], &Default::default())?;
        let change = target - loudness(&written, &mut steps.next())?;
        drop(written);
        if change.abs() > LOUDNESS_TOLERANCE {
            gain.0 += amplify(&mut programme, change).0;
            item = write(&programme, &mut steps.next())?;
        }
    }

    item.files.iter().try_for_each(|file| refuse_inputs(&programme, &staging.destination(file)))?;
    let path = staging.persist(&item.files)?.pop().unwrap_or_default();
    item.written.losses.splice(..0, losses);
    let seconds = programme.frames() as f64 / f64::from(programme.rate());
    Ok(Converted { path, written: item.written, start, seconds, gain })
}

/// Divides the progress evenly among the passes over the audio.
struct Steps<'a> {
    progress: &'a mut dyn FnMut(f64) -> bool,
    begun: u32,
    count: u32,
}

impl<'a> Steps<'a> {
    fn new(options: &ConvertOptions, progress: &'a mut dyn FnMut(f64) -> bool) -> Self {
        let count = 1 + u32::from(options.objects.is_some()) + 2 * u32::from(options.loudness_target.is_some());
        Self { progress, begun: 0, count }
    }

    /// The progress of the next pass. One that was not foreseen stays at the end.
    fn next(&mut self) -> impl FnMut(f64) -> bool {
        let done = f64::from(self.begun);
        self.begun += 1;
        move |share| (self.progress)(((done + share) / f64::from(self.count)).min(1.0))
    }
}

fn refuse_inputs(programme: &Programme, output: &Path) -> Result<(), WriteError> {
    let Ok(real) = output.canonicalize() else { return Ok(()) };
    let is_input = programme.files().any(|input| input.canonicalize().is_ok_and(|input| input == real));
    if is_input { Err(WriteError::OverInput(output.to_owned())) } else { Ok(()) }
}

/// Returns the second of the original at which the programme now starts, and what the cuts have cost.
fn trim(programme: &mut Programme, options: &ConvertOptions) -> Result<(f64, Vec<Loss>), WriteError> {
    if options.from.is_none() && options.to.is_none() {
        return Ok((0.0, Vec::new()));
    }
    let rate = f64::from(programme.rate());
    let frame =
        |seconds: f64| (seconds.abs() < FURTHEST).then(|| (seconds * rate).round() as i64).ok_or(WriteError::TooLong);
    let length = programme.frames() as i64;
    let frames = options.from.map_or(Ok(0), frame)?..options.to.map_or(Ok(length), frame)?;
    if frames.start.max(0) >= frames.end.min(length) {
        return Err(WriteError::EmptyRange);
    }
    let losses = programme.trim(frames.clone());
    if programme.packs.is_empty() { Err(WriteError::EmptyRange) } else { Ok((frames.start as f64 / rate, losses)) }
}

/// For a format that holds one mix. What that leaves out then takes up no objects.
fn keep_first_presentation(programme: &mut Programme) -> Option<Loss> {
    let presentations = std::mem::take(&mut programme.presentations);
    let before = programme.packs.len();
    programme.packs.retain(|pack| presentations.level(0, &pack.group).is_on);
    programme.packs.iter_mut().for_each(|pack| pack.gain *= presentations.level(0, &pack.group).amplitude());
    (presentations.count() > 1 || programme.packs.len() < before).then(|| Loss::of_all(LossKind::Alternatives))
}

fn set_delivery(programme: &mut Programme, options: &ConvertOptions) {
    let delivery = programme.delivery.get_or_insert_default();
    delivery.frame_rate = options.frame_rate.or(delivery.frame_rate);
    delivery.surround_downmix = options.surround_downmix.or(delivery.surround_downmix);
    delivery.stereo_downmix = options.stereo_downmix.or(delivery.stereo_downmix);
    delivery.binaural_mode = options.binaural_mode;
    delivery.first_frame_of_action.take_if(|_| options.drops_first_frame);
}

fn loudness(programme: &Programme, progress: &mut dyn FnMut(f64) -> bool) -> Result<f64, WriteError> {
    measure::rendering(programme, progress)?.loudness.ok_or(WriteError::NoLoudness)
}

fn amplify(programme: &mut Programme, decibels: f64) -> Decibels {
    programme.packs.iter_mut().for_each(|pack| pack.gain *= Decibels(decibels).amplitude());
    Decibels(decibels)
}

fn write(
    programme: &Programme,
    path: &Path,
    format: MasterFormat,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<WrittenItem, WriteError> {
    match format.profile() {
        Some(profile) => {
            Ok(WrittenItem { written: adm::write(programme, path, profile, progress)?, files: vec![path.to_owned()] })
        }
        None => mpegh::write(programme, path, progress),
    }
}
