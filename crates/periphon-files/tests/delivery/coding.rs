//! Spatial coding. Each object is a tone of its own, so that it can be found again in any rendering.

use std::f64::consts::TAU;

use periphon_core::{Direction, Object, Point, Zone};
use periphon_files::adm::{LossKind, WriteError};
use periphon_files::offline::Room;
use periphon_files::programme::{Content, ContentKind};
use periphon_files::{Programme, wav};

use crate::*;

/// A whole number of cycles fits in a tenth of a second.
fn pitch(object: usize) -> f64 {
    400.0 + 20.0 * object as f64
}

/// The amplitude of one object's tone in `samples`.
fn amplitude(samples: &[f32], object: usize) -> f64 {
    let phase = |at: usize| TAU * pitch(object) * at as f64 / RATE as f64;
    2.0 * samples.iter().enumerate().map(|(at, &sample)| f64::from(sample) * phase(at).sin()).sum::<f64>()
        / samples.len() as f64
}

/// Still objects, each with the amplitude of its tone.
fn tones(objects: &[(Object, f64)], frames: usize) -> Programme {
    let mut programme =
        programme(&objects.iter().enumerate().map(|(index, (_, peak))| sine(pitch(index), frames, *peak)).collect());
    objects
        .iter()
        .enumerate()
        .for_each(|(index, (object, _))| programme.add_object(&format!("{index}"), index, &still(object)));
    programme
}

/// For each object, the track of the master that has most of its tone, if any has it.
fn tracks_of(desk: &Desk, objects: usize) -> Vec<Option<usize>> {
    let file = wav::Reader::open(desk.path("coded.wav")).unwrap();
    let read = |track: usize| {
        let mut samples = vec![0.0; RATE / 10];
        file.read(track, file.frames() - samples.len() as u64, &mut samples).unwrap();
        samples
    };
    let tracks: Audio = (0..file.format().channels.into()).map(read).collect();
    (0..objects).map(|object| tracks.iter().position(|track| amplitude(track, object).abs() > 1e-6)).collect()
}

fn to(objects: usize) -> impl Fn(&mut periphon_files::convert::ConvertOptions) + Copy {
    move |options| options.objects = Some(objects)
}

#[test]
fn forty_eight_objects_in_sixteen_keep_their_levels_and_their_directions() {
    let desk = Desk::new();
    for seed in 0..6 {
        let mut rng = fastrand::Rng::with_seed(seed);
        // They are spread evenly over the upper half of the sphere, and one in six is 20 dB louder.
        let directions: Vec<Direction> =
            (0..48).map(|_| Direction::new(360.0 * rng.f64() - 180.0, rng.f64().asin().to_degrees())).collect();
        let peak = |index: usize| if index.is_multiple_of(6) { 0.1 } else { 0.01 };
        let objects: Vec<_> = directions
            .iter()
            .enumerate()
            .map(|(index, it)| (towards(it.azimuth.0, it.elevation.0), peak(index)))
            .collect();
        let (coded, losses) = desk.convert(tones(&objects, RATE / 5), "coded.wav", to(16));
        assert_eq!((coded.summary().objects.len(), &losses[..]), (16, &[LossKind::Clustered][..]));

        let [speakers, field] = [on_714(&coded), render(&coded, &Room::ambisonics(1))];
        let mut errors = Vec::new();
        for (index, direction) in directions.iter().enumerate() {
            let power: f64 = speakers.iter().map(|channel| amplitude(channel, index).powi(2)).sum();
            assert!((10.0 * (power / peak(index).powi(2)).log10()).abs() < 1.5, "the level of {index}");
            let [left, up, front] = [1, 2, 3].map(|acn| amplitude(&field[acn], index));
            let chord = Point::new(-left, front, up).direction().at(1.0).distance_to(direction.at(1.0));
            errors.push(2.0 * (chord / 2.0).asin().to_degrees());
        }
        let mean = errors.iter().sum::<f64>() / 48.0;
        let of_loud = errors.iter().step_by(6).fold(0.0, |most: f64, &error| most.max(error));
        println!("seed {seed}: the mean error is {mean:.1}°, and the worst of the loud objects {of_loud:.1}°");
        assert!(mean < 12.0 && of_loud < 5.0);
    }
}

