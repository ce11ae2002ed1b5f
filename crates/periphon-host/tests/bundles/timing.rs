//! The tail and the latency, how their changes are announced, and hosts that sleep on silence.

use anyhow::{Context, Result};
use periphon_host::{Format, Host, HostProfile, Notice, Setup};
use serde_json::json;

use crate::fixture::{ParamTexts, assert_same, has_main_loop, load, save_json, set};
use crate::signals::{noise, peak};

in_both_formats!(
    the_tail_is_true_from_activation,
    the_latency_and_the_tail_are_those_in_the_manual,
    a_change_of_latency_or_tail_is_announced,
    automation_never_changes_the_latency_or_the_tail,
    a_sleeping_host_cuts_nothing_off,
    a_free_motion_keeps_time_in_a_host_that_sleeps,
);

const WITH_TAILS: [ParamTexts; 4] = [
    &[("diffuse", "1"), ("size", "0.5")],
    &[("diffuse", "0.5"), ("diffuse_align", "on")],
    &[("layout", "Binaural"), ("size", "0.5"), ("x", "-1"), ("headphone_distance", "Far")],
    &[("layout", "Custom"), ("diffuse", "0.5")],
];

fn bitwig(format: Format) -> Setup {
    Setup::new(format).profile(HostProfile::Bitwig).bus(2, 12).max_frames(64)
}

/// A project with these settings and a custom layout with a delay of 40 ms, as it is just after activation.
fn open_project(setup: &Setup, settings: ParamTexts) -> Result<Host> {
    let mut state = save_json(&mut load(setup, settings)?)?;
    let speakers = [30, -30].map(|azimuth| json!({"name": format!("{azimuth}"), "azimuth": azimuth, "delay_ms": 40}));
    state["fields"]["custom_layout"] = json!({"periphon_layout": 1, "speakers": speakers}).to_string().into();
    let mut host = load(setup, &[])?;
    host.load_json(&serde_json::to_vec(&state)?)?;
    host.restart(setup.sample_rate)?;
    Ok(host)
}

/// Noise, and then silence.
fn burst(frames: usize, silence: usize) -> Vec<f32> {
    [noise(5, frames), vec![0.0; silence]].concat()
}

fn the_tail_is_true_from_activation(format: Format) -> Result<()> {
    for rate in [44_100.0, 96_000.0] {
        for settings in WITH_TAILS {
            let mut host = open_project(&Setup::new(format).bus(2, 12).sample_rate(rate), settings)?;
            let tail = host.tail() as usize;
            let input = burst(1000, 2 * tail);
            let output = host.render(&[&input, &input], &[])?;
            let last = output.iter().filter_map(|channel| channel.iter().rposition(|&sample| sample != 0.0)).max();
            let ringing = last.context("there is no sound")? + 1 - 1000;
            // The alignment delays only the direct path, so with it the reported tail is 255 samples too long.
            // The room's is too long by the decorrelators, which do not feed it.
            let slack = 300.max(tail / 30);
            assert!(ringing <= tail && tail - ringing <= slack, "{settings:?} rings for {ringing}, and reports {tail}");
        }
    }
    Ok(())
}

fn the_latency_and_the_tail_are_those_in_the_manual(format: Format) -> Result<()> {
    for (layout, latency, tail) in [("7.1.4", 0, 512), ("Binaural", 31, 24_355)] {
        let mut host = open_project(&Setup::new(format).bus(2, 12).sample_rate(48_000.0), &[("layout", layout)])?;
        assert_eq!((host.latency()?, host.tail()), (latency, tail), "{layout}");
    }
    Ok(())
}

