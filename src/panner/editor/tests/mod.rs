//! The panner's editor, driven as a user drives it.

mod controls;
mod host;
mod keys;
mod motion;
mod room;
mod scene;
mod sources;

use std::sync::Arc;

use egui::Pos2;
use egui_kittest::kittest::Queryable;
use periphon_core::Controls;
use periphon_core::engine::Bus;

use super::view::PannerView;
use crate::panner::state::State;
use crate::ui::theme;

type Bench = crate::ui::bench::Bench<PannerView>;

impl Bench {
    /// Opens the editor on a bus of 12 outputs, which Auto makes 7.1.4.
    fn new() -> Self {
        Self::open(Arc::new(State::new(Bus { inputs: 2, outputs: 12, follows_track: true }).0))
    }

    fn controls(&self) -> Controls {
        self.state().params.controls()
    }

    /// Where the object is drawn in the view with this name.
    fn object_in(&self, view: &str) -> Pos2 {
        let area = self.harness.get_by_label(view).rect();
        let disc = |shape: &egui::epaint::ClippedShape| match shape.shape {
            egui::Shape::Circle(circle) if circle.fill == theme::OBJECT && area.contains(circle.center) => {
                Some(circle.center)
            }
            _ => None,
        };
        self.harness.output().shapes.iter().find_map(disc).unwrap()
    }
}
