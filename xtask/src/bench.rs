//! Running the benchmarks.

use anyhow::Result;

use crate::bundle::{Flavour, bundle};
use crate::workspace::Workspace;

/// Measures the engine alone, then the shipped plugin in a host, and then the export of a song.
pub fn run(workspace: &Workspace) -> Result<()> {
    bundle(workspace, Flavour::Shipped)?;
    workspace.cargo(["bench", "--quiet", "--package", "periphon-core", "--bench", "speed"])?;
    workspace.cargo(["bench", "--quiet", "--package", "periphon-host", "--bench", "plugin"])?;
    workspace.cargo(["bench", "--quiet", "--package", "periphon-host", "--bench", "export"])
}
