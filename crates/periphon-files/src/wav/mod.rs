//! WAV, RF64 and BW64 files (ITU-R BS.2088).
//!
//! ```
//! use periphon_files::wav::{Format, Reader, SampleFormat, Writer};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("stereo.wav");
//! let format = Format { channels: 2, rate: 48_000, samples: SampleFormat::Int24, mask: None };
//! let mut writer = Writer::create(&path, format)?;
//! writer.write(&[0.5, -0.5, 0.25, -0.25])?;
//! writer.finish()?;
//!
//! let mut right = [0.0; 2];
//! Reader::open(&path)?.read(1, 0, &mut right)?;
//! assert_eq!(right, [-0.5, -0.25]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod bext;
pub(crate) mod channel_map;
mod chunks;
pub(crate) mod label;
mod mask;
mod plain;
mod reader;
mod tracks;
pub(crate) mod writer;

pub use crate::samples::SampleFormat;
pub(crate) use chunks::number;
pub(crate) use plain::PlainReader;
pub use reader::Reader;
pub(crate) use tracks::set_audio;
pub use writer::Writer;

/// What a file's `fmt ` chunk says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// How many samples a frame has.
    pub channels: u16,
    /// Samples per second.
    pub rate: u32,
    /// How each sample is stored.
    pub samples: SampleFormat,
    /// The WAVE channel mask. Give one only when the channels really are in its order.
    pub mask: Option<u32>,
}

impl Format {
    fn frame_bytes(self) -> usize {
        usize::from(self.channels) * self.samples.bytes()
    }
}

// The format tags of a `fmt ` chunk.
const PCM: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xFFFE;
/// A size of this value stands for the one in the `ds64` chunk.
const IN_DS64: u32 = u32::MAX;
