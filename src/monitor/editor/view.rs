//! Lays out the Monitor's window.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};
use nice_plug_egui::RepaintNotifier;
use periphon_core::engine::RendererCache;
use periphon_core::monitor::Routing;

use super::context::FrameContext;
use super::inspector::Inspector;
use super::loudness::LoudnessPanel;
use super::speakers::SpeakerStrip;
use super::{header, history, room};
use crate::monitor::state::State;
use crate::ui::room::view_buttons;
use crate::ui::scene::member_row;
use crate::ui::widgets::{heading, note};
use crate::ui::{Edits, LEAST_SIZE, View, theme};
use crate::wrapper::Request;

const HEADER_HEIGHT: f32 = 46.0;
const TRACKS_WIDTH: f32 = 220.0;
const INSPECTOR_WIDTH: f32 = 316.0;
/// The share of the window's height that the history takes.
const HISTORY_SHARE: f32 = 0.18;

pub struct MonitorView {
    state: Arc<State>,
    cache: Arc<RendererCache>,
    loudness: LoudnessPanel,
    inspector: Inspector,
    /// Whether the choices that all tracks share have been edited since the tracks were given them.
    has_unshared_choices: bool,
    speakers: SpeakerStrip,
}

impl View for MonitorView {
    type Plugin = State;

    const TITLE: &str = "Periphon Monitor";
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
        state.telemetry.is_watched.store(true, Relaxed);
        state.link.watch(true);
        state.bridge.request(Request::CheckTiming);
        let cache = RendererCache::shared();
        Self {
            state,
            cache,
            loudness: Default::default(),
            inspector: Default::default(),
            speakers: Default::default(),
            has_unshared_choices: false,
        }
    }

    fn show(&mut self, ui: &mut Ui, edits: &mut Edits) {
        let state = &*self.state;
        let controls = state.modulated_controls();
        let settings = state.setup.settings();
        let routing = Routing::new(&self.cache, &controls, &settings, *state.bus.lock(), state.switches());
        let status = state.link.status();
        let cx = &mut FrameContext { state, controls, routing: &routing, status: &status, edits };
        let shared_before = cx.output_choices();

        let history_height = HISTORY_SHARE * ui.max_rect().height();
        let panel = |x, y| Frame::NONE.fill(theme::PANEL).inner_margin(Margin::symmetric(x, y));
        let top = Panel::top("header").resizable(false).exact_size(HEADER_HEIGHT);
        top.frame(panel(14, 0)).show(ui, |ui| header::show(ui, cx));
        Panel::right("inspector").resizable(false).exact_size(INSPECTOR_WIDTH).frame(panel(0, 4)).show(ui, |ui| {
            Frame::NONE.inner_margin(Margin::symmetric(14, 0)).show(ui, |ui| self.loudness.show(ui, cx));
            self.inspector.show(ui, cx);
        });
        let strip = Panel::bottom("loudspeakers").resizable(false).exact_size(SpeakerStrip::HEIGHT);
        strip.frame(panel(14, 10)).show(ui, |ui| self.speakers.show(ui, cx));
        let plot = Panel::bottom("history").resizable(false).exact_size(history_height);
        plot.frame(panel(14, 8)).show(ui, |ui| history::show(ui, cx));
        Panel::left("tracks")
            .resizable(false)
            .exact_size(TRACKS_WIDTH)
            .frame(panel(10, 4))
            .show(ui, |ui| tracks(ui, cx));
        let middle = CentralPanel::no_frame().frame(Frame::NONE.fill(theme::BACKDROP));
        middle.show(ui, |ui| room::show(ui, &self.speakers, &mut self.inspector.groups, cx));
        state.link.audition(self.inspector.groups.auditioned(cx));

        self.has_unshared_choices |= cx.output_choices() != shared_before;
        // Every track's host is told of the change, which is too much for each frame of a drag.
        if self.has_unshared_choices && !ui.input(|input| input.pointer.any_down()) {
            self.has_unshared_choices = false;
            cx.apply_to_all();
        }
    }
}

fn tracks(ui: &mut Ui, cx: &FrameContext) {
    let views = Panel::bottom("views").resizable(false).show_separator_line(false);
    views.frame(Frame::NONE.inner_margin(Margin::symmetric(0, 6))).show(ui, |ui| {
        let camera = cx.state.preferences.lock().camera;
        cx.state.preferences.lock().camera = view_buttons(ui, Some(camera)).unwrap_or(camera);
    });
    heading(ui, "Tracks");
    if cx.members().is_empty() {
        note(ui, "Put Periphon last on every track and return that feeds the master.", theme::MUTED);
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        cx.members().iter().for_each(|member| member_row(ui, member, true));
    });
}

impl Drop for MonitorView {
    fn drop(&mut self) {
        self.state.telemetry.is_watched.store(false, Relaxed);
        self.state.link.audition(None);
        self.state.link.watch(false);
        self.state.bridge.request(Request::CheckTiming);
    }
}
