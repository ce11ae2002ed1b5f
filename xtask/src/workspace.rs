//! Where the project and its build folder are, and running Cargo and other programs.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;

pub struct Workspace {
    pub root: PathBuf,
    /// Follows `CARGO_TARGET_DIR` and Cargo's configuration.
    pub target: PathBuf,
}

impl Workspace {
    /// Asks Cargo where the workspace is. The bundler's own search takes the outermost Cargo.toml, which is the wrong one
    /// when this checkout lies inside another project.
    pub fn find() -> Result<Self> {
        let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
        let metadata = MetadataCommand::new()
            .manifest_path(Path::new(&package).join("Cargo.toml"))
            .no_deps()
            .exec()
            .context("cannot read the workspace")?;
        Ok(Self { root: metadata.workspace_root.into(), target: metadata.target_directory.into() })
    }

    pub fn cargo(&self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Result<()> {
        let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
        let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .args(&arguments)
            .current_dir(&self.root)
            // A relative setting would mean another folder from the root.
            .env("CARGO_TARGET_DIR", &self.target)
            .status()
            .context("cannot run cargo")?;
        ensure!(status.success(), "`cargo {}` failed", arguments.join(OsStr::new(" ")).display());
        Ok(())
    }
}

/// Runs a program, and returns what it prints. It is an error if the program fails.
pub fn execute(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8(output.stdout)?)
}
