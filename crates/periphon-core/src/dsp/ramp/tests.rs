//! The vectorised ramp against a plain loop.

use fastrand::Rng;

use crate::dsp::{Interpolation, OutputBuffers, Ramp};

const CHANNELS: usize = 6;
const FRAMES: usize = 3000;

/// A sample, the gains from then on, and the ramp's duration.
type Update = (usize, [f32; CHANNELS], u32);

fn scene(seed: u64) -> (Vec<f32>, Vec<Update>) {
    let mut rng = Rng::with_seed(seed);
    let input = (0..FRAMES).map(|_| 2.0 * rng.f32() - 1.0).collect();
    let mut update =
        |at| (at + rng.usize(..200), [(); CHANNELS].map(|()| rng.f32() * f32::from(rng.bool())), rng.u32(..400));
    (input, (0..FRAMES).step_by(200).map(&mut update).collect())
}

/// TS 103 448 Pseudocode 19, taking one more step so that it lands on the target.
fn plain(input: &[f32], updates: &[Update]) -> Vec<Vec<f32>> {
    let channel = |channel: usize| {
        let mut gain = 0.0f64;
        let mut delta = 0.0;
        let mut remaining = 0;
        let sample = |(frame, sample): (usize, &f32)| {
            if let Some((_, target, duration)) = updates.iter().find(|update| update.0 == frame) {
                remaining = duration + 1;
                delta = (f64::from(target[channel]) - gain) / f64::from(remaining);
            }
            if remaining > 0 {
                gain += delta;
                remaining -= 1;
            }
            sample * gain as f32
        };
        input.iter().enumerate().map(sample).collect()
    };
    (0..CHANNELS).map(channel).collect()
}

fn shipped(input: &[f32], updates: &[Update], block: usize, interpolation: fn(u32) -> Interpolation) -> Vec<Vec<f32>> {
    let mut output = vec![vec![f32::NAN; FRAMES]; CHANNELS];
    let mut channels: Vec<&mut [f32]> = output.iter_mut().map(Vec::as_mut_slice).collect();
    let mut ramp = <Ramp>::default();
    let mut start = 0;
    while start < FRAMES {
        if let Some((_, target, duration)) = updates.iter().find(|update| update.0 == start) {
            ramp.set_target(target, interpolation(*duration).into());
        }
        let next = updates.iter().map(|update| update.0).find(|&at| at > start).unwrap_or(FRAMES);
        let end = next.min(start + block);
        let mut outputs = OutputBuffers::new(&mut channels, start..end);
        ramp.mix(&input[start..end], 0, &mut outputs, None);
        outputs.silence_unwritten(CHANNELS);
        start = end;
    }
    output
}

#[test]
fn the_shipped_ramp_follows_the_plain_loop() {
    for seed in 0..20 {
        let (input, updates) = scene(seed);
        let actual = shipped(&input, &updates, 512, Interpolation::Linear).concat();
        let expected = plain(&input, &updates).concat();
        assert!(actual.iter().zip(expected).all(|(actual, expected)| (actual - expected).abs() < 1e-6), "seed {seed}");
    }
}

#[test]
fn slicing_changes_no_bit() {
    let (input, updates) = scene(99);
    for interpolation in [Interpolation::Linear, Interpolation::Exponential] {
        for block in [1, 17, 64] {
            assert!(
                shipped(&input, &updates, block, interpolation) == shipped(&input, &updates, FRAMES, interpolation),
                "blocks of {block}"
            );
        }
    }
}

#[test]
fn a_silent_channel_is_not_multiplied() {
    let output = shipped(&[f32::NAN; FRAMES], &[(0, [1.0, 0.0, 0.0, 0.0, 0.0, 0.0], 0)], 512, Interpolation::Linear);
    assert!(output[0][0].is_nan());
    assert!(output[1..].concat().iter().all(|&sample| sample == 0.0));
}

#[test]
fn the_exponential_interpolation_is_the_smoother_of_dts_uhd() {
    let (input, updates) = scene(7);
    for (channel, actual) in shipped(&input, &updates, 512, Interpolation::Exponential).iter().enumerate() {
        let mut gain = 0.0f64;
        let mut target = 0.0;
        let mut lambda = 0.0;
        for frame in 0..FRAMES {
            if let Some((_, gains, time)) = updates.iter().find(|update| update.0 == frame) {
                target = f64::from(gains[channel]);
                lambda = 0.01f64.powf(1.0 / f64::from(*time));
            }
            // TS 103 584 5.2.4
            gain = target * (1.0 - lambda) + gain * lambda;
            assert!((actual[frame] - input[frame] * gain as f32).abs() < 5e-6, "channel {channel}, frame {frame}");
        }
    }
}
