//! A parametric equaliser for a pair of headphones, with the filters of Bristow-Johnson's Audio EQ Cookbook.

use std::f64::consts::{LN_2, PI};

use crate::dsp::{Biquad, BiquadState, audio_or_silence};
use crate::{Decibels, Hertz, SampleRate};

/// The most filters that one ear can have.
pub const MAX_FILTERS: usize = 64;
/// A filter's frequency is kept below this share of the sample rate.
const HIGHEST: f64 = 0.499;

/// What a filter does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Raises or lowers a band by this much.
    Peak(Decibels),
    /// Raises or lowers all below the frequency, which is the middle of the slope.
    LowShelf(Decibels),
    /// Raises or lowers all above the frequency, which is the middle of the slope.
    HighShelf(Decibels),
    /// Falls by 12 dB an octave above the frequency.
    LowPass,
    /// Falls by 12 dB an octave below the frequency.
    HighPass,
    /// Passes the frequency at 0 dB, and falls away on both sides.
    BandPass,
    /// Takes the frequency out.
    Notch,
    /// Changes only the phase.
    AllPass,
}

/// How wide a filter is. It must be above zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Width {
    /// As the cookbook's quality factor.
    Q(f64),
    /// As a bandwidth in octaves.
    Octaves(f64),
}

/// One filter of the second order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Filter {
    /// What it does.
    pub shape: Shape,
    /// Where it does that. It must be above zero.
    pub frequency: Hertz,
    /// Over how wide a band.
    pub width: Width,
}

impl Filter {
    fn at(self, rate: SampleRate) -> Biquad {
        let angle = 2.0 * PI * (self.frequency.0 / rate.0).min(HIGHEST);
        let k = (angle / 2.0).tan();
        let q = match self.width {
            Width::Q(q) => q,
            Width::Octaves(octaves) => (2.0 * (LN_2 / 2.0 * octaves * angle / angle.sin()).min(10.0).sinh()).recip(),
        };
        let root = |gain: Decibels| gain.amplitude().sqrt();
        match self.shape {
            Shape::Peak(gain) => Biquad::warped(k, q * root(gain), [1.0, gain.amplitude(), 1.0]),
            Shape::LowShelf(gain) => Biquad::warped(k / root(gain).sqrt(), q, [1.0, root(gain), gain.amplitude()]),
            Shape::HighShelf(gain) => Biquad::warped(k * root(gain).sqrt(), q, [gain.amplitude(), root(gain), 1.0]),
            Shape::LowPass => Biquad::warped(k, q, [0.0, 0.0, 1.0]),
            Shape::HighPass => Biquad::warped(k, q, [1.0, 0.0, 0.0]),
            Shape::BandPass => Biquad::warped(k, q, [0.0, 1.0, 0.0]),
            Shape::Notch => Biquad::warped(k, q, [1.0, 0.0, 1.0]),
            Shape::AllPass => Biquad::warped(k, q, [1.0, -1.0, 1.0]),
        }
    }
}

/// The correction for one ear.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EarCorrection {
    /// The gain that leaves room for the filters' peaks.
    pub preamp: Decibels,
    /// In series. Those after the first [`MAX_FILTERS`] are left out.
    pub filters: Vec<Filter>,
}

/// The correction for a pair of headphones. The default changes nothing.
///
/// `periphon_files::equaliser` reads one from text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HeadphoneCorrection {
    /// The left ear's, and then the right's.
    pub ears: [EarCorrection; 2],
}

/// Applies a [`HeadphoneCorrection`]. It never allocates.
///
/// ```
/// use periphon_core::equaliser::{Equaliser, HeadphoneCorrection};
/// use periphon_core::{Decibels, SampleRate};
///
/// let mut correction = HeadphoneCorrection::default();
/// correction.ears[0].preamp = Decibels(-20.0);
/// let mut equaliser = Equaliser::new(&correction, SampleRate(48_000.0));
/// assert_eq!(equaliser.step([1.0, 1.0]), [0.1, 1.0]);
/// ```
#[derive(Clone, Debug)]
pub struct Equaliser([Cascade; 2]);

#[derive(Clone, Debug)]
struct Cascade {
    gain: f64,
    sections: [(Biquad, BiquadState); MAX_FILTERS],
    count: usize,
}

impl Equaliser {
    /// It begins with no memory of any sound.
    pub fn new(correction: &HeadphoneCorrection, rate: SampleRate) -> Self {
        Self(correction.ears.each_ref().map(|ear| {
            let mut sections = [Default::default(); MAX_FILTERS];
            for (section, filter) in sections.iter_mut().zip(&ear.filters) {
                *section = (filter.at(rate), BiquadState::default());
            }
            Cascade { gain: ear.preamp.amplitude(), sections, count: ear.filters.len().min(MAX_FILTERS) }
        }))
    }

    /// Filters the next sample of the left ear and of the right.
    #[inline]
    pub fn step(&mut self, frame: [f32; 2]) -> [f32; 2] {
        std::array::from_fn(|ear| {
            let Cascade { gain, sections, count } = &mut self.0[ear];
            let input = *gain * f64::from(frame[ear]);
            let output =
                sections[..*count].iter_mut().fold(input, |sample, (biquad, state)| biquad.step(state, sample));
            audio_or_silence(output as f32)
        })
    }
}
