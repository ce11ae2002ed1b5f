//! Writes a file of any length as a stream.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{EXTENSIBLE, FLOAT, Format, IN_DS64, PCM};
use crate::{Cause, Error};

/// What follows the format tag in the GUID of an extensible file's sub-format.
const GUID_TAIL: [u8; 14] = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];

/// Writes beside its target, which only [`Writer::finish`] touches. Dropping it leaves nothing behind.
///
/// The file is a plain WAV up to 4 GB. Past that it is BW64 if it has a `chna` chunk, and RF64 if not.
pub struct Writer {
    // Declared first so that it is closed before `partial` is removed.
    file: BufWriter<File>,
    /// The file under its temporary name.
    partial: TempPath,
    target: PathBuf,
    format: Format,
    data_bytes: u64,
    /// The chunks that follow the audio.
    chunks: Vec<[u8; 4]>,
    /// Whether it is RF64 past 4 GB even with a `chna` chunk.
    pub(crate) prefers_rf64: bool,
    /// A buffer for samples as the file has them.
    encoded: Vec<u8>,
}

impl Writer {
    /// Begins a file that [`Writer::finish`] will put at `path`. The [module](crate::wav) has an example.
    pub fn create(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::start(path, format).map_err(|error| Cause::Write(error).in_file(path))
    }

    fn start(path: &Path, format: Format) -> io::Result<Self> {
        if format.rate == 0 || !(1..=usize::from(u16::MAX)).contains(&format.frame_bytes()) {
            return Err(io::Error::other("a WAV file cannot have that rate or that number of channels"));
        }
        let target = resolve(path)?;
        let mut builder = tempfile::Builder::new();
        let partial =
            builder.prefix(".periphon-").suffix(".part").make_in(folder_of(&target), |path| File::create_new(path))?;
        let (file, partial) = partial.into_parts();
        let file = BufWriter::with_capacity(1 << 16, file);
        let mut writer = Self {
            file,
            partial,
            target,
            format,
            data_bytes: 0,
            chunks: Vec::new(),
            prefers_rf64: false,
            encoded: Vec::new(),
        };
        writer.file.write_all(&writer.header(0))?;
        Ok(writer)
    }

    /// Appends whole frames of interleaved samples. All audio comes before any [`Writer::chunk`].
    pub fn write(&mut self, samples: &[f32]) -> Result<(), Error> {
        self.attempt(|writer| {
            if !writer.chunks.is_empty() || !samples.len().is_multiple_of(writer.format.channels.into()) {
                return Err(io::Error::other("audio must come in whole frames, and before other chunks"));
            }
            writer.format.samples.encode(samples, &mut writer.encoded);
            writer.data_bytes += writer.encoded.len() as u64;
            writer.file.write_all(&writer.encoded)
        })
    }

    /// Appends a chunk of under 4 GB, such as `chna`, `axml` or `dbmd`, whose content `fill` writes.
    pub fn chunk(&mut self, id: [u8; 4], fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        self.chunks.push(id);
        self.attempt(|writer| {
            let start = writer.pad()?;
            writer.file.write_all([id, [0; 4]].as_flattened())?;
            fill(&mut writer.file)?;
            let size = u32::try_from(writer.file.stream_position()? - start - 8).ok().filter(|&size| size != IN_DS64);
            let size = size.ok_or_else(|| io::Error::other("its metadata is over 4 GB"))?;
            writer.file.seek(SeekFrom::Start(start + 4))?;
            writer.file.write_all(&size.to_le_bytes())?;
            writer.file.seek(SeekFrom::End(0)).map(drop)
        })
    }

    /// Completes the file and puts it in its target's place.
    pub fn finish(self) -> Result<(), Error> {
        Self::finish_all([self])
    }

