//! Audio of many channels, which an instance records beside its main events. Numbers are little-endian.
//!
//! An event has the instance's clock, its frames, the set of channels that sound, and then their samples with the number
//! of their bytes. Silence has no event.

use periphon_core::controls::SourceChoice;
use periphon_core::dsp::Channels;
use periphon_core::{Choice, MAX_CHANNELS};

use super::event::{MOST_FRAMES, take_array};
use super::packing;

/// No event is longer.
pub const MOST_BYTES: usize = 4 * MOST_FRAMES * MAX_CHANNELS + 32;

/// The byte of the first [`Stream::Source`]. The others follow in the order of their choices.
const FIRST_SOURCE: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// The LFE send, where it is a signal of its own.
    LfeSend,
    /// What a track sent to its host. Only its fader is worked out from that, so it is [packed](packing).
    Sent,
    /// What reached a Monitor.
    Heard,
    /// A bed's or an Ambisonic scene's channels, after their gain and their rotation.
    Source(SourceChoice),
}

impl Stream {
    /// It is never zero.
    pub fn byte(self) -> u8 {
        match self {
            Self::LfeSend => 1,
            Self::Sent => 2,
            Self::Heard => 3,
            Self::Source(source) => FIRST_SOURCE + source.index() as u8,
        }
    }

    pub fn of_byte(byte: u8) -> Option<Self> {
        let sources = SourceChoice::ALL.iter().filter(|source| source.channels() > 0).copied().map(Self::Source);
        [Self::LfeSend, Self::Sent, Self::Heard].into_iter().chain(sources).find(|stream| stream.byte() == byte)
    }
}

pub struct StreamEvent<'a> {
    /// How many samples the instance had recorded before it.
    pub clock: u64,
    pub frames: usize,
    /// A bit for each channel that has samples.
    channels: u64,
    samples: &'a [u8],
}

/// Adds an event for `channels`, unless they are silent.
pub fn put(bytes: &mut Vec<u8>, stream: Stream, clock: u64, channels: Channels) {
    let sounds = |samples: &[f32]| samples.iter().fold(0, |bits, sample| bits | sample.abs().to_bits()) != 0;
    let sounding = channels.iter().take(MAX_CHANNELS).enumerate().filter(|(_, samples)| sounds(samples));
    let set = sounding.fold(0u64, |set, (channel, _)| set | 1 << channel);
    if set == 0 {
        return;
    }
    bytes.extend(clock.to_le_bytes());
    bytes.extend((channels.frames() as u16).to_le_bytes());
    bytes.extend(set.to_le_bytes());
    let sounding = members(set).map(|channel| channels.channel(channel));
    with_length(bytes, |bytes| match stream {
        Stream::Sent => packing::pack(bytes, sounding),
        _ => sounding.for_each(|samples| bytes.extend(samples.iter().flat_map(|sample| sample.to_le_bytes()))),
    });
}

/// Adds what `put` adds, after the number of its bytes.
pub fn with_length(bytes: &mut Vec<u8>, put: impl FnOnce(&mut Vec<u8>)) {
    bytes.extend([0; 4]);
    let start = bytes.len();
    put(bytes);
    let length = (bytes.len() - start) as u32;
    bytes[start - 4..start].copy_from_slice(&length.to_le_bytes());
}

/// Takes from the front what [`with_length`] has added.
pub fn take_with_length<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = u32::from_le_bytes(take_array(bytes)?);
    bytes.split_off(..length as usize)
}

/// Takes one event from the front. None if it is not valid.
pub fn take<'a>(bytes: &mut &'a [u8]) -> Option<StreamEvent<'a>> {
    let clock = u64::from_le_bytes(take_array(bytes)?);
    let frames = usize::from(u16::from_le_bytes(take_array(bytes)?));
    let channels = u64::from_le_bytes(take_array(bytes)?);
    let samples = take_with_length(bytes)?;
    let is_valid = (1..=MOST_FRAMES).contains(&frames) && clock.checked_add(MOST_FRAMES as u64).is_some();
    is_valid.then_some(StreamEvent { clock, frames, channels, samples })
}

impl StreamEvent<'_> {
    /// Shows `take` each channel that sounds, with its samples. None if they are not valid.
    pub fn decode(&self, stream: Stream, mut take: impl FnMut(usize, &[f32])) -> Option<()> {
        if stream == Stream::Sent {
            return packing::unpack(self.samples, members(self.channels), self.frames, take);
        }
        let mut bytes = self.samples;
        let samples = &mut [0.0; MOST_FRAMES][..self.frames];
        for channel in members(self.channels) {
            for (sample, stored) in samples.iter_mut().zip(bytes.split_off(..4 * self.frames)?.as_chunks().0) {
                // A Monitor records whatever the host gives it.
                *sample = Some(f32::from_le_bytes(*stored)).filter(|it| it.abs() < packing::LOUDEST).unwrap_or(0.0);
            }
            take(channel, samples);
        }
        Some(())
    }
}

fn members(set: u64) -> impl Iterator<Item = usize> + Clone {
    (0..(u64::BITS - set.leading_zeros()) as usize).filter(move |channel| set >> channel & 1 == 1)
}
