//! The loudness meter, on the test signals of EBU Tech 3341 and Tech 3342, and beside the `ebur128` crate.
//!
//! Their cases of real programmes are recordings, which are not here.

use std::f64::consts::TAU;

use ebur128::{Channel, EbuR128, Mode};
use periphon_core::dsp::Channels;
use periphon_core::loudness::{LoudnessMeter, Reading};
use periphon_core::{Decibels, NamedLayout, SampleRate};

const RATE: f64 = 48_000.0;
const SILENT: f64 = Decibels::SILENCE.0;

/// A 1 kHz tone, in parts that each have a length in seconds and a level in dBFS.
fn tone(parts: &[(f64, f64)]) -> Vec<f32> {
    let cycle: Vec<f32> = (0..48).map(|at| (TAU * f64::from(at) / 48.0).sin() as f32).collect();
    let mut signal = Vec::new();
    for &(seconds, level) in parts {
        let amplitude = Decibels(level).amplitude() as f32;
        let scaled: Vec<f32> = cycle.iter().map(|sample| sample * amplitude).collect();
        signal.extend(scaled.repeat((seconds * 1000.0).round() as usize));
    }
    signal
}

fn measure(
    meter: &mut LoudnessMeter,
    channels: &mut [Vec<f32>],
    block: usize,
    mut each: impl FnMut(Reading),
) -> Reading {
    let frames = channels[0].len();
    let buffers: Vec<&mut [f32]> = channels.iter_mut().map(Vec::as_mut_slice).collect();
    for start in (0..frames).step_by(block) {
        assert_no_alloc::assert_no_alloc(|| meter.process(Channels::new(&buffers, start..frames.min(start + block))));
        each(meter.reading());
    }
    meter.reading()
}