    /// As [`Self::finish`], but no file takes its place until all of them are complete.
    pub fn finish_all(writers: impl IntoIterator<Item = Self>) -> Result<(), Error> {
        let complete = |mut writer: Self| {
            writer.attempt(|writer| {
                let length = writer.pad()?;
                writer.file.rewind()?;
                writer.file.write_all(&writer.header(length - 8))?;
                writer.file.flush()
            })?;
            Ok((writer.partial, writer.target))
        };
        for (partial, target) in writers.into_iter().map(complete).collect::<Result<Vec<_>, Error>>()? {
            partial.persist(&target).map_err(|failure| Cause::Write(failure.error).in_file(&target))?;
        }
        Ok(())
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<(), Error> {
        step(self).map_err(|error| Cause::Write(error).in_file(&self.target))
    }

    /// Brings the file to an even length, and returns that.
    fn pad(&mut self) -> io::Result<u64> {
        let length = self.file.stream_position()?;
        self.file.write_all(&[0][..length as usize % 2])?;
        Ok(length.next_multiple_of(2))
    }

    /// Everything before the samples. A `JUNK` chunk keeps the place of the `ds64` (BS.2088 2.5).
    fn header(&self, riff_bytes: u64) -> Vec<u8> {
        let is_long = riff_bytes >= u64::from(IN_DS64);
        let size = |bytes: u64| if is_long { IN_DS64 } else { bytes as u32 }.to_le_bytes();
        let mut ds64 = [0; 28];
        let (kind, first) = if is_long {
            let sizes = [riff_bytes, self.data_bytes, self.data_bytes / self.format.frame_bytes() as u64];
            ds64[..24].copy_from_slice(sizes.map(u64::to_le_bytes).as_flattened());
            (if self.chunks.contains(b"chna") && !self.prefers_rf64 { b"BW64" } else { b"RF64" }, b"ds64")
        } else {
            (b"RIFF", b"JUNK")
        };
        let chunk = |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
        let first = chunk(first, &ds64);
        let format = chunk(b"fmt ", &self.format.to_bytes());
        [&kind[..], &size(riff_bytes), b"WAVE", &first, &format, b"data", &size(self.data_bytes)].concat()
    }
}

/// The file that writing to `path` would change. Renaming would replace a link or a device itself.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    let target = if path.is_symlink() { path.canonicalize()? } else { path.to_owned() };
    if target.file_name().is_none() || target.metadata().is_ok_and(|found| !found.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    Ok(target)
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Format {
    fn to_bytes(self) -> Vec<u8> {
        let tag = if self.samples.is_float() { FLOAT } else { PCM };
        let frame = self.frame_bytes() as u16;
        let bits = (8 * self.samples.bytes() as u16).to_le_bytes();
        let mut bytes = self.mask.map_or(tag, |_| EXTENSIBLE).to_le_bytes().to_vec();
        bytes.extend(self.channels.to_le_bytes());
        bytes.extend([self.rate, self.rate.saturating_mul(frame.into())].map(u32::to_le_bytes).as_flattened());
        bytes.extend([frame.to_le_bytes(), bits].as_flattened());
        match self.mask {
            Some(mask) => {
                bytes.extend([&[22, 0], &bits[..], &mask.to_le_bytes(), &tag.to_le_bytes(), &GUID_TAIL].concat())
            }
            None if self.samples.is_float() => bytes.extend([0, 0]),
            None => {}
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wav::SampleFormat;

    #[test]
    fn past_4_gb_a_master_is_bw64_unless_it_prefers_rf64() {
        let folder = tempfile::tempdir().unwrap();
        let format = Format { channels: 2, rate: 48_000, samples: SampleFormat::Int24, mask: None };
        let mut writer = Writer::create(folder.path().join("master.wav"), format).unwrap();
        writer.chunk(*b"chna", |_| Ok(())).unwrap();
        assert!(writer.header(1 << 32).starts_with(b"BW64"));
        writer.prefers_rf64 = true;
        assert!(writer.header(1 << 32).starts_with(b"RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0\0\0\0\0\x01\0\0\0"));
        assert!(writer.header(1 << 31).starts_with(b"RIFF"));
    }
}
