//! The system and the processor that a build is for.

use std::env::consts;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Error, Result, bail};

use crate::workspace::Workspace;

pub const PLUGIN: &str = "periphon-plugin";
pub const COMMAND: &str = "periphon-cli";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Linux,
    MacOs,
    Windows,
}

impl System {
    pub fn name(self) -> &'static str {
        match self {
            Self::Linux => "linux",
            Self::MacOs => "macos",
            Self::Windows => "windows",
        }
    }

    /// The file that Cargo makes of the plugin.
    pub fn library(self) -> &'static str {
        match self {
            Self::Linux => "libperiphon_plugin.so",
            Self::MacOs => "libperiphon_plugin.dylib",
            Self::Windows => "periphon_plugin.dll",
        }
    }

    /// The file that Cargo makes of the command.
    pub fn command(self) -> &'static str {
        if self == Self::Windows { "periphon.exe" } else { "periphon" }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// This machine.
    #[default]
    Native,
    /// As Cargo's `--target` names it.
    Triple(String, System),
    /// Both of the Mac's processors, in each file.
    Universal,
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(triple: &str) -> Result<Self> {
        let system = match triple.split('-').nth(2) {
            Some("linux") => System::Linux,
            Some("darwin") => System::MacOs,
            Some("windows") => System::Windows,
            _ => bail!("expected a target for Linux, macOS or Windows, such as x86_64-pc-windows-msvc"),
        };
        Ok(Self::Triple(triple.to_owned(), system))
    }
}

impl Target {
    pub fn system(&self) -> System {
        match self {
            Self::Native if cfg!(windows) => System::Windows,
            Self::Native if cfg!(target_os = "macos") => System::MacOs,
            Self::Native => System::Linux,
            Self::Triple(_, system) => *system,
            Self::Universal => System::MacOs,
        }
    }

    pub fn processor(&self) -> &str {
        match self {
            Self::Native => consts::ARCH,
            Self::Triple(triple, _) => triple.split('-').next().unwrap_or(triple),
            Self::Universal => "universal",
        }
    }

    /// Cargo's `--target` for each build that is needed. None stands for this machine.
    pub fn triples(&self) -> Vec<Option<&str>> {
        match self {
            Self::Native => vec![None],
            Self::Triple(triple, _) => vec![Some(triple)],
            Self::Universal => vec![Some("aarch64-apple-darwin"), Some("x86_64-apple-darwin")],
        }
    }

    /// Makes the release builds, and returns the path of `file` in each. `arguments` pick the plugin or the command.
    pub fn build(&self, workspace: &Workspace, arguments: &[&str], file: &str) -> Result<Vec<PathBuf>> {
        let mut built = Vec::new();
        for triple in self.triples() {
            // With both packages named, their dependencies have the same features in every build, and are built once.
            let mut command = vec!["build", "--release", "--package", PLUGIN, "--package", COMMAND];
            command.extend(arguments);
            command.extend(triple.into_iter().flat_map(|triple| ["--target", triple]));
            workspace.cargo(command)?;
            built.push(workspace.target.join(triple.unwrap_or_default()).join("release").join(file));
        }
        Ok(built)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triple_gives_the_system_and_the_processor() -> Result<()> {
        for (triple, system, processor) in [
            ("x86_64-pc-windows-msvc", "windows", "x86_64"),
            ("aarch64-apple-darwin", "macos", "aarch64"),
            ("aarch64-unknown-linux-gnu", "linux", "aarch64"),
        ] {
            let target: Target = triple.parse()?;
            assert_eq!(target.system().name(), system);
            assert_eq!(target.processor(), processor);
        }
        assert!("wasm32-unknown-unknown".parse::<Target>().is_err());
        assert!("windows".parse::<Target>().is_err());
        Ok(())
    }
}