fn in_stereo(signal: Vec<f32>, each: impl FnMut(Reading)) -> Reading {
    measure(&mut LoudnessMeter::new(SampleRate(RATE), 2), &mut [signal.clone(), signal], 1000, each)
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

#[test]
fn tech_3341_cases_1_and_2_read_a_steady_tone() {
    for level in [-23.0, -33.0] {
        let reading = in_stereo(tone(&[(20.0, level)]), drop);
        [reading.momentary, reading.short_term, reading.integrated].iter().for_each(|it| assert_near(it.0, level, 0.1));
    }
}

#[test]
fn tech_3341_cases_3_to_5_are_gated() {
    let cases: [&[(f64, f64)]; 3] = [
        &[(10.0, -36.0), (60.0, -23.0), (10.0, -36.0)],
        &[(10.0, -72.0), (10.0, -36.0), (60.0, -23.0), (10.0, -36.0), (10.0, -72.0)],
        &[(20.0, -26.0), (20.1, -20.0), (20.0, -26.0)],
    ];
    cases.iter().for_each(|parts| assert_near(in_stereo(tone(parts), drop).integrated.0, -23.0, 0.1));
}

#[test]
fn tech_3341_case_6_weighs_the_surrounds_and_leaves_out_the_lfe() {
    let layout = NamedLayout::Surround51.layout();
    let mut meter = LoudnessMeter::new(SampleRate(RATE), 6);
    meter.set_weights(|channel| layout.speakers()[channel].loudness_weight());
    let mut channels = [-28.0, -28.0, -24.0, -3.0, -30.0, -30.0].map(|level| tone(&[(20.0, level)]));
    assert_near(measure(&mut meter, &mut channels, 512, drop).integrated.0, -23.0, 0.1);
}

#[test]
fn tech_3341_cases_9_and_12_have_windows_of_the_right_length() {
    in_stereo(tone(&[(1.34, -20.0), (1.66, -30.0)].repeat(5)), |reading| {
        if reading.seconds >= 3.0 {
            assert_near(reading.short_term.0, -23.0, 0.1);
        }
    });
    in_stereo(tone(&[(0.18, -20.0), (0.22, -30.0)].repeat(25)), |reading| {
        if reading.seconds >= 1.0 {
            assert_near(reading.momentary.0, -23.0, 0.1);
        }
    });
}

#[test]
fn tech_3341_cases_10_and_13_find_a_maximum_wherever_it_lies() {
    for step in (0..20).map(f64::from) {
        let long = in_stereo(tone(&[(0.15 * step, SILENT), (3.0, -23.0), (1.0, SILENT)]), drop);
        assert_near(long.max_short_term.0, -23.0, 0.1);
        let short = in_stereo(tone(&[(0.02 * step, SILENT), (0.4, -23.0), (1.0, SILENT)]), drop);
        assert_near(short.max_momentary.0, -23.0, 0.1);
    }
}

#[test]
fn tech_3341_cases_11_and_14_follow_a_rising_maximum() {
    for (length, shift) in [(3.0, 0.15), (0.4, 0.02)] {
        let mut meter = LoudnessMeter::new(SampleRate(RATE), 2);
        for step in (0..20).map(f64::from) {
            let signal = tone(&[(shift * step, SILENT), (length, step - 38.0), (length - shift * step, SILENT)]);
            let reading = measure(&mut meter, &mut [signal.clone(), signal], 4096, drop);
            assert_near(if length == 3.0 { reading.max_short_term } else { reading.max_momentary }.0, step - 38.0, 0.1);
        }
    }
}

#[track_caller]
fn assert_true_peak(signal: Vec<f32>, expected: f64) {
    let error = in_stereo(signal, drop).true_peak.0 - expected;
    assert!((-0.4..=0.2).contains(&error), "{error}");
}

/// With 10 ms of fade at each end of 0.1 s.
fn faded(time: f64) -> f64 {
    (time.min(4800.0 - time) / 480.0).clamp(0.0, 1.0)
}

#[test]
fn tech_3341_cases_15_to_19_find_the_peak_between_the_samples() {
    let cases = [
        (4.0, 0.5, 0.0, -6.0),
        (4.0, 0.5, 45.0, -6.0),
        (6.0, 0.5, 60.0, -6.0),
        (8.0, 0.5, 67.5, -6.0),
        (4.0, 1.41, 45.0, 3.0),
    ];
    for (period, amplitude, phase, expected) in cases {
        let sample = |at: f64| (amplitude * faded(at) * (TAU * (at / period + phase / 360.0)).sin()) as f32;
        assert_true_peak((0..4800).map(f64::from).map(sample).collect(), expected);
    }
}

#[test]
fn tech_3341_cases_20_to_23_find_the_peak_of_one_cycle() {
    // One cycle at a quarter of the rate and full scale, within a sine at a sixth of it and half scale.
    let wave = |time: f64| match time - 2400.0 {
        since @ 0.0..4.0 => (TAU * since / 4.0).sin(),
        since @ 4.0.. => 0.5 * faded(time) * (TAU * (since - 4.0) / 6.0).sin(),
        since => 0.5 * faded(time) * (TAU * since / 6.0).sin(),
    };
    // It is made at four times the rate, and brought down through a low-pass at each of the four offsets.
    let low_pass = |lag: i32| {
        let angle = TAU * f64::from(lag) / 8.0;
        0.25 * if lag == 0 { 1.0 } else { angle.sin() / angle * (angle / 64.0).cos().powi(2) }
    };
    for offset in 0..4 {
        let sample =
            |at: i32| (-127..=127).map(|lag| low_pass(lag) * wave(f64::from(4 * at + offset + lag) / 4.0)).sum::<f64>();
        assert_true_peak((0..4800).map(|at| sample(at) as f32).collect(), 0.0);
    }
}

#[test]
fn tech_3342_cases_1_to_4_have_their_range() {
    let cases: [(&[f64], f64); 4] = [
        (&[-20.0, -30.0], 10.0),
        (&[-20.0, -15.0], 5.0),
        (&[-40.0, -20.0], 20.0),
        (&[-50.0, -35.0, -20.0, -35.0, -50.0], 15.0),
    ];
    for (levels, range) in cases {
        let parts: Vec<_> = levels.iter().map(|&level| (20.0, level)).collect();
        assert_near(in_stereo(tone(&parts), drop).range, range, 1.0);
    }
}

#[test]
fn a_second_meter_agrees_on_714_at_any_rate() {
    use Channel::*;
    let map = [Left, Right, Center, Unused, Mp090, Mm090, Mp135, Mm135, Up045, Um045, Up135, Um135];
    let layout = NamedLayout::Surround714.layout();
    for rate in [44_100, 48_000, 96_000] {
        // Noise that falls with frequency, whose level swells and dies at another pace on each channel.
        let channel = |index: usize| {
            let mut rng = fastrand::Rng::with_seed(index as u64);
            let mut smooth = [0.0; 2];
            let sample = |at: u32| {
                smooth[0] += 0.3 * (rng.f32() - 0.5 - smooth[0]);
                smooth[1] += 0.3 * (smooth[0] - smooth[1]);
                smooth[1] * (at as f32 / rate as f32 * (0.2 + 0.004 * index as f32)).sin().powi(4)
            };
            (0..16 * rate).map(sample).collect()
        };
        let mut channels: Vec<Vec<f32>> = (0..12).map(channel).collect();
        let mut other = EbuR128::new(12, rate, Mode::I | Mode::LRA | Mode::TRUE_PEAK).unwrap();
        other.set_channel_map(&map).unwrap();
        other.add_frames_planar_f32(&channels.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap();
        let mut meter = LoudnessMeter::new(SampleRate(rate.into()), 12);
        meter.set_weights(|channel| layout.speakers()[channel].loudness_weight());
        let reading = measure(&mut meter, &mut channels, 333, drop);
        assert_near(reading.integrated.0, other.loudness_global().unwrap(), 0.1);
        assert_near(reading.momentary.0, other.loudness_momentary().unwrap(), 0.1);
        assert_near(reading.short_term.0, other.loudness_shortterm().unwrap(), 0.1);
        let peak = (0..12).map(|channel| other.true_peak(channel).unwrap()).fold(0.0, f64::max);
        assert_near(reading.true_peak.0, Decibels::from_amplitude(peak).0, 0.1);
    }
}

#[test]
fn a_pause_and_a_reset_leave_out_what_came_before_them() {
    let mut meter = LoudnessMeter::new(SampleRate(RATE), 2);
    let play = |meter: &mut LoudnessMeter, level| measure(meter, &mut [0; 2].map(|_| tone(&[(4.0, level)])), 480, drop);
    play(&mut meter, -23.0);
    meter.set_paused(true);
    let paused = play(&mut meter, -10.0);
    assert_near(paused.short_term.0, -10.0, 0.1);
    assert_near(paused.true_peak.0, -23.0, 0.1);
    meter.set_paused(false);
    assert_near(play(&mut meter, -23.0).integrated.0, -23.0, 0.1);
    meter.reset();
    assert_near(play(&mut meter, -30.0).max_short_term.0, -30.0, 0.1);
}

#[test]
fn samples_that_are_not_audio_count_as_silence() {
    let mut signal = tone(&[(4.0, -23.0)]);
    signal[48] = f32::NAN;
    signal[96] = f32::INFINITY;
    let reading = in_stereo(signal, drop);
    assert_near(reading.integrated.0, -23.0, 0.1);
    assert_near(reading.true_peak.0, -23.0, 0.1);
}
