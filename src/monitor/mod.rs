//! The Monitor, for the master bus: it meters the mix, prepares it for listening, and records it for the export.

mod editor;
mod params;
mod processor;
mod product;
mod state;
mod telemetry;

pub use product::Monitor;
