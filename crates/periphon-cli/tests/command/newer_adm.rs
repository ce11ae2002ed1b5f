//! What BS.2076-2, BS.2088-1 and BS.2125 have added to ADM, and what cannot be played.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::studio::{Studio, block, document, object, source};

/// The content of a bxml chunk.
fn bxml(xml: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(vec![1, 0], Compression::default());
    encoder.write_all(xml).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compressed_adm_is_read() {
    let studio = Studio::new();
    studio.sample("bxml.wav");
    assert_eq!(studio.render("-s 5.1 bxml.wav").at(0), [0.25, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let xml = document(&object(1, &block(-30.0, "", "")));
    let utf16: Vec<u8> = xml.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [bxml(xml.as_bytes()), bxml(&utf16), [&[0, 0], xml.as_bytes()].concat()] {
        studio.master_with(*b"bxml", &content, &[0.5]);
        assert_eq!(studio.render("-s 2.0 in.wav").at(0), [0.0, 0.5]);
    }
}

#[test]
fn a_damaged_bxml_chunk_and_a_gzip_bomb_are_refused() {
    let studio = Studio::new();
    let whole = bxml(document(&object(1, &block(0.0, "", ""))).as_bytes());
    let mut wrong_checksum = whole.clone();
    wrong_checksum[whole.len() - 6] ^= 1;
    // A bomb of text, and one of well-formed elements.
    let zeros = bxml(&vec![0; 24 << 20]);
    let elements = bxml(format!("<a>{}", format!("<!--{}-->", " ".repeat(100_000)).repeat(300)).as_bytes());
    for (content, words) in [
        (&whole[..1], "cut short in its bxml chunk"),
        (&whole[..whole.len() / 2], "its bxml chunk is damaged"),
        (&wrong_checksum, "its bxml chunk is damaged"),
        (&[7, 0, 0, 0], "method 7"),
        (&zeros, "which is the limit"),
        (&elements, "bytes of XML for each byte of its bxml chunk"),
    ] {
        studio.master_with(*b"bxml", content, &[0.5]);
        studio.refuses("-s 5.1 in.wav", words);
    }
}

#[test]
fn serial_adm_is_named() {
    let studio = Studio::new();
    studio.master_with(*b"sxml", &[0; 40], &[0.5]);
    studio.refuses("-s 5.1 in.wav", "sxml chunk, which is not supported");
}

#[test]
fn an_alternative_value_set_applies_where_a_programme_or_a_content_calls_for_it() {
    let studio = Studio::new();
    let sets = r#"<gain>0.5</gain>
        <alternativeValueSet alternativeValueSetID="AVS_1001_0001"><gain gainUnit="dB">-20</gain></alternativeValueSet>
        <alternativeValueSet alternativeValueSetID="AVS_1001_0002"><positionOffset coordinate="azimuth">-60</positionOffset></alternativeValueSet>
        <alternativeValueSet alternativeValueSetID="AVS_1001_0003"><mute>1</mute></alternativeValueSet>"#;
    let render = |of_programme: Option<u32>, of_content: u32| {
        let call = |set: u32| match set {
            0 => String::new(),
            _ => format!("<alternativeValueSetIDRef>AVS_1001_000{set}</alternativeValueSetIDRef>"),
        };
        let programme = of_programme.map(|set| {
            format!(r#"<audioProgramme audioProgrammeID="APR_1001"><audioContentIDRef>ACO_1001</audioContentIDRef>{}</audioProgramme>"#, call(set))
        });
        let content = format!(
            r#"<audioContent audioContentID="ACO_1001"><audioObjectIDRef>AO_1001</audioObjectIDRef>{}</audioContent>"#,
            call(of_content)
        );
        let object = source(1, "Objects", "", sets, &block(30.0, "", ""));
        studio.master(document(&[programme.unwrap_or_default(), content, object].concat()), &[1.0]);
        let output = studio.render("-s 2.0 in.wav");
        (output.at(0), output.warnings.contains("alternativeValueSet"))
    };
    assert_eq!(render(Some(0), 0), (vec![0.5, 0.0], false));
    assert_eq!(render(Some(1), 0), (vec![0.1, 0.0], false));
    assert_eq!(render(Some(0), 2), (vec![0.0, 0.5], false));
    assert_eq!(render(None, 3), (vec![0.0, 0.0], false));
    assert_eq!(render(Some(1), 2), (vec![0.1, 0.0], true));
    assert_eq!(render(Some(9), 0), (vec![0.5, 0.0], true));
}

#[test]
fn lstart_and_lduration_time_a_block_from_the_start_of_the_audio() {
    let studio = Studio::new();
    let blocks = [
        block(30.0, r#"initializeBlock="1""#, ""),
        block(-30.0, r#"lstart="0S48000" lduration="1000S48000""#, ""),
        block(30.0, r#"lstart="1000S48000" lduration="1000S48000""#, "<jumpPosition>1</jumpPosition>"),
    ];
    studio.master(document(&source(1, "Objects", r#"start="100S48000""#, "", &blocks.concat())), &[1.0]);
    let output = studio.render("-s 2.0 in.wav");
    assert_eq!([250, 1000, 2000].map(|frame| output.at(frame)), [[0.75, 0.25], [1.0, 0.0], [0.0, 0.0]]);
}

#[test]
fn hoa_follows_its_blocks() {
    let studio = Studio::new();
    studio.sample("hoa-two-blocks.wav");
    let output = studio.render("-s ambi1 hoa-two-blocks.wav");
    assert_eq!([output.at(1199)[0], output.at(1200)[0]], [0.25, 0.125]);
}

#[test]
fn coded_audio_is_skipped_and_with_nothing_left_that_is_an_error() {
    let studio = Studio::new();
    studio.sample("coded.wav");
    studio.refuses("-s 5.1 coded.wav", "nothing that can be played");
    studio.refuses("-s 5.1 coded.wav", "not PCM");
    let stream = r#"<audioStreamFormat audioStreamFormatID="AS_1" formatLabel="0002"><audioChannelFormatIDRef>AC_00001002</audioChannelFormatIDRef></audioStreamFormat>
        <audioTrackFormat audioTrackFormatID="AT_1"><audioStreamFormatIDRef>AS_1</audioStreamFormatIDRef></audioTrackFormat>"#;
    let coded = object(2, &block(-30.0, "", ""))
        .replace(r#"ATU_00000002">"#, r#"ATU_00000002"><audioTrackFormatIDRef>AT_1</audioTrackFormatIDRef>"#);
    studio.master(document(&[&object(1, &block(30.0, "", "")), &coded, stream].concat()), &[0.5, 0.5]);
    let output = studio.render("-s 2.0 in.wav");
    assert!(output.at(0) == [0.5, 0.0] && output.warnings.contains("not PCM"), "{}", output.warnings);
}

#[test]
fn what_would_change_the_sound_and_is_not_applied_is_named() {
    let studio = Studio::new();
    let offset = r#"<positionOffset coordinate="azimuth">10</positionOffset>"#;
    for (xml, flags, words) in [
        (object(1, &block(0.0, "", "<reverb>1</reverb>")), "2.0", "reverb in an audioBlockFormat"),
        (source(1, "Objects", "", "<pitch>2</pitch>", &block(0.0, "", "")), "2.0", "pitch in an audioObject"),
        (source(1, "DirectSpeakers", "", "", &block(0.0, "", "<jumpPosition>0</jumpPosition>")), "2.0", "jumpPosition"),
        (source(1, "DirectSpeakers", "", offset, &block(0.0, "", "")), "2.0", "positionOffset is not applied"),
    ] {
        studio.master(document(&xml), &[0.1]);
        let warnings = studio.render(&format!("-s {flags} in.wav")).warnings;
        assert!(warnings.contains(words) && warnings.lines().count() == 1, "{warnings}");
    }
}
