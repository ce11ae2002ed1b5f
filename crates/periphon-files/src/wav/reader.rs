//! Reads any stretch of a file's audio, from any thread.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Take};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::chunks::{self, ChunkId, Chunks, number};
use super::{EXTENSIBLE, FLOAT, Format, PCM, SampleFormat};
use crate::{Cause, Error, limits};

/// What follows the format tag in the sub-format GUID of a B-format (`.amb`) file.
const B_FORMAT_GUID_TAIL: [u8; 14] = [0, 0, 0x21, 0x07, 0xD3, 0x11, 0x86, 0x44, 0xC8, 0xC1, 0xCA, 0, 0, 0];

/// An open WAV, RF64 or BW64 file. The [module](crate::wav) has an example.
#[derive(Debug)]
pub struct Reader {
    path: PathBuf,
    file: Mutex<File>,
    format: Format,
    /// Where the samples are, in bytes.
    data: Range<u64>,
    chunks: Chunks,
    is_b_format: bool,
}

impl Reader {
    /// Reads the headers, and none of the audio.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::start(path.as_ref()).map_err(|cause| cause.in_file(path.as_ref()))
    }

    fn start(path: &Path) -> Result<Self, Cause> {
        // Opening a pipe would wait for ever.
        if !path.metadata()?.is_file() {
            return Err(Cause::Kind("an ordinary file"));
        }
        let mut file = File::open(path)?;
        let chunks = chunks::list(&mut file)?;
        let need = |id: &ChunkId, name: &str| chunks.find(id).ok_or_else(|| Cause::Missing(format!("{name} chunk")));
        let fmt = need(b"fmt ", "fmt")?;
        let data = need(b"data", "data")?;
        let fmt = chunks::bytes_at(&mut file, fmt.start, (fmt.end - fmt.start).min(40))?;
        let format = parse_format(&fmt)?;
        let is_b_format = fmt.get(26..) == Some(&B_FORMAT_GUID_TAIL);
        Ok(Self { path: path.to_owned(), file: Mutex::new(file), format, data, chunks, is_b_format })
    }

    /// What its `fmt ` chunk says.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The length of its audio.
    pub fn frames(&self) -> u64 {
        (self.data.end - self.data.start) / self.format.frame_bytes() as u64
    }

    /// Fills `samples` with one channel, counted from 0, from the frame `first` on. Past the end is silence.
    pub fn read(&self, channel: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        if channel >= self.format.channels.into() {
            return Err(Cause::Missing(format!("track {}", channel.saturating_add(1))).in_file(&self.path));
        }
        let mut bytes = Vec::new();
        self.fetch(first, samples.len(), &mut bytes)?;
        self.decode(&bytes, channel, samples);
        Ok(())
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Whether its sub-format says that it is Furse-Malham Ambisonics.
    pub(crate) fn is_b_format(&self) -> bool {
        self.is_b_format
    }

    /// Whether its header lacks the audio's length, as that of a file from a pipe does.
    pub(crate) fn is_unsized(&self) -> bool {
        self.chunks.is_unsized
    }

    pub(crate) fn is_bw64(&self) -> bool {
        self.chunks.is_bw64
    }

    pub(crate) fn has_chunk(&self, id: &ChunkId) -> bool {
        self.chunks.find(id).is_some()
    }

    /// Replaces `bytes` with `count` frames as the file has them.
    pub(crate) fn fetch(&self, first: u64, count: usize, bytes: &mut Vec<u8>) -> Result<(), Error> {
        let frame = self.format.frame_bytes();
        bytes.resize(count * frame, 0);
        let (present, absent) =
            bytes.split_at_mut(self.frames().saturating_sub(first).min(count as u64) as usize * frame);
        absent.fill(0);
        if present.is_empty() {
            return Ok(());
        }
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let read =
            file.seek(SeekFrom::Start(self.data.start + first * frame as u64)).and_then(|_| file.read_exact(present));
        read.map_err(|error| Cause::Read(error).in_file(&self.path))
    }

    /// One channel of what [`Reader::fetch`] gave.
    pub(crate) fn decode(&self, bytes: &[u8], channel: usize, samples: &mut [f32]) {
        self.format.samples.decode(bytes, self.format.channels.into(), channel, samples);
    }

    /// The content of the first chunk with this id, as a stream.
    pub(crate) fn chunk(&self, id: &ChunkId) -> Result<Option<Take<File>>, Cause> {
        let Some(place) = self.chunks.find(id) else { return Ok(None) };
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(place.start))?;
        Ok(Some(file.take(place.end - place.start)))
    }
}

fn parse_format(bytes: &[u8]) -> Result<Format, Cause> {
    let field =
        |place: Range<usize>| bytes.get(place).map(number).ok_or_else(|| Cause::Cut("its fmt chunk".to_owned()));
    let tag = field(0..2)?;
    let channels = field(2..4)?;
    let rate = field(4..8)?;
    let frame = field(12..14)?;
    let bits = field(14..16)?;
    let (tag, mask) = if tag == u64::from(EXTENSIBLE) { (field(24..26)?, field(20..24)?) } else { (tag, 0) };
    limits::TRACKS.check(channels)?;
    if channels == 0
        || rate == 0
        || rate > 3_072_000
        || frame == 0
        || frame % channels != 0
        || bits > frame / channels * 8
    {
        let fault = format!("is impossible: {channels} channels of {bits} bits in {frame} bytes, at {rate} Hz");
        return Err(Cause::invalid("its fmt chunk", fault));
    }
    let samples = match (tag as u16, frame / channels) {
        (PCM, 2) => SampleFormat::Int16,
        (PCM, 3) => SampleFormat::Int24,
        (PCM, 4) => SampleFormat::Int32,
        (FLOAT, 4) => SampleFormat::Float32,
        (FLOAT, 8) => SampleFormat::Float64,
        _ => return Err(Cause::Kind("made of 16, 24 or 32-bit PCM or of floating-point samples")),
    };
    Ok(Format { channels: channels as u16, rate: rate as u32, samples, mask: (mask != 0).then_some(mask as u32) })
}
