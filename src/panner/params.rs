//! The parameters that hosts see: one for each field of [`Controls`].
//!
//! Ids, ranges, their order and the variants of automatable choices are permanent, so a new parameter goes at the end.

use periphon_core::controls::{
    BinauralMode, Coordinates, InputMode, LayoutChoice, LfeFilter, SourceChoice, TrimMode, VirtualLayout,
};
use periphon_core::model::HeadphoneDistance;
use periphon_core::motion::{Pace, Period, Shape};
use periphon_core::{Anchor, ChannelOrder, Controls, RendererKind, Zone};

use crate::params::parameters;

parameters! {
    Controls:
    "Output" {
        /// The system whose panning you hear
        renderer: choice<RendererKind>("Renderer").non_automatable(),
        /// What the outputs feed. Auto follows the track's channel count
        layout: choice<LayoutChoice>("Layout").non_automatable(),
        /// The order of the loudspeakers on the outputs. Host follows the names that the host gives them
        order: choice<ChannelOrder>("Channel Order").non_automatable(),
    }
    "Position" {
        /// Place the object in the room, or by angles on a sphere
        coords: choice<Coordinates>("Coordinates"),
        /// Left to right
        x: number("X", Plain),
        /// Back to front
        y: number("Y", Plain),
        /// Floor to ceiling; 0 is ear level
        z: number("Z", Plain),
        /// The angle round the listener; left is positive
        azimuth: number("Azimuth", Degrees),
        /// The angle above ear level
        elevation: number("Elevation", Degrees),
        /// From the listener, at 0, to the loudspeakers, at 1
        distance: number("Distance", Plain),
    }
    "Size" {
        /// Spreads the object on all three axes
        size: number("Size", Plain),
        /// Spreads the object from side to side
        width: number("Width", Plain),
        /// Spreads the object from front to back
        depth: number("Depth", Plain),
        /// Spreads the object up and down
        height: number("Height", Plain),
        /// Splits the object into copies to its left and right
        divergence: number("Divergence", Plain),
        /// How far apart the divergent copies are
        divergence_range: number("Divergence Range", Plain),
        /// The share of the sound that is decorrelated between loudspeakers
        diffuse: number("Diffuse", Plain),
        /// Delays the direct sound to match the diffuse, with 255 samples of latency
        diffuse_align: switch("Align Diffuse").non_automatable(),
    }
    "Loudspeakers" {
        /// Which loudspeakers at ear level may sound
        zone: choice<Zone>("Zone Mask"),
        /// Off keeps the sound on the loudspeakers at ear level
        elevation_on: switch("Elevation Enable"),
        /// Moves the object to the nearest loudspeaker position
        snap: switch("Snap"),
        /// How far Snap reaches; 2 is no limit
        snap_distance: number("Snap Distance", Plain),
        /// Lowers surround and height sounds on small layouts
        trim: choice<TrimMode>("Trim"),
        /// The level at the front centre, on stereo
        trim_centre: number("Trim Centre", Decibels),
        /// The level at the sides and behind
        trim_surround: number("Trim Surround", Decibels),
        /// The level at the ceiling and the floor
        trim_height: number("Trim Height", Decibels),
        /// Places the object by the picture instead of the room
        screen_factor: number("Screen Factor", Plain),
        /// How far back the screen's pull reaches
        screen_depth: number("Screen Depth", Plain),
        /// Plays the sound as one channel of a bed, in place of its position
        anchor: choice<Anchor>("Anchor"),
    }
    "Level" {
        /// The object's level
        gain: number("Gain", Decibels),
        /// Silences the object
        mute: switch("Mute"),
        /// The level sent to the LFE
        lfe: number("LFE Send", Decibels),
        /// How long the gains take to follow a change
        ramp: number("Ramp", Milliseconds),
    }
    "Input" {
        /// How the two inputs become objects
        input: choice<InputMode>("Input"),
        /// How far apart a pair of objects is
        stereo_width: number("Stereo Width", Plain),
    }
    "Output" {
        /// Sends inputs 1 and 2 to the front left and right
        bypass: switch("Bypass").make_bypass(),
    }
    "Headphones" {
        /// Hear the object itself, or the renderer playing on virtual loudspeakers
        binaural: choice<BinauralMode>("Binaural Mode").non_automatable(),
        /// The loudspeakers that headphones and Ambisonics stand in for
        virtual_layout: choice<VirtualLayout>("Virtual Layout").non_automatable(),
        /// The listener's head turned to the left
        head_yaw: number("Head Yaw", Degrees),
        /// The listener's head tipped back
        head_pitch: number("Head Pitch", Degrees),
        /// The listener's head tilted to the right
        head_roll: number("Head Roll", Degrees),
    }
    "Motion" {
        /// A movement about the object's position
        motion: choice<Shape>("Motion Shape"),
        /// How far the movement reaches, on the level
        motion_extent: number("Motion Extent", Plain),
        /// How far the movement rises
        motion_height: number("Motion Height", Plain),
        /// Where in its cycle the movement is at the start of the song
        motion_phase: number("Motion Phase", Degrees),
        /// Time the movement by the song's tempo, or in hertz
        motion_pace: choice<Pace>("Motion Pace"),
        /// How long one cycle takes
        motion_period: choice<Period>("Motion Period"),
        /// Cycles per second
        motion_rate: number("Motion Rate", Hertz),
        /// Runs the movement backwards
        motion_reverse: switch("Motion Reverse"),
        /// Keeps moving whatever the transport does, for live use
        motion_free: switch("Free Running"),
        /// Each number gives another random drift
        motion_seed: number("Motion Seed", Count),
    }
    "Input" {
        /// What the track carries: an object, a bed in a layout, or an Ambisonic scene
        source: choice<SourceChoice>("Source").non_automatable(),
    }
    "Level" {
        /// The low-pass on LFE Send
        lfe_filter: choice<LfeFilter>("LFE Filter").non_automatable(),
    }
    "Headphones" {
        /// On headphones: dry, in a room at one of three distances, or plain stereo
        headphone_distance: choice<HeadphoneDistance>("Headphone Distance"),
        /// Leaves this track out of head tracking
        head_locked: switch("Head Locked"),
    }
    "Loudspeakers" {
        /// Keeps the bass even between loudspeakers: 0 for a live room, 0.5 for a studio, 1 for a dead one
        bass_correction: number("Bass Correction", Plain),
    }
}
