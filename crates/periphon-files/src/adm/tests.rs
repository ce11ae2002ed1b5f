//! The reader and the writer against each other, on the model itself.

use std::path::Path;

use periphon_core::model::{Keyframe, ObjectMetadata};
use periphon_core::{Choice, Zone};

use super::{Profile, write};
use crate::programme::motion::Motion;
use crate::programme::pack::TypeDefinition;
use crate::programme::{AudioSource, ContentKind, Options, TrackReader};
use crate::{Error, Programme};

const EVERY_FEATURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/every-feature.xml");

/// 10 ms in which each track is steady at a level of its own.
struct Levels;

impl AudioSource for Levels {
    fn rate(&self) -> u32 {
        48_000
    }

    fn frames(&self) -> u64 {
        480
    }

    fn tracks(&self) -> usize {
        7
    }

    fn reader(&self) -> Box<dyn TrackReader> {
        Box::new(Self)
    }
}

impl TrackReader for Levels {
    fn read(&mut self, track: usize, _: u64, samples: &mut [f32]) -> Result<(), Error> {
        samples.fill(track as f32 / 8.0);
        Ok(())
    }
}

fn written_and_read(programme: &Programme, folder: &Path, profile: Profile) -> Programme {
    let path = folder.join("master.wav");
    write(programme, &path, profile, &mut |_| true).unwrap();
    Programme::open(path, &Options { strict: true, ..Options::default() }).unwrap()
}

fn first_object(programme: &Programme) -> &Motion {
    let mut motions = programme.packs.iter().filter_map(|pack| match &pack.channels[0].definition {
        TypeDefinition::Objects { motion, .. } => Some(motion),
        _ => None,
    });
    motions.next().unwrap()
}

#[test]
fn a_programme_that_is_written_and_read_again_is_the_same_programme() {
    let folder = tempfile::tempdir().unwrap();
    let mut before = Programme::open(EVERY_FEATURE, &Options::default()).unwrap();
    before.audio = Some(Box::new(Levels));
    before.time_reference = 123_456;
    before.packs.iter_mut().for_each(|pack| pack.group = "Song".to_owned());
    // A master is read content by content, so the packs keep their order only if each kind stands together.
    before.packs[2..].iter_mut().for_each(|pack| pack.kind = ContentKind::Effects);
    let after = written_and_read(&before, folder.path(), Profile::Ebu);

    // A bound that is not given is NaN, so the two are compared as text. Only the ids may differ.
    let described = |programme: &Programme| {
        let Programme { title, time_reference, reference_screen, packs, objects, .. } = programme;
        let names: Vec<&str> = objects.iter().map(|object| object.name.as_str()).collect();
        format!("{:#?}", (title, time_reference, reference_screen, names, packs, programme.warnings()))
    };
    assert_eq!(before.packs.len(), 5);
    assert_eq!(described(&after), described(&before));
    let mut tracks = after.playable_audio().unwrap().reader();
    for track in 0..Levels.tracks() {
        let mut samples = [1.0; 480];
        tracks.read(track, 0, &mut samples).unwrap();
        assert_eq!(samples, [track as f32 / 8.0; 480]);
    }
}

#[test]
fn all_of_an_objects_metadata_comes_back_and_its_zone_does_in_either_profile() {
    let folder = tempfile::tempdir().unwrap();
    for (&zone, elevation_on) in Zone::ALL.iter().flat_map(|zone| [(zone, true), (zone, false)]) {
        for is_polar in [false, true] {
            let mut metadata = ObjectMetadata::default().with_gain(0.5);
            metadata.coordinates = [-0.75, 0.5, 0.25];
            metadata.is_polar = is_polar;
            metadata.size = [0.125, 0.25, 0.5];
            metadata.divergence = 0.25;
            metadata.divergence_range = 0.75;
            metadata.diffuse = 0.375;
            metadata.snap = Some(0.5);
            metadata.screen_ref = true;
            metadata.zone = zone;
            metadata.elevation_on = elevation_on;
            let mut programme = Programme::new("", "", Levels, 0);
            programme.add_object("Object", 1, &[Keyframe { time: 0.0, metadata }]);
            let [ebu, atmos] = [Profile::Ebu, Profile::Atmos].map(|profile| {
                let read = written_and_read(&programme, folder.path(), profile);
                let motion = first_object(&read);
                motion.metadata(&motion.blocks[0].value)
            });
            assert_eq!(ebu, metadata);
            assert_eq!((atmos.zone, atmos.elevation_on), (zone, elevation_on));
        }
    }
}

#[test]
fn another_tools_named_zone_stays_a_region() {
    let programme = Programme::open(EVERY_FEATURE, &Options::default()).unwrap();
    let TypeDefinition::Objects { motion, .. } = &programme.packs[3].channels[0].definition else {
        panic!("it is the car")
    };
    assert_eq!(Zone::from_regions(&motion.styles[0].regions), Some((Zone::NoBack, true)));
    assert_eq!(motion.styles[0].zone, Zone::All);
}
