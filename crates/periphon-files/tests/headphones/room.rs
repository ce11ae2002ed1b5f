//! The room of Near, Mid and Far. The limits are the figures of docs/headphones.md.

use periphon_core::SampleRate;
use periphon_core::engine::Delays;
use periphon_fft::Complex32;
use periphon_files::sofa;
use serde_json::{Value, json};

use crate::measure::*;
use crate::*;

const STEPS: [&str; 3] = ["near", "mid", "far"];
/// The last of the early reflections is over by then, in milliseconds.
const LATE: f64 = 26.0;

fn at_distance(step: &str, keys: &Value) -> Value {
    let mut keys = keys.clone();
    keys["headphone_distance"] = step.into();
    keys
}

fn impulse(length: usize) -> Vec<f32> {
    (0..length).map(|frame| f32::from(frame == 0)).collect()
}

fn long_response(step: &str, keys: &Value) -> [Vec<f32>; 2] {
    play(&at_distance(step, keys), &impulse(LENGTH))
}

fn places() -> impl Iterator<Item = Value> {
    let ring = |elevation: i32, step: usize| (-180..180).step_by(step).map(move |azimuth| (azimuth, elevation));
    let directions = ring(0, 30).chain(ring(40, 60)).chain(ring(-30, 90)).chain([(0, 90)]);
    directions.map(|(azimuth, elevation)| json!({"azimuth": azimuth, "elevation": elevation}))
}

fn worst(differences: impl IntoIterator<Item = f64>) -> f64 {
    differences.into_iter().map(f64::abs).fold(0.0, f64::max)
}

#[test]
fn each_step_has_more_room_and_the_loudness_and_the_tone_of_dry() {
    let stereo = loudness(&powers(&long_response("off", &json!({}))));
    let mut least_growth = f64::MAX;
    let mut against_dry = Vec::new();
    let mut against_stereo = Vec::new();
    let mut by_octave = [0.0; 10];
    for place in places() {
        let dry = powers(&long_response("dry", &place));
        let mut shares = Vec::new();
        for step in STEPS {
            let ears = long_response(step, &place);
            let after = |frame: usize| ears.iter().map(|ear| energy(&ear[frame..])).sum::<f64>();
            shares.push(decibels(after(frames(4.5)) / after(0)));
            let own = powers(&ears);
            against_dry.push(loudness(&own) - loudness(&dry));
            against_stereo.push(loudness(&own) - stereo);
            for ((most, own), dry) in by_octave.iter_mut().zip(octave_levels(&own)).zip(octave_levels(&dry)) {
                *most = worst([*most, own - dry]);
            }
        }
        least_growth = least_growth.min(shares[1] - shares[0]).min(shares[2] - shares[1]);
    }
    let [against_dry, against_stereo] = [against_dry, against_stereo].map(worst);
    println!("the room's share grows by {least_growth:.1} dB or more");
    println!("loudness: {against_dry:.2} dB from Dry, {against_stereo:.2} dB from stereo; octaves: {by_octave:.2?} dB");
    assert!(least_growth > 3.0);
    assert!(against_dry < 1.5 && against_stereo < 1.5);
    assert!(worst(by_octave) < 2.0);
}

#[test]
fn the_tail_is_short_and_dense_and_dies_faster_in_the_treble() {
    let ears = long_response("far", &json!({"azimuth": 30}));
    let decay = |centre: &f64| decay_time(&ears.each_ref().map(|ear| in_octave(ear, *centre)), frames(LATE));
    let times: Vec<f64> = OCTAVES[2..].iter().map(decay).collect();
    let densities: Vec<f64> = (40..300).step_by(20).map(|time| echo_density(&ears[0], frames(time.into()))).collect();
    println!("decay from 125 Hz up: {times:.2?} s; echo density from 40 ms on: {densities:.2?}");
    assert!(times.iter().all(|time| (0.2..0.4).contains(time)));
    assert!(times[6] < 0.85 * times[2] && times[7] < times[6]);
    assert!(densities.iter().all(|&density| density > 0.8));
}

