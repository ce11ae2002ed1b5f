//! Everything changed at random, for as long as `PERIPHON_SOAK_SECONDS` says: 40 seconds of audio unless it is set.

use anyhow::Result;
use fastrand::Rng;
use periphon_host::{Change, Event, Format, Host, Product, Setup, resident_kib};

use crate::fixture::load;

in_every_host!(random_use_never_makes_a_bad_sample);

const BUSES: [(usize, usize); 8] = [(2, 24), (2, 2), (1, 2), (6, 6), (2, 12), (16, 16), (1, 24), (64, 64)];
const RATES: [f64; 5] = [44_100.0, 48_000.0, 88_200.0, 96_000.0, 192_000.0];

fn random_host(format: Format, rng: &mut Rng) -> Result<(Host, Setup)> {
    let (inputs, outputs) = BUSES[rng.usize(..BUSES.len())];
    let setup = Setup::new(format).sample_rate(RATES[rng.usize(..RATES.len())]).max_frames(1 << rng.usize(5..=12));
    let setup = match Product::ALL.get(rng.usize(..5)) {
        Some(Product::MultiOut) => setup.product(Product::MultiOut),
        Some(Product::Monitor) => setup.product(Product::Monitor).bus(outputs, outputs),
        _ => setup.bus(inputs, outputs),
    };
    Ok((load(&setup, &[])?, setup))
}

/// Plays about four seconds, and returns the exact length.
fn play_at_random(host: &mut Host, setup: &Setup, states: &mut Vec<Vec<u8>>, rng: &mut Rng) -> Result<f64> {
    let params: Vec<_> = host.params().iter().map(|info| (info.id, info.default)).collect();
    let mut played = 0;
    let mut level = 0.5;
    while (played as f64) < 4.0 * setup.sample_rate {
        let frames = rng.usize(1..=setup.max_frames);
        let count = rng.usize(..=frames / 200 + 1);
        let mut event = |_| {
            let (param, default) = params[rng.usize(..params.len())];
            Event {
                at: rng.usize(..frames),
                param,
                change: Change::Value(if rng.bool() { default } else { rng.f64() }),
            }
        };
        let mut events: Vec<Event> = (0..count).map(&mut event).collect();
        events.sort_by_key(|event| event.at);
        host.inputs_mut().take(2).for_each(|input| input[..frames].fill_with(|| level * (rng.f32() - 0.5)));
        host.process(frames, &events)?;
        // A Monitor passes on whatever it is given.
        let is_sound =
            |sample: &f32| sample.abs() < 100.0 && (setup.product == Product::Monitor || !sample.is_subnormal());
        assert!(host.outputs().all(|output| output[..frames].iter().all(is_sound)), "{setup:?}");
        host.idle();
        match rng.usize(..400_000 / frames.max(64)) {
            0 => states.push(host.save_state()?),
            1 if !states.is_empty() => host.load_state(&states[rng.usize(..states.len())])?,
            2 => host.reset()?,
            3 => {
                host.transport.position = rng.i64(-48_000..48_000_000);
                host.transport.playing = rng.u8(..4) > 0;
            }
            4 => host.transport.tempo = 40.0 + 200.0 * rng.f64(),
            // The quietest of these levels would make a denormal in any multiplication.
            5..8 => level = [0.5, 0.5, 0.0, 1e-37][rng.usize(..4)],
            _ => {}
        }
        played += frames;
    }
    states.drain(..states.len().saturating_sub(8));
    Ok(played as f64 / setup.sample_rate)
}

fn random_use_never_makes_a_bad_sample(format: Format) -> Result<()> {
    let long = std::env::var("PERIPHON_SOAK_SECONDS").ok().and_then(|seconds| seconds.parse::<f64>().ok());
    let mut rng = Rng::with_seed(20);
    let mut states = Vec::new();
    let mut played = 0.0;
    let mut memory = Vec::new();
    // One instance at each rate keeps the shared tables loaded, as the rest of a project would.
    let _project = RATES.map(|rate| load(&Setup::new(format).sample_rate(rate), &[]));
    while played < long.unwrap_or(40.0) {
        let (mut host, setup) = random_host(format, &mut rng)?;
        played += play_at_random(&mut host, &setup, &mut states, &mut rng)?;
        drop(host);
        memory.extend(resident_kib());
    }
    // In a short run other tests share the process, so its memory says nothing.
    if long.is_some() && memory.len() >= 8 {
        let [early, late] = [&memory[memory.len() / 4..memory.len() / 2], &memory[memory.len() * 3 / 4..]]
            .map(|part| part.iter().min().copied());
        println!("{played:.0} s of audio: {early:?} KiB resident in the second quarter, {late:?} in the last");
        assert!(late <= early.map(|early| early + 4096));
    }
    Ok(())
}
