//! What the scene may ask of the panner.

use std::sync::Arc;

use periphon_core::Controls;
use periphon_core::engine::RendererSet;
use periphon_scene::OutputChoices;
use periphon_scene::link::{Instance, Playback};

use super::State;
use crate::wrapper::{Plugin, Request};

impl Instance for State {
    fn controls(&self) -> Controls {
        self.modulated_controls()
    }

    /// With no editor there is no gesture to make. The host finds the values in the next state that it saves.
    /// Of these parameters only Bass Correction can be automated, and then its envelope wins.
    fn set_output(&self, output: &OutputChoices, custom: Option<&Arc<RendererSet>>) {
        if let Some(renderers) = custom {
            self.setup.set_custom_layout(renderers.clone());
        }
        for (parameter, normalised) in self.params.changes_to(&output.applied_to(self.params.controls())) {
            self.bridge.parameters.set(parameter, normalised);
        }
        self.bridge.request(Request::Rescan);
        Instance::repaint(self);
    }

    fn playback(&self) -> Option<Playback> {
        // A bypassed bed passes to its own layout, which says nothing of the mix.
        let mut controls = self.modulated_controls();
        controls.bypass = false;
        self.setup.playback(&controls, self.telemetry.bus(), Plugin::timing(self).latency)
    }

    fn overrides_changed(&self) {
        self.setup.changed.raise();
        Instance::repaint(self);
    }

    /// A capture keeps a sleeping host awake.
    fn capture_changed(&self) {
        self.bridge.request(Request::CheckTiming);
        Instance::repaint(self);
    }

    fn settings_changed(&self) {
        self.bridge.request(Request::Unsaved);
        Instance::repaint(self);
    }

    fn repaint(&self) {
        self.telemetry.repaint.request_repaint();
    }
}
