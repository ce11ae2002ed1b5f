//! One signal's way to the two ears.

use std::f32::consts::FRAC_1_SQRT_2;

use nalgebra::Rotation3;

use super::room::{self, Room, RoomSend};
use super::{Head, HrtfSet, filter_taps, latency};
use crate::dsp::fir::History;
use crate::dsp::{
    BLOCK, Biquad, DIFFUSE_LATENCY, InterpolatedFir, Interpolation, OutputBuffers, Progress, Transition, decorrelator,
};
use crate::geometry::{Vector, interpolate, offset_direction};
use crate::render::SourceGains;
use crate::{ApparentSource, Decibels, Degrees, Hertz, Renderer, SampleRate};

/// Where the decorrelated copies are, as shares of the width and the height.
const SCATTER: [(f64, f64); 4] = [(-0.375, 0.2), (0.375, 0.2), (-0.125, -0.2), (0.125, -0.2)];
/// The share of the power that takes the direct path, by the object's size in degrees.
const DIRECT_SHARE_BY_SIZE: [(f64, f64); 3] = [(0.0, 1.0), (60.0, 0.5), (360.0, 0.0)];
/// The least width of a wholly diffuse object.
const DIFFUSE_WIDTH: Degrees = Degrees(60.0);
/// In the room, all that is below this takes the direct path. The decorrelators are too short to be even in the bass.
const LOWEST_DECORRELATED: Hertz = Hertz(600.0);
/// In the room, this much of a direction's lead or lag in loudness is taken out, as a share of its decibels.
const LEVELLING: f32 = 0.45;

/// A listener's HRTFs, the way that their head is turned, and how much of the room they hear.
#[derive(Clone, Copy)]
pub(crate) struct Listener<'a> {
    set: &'a HrtfSet,
    /// From the room's axes to the head's.
    rotation: Option<Rotation3<f64>>,
    /// The room's share of the power. None if there is no room.
    room_share: Option<f32>,
}

impl<'a> Listener<'a> {
    pub fn new(set: &'a HrtfSet, head: Head, direct_to_reverberant: Option<Decibels>) -> Self {
        let room_share = direct_to_reverberant.map(|ratio| (1.0 + ratio.amplitude().powi(2)).recip() as f32);
        Self { set, rotation: head.rotation(), room_share }
    }

    /// `direction` on the head's axes.
    fn hears(&self, direction: Vector) -> Vector {
        self.rotation.map_or(direction, |rotation| rotation * direction)
    }

    /// The gain that evens out the loudness round the room.
    fn levelling(&self, direction: Vector) -> f32 {
        self.room_share.map_or(1.0, |_| self.set.loudness(self.hears(direction)).powf(-LEVELLING / 2.0))
    }
}

/// Where the parts of a source's power come from.
struct Spread<'a> {
    source: &'a ApparentSource,
    /// The share of the power that is not decorrelated.
    direct: f32,
}

impl<'a> Spread<'a> {
    fn of(source: &'a ApparentSource) -> Self {
        let size = source.width.0.max(source.height.0);
        Self { source, direct: (1.0 - source.diffuse) * interpolate(size, DIRECT_SHARE_BY_SIZE) as f32 }
    }

    /// The direction of each decorrelated copy of the part at `centre`. A point has none.
    fn copies(&self, centre: Vector) -> impl Iterator<Item = Vector> {
        let ApparentSource { width, height, diffuse, .. } = *self.source;
        let width = width.0.max(DIFFUSE_WIDTH.0 * f64::from(diffuse));
        let offsets = SCATTER.into_iter().take(if self.direct < 1.0 { SCATTER.len() } else { 0 });
        offsets.map(move |(across, up)| offset_direction(centre, Degrees(across * width), Degrees(up * height.0)))
    }
}

/// Filters one signal to the two ears. Only `new` allocates. The HRTFs must be at the same rate.
///
/// The signal takes five paths: the direct one, and four decorrelated copies that give it size. Copies that were
/// merely delayed would comb at the ears. A target is built up by the `add` methods, and then started.
pub(crate) struct Binauraliser {
    input: History,
    /// The recent past of each decorrelated copy.
    copies: [History; SCATTER.len()],
    /// The direct path's filters, and then each copy's.
    filters: [InterpolatedFir<2>; 1 + SCATTER.len()],
    send: RoomSend,
    rate: SampleRate,
    /// The delay that lines the direct path up with the copies.
    direct_lag: usize,
    /// The fade that brings the input in after a restart.
    onset: Progress,
}

