//! Periphon Monitor, through a host.

use anyhow::{Context, Result};
use assert_no_alloc::assert_no_alloc;
use fastrand::Rng;
use periphon_core::NamedLayout;
use periphon_core::monitor::MonitorControls;
use periphon_files::offline::{RenderSettings, Room};
use periphon_host::{Arrangements, Event, Format, Host, Product, Setup};
use periphon_scene::Scene;
use serde_json::{Value, json};

use crate::capture::{arm, load_in_scene, rendered_export};
use crate::fixture::{ParamTexts, assert_same, load, profile, save_json, set};
use crate::signals::{cosine, noise, null_depth, peak};

in_both_formats!(
    by_default_it_passes_any_width_unchanged,
    its_state_of_version_1_still_loads,
    on_headphones_the_mix_sounds_as_a_bed_would_and_follows_the_head,
    its_room_is_that_of_a_track,
    its_equaliser_is_on_headphones_alone_and_comes_and_goes_without_a_click,
    no_way_to_listen_clicks,
);
in_every_host!(it_does_not_allocate_whatever_changes, a_stereo_mix_with_faders_exports_as_it_would_sound_on_714);

fn monitor(format: Format, width: usize) -> Setup {
    Setup::new(format).product(Product::Monitor).bus(width, width)
}

fn render(host: &mut Host, input: &[Vec<f32>], events: &[Event]) -> Result<Vec<Vec<f32>>> {
    host.render(&input.iter().map(Vec::as_slice).collect::<Vec<_>>(), events)
}

fn by_default_it_passes_any_width_unchanged(format: Format) -> Result<()> {
    for width in [2, 3, 12, 24, 63, 64] {
        let mut host = load(&monitor(format, width), &[])?;
        let input: Vec<Vec<f32>> = (0..width as u64).map(|seed| noise(seed, 9000)).collect();
        assert_same(&render(&mut host, &input, &[])?, &input, &format!("{width} channels"));
        assert_eq!(host.latency()?, 0);
    }
    Ok(())
}

#[test]
fn it_refuses_mono_and_unequal_widths() {
    for (input, output) in [(1, 1), (3, 0x3F)] {
        let setup = Setup::new(Format::Vst3).product(Product::Monitor);
        assert!(load(&setup.arrangements(Arrangements { inputs: vec![input], outputs: vec![output] }), &[]).is_err());
    }
}

/// Never regenerate the sample: add another for a new version.
fn its_state_of_version_1_still_loads(format: Format) -> Result<()> {
    let old: Value = serde_json::from_str(include_str!("monitor-state-version-1.json"))?;
    let mut host = load(&monitor(format, 10), &[])?;
    host.load_json(&serde_json::to_vec(&old)?)?;
    let new = save_json(&mut host)?;
    for part in ["params", "fields"] {
        for (key, value) in old[part].as_object().context("the sample is damaged")? {
            assert_eq!(new[part][key], *value, "{key}");
        }
    }
    Ok(())
}

fn on_headphones_the_mix_sounds_as_a_bed_would_and_follows_the_head(format: Format) -> Result<()> {
    let input: Vec<Vec<f32>> = (0..12).map(|seed| noise(seed, 4000)).collect();
    let heard = |setup: &Setup, settings: ParamTexts, yaw: &str| {
        let mut host = load(setup, settings)?;
        host.set("head_yaw", yaw)?;
        render(&mut host, &input, &[])
    };
    let on_monitor = |yaw| heard(&monitor(format, 12), &[("listen", "Headphones")], yaw);
    for yaw in ["0", "70"] {
        let bed = heard(&Setup::new(format).bus(12, 12), &[("source", "7.1.4"), ("layout", "Binaural")], yaw)?;
        assert!(null_depth(&on_monitor(yaw)?, &bed) < -100.0, "{yaw}");
    }
    assert!(null_depth(&on_monitor("70")?, &on_monitor("0")?) > -6.0);
    Ok(())
}

fn its_room_is_that_of_a_track(format: Format) -> Result<()> {
    let input: Vec<Vec<f32>> = (0..12).map(|seed| noise(seed, 8000)).collect();
    for step in ["Mid", "Off"] {
        let mut master = load(&monitor(format, 12), &[("listen", "Headphones")])?;
        let mut track = load(&Setup::new(format).bus(12, 12), &[("source", "7.1.4"), ("layout", "Binaural")])?;
        master.set("headphone_distance", step)?;
        track.set("headphone_distance", step)?;
        assert!(null_depth(&render(&mut master, &input, &[])?, &render(&mut track, &input, &[])?) < -100.0, "{step}");
    }
    Ok(())
}

fn its_equaliser_is_on_headphones_alone_and_comes_and_goes_without_a_click(format: Format) -> Result<()> {
    let with_equaliser = |layout: &'static str| {
        let mut host = load(&monitor(format, 2), &[("layout", layout)])?;
        let mut state = save_json(&mut host)?;
        let file = json!({"name": "Mine", "text": "Preamp: -8 dB\nFilter: ON PK Fc 100 Hz Gain -12 dB Q 1"});
        state["fields"]["headphone_correction"] = file.to_string().into();
        host.load_json(&serde_json::to_vec(&state)?)?;
        anyhow::Ok(host)
    };
    let tone = vec![cosine(480, 24_000); 2];
    assert_same(&render(&mut with_equaliser("2.0")?, &tone, &[])?, &tone, "on loudspeakers");

    let mut host = with_equaliser("Binaural")?;
    let switches = [(9000, "Off"), (9200, "On"), (15_000, "Off")];
    let events = switches.map(|(at, state)| host.event(at, "headphone_eq", state));
    let output = render(&mut host, &tone, &events.into_iter().collect::<Result<Vec<_>>>()?)?.remove(1);
    assert!((peak(&output[8000..9000]) / peak(&tone[0]) - 0.1).abs() < 0.001);
    assert!(output[17_000..] == tone[1][17_000..]);
    let bends = output[1000..].windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs());
    assert!(bends.fold(0.0, f32::max) < 2.0 / 960.0 * peak(&tone[0]));
    Ok(())
}

