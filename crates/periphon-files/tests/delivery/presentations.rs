//! Presentations, exclusive groups and interaction, written as ADM and read again.

use periphon_core::{Decibels, NamedLayout};
use periphon_files::Programme;
use periphon_files::adm::LossKind;
use periphon_files::programme::{
    Axis, Change, Content, ContentKind, ExclusiveSet, GroupLevel, Options, Presentation, Presentations, StemsBy,
};

use crate::*;

const FRAMES: usize = RATE / 10;
/// The groups, each with its kind. The last is the one track that is in none.
const GROUPS: [(&str, ContentKind); 5] = [
    ("English", ContentKind::Dialogue),
    ("German", ContentKind::Dialogue),
    ("Music", ContentKind::Music),
    ("Crowd", ContentKind::Effects),
    ("", ContentKind::Unstated),
];

/// Each group's audio is at its amplitude among the `gains`. The music is a bed, and the crowd a pair of objects.
fn match_at(gains: [f32; 5]) -> Programme {
    let of_track = [0, 1, 2, 2, 3, 3, 4];
    let mut programme =
        programme(&(0..7).map(|track| noise(track as u64, FRAMES, 0.1 * gains[of_track[track]])).collect());
    for (index, (group, kind)) in GROUPS.into_iter().enumerate() {
        let mut content = Content::default();
        content.group = group.to_owned();
        content.kind = kind;
        if group == "Crowd" {
            content.interaction.least_gain = Decibels(-12.0);
            content.interaction.most_gain = Decibels(3.0);
            content.interaction.across = 0.25;
        }
        programme.add_with_content("Stands", &content, |programme| match index {
            2 => programme.add_standard_bed("Band", NamedLayout::Stereo, 2),
            3 => [-1.0, 1.0]
                .into_iter()
                .zip(4..)
                .for_each(|(x, track)| programme.add_object("", track, &still(&in_room(0.5 * x, -1.0, 0.0)))),
            4 => programme.add_object("Whistle", 6, &still(&towards(70.0, 20.0))),
            _ => programme.add_object(group, index, &still(&towards(0.0, 0.0))),
        });
    }
    programme
}

fn with_presentations() -> Programme {
    let presentation = |name: &str, levels: &[(&str, GroupLevel)]| {
        let mut presentation = Presentation::new(name);
        presentation.levels = levels.iter().map(|&(group, level)| (group.to_owned(), level)).collect();
        presentation
    };
    let at = |amplitude: f64| GroupLevel { is_on: true, gain: Decibels::from_amplitude(amplitude) };
    let mut presentations = Presentations::default();
    presentations.exclusive = vec![ExclusiveSet::new("Language", ["French", "English", "German"])];
    presentations.list = vec![
        presentation("Main", &[]),
        presentation(
            "Deutsch, klar",
            &[("English", GroupLevel::OFF), ("German", at(2.0)), ("Music", at(0.5)), ("Crowd", at(0.25))],
        ),
        presentation(
            "Stadium",
            &[("English", GroupLevel::OFF), ("German", GroupLevel::OFF), ("Music", GroupLevel::OFF)],
        ),
    ];
    let mut programme = match_at([1.0; 5]);
    programme.set_presentations(presentations);
    programme
}

/// What each choice of a presentation and a language should sound like.
const CHOICES: [(&str, Option<&str>, [f32; 5]); 5] = [
    ("Main", None, [1.0, 0.0, 1.0, 1.0, 1.0]),
    ("Main", Some("German"), [0.0, 1.0, 1.0, 1.0, 1.0]),
    ("Deutsch, klar", None, [0.0, 2.0, 0.5, 0.25, 1.0]),
    ("Deutsch, klar", Some("English"), [2.0, 0.0, 0.5, 0.25, 1.0]),
    ("Stadium", None, [0.0, 0.0, 0.0, 1.0, 1.0]),
];

fn choose(desk: &Desk, presentation: &str, language: Option<&str>) -> Programme {
    let mut options = Options::default();
    options.programme = Some(presentation.to_owned());
    options.complementary.extend(language.map(str::to_owned));
    Programme::open(desk.path("master.wav"), &options).unwrap()
}

