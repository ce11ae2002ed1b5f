//! Frequency-dependent panning (Laitinen and others, 2014).
//!
//! In a dead room the bass of several loudspeakers adds as amplitudes, so a sound between them has too much of it.
//! The cure divides the gains by their p-norm, where p is 1 in the bass and nearer 2 above. That is one filter for all
//! of an object's loudspeakers. What it adds to the signal is mixed beside the signal, which itself stays untouched.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use crate::dsp::fir::{History, TAP_MULTIPLE};
use crate::dsp::{BLOCK, InterpolatedFir, OutputBuffers, Ramp, Transform, Transition};
use crate::{Decibels, Gains, Hertz, Layout, MAX_CHANNELS, Milliseconds, SampleRate};

/// The curve is smooth, so its response has died away by then.
const RESPONSE: Milliseconds = Milliseconds(2.65);
/// The filters are tabulated for cuts that are this far apart, up to that of 64 loudspeakers at one gain.
const CUT_STEP: Decibels = Decibels(1.5);
const CUTS: usize = 14;
/// They are also tabulated for each whole [`Curve::bend`] below this.
const BENDS: usize = 4;

/// The length of the filters.
pub(crate) fn taps(rate: SampleRate) -> usize {
    (rate.samples(RESPONSE) as usize).max(1).next_multiple_of(TAP_MULTIPLE)
}

/// p₀, the exponent in an anechoic room.
fn anechoic_exponent(Hertz(frequency): Hertz) -> f64 {
    1.5 - 0.5 * (4.7 * (0.000_45 * frequency).tanh()).cos() * (1.0 - 0.000_085 * frequency).max(0.0)
}

/// The level by frequency, in two numbers. It is exact where p₀ is 1, 1.5 or 2, and everywhere for equal gains.
#[derive(Clone, Copy)]
struct Curve {
    /// How far down the deepest bass is.
    cut: Decibels,
    /// At 0 the level is a straight line in p₀.
    bend: f64,
}

impl Curve {
    /// That of some `gains`. `deadness` is Bass Correction, from 0 to 1.
    fn of(gains: impl Iterator<Item = f32> + Clone, deadness: f64) -> Self {
        let norm = |p: f32| gains.clone().map(|gain| gain.abs().powf(p)).sum::<f32>().powf(p.recip());
        let power_norm = norm(2.0);
        let cut_at = |anechoic: f64| {
            let p = (anechoic - 2.0) * deadness.sqrt() + 2.0;
            Decibels::from_amplitude((norm(p as f32) / power_norm).max(1.0).into())
        };
        let cut = cut_at(1.0);
        Self { cut, bend: cut.0 / cut_at(1.5).0.max(1e-6) - 2.0 }
    }

    fn amplitude(self, frequency: Hertz) -> f64 {
        let above_one = anechoic_exponent(frequency) - 1.0;
        Decibels(-self.cut.0 * (1.0 - above_one) / (1.0 + self.bend * above_one)).amplitude()
    }
}

/// The minimum-phase filters for one sample rate, less the signal itself.
pub(super) struct CorrectionFilters {
    rate: SampleRate,
    /// For each bend, the filter for each cut.
    residuals: Vec<Vec<f32>>,
}

impl CorrectionFilters {
    /// All who use one rate share one table.
    pub fn shared(rate: SampleRate) -> Arc<Self> {
        static TABLES: Mutex<Vec<Weak<CorrectionFilters>>> = Mutex::new(Vec::new());
        let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
        tables.retain(|table| table.strong_count() > 0);
        tables.iter().filter_map(Weak::upgrade).find(|table| table.rate == rate).unwrap_or_else(|| {
            let table = Arc::new(Self::new(rate));
            tables.push(Arc::downgrade(&table));
            table
        })
    }

    fn new(rate: SampleRate) -> Self {
        let transform = Transform::new(4 * taps(rate), rate);
        let residual = |index: usize| {
            let curve = Curve { cut: Decibels((index % CUTS) as f64 * CUT_STEP.0), bend: (index / CUTS) as f64 };
            let magnitude = |bin: usize| curve.amplitude(Hertz(bin as f64 * transform.hertz_per_bin())) as f32;
            let mut filter = transform.minimum_phase((0..transform.bins()).map(magnitude), taps(rate));
            filter[0] -= 1.0;
            filter
        };
        Self { rate, residuals: (0..BENDS * CUTS).map(residual).collect() }
    }

    /// Adds the filter for `curve` to `taps`, from the four around it in the table.
    fn add(&self, curve: Curve, taps: &mut [f32]) {
        let neighbours = |place: f64, count: usize| {
            let place = place.clamp(0.0, count as f64 - 1.000_001);
            [(place as usize, 1.0 - place.fract()), (place as usize + 1, place.fract())]
        };
        for (bend, bend_weight) in neighbours(curve.bend, BENDS) {
            for (cut, cut_weight) in neighbours(curve.cut.0 / CUT_STEP.0, CUTS) {
                let weight = (bend_weight * cut_weight) as f32;
                taps.iter_mut().zip(&self.residuals[bend * CUTS + cut]).for_each(|(sum, tap)| *sum += weight * tap);
            }
        }
    }
}

/// What Bass Correction adds to one object. Only `new` allocates.
pub(super) struct Correction {
    filters: Arc<CorrectionFilters>,
    input: History,
    residual: InterpolatedFir<1>,
    /// The object's direct gains, without its LFE send.
    ramp: Ramp,
}

impl Correction {
    pub fn new(filters: Arc<CorrectionFilters>) -> Self {
        let taps = taps(filters.rate);
        Self { filters, input: History::new(taps), residual: InterpolatedFir::new(taps), ramp: Ramp::default() }
    }

    pub fn is_silent(&self) -> bool {
        self.ramp.is_silent()
    }

    pub fn silence(&mut self) {
        self.ramp = Ramp::default();
    }

    pub fn fade_out(&mut self, transition: Transition) {
        self.ramp.set_target(&[], transition);
    }

    /// Starts to move to the correction for an object with these direct `gains` on `layout`.
    pub fn set_target(&mut self, gains: &Gains, layout: &Layout, deadness: f64, transition: Transition) {
        let speakers = layout.speakers();
        let sounding = layout.mains().filter(|speaker| gains[speaker] != 0.0);
        if sounding.is_empty() {
            return self.fade_out(transition);
        }
        if self.is_silent() {
            self.input.clear();
            self.residual.silence();
        }
        // Calibration makes the loudspeakers alike where the listener is, so it is no part of the panning.
        let panned = sounding.iter().map(|speaker| gains[speaker] / speakers[speaker].gain as f32);
        self.filters.add(Curve::of(panned, deadness), &mut self.residual.next_target()[0]);
        self.residual.start_next_target(transition);
        let mut mains = [0.0; MAX_CHANNELS];
        sounding.iter().for_each(|speaker| mains[speaker] = gains[speaker]);
        self.ramp.set_target(&mains[..speakers.len()], transition);
    }

    /// As [`Ramp::mix`].
    pub fn mix(&mut self, signal: &[f32], offset: usize, outputs: &mut OutputBuffers, routing: Option<&[usize]>) {
        self.input.advance(signal.len()).copy_from_slice(signal);
        let residual = &mut [0.0; BLOCK][..signal.len()];
        self.residual.add_filtered(0, &self.input, 0, residual, &mut [0.0; BLOCK][..signal.len()]);
        self.residual.advance(signal.len());
        self.ramp.mix(residual, offset, outputs, routing);
    }
}
