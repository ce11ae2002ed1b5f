//! What is converted renders like the original, unless a loss is listed.

use periphon_core::model::Keyframe;
use periphon_core::{NamedLayout, Zone};
use periphon_files::adm::{LossKind, WriteError};
use periphon_files::check::{Specification, check};
use periphon_files::convert::{ConvertOptions, MasterFormat, convert};
use periphon_files::{Programme, wav};

use crate::*;

const FRAMES: usize = 10 * 1024;

/// An object or two, or a bed, or a scene, each with features drawn at random.
fn random_programme(seed: u64) -> Programme {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut programme = programme(&(0..24).map(|track| noise(track, FRAMES, 0.05)).collect());
    match seed % 8 {
        0 => {
            use NamedLayout::*;
            let layouts = [Stereo, Surround51, Surround71, Surround714, Surround916, Surround222];
            programme.add_standard_bed("Bed", layouts[(seed / 8) as usize % layouts.len()], 0);
        }
        1 if seed < 16 => programme.add_ambisonics("Scene", 0..9, None),
        _ => {}
    }
    for track in 0..if programme.summary().beds.len() + programme.summary().hoa.len() > 0 { 0 } else { 2 } {
        let is_polar = seed.is_multiple_of(2);
        let [a, b] = [2.0 * rng.f64() - 1.0, rng.f64()];
        let speed = if rng.u8(..3) == 0 { 1.0 } else { 0.0 };
        let feature = rng.u8(..16);
        let path = |time: f64| {
            let mut object = if is_polar {
                towards(150.0 * a + 90.0 * speed * time, 40.0 * b)
            } else {
                in_room(a, 1.0 - speed * time, b)
            };
            match feature {
                0 => object.gain = 1.0 - 3.0 * time,
                1 => object.extent.width = 0.3,
                2 => object.diffuse = 1.0,
                3 => object.zone = Zone::NoSides,
                4 => object.snap = Some(f64::INFINITY),
                5 => object.divergence = 0.5,
                _ => {}
            }
            object
        };
        programme.add_object(&format!("Object {track}"), track, &moving(FRAMES, [1024, 700][rng.usize(..2)], path));
    }
    programme
}

#[test]
fn every_conversion_nulls_below_60_db_unless_it_lists_a_loss() {
    let rooms = [NamedLayout::Stereo, NamedLayout::Surround51, NamedLayout::Surround714].map(room);
    let formats = [("ebu.wav", MasterFormat::Ebu), ("atmos.wav", MasterFormat::Atmos), ("item", MasterFormat::MpegH)];
    let mut lossless = [0; 3];
    for seed in 0..48 {
        let desk = Desk::new();
        for (index, (name, format)) in formats.into_iter().enumerate() {
            let (converted, losses) = desk.convert(random_programme(seed), name, |options| options.format = format);
            println!("{seed}, {name}: {losses:?}");
            if !losses.is_empty() {
                continue;
            }
            lossless[index] += 1;
            for room in &rooms {
                let depth = null_depth(&render(&converted, room), &render(&random_programme(seed), room));
                assert!(depth < -60.0, "{seed} as {name} on {} channels", room.channels());
            }
        }
    }
    // A writer that always listed something would pass too.
    assert!(lossless[0] >= 46 && lossless[1] >= 4 && lossless[2] >= 8, "{lossless:?}");
}

fn orbit() -> Programme {
    let mut programme = programme(&vec![noise(1, RATE, 0.2), noise(2, RATE, 0.1), noise(3, RATE, 0.1)]);
    programme.add_object("Bee", 0, &moving(RATE, 960, |time| towards(170.0 + 60.0 * time, 10.0)));
    programme.add_standard_bed("Music", NamedLayout::Stereo, 1);
    programme
}

#[test]
fn a_file_that_is_converted_to_its_own_format_loses_nothing() {
    let desk = Desk::new();
    for (first, second, format) in [("a.wav", "b.wav", MasterFormat::Atmos), ("a.oam", "b.oam", MasterFormat::MpegH)] {
        let (original, losses) = desk.convert(orbit(), first, |options| options.format = format);
        assert!(losses.contains(&LossKind::Steps));
        let (again, losses) = desk.convert(desk.open(first), second, |options| options.format = format);
        assert_eq!(losses, []);
        assert!(null_depth(&on_714(&again), &on_714(&original)) < -100.0);
        let (as_ebu, _) = desk.convert(desk.open(first), "ebu.wav", |_| {});
        assert!(null_depth(&on_714(&as_ebu), &on_714(&original)) < -90.0);
    }
}