#[test]
fn each_presentation_and_each_language_plays_its_own_groups_at_their_gains() {
    let desk = Desk::new();
    let (master, losses) = desk.convert(with_presentations(), "master.wav", |_| {});
    assert_eq!(losses, []);
    // The bed is there twice, at two gains. The objects are not.
    assert_eq!(master.summary().tracks, 7 + 2);
    for (presentation, language, gains) in CHOICES {
        let chosen = choose(&desk, presentation, language);
        assert!(null_depth(&on_714(&chosen), &on_714(&match_at(gains))) < -100.0, "{presentation}, {language:?}");
        assert_eq!(chosen.summary().complementary_groups.len(), usize::from(presentation != "Stadium"));
    }
}

#[test]
fn coding_keeps_apart_what_the_presentations_treat_apart() {
    let desk = Desk::new();
    desk.convert(with_presentations(), "master.wav", |options| options.objects = Some(4));
    for (presentation, language, gains) in CHOICES {
        // Only the crowd's pair has had to share an object, which the omnidirectional channel does not show.
        assert!(null_depth(&omni(&choose(&desk, presentation, language)), &omni(&match_at(gains))) < -80.0);
    }
}

#[test]
fn a_format_with_one_mix_has_the_first_presentation_and_says_so() {
    let (master, losses) = Desk::new().convert(with_presentations(), "master.wav", atmos);
    assert!([LossKind::Alternatives, LossKind::Interaction, LossKind::Content].iter().all(|it| losses.contains(it)));
    assert!(master.summary().objects.iter().all(|object| object.name != "German"));
    assert!(null_depth(&omni(&master), &omni(&match_at(CHOICES[0].2))) < -80.0);
}

#[test]
fn a_listener_changes_a_track_as_a_whole_and_only_within_its_limits() {
    let desk = Desk::new();
    let (mut master, _) = desk.convert(with_presentations(), "master.wav", |_| {});
    master.personalise("Stands", Change::Gain(Decibels(-20.0)), false).unwrap();
    assert!(master.warnings().iter().any(|warning| warning.contains("-12.0 dB")));
    let lowered = Decibels(-12.0).amplitude() as f32;
    assert!(null_depth(&on_714(&master), &on_714(&match_at([1.0, 0.0, 1.0, lowered, 1.0]))) < -100.0);
    assert!(master.personalise("Stands", Change::MoveBy(Axis::X, 0.2), false).is_ok());
    assert!(master.personalise("Stands", Change::MoveBy(Axis::Z, 0.2), false).is_err());
    assert!(master.personalise("Whistle", Change::Gain(Decibels(1.0)), false).is_err());
}

#[test]
fn stems_add_up_to_the_mix_by_group_by_kind_and_by_object() {
    let desk = Desk::new();
    let mut original = with_presentations();
    let mut diffuse = towards(-100.0, 30.0);
    diffuse.diffuse = 0.6;
    original.add_object("Rain", 0, &still(&diffuse));
    original.add_ambisonics("Hall", 2..6, None);
    let (master, _) = desk.convert(original, "master.wav", |_| {});
    let hrtfs = periphon_files::sofa::built_in(periphon_core::SampleRate(RATE as f64));
    let cases = [
        (StemsBy::Group, room(NamedLayout::Surround714), &["Crowd", "English", "Hall", "Music", "Rain", "Whistle"][..]),
        (StemsBy::Kind, periphon_files::offline::Room::headphones(hrtfs), &["Dialogue", "Effects", "Music", "Other"]),
        (StemsBy::Object, room(NamedLayout::Stereo), &["Band", "English", "Hall", "Rain", "Stands", "Whistle"]),
    ];
    for (by, room, names) in cases {
        let mut stems = master.stems(by);
        stems.sort_by(|a, b| a.name.cmp(&b.name));
        assert!(stems.iter().map(|stem| &stem.name).eq(names), "{stems:?}");
        let whole = mixer(&master, &room);
        let parts = run(&stems.iter().map(|stem| whole.for_stem(stem)).collect::<Vec<_>>(), room.channels());
        assert!(parts.iter().all(|part| energy(part) > 0.0));
        let sample = |channel: usize, at: usize| parts.iter().map(|part| part[channel][at]).sum();
        let sum = (0..room.channels()).map(|channel| (0..FRAMES).map(|at| sample(channel, at)).collect()).collect();
        assert!(null_depth(&sum, &render(&master, &room)) < -100.0, "{by:?}");
    }
}
