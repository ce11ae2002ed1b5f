//! What a scene needs of a plugin.

use std::sync::Arc;

use periphon_core::Controls;
use periphon_core::engine::RendererSet;

use crate::OutputChoices;
use crate::capture::Playback;

/// What the scene's threads need of a plugin.
///
/// No method may join or leave a scene, or wait for the host's main thread. None is called once the plugin's
/// [`AudioHandle`](super::AudioHandle) has been dropped.
pub trait Instance: Send + Sync {
    /// The parameters' values.
    fn controls(&self) -> Controls;

    /// Takes the output that has been applied to all instances, with the renderers of its custom layout if it has one.
    fn set_output(&self, output: &OutputChoices, custom: Option<&Arc<RendererSet>>);

    /// What its outputs carry. None until it has been activated.
    fn playback(&self) -> Option<Playback> {
        None
    }

    /// The audio thread should read [`AudioHandle::overrides`](super::AudioHandle::overrides) again. The link is
    /// locked, so this must not call it.
    fn overrides_changed(&self) {}

    /// [`Link::is_capturing`](super::Link::is_capturing) has changed. No lock is held.
    fn capture_changed(&self) {}

    /// The scene has changed [`Link::settings`](super::Link::settings), so the project needs saving. No lock is held.
    fn settings_changed(&self) {}

    /// [`Link::status`](super::Link::status) has something new for the open editor.
    fn repaint(&self) {}
}
