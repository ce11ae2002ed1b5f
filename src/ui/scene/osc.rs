//! The OSC part of the Scene tab, and the bar that shows what OSC overrides.

use std::num::NonZeroU16;

use egui::{Align, Layout, Rect, RichText, Ui, UiBuilder};
use periphon_scene::Overview;

use crate::panner::editor::context::FrameContext;
use crate::ui::theme;
use crate::ui::widgets::{Caption, dimmed_unless, error, heading};

/// Text that was typed into a field and cannot be used.
#[derive(Debug, thiserror::Error)]
enum EntryError {
    #[error("{0:?} is not an IP address, such as 127.0.0.1")]
    Address(String),
    #[error("{0:?} is not a port from 1 to 65535")]
    Port(String),
}

#[derive(Default)]
pub(super) struct OscSection {
    /// Why the last edit was refused.
    fault: Option<EntryError>,
}

impl OscSection {
    pub fn show(&mut self, ui: &mut Ui, cx: &FrameContext, overview: &Overview) {
        let mut osc = overview.osc;
        let follows = cx.snapshot.scene.settings.follows_osc;
        heading(ui, "ADM-OSC");
        osc.receive =
            Caption::plain("Receive", "Lets OSC move the scene's objects and turn the head").switch(ui, osc.receive);
        if osc.receive {
            self.port(ui, Caption::plain("Port", "The UDP port that the whole scene listens on"), &mut osc.port);
            let network =
                Caption::plain("From Network", "Off, only this computer is heard. On, anyone on the network is");
            osc.from_network = network.switch(ui, osc.from_network);
            if Caption::plain("Follow OSC", "Off keeps this object to its parameters").switch(ui, follows) != follows {
                cx.state.link.follow_osc(!follows);
            }
        }
        osc.send = Caption::plain("Send", "Sends every object's changes").switch(ui, osc.send);
        if osc.is_on() {
            dimmed_unless(ui, osc.send, |ui| {
                let address = Caption::plain("Send To", "The IP address that changes go to");
                if let Some(text) = address.text_field(ui, &osc.send_to.to_string(), "") {
                    let parsed = text.trim().parse();
                    self.fault = parsed.is_err().then_some(EntryError::Address(text));
                    osc.send_to = parsed.unwrap_or(osc.send_to);
                }
            });
            self.port(ui, Caption::plain("Send Port", "The port that changes and answers go to"), &mut osc.send_port);
        }
        if osc != overview.osc {
            self.fault = None;
            cx.state_to_edit().link.command(move |scene| scene.set_osc(osc));
        }
        self.fault.iter().for_each(|fault| error(ui, fault));
        overview.osc_fault.iter().for_each(|fault| error(ui, fault));
        if cx.snapshot.scene.overrides.has_head() {
            ui.label(RichText::new("OSC turns the head, until Receive is switched off.").small());
        }
    }

    fn port(&mut self, ui: &mut Ui, caption: Caption, port: &mut u16) {
        if let Some(text) = caption.text_field(ui, &port.to_string(), "") {
            let parsed = text.trim().parse::<NonZeroU16>();
            self.fault = parsed.is_err().then_some(EntryError::Port(text));
            *port = parsed.map_or(*port, NonZeroU16::get);
        }
    }
}

/// Shows a bar at the right of `area` while OSC overrides any of the object's controls.
pub fn override_bar(ui: &mut Ui, area: Rect, cx: &FrameContext) {
    let overridden = cx.snapshot.scene.overrides.of_object();
    let Some(first) = overridden.first() else { return };
    let mut bar = ui.new_child(UiBuilder::new().max_rect(area).layout(Layout::right_to_left(Align::Center)));
    let tooltip = "Gives the object back to its parameters, and switches off Follow OSC under Scene";
    if bar.button("Take back").on_hover_text(tooltip).clicked() {
        cx.state.link.follow_osc(false);
    }
    let text =
        format!("OSC holds the {}", if overridden.len() == 1 { (*first).to_owned() } else { overridden.join(", ") });
    bar.colored_label(theme::WARNING, text);
}
