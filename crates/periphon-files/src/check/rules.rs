//! The rules that a master is held to. The manual lists each of them, with its source.

use periphon_core::Choice;
use periphon_core::model::HeadphoneDistance;

use super::report::Verdict::{Fail, Pass, Warning};
use super::report::{Finding, Report, Verdict};
use super::{Measurements, Specification};
use crate::Programme;
use crate::adm::{self, Profile};
use crate::programme::{ATMOS_TITLE, FrameRate, SurroundDownmix};
use crate::wav::SampleFormat;

/// In LKFS: the most for music.
const MUSIC_LOUDNESS: f64 = -18.0;
/// In LUFS.
const R128_LOUDNESS: f64 = -23.0;
/// In LU: what R 128 has allowed a measurement since 2020, and what it allowed before.
const R128_TOLERANCES: [f64; 2] = [0.2, 0.5];
/// In dBTP.
const CEILING: f64 = -1.0;
/// In hertz. White noise through a fourth-order low-pass at 150 Hz reaches about 210.
const WIDEST_LFE: f64 = 250.0;
/// In seconds.
const LONGEST_LEAD: f64 = 1.0;
/// More names than this in one finding are counted.
const SHOWN_NAMES: usize = 8;

pub(super) fn judge(programme: &Programme, specification: Specification, measured: Measurements) -> Report {
    let is_music = specification == Specification::Music;
    let is_atmos = programme.delivery.is_some() || programme.title == ATMOS_TITLE;
    let profile = match programme.origin.name {
        _ if is_music => Some(Profile::Atmos),
        "ADM" if is_atmos => Some(Profile::Atmos),
        "ADM" => Some(Profile::Ebu),
        _ => None,
    };
    // What only labels insist on is a warning for anyone else.
    let for_labels = if is_music { Fail } else { Warning };
    let mut findings: Vec<Finding> = profile.into_iter().flat_map(|profile| of_profile(programme, profile)).collect();
    findings.extend(programme.warnings().iter().filter(|it| !it.starts_with("of its ")).map(|warning| {
        Finding::new("reading", Warning, format!("In reading it: {warning}"), "Listen to it, or have it written again")
    }));
    if is_music {
        findings.extend(of_music(programme));
    }
    findings.push(loudness(specification, &measured));
    findings.push(true_peak(specification, &measured));
    findings.push(match measured.lfe_bandwidth {
        Some(hertz) => Finding::new(
            "lfe_bandwidth",
            for_labels.when(hertz > WIDEST_LFE),
            format!("The LFE reaches {hertz:.0} Hz"),
            "Low-pass it at 100 to 150 Hz: set LFE Filter on each track that sends to it",
        ),
        None => Finding::new("lfe_bandwidth", Pass, "The LFE is silent", ""),
    });
    let lead = measured.leading_silence;
    findings.push(Finding::new(
        "leading_silence",
        for_labels.when(lead > LONGEST_LEAD && lead < measured.duration),
        format!("The sound starts after {lead:.2} s"),
        "Start where the stereo master does: export or convert it from that time",
    ));
    let empty = &measured.empty_objects;
    findings.push(Finding::new(
        "empty_objects",
        Warning.when(!empty.is_empty()),
        if empty.is_empty() { "No object is empty".to_owned() } else { about("An object is never heard", empty) },
        "Remove its track, or its panner, and export again",
    ));
    let passes = findings.iter().all(|finding| finding.verdict != Fail);
    Report { version: 1, specification, profile: profile.map(Profile::id), passes, measurements: measured, findings }
}

/// A sentence, and the names that it is about.
fn about(sentence: &str, names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().take(SHOWN_NAMES).map(|name| format!("\"{name}\"")).collect();
    match names.len() {
        0 => sentence.to_owned(),
        1..=SHOWN_NAMES => format!("{sentence}: {}", quoted.join(", ")),
        count => format!("{sentence}: {} and {} more", quoted.join(", "), count - SHOWN_NAMES),
    }
}

fn of_profile(programme: &Programme, profile: Profile) -> Vec<Finding> {
    let id = profile.id();
    let mut advice = format!("Export it as {id}, or use `periphon convert --profile {id}`");
    if profile.check_rate(programme.rate()).is_err() {
        advice = "Mix and export it at 48 kHz".to_owned();
    }
    if programme.origin.name != "ADM" {
        return vec![Finding::new("profile", Fail, "It is not an ADM master", advice)];
    }
    let faults = adm::faults(programme, profile);
    let kept = faults.is_empty().then(|| Finding::new("profile", Pass, format!("It keeps to the {id} profile"), ""));
    faults.iter().map(|it| Finding::new("profile", Fail, about(&it.what, &it.names), &advice)).chain(kept).collect()
}

