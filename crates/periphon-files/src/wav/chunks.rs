//! Finds a file's chunks, trusting none of their sizes.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::{Range, RangeInclusive};

use super::IN_DS64;
use crate::{Cause, limits};

pub(super) type ChunkId = [u8; 4];

/// More bytes than this after the audio are not a tag, but audio that the header has lost count of.
const LARGEST_TAG: u64 = 16 << 20;
/// The ids by which the next chunk is recognised, where a pad byte may be missing.
const KNOWN: [&ChunkId; 9] = [b"fmt ", b"data", b"chna", b"axml", b"bxml", b"dbmd", b"bext", b"iXML", b"LIST"];

/// A program that writes to a pipe cannot go back to fill in the sizes. It leaves one near 2 GB or 4 GB.
const PLACEHOLDERS: [RangeInclusive<u64>; 2] = [0x7FFF_0000..=0x8000_0000, 0xFFFF_0000..=0xFFFF_FFFF];

/// A file's chunks.
#[derive(Debug)]
pub(super) struct Chunks {
    /// Each one's id, with the place of its content in the file.
    places: Vec<(ChunkId, Range<u64>)>,
    /// True if the header does not give the audio's length, so that it is taken to run to the end of the file.
    pub is_unsized: bool,
    /// Whether the file begins with BW64.
    pub is_bw64: bool,
}

impl Chunks {
    /// The place of the first chunk with this id.
    pub fn find(&self, id: &ChunkId) -> Option<Range<u64>> {
        self.places.iter().find(|(found, _)| found == id).map(|(_, place)| place.clone())
    }
}

pub(super) fn list(file: &mut File) -> Result<Chunks, Cause> {
    let length = file.metadata()?.len();
    let start = bytes_at(file, 0, 12)?;
    let is_long = match start.as_chunks::<4>().0 {
        [kind, _, wave] if wave == b"WAVE" && [b"RIFF", b"RF64", b"BW64"].contains(&kind) => kind != b"RIFF",
        _ => return Err(Cause::Kind("a WAV, RF64 or BW64 file")),
    };
    let long_sizes = if is_long { ds64(file)? } else { Vec::new() };
    let size_of = |id: &[u8], size: u64| {
        let long = long_sizes.iter().find(|(listed, _)| listed == id).map(|&(_, size)| size);
        if size == u64::from(IN_DS64) { long } else { Some(size) }
    };
    let end = size_of(b"RIFF", number(&start[4..8])).map_or(length, |size| size.saturating_add(8));
    let mut chunks = Vec::<(ChunkId, Range<u64>)>::new();
    let mut at = 12;
    while length.saturating_sub(at) >= 8 {
        let header = bytes_at(file, at, 8)?;
        let Some((&id, size)) = header.split_first_chunk::<4>() else { break };
        let room = length - at - 8;
        let size = size_of(&id, number(size));
        // A placeholder may also be too small, and then the file's own size ends with it.
        let is_placeholder = |size: u64| {
            let is_wrong = size > room || (size + 1 < room && end <= at + 8 + size + 1);
            !is_long && is_wrong && PLACEHOLDERS.iter().any(|range| range.contains(&size))
        };
        if &id == b"data" && size.is_none_or(is_placeholder) {
            chunks.push((id, at + 8..length));
            return Ok(Chunks { places: chunks, is_unsized: true, is_bw64: start.starts_with(b"BW64") });
        }
        let size = size.unwrap_or(room);
        let is_name = id.iter().all(|byte| (b' '..=b'~').contains(byte));
        if !is_name || size > room {
            // Tags and padding may follow the file proper.
            let has_audio = chunks.iter().any(|(id, _)| id == b"data");
            if has_audio && (at >= end || id == [0; 4]) {
                // A header that was never finished, or whose sizes wrapped at 4 GB, would lose audio unnoticed.
                let unread = length - at;
                if chunks.last().is_some_and(|(id, data)| id == b"data" && (data.is_empty() || unread > LARGEST_TAG)) {
                    return Err(Cause::invalid("the size of its data chunk", format!("leaves {unread} bytes unread")));
                }
                break;
            }
            return Err(match is_name {
                true => Cause::Cut(format!("its {} chunk", String::from_utf8_lossy(&id).trim_end())),
                false => Cause::invalid("its list of chunks", format!("is damaged at byte {at}")),
            });
        }
        chunks.push((id, at + 8..at + 8 + size));
        limits::CHUNKS.check(chunks.len())?;
        at += 8 + size;
        // Some programs leave out the byte that pads an odd chunk.
        if size % 2 == 1 && !KNOWN.map(|id| &id[..]).contains(&&bytes_at(file, at, 4)?[..]) {
            at += 1;
        }
    }
    // Some programs count the first eight bytes too.
    if end > length + 8 {
        return Err(Cause::Cut("its list of chunks".to_owned()));
    }
    Ok(Chunks { places: chunks, is_unsized: false, is_bw64: start.starts_with(b"BW64") })
}

/// BS.2088 4: the sizes that do not fit in 32 bits.
fn ds64(file: &mut File) -> Result<Vec<(ChunkId, u64)>, Cause> {
    let header = bytes_at(file, 12, 8)?;
    let size = header.strip_prefix(b"ds64").ok_or_else(|| Cause::Missing("ds64 chunk".to_owned()))?;
    let body = bytes_at(file, 20, number(size).min(1024))?;
    let Some((fixed, table)) = body.split_at_checked(28) else { return Err(Cause::Cut("its ds64 chunk".to_owned())) };
    // In a file from a pipe they are left at zero, or at the largest number.
    if !(1..i64::MAX as u64).contains(&number(&fixed[..8])) {
        return Ok(Vec::new());
    }
    let table = table.as_chunks::<12>().0.iter().take(number(&fixed[24..]) as usize);
    let others = table.map(|&[a, b, c, d, ref size @ ..]| ([a, b, c, d], number(size)));
    Ok([(*b"RIFF", number(&fixed[..8])), (*b"data", number(&fixed[8..16]))].into_iter().chain(others).collect())
}

/// Fewer than `count` at the end of the file.
pub(super) fn bytes_at(file: &mut File, at: u64, count: u64) -> Result<Vec<u8>, Cause> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(at))?;
    file.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A little-endian number of up to eight bytes.
pub(crate) fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}
