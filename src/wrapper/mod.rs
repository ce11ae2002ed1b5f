//! The VST3 and CLAP adapters, which know no particular plugin.
//!
//! A plugin is a [`Product`]. The adapters run its buses, parameters and audio themselves, through an
//! [`instance::Instance`]. They leave the saved state's format, the parameters' texts and the editor's window to
//! the framework, nice-plug, which sees the plugin through a [`shell::Shell`].
//!
//! Automation never passes through the framework's event handling. Each format reads its host's events as an
//! [`automation::Automation`], and [`audio`] hands them to the plugin's [`Processor`] at their samples.

mod audio;
mod automation;
mod bridge;
mod buffers;
mod buses;
pub mod clap;
mod fault;
mod instance;
pub mod keyboard;
mod parameters;
mod plugin;
mod shell;
mod transport;
pub mod vst3;

pub use bridge::{Action, Bridge, Edit, Request};
pub use buses::{Buses, Port};
pub use fault::Fault;
#[cfg(test)]
pub use fault::install_panic_hook;
pub use parameters::{Declaration, Kind, ParameterIndex, ParameterSet};
pub use plugin::{Activation, BlockInfo, Descriptor, Fields, Plugin, Processor, Product, Timing, Track, Widths};

/// Defines the library's entry points in both formats, for a list of [`Product`]s.
macro_rules! export {
    ($($product:ty),+) => {
        #[allow(unsafe_code, reason = "hosts find the entry point by its name")]
        #[allow(non_upper_case_globals, reason = "the name that hosts look for")]
        #[unsafe(no_mangle)]
        static clap_entry: clap_sys::entry::clap_plugin_entry = {
            extern "C" fn init(_path: *const std::ffi::c_char) -> bool {
                $crate::wrapper::clap::register(|| vec![$($crate::wrapper::clap::Entry::of::<$product>()),+]);
                true
            }
            $crate::wrapper::clap::entry_point(init)
        };

        #[allow(unsafe_code, reason = "hosts find the entry point by its name")]
        #[unsafe(no_mangle)]
        extern "system" fn GetPluginFactory() -> *mut ::vst3::Steinberg::IPluginFactory3 {
            $crate::wrapper::vst3::factory(vec![$($crate::wrapper::vst3::Entry::of::<$product>()),+])
        }
    };
}

pub(crate) use export;
