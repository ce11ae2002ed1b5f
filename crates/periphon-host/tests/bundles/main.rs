//! The plugin as a DAW meets it: every test loads the built bundles, and in both formats unless it
//! is about one of them. The bundles are built with the allocation guard, so any test in which
//! `process` allocates aborts the run.

/// Turns functions of a `Format` into tests named `function::clap` and `function::vst3`.
macro_rules! in_both_formats {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            #[test]
            fn clap() -> anyhow::Result<()> {
                super::$test(periphon_host::Format::Clap)
            }

            #[test]
            fn vst3() -> anyhow::Result<()> {
                super::$test(periphon_host::Format::Vst3)
            }
        }
    )+};
}

/// As `in_both_formats`, and again under each DAW's profile, as `function::vst3_in_reaper` and so on.
macro_rules! in_every_host {
    (@run $test:ident: $($name:ident $format:ident $profile:ident),+) => {$(
        #[test]
        fn $name() -> anyhow::Result<()> {
            crate::fixture::with_profile(periphon_host::HostProfile::$profile, || super::$test(periphon_host::Format::$format))
        }
    )+};
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            in_every_host!(@run $test:
                clap Clap Plain, clap_in_reaper Clap Reaper, clap_in_bitwig Clap Bitwig,
                vst3 Vst3 Plain, vst3_in_reaper Vst3 Reaper, vst3_in_bitwig Vst3 Bitwig
            );
        }
    )+};
}

mod allocation;
mod arrangements;
mod automation;
mod buses;
mod capture;
mod clicks;
mod controls;
mod envelopes;
mod export_null;
mod export_places;
mod faults;
mod fixture;
mod layouts;
mod levels;
mod linked;
mod monitor;
mod non_finite;
mod output_formats;
mod parameters;
mod paused;
mod pins;
mod reaper_examples;
mod released_sound;
mod scene;
mod signals;
mod slicing;
mod soak;
mod sources;
mod speech;
mod state;
mod timing;
mod vst3_buses;
