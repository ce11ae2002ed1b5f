//! Saved state: it restores everything, old projects keep opening, and bad state does no harm.

use anyhow::{Context, Result};
use fastrand::Rng;
use periphon_host::{Format, Host, Product, Setup};
use serde_json::{Value, json};

use crate::fixture::{ParamTexts, assert_pins, gains, load, load_714, save_json, set};
use crate::layouts::SURROUND_714;
use crate::signals::every_param;

in_every_host!(
    state_restores_every_parameter_and_the_sound,
    state_of_version_1_still_loads,
    state_that_cannot_be_read_is_refused_and_changes_nothing,
    state_with_wrong_values_does_no_lasting_harm,
    state_with_damaged_bytes_does_no_lasting_harm,
    state_from_a_newer_version_gives_what_this_one_knows
);

/// As the first release saved it. Never regenerate this file: add another for a new version.
const VERSION_1: &str = include_str!("state-version-1.json");

/// What [`VERSION_1`] holds. All differ from their defaults.
#[rustfmt::skip]
const VERSION_1_SETTINGS: ParamTexts = &[
    ("renderer", "MPEG-H"), ("layout", "9.1.6"), ("order", "Film"), ("coords", "Sphere"),
    ("x", "-0.5"), ("y", "0.25"), ("z", "0.75"),
    ("azimuth", "-110"), ("elevation", "20"), ("distance", "0.8"),
    ("size", "0.1"), ("width", "0.2"), ("depth", "0.3"), ("height", "0.4"),
    ("divergence", "0.6"), ("divergence_range", "0.7"),
    ("zone", "No Sides"), ("elevation_on", "off"), ("snap", "on"), ("snap_distance", "0.5"),
    ("trim", "Custom"), ("trim_centre", "3"), ("trim_surround", "-4.5"), ("trim_height", "-9"),
    ("screen_factor", "0.35"), ("screen_depth", "1.5"), ("anchor", "Tbl"),
    ("gain", "-6"), ("mute", "on"), ("lfe", "-12"), ("ramp", "40"),
    ("input", "Mirror"), ("stereo_width", "0.9"), ("bypass", "on"),
    ("diffuse", "0.45"), ("diffuse_align", "on"), ("binaural", "Speakers"), ("virtual_layout", "22.2"),
    ("head_yaw", "15"), ("head_pitch", "-25"), ("head_roll", "5"),
    ("motion", "Spiral"), ("motion_extent", "0.65"), ("motion_height", "0.15"), ("motion_phase", "90"),
    ("motion_pace", "Hertz"), ("motion_period", "3 beats"), ("motion_rate", "2"),
    ("motion_reverse", "on"), ("motion_free", "on"), ("motion_seed", "7"),
];

fn assert_same_values(actual: &mut Host, expected: &mut Host) -> Result<()> {
    for id in every_param() {
        let actual = actual.value(id)?;
        let expected = expected.value(id)?;
        assert!((actual - expected).abs() < 1e-5, "{id} is {actual}, not {expected}");
    }
    Ok(())
}

/// Whatever was loaded, the plugin plays finite gains, saves, and comes back from good state.
fn assert_unharmed(host: &mut Host, good: &[u8], case: &str) -> Result<()> {
    let played = gains(host)?;
    assert!(played.iter().all(|gain| gain.abs() < 16.0), "{case}: {played:?}");
    let saved = host.save_state()?;
    host.load_state(&saved).with_context(|| format!("{case}: its own state"))?;
    host.load_state(good)?;
    host.reset()?;
    assert_pins(&gains(host)?, SURROUND_714, &[("C", 1.0)], case);
    Ok(())
}

fn state_restores_every_parameter_and_the_sound(format: Format) -> Result<()> {
    let mut rng = Rng::with_seed(3);
    for product in Product::PANNERS {
        let setup = Setup::new(format).product(product);
        // One instance takes every state, so each load must also undo the one before.
        let mut restored = load(&setup, &[])?;
        for round in 0..12 {
            let mut original = load(&setup, &[])?;
            for id in every_param() {
                let steps = f64::from(original.param(id)?.steps);
                let value = if steps == 0.0 { rng.f64() } else { (rng.f64() * steps).round() / steps };
                original.set_normalised(id, value)?;
            }
            if round % 3 > 0 {
                set(&mut original, &[("anchor", "None"), ("mute", "off"), ("bypass", "off")])?;
            }
            restored.load_state(&original.save_state()?)?;
            restored.reset()?;
            restored.transport.position = original.transport.position;
            assert_same_values(&mut restored, &mut original)?;
            assert_eq!(gains(&mut restored)?, gains(&mut original)?);
            let mut saved = save_json(&mut restored)?;
            let mut expected = save_json(&mut original)?;
            // The scene's tests cover the number of a copy.
            saved["fields"]["object_number"].take();
            expected["fields"]["object_number"].take();
            assert_eq!(saved, expected);
            assert_eq!(saved["fields"]["format"], "1");
        }
    }
    Ok(())
}

