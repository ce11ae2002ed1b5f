//! The panner's controls, by their permanent ids, and the objects that they describe.

mod declare;
pub(crate) mod monitor;
mod motion;
mod objects;

// The first release's name.
pub use InputSignal as Source;
pub use declare::{ControlInfo, Range, Scope};
pub use objects::InputSignal;

use crate::choice;
pub use crate::layout::choices::{LayoutChoice, SourceChoice, VirtualLayout};
use crate::model::HeadphoneDistance;
use crate::motion::{Pace, Period, Shape};
use crate::{Anchor, ChannelOrder, Decibels, Hertz, Object, RendererKind, Zone};
use declare::controls;

choice! {
    /// Which three position controls are in force.
    Coordinates {
        /// X, Y and Z.
        Room = "room" "Room",
        /// Azimuth, elevation and distance.
        Sphere = "sphere" "Sphere",
    }
}

choice! {
    /// What Binaural lets the listener hear.
    BinauralMode {
        /// The object itself, from its own direction.
        Direct = "direct" "Direct",
        /// The renderer's feeds, on the virtual layout.
        Speakers = "speakers" "Speakers",
    }
}

choice! {
    /// How surround and height sounds are lowered on small layouts.
    TrimMode {
        /// They are not.
        Off = "off" "Off",
        /// By the standard's own amounts.
        Default = "default" "Default",
        /// By the three trim controls.
        Custom = "custom" "Custom",
    }
}

choice! {
    /// How the two inputs become objects.
    InputMode {
        /// One object, the mean of both inputs.
        Mono = "mono" "Mono",
        /// One object, the first input.
        Left = "left" "Left",
        /// One object, the second input.
        Right = "right" "Right",
        /// Two objects, either side of the position.
        Stereo = "stereo" "Stereo",
        /// The left object of the stereo pair, and its mirror image.
        Mirror = "mirror" "Mirror",
    }
}

choice! {
    /// The low-pass on LFE Send, which falls by 24 dB an octave and is 6 dB down at its frequency.
    LfeFilter {
        /// The send has the whole band.
        Off = "off" "Off",
        Hz80 = "80" "80 Hz",
        Hz100 = "100" "100 Hz",
        Hz120 = "120" "120 Hz",
        Hz150 = "150" "150 Hz",
    }
}

impl LfeFilter {
    /// None if it is off.
    pub fn frequency(self) -> Option<Hertz> {
        match self {
            Self::Off => None,
            Self::Hz80 => Some(Hertz(80.0)),
            Self::Hz100 => Some(Hertz(100.0)),
            Self::Hz120 => Some(Hertz(120.0)),
            Self::Hz150 => Some(Hertz(150.0)),
        }
    }
}

