//! Lays out the panner's window.

use std::sync::Arc;

use egui::{CentralPanel, Frame, Margin, Panel, Ui};
use nice_plug_egui::RepaintNotifier;
use periphon_core::engine::RendererCache;

use super::context::{FrameContext, PathTool};
use super::panels::{self, Inspector, Meters, Presets};
use super::room::RoomViews;
use super::snapshot::Snapshot;
use crate::panner::state::State;
use crate::ui::{Edits, LEAST_SIZE, View, theme};
use crate::wrapper::Request;

const HEADER_HEIGHT: f32 = 46.0;
const INSPECTOR_WIDTH: f32 = 316.0;

pub struct PannerView {
    state: Arc<State>,
    cache: Arc<RendererCache>,
    room_views: RoomViews,
    inspector: Inspector,
    meters: Meters,
    pub(super) presets: Presets,
    path_tool: PathTool,
}

impl View for PannerView {
    type Plugin = State;

    const TITLE: &str = "Periphon";
    const MIN_SIZE: [f32; 2] = LEAST_SIZE;

    fn size(state: &State) -> [f32; 2] {
        state.preferences.lock().size
    }

    fn set_size(state: &State, size: [f32; 2]) {
        state.preferences.lock().resize(size);
    }

    fn repaint_notifier(state: &State) -> RepaintNotifier {
        state.telemetry.repaint.clone()
    }

    fn open(state: Arc<State>) -> Self {
        state.telemetry.set_watching(true);
        state.link.watch(true);
        state.bridge.request(Request::CheckTiming);
        Self {
            state,
            cache: RendererCache::shared(),
            room_views: RoomViews::default(),
            inspector: Inspector::default(),
            meters: Meters::default(),
            presets: Presets::default(),
            path_tool: PathTool::default(),
        }
    }

    fn show(&mut self, ui: &mut Ui, edits: &mut Edits) {
        let snapshot = Snapshot::take(&self.state, &self.cache);
        let cx = &mut FrameContext {
            state: &self.state,
            snapshot: &snapshot,
            cache: &self.cache,
            edits,
            path_tool: &mut self.path_tool,
        };
        let panel = |x, y| Frame::NONE.fill(theme::PANEL).inner_margin(Margin::symmetric(x, y));
        let header = Panel::top("header").resizable(false).exact_size(HEADER_HEIGHT);
        header.frame(panel(14, 0)).show(ui, |ui| panels::header(ui, &mut self.presets, cx));
        let inspector = Panel::right("inspector").resizable(false).exact_size(INSPECTOR_WIDTH);
        inspector.frame(panel(0, 10)).show(ui, |ui| self.inspector.show(ui, cx));
        let meters = Panel::bottom("outputs").resizable(false).exact_size(Meters::HEIGHT);
        meters.frame(panel(14, 10)).show(ui, |ui| self.meters.show(ui, cx));
        CentralPanel::no_frame().frame(Frame::NONE.fill(theme::BACKDROP)).show(ui, |ui| self.room_views.show(ui, cx));
    }
}

impl Drop for PannerView {
    fn drop(&mut self) {
        self.state.telemetry.set_watching(false);
        self.state.link.watch(false);
        // Closing has stopped the test signal.
        self.state.bridge.request(Request::CheckTiming);
    }
}
