//! A capture as each version wrote it. Never regenerate one: add another for a new version.

use std::ops::Range;

use periphon_core::NamedLayout;
use periphon_files::offline::Room;
use periphon_scene::Profile;
use serde_json::json;

use crate::desk::{Track, mix, null_depth};
use crate::{Panner, Studio, eventually, noise};

/// "Bee", at X -0.5, plays 16 samples of 0.25 from second 1 of the timeline.
const LOG: &[u8] = include_bytes!("version-1/capture");

/// The scene's file that names the take, and the take's own files.
const VERSION_2: [(&str, &[u8]); 7] = [
    ("../control", include_bytes!("version-2/control")),
    ("number", include_bytes!("version-2/number")),
    ("whole", &[]),
    ("tracks.log", include_bytes!("version-2/tracks-log")),
    ("tracks.extent", include_bytes!("version-2/tracks-extent")),
    ("monitor.log", include_bytes!("version-2/monitor-log")),
    ("monitor.extent", include_bytes!("version-2/monitor-extent")),
];

#[test]
fn a_capture_of_version_1_is_still_exported() {
    let studio = Studio::new();
    let panner = Panner::new(&studio.process());
    studio.arm();
    drop(panner);
    eventually(|| studio.files("alive").is_empty());
    std::fs::write(&studio.files("log")[0], LOG).unwrap();
    assert_eq!(studio.export(Profile::Ebu).unwrap().start, 1.0);
    assert_eq!(studio.channel(0), [0.25; 16]);
    assert!(["Name=\"Bee\"", "\"X\">-0.5<"].iter().all(|text| studio.axml().contains(text)));
}

/// What was mixed for the sample of version 2: an object, a bed and a scene, with faders and a delay.
fn mixed_for_version_2() -> [Track; 3] {
    let track = |seeds: Range<u64>, controls| Track::new(seeds.map(|seed| noise(seed, 600)).collect(), controls);
    [
        Track { delay: 3, ..track(0..1, json!({"x": -0.5, "lfe": -6, "lfe_filter": "120"})).with_fader(|_| 0.5) },
        track(1..3, json!({"source": "2.0"})).with_fader(|_| 0.25),
        track(3..7, json!({"source": "ambi1", "azimuth": 30})),
    ]
}

#[test]
fn a_take_of_version_2_is_still_exported_with_its_faders() {
    let studio = Studio::new();
    let take = studio.folder.path().join("default-e35e00df/take-1798146955455146");
    std::fs::create_dir_all(&take).unwrap();
    for (name, content) in VERSION_2 {
        std::fs::write(take.join(name), content).unwrap();
    }
    let listed = &studio.scene.overview().takes[0];
    assert_eq!((listed.number, listed.seconds, listed.is_exported), (1, Some(600.0 / 48_000.0), false));

    let exported = studio.export(Profile::Ebu).unwrap();
    assert_eq!([exported.objects, exported.bed_channels, exported.hoa_channels], [1, 3, 4]);
    let faders: Vec<String> = exported.faders.unwrap().tracks.iter().map(ToString::to_string).collect();
    assert_eq!(faders, ["-6.0 dB, 3 samples late", "-12.0 dB", "+0.0 dB"]);
    let rendered = studio.rendered(&Room::new(NamedLayout::Surround714.layout()));
    assert!(null_depth(&rendered, &mix(&mixed_for_version_2(), 12)) < -50.0);
}