impl Binauraliser {
    pub fn new(rate: SampleRate) -> Self {
        let taps = filter_taps(rate);
        Self {
            input: History::new(super::tail(rate) + 1),
            copies: std::array::from_fn(|_| History::new(taps)),
            filters: std::array::from_fn(|_| InterpolatedFir::new(taps)),
            send: RoomSend::new(rate),
            rate,
            direct_lag: 0,
            onset: Progress::default(),
        }
    }

    /// Falls silent, and brings the input in over `onset`. `align` delays the direct path as ADM does.
    pub fn restart(&mut self, align: bool, onset: Interpolation) {
        self.input.clear();
        self.filters.iter_mut().for_each(InterpolatedFir::silence);
        self.send.silence();
        self.direct_lag = if align { DIFFUSE_LATENCY } else { 0 };
        self.onset = Progress::start(onset);
    }

    pub fn is_silent(&self) -> bool {
        !self.filters.iter().any(InterpolatedFir::is_sounding) && !self.feeds_the_room()
    }

    pub fn feeds_the_room(&self) -> bool {
        self.send.is_sounding()
    }

    /// The signal from the directions of `source`.
    pub fn add_apparent_source(&mut self, source: &ApparentSource, listener: Listener) {
        let spread = Spread::of(source);
        let keeps_bass = listener.room_share.is_some() && spread.direct < 1.0;
        for (centre, share) in source.sounding_parts() {
            let level = source.gain * listener.levelling(centre);
            let direct = if keeps_bass { 1.0 } else { spread.direct };
            self.add_hrtf(0, centre, level * (share * direct).sqrt(), listener);
            let gain = level * (share * (1.0 - spread.direct) / SCATTER.len() as f32).sqrt();
            for (copy, direction) in spread.copies(centre).enumerate() {
                self.add_hrtf(1 + copy, direction, gain, listener);
            }
        }
        if keeps_bass {
            let [direct, copies @ ..] = &mut self.filters;
            direct.shape_next_target(Biquad::shelf(LOWEST_DECORRELATED, 1.0, spread.direct.into(), self.rate));
            let high_pass = Biquad::shelf(LOWEST_DECORRELATED, 0.0, 1.0, self.rate);
            copies.iter_mut().for_each(|copy| copy.shape_next_target(high_pass));
        }
        self.make_way_for_the_room(listener);
        self.add_ear_gains([source.lfe * FRAC_1_SQRT_2; 2]);
    }

    /// The signal from virtual loudspeakers, which are where `renderer` has them.
    pub fn add_loudspeakers(&mut self, renderer: &Renderer, gains: &SourceGains, listener: Listener) {
        let mains = renderer.layout().mains();
        for (turn, speaker) in mains.iter().enumerate() {
            let direct = gains.direct[speaker];
            let diffuse = gains.diffuse.as_ref().map_or(0.0, |diffuse| diffuse[speaker]);
            if direct != 0.0 || diffuse != 0.0 {
                let direction = renderer.directions()[speaker].vector();
                self.add_hrtf(0, direction, direct, listener);
                // The loudspeakers take the decorrelated copies in turn.
                self.add_hrtf(1 + turn % SCATTER.len(), direction, diffuse, listener);
            }
        }
        self.make_way_for_the_room(listener);
        let lfes = (0..renderer.directions().len()).filter(|&speaker| !mains.contains(speaker));
        let lfe: f32 = lfes.map(|speaker| gains.direct[speaker]).sum();
        self.add_ear_gains([lfe * FRAC_1_SQRT_2; 2]);
    }

    /// The signal on a pair of loudspeakers, each of which goes to one ear as it is.
    pub fn add_stereo(&mut self, gains: &SourceGains) {
        self.add_ear_gains([gains.direct[0], gains.direct[1]]);
        for (ear, &gain) in gains.diffuse.iter().flat_map(|diffuse| &diffuse[..2]).enumerate() {
            self.filters[1 + ear].next_target()[ear][latency(self.rate)] += gain;
        }
    }