/// The powers of a decaying noise are exponentially distributed, and the greatest is 8 to 10 dB above the mean of its
/// neighbours. A mode that rang on would stand far higher. The neighbours are near, so that the HRTF's tone cancels.
#[test]
fn no_mode_rings_on() {
    let ears = long_response("far", &json!({"azimuth": 30}));
    for from in [100.0, 250.0] {
        let spectrum = powers(&[ears[0][frames(from)..].to_vec(), Vec::new()]);
        let reach = (200.0 / hertz(1)) as usize;
        let prominence = |around: &[f64]| around[reach] * around.len() as f64 / around.iter().sum::<f64>();
        let from_200_hertz_up = &spectrum[reach..band(16_000.0, 0.0).end];
        let highest = decibels(worst(from_200_hertz_up.windows(2 * reach + 1).map(prominence)));
        println!("after {from} ms, the highest mode is {highest:.1} dB above its neighbours");
        assert!(highest < 11.0);
    }
}

/// The real part of the coherence in a third of an octave, over some pairs of spectra that each have a weight.
fn coherence(pairs: &[([Vec<Complex32>; 2], f32)], centre: f64) -> f64 {
    let sum = |first: usize, second: usize| {
        let of_pair = |(ears, weight): &([Vec<Complex32>; 2], f32)| {
            let products = band(centre, 1.0 / 3.0).map(|bin| (ears[first][bin] * ears[second][bin].conj()).re);
            f64::from(weight * products.sum::<f32>())
        };
        pairs.iter().map(of_pair).sum::<f64>()
    };
    sum(0, 1) / (sum(0, 0) * sum(1, 1)).sqrt()
}

#[test]
fn the_ears_are_as_alike_in_the_tail_as_in_a_diffuse_field() {
    // The measurements are evenly spread from 40° below the horizon. Those high up stand in for the missing ones too.
    let data = sofa::decode(KEMAR).unwrap();
    let measured = |it: &periphon_core::binaural::Measurement| {
        (it.responses.each_ref().map(|ear| spectrum(ear)), if it.direction.elevation.0 > 45.0 { 2.0 } else { 1.0 })
    };
    let field: Vec<_> = data.list.iter().step_by(5).map(measured).collect();
    // With its decay undone, all of the tail counts alike, and the estimate is steadier.
    let level = |ear: &Vec<f32>| {
        let undo = |(frame, sample): (usize, &f32)| sample * (frame as f32 / frames(320.0) as f32 * 6.9).exp();
        spectrum(&ear[frames(LATE)..frames(400.0)].iter().enumerate().map(undo).collect::<Vec<_>>())
    };
    let tail = [(long_response("far", &json!({"azimuth": 30})).each_ref().map(level), 1.0)];
    let centres = (0..19).map(|third| 125.0 * (f64::from(third) / 3.0).exp2());
    let errors: Vec<f64> =
        centres.map(|centre| coherence(&tail, centre) - coherence(&field, centre * RATE / data.rate.0)).collect();
    println!("coherence against the head's own in a diffuse field, from 125 Hz to 8 kHz: {errors:.2?}");
    assert!(worst(errors.iter().copied()) < 0.25);
    assert!(errors.iter().map(|error| error.abs()).sum::<f64>() / (errors.len() as f64) < 0.1);
}

/// The decibels by which the left ear leads in the reflection from a wall that is `metres` away.
fn reflection_to_the_left(keys: &Value, metres: f64) -> f64 {
    let start = frames(((2.0 * metres).hypot(1.2) - 1.2) / 0.343);
    let [left, right] = long_response("far", keys).map(|ear| energy(&ear[start..start + frames(1.5)]));
    decibels(left / right)
}