fn state_of_version_1_still_loads(format: Format) -> Result<()> {
    let mut host = load(&Setup::new(format), &[])?;
    host.load_json(VERSION_1.as_bytes())?;
    assert_same_values(&mut host, &mut load(&Setup::new(format), VERSION_1_SETTINGS)?)?;

    // Settings that are not parameters show only in what is saved next.
    let old: Value = serde_json::from_str(VERSION_1)?;
    let new = save_json(&mut host)?;
    for (key, value) in old["fields"].as_object().context("the sample has no fields")? {
        assert!(key == "format" || new["fields"][key] == *value, "{key} is {}", new["fields"][key]);
    }
    // The stored layout has its right loudspeaker on the first channel.
    set(&mut host, &[("layout", "Custom"), ("diffuse_align", "off")])?;
    host.flush()?;
    host.reset()?;
    let bypassed = host.render(&[&[1.0], &[0.0]], &[])?;
    assert!(bypassed[1][0] > 0.9 && bypassed[0][0] < 0.3, "{bypassed:?}");
    Ok(())
}

fn state_that_cannot_be_read_is_refused_and_changes_nothing(format: Format) -> Result<()> {
    let whole = load_714(format, &[("x", "-1")])?.save_state()?;
    let mut cases: Vec<Vec<u8>> = (0..whole.len()).step_by(23).map(|n| whole[..n].to_vec()).collect();
    cases.extend([vec![0xFF; 64], vec![0; 64]]);
    cases.extend(["null", "[]", "{}", &"[".repeat(10_000)].map(|json| format.state_from_json(json.as_bytes())));
    let mut host = load_714(format, &[("x", "1")])?;
    for state in cases {
        let case = format!("{} bytes", state.len());
        assert!(host.load_state(&state).is_err(), "{case} were accepted");
        assert_pins(&gains(&mut host)?, SURROUND_714, &[("R", 1.0)], &case);
    }
    Ok(())
}

fn state_with_wrong_values_does_no_lasting_harm(format: Format) -> Result<()> {
    let mut host = load_714(format, &[])?;
    let good = host.save_state()?;
    let template = save_json(&mut host)?;
    let values = [
        json!({"f32": 1e38}),
        json!({"f32": -1e300}),
        json!({"f32": null}),
        json!({"i32": -1}),
        json!({"i32": i32::MAX}),
        json!({"bool": true}),
        json!({"string": "no-such-variant"}),
    ];
    let fields = ["", "null", "-1", "1e999", "\"text\"", "{}", "[[]]"].map(|text| json!(text));
    for (section, wrong) in [("params", values), ("fields", fields)] {
        for key in template[section].as_object().context("not an object")?.keys() {
            for value in &wrong {
                let mut state = template.clone();
                state[section][key] = value.clone();
                // The plugin may refuse the state or repair it.
                let _ = host.load_json(&serde_json::to_vec(&state)?);
                assert_unharmed(&mut host, &good, &format!("{key} = {value}"))?;
            }
        }
    }
    Ok(())
}

fn state_with_damaged_bytes_does_no_lasting_harm(format: Format) -> Result<()> {
    let mut rng = Rng::with_seed(5);
    let mut host = load_714(format, &[])?;
    let good = host.save_state()?;
    let sample = format.state_from_json(&serde_json::to_vec(&serde_json::from_str::<Value>(VERSION_1)?)?);
    let mut accepted = 0;
    for round in 0..300 {
        let mut state = sample.clone();
        for _ in 0..rng.usize(1..4) {
            state[rng.usize(..sample.len())] = if rng.bool() { rng.u8(..) } else { rng.u8(b'0'..=b'9') };
        }
        accepted += usize::from(host.load_state(&state).is_ok());
        assert_unharmed(&mut host, &good, &format!("round {round}"))?;
    }
    assert!(accepted > 10, "only {accepted} damaged states got past the JSON parser");
    Ok(())
}

fn state_from_a_newer_version_gives_what_this_one_knows(format: Format) -> Result<()> {
    let mut state = save_json(&mut load_714(format, &[("x", "1"), ("y", "0")])?)?;
    state["version"] = json!("99.0.0");
    state["fields"]["format"] = json!("99");
    state["fields"]["future"] = json!("{\"setting\":[1,2,3]}");
    state["params"]["future"] = json!({"f32": 0.5});
    state["params"]["renderer"] = json!({"string": "future-renderer"});
    state["params"]["layout"] = json!({"string": "future-layout"});

    let mut host = load_714(format, &[])?;
    host.load_json(&serde_json::to_vec(&state)?)?;
    assert_pins(&gains(&mut host)?, SURROUND_714, &[("Rss", 1.0)], "newer state");
    // What it saves now is in this version's format, and must say so.
    assert_eq!(save_json(&mut host)?["fields"]["format"], "1");
    Ok(())
}
