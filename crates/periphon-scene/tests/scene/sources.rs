//! Beds, Ambisonic scenes and the filtered LFE send, in a master.

use periphon_core::{Choice, NamedLayout};
use periphon_files::offline::Room;
use periphon_scene::Profile;
use serde_json::{Value, json};

use crate::desk::{Track, mix, null_depth, silence};
use crate::{RATE, Studio, noise};

const FRAMES: usize = RATE / 2;

fn track(channels: u64, controls: Value) -> Track {
    let quiet = |seed: u64| noise(seed + 100 * channels, FRAMES).iter().map(|sample| sample / 8.0).collect();
    Track::new((0..channels).map(quiet).collect(), controls).with_fader(|_| 0.5)
}

fn room(layout: NamedLayout) -> Room {
    Room::new(layout.layout())
}

#[test]
fn beds_and_scenes_are_exported_as_such_and_play_on_any_layout_as_their_tracks_would() {
    let tracks = |layout: NamedLayout| {
        let layout = layout.id();
        [
            track(12, json!({"layout": layout, "source": "7.1.4", "gain": -3})),
            track(6, json!({"layout": layout, "source": "5.1", "lfe": -10})),
            track(9, json!({"layout": layout, "source": "ambi2", "azimuth": 40, "elevation": 15})),
            track(1, json!({"layout": layout, "lfe": 0, "lfe_filter": "120"})),
        ]
    };
    let studio = Studio::new();
    studio.capture_mix(&tracks(NamedLayout::Surround714), silence(12, FRAMES));
    let exported = studio.export(Profile::Ebu).unwrap();
    assert_eq!([exported.objects, exported.bed_channels, exported.hoa_channels], [1, 12 + 6 + 1, 9]);
    assert_eq!(exported.notes, [""; 0]);
    for layout in [NamedLayout::Surround714, NamedLayout::Surround51, NamedLayout::Surround222] {
        let room = room(layout);
        assert!(
            null_depth(&studio.rendered(&room), &mix(&tracks(layout), 24)[..room.channels()]) < -90.0,
            "{layout:?}"
        );
    }
}

#[test]
fn in_atmos_what_the_bed_cannot_hold_becomes_still_objects_that_beds_share() {
    let tracks = [track(12, json!({"source": "7.1.4"})), track(4, json!({"source": "ambi1"}))];
    let studio = Studio::new();
    let heard = studio.capture_mix(&tracks, silence(12, FRAMES));
    let exported = studio.export(Profile::Atmos).unwrap();
    assert_eq!([exported.objects, exported.bed_channels, exported.hoa_channels], [4, 10, 0]);
    assert_eq!(exported.notes, [r#"Ambisonics is decoded to loudspeakers: "B""#]);
    assert!(null_depth(&studio.rendered(&room(NamedLayout::Surround714)), &heard) < -90.0);
}
