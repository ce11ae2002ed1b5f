//! Feeds one parser, named by `PERIPHON_FUZZ`, and uses whatever it accepts.

#![no_main]

mod scene;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use periphon_core::engine::RendererSet;
use periphon_core::equaliser::Equaliser;
use periphon_core::{SampleRate, Choice, Controls, MAX_CHANNELS, NamedLayout, Object, RendererKind};
use periphon_files::check::{Specification, check};
use periphon_files::convert::{ConvertOptions, MasterFormat, convert};
use periphon_files::offline::{OfflineMixer, RenderSettings, Room};
use periphon_files::preset::Preset;
use periphon_files::wav::{Format, SampleFormat, Writer};
use periphon_files::{Programme, layout};
use periphon_host::{Host, Setup};

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("PERIPHON_FUZZ").expect("PERIPHON_FUZZ names a parser"));

/// It holds the audio of the first objects of an item called `sine`.
static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    for name in ["sine_000.wav", "sine_001.wav"] {
        let format = Format { channels: 1, rate: 48_000, samples: SampleFormat::Int16, mask: None };
        let mut writer = Writer::create(folder.path().join(name), format).unwrap();
        writer.write(&[0.5; 2000]).unwrap();
        writer.finish().unwrap();
    }
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match TARGET.as_str() {
    "wav" => programme(&file("in.wav", bytes)),
    "adm" => programme(&file("in.xml", bytes)),
    "oam" => programme(&file("sine.oam", bytes)),
    "bxml" => programme(&with_chunk(*b"bxml", bytes)),
    "label" => programme(&with_chunk(*b"peri", bytes)),
    "sofa" => _ = periphon_files::sofa::decode(bytes),
    "layout" => custom_layout(bytes),
    "preset" => _ = Preset::from_json(bytes).map(|preset| preset.over(&Controls::default())),
    "equaliser" => equaliser(bytes),
    "state" => state(bytes),
    "records" => scene::records(bytes),
    "capture" => scene::capture(bytes),
    other => panic!("there is no parser called {other}"),
});

fn equaliser(bytes: &[u8]) {
    let Ok(correction) = periphon_files::equaliser::parse(&String::from_utf8_lossy(bytes)) else { return };
    let mut equaliser = Equaliser::new(&correction, SampleRate(44_100.0));
    assert!((0..100).flat_map(|_| equaliser.step([1.0; 2])).all(f32::is_finite));
}

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

/// A short stereo file that has this chunk.
fn with_chunk(id: [u8; 4], bytes: &[u8]) -> PathBuf {
    let path = FOLDER.path().join("in.wav");
    let format = Format { channels: 2, rate: 48_000, samples: SampleFormat::Int16, mask: None };
    let mut writer = Writer::create(&path, format).unwrap();
    writer.write(&[0.5; 200]).unwrap();
    writer.chunk(id, |out| out.write_all(bytes)).unwrap();
    writer.finish().unwrap();
    path
}

fn programme(path: &Path) {
    let Ok(programme) = Programme::open(path, &Default::default()) else { return };
    _ = programme.summary();
    _ = periphon_files::objects(path);
    let room = Room::new(NamedLayout::Stereo.layout());
    if let Some(mixer) =
        OfflineMixer::new(&programme, &room, RenderSettings::default()).ok().filter(|mixer| mixer.frames() < 20_000)
    {
        _ = mixer.run(|_| Ok::<(), periphon_files::Error>(()));
        convert_and_check(path);
    }
}

/// In a format and with options that the file's size picks. What is written must open again.
fn convert_and_check(path: &Path) {
    let size = path.metadata().unwrap().len() as usize;
    let mut options = ConvertOptions::default();
    options.format = MasterFormat::ALL[size % 3];
    options.objects = (size % 2 == 0).then_some(1);
    options.from = (size % 5 == 0).then_some(0.001);
    let programme = Programme::open(path, &Default::default()).unwrap();
    if let Ok(converted) = convert(programme, FOLDER.path().join("converted"), &options, &mut |_| true) {
        _ = check(&Programme::open(converted.path, &Default::default()).unwrap(), Specification::Music, &mut |_| true);
    }
}

fn custom_layout(bytes: &[u8]) {
    let Ok(layout) = layout::parse(bytes, "fuzz") else { return };
    assert_eq!(layout::parse(layout::to_json(&layout).as_bytes(), "fuzz").ok().as_ref(), Some(&layout));
    // Building the renderers is a thousand times slower than parsing.
    if bytes.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte)) < 8 {
        let renderers = RendererSet::new(layout);
        let mut gains = [0.0; MAX_CHANNELS];
        for &kind in RendererKind::ALL {
            renderers.renderer(kind).render(&Object::default(), &mut gains);
            assert!(gains.iter().all(|gain| gain.is_finite()) && gains.iter().any(|&gain| gain > 0.0));
        }
    }
}

/// Through the built bundle, so with no coverage to guide it. Input of the form `key=text` becomes one field of
/// valid state, since a blind mutation of the whole seldom gets that far.
fn state(bytes: &[u8]) {
    let one_field = str::from_utf8(bytes).ok().and_then(|text| text.split_once('=')).map(|(key, text)| {
        let params = serde_json::json!({"layout": {"string": "custom"}, "motion": {"string": if key == "path" { "path" } else { "imported" }}, "screen_factor": {"f32": 1}});
        serde_json::json!({"version": "0.1.0", "params": params, "fields": {key: text}}).to_string()
    });
    // Stored OSC settings could make the plugin open a port, or send to any address.
    if bytes.windows(3).any(|word| word == b"osc") {
        return;
    }
    let bytes = one_field.as_ref().map_or(bytes, String::as_bytes);
    thread_local! {
        static HOST: RefCell<Host> = RefCell::new({
            let setup = Setup::new(periphon_host::Format::Vst3).max_frames(128);
            Host::load(Path::new(&std::env::var("PERIPHON_BUNDLES").unwrap()), &setup).unwrap()
        });
    }
    HOST.with_borrow_mut(|host| {
        if host.load_state(bytes).is_ok() {
            assert!(host.render(&[&[0.5; 128]], &[]).unwrap().concat().iter().all(|sample| sample.is_finite()));
            let saved = host.save_state().unwrap();
            host.load_state(&saved).unwrap();
        }
    });
}