controls! {
    /// Every control, named by its id and in its own unit. Start from `Controls::default()`.
    ///
    /// ```
    /// use periphon_core::controls::InputMode;
    /// use periphon_core::{Controls, Screen};
    ///
    /// let mut controls = Controls::default();
    /// controls.input = InputMode::Stereo;
    /// controls.x = 7.0;
    /// let controls = controls.sanitised();
    /// assert_eq!(controls.x, 1.0);
    /// assert_eq!(controls.objects(Screen::default()).count(), 2);
    /// ```
    Controls:
    options {
        /// The standard or the panning law that is followed.
        renderer: RendererKind = RendererKind::Ac4 => Playback;
        /// What the outputs feed.
        layout: LayoutChoice = LayoutChoice::Auto => Playback;
        /// The order of the loudspeakers on the outputs.
        order: ChannelOrder = ChannelOrder::Smpte => Playback;
        /// Which three position controls are in force.
        coords: Coordinates = Coordinates::Room => Object;
        /// Whether the direct sound is delayed to match the diffuse, as in ADM.
        diffuse_align: bool = false => Playback, Diffuse;
        /// Which loudspeakers at ear level may sound.
        zone: Zone = Zone::All => Object, ZoneExclusion;
        /// False keeps the sound at ear level.
        elevation_on: bool = true => Object, ZoneExclusion;
        /// Whether the object moves to the nearest loudspeaker position.
        snap: bool = false => Object, Snap;
        /// How surround and height sounds are lowered on small layouts.
        trim: TrimMode = TrimMode::Off => Object, Trim;
        /// The channel of a bed that the sound plays as, in place of its position.
        anchor: Anchor = Anchor::None => Object, Anchor;
        /// Whether the object is silent.
        mute: bool = false => Playback;
        /// How the two inputs become objects.
        input: InputMode = InputMode::Mono => Object;
        /// Whether the inputs go straight to the front left and right.
        bypass: bool = false => Playback;
        /// What is heard on headphones.
        binaural: BinauralMode = BinauralMode::Direct => Playback;
        /// The loudspeakers that headphones and Ambisonics stand in for.
        virtual_layout: VirtualLayout = VirtualLayout::Surround714 => Playback;
        /// The shape of a movement about the object's position.
        motion: Shape = Shape::Off => Object;
        /// Whether the movement is timed by the tempo or in hertz.
        motion_pace: Pace = Pace::Tempo => Object;
        /// The length of one cycle, by the tempo.
        motion_period: Period = Period::TwoBars => Object;
        /// Whether the movement runs backwards.
        motion_reverse: bool = false => Object;
        /// Whether the movement ignores the transport.
        motion_free: bool = false => Object;
        /// Whether the input is an object, a bed or an Ambisonic scene.
        source: SourceChoice = SourceChoice::Object => Playback;
        /// The low-pass on what is sent to the LFE.
        lfe_filter: LfeFilter = LfeFilter::Off => Object;
        /// How far away in a room the sound is on headphones.
        headphone_distance: HeadphoneDistance = HeadphoneDistance::Dry => Playback;
        /// Whether the sound turns with the listener's head.
        head_locked: bool = false => Playback;
    }
    numbers {
        /// From the left wall to the right.
        x: X = (-1.0, 1.0, 0.0) => Object, CartesianPosition;
        /// From the back wall to the front.
        y: Y = (-1.0, 1.0, 1.0) => Object, CartesianPosition;
        /// From the floor to the ceiling. Ear level is 0.
        z: Z = (-1.0, 1.0, 0.0) => Object, CartesianPosition;
        /// In degrees. Left is positive.
        azimuth: AZIMUTH = (-180.0, 180.0, 0.0) => Object, PolarPosition;
        /// In degrees. Up is positive.
        elevation: ELEVATION = (-90.0, 90.0, 0.0) => Object, PolarPosition;
        /// From the listener, at 0, to the loudspeakers, at 1.
        distance: DISTANCE = (0.0, 1.0, 1.0) => Object, Distance;
        /// The least extent on all three axes.
        size: SIZE = (0.0, 1.0, 0.0) => Object, WidthAndHeight;
        /// The extent from side to side.
        width: WIDTH = (0.0, 1.0, 0.0) => Object, WidthAndHeight;
        /// The extent from front to back.
        depth: DEPTH = (0.0, 1.0, 0.0) => Object, Depth;
        /// The extent up and down.
        height: HEIGHT = (0.0, 1.0, 0.0) => Object, WidthAndHeight;
        /// How much of the object goes to copies on its left and right.
        divergence: DIVERGENCE = (0.0, 1.0, 0.0) => Object, Divergence;
        /// How far away those copies are, in room units or times 180°.
        divergence_range: DIVERGENCE_RANGE = (0.0, 1.0, Object::DEFAULT_DIVERGENCE_RANGE) => Object, DivergenceRange;
        /// The share of the power that is decorrelated.
        diffuse: DIFFUSE = (0.0, 1.0, 0.0) => Object, Diffuse;
        /// How far Snap reaches. The maximum is no limit.
        snap_distance: SNAP_DISTANCE = (0.0, 2.0, 2.0) => Object, SnapDistance;
        /// The custom trim at the front centre, in decibels.
        trim_centre: TRIM_CENTRE = (-36.0, 6.0, 0.0) => Object, Trim;
        /// The custom trim at the sides and behind, in decibels.
        trim_surround: TRIM_SURROUND = (-36.0, 0.0, 0.0) => Object, Trim;
        /// The custom trim at the ceiling and the floor, in decibels.
        trim_height: TRIM_HEIGHT = (-36.0, 0.0, 0.0) => Object, Trim;
        /// How far the object is placed by the screen instead of the room.
        screen_factor: SCREEN_FACTOR = (0.0, 1.0, 0.0) => Object, ScreenFactor;
        /// How far back the screen's pull reaches.
        screen_depth: SCREEN_DEPTH = (0.0, 2.0, 1.0) => Object, ScreenDepth;
        /// The object's level in decibels.
        gain: GAIN = (Decibels::SILENCE.0, 15.0, 0.0) => Object;
        /// The level that is sent to the LFE, in decibels.
        lfe: LFE = (Decibels::SILENCE.0, 0.0, Decibels::SILENCE.0) => Object;
        /// The milliseconds that gains take to follow a change.
        ramp: RAMP = (0.0, 500.0, 10.0) => Object;
        /// How far apart a pair of objects is.
        stereo_width: STEREO_WIDTH = (0.0, 1.0, 0.5) => Object;
        /// The degrees by which the listener's head is turned to the left.
        head_yaw: HEAD_YAW = (-180.0, 180.0, 0.0) => Playback;
        /// The degrees by which the listener's head is tipped back.
        head_pitch: HEAD_PITCH = (-180.0, 180.0, 0.0) => Playback;
        /// The degrees by which the listener's head is tilted to the right.
        head_roll: HEAD_ROLL = (-180.0, 180.0, 0.0) => Playback;
        /// How far the movement reaches, on the level.
        motion_extent: MOTION_EXTENT = (0.0, 1.0, 0.5) => Object;
        /// How far the movement rises.
        motion_height: MOTION_HEIGHT = (0.0, 1.0, 0.0) => Object;
        /// Where in its cycle the movement is when the transport is at zero, in degrees.
        motion_phase: MOTION_PHASE = (-180.0, 180.0, 0.0) => Object;
        /// Cycles per second, when the pace is in hertz.
        motion_rate: MOTION_RATE = (0.01, 10.0, 0.25) => Object;
        /// Picks one of the random drifts.
        motion_seed: MOTION_SEED = (0.0, 100.0, 0.0) => Object;
        /// How far the panning on loudspeakers depends on frequency, from a live room to a dead one.
        bass_correction: BASS_CORRECTION = (0.0, 1.0, 0.0) => Playback;
    }
}

impl RendererKind {
    /// True if the control with this id does something that the renderer's own standard does not define.
    ///
    /// ```
    /// use periphon_core::RendererKind;
    ///
    /// assert!(RendererKind::MpegH.is_extension("divergence"));
    /// assert!(!RendererKind::Adm.is_extension("divergence"));
    /// ```
    pub fn is_extension(self, control: &str) -> bool {
        Controls::ALL.iter().any(|info| info.id == control && info.is_extension_of(self))
    }
}
