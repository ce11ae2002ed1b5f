//! What an export has written, how it did in its check, and the faders that it found.

use egui::{Label, RichText, Ui};
use periphon_core::Choice;
use periphon_files::check::{Report, Verdict};
use periphon_scene::{Exported, FaderReport};

use crate::ui::theme;
use crate::ui::widgets::{heading, note};

pub(super) fn show(ui: &mut Ui, exported: &Exported) {
    ui.add(Label::new(RichText::new(format!("Exported {}.", exported.summary())).color(theme::TEXT)).wrap());
    exported.notes.iter().for_each(|text| note(ui, text, theme::WARNING));
    exported.report.iter().for_each(|report| check(ui, report));
    exported.faders.iter().for_each(|report| faders(ui, report));
}

fn check(ui: &mut Ui, report: &Report) {
    heading(ui, "Check");
    let (verdict, colour) = if report.passes { ("passes", theme::ACCENT) } else { ("fails", theme::ERROR) };
    ui.colored_label(colour, format!("It {verdict}: {}", report.specification.name()));
    // What needs doing comes first, where it is seen without scrolling.
    for (verdict, colour) in
        [(Verdict::Fail, theme::ERROR), (Verdict::Warning, theme::WARNING), (Verdict::Pass, theme::MUTED)]
    {
        for finding in report.findings.iter().filter(|finding| finding.verdict == verdict) {
            note(ui, &finding.message, colour);
            finding.advice.iter().for_each(|advice| note(ui, advice, theme::TEXT));
        }
    }
}

fn faders(ui: &mut Ui, report: &FaderReport) {
    heading(ui, "Faders");
    for fader in &report.tracks {
        note(
            ui,
            &format!("{}:  {fader}", fader.name),
            if fader.doubt.is_some() { theme::WARNING } else { theme::MUTED },
        );
    }
    note(ui, &format!("Unexplained: {:.1} dB of the mix", report.unexplained.0), theme::TEXT);
}
