//! What the engine needs beside the controls.

use std::sync::Arc;

use super::host_routing::HostRouting;
use super::renderer_set::{RendererSet, SharedData};
use crate::Screen;
use crate::binaural::HrtfSet;
use crate::equaliser::HeadphoneCorrection;
use crate::motion::{Path, Trajectory};

/// What an engine needs that cannot be automated. Start from `EngineSettings::default()`.
///
/// The engine clones and drops these `Arc`s on the audio thread. So that it is never the one to free them, whoever
/// makes them must keep their [`EngineSettings::tables`] until nothing else holds them.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct EngineSettings {
    /// The screen of the listening room.
    pub screen: Screen,
    /// What the layout Custom plays on.
    pub custom: Option<Arc<RendererSet>>,
    /// At the engine's rate. Without them, Binaural plays as stereo.
    pub hrtfs: Option<Arc<HrtfSet>>,
    /// What the motion Path follows.
    pub path: Option<Arc<Path>>,
    /// What the motion Imported follows.
    pub trajectory: Option<Arc<Trajectory>>,
    /// What the Channel Order `host` follows, if the host has named its channels.
    pub host: Option<Arc<HostRouting>>,
    /// For the listener's headphones. Only a [`ControlRoom`](crate::monitor::ControlRoom) applies it.
    pub headphone_correction: Option<Arc<HeadphoneCorrection>>,
}

impl EngineSettings {
    /// Everything that the settings hold on the heap.
    pub fn tables(&self) -> impl Iterator<Item = SharedData> {
        let Self { screen: _, custom, hrtfs, path, trajectory, host, headphone_correction } = self.clone();
        let mut data: Vec<SharedData> = Vec::new();
        data.extend(custom.iter().flat_map(RendererSet::shared_data));
        data.extend(hrtfs.map(|hrtfs| hrtfs as SharedData));
        data.extend(path.map(|path| path as SharedData));
        data.extend(trajectory.map(|trajectory| trajectory as SharedData));
        data.extend(host.iter().flat_map(HostRouting::shared_data));
        data.extend(headphone_correction.map(|correction| correction as SharedData));
        data.into_iter()
    }

    /// Whether both hold the very same data. Equal copies count as different, which keeps this quick.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        fn same<T>(a: &Option<Arc<T>>, b: &Option<Arc<T>>) -> bool {
            a.as_ref().map(Arc::as_ptr) == b.as_ref().map(Arc::as_ptr)
        }
        let Self { screen, custom, hrtfs, path, trajectory, host, headphone_correction } = self;
        *screen == other.screen
            && same(custom, &other.custom)
            && same(hrtfs, &other.hrtfs)
            && same(path, &other.path)
            && same(trajectory, &other.trajectory)
            && same(host, &other.host)
            && same(headphone_correction, &other.headphone_correction)
    }
}