fn of_music(programme: &Programme) -> Vec<Finding> {
    let delivery = programme.delivery.clone().unwrap_or_default();
    let convert =
        |flags: &str| format!("Set that in the export's options, or use `periphon convert --profile atmos {flags}`");
    let stated = |name: Option<&'static str>| name.unwrap_or("not indicated");
    let rate = programme.rate();
    let bits = programme.sample_format().map_or(0, |format| 8 * format.bytes());
    let first_frame = delivery.first_frame_of_action;
    vec![
        Finding::new(
            "sample_format",
            Fail.when(rate != 48_000 || programme.sample_format() != Some(SampleFormat::Int24)),
            format!("It has {bits} bits at {rate} Hz"),
            "Mix and export it at 48 kHz, in 24 bits",
        ),
        Finding::new(
            "frame_rate",
            Fail.when(delivery.frame_rate != Some(FrameRate::Fps24)),
            format!("The frame rate is {}", stated(delivery.frame_rate.map(Choice::name))),
            convert("--frame-rate 24"),
        ),
        Finding::new(
            "first_frame_of_action",
            Fail.when(first_frame.is_some()),
            first_frame.map_or("It has no first frame of action".to_owned(), |at| {
                format!("It has a first frame of action, at {at:.2} s")
            }),
            convert("--no-first-frame"),
        ),
        Finding::new(
            "surround_downmix",
            Fail.when(delivery.surround_downmix != Some(SurroundDownmix::Direct)),
            format!("The 5.1 downmix is {}", stated(delivery.surround_downmix.map(Choice::name))),
            convert("--surround-downmix direct"),
        ),
        binaural_modes(programme, &convert("--binaural-mode near")),
    ]
}

fn binaural_modes(programme: &Programme, convert: &str) -> Finding {
    let channels = || programme.channels().filter(|(_, channel)| !channel.is_lfe());
    let modes = || channels().map(|(_, channel)| channel.definition.headphone_distance());
    let lacking = modes().filter(|&mode| mode == HeadphoneDistance::Dry).count();
    let choose = "Choose a binaural mode for each track, by ear";
    let (verdict, message, advice) = match lacking {
        1.. => {
            (Fail, format!("The binaural mode is not indicated on {lacking} of {} tracks", modes().count()), convert)
        }
        _ if modes().all(|mode| mode == HeadphoneDistance::Off) => (Fail, "Every binaural mode is Off".into(), choose),
        _ if modes().all(|mode| mode == HeadphoneDistance::Mid) => {
            (Warning, "Every binaural mode is Mid".into(), choose)
        }
        _ => (Pass, "Each track has a binaural mode".into(), ""),
    };
    Finding::new("binaural_modes", verdict, message, advice)
}

/// A level as a meter shows it. A limit is held against that.
fn tenths(level: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (10.0 * level).round() / 10.0 + 0.0
}

fn loudness(specification: Specification, measured: &Measurements) -> Finding {
    let is_required = specification != Specification::Profile;
    let Some(loudness) = measured.loudness.map(tenths) else {
        let verdict = if is_required { Fail } else { Warning };
        return Finding::new("loudness", verdict, "It is too quiet or too short to measure", "Export the whole song");
    };
    let off = tenths((loudness - R128_LOUDNESS).abs());
    let (verdict, target, rule): (Verdict, f64, String) = match specification {
        Specification::Profile => (Pass, loudness, String::new()),
        Specification::Music => {
            (Fail.when(loudness > MUSIC_LOUDNESS), MUSIC_LOUDNESS, format!(", and the most is {MUSIC_LOUDNESS}"))
        }
        Specification::R128 => {
            let verdict = if off > R128_TOLERANCES[1] { Fail } else { Warning.when(off > R128_TOLERANCES[0]) };
            (verdict, R128_LOUDNESS, format!(", and the target is {R128_LOUDNESS}"))
        }
    };
    let message = format!("The loudness on 5.1 is {loudness:.1} LKFS{rule}");
    let advice = format!(
        "Change the level by {:+.1} dB: export or convert it with a loudness target of {target}",
        target - loudness
    );
    Finding::new("loudness", verdict, message, advice)
}

fn true_peak(specification: Specification, measured: &Measurements) -> Finding {
    let Some(peak) = measured.true_peak.map(tenths) else { return Finding::new("true_peak", Pass, "It is silent", "") };
    let verdict = if specification == Specification::Profile { Warning } else { Fail };
    Finding::new(
        "true_peak",
        verdict.when(peak > CEILING),
        format!("The true peak on 5.1 is {peak:.1} dBTP"),
        format!(
            "Lower the loudest moments by {:.1} dB, to {CEILING} dBTP: limit their tracks, or lower the mix",
            peak - CEILING
        ),
    )
}