#[test]
fn reflections_come_from_the_walls_and_follow_the_object_and_the_head() {
    const LEFT_WALL: f64 = 2.5;
    const RIGHT_WALL: f64 = 2.9;
    assert!(reflection_to_the_left(&json!({}), LEFT_WALL) > 6.0);
    assert!(reflection_to_the_left(&json!({}), RIGHT_WALL) < -6.0);
    let turned_round = json!({"head_yaw": 180});
    assert!(reflection_to_the_left(&turned_round, LEFT_WALL) < -6.0);
    assert!(reflection_to_the_left(&json!({"head_yaw": 180, "head_locked": true}), LEFT_WALL) > 6.0);

    // The image in the ceiling lies to the same side as the object.
    const CEILING: f64 = 2.0;
    let sides = [90, 0, -90].map(|azimuth| reflection_to_the_left(&json!({"azimuth": azimuth}), CEILING));
    assert!(sides[0] > 0.5 && sides[1].abs() < 0.1 && sides[2] < -0.5, "{sides:.1?}");
}

#[test]
fn head_locked_leaves_a_track_out_of_head_tracking() {
    for step in ["dry", "mid"] {
        let locked = json!({"azimuth": 50, "head_yaw": 70, "head_pitch": 20, "head_locked": true});
        assert!(long_response(step, &locked) == long_response(step, &json!({"azimuth": 50})));
    }
}

#[test]
fn off_is_the_stereo_layout_with_the_latency_of_headphones() {
    for keys in
        [json!({"azimuth": 20}), json!({"azimuth": 140, "size": 0.2, "renderer": "adm"}), json!({"source": "2.0"})]
    {
        let mut on_stereo = keys.clone();
        on_stereo["layout"] = "2.0".into();
        for (off, stereo) in long_response("off", &keys).iter().zip(long_response("dry", &on_stereo)) {
            assert!(off[31..].iter().zip(&stereo).all(|(off, stereo)| (off - stereo).abs() < 1e-6), "{keys}");
            assert!(energy(&stereo) > 0.0);
        }
    }
}

#[test]
fn size_keeps_the_bass_of_a_point() {
    let mut most = [0.0; 4];
    for step in STEPS {
        for azimuth in [0, 60, 110, 180] {
            let point = octave_levels(&powers(&long_response(step, &json!({"azimuth": azimuth}))));
            for (id, value) in [("distance", 0.0), ("size", 0.15), ("size", 0.5), ("size", 1.0), ("diffuse", 1.0)] {
                let levels = octave_levels(&powers(&long_response(step, &json!({"azimuth": azimuth, id: value}))));
                most = std::array::from_fn(|octave| worst([most[octave], levels[octave] - point[octave]]));
            }
        }
    }
    println!("against a point, from 31 to 250 Hz: {most:.2?} dB");
    assert!(worst(most) < 1.5);
}

#[test]
fn beds_scenes_and_virtual_loudspeakers_have_the_room_too() {
    for keys in [json!({"source": "2.0"}), json!({"source": "ambi1"}), json!({"binaural": "speakers", "azimuth": 15})] {
        let [dry, far] = ["dry", "far"].map(|step| {
            let mut engine = Engine::new(SET.rate(), Bus { inputs: 4, outputs: 4, follows_track: true });
            engine.set(&controls(&at_distance(step, &keys)), &crate::engine(&SET, &keys).1);
            engine.prepare();
            // As a scene, this is a wave from the front.
            let [mut left, mut right, mut third, mut fourth] = [1, 0, 0, 1].map(|is_fed| impulse(is_fed * LENGTH));
            [&mut right, &mut third].into_iter().for_each(|channel| channel.resize(LENGTH, 0.0));
            engine.process(&mut [&mut left, &mut right, &mut third, &mut fourth]);
            [left, right]
        });
        let share = decibels(energy(&far[0][frames(4.5)..]) / energy(&far[0]));
        let louder = loudness(&powers(&far)) - loudness(&powers(&dry));
        println!("{keys}: the room has {share:.1} dB, and it is {louder:.1} dB louder than Dry");
        assert!((-9.0..-2.0).contains(&share) && louder.abs() < 1.5, "{keys}");
    }
}