    /// The signal at these gains on the left and the right ear, with no filter but the latency.
    pub fn add_ear_gains(&mut self, gains: [f32; 2]) {
        if gains != [0.0; 2] {
            for (taps, gain) in self.filters[0].next_target().iter_mut().zip(gains) {
                taps[latency(self.rate)] += gain;
            }
        }
    }

    /// What `source` sends into the room, if the listener hears one.
    pub fn add_room(&mut self, source: &ApparentSource, listener: Listener, transition: Transition) {
        let Some(room_share) = listener.room_share.filter(|_| source.gain != 0.0) else { return };
        let spread = Spread::of(source);
        for (centre, share) in source.sounding_parts() {
            let level = source.gain * listener.levelling(centre) * room_share.sqrt() * share;
            listener.set.add_tone(listener.hears(centre), level * spread.direct, self.send.next_tone());
            let gain = level * (1.0 - spread.direct) / SCATTER.len() as f32;
            for direction in spread.copies(centre) {
                listener.set.add_tone(listener.hears(direction), gain, self.send.next_tone());
            }
        }
        // The more of the room a source fills, the nearer its middle is to the listener.
        let middle: Vector = source.sounding_parts().map(|(centre, share)| centre * f64::from(share)).sum();
        self.send.set_direction(middle * f64::from(spread.direct), listener.rotation, transition);
    }

    /// Starts to move to all that has been added since the last target, or else to silence.
    pub fn start_next_target(&mut self, transition: Transition) {
        for (path, filters) in self.filters.iter_mut().enumerate() {
            // A copy is not computed while it is silent, so one that starts needs the past that it would have had.
            if path > 0 && filters.is_about_to_start() {
                self.input.add_filtered(decorrelator(path), 0, self.copies[path - 1].clear());
            }
            filters.start_next_target(transition);
        }
        self.send.start_next_target(transition);
    }

    /// Adds the HRTFs of `direction` to the next target of a path.
    fn add_hrtf(&mut self, path: usize, direction: Vector, gain: f32, listener: Listener) {
        if gain != 0.0 {
            listener.set.add(listener.hears(direction), gain, self.filters[path].next_target());
        }
    }

    /// Takes the room's share out of the next target, at the frequencies that the room has.
    fn make_way_for_the_room(&mut self, listener: Listener) {
        if let Some(share) = listener.room_share {
            let shelf = Biquad::shelf(room::LOWEST, 1.0, 1.0 - f64::from(share), self.rate);
            self.filters.iter_mut().for_each(|filters| filters.shape_next_target(shelf));
        }
    }

    /// Mixes `input`, which is at most a block long, into the first two `outputs` from the frame `offset` on.
    ///
    /// A signal that has been added to a room must be given that `room`.
    pub fn mix(&mut self, input: &[f32], offset: usize, outputs: &mut OutputBuffers, room: Option<&mut Room>) {
        let newest = self.input.advance(input.len());
        newest.copy_from_slice(input);
        if self.onset.is_moving() {
            (0..).zip(newest).for_each(|(frame, sample)| *sample *= 1.0 - self.onset.left(frame));
            self.onset.advance(input.len());
        }
        if self.is_silent() {
            return;
        }
        let scratch = &mut [0.0; BLOCK][..input.len()];
        let [direct, of_copies @ ..] = &mut self.filters;
        if direct.is_sounding() {
            direct.mix(&self.input, self.direct_lag, offset, outputs, scratch);
        }
        for (path, (filters, copy)) in (1..).zip(of_copies.iter_mut().zip(&mut self.copies)) {
            if filters.is_sounding() {
                let newest = copy.advance(input.len());
                newest.fill(0.0);
                self.input.add_filtered(decorrelator(path), 0, newest);
                filters.mix(copy, 0, offset, outputs, scratch);
            }
        }
        if let Some(room) = room.filter(|_| self.send.is_sounding()) {
            self.send.mix(&self.input, self.direct_lag, offset, outputs.frames(), room, scratch);
        }
    }
}
