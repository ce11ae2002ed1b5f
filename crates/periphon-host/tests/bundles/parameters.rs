//! The parameters' ids, names, ranges and defaults, on which users' automation depends.

use anyhow::{Context, Result};
use periphon_host::{Format, Host, ParamId, Product, Setup};

use crate::fixture::{load, save_json};
use crate::signals::every_param;

in_both_formats!(
    numbers_have_their_names_ranges_and_defaults,
    choices_have_their_names_variants_and_defaults,
    switches_have_their_names_and_defaults,
    only_the_lists_that_may_grow_cannot_be_automated,
    every_value_parses_back_from_its_text,
    values_show_their_units,
    nonsense_is_not_taken_for_a_value,
    hosts_are_told_of_groups_lists_and_angles,
);

const SILENT: f64 = f64::NEG_INFINITY;

/// Id, name, lowest, highest and default.
const NUMBERS: [(&str, &str, f64, f64, f64); 24] = [
    ("diffuse", "Diffuse", 0.0, 1.0, 0.0),
    ("x", "X", -1.0, 1.0, 0.0),
    ("y", "Y", -1.0, 1.0, 1.0),
    ("z", "Z", -1.0, 1.0, 0.0),
    ("azimuth", "Azimuth", -180.0, 180.0, 0.0),
    ("elevation", "Elevation", -90.0, 90.0, 0.0),
    ("distance", "Distance", 0.0, 1.0, 1.0),
    ("size", "Size", 0.0, 1.0, 0.0),
    ("width", "Width", 0.0, 1.0, 0.0),
    ("depth", "Depth", 0.0, 1.0, 0.0),
    ("height", "Height", 0.0, 1.0, 0.0),
    ("divergence", "Divergence", 0.0, 1.0, 0.0),
    ("divergence_range", "Divergence Range", 0.0, 1.0, 0.25),
    ("snap_distance", "Snap Distance", 0.0, 2.0, 2.0),
    ("trim_centre", "Trim Centre", -36.0, 6.0, 0.0),
    ("trim_surround", "Trim Surround", -36.0, 0.0, 0.0),
    ("trim_height", "Trim Height", -36.0, 0.0, 0.0),
    ("screen_factor", "Screen Factor", 0.0, 1.0, 0.0),
    ("screen_depth", "Screen Depth", 0.0, 2.0, 1.0),
    ("gain", "Gain", SILENT, 15.0, 0.0),
    ("lfe", "LFE Send", SILENT, 0.0, SILENT),
    ("ramp", "Ramp", 0.0, 500.0, 10.0),
    ("stereo_width", "Stereo Width", 0.0, 1.0, 0.5),
    ("bass_correction", "Bass Correction", 0.0, 1.0, 0.0),
];

/// Id, name and variants' ids, the default first. An automatable choice lists all its variants.
const CHOICES: [(&str, &str, &str); 11] = [
    ("renderer", "Renderer", "ac4 adm adm-2018 dts-uhd mpeg-h dbap least-squares mpeg-h-early"),
    ("layout", "Layout", "auto 2.0 4.0 5.1 7.1 5.1.2 7.1.2 5.1.4 7.1.4 9.1.4 9.1.6 2+5+0 4+5+1 4+9+0 10.2 22.2 custom"),
    ("order", "Channel Order", "smpte wave film host"),
    ("coords", "Coordinates", "room sphere"),
    ("zone", "Zone Mask", "all no-back no-sides centre-back screen surround"),
    ("trim", "Trim", "off default custom"),
    ("anchor", "Anchor", "none L R C Ls Rs Lb Rb Tfl Tfr Tl Tr Tbl Tbr Lw Rw LFE LFE2"),
    ("input", "Input", "mono left right stereo mirror"),
    (
        "source",
        "Source",
        "object 2.0 4.0 5.1 7.1 5.1.2 7.1.2 5.1.4 7.1.4 9.1.4 9.1.6 2+5+0 4+5+1 4+9+0 10.2 22.2 ambi1",
    ),
    ("lfe_filter", "LFE Filter", "off 80 100 120 150"),
    ("headphone_distance", "Headphone Distance", "dry near mid far off"),
];

/// Id, name and default.
const SWITCHES: [(&str, &str, f64); 6] = [
    ("diffuse_align", "Align Diffuse", 0.0),
    ("elevation_on", "Elevation Enable", 1.0),
    ("snap", "Snap", 0.0),
    ("mute", "Mute", 0.0),
    ("bypass", "Bypass", 0.0),
    ("head_locked", "Head Locked", 0.0),
];

fn fresh(format: Format) -> Result<Host> {
    load(&Setup::new(format), &[])
}

/// The number at the start of a value's text.
fn shown_number(host: &mut Host, id: &str, value: f64) -> Result<f64> {
    let text = host.display(id, value)?;
    let number = text.split([' ', '°']).next().unwrap_or_default();
    number.parse().with_context(|| format!("{id} shows `{text}`"))
}

