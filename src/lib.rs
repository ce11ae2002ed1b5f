//! Periphon as plugins: thin shells of parameters, ports and saved state round the engine and the control room.

mod monitor;
mod panner;
mod params;
mod setup;
mod ui;
mod wrapper;

wrapper::export!(panner::Panner<panner::WideBus>, panner::Panner<panner::MultiOut>, monitor::Monitor);

#[cfg(feature = "allocation-guard")]
#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