#[test]
fn it_adds_no_latency_and_is_over_within_its_tail_at_any_rate() {
    for rate in [8000.0, 44_100.0, 192_000.0].map(SampleRate) {
        let set = sofa::built_in(rate);
        let [dry, far] = ["dry", "far"].map(|step| at_distance(step, &json!({"size": 0.1, "diffuse_align": true})));
        let (engine, settings) = engine(&set, &far);
        let delays = |keys: &Value| Delays::of(&controls(keys), &settings, engine.bus(), rate);
        assert_eq!(delays(&far), delays(&dry));
        let tail = delays(&far).tail as usize;
        let [dry, far] = [dry, far].map(|keys| play_changing(&set, &keys, &keys, &impulse(tail + 1000), 512));
        let peak = |ear: &[f32]| (0..ear.len()).max_by(|&a, &b| ear[a].abs().total_cmp(&ear[b].abs()));
        assert_eq!(peak(&far[0]), peak(&dry[0]));
        let end = far[0].iter().rposition(|&sample| sample != 0.0).unwrap();
        assert!(end <= tail && end > tail * 4 / 5, "{end} of {tail}");
        let last = &far[0][end - rate.0 as usize / 100..];
        assert!(decibels(energy(last) / energy(&far[0])) < -80.0);
    }
}

#[test]
fn a_change_of_step_or_place_does_not_click_and_no_buffer_size_changes_it() {
    let sine: Vec<f32> = (0..48_000).map(|frame| (std::f32::consts::TAU * frame as f32 / 160.0).sin()).collect();
    let step = |step: &str| json!({"headphone_distance": step, "azimuth": 40, "size": 0.1, "ramp": 0});
    let far = |keys: Value| at_distance("far", &keys);
    let mut cases = vec![
        (far(json!({"azimuth": 90})), far(json!({"azimuth": -90}))),
        (far(json!({"head_yaw": 90, "ramp": 0})), far(json!({"head_yaw": 90, "ramp": 0, "head_locked": true}))),
        (far(json!({})), far(json!({"layout": "2.0"}))),
        (far(json!({})), far(json!({"bypass": true}))),
    ];
    for (from, to) in [("dry", "far"), ("far", "dry"), ("near", "far"), ("far", "off"), ("off", "mid")] {
        cases.push((step(from), step(to)));
    }
    for (before, after) in cases {
        let output = play_changing(&SET, &before, &after, &sine, 512);
        // This takes the tone itself out. What is left is within twice the corner of a 10 ms ramp.
        let twice_cosine = 2.0 * (std::f32::consts::TAU / 160.0).cos();
        let bends = output.iter().flat_map(|ear| ear[20_000..].windows(3));
        let most = worst(bends.map(|three| (three[0] - twice_cosine * three[1] + three[2]).into()));
        assert!(most < 2.0 / 480.0, "{before} to {after}: {most}");
        for block in [17, 441] {
            assert!(play_changing(&SET, &before, &after, &sine, block) == output, "{before} to {after} by {block}");
        }
    }
}

/// A reflection whose path changed at the object's speed would be shifted by up to 7 Hz.
#[test]
fn a_moving_object_keeps_its_pitch() {
    const TONE: f64 = 1000.0;
    let orbit =
        json!({"distance": 0, "motion": "orbit", "motion_extent": 1, "motion_pace": "hertz", "motion_rate": 0.3});
    let sine: Vec<f32> =
        (0..2 * LENGTH).map(|frame| (std::f64::consts::TAU * TONE * frame as f64 / RATE).sin() as f32).collect();
    let ears = play(&at_distance("far", &orbit), &sine);
    let window =
        |(frame, sample): (usize, &f32)| sample * (std::f32::consts::PI * frame as f32 / LENGTH as f32).sin().powi(2);
    let spectrum = powers(&ears.map(|ear| ear[LENGTH..].iter().enumerate().map(window).collect()));
    let shifted: f64 =
        (0..spectrum.len()).filter(|&bin| (hertz(bin) - TONE).abs() > 5.0).map(|bin| spectrum[bin]).sum();
    let share = decibels(shifted / spectrum.iter().sum::<f64>());
    println!("more than 5 Hz from the tone: {share:.1} dB");
    assert!(share < -35.0);
}
