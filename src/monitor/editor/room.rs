//! The middle of the editor: the ways to listen, and the whole scene in its room.

use egui::{Rect, Ui, UiBuilder, vec2};
use periphon_core::controls::Coordinates;
use periphon_core::engine::OutputFormat;
use periphon_core::monitor::{Listen, SpeakerSwitches};
use periphon_core::{ChannelSet, Choice, MAX_CHANNELS, Screen};

use super::context::FrameContext;
use super::notices;
use super::presentations::GroupsTab;
use super::speakers::SpeakerStrip;
use crate::params::Chosen;
use crate::ui::room::speakers::{self, Speakers};
use crate::ui::room::{self, Camera, Canvas, RoomGeometry, members, scenery};
use crate::ui::theme;
use crate::ui::widgets::{self, ParameterWidgets};

const MARGIN: f32 = 12.0;

pub fn show(ui: &mut Ui, strip: &SpeakerStrip, groups: &mut GroupsTab, cx: &mut FrameContext) {
    let area = ui.max_rect().shrink(MARGIN);
    let banner_height = notices::show(ui, area, groups, cx);
    let rect = Rect::from_min_max(ui.max_rect().min + vec2(0.0, 40.0), ui.max_rect().max - vec2(0.0, banner_height));
    scene(ui, rect, strip, cx);

    let bar = area.with_max_y(area.top() + theme::ROW_HEIGHT);
    ui.new_child(UiBuilder::new().max_rect(bar)).horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        Listen::ALL.iter().for_each(|&listen| listen_button(ui, listen, cx));
    });
}

fn listen_button(ui: &mut Ui, listen: Listen, cx: &mut FrameContext) {
    let param = &cx.state.params.listen;
    // Anything but the mix itself also reaches the host's own bounce, so it stands out.
    let colour = if listen == Listen::Mix { theme::SELECTED } else { theme::PANEL.lerp_to_gamma(theme::WARNING, 0.45) };
    let button = |ui: &mut Ui| widgets::toggle_button(ui, listen.name(), cx.routing.listen() == listen, colour);
    let response = ui.add_enabled_ui(cx.routing.offers(listen), button).inner;
    if cx.caption(param).annotate(response).clicked() {
        cx.edits.set(param, Chosen(listen));
    }
}

fn scene(ui: &Ui, rect: Rect, strip: &SpeakerStrip, cx: &FrameContext) {
    let response = room::surface(ui, rect, "Room view");
    let mut camera = cx.state.preferences.lock().camera.orbited(response.drag_delta());
    if response.contains_pointer() {
        camera.zoom *= f64::from(ui.input(|input| input.zoom_delta()));
    }
    camera = if response.double_clicked() { Camera::default() } else { camera.sanitised() };
    cx.state.preferences.lock().camera = camera;

    let mix = cx.routing.mix();
    let geometry = RoomGeometry::new(mix.renderers.renderer(cx.controls.renderer), Coordinates::Room);
    let view = camera.perspective(&geometry.outline(), rect.shrink2(vec2(36.0, 24.0)));
    let canvas = Canvas { painter: ui.painter_at(rect), view, geometry, is_detailed: true };
    let mut gains = [0.0; MAX_CHANNELS];
    let mut silenced = ChannelSet::EMPTY;
    if mix.format == OutputFormat::Loudspeakers {
        let meters = strip.meters(cx);
        gains
            .iter_mut()
            .zip(mix.channels.outputs(cx.controls.order))
            .for_each(|(gain, &it)| *gain = meters.share(it).powi(3));
        let SpeakerSwitches { soloed, muted } = cx.state.switches();
        silenced = muted | if soloed.is_empty() { ChannelSet::EMPTY } else { mix.channels.mains() - soloed };
        silenced.iter().for_each(|speaker| gains[speaker] = 0.0);
    }
    scenery::draw(&canvas, Screen::default());
    speakers::draw(&canvas, Speakers { layout: mix.renderers.layout(), gains: &gains, excluded: silenced }, None);
    members::draw(&canvas, cx.members().iter(), 1.0);
}
