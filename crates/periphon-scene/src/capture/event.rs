//! What an audio thread records, as bytes. Numbers are little-endian.

use periphon_core::controls::{InputSignal, SourceChoice, TrimMode};
use periphon_core::dsp::Interpolation;
use periphon_core::engine::Segment;
use periphon_core::model::ObjectMetadata;
use periphon_core::{Anchor, Choice, RendererKind, Screen, Zone};

/// The most frames in one event.
pub const MOST_FRAMES: usize = 256;
/// No event is longer.
pub const MOST_BYTES: usize = 8 * MOST_FRAMES + 16;
/// Song positions, in samples, are nearer to zero than this.
const FARTHEST: u64 = 1 << 50;

// The first byte of each event.
const AUDIO: u8 = 1;
const TARGETS: u8 = 2;
const LOST: u8 = 3;
const RATE: u8 = 4;
/// By the byte that stands for each.
const SIGNALS: [InputSignal; 3] = [InputSignal::Left, InputSignal::Right, InputSignal::Mean];

/// One of an instance's signals on its way to an object, or to a bed channel if it has an anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane {
    pub signal: InputSignal,
    pub anchor: Anchor,
}

/// Controls that were in use, and that a programme cannot hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Caveats {
    /// The renderer was not ADM.
    pub other_renderer: bool,
    /// Trim was on.
    pub trim: bool,
    /// Screen Factor was above zero.
    pub screen: bool,
    /// The monitored layout lacked the anchor's loudspeaker. It is found at the export, and is not in the log.
    pub anchor_downmix: bool,
    /// Headphone Distance or Head Locked changed during the take. The label says so, and not the events.
    pub headphones_changed: bool,
}

impl Caveats {
    pub fn add(&mut self, other: Self) {
        self.other_renderer |= other.other_renderer;
        self.trim |= other.trim;
        self.screen |= other.screen;
        self.anchor_downmix |= other.anchor_downmix;
        self.headphones_changed |= other.headphones_changed;
    }

    /// What to tell the user of each.
    pub fn sentences(self) -> impl Iterator<Item = &'static str> {
        let all = [
            (self.other_renderer, "Heard with a renderer other than ADM, which the file does not name"),
            (self.trim, "Trim is left out"),
            (self.screen, "Screen Factor becomes screenRef, on from 0.5, and Screen Depth is left out"),
            (self.anchor_downmix, "An anchor that the monitored layout lacks goes to the loudspeakers that played it"),
            (
                self.headphones_changed,
                "Headphone Distance or Head Locked changed, and the last setting holds throughout",
            ),
        ];
        all.into_iter().filter_map(|(applies, sentence)| applies.then_some(sentence))
    }
}

