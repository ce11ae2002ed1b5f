//! The engine against its standards and its own promises.

mod ac4;
mod ambisonics;
mod bass_correction;
mod domes;
mod engine;
mod laws;
mod layouts;
mod loudness;
mod manual;
mod mixer;
mod monitor;
mod motion;
mod properties;
mod real_rooms;
mod sources;
mod support;
mod zones;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
