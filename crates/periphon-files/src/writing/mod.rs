//! What the writers of all formats share.

pub(crate) mod audio;
mod error;
pub(crate) mod hoa;
pub(crate) mod placement;
pub(crate) mod staging;

pub use error::WriteError;

use crate::Programme;
use crate::programme::loss::{Loss, LossKind};
use crate::programme::{AudioSource, ContentKind};

/// ADM's times have two digits of hours, and tools take them for a time of day.
const LONGEST_SECONDS: u64 = 24 * 3600;

/// What a writer has written.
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

/// A programme's audio, if it can be written at all.
pub(crate) fn audio_to_write(programme: &Programme) -> Result<&dyn AudioSource, WriteError> {
    let source = programme.playable_audio()?;
    if source.frames() >= LONGEST_SECONDS * u64::from(source.rate()) {
        return Err(WriteError::TooLong);
    }
    Ok(source)
}

/// The loss of what a file offered beside what was selected from it.
pub(crate) fn unselected(programme: &Programme) -> Option<Loss> {
    (programme.programmes.len() > 1 || !programme.groups.is_empty()).then(|| Loss::of_all(LossKind::Alternatives))
}

/// What is lost in a format that holds one mix, and says nothing to the listener.
pub(crate) fn losses_of_one_mix(programme: &Programme) -> Vec<Loss> {
    let has_presentations = programme.presentations.count() > 1
        || programme.packs.iter().any(|pack| !programme.presentations.level(0, &pack.group).is_on);
    let mut losses: Vec<Loss> =
        unselected(programme).or(has_presentations.then(|| Loss::of_all(LossKind::Alternatives))).into_iter().collect();
    for (pack, channel) in programme.channels() {
        if programme.objects_of(pack).any(|object| object.has_stated_limits()) {
            losses.push(Loss::of(LossKind::Interaction, channel));
        }
        if pack.kind != ContentKind::Unstated {
            losses.push(Loss::of(LossKind::Content, channel));
        }
    }
    losses
}