pub enum Event<'a> {
    /// The left and right input from the song's sample `start`. Silence has no samples.
    Audio { start: i64, frames: usize, channels: [&'a [[u8; 4]]; 2] },
    /// The gains begin to move towards those of this metadata. Any other lane fades out.
    Targets { interpolation: Interpolation, caveats: Caveats, targets: Vec<(Lane, ObjectMetadata)> },
    /// The ring had no room for these samples of the song.
    Lost { start: i64, end: i64 },
    /// The sample rate of what follows.
    Rate(u32),
}

/// Frames that have no input, for an instance whose audio is in a stream.
pub fn put_silence(bytes: &mut Vec<u8>, start: i64, frames: usize) {
    let silence = &[0.0; MOST_FRAMES][..frames];
    put_audio(bytes, start, silence, silence);
}

pub fn put_audio(bytes: &mut Vec<u8>, start: i64, left: &[f32], right: &[f32]) {
    // Silence takes no channel, and two inputs that are the same take one.
    let channels = if left != right { 2 } else { usize::from(left.iter().any(|&sample| sample != 0.0)) };
    bytes.extend([AUDIO, channels as u8]);
    bytes.extend((left.len() as u16).to_le_bytes());
    bytes.extend(start.to_le_bytes());
    for channel in &[left, right][..channels] {
        bytes.extend(channel.iter().flat_map(|sample| sample.to_le_bytes()));
    }
}

pub fn put_targets(bytes: &mut Vec<u8>, interpolation: Interpolation, segment: &Segment) {
    let (Interpolation::Linear(time) | Interpolation::Exponential(time)) = interpolation;
    let controls = segment.controls;
    let is_object = segment.source == SourceChoice::Object;
    let caveats = [
        controls.renderer != RendererKind::Adm,
        is_object && controls.trim != TrimMode::Off,
        is_object && controls.screen_factor > 0.0,
    ];
    bytes.extend([TARGETS, u8::from(matches!(interpolation, Interpolation::Exponential(_))), pack(caveats), 0]);
    // That last byte counts the targets.
    let count = bytes.len() - 1;
    bytes.extend(time.to_le_bytes());
    let mut put = |signal: InputSignal, anchor: Anchor, metadata: ObjectMetadata| {
        bytes[count] += 1;
        put_target(bytes, Lane { signal, anchor }, metadata);
    };
    if !is_object {
        return;
    }
    if controls.bypass {
        put(InputSignal::Left, Anchor::L, gain_alone(1.0));
        put(InputSignal::Right, Anchor::R, gain_alone(1.0));
        return;
    }
    for (signal, object) in controls.objects(Screen::default()) {
        put(signal, object.anchor, ObjectMetadata::from(&object));
        if object.lfe_send > 0.0 && segment.lfe_send.count() == 0 {
            put(signal, Anchor::Lfe, gain_alone((object.gain * object.lfe_send) as f32));
        }
    }
}

/// The metadata of an anchored lane, which has only a gain.
fn gain_alone(gain: f32) -> ObjectMetadata {
    ObjectMetadata::default().with_gain(gain)
}

/// An object's numbers, in the order that they are stored.
fn numbers(metadata: &mut ObjectMetadata) -> impl Iterator<Item = &mut f32> {
    let ObjectMetadata { coordinates, size, divergence, divergence_range, diffuse, gain, .. } = metadata;
    coordinates.iter_mut().chain(size).chain([divergence, divergence_range, diffuse, gain])
}

fn put_target(bytes: &mut Vec<u8>, lane: Lane, mut metadata: ObjectMetadata) {
    bytes.extend([lane.signal as u8, lane.anchor.index() as u8]);
    if lane.anchor != Anchor::None {
        bytes.extend(metadata.gain.to_le_bytes());
        return;
    }
    bytes.extend([metadata.zone.index() as u8, pack([metadata.is_polar, !metadata.elevation_on, metadata.screen_ref])]);
    bytes.extend(numbers(&mut metadata).flat_map(|number| number.to_le_bytes()));
    // A negative limit stands for no snap.
    bytes.extend(metadata.snap.unwrap_or(-1.0).to_le_bytes());
}

pub fn put_lost(bytes: &mut Vec<u8>, start: i64, end: i64) {
    bytes.push(LOST);
    bytes.extend([start, end].map(i64::to_le_bytes).as_flattened());
}

pub fn put_rate(bytes: &mut Vec<u8>, rate: u32) {
    bytes.push(RATE);
    bytes.extend(rate.to_le_bytes());
}

/// Takes one event from the front. None if it is not valid.
pub fn take<'a>(bytes: &mut &'a [u8]) -> Option<Event<'a>> {
    match take_array(bytes)? {
        [AUDIO] => {
            let [count] = take_array(bytes)?;
            let frames = usize::from(u16::from_le_bytes(take_array(bytes)?));
            let start = take_time(bytes).filter(|_| count <= 2 && (1..=MOST_FRAMES).contains(&frames))?;
            let samples = bytes.split_off(..4 * frames * usize::from(count))?.as_chunks().0;
            let channels = if count == 2 { samples.split_at(frames).into() } else { [samples; 2] };
            Some(Event::Audio { start, frames, channels })
        }
        [TARGETS] => {
            let [is_exponential, caveats, count] = take_array(bytes)?;
            let time = u32::from_le_bytes(take_array(bytes)?);
            let interpolation =
                if is_exponential == 1 { Interpolation::Exponential(time) } else { Interpolation::Linear(time) };
            let [other_renderer, trim, screen] = unpack(caveats);
            let targets = (0..count).map(|_| take_target(bytes)).collect::<Option<_>>()?;
            Some(Event::Targets {
                interpolation,
                caveats: Caveats { other_renderer, trim, screen, ..Caveats::default() },
                targets,
            })
        }
        [LOST] => {
            let start = take_time(bytes)?;
            let end = take_time(bytes)?;
            (start < end).then_some(Event::Lost { start, end })
        }
        [RATE] => Some(u32::from_le_bytes(take_array(bytes)?))
            .filter(|rate| (1000..=2_000_000).contains(rate))
            .map(Event::Rate),
        _ => None,
    }
}

fn take_target(bytes: &mut &[u8]) -> Option<(Lane, ObjectMetadata)> {
    let [signal, anchor] = take_array(bytes)?.map(usize::from);
    let lane = Lane { signal: *SIGNALS.get(signal)?, anchor: *Anchor::ALL.get(anchor)? };
    if lane.anchor != Anchor::None {
        return Some((lane, gain_alone(take_number(bytes)?)));
    }
    let [zone, flags] = take_array(bytes)?;
    let [is_polar, is_ear_level_only, screen_ref] = unpack(flags);
    let mut metadata = ObjectMetadata::default();
    metadata.zone = *Zone::ALL.get(usize::from(zone))?;
    metadata.is_polar = is_polar;
    metadata.elevation_on = !is_ear_level_only;
    metadata.screen_ref = screen_ref;
    for number in numbers(&mut metadata) {
        *number = take_number(bytes)?;
    }
    let snap = Some(f32::from_le_bytes(take_array(bytes)?)).filter(|limit| *limit >= 0.0);
    // Any limit beyond the room is no limit.
    metadata.snap = snap.map(|limit| if limit > 4.0 { f32::INFINITY } else { limit });
    Some((lane, metadata))
}

/// No control gives a number that is larger than an azimuth can be.
fn take_number(bytes: &mut &[u8]) -> Option<f32> {
    Some(f32::from_le_bytes(take_array(bytes)?)).filter(|number| number.abs() <= 180.0)
}

fn take_time(bytes: &mut &[u8]) -> Option<i64> {
    Some(i64::from_le_bytes(take_array(bytes)?)).filter(|time| time.unsigned_abs() < FARTHEST)
}

pub fn take_array<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

fn pack(flags: [bool; 3]) -> u8 {
    flags.into_iter().rev().fold(0, |bits, flag| bits << 1 | u8::from(flag))
}

fn unpack(bits: u8) -> [bool; 3] {
    [1, 2, 4].map(|bit| bits & bit != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_absurd_snap_distance_is_read_as_no_limit() {
        let bytes = [&[0; 4 + 4 * 10][..], &7e16f32.to_le_bytes()].concat();
        assert_eq!(take_target(&mut &bytes[..]).unwrap().1.snap, Some(f32::INFINITY));
    }
}
