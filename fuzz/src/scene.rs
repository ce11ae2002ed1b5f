//! A scene's files. Their checksums are put right first, or no mutation would get past them.

use std::fs;

use periphon_scene::{Profile, Scene, fuzzing};

use crate::FOLDER;

const LOG_VERSION: &[u8] = b"Periphon capture 1\n";
const MONITOR_LOG: &[u8] = include_bytes!("../../crates/periphon-scene/tests/scene/version-2/monitor-log");

fn checksummed(json: &[u8]) -> Vec<u8> {
    [b"PSC1", &(json.len() as u32).to_le_bytes(), &crc32fast::hash(json).to_le_bytes(), json].concat()
}

/// The small files, as they are and as the JSON inside one, and an OSC packet.
pub fn records(bytes: &[u8]) {
    for file in [bytes, &checksummed(bytes)] {
        fuzzing::control(file);
        fuzzing::presence(file);
        fuzzing::osc_commands(file);
    }
    fuzzing::osc_packet(bytes);
}

/// A log, and its export in both profiles. A Monitor's log is put beside it, so that its faders are looked for.
pub fn capture(bytes: &[u8]) {
    let mut log = bytes.to_vec();
    let mut rest = log.get_mut(LOG_VERSION.len()..).unwrap_or_default();
    while let Some((header, tail)) = rest.split_first_chunk_mut::<8>()
        && let Some((body, tail)) = tail.split_at_mut_checked(u32::from_le_bytes(header.as_chunks().0[0]) as usize)
    {
        header[4..].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        rest = tail;
    }
    if !fuzzing::capture(&log) {
        return;
    }
    let folder = FOLDER.path().join(format!("a-{:08x}", crc32fast::hash(b"a")));
    fs::create_dir_all(folder.join("take-1")).unwrap();
    for (name, content) in [
        ("control", checksummed(br#"{"take":1}"#)),
        ("take-1/whole", vec![]),
        ("take-1/a.log", log),
        ("take-1/b.log", MONITOR_LOG.to_vec()),
    ] {
        fs::write(folder.join(name), content).unwrap();
    }
    for profile in [Profile::Ebu, Profile::Atmos] {
        // A few bytes can span hours of the timeline, so a long export is cancelled.
        let mut steps = 0..400;
        let scene = Scene::under(FOLDER.path(), "a");
        let result = scene.export(&FOLDER.path().join("master.wav"), profile, &mut |_| steps.next().is_some());
        if result.is_ok() {
            periphon_files::Programme::open(FOLDER.path().join("master.wav"), &Default::default()).unwrap();
        }
    }
}
