//! The shipped plugin's speed and memory, through a host. `cargo xtask bench` runs it.
//!
//! An argument picks the cases whose names contain it.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use periphon_host::{Event, Format, Host, Product, Setup, resident_kib};

const RATE: f64 = 48_000.0;
const WARM_UP: usize = 50;

struct Bench {
    bundles: PathBuf,
    format: Format,
    filter: String,
}

/// What is measured: so many instances, each moved once in `spacing` frames.
#[derive(Clone, Copy)]
struct Case {
    /// The layout's name and its channel count.
    layout: (&'static str, usize),
    product: Product,
    instances: usize,
    frames: usize,
    spacing: usize,
    /// Gives the settings of each instance in turn.
    settings: fn(usize) -> &'static [(&'static str, &'static str)],
    /// The input's peak.
    level: f32,
}

impl Case {
    /// Events that move X and Y round a circle, in buffer number `buffer`. Each instance is at another place.
    fn circling(&self, buffer: usize, instance: usize) -> Vec<Event> {
        let pair = |at: usize| {
            let (sin, cos) = ((buffer * self.frames + at) as f64 * 1e-4 + instance as f64).sin_cos();
            [Event::value(at, "x", 0.5 + 0.45 * sin), Event::value(at, "y", 0.5 + 0.45 * cos)]
        };
        (0..self.frames).step_by(self.spacing).filter(|_| self.product != Product::Monitor).flat_map(pair).collect()
    }
}

impl Bench {
    fn load(&self, case: &Case, instance: usize) -> Result<Host> {
        let (layout, width) = case.layout;
        let is_monitor = case.product == Product::Monitor;
        let setup = Setup::new(self.format).product(case.product).bus(if is_monitor { width } else { 2 }, width);
        let mut host = Host::load(&self.bundles, &setup.sample_rate(RATE).max_frames(case.frames))?;
        let common = [("layout", layout), ("z", "0.4")];
        common
            .iter()
            .take(if is_monitor { 1 } else { 2 })
            .chain((case.settings)(instance))
            .try_for_each(|(id, text)| host.set(id, text))?;
        host.inputs_mut().for_each(|input| input.fill_with(|| case.level * (2.0 * fastrand::f32() - 1.0)));
        Ok(host)
    }

    /// Prints the time that each buffer spends in the plugins.
    fn time(&self, name: &str, case: Case) -> Result<()> {
        let name = format!("{:?} {} {name}", self.format, case.layout.0);
        if !name.contains(&self.filter) {
            return Ok(());
        }
        let mut hosts = (0..case.instances).map(|index| self.load(&case, index)).collect::<Result<Vec<Host>>>()?;
        let mut times = Vec::new();
        for buffer in 0..WARM_UP + (30_000 / case.instances).max(1500) {
            let mut seconds = 0.0;
            for (index, host) in hosts.iter_mut().enumerate() {
                host.process(case.frames, &case.circling(buffer, index))?;
                seconds += host.time_taken().as_secs_f64();
            }
            hosts.iter_mut().for_each(Host::idle);
            times.extend((buffer >= WARM_UP).then_some(seconds));
        }
        times.sort_by(f64::total_cmp);
        let [median, high, worst] = [0.5, 0.99, 1.0].map(|place| times[((times.len() - 1) as f64 * place) as usize]);
        let share = |seconds: f64| 100.0 * seconds * RATE / case.frames as f64;
        print!("{name:<52}{:>8.2} µs", median * 1e6);
        if case.instances > 1 || case.product == Product::Monitor {
            print!(
                ", {:.1} % of a core; 99th percentile {:.1} %, worst {:.1} %",
                share(median),
                share(high),
                share(worst)
            );
        }
        println!();
        Ok(())
    }

    fn memory(&self, case: Case) -> Result<()> {
        let start = Instant::now();
        let _first = self.load(&case, 0)?;
        let loading = start.elapsed();
        let before = resident_kib();
        let mut hosts = (0..case.instances).map(|index| self.load(&case, index)).collect::<Result<Vec<Host>>>()?;
        let further = (start.elapsed() - loading) / case.instances as u32;
        hosts.iter_mut().try_for_each(|host| host.process(case.frames, &[]))?;
        let each =
            resident_kib().zip(before).map(|(after, before)| format!("{} KiB", (after - before) / case.instances));
        let each = each.unwrap_or("memory not measured".to_owned());
        println!("The first instance loads in {loading:.0?}, and each further one in {further:.1?} with {each}");
        Ok(())
    }
}

fn main() -> Result<()> {
    let bundles = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).with_file_name("bundled");
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let one = Case {
        layout: ("22.2", 24),
        product: Product::Periphon,
        instances: 1,
        frames: 512,
        spacing: 512,
        settings: |_| &[],
        level: 0.5,
    };
    let diffuse = Case { settings: |_| &[("size", "1"), ("diffuse", "0.5")], ..one };
    for format in Format::ALL {
        let bench = Bench { bundles: bundles.clone(), format, filter: filter.clone() };
        if format == Format::Clap && filter.is_empty() {
            bench.memory(Case { instances: 64, ..diffuse })?;
        }
        let _keeps_the_renderers_loaded = bench.load(&one, 0)?;
        let many = Case { instances: 128, frames: 128, spacing: 128, ..one };
        for layout in [("7.1.4", 12), ("22.2", 24)] {
            bench.time("512 samples, moved once", Case { layout, ..one })?;
            bench.time("512 samples, moved every 64", Case { layout, spacing: 64, ..one })?;
            bench.time("512 samples, moved on each", Case { layout, spacing: 1, ..one })?;
            let settings = |index: usize| if index.is_multiple_of(4) { &[("size", "0.3")][..] } else { &[] };
            bench.time("12 instances, a quarter with size", Case { layout, settings, instances: 12, ..many })?;
            bench.time("128 instances, a quarter with size", Case { layout, settings, ..many })?;
        }
        let corrected = Case { layout: ("7.1.4", 12), settings: |_| &[("bass_correction", "1")], ..many };
        bench.time("128 instances, Bass Correction", corrected)?;
        let binaural = Case { layout: ("Binaural", 2), instances: 32, ..many };
        bench.time("32 instances", binaural)?;
        bench.time("32 instances, in the room", Case { settings: |_| &[("headphone_distance", "Mid")], ..binaural })?;
        let monitor = Case { layout: ("7.1.4", 12), product: Product::Monitor, frames: 128, ..one };
        bench.time("Monitor, metering", monitor)?;
        bench.time("Monitor, bass management", Case { settings: |_| &[("bass_management", "On")], ..monitor })?;
        bench.time("Monitor, headphones", Case { settings: |_| &[("listen", "Headphones")], ..monitor })?;
        bench.time("512 samples, diffuse", diffuse)?;
        bench.time("512 samples, diffuse, nearly denormal", Case { level: 1e-37, ..diffuse })?;
    }
    Ok(())
}
