//! Loudspeakers, headphones and Ambisonics, behind one interface.
//!
//! An [`Output`] describes what is played on, and an [`OutputStage`] does the signal processing for it.

mod ambisonics;
pub(crate) mod bass_correction;
mod binaural;
mod channels;
mod description;
mod stage;
mod virtual_loudspeakers;

pub use description::Output;
pub(crate) use description::{BinauralSettings, OutputKind};
pub(crate) use stage::OutputStage;

use crate::SampleRate;
use binaural::BinauralStage;
use channels::ChannelStage;
use virtual_loudspeakers::VirtualLoudspeakerStage;

/// The stage that plays `output`.
pub(crate) fn stage_for(output: &Output, inputs: usize, rate: SampleRate) -> Box<dyn OutputStage> {
    let channels = output.channels.speakers().len();
    let loudspeakers = output.renderer.layout().speakers().len();
    match output.kind {
        OutputKind::Loudspeakers | OutputKind::Ambisonics(_) => {
            let corrected = if output.corrects_bass() { inputs } else { 0 };
            Box::new(ChannelStage::new(inputs, channels, rate).with_corrections(corrected, rate))
        }
        OutputKind::VirtualLoudspeakers(_) => {
            Box::new(VirtualLoudspeakerStage::new(inputs, loudspeakers, output.has_room, rate))
        }
        OutputKind::Binaural(_) => Box::new(BinauralStage::new(inputs, rate)),
    }
}

/// The stages for every output of up to `channels` channels that a track can switch to while it plays.
///
/// Only the first `objects` of the inputs can have Bass Correction.
pub(crate) fn stages_for_a_track(
    inputs: usize,
    objects: usize,
    channels: usize,
    rate: SampleRate,
) -> [Box<dyn OutputStage>; 2] {
    [
        Box::new(ChannelStage::new(inputs, channels, rate).with_corrections(objects, rate)),
        Box::new(BinauralStage::new(inputs, rate)),
    ]
}
