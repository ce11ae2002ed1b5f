//! The buses on offer, the Auto layout on each, and layouts that do not fit.

use anyhow::{Context, Result};
use periphon_host::{Bus, Format, Product, Setup};

use crate::fixture::{ALL_CHANNELS, assert_layout, assert_pins, gains, load, move_to, response};
use crate::layouts::{STEREO, pins};

in_both_formats!(
    auto_picks_the_layout_that_suits_each_bus,
    auto_is_stereo_where_the_track_may_be,
    a_layout_wider_than_the_bus_falls_back_to_the_largest_that_fits,
    an_object_in_714_is_heard_anywhere_on_a_stereo_bus,
    only_the_first_two_inputs_are_read,
    no_latency_is_reported,
);

/// Every bus with the layout that Auto gives it, in the order of their permanent CLAP ids.
fn buses() -> Vec<(Bus, &'static str)> {
    let by_count = |outputs: usize| match outputs {
        2 => "2.0",
        4 => "4.0",
        6 => "5.1",
        8 => "7.1",
        10 => "5.1.4",
        12 => "7.1.4",
        14 => "9.1.4",
        16..24 => "9.1.6",
        _ => "22.2",
    };
    let mut buses = vec![(2, 24, "2.0")];
    buses.extend((2..=32).step_by(2).map(|count| (count, count, by_count(count))));
    for inputs in [2, 1] {
        buses.extend([6, 8, 10, 12, 16].map(|outputs| (inputs, outputs, by_count(outputs))));
    }
    buses.extend([(1, 2, "2.0"), (1, 24, "2.0")]);
    buses.extend((34..=64).step_by(2).map(|count| (count, count, by_count(count))));
    buses.push((2, 64, "2.0"));
    buses.into_iter().map(|(inputs, outputs, auto)| (Bus { inputs, outputs }, auto)).collect()
}

#[test]
fn clap_port_configurations_keep_their_places() -> Result<()> {
    let mut host = load(&Setup::new(Format::Clap), &[])?;
    let offered = host.clap().context("not CLAP")?.buses()?;
    let expected: Vec<Bus> = buses().into_iter().map(|(bus, _)| bus).collect();
    assert!(offered.starts_with(&expected), "{offered:?}");
    Ok(())
}

fn auto_picks_the_layout_that_suits_each_bus(format: Format) -> Result<()> {
    for (bus, layout) in buses() {
        let mut host = load(&Setup::new(format).bus(bus.inputs, bus.outputs), &[])?;
        assert_eq!((host.inputs_mut().count(), host.outputs().count()), (bus.inputs, bus.outputs));
        assert_layout(&mut host, pins(layout, "SMPTE"), ALL_CHANNELS, &format!("Auto on {bus:?}"))?;
    }
    Ok(())
}

fn auto_is_stereo_where_the_track_may_be(format: Format) -> Result<()> {
    for product in Product::PANNERS {
        let mut host = load(&Setup::new(format).product(product), &[])?;
        assert_eq!((host.inputs_mut().count(), host.outputs().count()), (2, 24));
        move_to(&mut host, [1.0, -1.0, 1.0])?;
        assert_pins(&gains(&mut host)?, STEREO, &[("R", 1.0)], product.name());
    }
    Ok(())
}

fn a_layout_wider_than_the_bus_falls_back_to_the_largest_that_fits(format: Format) -> Result<()> {
    for (chosen, width, fitting) in [("7.1.4", 4, "4.0"), ("7.1.4", 6, "5.1"), ("22.2", 16, "9.1.6")] {
        let mut host = load(&Setup::new(format).bus(width, width), &[("layout", chosen)])?;
        assert_layout(&mut host, pins(fitting, "SMPTE"), ALL_CHANNELS, &format!("{chosen} on {width}"))?;
    }
    Ok(())
}

fn an_object_in_714_is_heard_anywhere_on_a_stereo_bus(format: Format) -> Result<()> {
    const STOPS: [f32; 5] = [-1.0, -0.4, 0.0, 0.7, 1.0];
    for size in ["0", "0.5"] {
        let mut host = load(&Setup::new(format).bus(2, 2), &[("layout", "7.1.4"), ("size", size)])?;
        for index in 0..STOPS.len().pow(3) {
            let position = [index, index / 5, index / 25].map(|digit| STOPS[digit % 5]);
            move_to(&mut host, position)?;
            let power: f32 = gains(&mut host)?.iter().map(|gain| gain * gain).sum();
            assert!((power - 1.0).abs() < 1e-3, "power {power} at {position:?}, size {size}");
        }
    }
    Ok(())
}

/// The framework copies each input to its output first, so a channel left alone would leak.
fn only_the_first_two_inputs_are_read(format: Format) -> Result<()> {
    let mut levels = [9.0_f32; 32];
    levels[..2].fill(0.5);
    for (layout, bypass) in [("2.0", "off"), ("22.2", "off"), ("5.1", "on")] {
        let settings = [("layout", layout), ("bypass", bypass), ("x", "-1")];
        let mut host = load(&Setup::new(format).bus(32, 32), &settings)?;
        let sounding: &[(&str, f32)] = &[("L", 0.5), ("R", if bypass == "on" { 0.5 } else { 0.0 })];
        assert_pins(&response(&mut host, &levels)?, pins(layout, "SMPTE"), sounding, layout);
    }
    Ok(())
}

fn no_latency_is_reported(format: Format) -> Result<()> {
    for product in Product::PANNERS {
        assert_eq!(load(&Setup::new(format).product(product), &[])?.latency()?, 0);
    }
    Ok(())
}
