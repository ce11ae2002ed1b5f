//! The `dbmd` chunk, which holds Dolby's metadata.
//!
//! It is a version, and then segments: an id, a size, a payload and a checksum. An id of 0 ends it.

use std::ops::Range;

use periphon_core::Choice;
use periphon_core::model::HeadphoneDistance;

use crate::programme::{Delivery, FrameRate, StereoDownmix, SurroundDownmix};
use crate::wav::number;

/// The most of a chunk that is read. Real ones have under a thousand bytes.
pub(super) const MOST_BYTES: u64 = 1 << 20;
const VERSION: [u8; 4] = [6, 0, 0, 1];

// The segments' ids.
const DIGITAL_PLUS: u8 = 7;
const ATMOS: u8 = 9;
const SUPPLEMENT: u8 = 10;

// Places in the Atmos segment.
const ATMOS_BYTES: usize = 248;
const TOOL: Range<usize> = 32..96;
const TOOL_VERSION: Range<usize> = 96..99;
const FRAME_RATE: usize = 111;
/// Hours, minutes, and then hundred-thousandths of a second in four bytes.
const FIRST_FRAME: Range<usize> = 112..118;
const STEREO_DOWNMIX: usize = 139;
const SURROUND_DOWNMIX: usize = 152;

// Places in the supplement.
const SYNC: [u8; 4] = 0xF872_6FBD_u32.to_le_bytes();
const TRACK_COUNT: Range<usize> = 4..6;
/// Nine slots. Bit 0 of a slot's first byte makes it automatic.
const TRIMS: Range<usize> = 7..142;
const TRIM_BYTES: usize = 15;

/// In the top two bits of a byte: "not indicated", of the bed's distribution or of head tracking.
const UNSTATED: u8 = 0x80;
/// In the hours: there is no first frame of action.
const NO_FIRST_FRAME: u8 = 0xFF;

/// What a chunk says.
pub(super) struct Dbmd {
    pub delivery: Delivery,
    /// For each of the file's tracks. Dry stands for "not indicated".
    pub binaural_modes: Vec<HeadphoneDistance>,
}

fn frame_rate_code(rate: FrameRate) -> u8 {
    match rate {
        FrameRate::Fps23976 => 1,
        FrameRate::Fps24 => 2,
        FrameRate::Fps25 => 3,
        FrameRate::Fps2997Drop => 4,
        FrameRate::Fps2997 => 5,
        FrameRate::Fps30 => 6,
    }
}

fn surround_code(downmix: SurroundDownmix) -> u8 {
    match downmix {
        SurroundDownmix::Direct => 0,
        SurroundDownmix::RoomBalance => 1,
        SurroundDownmix::ProLogic2x => 2,
        SurroundDownmix::LoRo => 3,
    }
}

/// The downmix is in bits 6 to 4, and the phase shift in bits 1 and 0.
fn stereo_code(downmix: StereoDownmix) -> u8 {
    match downmix {
        StereoDownmix::LoRo => 0x10,
        StereoDownmix::ProLogic => 0x20,
        StereoDownmix::ProLogic2 => 0x30,
        StereoDownmix::ProLogic2Shifted => 0x31,
        StereoDownmix::Direct => 0x40,
    }
}

fn binaural_code(mode: HeadphoneDistance) -> u8 {
    match mode {
        HeadphoneDistance::Off => 0,
        HeadphoneDistance::Near => 1,
        HeadphoneDistance::Far => 2,
        HeadphoneDistance::Mid => 3,
        _ => 4,
    }
}

/// The option that has `code`.
fn option<T: Choice>(code: u8, code_of: fn(T) -> u8) -> Option<T> {
    T::ALL.iter().copied().find(|&option| code_of(option) == code)
}

