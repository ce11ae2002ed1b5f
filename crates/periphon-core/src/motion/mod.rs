//! Movement about the automated position, as a function of the transport position.
//!
//! The motion controls choose a [`Shape`] and its speed. The same transport position always gives the same place, so
//! seeking and playing through agree.
//!
//! ```
//! use periphon_core::motion::{Path, Shape};
//! use periphon_core::{Controls, Point, Position};
//!
//! let mut controls = Controls::default();
//! controls.motion = Shape::Orbit;
//! controls.motion_extent = 1.0;
//!
//! // An orbit runs clockwise from the front, so after a quarter of a cycle it is on the right.
//! let middle = Position::Room(Point::default());
//! let position = controls.position_after(middle, 0.25, &Path::default());
//! assert!(position.to_room().distance_to(Point::new(1.0, 0.0, 0.0)) < 1e-9);
//! ```

mod path;
mod shape;
mod trajectory;

pub use path::Path;
pub use shape::Shape;
pub use trajectory::Trajectory;

// The first release's names.
pub use TransportPosition as SongPosition;

use crate::Choice;
use crate::choice;

choice! {
    /// What sets the speed of a motion.
    Pace {
        /// The host's tempo, with a cycle in each [`Period`].
        Tempo = "tempo" "Tempo",
        /// The Motion Rate control, in cycles a second.
        Hertz = "hertz" "Hertz",
    }
}

choice! {
    /// How long one cycle takes. A beat is a quarter note.
    Period {
        QuarterBeat = "1/4-beat" "1/4 beat",
        ThirdBeat = "1/3-beat" "1/3 beat",
        HalfBeat = "1/2-beat" "1/2 beat",
        TwoThirdsBeat = "2/3-beat" "2/3 beat",
        ThreeQuartersBeat = "3/4-beat" "3/4 beat",
        Beat = "1-beat" "1 beat",
        DottedBeat = "3/2-beats" "3/2 beats",
        TwoBeats = "2-beats" "2 beats",
        ThreeBeats = "3-beats" "3 beats",
        Bar = "1-bar" "1 bar",
        TwoBars = "2-bars" "2 bars",
        ThreeBars = "3-bars" "3 bars",
        FourBars = "4-bars" "4 bars",
        SixBars = "6-bars" "6 bars",
        EightBars = "8-bars" "8 bars",
        TwelveBars = "12-bars" "12 bars",
        SixteenBars = "16-bars" "16 bars",
        ThirtyTwoBars = "32-bars" "32 bars",
        SixtyFourBars = "64-bars" "64 bars",
    }
}

impl Period {
    /// Its length in quarter notes.
    pub(crate) fn beats(self, beats_per_bar: f64) -> f64 {
        const BEATS: [f64; 9] = [0.25, 1.0 / 3.0, 0.5, 2.0 / 3.0, 0.75, 1.0, 1.5, 2.0, 3.0];
        const BARS: [f64; 10] = [1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 32.0, 64.0];
        BEATS.get(self.index()).copied().unwrap_or_else(|| BARS[self.index() - BEATS.len()] * beats_per_bar)
    }
}

/// Where the host's transport is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransportPosition {
    /// False while the transport is stopped or paused.
    pub playing: bool,
    /// The time since the start of the timeline.
    pub seconds: f64,
    /// The same position in quarter notes.
    pub beats: f64,
    /// The tempo, in quarter notes a minute.
    pub beats_per_minute: f64,
    /// The length of a bar of the present time signature, in quarter notes.
    pub beats_per_bar: f64,
}

impl Default for TransportPosition {
    fn default() -> Self {
        Self { playing: true, seconds: 0.0, beats: 0.0, beats_per_minute: 120.0, beats_per_bar: 4.0 }
    }
}

impl TransportPosition {
    /// False if the host has sent a value that is not finite, or is absurd.
    pub fn is_valid(&self) -> bool {
        self.seconds.abs() < 1e9
            && self.beats.abs() < 1e9
            && (0.0..1e4).contains(&self.beats_per_minute)
            && (1e-3..1e4).contains(&self.beats_per_bar)
    }

    /// Where the transport will be after `seconds` more, if the tempo holds.
    pub(crate) fn later(self, seconds: f64) -> Self {
        let seconds = if self.playing { seconds } else { 0.0 };
        Self { seconds: self.seconds + seconds, beats: self.beats + seconds * self.beats_per_minute / 60.0, ..self }
    }
}