#[test]
fn with_no_more_sounding_at_once_than_there_are_objects_nothing_changes() {
    const TURN: usize = 5001;
    const FRAMES: usize = 5 * TURN;
    // Three at a time, and each starts on the very sample after another has stopped.
    let original = || {
        let turn = |index: usize| index / 3 * TURN..(index / 3 + 1) * TURN;
        let mut programme =
            programme(&(0..15).map(|index| only(noise(index as u64, FRAMES, 0.2), turn(index))).collect());
        for index in 0..15 {
            let path = |time: f64| {
                let mut object = match index % 2 {
                    0 => towards(50.0 * index as f64 - 170.0 + 40.0 * time, 20.0),
                    _ => in_room(time - 0.7, 1.0 - 0.1 * index as f64, 0.3),
                };
                object.gain = 0.5 + time;
                object.diffuse = if index == 4 { 0.5 } else { 0.0 };
                object.zone = if index == 7 { Zone::NoSides } else { Zone::All };
                object
            };
            programme.add_object(&format!("{index}"), index, &moving(FRAMES, 480, path));
        }
        programme
    };
    let (coded, losses) = Desk::new().convert(original(), "coded.wav", to(3));
    assert_eq!((coded.summary().objects.len(), losses), (3, vec![]));
    assert!(null_depth(&on_714(&coded), &on_714(&original())) < -90.0);
}

#[test]
fn a_quiet_passage_is_unchanged_though_a_crowded_one_is_coded() {
    let original = || {
        let frames = |index: usize| if index < 2 { 0..RATE } else { 0..RATE / 4 };
        let mut programme =
            programme(&(0..6).map(|index| only(noise(index as u64, RATE, 0.1), frames(index))).collect());
        for index in 0..6 {
            programme.add_object(
                "",
                index,
                &moving(RATE, 700, |time| towards(60.0 * index as f64 - 170.0 + 30.0 * time, 0.0)),
            );
        }
        programme
    };
    let (coded, _) = Desk::new().convert(original(), "coded.wav", to(2));
    let late = |audio: Audio| audio.into_iter().map(|channel| channel[RATE / 2..].to_vec()).collect::<Audio>();
    assert!(null_depth(&late(on_714(&coded)), &late(on_714(&original()))) < -70.0);
}

#[test]
fn no_object_clicks_or_drops_out_as_it_changes_cluster() {
    const FRAMES: usize = 3 * RATE;
    // Twelve low tones swell and fade as they circle at their own speeds, so four clusters must keep changing.
    let original = || {
        let swell = |index: usize| {
            let gain =
                |at: usize| (0.55 + 0.45 * (TAU * (at as f64 / RATE as f64 * 0.7 + index as f64 / 5.0)).sin()).powi(2);
            let fade = |at: usize| (at.min(FRAMES - at) as f64 / 2400.0).min(1.0);
            sine(100.0 + 13.0 * index as f64, FRAMES, 0.05)
                .iter()
                .enumerate()
                .map(|(at, it)| it * (gain(at) * fade(at)) as f32)
                .collect()
        };
        let mut programme = programme(&(0..12).map(swell).collect());
        for index in 0..12 {
            let path = |time: f64| {
                towards(
                    periphon_core::Degrees(30.0 * index as f64 + (index as f64 - 5.5) * 20.0 * time).wrapped().0,
                    0.0,
                )
            };
            programme.add_object("", index, &moving(FRAMES, 480, path));
        }
        programme
    };
    let (coded, _) = Desk::new().convert(original(), "coded.wav", to(4));
    // The third difference of these tones is below 3e-6, and that of a step is twice the step.
    let third = |it: &[f32]| (it[3] - 3.0 * it[2] + 3.0 * it[1] - it[0]).abs();
    let sharpest = on_714(&coded).iter().flat_map(|channel| channel.windows(4).map(third)).fold(0.0, f32::max);
    // A crossfade of one tone over 20 ms has a corner of 5e-5, and a switch would have 0.1.
    assert!(sharpest < 3e-4, "{sharpest}");
    assert!(null_depth(&omni(&coded), &omni(&original())) < -80.0);
}

