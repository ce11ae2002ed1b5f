//! The parameters that hosts see: one for each field of [`MonitorControls`].
//!
//! Ids, ranges, their order and the variants of automatable choices are permanent, so a new parameter goes at the end.

use periphon_core::controls::{BinauralMode, LayoutChoice, VirtualLayout};
use periphon_core::model::HeadphoneDistance;
use periphon_core::monitor::{Listen, MonitorControls};
use periphon_core::{ChannelOrder, RendererKind};

use crate::params::parameters;

parameters! {
    MonitorControls:
    "Mix" {
        /// The system whose panning you hear, on every track
        renderer: choice<RendererKind>("Renderer").non_automatable(),
        /// What every track plays on. Auto follows the channel count
        layout: choice<LayoutChoice>("Layout").non_automatable(),
        /// The order of the loudspeakers on the channels. Host follows the names that the host gives them
        order: choice<ChannelOrder>("Channel Order").non_automatable(),
        /// Where the layout is Binaural: hear each object itself, or the renderer on virtual loudspeakers
        binaural: choice<BinauralMode>("Binaural Mode").non_automatable(),
        /// The loudspeakers that a binaural or an Ambisonic mix stands in for
        virtual_layout: choice<VirtualLayout>("Virtual Layout").non_automatable(),
    }
    "Listening" {
        /// Hears the mix in another way. The meters and the capture keep to the mix itself
        listen: choice<Listen>("Listen"),
        /// Lowers what you hear
        dim: switch("Dim"),
        /// By how much Dim lowers it
        dim_level: number("Dim Level", Decibels),
        /// Moves the loudspeakers' bass to the LFE's channel
        bass_management: switch("Bass Management"),
        /// The frequency below which the bass is moved
        crossover: number("Crossover", Frequency),
        /// Passes the mix unchanged. It is still metered and captured
        bypass: switch("Bypass").make_bypass(),
    }
    "Headphones" {
        /// The listener's head turned to the left
        head_yaw: number("Head Yaw", Degrees),
        /// The listener's head tipped back
        head_pitch: number("Head Pitch", Degrees),
        /// The listener's head tilted to the right
        head_roll: number("Head Roll", Degrees),
    }
    "Loudness" {
        /// The integrated loudness that the mix should have
        target: number("Target", Lufs).non_automatable(),
    }
    "Headphones" {
        /// Where Listen is Headphones: the mix dry, in a room at one of three distances, or as plain stereo
        headphone_distance: choice<HeadphoneDistance>("Headphone Distance"),
        /// Applies the loaded correction to headphones. It never reaches the meters or a capture
        headphone_eq: switch("Headphone EQ"),
    }
    "Mix" {
        /// Keeps the bass even between loudspeakers, on every track: 0 for a live room, 1 for a dead one
        bass_correction: number("Bass Correction", Plain).non_automatable(),
    }
}
