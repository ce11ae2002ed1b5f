//! Whether a master would be accepted: by its profile's rules, by what is measured of it, and by a specification.
//!
//! ```no_run
//! use periphon_files::Programme;
//! use periphon_files::check::{Specification, check};
//!
//! let master = Programme::open("master.wav", &Default::default())?;
//! let report = check(&master, Specification::Music, &mut |_| true)?;
//! for finding in &report.findings {
//!     println!("{:?}: {}", finding.verdict, finding.message);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bandwidth;
pub(crate) mod measure;
mod report;
mod rules;

use periphon_core::choice;

use crate::Programme;
use crate::writing::WriteError;
pub use measure::Measurements;
pub use report::{Finding, Report, Verdict};

choice! {
    /// What a master is held to.
    Specification {
        /// Only the rules of its own profile. Its levels are reported, and can be warned of.
        Profile = "profile" "Profile only",
        /// What labels ask of an Atmos master for music streaming.
        Music = "music" "Music streaming",
        /// The loudness and the true peak of EBU R 128.
        R128 = "r128" "EBU R 128",
    }
}

/// Measures `programme`, and holds it to `specification`.
///
/// `progress` is told the share that is done, from 0 to 1, and cancels by returning false.
pub fn check(
    programme: &Programme,
    specification: Specification,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Result<Report, WriteError> {
    /// The share of the work that rendering is.
    const RENDERING: f64 = 0.8;
    let mut measured = measure::rendering(programme, &mut |share| progress(RENDERING * share))?;
    measured.empty_objects =
        measure::empty_objects(programme, &mut |share| progress(RENDERING + (1.0 - RENDERING) * share))?;
    Ok(rules::judge(programme, specification, measured))
}
