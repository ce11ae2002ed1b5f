//! Headphone Distance and Head Locked, in a master.

use periphon_core::model::HeadphoneDistance::{self, Far, Mid, Near, Off};
use periphon_files::Programme;
use periphon_files::programme::Options;
use periphon_scene::{Exported, Profile};
use serde_json::json;

use crate::desk::{Track, silence};
use crate::{RATE, Studio, noise};

/// Those of each object, and those of the beds' first channels.
fn modes(studio: &Studio) -> [Vec<Option<HeadphoneDistance>>; 2] {
    let summary = Programme::open(studio.master(), &Options::default()).unwrap().summary();
    [summary.objects, summary.beds].map(|packs| packs.iter().map(|pack| pack.channels[0].binaural_mode).collect())
}

fn mentions(exported: &Exported, words: &str) -> bool {
    exported.notes.iter().any(|note| note.contains(words))
}

#[test]
fn each_tracks_distance_is_written_in_both_profiles() {
    let settings = [
        json!({"headphone_distance": "far", "head_locked": true}),
        json!({"headphone_distance": "off"}),
        json!({}),
        json!({"headphone_distance": "mid", "anchor": "L"}),
    ];
    let tracks: Vec<Track> =
        (0..).zip(settings).map(|(seed, keys)| Track::new(vec![noise(seed, RATE / 4)], keys)).collect();
    let studio = Studio::new();
    studio.capture_mix(&tracks, silence(12, RATE / 4));

    assert!(!mentions(&studio.export(Profile::Ebu).unwrap(), "eadphone"));
    assert_eq!(modes(&studio), [vec![Some(Far), Some(Off), None], vec![Some(Mid)]]);
    let bytes = std::fs::read(studio.master()).unwrap();
    assert!(String::from_utf8_lossy(&bytes).contains("<headLocked>1</headLocked>"));

    // The profile has no head lock and no Dry.
    assert!(mentions(&studio.export(Profile::Atmos).unwrap(), "head"));
    assert_eq!(modes(&studio), [vec![Some(Far), Some(Off), Some(Near)], vec![Some(Mid)]]);
}
