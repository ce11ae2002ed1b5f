//! `periphon info`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use periphon_core::Choice;
use periphon_files::Programme;
use periphon_files::programme::{Allowed, Delivery, Listed, PartSummary, Summary};

use crate::selection::Selection;
use crate::terminal::{printable, printable_json};

const EXAMPLES: &str = "\
Examples:
  periphon info master.wav
  periphon info --programme APR_1002 master.wav
  periphon info --json item.oam";

/// Show a file's programmes, beds, objects and duration, and anything suspect
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Anything that `render` reads, or an ADM XML file
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Print it all as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let summary = Programme::open(&arguments.input, &arguments.selection.options()?)?.summary();
    let out = &mut std::io::stdout().lock();
    if arguments.json {
        return Ok(writeln!(out, "{}", printable_json(&serde_json::to_string_pretty(&summary)?))?);
    }
    for line in lines(&summary) {
        writeln!(out, "{}", printable(&line))?;
    }
    Ok(())
}

/// The report, before it is made safe for a terminal.
fn lines(summary: &Summary) -> Vec<String> {
    let Summary { format, sample_rate, tracks, duration, .. } = summary;
    let mut lines = vec![match &summary.sample_format {
        Some(samples) => {
            format!("{format}, {}, {samples}, {sample_rate} Hz, duration {}", count(*tracks, "track"), clock(*duration))
        }
        None => format!("{format}, without audio"),
    }];
    let mut section = |title: &str, rows: Vec<String>| {
        if !rows.is_empty() {
            lines.extend([String::new(), format!("{title} ({})", rows.len())]);
            lines.extend(rows.iter().map(|row| format!("  {row}")));
        }
    };
    section("Atmos", summary.delivery.iter().map(describe_delivery).collect());
    section("Programmes", summary.programmes.iter().map(listed).collect());
    let group = |group: &Vec<Listed>| group.iter().map(listed).collect::<Vec<_>>().join(" | ");
    section("Complementary groups", summary.complementary_groups.iter().map(group).collect());
    let labels = |bed: &PartSummary| {
        let labels: Vec<&str> =
            bed.channels.iter().map(|channel| channel.label.as_deref().unwrap_or(&channel.name)).collect();
        format!("{} ({})", bed.pack, labels.join(" "))
    };
    section("Beds", summary.beds.iter().map(|bed| describe_pack(bed, labels(bed))).collect());
    let blocks = |object: &PartSummary| count(object.channels.iter().map(|channel| channel.blocks).sum(), "block");
    section("Objects", summary.objects.iter().map(|object| describe_pack(object, blocks(object))).collect());
    section("HOA", summary.hoa.iter().map(|scene| describe_pack(scene, scene.pack.clone())).collect());
    section("Warnings", summary.warnings.clone());
    lines
}

/// A number with its noun, such as `1 track` or `2 tracks`.
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A time as `h:mm:ss.mmm`.
fn clock(seconds: f64) -> String {
    let time = (seconds * 1000.0).round() as u64;
    format!("{}:{:02}:{:02}.{:03}", time / 3_600_000, time / 60_000 % 60, time / 1000 % 60, time % 1000)
}

fn describe_delivery(delivery: &Delivery) -> String {
    let stated = |name: Option<&'static str>| name.unwrap_or("not indicated");
    let mut facts = vec![
        format!("written by {}", delivery.tool),
        format!("frame rate {}", stated(delivery.frame_rate.map(Choice::name))),
        format!("5.1 downmix {}", stated(delivery.surround_downmix.map(Choice::name))),
        format!("stereo downmix {}", stated(delivery.stereo_downmix.map(Choice::name))),
    ];
    facts.extend(delivery.first_frame_of_action.map(|time| format!("first frame of action at {}", clock(time))));
    facts.join("; ")
}

fn listed(item: &Listed) -> String {
    format!("{}  {}{}", item.id, item.name, if item.selected { " (selected)" } else { "" })
}

/// One line about a bed, an object or an Ambisonic scene. `content` says what its channels are.
fn describe_pack(pack: &PartSummary, content: String) -> String {
    let mut facts = vec![content, tracks(pack)];
    match pack.end {
        Some(end) => facts.push(format!("{} to {}", clock(pack.start), clock(end))),
        None if pack.start > 0.0 => facts.push(format!("from {}", clock(pack.start))),
        None => {}
    }
    facts.extend((!pack.within.is_empty()).then(|| format!("in {}", pack.within.join(" > "))));
    facts.extend(pack.group.iter().filter(|&group| *group != pack.name).map(|group| format!("group {group}")));
    facts.extend(pack.kind.map(|kind| kind.id().to_owned()));
    let mut modes: Vec<&str> = pack.channels.iter().filter_map(|channel| Some(channel.binaural_mode?.name())).collect();
    modes.dedup();
    facts.extend((!modes.is_empty()).then(|| format!("binaural {}", modes.join(" "))));
    facts.extend(pack.muted.then(|| "muted".to_owned()));
    facts.extend(allowed_changes(&pack.interaction));
    format!("{}{}: {}", pack.id.as_ref().map(|id| format!("{id}  ")).unwrap_or_default(), pack.name, facts.join("; "))
}

/// The tracks that it plays, with runs joined, such as `tracks 1-6, 9`.
fn tracks(pack: &PartSummary) -> String {
    let mut tracks: Vec<usize> = pack.channels.iter().flat_map(|channel| channel.tracks.iter().copied()).collect();
    tracks.sort_unstable();
    tracks.dedup();
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    match tracks[..] {
        [] => "silent".to_owned(),
        [only] => format!("track {only}"),
        _ => format!("tracks {}", tracks.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")),
    }
}

/// What a listener may change, and within which limits. None if nothing.
fn allowed_changes(allowed: &Allowed) -> Option<String> {
    let range = |name: &str, (least, most): (f64, f64), unit: &str| match least.is_finite() || most.is_finite() {
        true => format!("{name} {} to {}{unit}", (least * 100.0).round() / 100.0, (most * 100.0).round() / 100.0),
        false => name.to_owned(),
    };
    let mut changes: Vec<String> = allowed.mute.then(|| "mute".to_owned()).into_iter().collect();
    changes.extend(allowed.gain_db.map(|limits| range("gain", limits, " dB")));
    if allowed.position.len() == 6
        && allowed.position.values().all(|(least, most)| least.is_infinite() && most.is_infinite())
    {
        changes.push("position".to_owned());
    } else {
        changes.extend(allowed.position.iter().map(|(axis, &limits)| range(axis, limits, "")));
    }
    (!changes.is_empty()).then(|| format!("a listener may change {}", changes.join(", ")))
}
