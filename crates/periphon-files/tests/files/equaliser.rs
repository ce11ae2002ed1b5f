//! Headphone corrections, against the `biquad` crate's rendering of the Audio EQ Cookbook.

use biquad::{Biquad, Coefficients, DirectForm1, ToHertz, Type};
use periphon_core::SampleRate;
use periphon_core::equaliser::Equaliser;
use periphon_files::equaliser::{parse, read};

fn impulse() -> impl Iterator<Item = f32> {
    (0..2000).map(|frame| f32::from(frame == 0))
}

fn response(text: &str, ear: usize) -> Vec<f32> {
    let mut equaliser = Equaliser::new(&parse(text).unwrap(), SampleRate(48_000.0));
    impulse().map(|sample| equaliser.step([sample; 2])[ear]).collect()
}

#[track_caller]
fn assert_is(line: &str, kind: Type<f64>, hertz: f64, q: f64) {
    let mut peer = DirectForm1::<f64>::new(Coefficients::from_params(kind, 48_000.0.hz(), hertz.hz(), q).unwrap());
    let errors = impulse().zip(response(line, 1)).map(|(input, own)| (peer.run(input.into()) - f64::from(own)).abs());
    assert!(errors.fold(0.0, f64::max) < 2e-5, "{line}");
}

#[test]
fn each_type_is_the_cookbooks() {
    assert_is("Filter 1: ON PK Fc 3120 Hz Gain -4.5 dB Q 2.35", Type::PeakingEQ(-4.5), 3120.0, 2.35);
    assert_is("Filter 2: ON LSC Fc 105 Hz Gain 6.5 dB Q 0.70", Type::LowShelf(6.5), 105.0, 0.7);
    assert_is("Filter 3: ON HSC Fc 10000 Hz Gain -3.1 dB Q 0.70", Type::HighShelf(-3.1), 10_000.0, 0.7);
    assert_is("Filter: ON LP Fc 8000 Hz", Type::LowPass, 8000.0, 0.5f64.sqrt());
    assert_is("Filter: ON HPQ Fc 30 Hz Q 1.2", Type::HighPass, 30.0, 1.2);
    assert_is("Filter: ON NO Fc 800 Hz", Type::Notch, 800.0, 30.0);
    assert_is("Filter: ON AP Fc 900 Hz Q 0.707", Type::AllPass, 900.0, 0.707);
}

#[test]
fn bandwidths_slopes_and_corners_are_taken_as_equalizer_apo_takes_them() {
    // An octave is a Q of √2, and 12 dB an octave is one of √½.
    assert_is("Filter: ON PEQ Fc 100 Hz Gain 3 dB BW Oct 1", Type::PeakingEQ(3.0), 100.0, 2f64.sqrt());
    assert_is("Filter: ON LSC 12 dB Fc 300 Hz Gain 5 dB", Type::LowShelf(5.0), 300.0, 0.5f64.sqrt());
    // At that slope 8 dB take a fifth of a decade, and the corner is at the end of them.
    assert_is("Filter: ON LS 12dB Fc 300 Hz Gain 8 dB", Type::LowShelf(8.0), 300.0 * 10f64.powf(0.1), 0.5f64.sqrt());
}

#[test]
fn one_filter_may_be_written_in_many_ways() {
    let plain = parse("Filter 1: ON PK Fc 1250 Hz Gain -2.5 dB Q 1.5").unwrap();
    for text in [
        "# Mine\n\n\tfilter  1 : on pk fc 1250Hz gain −2,5dB q 1,5 # the peak\nFilter 2: OFF PK Fc 9 Hz\n",
        "Device: all\nChannel: L R\nFilter: ON PK Gain -2.5 dB Q 1.5 Fc 1.25 kHz",
        "Filter Settings file\n\nRoom EQ V5.20\nDated: 1 May\n\nNotes:\nEqualiser: Generic\nLeft\n\
         Filter  1: ON  PK       Fc   1,250 Hz  Gain  -2.5 dB  Q  1.500\nFilter  2: ON  None\n",
    ] {
        assert_eq!(parse(text).as_ref(), Ok(&plain), "{text}");
    }
}

#[test]
fn each_ear_has_its_own_lines() {
    let text = "Preamp: -6 dB\nChannel: R\nPreamp: -14 dB\nChannel: all\nPreamp: -20 dB";
    assert!((response(text, 0)[0] - 0.0501).abs() < 1e-4 && (response(text, 1)[0] - 0.01).abs() < 1e-6);
}

#[test]
fn a_bad_line_is_named() {
    for (line, words) in [
        ("Filter 2: ON PK Fc 100 Hz Q 1", "line 3 has no Gain"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB", "line 3 has no Q"),
        ("Filter 2: ON XX Fc 100 Hz", r#"line 3 has "XX""#),
        ("Filter 2: PK Fc 100 Hz", "line 3 has no ON or OFF"),
        ("Filter 2: ON PK Fc NaN Hz Gain 1 dB Q 1", "line 3 needs its Fc"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB Q 0", "line 3 needs its Q to be from 0.01 to 100"),
        ("Filter 2: ON PK Fc 100 Hz Gain 1 dB Q 1 Q 2", r#"line 3 has "Q""#),
        ("GraphicEQ: 20 -1; 21 -1", "ParametricEQ"),
        ("Include: other.txt", "line 3 is not a Preamp"),
        ("Channel: LFE", r#"line 3 has "LFE""#),
        (&"Filter: ON LP Fc 9000 Hz\n".repeat(65), "line 67 is past the limit of 64"),
    ] {
        let error = parse(&format!("Preamp: -1 dB\n\n{line}")).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("empty.txt");
    std::fs::write(&path, "# Nothing yet\r\n").unwrap();
    assert!(read(&path).unwrap_err().to_string().ends_with("empty.txt: it has no Filter line and no Preamp line"));
}
