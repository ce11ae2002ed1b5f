//! The archive that users download: the bundles, the command, the manual, the licences and the credits.

mod credits;

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use periphon_host::Format;

use crate::bundle::{self, Flavour, bundle_for};
use crate::target::{COMMAND, PLUGIN, System, Target};
use crate::workspace::{Workspace, execute};

/// These keep their places, so that the links between them hold.
const DOCUMENTS: [&str; 5] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "docs", "examples"];

pub fn run(workspace: &Workspace, target: &Target) -> Result<()> {
    ensure!(*target != Target::Universal || cfg!(target_os = "macos"), "--universal works only on macOS");
    let name = format!("periphon-{}-{}-{}", env!("CARGO_PKG_VERSION"), target.system().name(), target.processor());
    let home = workspace.target.join("dist");
    let folder = home.join(&name);
    if folder.exists() {
        fs::remove_dir_all(&folder).with_context(|| format!("cannot clear {}", folder.display()))?;
    }
    fs::create_dir_all(&folder)?;

    let triples: Vec<&str> = target.triples().into_iter().map(|triple| triple.unwrap_or("host-tuple")).collect();
    fs::write(folder.join("CREDITS.txt"), credits::compile(workspace, &[PLUGIN, COMMAND], &triples)?)?;
    fs::write(folder.join("INSTALL.txt"), include_str!("dist/INSTALL.txt"))?;

    build_command(workspace, target, &folder.join(target.system().command()))?;
    let bundles = bundle_for(workspace, Flavour::Shipped, target)?;
    let bundles = Format::ALL.map(|format| (&bundles, format.bundle_name()));
    for (from, item) in bundles.into_iter().chain(DOCUMENTS.map(|item| (&workspace.root, item))) {
        copy(&from.join(item), &folder.join(item)).with_context(|| format!("cannot copy {item}"))?;
    }

    let archive = format!("{name}.{}", if target.system() == System::Linux { "tar.gz" } else { "zip" });
    pack(&home, &name, &archive)?;
    println!("Wrote {}", home.join(archive).display());
    Ok(())
}

fn build_command(workspace: &Workspace, target: &Target, destination: &Path) -> Result<()> {
    match &target.build(workspace, &["--bins"], target.system().command())?[..] {
        [built] => {
            fs::copy(built, destination).with_context(|| format!("cannot copy {}", built.display()))?;
        }
        slices => {
            execute(Command::new("lipo").arg("-create").args(slices).arg("-output").arg(destination))?;
        }
    }
    match target.system() {
        System::Linux => Ok(()),
        System::MacOs => bundle::macos::sign(destination),
        System::Windows => bundle::windows::check_imports(destination),
    }
}

/// Packs `folder` into `archive`. Both are names inside `home`.
fn pack(home: &Path, folder: &str, archive: &str) -> Result<()> {
    // The tar that comes with Windows and macOS writes zip files too, but GNU's does not.
    let (program, options): (&str, &[&str]) = match cfg!(target_os = "linux") && archive.ends_with(".zip") {
        true => ("zip", &["--quiet", "--recurse-paths", "--filesync"]),
        false => ("tar", &["-a", "-c", "-f"]),
    };
    execute(Command::new(program).args(options).args([archive, folder]).current_dir(home)).map(drop)
}

/// Copies a file or a folder, but leaves out the scripts that draw the manual's figures.
fn copy(source: &Path, destination: &Path) -> io::Result<()> {
    if source.is_dir() {
        fs::create_dir(destination)?;
        for entry in fs::read_dir(source)? {
            let name = entry?.file_name();
            copy(&source.join(&name), &destination.join(&name))?;
        }
    } else if source.extension().is_none_or(|extension| extension != "py") {
        fs::copy(source, destination)?;
    }
    Ok(())
}
