//! Running the demo. It is a program of its own, so that the other tasks need not wait for the libraries to compile.

use std::ffi::OsStr;
use std::fs::File;
use std::path::{self, Path};

use anyhow::{Context, Result};

use crate::bundle::{Flavour, bundle};
use crate::workspace::Workspace;

pub fn run(workspace: &Workspace, input: Option<&Path>) -> Result<()> {
    // A wrong name is reported before a long build.
    if let Some(path) = input {
        File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    }
    // Cargo runs in the project's root.
    let input = input.map(path::absolute).transpose()?;
    let bundles = bundle(workspace, Flavour::Shipped)?;
    let folder = workspace.target.join("demo");
    let command = ["run", "--quiet", "--package", "periphon-host", "--example", "demo", "--"].map(OsStr::new);
    let paths = [&bundles, &folder].into_iter().chain(&input).map(|path| path.as_os_str());
    workspace.cargo(command.into_iter().chain(paths))
}
