//! An item's channels. Each is known by the direction in its file's name, so all the beds share them.

use periphon_core::model::SpeakerBlock;
use periphon_core::{Anchor, Direction, Speaker};

use super::Signal;
use crate::Programme;
use crate::mpegh::names::channel_file;
use crate::mpegh::sets;
use crate::programme::loss::{Loss, LossKind};
use crate::programme::pack::TypeDefinition;
use crate::time::{Span, Timed};
use crate::writing::audio::Feed;
use crate::writing::hoa::Decoders;
use crate::writing::placement::{self, Placements};

/// The beds, with any Ambisonics decoded into them.
pub(super) fn plan<'a>(programme: &'a Programme, item: &str, losses: &mut Vec<Loss>) -> Vec<Signal<'a>> {
    let mut signals: Vec<Signal> = Vec::new();
    let mut decoders = Decoders::default();
    // Each of the beds' blocks as it was, with the index of the signal that it went to.
    let mut placed = Vec::new();
    for (pack, channel) in programme.channels() {
        let mut play = |file: String, span: Span, gain: f64| {
            let index = signals.iter().position(|signal| signal.file == file).unwrap_or_else(|| {
                signals.push(Signal { name: file.clone(), file, feeds: Vec::new() });
                signals.len() - 1
            });
            let gain = programme.gain(pack) * gain;
            signals[index].feeds.push(Feed::during(&channel.tracks, gain, span.within(pack.window), programme.rate()));
            index
        };
        match &channel.definition {
            TypeDefinition::DirectSpeakers { blocks, is_lfe, system } => {
                for Timed { span, value: block } in blocks.iter() {
                    let index = play(file_of(item, block, *is_lfe), *span, block.gain);
                    placed.push((channel, placement::source(block, *is_lfe, *system), index));
                }
            }
            TypeDefinition::Hoa(blocks) => {
                for Timed { span, value: block } in blocks {
                    for (speaker, gain) in decoders.decode(pack, block.harmonic) {
                        play(channel_file(item, speaker.nominal), *span, gain.into());
                    }
                }
                losses.push(Loss::of(LossKind::HoaDecoded, channel));
            }
            TypeDefinition::Objects { .. } => {}
        }
    }
    let (as_read, system) = sets::speakers(signals.iter().map(|signal| signal.file.as_str()));
    let mut placements = Placements::default();
    for (channel, original, index) in placed {
        let read = as_read.get(index).map(|(_, block)| placement::source(block, false, Some(system)));
        if !read.is_some_and(|read| placements.are_alike(&original, &read)) {
            losses.push(Loss::of(LossKind::BedPlacement, channel));
        }
    }
    signals
}

fn file_of(item: &str, block: &SpeakerBlock, is_lfe: bool) -> String {
    if is_lfe || block.has_lfe_label() {
        let number = if block.labels.iter().any(|label| label == "LFE2") { 2 } else { 1 };
        return format!("{item}_LFE{number}.wav");
    }
    channel_file(item, direction(block))
}

/// That of the standard loudspeaker which the block names, or else its own.
fn direction(block: &SpeakerBlock) -> Direction {
    // BS.2127's conversion would put the sides and the rears of an Atmos bed where 7.1 has no loudspeaker.
    let of_atmos = |label: &str| match label {
        "RC_Lss" => Some("M+090"),
        "RC_Rss" => Some("M-090"),
        "RC_Lrs" => Anchor::Lb.labels().first().copied(),
        "RC_Rrs" => Anchor::Rb.labels().first().copied(),
        "RC_Lts" => Some("U+090"),
        "RC_Rts" => Some("U-090"),
        _ => None,
    };
    let standard = block.labels.iter().find_map(|label| Speaker::from_label(of_atmos(label).unwrap_or(label)));
    standard.map_or_else(|| block.position().to_sphere().0, |speaker| speaker.nominal)
}