fn numbers_have_their_names_ranges_and_defaults(format: Format) -> Result<()> {
    for product in Product::PANNERS {
        let mut host = load(&Setup::new(format).product(product), &[])?;
        for (id, name, lowest, highest, default) in NUMBERS {
            let info = host.param(id)?;
            assert_eq!((info.name.as_str(), info.steps), (name, 0));
            assert!((host.value(id)? - info.default).abs() < 1e-6, "{id} starts off its default");
            for (normalised, number) in [(0.0, lowest), (1.0, highest), (info.default, default)] {
                let parsed = host.parse(id, &number.to_string())?;
                assert!((parsed - normalised).abs() < 1e-6, "{id}: {number} parses as {parsed}");
                // The top of Snap Distance may show as words: it means that there is no limit.
                if (id, number) != ("snap_distance", 2.0) {
                    assert_eq!(shown_number(&mut host, id, normalised)?, number, "{id}");
                }
            }
        }
    }
    Ok(())
}

fn choices_have_their_names_variants_and_defaults(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    for (id, name, variants) in CHOICES {
        let info = host.param(id)?;
        assert_eq!((info.name.as_str(), info.default, host.value(id)?), (name, 0.0, 0.0));
        if info.automatable {
            assert_eq!(info.steps as usize + 1, variants.split(' ').count(), "{id}");
        }
        // A variant's id shows in the saved state.
        for (index, variant) in variants.split(' ').enumerate() {
            host.set_normalised(id, index as f64 / f64::from(info.steps.max(1)))?;
            assert_eq!(save_json(&mut host)?["params"][id]["string"], variant, "{id}");
        }
    }
    Ok(())
}

fn switches_have_their_names_and_defaults(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    for (id, name, default) in SWITCHES {
        let info = host.param(id)?;
        assert_eq!((info.name.as_str(), info.steps), (name, 1));
        assert_eq!((info.default, host.value(id)?), (default, default), "{id}");
    }
    Ok(())
}

fn only_the_lists_that_may_grow_cannot_be_automated(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    for id in every_param() {
        let info = host.param(id)?;
        let fixed =
            ["renderer", "layout", "order", "diffuse_align", "binaural", "virtual_layout", "source", "lfe_filter"];
        assert_eq!(info.automatable, !fixed.contains(&id), "{id}");
        assert_eq!(info.is_bypass, id == "bypass", "{id}");
    }
    Ok(())
}

fn every_value_parses_back_from_its_text(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    for id in every_param() {
        let steps = host.param(id)?.steps;
        let count = if steps == 0 { 97 } else { steps };
        for step in 0..=count {
            let text = host.display(id, f64::from(step) / f64::from(count))?;
            let parsed = host.parse(id, &text)?;
            assert_eq!(host.display(id, parsed)?, text, "{id}");
            if steps > 0 {
                assert_eq!((parsed * f64::from(steps)).round(), f64::from(step), "{id}: {text}");
            }
        }
    }
    Ok(())
}

fn values_show_their_units(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    let units = [("azimuth", "°"), ("elevation", "°"), ("ramp", " ms")];
    let levels = ["gain", "lfe", "trim_centre", "trim_surround", "trim_height"].map(|id| (id, " dB"));
    for (id, unit) in units.into_iter().chain(levels) {
        let text = host.display(id, 0.7)?;
        assert!(text.ends_with(unit) && text.matches(unit).count() == 1, "{id} shows `{text}`");
    }
    Ok(())
}

fn nonsense_is_not_taken_for_a_value(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    for id in ["x", "azimuth", "gain", "ramp", "layout", "zone"] {
        for text in ["", "banana", "NaN"] {
            assert!(host.parse(id, text).is_err(), "{id} accepts `{text}`");
        }
    }
    Ok(())
}

#[test]
fn clap_remote_pages_lead_with_the_position_and_hold_only_real_parameters() -> Result<()> {
    for product in Product::PANNERS {
        let mut host = load(&Setup::new(Format::Clap).product(product), &[])?;
        let pages = host.clap().context("not CLAP")?.remote_pages()?;
        let first = pages.first().context("there are no pages")?;
        assert_eq!(first.params[..3], ["x", "y", "z"].map(|id| Some(ParamId::of(id))));
        for (index, page) in pages.iter().enumerate() {
            assert!(!page.name.is_empty() && page.params.iter().any(Option::is_some), "{page:?}");
            assert!(pages[..index].iter().all(|p| p.id != page.id && p.name != page.name));
            for param in page.params.iter().flatten() {
                assert!(host.params().iter().any(|info| info.id == *param), "{page:?}");
            }
        }
        for id in ["azimuth", "elevation", "distance", "size", "divergence", "snap", "gain", "lfe"] {
            let param = Some(ParamId::of(id));
            assert!(pages.iter().any(|page| page.params.contains(&param)), "{id} is on no page");
        }
    }
    Ok(())
}

fn hosts_are_told_of_groups_lists_and_angles(format: Format) -> Result<()> {
    let mut host = fresh(format)?;
    assert!(host.params().iter().all(|info| !info.group.is_empty()));
    for (id, group) in [("layout", "Output"), ("x", "Position"), ("width", "Size"), ("motion_rate", "Motion")] {
        assert_eq!(host.param(id)?.group, group, "{id}");
    }
    for info in host.params() {
        assert!(info.is_choice || info.steps <= 1, "{} is not a list", info.name);
    }
    assert!(host.param("coords")?.is_choice && !host.param("mute")?.is_choice && !host.param("x")?.is_choice);
    let wrapping: Vec<&str> = host.params().iter().filter(|info| info.wraps).map(|info| info.name.as_str()).collect();
    assert_eq!(wrapping, ["Azimuth", "Head Yaw", "Head Pitch", "Head Roll", "Motion Phase"]);
    Ok(())
}
