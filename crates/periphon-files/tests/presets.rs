//! Preset files.

use periphon_core::motion::{Path, Shape};
use periphon_core::{Controls, Point, RendererKind};
use periphon_files::preset::Preset;

/// As version 1 wrote it. Never change this: add another for a new version.
const VERSION_1: &str = r#"{"periphon_preset": 1, "name": "Old", "parameters": {"x": -0.5, "motion": "path"}, "path": [[0, 1, 0], [1, 0, 0.5]]}"#;

#[test]
fn version_1_loads_over_the_object_and_leaves_the_room_alone() {
    let mut current = Controls::default();
    current.renderer = RendererKind::Adm;
    current.size = 0.5;
    let preset = Preset::parse(format!("\u{feff}{VERSION_1}\r\n").as_bytes()).unwrap();
    let loaded = preset.over(&current);
    assert_eq!((loaded.x, loaded.motion, loaded.size, loaded.renderer), (-0.5, Shape::Path, 0.0, RendererKind::Adm));
    assert_eq!(preset.path.points()[1], Point::new(1.0, 0.0, 0.5));
}

#[test]
fn version_2_has_the_filter_of_the_lfe_send() {
    const VERSION_2: &str =
        r#"{"periphon_preset": 2, "name": "Boom", "parameters": {"lfe": -6, "lfe_filter": "120"}, "path": []}"#;
    let loaded = Preset::from_json(VERSION_2.as_bytes()).unwrap().over(&Controls::default());
    assert_eq!(loaded.lfe_filter.frequency(), Some(periphon_core::Hertz(120.0)));
}

#[test]
fn the_built_in_presets_are_valid_and_all_differ() {
    let presets = Preset::built_in();
    assert!(presets.len() >= 12);
    for (index, preset) in presets.iter().enumerate() {
        assert_eq!(Preset::parse(&serde_json::to_vec(preset).unwrap()).as_ref(), Ok(preset));
        assert!(
            presets[..index].iter().all(|other| other.over(&Controls::default()) != preset.over(&Controls::default()))
        );
    }
}

#[test]
fn a_saved_preset_stays_in_its_folder_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let preset = Preset::new("../Bird: 鳥", &Controls::default(), Path::new([Point::new(0.1, 0.2, 0.3)]));
    (0..2).for_each(|_| assert_eq!(preset.save(folder.path()).unwrap().parent(), Some(folder.path())));
    let read: Vec<Preset> = Preset::read_all(folder.path()).into_iter().map(Result::unwrap).collect();
    assert_eq!(read, [preset.clone(), preset]);
}

#[test]
fn a_bad_preset_says_what_is_wrong() {
    for (from, to, cause) in [
        ("\"x\"", "\"eks\"", "\"eks\" is not a parameter id"),
        ("\"path\"}", "\"loop\"}", "motion: \"loop\""),
        ("\"path\":", "\"route\":", "\"route\" is not part of a preset"),
        (": 1, \"name\"", ": 99, \"title\"", "newer"),
    ] {
        let error = Preset::parse(VERSION_1.replace(from, to).as_bytes()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_newer_preset_loads_as_far_as_it_is_understood_and_loses_nothing() {
    let newer = serde_json::json!({
        "periphon_preset": 99,
        "name": "New",
        "parameters": {"x": -0.5, "motion": "loop", "future": 1},
        "path": [],
        "tags": ["birds"],
    });
    let preset = Preset::from_json(newer.to_string().as_bytes()).unwrap();
    assert!(preset.is_from_newer_version());
    let loaded = preset.over(&Controls::default());
    assert_eq!(loaded.x, -0.5);
    assert_eq!(loaded.motion, Shape::Off);

    let saved = serde_json::to_value(&preset).unwrap();
    for entry in ["periphon_preset", "parameters", "tags"] {
        assert_eq!(saved[entry], newer[entry]);
    }
    assert!(!Preset::from_json(VERSION_1.as_bytes()).unwrap().is_from_newer_version());
}