impl Dbmd {
    /// None unless the chunk has a whole Atmos segment.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let atmos = segment(bytes, ATMOS).filter(|payload| payload.len() > SURROUND_DOWNMIX)?;
        let tool = atmos[TOOL].split(|&byte| byte == 0).next().unwrap_or_default();
        let first_frame = &atmos[FIRST_FRAME];
        let minutes = 60.0 * f64::from(first_frame[0]) + f64::from(first_frame[1]);
        let stereo = atmos[STEREO_DOWNMIX];
        let supplement = segment(bytes, SUPPLEMENT).filter(|payload| payload.starts_with(&SYNC));
        let trims = supplement.and_then(|payload| payload.get(TRIMS));
        let delivery = Delivery {
            tool: String::from_utf8_lossy(tool).into_owned(),
            frame_rate: option(atmos[FRAME_RATE] & 0x0F, frame_rate_code),
            surround_downmix: option(atmos[SURROUND_DOWNMIX] & 0x07, surround_code),
            stereo_downmix: option(stereo & 0x73, stereo_code).or(option(stereo & 0x70, stereo_code)),
            // An hour with its top bit set is negative, or is the mark for none.
            first_frame_of_action: (first_frame[0] < 0x80)
                .then(|| 60.0 * minutes + number(&first_frame[2..]) as f64 / 1e5),
            manual_trims: trims.filter(|all| all.chunks(TRIM_BYTES).any(|slot| slot[0] & 1 == 0)).map(<[u8]>::to_vec),
            ..Delivery::default()
        };
        // Each track has a byte for its trim, and after all of those one for headphones.
        let modes = supplement.and_then(|payload| {
            let tracks = number(payload.get(TRACK_COUNT)?) as usize;
            payload.get(TRIMS.end + tracks..TRIMS.end + 2 * tracks)
        });
        let mode = |byte: &u8| option(byte & 0x07, binaural_code).unwrap_or_default();
        Some(Self { delivery, binaural_modes: modes.unwrap_or_default().iter().map(mode).collect() })
    }

    /// The chunk, which names Periphon as its origin. What the delivery does not indicate is written as the default.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = VERSION.to_vec();
        for (id, payload) in [(DIGITAL_PLUS, digital_plus()), (ATMOS, self.atmos()), (SUPPLEMENT, self.supplement())] {
            let size = (payload.len() as u16).to_le_bytes();
            // The size's low byte, the payload and the checksum add up to zero.
            let checksum = payload.iter().fold(size[0], |sum, byte| sum.wrapping_add(*byte)).wrapping_neg();
            bytes.extend([&[id][..], &size, &payload, &[checksum]].concat());
        }
        bytes.push(0);
        bytes.resize(bytes.len().next_multiple_of(2), 0);
        bytes
    }

    fn atmos(&self) -> Vec<u8> {
        let Delivery { frame_rate, surround_downmix, stereo_downmix, first_frame_of_action, .. } = self.delivery;
        let mut payload = vec![0; ATMOS_BYTES];
        for (at, text) in [(0, &b"Created with Periphon"[..]), (TOOL.start, b"Periphon")] {
            payload[at..][..text.len()].copy_from_slice(text);
        }
        let version =
            [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")];
        payload[TOOL_VERSION].copy_from_slice(&version.map(|part| part.parse().unwrap_or(0)));
        payload[FRAME_RATE] = frame_rate_code(frame_rate.unwrap_or_default());
        payload[FIRST_FRAME.start] = NO_FIRST_FRAME;
        if let Some(seconds) = first_frame_of_action {
            const MINUTE: u64 = 6_000_000;
            let time = (seconds * 1e5).round() as u64;
            let clock = [(time / MINUTE / 60 % 24) as u8, (time / MINUTE % 60) as u8];
            payload[FIRST_FRAME].copy_from_slice(&[&clock[..], &((time % MINUTE) as u32).to_le_bytes()].concat());
        }
        payload[STEREO_DOWNMIX] = stereo_code(stereo_downmix.unwrap_or_default());
        payload[SURROUND_DOWNMIX] = UNSTATED | surround_code(surround_downmix.unwrap_or_default());
        payload
    }

    fn supplement(&self) -> Vec<u8> {
        let tracks = self.binaural_modes.len();
        let mut payload = vec![0; TRIMS.end + tracks];
        payload[..SYNC.len()].copy_from_slice(&SYNC);
        payload[TRACK_COUNT].copy_from_slice(&(tracks as u16).to_le_bytes());
        match &self.delivery.manual_trims {
            Some(trims) => payload[TRIMS].copy_from_slice(trims),
            None => payload[TRIMS].chunks_mut(TRIM_BYTES).for_each(|slot| slot[0] = 1),
        }
        payload.extend(self.binaural_modes.iter().map(|&mode| UNSTATED | binaural_code(mode)));
        payload
    }
}

/// The payload of the first segment with this `id`.
fn segment(chunk: &[u8], id: u8) -> Option<&[u8]> {
    let mut rest = chunk.get(VERSION.len()..)?;
    loop {
        let (&[own, low, high], tail) = rest.split_first_chunk().filter(|(header, _)| header[0] != 0)?;
        let (payload, tail) = tail.split_at_checked(u16::from_le_bytes([low, high]).into())?;
        if own == id {
            return Some(payload);
        }
        rest = tail.get(1..)?;
    }
}

/// The usual settings of a Dolby Digital Plus encoder, as real masters have them: 3/2 with an LFE, an original with
/// copyright, -3 dB on the centre and the surrounds in both downmixes, and the light profile of compression for film.
fn digital_plus() -> Vec<u8> {
    let mut payload = vec![0; 96];
    for (at, byte) in [(1, 0x47), (5, 0x60), (8, 0x24), (9, 0x24), (14, 2), (15, 2)] {
        payload[at] = byte;
    }
    payload
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rich() -> Dbmd {
        let delivery = Delivery {
            tool: "Periphon".to_owned(),
            frame_rate: Some(FrameRate::Fps2997Drop),
            surround_downmix: Some(SurroundDownmix::LoRo),
            stereo_downmix: Some(StereoDownmix::ProLogic2Shifted),
            first_frame_of_action: Some(3723.5),
            manual_trims: Some(vec![2; TRIMS.len()]),
            ..Delivery::default()
        };
        Dbmd { delivery, binaural_modes: HeadphoneDistance::ALL.repeat(25) }
    }

    #[test]
    fn what_is_written_is_read() {
        let read = Dbmd::decode(&rich().encode()).unwrap();
        assert_eq!(read.delivery, rich().delivery);
        assert_eq!(read.binaural_modes, rich().binaural_modes);
    }

    #[test]
    fn a_chunk_that_is_cut_or_changed_anywhere_gives_less_and_no_panic() {
        let bytes = rich().encode();
        for at in 0..bytes.len() - 3 {
            assert!(Dbmd::decode(&bytes[..at]).is_none_or(|read| read.binaural_modes.is_empty()), "{at}");
            let mut changed = bytes.clone();
            changed[at] = 0xFF;
            Dbmd::decode(&changed).inspect(|read| _ = read.encode());
        }
    }
}