fn no_way_to_listen_clicks(format: Format) -> Result<()> {
    let mut host = load(&monitor(format, 12), &[])?;
    let ways = ["Headphones", "7.1", "Mono", "Headphones", "Mix", "5.1", "Stereo", "Mix", "Headphones"];
    let mut events =
        (1..).zip(ways).map(|(step, way)| host.event(3001 * step, "listen", way)).collect::<Result<Vec<_>>>()?;
    events.extend([
        host.event(4000, "head_yaw", "120")?,
        host.event(16_000, "dim", "On")?,
        host.event(17_000, "bass_management", "On")?,
    ]);
    events.push(host.event(28_000, "bypass", "On")?);
    // The second difference of this tone is 0.00017 of its level, and that of a step is the whole step.
    let output = render(&mut host, &vec![cosine(480, 30_000); 12], &events)?;
    let level = output.iter().map(|channel| peak(channel)).fold(0.0, f32::max);
    let bends = output.iter().flat_map(|channel| channel.windows(3)).map(|it| (it[0] - 2.0 * it[1] + it[2]).abs());
    let sharpest = bends.fold(0.0, f32::max) / level;
    assert!(sharpest < 0.002, "{sharpest}");
    Ok(())
}

fn it_does_not_allocate_whatever_changes(format: Format) -> Result<()> {
    const FRAMES: usize = 512;
    let mut rng = Rng::with_seed(7);
    let mut host = load(&monitor(format, 16).max_frames(FRAMES), &[])?;
    let mut loudest: f32 = 0.0;
    for round in 0..400 {
        let frames = rng.usize(1..=FRAMES);
        let event = |_| {
            Event::value(
                rng.usize(..frames),
                MonitorControls::ALL[rng.usize(..MonitorControls::ALL.len())].id,
                rng.f64(),
            )
        };
        let mut events: Vec<Event> = (0..3).map(event).collect();
        events.sort_by_key(|event| event.at);
        host.inputs_mut().for_each(|input| input.copy_from_slice(&noise(round, FRAMES)));
        assert_no_alloc(|| host.process(frames, &events))?;
        loudest = host.outputs().map(|output| peak(&output[..frames])).fold(loudest, f32::max);
        host.idle();
        if round % 50 == 20 {
            host.reset()?;
        }
    }
    assert!(loudest > 0.1);
    Ok(())
}

/// The tracks run ahead of the master, as Reaper's do, and the Monitor is heard in mono and dimmed all the while.
fn a_stereo_mix_with_faders_exports_as_it_would_sound_on_714(format: Format) -> Result<()> {
    const FRAMES: usize = 96_000;
    const TRACKS: [ParamTexts; 3] =
        [&[("x", "-0.7"), ("y", "-1")], &[("z", "1"), ("gain", "-3")], &[("source", "2.0")]];
    let fader = |track: usize, at: usize| [0.5, 1.0 - at as f32 / FRAMES as f32, f32::from(at < 50_000)][track];
    let name = format!("Faders {format:?} {:?}", profile());
    let scene = Scene::named(&name)?;
    let offline = |mut setup: Setup| {
        setup.offline = true;
        setup
    };
    let mix = |hosts: &mut [Host]| {
        let mut mix = vec![vec![0.0; FRAMES]; hosts[0].outputs().count()];
        for (track, host) in hosts.iter_mut().enumerate() {
            set(host, TRACKS[track])?;
            let sent = render(
                host,
                &[0, 9].map(|side| noise(side + track as u64, FRAMES).iter().map(|it| it / 4.0).collect()),
                &[],
            )?;
            for (sum, sent) in mix.iter_mut().zip(sent) {
                sum.iter_mut().zip(sent).enumerate().for_each(|(at, (sum, sample))| *sum += fader(track, at) * sample);
            }
        }
        anyhow::Ok(mix)
    };
    let mut tracks = TRACKS
        .map(|_| load_in_scene(&offline(Setup::new(format).bus(2, 2)), &name))
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    let mut master = load_in_scene(&offline(monitor(format, 2)), &name)?;
    master.wait_until("all to join", |_| Ok((scene.overview().members.len(), scene.overview().monitors) == (3, 1)))?;
    arm(&scene)?;
    set(&mut master, &[("listen", "Mono"), ("dim", "On")])?;
    render(&mut master, &mix(&mut tracks)?, &[])?;

    let mut settings = RenderSettings::default();
    settings.renderer = Some(Default::default());
    let rendered = rendered_export(&scene, &Room::new(NamedLayout::Surround714.layout()), settings)?;
    let mut wide = TRACKS.map(|_| load(&Setup::new(format).bus(2, 12), &[])).into_iter().collect::<Result<Vec<_>>>()?;
    let depth = null_depth(&rendered, &mix(&mut wide)?);
    assert!(depth < -40.0, "{depth}");
    Ok(())
}
