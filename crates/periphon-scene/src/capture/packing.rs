//! A track's outputs in few bytes, to within about -75 dB.
//!
//! A panner's outputs are mostly one or two signals at different gains. So the first few channels that bring something
//! new are stored in 16 bits, and serve as a basis. Each channel is its gains on the basis so far, and then the step and
//! the samples of whatever those leave of it. A step of zero has no samples.

use super::event::{MOST_FRAMES, take_array};

/// A stereo pair on a straight ramp has this many independent signals.
const BASIS: usize = 4;
/// What is left of a channel is dropped if it has less than this share of all the channels' energy.
const NEGLIGIBLE: f32 = 3e-9;
/// A number beyond this is not audio.
pub const LOUDEST: f32 = 1e12;

pub fn pack<'a>(bytes: &mut Vec<u8>, channels: impl Iterator<Item = &'a [f32]> + Clone) {
    let threshold = NEGLIGIBLE * channels.clone().map(|samples| dot(samples, samples)).sum::<f32>();
    let mut basis = [[0.0; MOST_FRAMES]; BASIS];
    let mut energies = [0.0; BASIS];
    let mut rank = 0;
    for samples in channels {
        let rest = &mut [0.0; MOST_FRAMES][..samples.len()];
        rest.copy_from_slice(samples);
        for (signal, energy) in basis[..rank].iter().zip(energies) {
            let gain = if energy > f32::MIN_POSITIVE { dot(rest, &signal[..rest.len()]) / energy } else { 0.0 };
            rest.iter_mut().zip(signal).for_each(|(rest, sample)| *rest -= gain * sample);
            bytes.extend(gain.to_le_bytes());
        }
        let peak = f32::from_bits(rest.iter().fold(0, |peak, sample| sample.abs().to_bits().max(peak)));
        let step = if dot(rest, rest) > threshold.max(f32::MIN_POSITIVE) { peak / f32::from(i16::MAX) } else { 0.0 };
        bytes.extend(step.to_le_bytes());
        if step == 0.0 {
            continue;
        }
        let mut codes = [0i16; MOST_FRAMES];
        let per_step = step.recip();
        for (code, sample) in codes.iter_mut().zip(&mut *rest) {
            *code = (*sample * per_step + 0.5f32.copysign(*sample)) as i16;
            *sample = f32::from(*code) * step;
        }
        bytes.extend(codes[..rest.len()].iter().flat_map(|code| code.to_le_bytes()));
        if rank < BASIS {
            basis[rank][..rest.len()].copy_from_slice(rest);
            energies[rank] = dot(rest, rest);
            rank += 1;
        }
    }
}

/// Shows `take` each of `channels` with its samples. None if the bytes are not valid.
pub fn unpack(
    mut bytes: &[u8],
    channels: impl Iterator<Item = usize>,
    frames: usize,
    mut take: impl FnMut(usize, &[f32]),
) -> Option<()> {
    let number = |bytes: &mut &[u8]| Some(f32::from_le_bytes(take_array(bytes)?)).filter(|it| it.abs() < LOUDEST);
    let mut basis = [[0.0; MOST_FRAMES]; BASIS];
    let mut rank = 0;
    let samples = &mut [0.0; MOST_FRAMES][..frames];
    for channel in channels {
        samples.fill(0.0);
        for signal in &basis[..rank] {
            let gain = number(&mut bytes)?;
            samples.iter_mut().zip(signal).for_each(|(sum, sample)| *sum += gain * sample);
        }
        let step = number(&mut bytes)?;
        if step != 0.0 {
            let codes = bytes.split_off(..2 * frames)?.as_chunks().0;
            let own = codes.iter().map(|&code| f32::from(i16::from_le_bytes(code)) * step);
            samples.iter_mut().zip(own.clone()).for_each(|(sum, sample)| *sum += sample);
            if let Some(signal) = basis.get_mut(rank) {
                signal.iter_mut().zip(own).for_each(|(kept, sample)| *kept = sample);
                rank += 1;
            }
        }
        take(channel, samples);
    }
    Some(())
}

/// In eight partial sums, so that the compiler can use vectors.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let (a_groups, a_rest) = a.as_chunks::<8>();
    let (b_groups, b_rest) = b.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in a_groups.iter().zip(b_groups) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bytes that `channels` take, and the error in dB with which they come back.
    fn round_trip(channels: &[Vec<f32>]) -> (usize, f32) {
        let mut bytes = Vec::new();
        pack(&mut bytes, channels.iter().map(Vec::as_slice));
        let mut error = 0.0;
        let compare = |channel: usize, samples: &[f32]| {
            error += samples.iter().zip(&channels[channel]).map(|(a, b)| (a - b).powi(2)).sum::<f32>();
        };
        unpack(&bytes, 0..channels.len(), channels[0].len(), compare).unwrap();
        (bytes.len(), 10.0 * (error / channels.iter().map(|it| dot(it, it)).sum::<f32>()).log10())
    }

    fn noise(seed: u64) -> Vec<f32> {
        let mut rng = fastrand::Rng::with_seed(seed);
        (0..251).map(|_| rng.f32() - 0.5).collect()
    }

    #[test]
    fn a_moving_object_takes_two_signals_on_any_number_of_channels() {
        let ramped = |channel: u8| {
            (0u8..).zip(noise(0)).map(|(at, it)| it * (0.3 + f32::from(at) * f32::from(channel) * 1e-4)).collect()
        };
        let (bytes, error) = round_trip(&(0..22).map(ramped).collect::<Vec<_>>());
        assert!(bytes <= 2 * 2 * 251 + 22 * 12 && error < -75.0, "{bytes} bytes, {error} dB");
    }

    #[test]
    fn unrelated_channels_come_back_too() {
        assert!(round_trip(&(0..12).map(noise).collect::<Vec<_>>()).1 < -75.0);
    }
}
