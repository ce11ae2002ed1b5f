//! How a take is changed on its way into a master.

use egui::{CollapsingHeader, Ui};
use periphon_core::Choice;
use periphon_core::model::HeadphoneDistance;
use periphon_files::convert::{ConvertOptions, MasterFormat, parse_time};

use crate::ui::widgets::{Caption, typed_number};

const BINAURAL_MODES: [HeadphoneDistance; 4] =
    [HeadphoneDistance::Near, HeadphoneDistance::Mid, HeadphoneDistance::Far, HeadphoneDistance::Off];

/// The header names the options that change the sound, since they are saved and may be out of sight.
pub(super) fn show(ui: &mut Ui, options: &mut ConvertOptions) {
    let set = [
        options.from.or(options.to).map(|_| "range"),
        options.loudness_target.map(|_| "loudness"),
        options.objects.map(|_| "objects"),
    ];
    let set: Vec<&str> = set.into_iter().flatten().collect();
    let title = if set.is_empty() { "Options".to_owned() } else { format!("Options: {}", set.join(", ")) };
    CollapsingHeader::new(title).id_salt("export options").show_unindented(ui, |ui| {
        of_any_format(ui, options);
        if options.format == MasterFormat::Atmos {
            of_atmos(ui, options);
        }
    });
}

fn of_any_format(ui: &mut Ui, options: &mut ConvertOptions) {
    let from = Caption::plain("From", "Where in the song the master starts, as 1:23.5");
    optional(ui, from, "The take's start", &mut options.from, clock, parse_time);
    let to = Caption::plain("To", "Where in the song it ends. Time beyond the take is silence");
    optional(ui, to, "The take's end", &mut options.to, clock, parse_time);
    let loudness =
        Caption::plain("Loudness", "Changes the level of the whole master, so that it has this loudness on 5.1");
    let target = |text: &str| typed_number(text).filter(|it| ConvertOptions::LOUDNESS_TARGETS.contains(it));
    optional(ui, loudness, "As mixed", &mut options.loudness_target, |level| format!("{level:.1} LKFS"), target);
    let objects =
        Caption::plain("Most Objects", "If there are more than this, spatial coding joins them into clusters");
    let count = |text: &str| text.trim().parse().ok().filter(|&count: &usize| count > 0);
    optional(ui, objects, "All", &mut options.objects, |count| count.to_string(), count);
}

fn of_atmos(ui: &mut Ui, options: &mut ConvertOptions) {
    chosen(ui, Caption::plain("Frame Rate", "Labels ask for 24"), Choice::ALL, &mut options.frame_rate);
    let surround = Caption::plain("5.1 Downmix", "How a player makes 5.1. Labels ask for Direct Render");
    chosen(ui, surround, Choice::ALL, &mut options.surround_downmix);
    chosen(ui, Caption::plain("Stereo Downmix", "How a player makes stereo"), Choice::ALL, &mut options.stereo_downmix);
    let binaural =
        Caption::plain("Binaural Mode", "How far away a player puts each track that does not say, on headphones");
    chosen(ui, binaural, &BINAURAL_MODES, &mut options.binaural_mode);
}

/// A field that may be empty, and then shows `hint`. Text that makes no sense leaves the value as it was.
fn optional<T: Copy>(
    ui: &mut Ui,
    caption: Caption,
    hint: &str,
    value: &mut Option<T>,
    write: impl Fn(T) -> String,
    read: impl Fn(&str) -> Option<T>,
) {
    if let Some(text) = caption.text_field(ui, &value.map(write).unwrap_or_default(), hint) {
        *value = if text.trim().is_empty() { None } else { read(&text).or(*value) };
    }
}

/// A menu in which none stands for the first of the `options`.
fn chosen<T: Choice>(ui: &mut Ui, caption: Caption, options: &[T], value: &mut Option<T>) {
    *value = Some(caption.menu(ui, options, value.unwrap_or(options[0]))).filter(|&now| now != options[0]);
}

fn clock(seconds: f64) -> String {
    let time = (1000.0 * seconds.abs()).round() as u64;
    format!("{}{}:{:02}.{:03}", if seconds < 0.0 { "-" } else { "" }, time / 60_000, time / 1000 % 60, time % 1000)
}
