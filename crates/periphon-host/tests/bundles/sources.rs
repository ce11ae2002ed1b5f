//! Beds and Ambisonic scenes, through a host.

use anyhow::Result;
use periphon_host::{Format, Setup};
use serde_json::json;

use crate::fixture::{assert_same, has_main_loop, load, response, save_json, set};
use crate::signals::noise;

in_every_host!(a_bed_passes_to_its_own_layout_and_follows_gain_mute_and_bypass);
in_both_formats!(
    a_loaded_scene_sounds_from_its_first_sample,
    a_decoder_is_there_from_the_first_sample_of_a_bounce,
    in_real_time_the_main_thread_builds_a_decoder
);

fn a_bed_passes_to_its_own_layout_and_follows_gain_mute_and_bypass(format: Format) -> Result<()> {
    let mut host = load(&Setup::new(format).bus(12, 12), &[("source", "7.1.4")])?;
    let input: Vec<Vec<f32>> = (0..12).map(|seed| noise(seed, 3000)).collect();
    assert_same(&host.render(&input.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[])?, &input, "unchanged");
    for (id, text, level) in [("gain", "-20", 0.1), ("mute", "On", 0.0), ("bypass", "On", 1.0)] {
        host.set(id, text)?;
        assert!(response(&mut host, &[1.0; 12])?.iter().all(|output| (output - level).abs() < 1e-4), "{id}");
    }
    Ok(())
}

/// No other test decodes to these layouts, so their decoders have yet to be built.
fn a_decoder_is_there_from_the_first_sample_of_a_bounce(format: Format) -> Result<()> {
    let mut setup = Setup::new(format).bus(12, 12);
    setup.offline = true;
    let mut host = load(&setup, &[("source", "Ambisonics 2"), ("layout", "4+5+1"), ("renderer", "DBAP")])?;
    let left = &host.render(&[&[1.0; 100]], &[])?[0];
    assert!(left[0] > 0.0 && left[0] == left[99]);
    Ok(())
}

fn in_real_time_the_main_thread_builds_a_decoder(format: Format) -> Result<()> {
    let mut host = load(&Setup::new(format).bus(12, 12), &[])?;
    // The object is in the centre. Once it is a scene with only W, it is everywhere.
    assert_eq!(response(&mut host, &[1.0])?[0], 0.0);
    set(&mut host, &[("source", "Ambisonics 1"), ("layout", "2+5+0"), ("renderer", "Least squares")])?;
    if has_main_loop(format) {
        host.wait_until("the scene to sound", |host| Ok(response(host, &[1.0])?[0] > 0.0))?;
    }
    Ok(())
}

fn a_loaded_scene_sounds_from_its_first_sample(format: Format) -> Result<()> {
    let setup = Setup::new(format).bus(12, 12);
    let mut state = save_json(&mut load(&setup, &[("source", "Ambisonics 1"), ("layout", "Custom")])?)?;
    // A custom layout has decoders of its own, so no other test can have built this one.
    let speakers = [45, -45, 135, -135].map(|azimuth| json!({"name": format!("{azimuth}"), "azimuth": azimuth}));
    state["fields"]["custom_layout"] = json!({"periphon_layout": 1, "speakers": speakers}).to_string().into();
    let mut host = load(&setup, &[])?;
    host.load_json(&serde_json::to_vec(&state)?)?;
    host.reset()?;
    let left = &host.render(&[&[1.0; 100]], &[])?[0];
    assert!(left[0] > 0.0 && left[0] == left[99]);
    Ok(())
}
