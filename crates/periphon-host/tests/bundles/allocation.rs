//! `process` allocates neither in the plugin nor in the hosts.
//!
//! The plugin's library has an allocator of its own, guarded by its `allocation-guard` feature. The
//! one here guards the hosts. Either aborts the test run.

use anyhow::Result;
use assert_no_alloc::{AllocDisabler, assert_no_alloc};
use fastrand::Rng;
use periphon_host::{Event, Format, MAX_EVENTS, Product, Setup};

use crate::fixture::load;
use crate::signals::{every_param, noise, peak};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

in_every_host!(process_does_not_allocate_whatever_changes);

fn process_does_not_allocate_whatever_changes(format: Format) -> Result<()> {
    const FRAMES: usize = 512;
    let ids: Vec<&str> = every_param().collect();
    let mut rng = Rng::with_seed(7);
    for product in Product::PANNERS {
        let mut host = load(&Setup::new(format).product(product).max_frames(FRAMES), &[])?;
        let state = host.save_state()?;
        let mut loudest: f32 = 0.0;
        for round in 0..300 {
            let frames = rng.usize(1..=FRAMES);
            let count = if round == 150 { MAX_EVENTS } else { rng.usize(..12) };
            let mut events: Vec<Event> =
                (0..count).map(|_| Event::value(rng.usize(..frames), ids[rng.usize(..ids.len())], rng.f64())).collect();
            events.sort_by_key(|event| event.at);
            host.inputs_mut().for_each(|input| input.copy_from_slice(&noise(round, FRAMES)));
            assert_no_alloc(|| host.process(frames, &events))?;
            loudest = host.outputs().map(|output| peak(&output[..frames])).fold(loudest, f32::max);
            host.idle();
            match round % 50 {
                20 => host.reset()?,
                40 => host.load_state(&state)?,
                _ => {}
            }
        }
        assert!(loudest > 0.1, "{product:?} was silent");
    }
    Ok(())
}
