//! The Monitor's controls, by their permanent ids.

use super::declare::controls;
use super::{BinauralMode, ControlInfo, Controls, LayoutChoice, Range, Scope, VirtualLayout};
use crate::choice;
use crate::model::HeadphoneDistance;
use crate::{ChannelOrder, NamedLayout, RendererKind};

choice! {
    /// What the mix is turned into for listening.
    Listen {
        /// It is heard as it is.
        Mix = "mix" "Mix",
        Surround71 = "7.1" "7.1",
        Surround51 = "5.1" "5.1",
        Stereo = "stereo" "Stereo",
        /// The sum of the stereo downmix, from the centre.
        Mono = "mono" "Mono",
        /// Binaural, on the first two channels.
        Headphones = "headphones" "Headphones",
    }
}

impl Listen {
    /// The layout that the mix is folded down to, if it is.
    pub(crate) fn downmix(self) -> Option<NamedLayout> {
        match self {
            Self::Surround71 => Some(NamedLayout::Surround71),
            Self::Surround51 => Some(NamedLayout::Surround51),
            Self::Stereo | Self::Mono => Some(NamedLayout::Stereo),
            Self::Mix | Self::Headphones => None,
        }
    }
}

controls! {
    /// Every control of the Monitor, named by its id and in its own unit. Start from `MonitorControls::default()`.
    MonitorControls:
    options {
        /// The tracks' renderer, whose rules also fold the mix down.
        renderer: RendererKind = RendererKind::Ac4 => Playback;
        /// What the tracks play on, and so what the mix is.
        layout: LayoutChoice = LayoutChoice::Auto => Playback;
        /// The order of the mix's loudspeakers on the channels.
        order: ChannelOrder = ChannelOrder::Smpte => Playback;
        /// What the tracks let the listener hear, where they play on headphones.
        binaural: BinauralMode = BinauralMode::Direct => Playback;
        /// The loudspeakers that headphones and Ambisonics stand in for.
        virtual_layout: VirtualLayout = VirtualLayout::Surround714 => Playback;
        /// What the mix is turned into.
        listen: Listen = Listen::Mix => Playback;
        /// Whether the output is lowered by the dim level.
        dim: bool = false => Playback;
        /// Whether the loudspeakers' bass is moved to the LFE's channel.
        bass_management: bool = false => Playback;
        /// Whether the input passes unchanged, whatever the other controls are.
        bypass: bool = false => Playback;
        /// How far away in a room the mix is, where the Monitor puts it on headphones.
        headphone_distance: HeadphoneDistance = HeadphoneDistance::Dry => Playback;
        /// Whether headphones have the correction that has been loaded.
        headphone_eq: bool = true => Playback;
    }
    numbers {
        /// The level while it is dimmed, in decibels.
        dim_level: DIM_LEVEL = (-40.0, 0.0, -20.0) => Playback;
        /// The frequency of the bass management, in hertz.
        crossover: CROSSOVER = (40.0, 200.0, 80.0) => Playback;
        /// The loudness that the mix should have, in LUFS.
        target: TARGET = (-36.0, -6.0, -18.0) => Playback;
        /// The degrees by which the listener's head is turned to the left.
        head_yaw: HEAD_YAW = (-180.0, 180.0, 0.0) => Playback;
        /// The degrees by which the listener's head is tipped back.
        head_pitch: HEAD_PITCH = (-180.0, 180.0, 0.0) => Playback;
        /// The degrees by which the listener's head is tilted to the right.
        head_roll: HEAD_ROLL = (-180.0, 180.0, 0.0) => Playback;
        /// How far the tracks' panning on loudspeakers depends on frequency.
        bass_correction: BASS_CORRECTION = (0.0, 1.0, 0.0) => Playback;
    }
}

impl MonitorControls {
    /// The controls of a track that follows the Monitor: its output and its head, and defaults for the rest.
    pub fn for_tracks(&self) -> Controls {
        Controls {
            renderer: self.renderer,
            layout: self.layout,
            order: self.order,
            binaural: self.binaural,
            virtual_layout: self.virtual_layout,
            bass_correction: self.bass_correction,
            head_yaw: self.head_yaw,
            head_pitch: self.head_pitch,
            head_roll: self.head_roll,
            ..Controls::default()
        }
    }

    /// The same controls with the output and the head of `track`.
    pub fn following(self, track: &Controls) -> Self {
        Self {
            renderer: track.renderer,
            layout: track.layout,
            order: track.order,
            binaural: track.binaural,
            virtual_layout: track.virtual_layout,
            bass_correction: track.bass_correction,
            head_yaw: track.head_yaw,
            head_pitch: track.head_pitch,
            head_roll: track.head_roll,
            ..self
        }
    }
}
