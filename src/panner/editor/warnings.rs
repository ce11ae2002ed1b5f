//! The texts that say why the user does not hear what they chose.

use periphon_core::controls::LayoutChoice;
use periphon_core::engine::{Bus, OutputFormat, RendererCache};
use periphon_core::{ChannelOrder, Choice, MAX_CHANNELS};

use super::snapshot::Snapshot;
use crate::panner::state::State;
use crate::ui::scene;

/// Says how the host's channels differ from ours, if they do.
pub fn host_order_offer(snapshot: &Snapshot, cache: &RendererCache) -> Option<String> {
    let order = snapshot.controls.order;
    let mut following = snapshot.controls;
    following.order = ChannelOrder::Host;
    let host = cache.resolve(&following, &snapshot.settings, snapshot.bus);
    let is_same_layout = host.channels.speakers() == snapshot.channels.speakers();
    let is_same_order = host.channels.outputs(ChannelOrder::Host) == snapshot.channels.outputs(order);
    // Some hosts hand our widest arrangement back for a stereo track.
    let is_our_default = !snapshot.bus.follows_track && host.format == OutputFormat::Loudspeakers;
    if snapshot.settings.host.is_none() || is_our_default || (is_same_layout && is_same_order) {
        return None;
    }
    let theirs = host.channels.name();
    Some(if is_same_layout {
        format!("The host has the channels of {theirs} in another order than {}.", order.name())
    } else {
        format!("The host says that this track is {theirs}, and you hear {}.", snapshot.channels.name())
    })
}

/// Says what keeps the user's choices from being heard, and gives the remedy.
pub fn most_pressing(snapshot: &Snapshot, state: &State, cache: &RendererCache) -> Option<String> {
    let choice = snapshot.controls.layout;
    let heard = snapshot.channels.name();
    let outputs = snapshot.bus.outputs;
    let wanted =
        cache.resolve(&snapshot.controls, &snapshot.settings, Bus { outputs: MAX_CHANNELS, ..snapshot.bus }).channels;
    let has_lfe = snapshot.layout().speakers().iter().any(|speaker| speaker.is_lfe);
    let source = snapshot.controls.source;
    if source.channels() > snapshot.bus.inputs {
        let name = source.name();
        let needed = source.channels();
        let inputs = snapshot.bus.inputs;
        let lost = if snapshot.is_bed() { "the others are silent" } else { "only the orders that fit are heard" };
        Some(format!(
            "The source {name} has {needed} channels and the host gives {inputs}, so {lost}. Widen the track."
        ))
    } else if snapshot.controls.bypass && !snapshot.is_object() {
        // It plays on its own layout, and not on the chosen one.
        scene::warning(&snapshot.scene)
    } else if choice == LayoutChoice::Custom && snapshot.settings.custom.is_none() {
        Some(format!("No custom layout is loaded, so you hear {heard}. Load one under Setup."))
    } else if choice != LayoutChoice::Auto && wanted.channels() > outputs {
        let name = wanted.name();
        let needed = wanted.channels();
        Some(format!(
            "{name} needs {needed} channels and the host gives {outputs}, so you hear {heard}. \
             Widen the track, or switch on more outputs of Periphon Multi-Out."
        ))
    } else if choice.named().is_some_and(|named| snapshot.channels.named() != Some(named)) {
        let name = choice.name();
        Some(format!(
            "The host's channels have no place for {name}, so you hear {heard}. \
             Change the track's format, or choose another channel order."
        ))
    } else if let Some(fault) = state.setup.hrtf_choice().fault.filter(|_| snapshot.format == OutputFormat::Binaural) {
        Some(format!("{fault}. You hear the built-in HRTFs. Load the file again under Setup."))
    } else if snapshot.controls.anchor.id().starts_with("LFE")
        && !has_lfe
        && snapshot.format == OutputFormat::Loudspeakers
    {
        Some(format!("{heard} has no LFE, so this anchor is silent. Choose another anchor or layout."))
    } else {
        scene::warning(&snapshot.scene)
    }
}
