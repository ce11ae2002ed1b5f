//! What goes in and how loud: input modes, gain, mute, the LFE send and bypass.

use anyhow::Result;
use periphon_host::{Format, Product, Setup};

use crate::fixture::{ParamTexts, assert_pins, assert_same, gains, load, load_714, response};
use crate::layouts::{SURROUND_714, pin, pins};
use crate::signals::noise;

in_every_host!(
    each_input_mode_places_the_inputs_as_named,
    a_mono_bus_feeds_every_input_mode,
    gain_mute_and_the_lfe_send_set_the_levels,
    bypass_passes_the_inputs_untouched_to_the_front_left_and_right
);

type PinGains<'a> = &'a [(&'a str, f32)];

fn each_input_mode_places_the_inputs_as_named(format: Format) -> Result<()> {
    const LEFT: f32 = 0.8;
    const RIGHT: f32 = 0.2;
    let cases: [(ParamTexts, PinGains); 8] = [
        (&[("input", "Mono")], &[("C", 0.5)]),
        (&[("input", "Left")], &[("C", LEFT)]),
        (&[("input", "Right")], &[("C", RIGHT)]),
        (&[("input", "Stereo"), ("stereo_width", "1")], &[("L", LEFT), ("R", RIGHT)]),
        (&[("input", "Stereo"), ("stereo_width", "0")], &[("C", LEFT + RIGHT)]),
        (&[("input", "Stereo"), ("x", "0.5")], &[("C", LEFT), ("R", RIGHT)]),
        (&[("input", "Mirror"), ("x", "-0.5"), ("y", "-1")], &[("Lrs", LEFT), ("Rrs", RIGHT)]),
        (&[("input", "Mirror"), ("x", "1"), ("stereo_width", "0")], &[("R", LEFT), ("L", RIGHT)]),
    ];
    for (settings, sounding) in cases {
        let actual = response(&mut load_714(format, settings)?, &[LEFT, RIGHT])?;
        assert_pins(&actual, SURROUND_714, sounding, &format!("{settings:?}"));
    }
    Ok(())
}

fn a_mono_bus_feeds_every_input_mode(format: Format) -> Result<()> {
    let cases: [(&str, PinGains); 4] = [
        ("Mono", &[("C", 1.0)]),
        ("Left", &[("C", 1.0)]),
        ("Right", &[("C", 1.0)]),
        ("Stereo", &[("L", 1.0), ("R", 1.0)]),
    ];
    for (mode, sounding) in cases {
        let settings = [("input", mode), ("stereo_width", "1")];
        let mut host = load(&Setup::new(format).bus(1, 12), &settings)?;
        assert_pins(&gains(&mut host)?, SURROUND_714, sounding, mode);
    }
    Ok(())
}

fn gain_mute_and_the_lfe_send_set_the_levels(format: Format) -> Result<()> {
    let cases: [(ParamTexts, PinGains); 8] = [
        (&[("gain", "-6 dB")], &[("C", 0.501187)]),
        (&[("gain", "15")], &[("C", 5.623413)]),
        (&[("gain", "-inf")], &[]),
        (&[("mute", "on")], &[]),
        (&[("lfe", "0")], &[("C", 1.0), ("LFE", 1.0)]),
        (&[("lfe", "-20 dB")], &[("C", 1.0), ("LFE", 0.1)]),
        (&[("lfe", "0"), ("mute", "on")], &[]),
        (&[("lfe", "0"), ("layout", "4.0"), ("x", "-1")], &[("L", 1.0)]),
    ];
    for (settings, sounding) in cases {
        let actual = gains(&mut load_714(format, settings)?)?;
        assert_pins(&actual, SURROUND_714, sounding, &format!("{settings:?}"));
    }
    Ok(())
}

fn bypass_passes_the_inputs_untouched_to_the_front_left_and_right(format: Format) -> Result<()> {
    const FRAMES: usize = 1000;
    let left = noise(1, FRAMES);
    let right = noise(2, FRAMES);
    let ignored: ParamTexts = &[("y", "-1"), ("gain", "-12"), ("lfe", "0"), ("input", "Right")];
    for product in Product::PANNERS {
        for (layout, order) in [("2.0", "SMPTE"), ("7.1.4", "SMPTE"), ("5.1", "Film"), ("10.2", "SMPTE")] {
            let settings = [ignored, &[("layout", layout), ("order", order), ("bypass", "on")]];
            let mut host = load(&Setup::new(format).product(product), &settings.concat())?;
            let mut expected = vec![vec![0.0_f32; FRAMES]; 24];
            expected[pin(pins(layout, order), "L")] = left.clone();
            expected[pin(pins(layout, order), "R")] = right.clone();
            assert_same(&host.render(&[&left, &right], &[])?, &expected, layout);
        }
    }
    Ok(())
}
