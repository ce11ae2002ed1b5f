//! `convert`, `check`, and the further outputs of `render`.

use std::process::Command;

use periphon_files::wav::Reader;
use serde_json::Value;

use crate::studio::{FRAMES, Studio, block, document, format, object, source};

/// Three steady objects, each in a content of its own with one of these `names`. The first is dialogue.
fn master(studio: &Studio, names: [&str; 3]) {
    let content = |n: usize| {
        let dialogue = if n == 1 { "<dialogue>1</dialogue>" } else { "" };
        let name = names[n - 1];
        format!(
            r#"<audioContent audioContentID="ACO_100{n}" audioContentName="{name}">
               <audioObjectIDRef>AO_100{n}</audioObjectIDRef>{dialogue}</audioContent>"#
        )
    };
    let elements = (1..=3).map(|n| content(n) + &object(n, &block([0.0, 30.0, -30.0][n - 1], "", "")));
    studio.master(document(&elements.collect::<String>()), &[0.1, 0.2, 0.3]);
}

fn listing(studio: &Studio, folder: &str) -> Vec<String> {
    let entries = studio.path(folder).read_dir().unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn further_outputs_are_what_separate_runs_write() {
    let studio = Studio::new();
    master(&studio, ["Voice", "Left", "Right"]);
    studio.render("-s 5.1 --also stereo=a.wav --also binaural=b.wav --also ambi1=c=d.wav in.wav");
    for (layout, name) in [("stereo", "a.wav"), ("binaural", "b.wav"), ("ambi1", "c=d.wav")] {
        studio.render(&format!("-s {layout} in.wav"));
        assert!(
            std::fs::read(studio.path(name)).unwrap() == std::fs::read(studio.path("out.wav")).unwrap(),
            "{layout}"
        );
    }
}

#[test]
fn if_one_output_cannot_be_written_none_is() {
    let studio = Studio::new();
    master(&studio, ["Voice", "Left", "Right"]);
    studio.refuses("-s 5.1 --also stereo=in.wav in.wav", "one of the inputs");
    studio.refuses("-s 5.1 --also stereo=./Refused.wav in.wav", "two outputs");
    studio.refuses("-s 5.1 --stems stems --also stereo=missing/a.wav in.wav", "a.wav: it cannot be written");
    studio.refuses("-s 5.1 --stems stems --also stereo=a.wav --output-gain-db 10 -c in.wav", "overload");
    studio.refuses("-s 5.1 --stems in.wav in.wav", "cannot be written");
}

#[test]
fn stems_add_up_and_their_names_stay_in_the_folder() {
    let studio = Studio::new();
    master(&studio, ["../../up", r"C:\CON", &"声".repeat(200)]);
    let mix = studio.render("-s 5.1 --stems stems in.wav");
    let names = listing(&studio, "stems");
    assert_eq!(names, ["01 _.._up.wav", "02 C__CON.wav", &format!("03 {}.wav", "声".repeat(32))]);
    assert_eq!(listing(&studio, ""), ["in.wav", "out.wav", "stems"]);
    for (channel, whole) in mix.channels.iter().enumerate() {
        let sample = |name: &String| {
            let mut sample = [0.0];
            Reader::open(studio.path("stems").join(name)).unwrap().read(channel, 100, &mut sample).unwrap();
            sample[0]
        };
        assert!((names.iter().map(sample).sum::<f32>() - whole[100]).abs() < 1e-7);
    }
}

#[test]
fn dialogue_is_raised_by_its_kind_or_by_a_name_that_is_given_for_it() {
    let studio = Studio::new();
    master(&studio, ["Voice", "Left", "Right"]);
    assert_eq!(studio.render("-s 5.1 --kind-gain dialogue=+6.0206 in.wav").at(0)[..3], [0.2, 0.3, 0.2]);
    assert_eq!(
        studio.render("-s 5.1 --dialogue left --kind-gain Dialogue=-6.0206dB in.wav").at(0)[..3],
        [0.1, 0.3, 0.05]
    );
    studio.refuses("-s 5.1 --kind-gain music=3 in.wav", "no sound of the kind \"music\"");
}

#[test]
fn ducking_keeps_to_the_limits_of_the_file() {
    let studio = Studio::new();
    let programme = r#"<audioProgramme audioProgrammeID="APR_1001" maxDuckingDepth="-20">
        <audioContentIDRef>ACO_1001</audioContentIDRef></audioProgramme>
        <audioContent audioContentID="ACO_1001"><audioObjectIDRef>AO_1001</audioObjectIDRef>
        <audioObjectIDRef>AO_1002</audioObjectIDRef><audioObjectIDRef>AO_1003</audioObjectIDRef></audioContent>"#;
    let objects = [(0.0, r#"dialogue="1""#), (30.0, ""), (-30.0, r#"disableDucking="1""#)];
    let objects = (1..).zip(objects).map(|(n, (azimuth, own))| source(n, "Objects", own, "", &block(azimuth, "", "")));
    let xml = document(&(programme.to_owned() + &objects.collect::<String>()));
    let samples: Vec<f32> = (0..3 * FRAMES).map(|at| if (at / 3).is_multiple_of(2) { 0.1 } else { -0.1 }).collect();
    let chna = crate::studio::chna(&[const { String::new() }; 3]);
    studio.wav("in.wav", format(3), &samples, &[(*b"axml", xml.as_bytes()), (*b"chna", &chna)]);
    assert_eq!(studio.render("-s 5.1 --duck 30 in.wav").at(10_000)[..3], [0.01, 0.1, 0.1]);
    // The two together are then 30 dB under the dialogue.
    assert_eq!(studio.render("-s 5.1 --duck 30LU --ignore-limits in.wav").at(10_000)[..3], [0.0022, 0.0022, 0.1]);
}

#[test]
fn convert_lists_its_losses_and_its_settings_are_read_back() {
    let studio = Studio::new();
    master(&studio, ["Voice", "Left", "Right"]);
    let flags =
        "--profile atmos --frame-rate 29.97df --stereo-downmix pl2-90 --binaural-mode far --from 0,1 --to 0:00.3";
    let (summary, warnings) = studio.run(&format!("convert {flags} in.wav atmos.wav")).unwrap();
    assert_eq!(summary, "atmos.wav: 3 objects and 10 bed channels, 0.200 s long\n");
    assert!(warnings.contains("atmos.wav: Sphere coordinates are converted to the room's"), "{warnings}");
    // A second conversion keeps them.
    assert_eq!(studio.run("convert --profile atmos atmos.wav again.wav").unwrap().1, "");
    let (info, _) = studio.run("info again.wav").unwrap();
    let expected = "frame rate 29.97 drop-frame; 5.1 downmix Direct Render; stereo downmix Pro Logic II, 90°";
    assert!(info.contains(expected) && info.contains("binaural Far"), "{info}");

    let (summary, _) = studio.run("convert --objects 2 in.wav item.oam").unwrap();
    assert!(summary.starts_with("item.oam: 2 objects") && summary.contains("give --renderer adm"), "{summary}");
    for (arguments, words) in [
        ("in.wav in.wav", "one of the inputs"),
        ("--frame-rate 25 in.wav new.wav", "need --profile atmos"),
        ("--profile ebu in.wav new.oam", "is a .wav file"),
        ("--from 9 in.wav new.wav", "nothing to write"),
        ("in.wav missing/new.wav", "new.wav: it cannot be written"),
    ] {
        assert!(studio.run(&format!("convert {arguments}")).unwrap_err().contains(words), "{arguments}");
    }
    assert!(listing(&studio, "").iter().all(|name| !name.contains("new") && !name.starts_with('.')));
}

#[test]
fn check_exits_with_zero_only_if_the_master_passes() {
    let studio = Studio::new();
    master(&studio, ["Voice", "Left", "Right"]);
    studio.run("convert in.wav ebu.wav").unwrap();
    let check = |flags: &[&str]| {
        let output = Command::new(env!("CARGO_BIN_EXE_periphon"))
            .arg("check")
            .args(flags)
            .arg(studio.path("ebu.wav"))
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    let (status, text) = check(&[]);
    assert!(status == 0 && text.starts_with("ok       It keeps to the ebu profile\n"), "{text}");
    let (status, text) = check(&["--spec", "music"]);
    assert!(
        status == 3
            && text.contains("periphon convert --profile atmos")
            && text.ends_with("It fails: Music streaming\n")
    );
    let (status, text) = check(&["--spec", "r128", "--json"]);
    let json: Value = serde_json::from_str(&text).unwrap();
    assert!(status == 3 && json["passes"] == false && json["version"] == 1 && json["specification"] == "r128");
    assert!(studio.run("check missing.wav").is_err());
}
