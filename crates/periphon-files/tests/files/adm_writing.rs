//! Programmes that are read from one file and written as ADM.

use std::path::{Path, PathBuf};

use periphon_files::Programme;
use periphon_files::adm::{self, LossKind, Profile, WriteError, Written};
use periphon_files::wav::{Format, SampleFormat, Writer};

use crate::programme::{render, write_adm, write_master};

const EVERY_FEATURE: &str = include_str!("every-feature.xml");
const FRAMES: usize = 480;

fn noise(channels: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..channels * FRAMES).map(|_| 0.2 * (random.f32() - 0.5)).collect()
}

/// Reads `source`, and writes it beside itself.
fn convert(source: &Path, profile: Profile) -> Result<(PathBuf, Written), WriteError> {
    let target = source.with_file_name("converted.wav");
    let written = adm::write(&Programme::open(source, &Default::default())?, &target, profile, &mut |_| true)?;
    Ok((target, written))
}

fn kinds(written: &Written) -> Vec<LossKind> {
    written.losses.iter().map(|loss| loss.kind).collect()
}

#[track_caller]
fn assert_sound_the_same(first: &Path, second: &Path) {
    let [first, second] = [first, second].map(|path| render(path).unwrap());
    assert!(first.len() == second.len() && first.iter().any(|sample| sample.abs() > 0.01));
    let worst = first.iter().zip(&second).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert!(worst < 1e-6, "{worst}");
}

#[test]
fn a_master_with_every_feature_sounds_the_same_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source.wav");
    write_adm(&source, 7, &noise(7), EVERY_FEATURE);
    let (target, written) = convert(&source, Profile::Ebu).unwrap();
    assert_eq!(kinds(&written), []);
    assert_eq!([written.objects, written.bed_channels], [2, 4]);
    assert_sound_the_same(&source, &target);
}

#[test]
fn a_matrix_and_a_position_offset_are_applied() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source.wav");
    write_master(&source);
    assert_sound_the_same(&source, &convert(&source, Profile::Ebu).unwrap().0);
}

/// On 5.1, the mapping rules and a panner put the sides of 7.1 in different places.
#[test]
fn a_plain_bed_keeps_its_mapping_rules_or_says_that_it_has_not() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source.wav");
    let write = |mask: u32| {
        let channels = mask.count_ones() as u16;
        let format = Format { channels, rate: 48_000, samples: SampleFormat::Int16, mask: Some(mask) };
        let mut writer = Writer::create(&source, format).unwrap();
        writer.write(&noise(channels.into())).unwrap();
        writer.finish().unwrap();
        convert(&source, Profile::Ebu).unwrap()
    };
    let (seven_one, written) = write(0x63F);
    assert!(!kinds(&written).contains(&LossKind::MappingRules));
    assert_sound_the_same(&source, &seven_one);
    let (_, quad) = write(0x33);
    assert!(kinds(&quad).contains(&LossKind::MappingRules));
}

#[test]
fn atmos_decodes_ambisonics_and_lists_what_else_it_cannot_hold() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source.wav");
    write_adm(&source, 7, &noise(7), EVERY_FEATURE);
    assert!(kinds(&convert(&source, Profile::Atmos).unwrap().1).contains(&LossKind::HoaDecoded));

    write_adm(&source, 7, &noise(7), &EVERY_FEATURE.replace("<audioObjectIDRef>AO_1005</audioObjectIDRef>", ""));
    let (target, written) = convert(&source, Profile::Atmos).unwrap();
    let of = |name: &str| {
        written.losses.iter().filter(|loss| loss.channel == name).map(|loss| loss.kind).collect::<Vec<_>>()
    };
    use LossKind::*;
    assert_eq!(of("Bird"), [Screen, PolarCoordinates, Extent, Divergence, Diffuse, SnapDistance, Zones, Steps]);
    assert_eq!(of("Car"), [Extent, Divergence]);

    // The bird plays from 1 to 6 ms, and from 7 to 9 ms.
    let mut bird = [0.0; FRAMES];
    periphon_files::wav::Reader::open(&target).unwrap().read(10, 0, &mut bird).unwrap();
    let is_heard: Vec<bool> =
        bird.chunks(48).map(|millisecond| millisecond.iter().any(|&sample| sample != 0.0)).collect();
    assert_eq!(is_heard, [0, 1, 1, 1, 1, 1, 0, 1, 1, 0].map(|heard| heard == 1));
}

#[test]
fn metadata_alone_is_refused_and_a_cancelled_master_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let xml = folder.path().join("source.xml");
    std::fs::write(&xml, EVERY_FEATURE).unwrap();
    assert!(matches!(convert(&xml, Profile::Ebu), Err(WriteError::File(_))));

    let source = folder.path().join("source.wav");
    write_master(&source);
    let programme = Programme::open(&source, &Default::default()).unwrap();
    let cancelled = adm::write(&programme, folder.path().join("converted.wav"), Profile::Ebu, &mut |_| false);
    assert!(matches!(cancelled, Err(WriteError::Cancelled)));
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