fn a_change_of_latency_or_tail_is_announced(format: Format) -> Result<()> {
    if !has_main_loop(format) {
        return Ok(());
    }
    for profile in [HostProfile::Reaper, HostProfile::Bitwig] {
        // No audio is played, as while the transport is stopped.
        let mut host = load(&Setup::new(format).profile(profile).bus(2, 12), &[])?;
        let tail = host.tail();
        set(&mut host, &[("diffuse_align", "on")])?;
        host.flush()?;
        host.wait_until("the new latency", |host| Ok(host.count(Notice::LatencyChanged) == 1))?;
        host.idle();
        assert_eq!((host.latency()?, host.tail()), (255, tail + 255));
        assert_eq!(host.count(Notice::Violation), 0);

        // The custom layout's delay changes the tail alone.
        let mut host = open_project(&Setup::new(format).profile(profile).bus(2, 12), &[])?;
        set(&mut host, &[("layout", "Custom")])?;
        host.render(&[&[1.0; 64]], &[])?;
        host.wait_until("the new tail", |host| Ok(host.tail() == tail + 1920))?;
        assert_eq!((host.count(Notice::RestartRequested), host.count(Notice::Violation)), (0, 0));
    }
    Ok(())
}

/// A VST3 host may interrupt the audio for either.
fn automation_never_changes_the_latency_or_the_tail(format: Format) -> Result<()> {
    let mut host = load(&bitwig(format), &[])?;
    let tail = host.tail();
    set(&mut host, &[("diffuse", "1"), ("size", "1"), ("motion", "Orbit"), ("bypass", "on")])?;
    host.render(&[&noise(1, 4800)], &[])?;
    host.restart(48_000.0)?;
    assert_eq!((host.latency()?, host.tail()), (0, tail));
    assert_eq!(host.count(Notice::LatencyChanged) + host.count(Notice::TailChanged), 0);
    Ok(())
}

fn a_sleeping_host_cuts_nothing_off(format: Format) -> Result<()> {
    let input = [burst(500, 33_000), burst(500, 33_000)].concat();
    for settings in WITH_TAILS {
        let expected = open_project(&bitwig(format).profile(HostProfile::Plain), settings)?.render(&[&input], &[])?;
        let mut host = open_project(&bitwig(format), settings)?;
        assert_same(&host.render(&[&input], &[])?, &expected, &format!("{settings:?}"));
        assert!(host.frames_asleep() > 9000, "the plugin hardly slept with {settings:?}");
    }
    Ok(())
}

fn a_free_motion_keeps_time_in_a_host_that_sleeps(format: Format) -> Result<()> {
    if !has_main_loop(format) {
        return Ok(());
    }
    let free: ParamTexts =
        &[("motion", "Orbit"), ("motion_free", "on"), ("motion_pace", "Hertz"), ("motion_rate", "1")];
    let input = [vec![0.0; 14_400], noise(2, 4800)].concat();
    let mut outputs = Vec::new();
    for profile in [HostProfile::Plain, HostProfile::Bitwig] {
        let mut host = load(&bitwig(format).profile(profile), &[])?;
        host.transport.playing = false;
        host.render(&[&[0.0; 4800]], &[])?;
        assert_eq!(host.frames_asleep() > 0, profile == HostProfile::Bitwig);

        set(&mut host, free)?;
        host.render(&[&[0.0; 64]], &[])?;
        host.wait_until("the plugin to ask to stay awake", |host| Ok(!host.may_sleep()))?;
        host.reset()?;
        let asleep = host.frames_asleep();
        outputs.push(host.render(&[&input], &[])?);
        assert_eq!(host.frames_asleep(), asleep);

        set(&mut host, &[("motion", "Off")])?;
        host.render(&[&[0.0; 64]], &[])?;
        if format == Format::Vst3 {
            // Going back to sleep is not worth a second interruption.
            assert_eq!(host.count(Notice::LatencyChanged), 1);
            host.restart(48_000.0)?;
            host.render(&[&[0.0; 64]], &[])?;
        }
        host.wait_until("the plugin to be ready to sleep", |host| Ok(host.may_sleep()))?;
    }
    assert!(peak(&outputs[0].concat()) > 0.1);
    assert_same(&outputs[1], &outputs[0], "after the silence");
    Ok(())
}
