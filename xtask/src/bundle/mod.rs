//! Building the plugin and wrapping it as VST3 and CLAP bundles.

pub mod macos;
pub mod windows;

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use periphon_host::Format;

use crate::target::{PLUGIN, System, Target};
use crate::workspace::Workspace;

#[derive(Clone, Copy)]
pub enum Flavour {
    Shipped,
    /// Aborts on any allocation in `process`. For the tests alone.
    Guarded,
}

/// Bundles for this machine, and returns the folder that holds the bundles.
pub fn bundle(workspace: &Workspace, flavour: Flavour) -> Result<PathBuf> {
    bundle_for(workspace, flavour, &Target::Native)
}

/// Returns the folder that holds the bundles.
pub fn bundle_for(workspace: &Workspace, flavour: Flavour, target: &Target) -> Result<PathBuf> {
    // Both flavours are built in one folder, so that they share their dependencies. The lock stops a
    // second run from swapping the library between this run's build and its bundling.
    fs::create_dir_all(&workspace.target)?;
    let lock = File::create(workspace.target.join("bundle.lock"))?;
    lock.lock().context("cannot lock the build folder")?;

    let mut arguments = vec!["--lib"];
    let mut home = workspace.target.clone();
    if let Target::Triple(triple, _) = target {
        home.push(triple);
    }
    if let Flavour::Guarded = flavour {
        arguments.extend(["--features", "allocation-guard"]);
        home.push("guarded");
    }
    for library in target.build(workspace, &arguments, target.system().library())? {
        if target.system() == System::Windows {
            windows::check_imports(&library)?;
        }
        // The bundler writes beside what it reads, so it gets a build folder of its own.
        let copy = home.join(library.strip_prefix(&workspace.target)?);
        if copy != library {
            fs::create_dir_all(copy.with_file_name(""))?;
            fs::copy(&library, copy).with_context(|| format!("cannot copy {}", library.display()))?;
        }
    }

    run_bundler(workspace, &home, target)?;
    let bundles = home.join("bundled");
    if target.system() == System::MacOs {
        for format in Format::ALL {
            let bundle = bundles.join(format.bundle_name());
            macos::write_property_list(&bundle, format)?;
            macos::sign(&bundle)?;
        }
    }
    Ok(bundles)
}

fn run_bundler(workspace: &Workspace, home: &Path, target: &Target) -> Result<()> {
    let mut arguments = vec!["--release".to_owned()];
    if let Target::Triple(triple, _) = target {
        arguments.push(format!("--target={triple}"));
    }
    // The bundler reads bundler.toml from the current folder.
    let previous = env::current_dir()?;
    env::set_current_dir(&workspace.root)?;
    let bundled = nice_plug_xtask::bundle(home, PLUGIN, &arguments, *target == Target::Universal);
    env::set_current_dir(previous)?;
    bundled
}
