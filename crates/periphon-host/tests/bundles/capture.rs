//! Capturing what a plugin plays, and rendering its export as the command would.

use std::{env, fs, process};

use anyhow::Result;
use periphon_files::offline::{OfflineMixer, RenderSettings, Room};
use periphon_files::programme::Programme;
use periphon_host::{Host, Setup};
use periphon_scene::{Profile, Scene};

use crate::fixture::{load, save_json};

/// A plugin that is alone in a scene of its own.
pub fn join(setup: &Setup, name: &str) -> Result<(Host, Scene)> {
    let name = format!("{name} {:?} {:?} {}", setup.format, setup.profile, setup.max_frames);
    let mut host = load_in_scene(setup, &name)?;
    let scene = Scene::named(&name)?;
    host.wait_until("the plugin to join", |_| Ok(scene.overview().members.len() == 1))?;
    Ok((host, scene))
}

pub fn load_in_scene(setup: &Setup, scene: &str) -> Result<Host> {
    let mut host = load(setup, &[])?;
    let mut state = save_json(&mut host)?;
    state["fields"]["scene"] = serde_json::to_string(scene)?.into();
    host.load_json(&serde_json::to_vec(&state)?)?;
    Ok(host)
}

pub fn arm(scene: &Scene) -> Result<()> {
    scene.arm()?;
    scene.settle()?;
    Ok(())
}

/// Stops the capture, exports it, and gives each channel of the master's rendering.
pub fn rendered_export(scene: &Scene, room: &Room, settings: RenderSettings) -> Result<Vec<Vec<f32>>> {
    scene.stop()?;
    rendered_as(Profile::Ebu, scene, room, settings)
}

/// Exports a capture that has been stopped, and gives each channel of the master's rendering.
pub fn rendered_as(profile: Profile, scene: &Scene, room: &Room, settings: RenderSettings) -> Result<Vec<Vec<f32>>> {
    let path = env::temp_dir().join(format!("periphon-{}-{}.wav", process::id(), scene.name()));
    scene.export(&path, profile, &mut |_| true)?;
    let programme = Programme::open(&path, &Default::default())?;
    let mut channels = vec![Vec::new(); room.channels()];
    OfflineMixer::new(&programme, room, settings)?.run(|samples| {
        samples.iter().zip((0..room.channels()).cycle()).for_each(|(&sample, index)| channels[index].push(sample));
        anyhow::Ok(())
    })?;
    drop(programme);
    fs::remove_file(path)?;
    Ok(channels)
}