#[test]
fn objects_with_unlike_metadata_stay_apart_even_in_one_place() {
    // These are within 40 dB of the loud ones, so they are not masked.
    let with = |edit: fn(&mut Object)| {
        let mut object = towards(0.0, 0.0);
        edit(&mut object);
        (object, 0.004)
    };
    let objects = [
        (towards(0.0, 0.0), 0.1),
        (towards(170.0, 0.0), 0.1),
        with(|object| object.diffuse = 1.0),
        with(|object| object.zone = Zone::NoSides),
        with(|object| object.snap = Some(f64::INFINITY)),
        with(|object| object.extent.width = 0.3),
    ];
    let desk = Desk::new();
    assert_eq!(desk.convert(tones(&objects, RATE / 5), "coded.wav", to(5)).1, [LossKind::Clustered]);
    let tracks = tracks_of(&desk, 6);
    assert_eq!(tracks[0], tracks[1]);
    assert!((1..6).all(|index| tracks[index].is_some() && !tracks[index + 1..].contains(&tracks[index])), "{tracks:?}");
    assert!(desk.convert(tones(&objects, RATE / 5), "coded.wav", to(4)).1.contains(&LossKind::Unlike));
}

#[test]
fn masked_objects_go_first() {
    let mut diffuse = towards(90.0, 0.0);
    diffuse.diffuse = 1.0;
    let objects = [(towards(0.0, 0.0), 0.3), (towards(4.0, 0.0), 0.3), (towards(170.0, 0.0), 1e-4), (diffuse, 1e-4)];
    let desk = Desk::new();
    let (_, losses) = desk.convert(tones(&objects, RATE / 5), "coded.wav", to(2));
    let tracks = tracks_of(&desk, 4);
    // The loud ones keep an object each, however near they are. The masked point goes with one of them.
    assert!(tracks[0] != tracks[1] && tracks[2] == tracks[1] && tracks[3].is_none(), "{tracks:?}");
    assert_eq!(losses, [LossKind::Clustered, LossKind::Culled]);
}

#[test]
fn kinds_stay_apart_and_too_few_objects_for_that_are_refused() {
    let original = || {
        let mut programme = programme(&(0..4).map(|index| sine(pitch(index), RATE / 5, 0.1)).collect());
        for index in 0..4 {
            let mut content = Content::default();
            content.kind = if index == 0 { ContentKind::Dialogue } else { ContentKind::Music };
            let object = towards([0.0, 0.0, 60.0, 120.0][index], 0.0);
            programme.add_with_content("", &content, |programme| programme.add_object("", index, &still(&object)));
        }
        programme
    };
    let desk = Desk::new();
    let (coded, _) = desk.convert(original(), "coded.wav", to(2));
    assert_eq!(tracks_of(&desk, 4), [0, 1, 1, 1].map(Some));
    assert!(coded.summary().objects.iter().map(|it| it.kind).eq([ContentKind::Dialogue, ContentKind::Music].map(Some)));
    assert!(matches!(desk.try_convert(original(), "coded.wav", to(1)), Err(WriteError::TooFewObjects { needed: 2 })));
}

#[test]
fn more_objects_than_atmos_holds_are_coded_into_it() {
    let objects: Vec<_> = (0..130)
        .map(|index| (in_room((index % 13) as f64 / 6.0 - 1.0, (index / 13) as f64 / 4.5 - 1.0, 0.5), 0.01))
        .collect();
    let desk = Desk::new();
    let refused = desk.try_convert(tones(&objects, RATE / 10), "coded.wav", atmos);
    assert!(matches!(refused, Err(WriteError::TooManyObjects { count: 130, .. })));
    let (coded, _) = desk.convert(tones(&objects, RATE / 10), "coded.wav", |options| {
        atmos(options);
        options.objects = Some(118);
    });
    assert_eq!(coded.summary().objects.len(), 118);
    assert!(null_depth(&on_714(&coded), &on_714(&tones(&objects, RATE / 10))) < -20.0);
}
