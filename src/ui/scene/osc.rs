//! The scene's settings of ADM-OSC.

use std::num::NonZeroU16;

use egui::{RichText, Ui};
use periphon_scene::Overview;

use super::SceneContext;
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
pub struct OscSection {
    /// Why the last edit was refused.
    fault: Option<EntryError>,
}

impl OscSection {
    pub fn show(&mut self, ui: &mut Ui, cx: SceneContext, overview: &Overview) {
        let mut osc = overview.osc;
        let follows = cx.status.settings.follows_osc;
        heading(ui, "ADM-OSC");
        osc.receive =
            Caption::plain("Receive", "Lets OSC move the scene's objects and turn the head").switch(ui, osc.receive);
        if osc.receive {
            self.port(ui, Caption::plain("Port", "The UDP port that the whole scene listens on"), &mut osc.port);
            let network =
                Caption::plain("From Network", "Off, only this computer is heard. On, anyone on the network is");
            osc.from_network = network.switch(ui, osc.from_network);
            // A Monitor has no number, and follows only the head.
            if cx.status.number.is_some()
                && Caption::plain("Follow OSC", "Off keeps this object to its parameters").switch(ui, follows)
                    != follows
            {
                cx.link.follow_osc(!follows);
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
            cx.edits.mark_unsaved();
            cx.link.command(move |scene| scene.set_osc(osc));
        }
        self.fault.iter().for_each(|fault| error(ui, fault));
        overview.osc_fault.iter().for_each(|fault| error(ui, fault));
        if cx.status.overrides.has_head() {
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