#[test]
fn a_time_range_is_that_part_of_the_rendering_and_silence_beyond_it() {
    let desk = Desk::new();
    let whole = render(&orbit(), &room(NamedLayout::Surround51));
    for (from, to) in [(12_345, 40_001), (-4800, 9600), (30_000, 60_000)] {
        let range = |options: &mut ConvertOptions| {
            options.from = Some(from as f64 / RATE as f64);
            options.to = Some(to as f64 / RATE as f64);
        };
        let (part, losses) = desk.convert(orbit(), "part.wav", range);
        let sample = |channel: &[f32], at: i64| usize::try_from(at).ok().and_then(|at| channel.get(at).copied());
        let expected = whole.iter().map(|channel| (from..to).map(|at| sample(channel, at).unwrap_or(0.0)).collect());
        assert_eq!(losses, []);
        assert!(null_depth(&render(&part, &room(NamedLayout::Surround51)), &expected.collect()) < -70.0);
    }
    for (from, to) in [(0.5, 0.5), (0.7, 0.2), (2.0, 3.0), (-2.0, -1.0)] {
        let outcome =
            desk.try_convert(orbit(), "none.wav", |options| [options.from, options.to] = [Some(from), Some(to)]);
        assert!(matches!(outcome, Err(WriteError::EmptyRange)), "{from} to {to}");
    }
}

#[test]
fn a_cut_through_a_fade_is_exact_and_one_through_a_long_movement_is_listed() {
    let desk = Desk::new();
    let with = |end: periphon_core::Object| {
        let mut programme = programme(&vec![noise(1, RATE, 0.2)]);
        let keyframes = [still(&towards(30.0, 0.0))[0], Keyframe { time: RATE as f64, ..still(&end)[0] }];
        programme.add_object("Voice", 0, &keyframes);
        programme
    };
    let middle = |options: &mut ConvertOptions| [options.from, options.to] = [Some(0.25), Some(0.75)];
    let mut faded = towards(30.0, 0.0);
    faded.gain = 0.0;
    let (part, losses) = desk.convert(with(faded), "fade.wav", middle);
    let expected = on_714(&with(faded)).iter().map(|channel| channel[RATE / 4..3 * RATE / 4].to_vec()).collect();
    assert!(losses.is_empty() && null_depth(&on_714(&part), &expected) < -80.0);
    assert_eq!(desk.convert(with(towards(-30.0, 0.0)), "move.wav", middle).1, [LossKind::CutMovement]);
}

#[test]
fn each_format_reaches_its_loudness_target() {
    let desk = Desk::new();
    for (name, format) in [("a.wav", MasterFormat::Ebu), ("b.wav", MasterFormat::Atmos), ("c.oam", MasterFormat::MpegH)]
    {
        let (converted, _) = desk.convert(orbit(), name, |options| {
            options.format = format;
            options.loudness_target = Some(-23.0);
        });
        let report = check(&converted, Specification::R128, &mut |_| true).unwrap();
        assert!((report.measurements.loudness.unwrap() + 23.0).abs() < 0.05 && report.passes, "{report:?}");
    }
    let mut silent = programme(&vec![vec![0.0; RATE]]);
    silent.add_object("Nothing", 0, &still(&towards(0.0, 0.0)));
    let outcome = desk.try_convert(silent, "d.wav", |options| options.loudness_target = Some(-23.0));
    assert!(matches!(outcome, Err(WriteError::NoLoudness)));
}

#[test]
fn ambisonics_alone_is_an_item_of_its_own_kind() {
    let desk = Desk::new();
    desk.convert(random_programme(1), "scene.ham", |_| {});
    let component = wav::Reader::open(desk.path("scene_2_11-.wav")).unwrap();
    let mut samples = [0.0; 4];
    component.read(0, 0, &mut samples).unwrap();
    // N3D is √3 times SN3D in the first order, and the sine's component has ACN 1.
    assert!(samples.iter().zip(noise(1, 4, 0.05)).all(|(n3d, sn3d)| (n3d - 3f32.sqrt() * sn3d).abs() < 1e-7));
    assert_eq!(desk.convert(random_programme(1), "scene.oam", |_| {}).1, [LossKind::HoaDecoded]);
    assert!(matches!(desk.try_convert(orbit(), "bee.ham", |_| {}), Err(WriteError::NotAmbisonics)));
}

#[test]
fn nothing_is_written_over_an_input_and_a_cancelled_conversion_leaves_everything_as_it_was() {
    let desk = Desk::new();
    desk.convert(orbit(), "item.oam", |_| {});
    let contents = || {
        let mut files: Vec<_> = desk.0.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files.into_iter().map(|path| (std::fs::read(&path).unwrap(), path)).collect::<Vec<_>>()
    };
    let before = contents();
    for name in ["item.oam", "item", "item_000.wav"] {
        assert!(
            matches!(desk.try_convert(desk.open("item.oam"), name, |_| {}), Err(WriteError::OverInput(_))),
            "{name}"
        );
    }
    let mut options = ConvertOptions::default();
    options.format = MasterFormat::MpegH;
    options.loudness_target = Some(-30.0);
    for limit in [0.1, 0.5, 0.9] {
        let outcome = convert(orbit(), desk.path("item.oam"), &options, &mut |share| share < limit);
        assert!(matches!(outcome, Err(WriteError::Cancelled)), "{limit}");
    }
    assert!(contents() == before);
}
