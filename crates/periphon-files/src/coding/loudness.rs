//! How loud each object is in each octave, and which of them are masked.

use std::collections::VecDeque;

use super::survey::SILENCE;
use crate::programme::audio::peak;

/// What is below about 100 Hz, six octaves, and what is above about 6 kHz.
const BANDS: usize = 8;
/// In hertz: the top of the lowest band.
const LOWEST_EDGE: f32 = 94.0;
/// The K-weighting of BS.1770 in each band, as a factor on the power.
const K_WEIGHTS: [f32; BANDS] = [0.55, 0.87, 0.97, 1.0, 1.25, 2.1, 2.5, 2.5];
/// The frames ahead that count as the present, so that an object has its place before it is heard.
pub(super) const LOOK_AHEAD: usize = 3;
/// The factor by which the power falls in a frame: 25 dB a second. Clusters then do not flutter with every note.
const RELEASE: f32 = 0.89;
/// Sound is masked where it is this share of the mix, -40 dB, or less, in every octave. That is well below the 27 dB
/// that Tsingos and others use, so that nothing audible is lost.
const MASKED: f32 = 1e-4;
/// An object's weight is its power to this. So one that is 20 dB louder counts for 25 others.
const WEIGHT_EXPONENT: f64 = 0.7;

/// The pairs of samples that are transformed at once.
const PIECE: usize = 128;

type Powers = [f32; BANDS];

/// The energy of `samples` in each band, by the Haar transform, which overwrites them.
///
/// That is many times quicker than filters. Its bands leak into each other by 6 dB an octave, as masking spreads.
fn energies(mut samples: &mut [f32], rate: u32) -> Powers {
    let halvings = (rate as f32 / 2.0 / LOWEST_EDGE).log2().round() as usize;
    let mut energies = [0.0; BANDS];
    let mut differences = [0.0; PIECE];
    // Each halving doubles the sums' energy, and this takes that back.
    let mut scale = 1.0;
    for band in (1..=halvings).rev() {
        scale /= 2.0;
        let pairs = samples.len() / 2;
        for start in (0..pairs).step_by(PIECE) {
            let length = PIECE.min(pairs - start);
            let mut sums = [0.0; PIECE];
            let own = samples[2 * start..][..2 * length].as_chunks::<2>().0;
            for (([first, second], sum), difference) in own.iter().zip(&mut sums).zip(&mut differences) {
                *sum = first + second;
                *difference = first - second;
            }
            energies[band.min(BANDS - 1)] += scale * energy(&differences[..length]);
            samples[start..][..length].copy_from_slice(&sums[..length]);
        }
        samples = &mut samples[..pairs];
    }
    energies[0] = scale * energy(samples);
    energies
}

/// In eight sums side by side, which the compiler can keep in vectors.
fn energy(samples: &[f32]) -> f32 {
    let (rows, rest) = samples.as_chunks::<8>();
    let sums = rows.iter().fold([0.0; 8], |sums, row| std::array::from_fn(|at| sums[at] + row[at] * row[at]));
    sums.iter().sum::<f32>() + rest.iter().map(|sample| sample * sample).sum::<f32>()
}

/// One object's level through time.
#[derive(Default)]
pub(super) struct Level {
    /// The power and the peak of the frames that have been measured, and are not yet in `frames`.
    measured: VecDeque<(Powers, f32)>,
    /// The same of the present frame, and of those ahead.
    frames: VecDeque<(Powers, f32)>,
    /// The greatest power of late, or ahead.
    held: Powers,
    weight: f64,
}

impl Level {
    /// Measures the next frame, and overwrites it.
    pub fn measure(&mut self, samples: &mut [f32], rate: u32) {
        let peak = peak(samples);
        let powers = if peak < SILENCE { [0.0; BANDS] } else { energies(samples, rate) };
        // A sample that is far out of range must not spoil the rest.
        self.measured.push_back((powers.map(|power| power.min(1e20)), peak));
    }

    /// Takes in the oldest frame that has been measured, which is [`LOOK_AHEAD`] after the present.
    pub fn advance(&mut self) {
        if self.frames.len() > LOOK_AHEAD {
            self.frames.pop_front();
        }
        self.frames.extend(self.measured.pop_front());
        for (band, held) in self.held.iter_mut().enumerate() {
            *held = self.frames.iter().fold(RELEASE * *held, |most, (powers, _)| most.max(powers[band]));
        }
        let power: f32 = self.held.iter().zip(K_WEIGHTS).map(|(power, weight)| power * weight).sum();
        self.weight = f64::from(power).max(1e-16).powf(WEIGHT_EXPONENT);
    }

    /// The peak of the present frame.
    pub fn peak(&self) -> f32 {
        self.frames.front().map_or(0.0, |(_, peak)| *peak)
    }

    pub fn sounds_now(&self) -> bool {
        self.peak() >= SILENCE
    }

    /// Whether it sounds now or soon.
    pub fn is_active(&self) -> bool {
        self.frames.iter().any(|(_, peak)| *peak >= SILENCE)
    }

    /// How much it counts in a cluster. It is above zero.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}

/// The indices of those `levels` that the rest mask, taken from the quietest on. There are at most `most`.
pub(super) fn masked(levels: &[&Level], most: usize) -> Vec<usize> {
    // What masks must be sounding now, and not merely of late or soon.
    let now = |band: usize| levels.iter().filter_map(|level| level.frames.front()).map(|(it, _)| it[band]).sum::<f32>();
    let mut room: Powers = std::array::from_fn(|band| MASKED * now(band));
    let mut by_weight: Vec<(f64, usize)> = levels.iter().map(|level| level.weight()).zip(0..).collect();
    by_weight.sort_by(|a, b| a.0.total_cmp(&b.0));
    let fits = |&index: &usize| {
        let held = levels[index].held;
        let is_masked = held.iter().zip(room).all(|(&power, room)| power <= room);
        room.iter_mut().zip(held).filter(|_| is_masked).for_each(|(room, power)| *room -= power);
        is_masked
    };
    by_weight.into_iter().map(|(_, index)| index).filter(fits).take(most).collect()
}
