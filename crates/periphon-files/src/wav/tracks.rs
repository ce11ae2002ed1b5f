//! The channels of WAV files, as a programme's tracks.

use super::Reader;
use crate::programme::{AudioSource, DEFAULT_RATE, TrackReader};
use crate::{Error, Programme};

/// The channels of a wide file that are decoded together.
const GROUP: usize = 16;
/// The frames of them that stay in the processor's first cache.
const TILE: usize = 128;

/// Files at one sample rate. The tracks are counted through all of them.
struct Files {
    files: Vec<Reader>,
    /// For each track, the index of its file and its channel in that file.
    tracks: Vec<(usize, usize)>,
}

/// Makes `files`, which are at one sample rate, the programme's audio.
pub(crate) fn set_audio(programme: &mut Programme, files: Vec<Reader>) {
    if files.is_empty() {
        return;
    }
    let formats = files.iter().map(|file| file.format().samples);
    programme.sample_format = formats.max_by_key(|samples| (samples.is_float(), samples.bytes()));
    let others = files.iter().map(Reader::path).filter(|path| *path != programme.path);
    programme.companions.extend(others.map(ToOwned::to_owned));
    if files.iter().any(Reader::is_unsized) {
        programme.warn("its header gives no true length, as after a pipe, so it is read to its end".to_owned());
    }
    let mut tracks = Vec::new();
    for (index, file) in files.iter().enumerate() {
        tracks.extend((0..file.format().channels.into()).map(|channel| (index, channel)));
    }
    programme.audio = Some(Box::new(Files { files, tracks }));
}

impl AudioSource for Files {
    fn rate(&self) -> u32 {
        self.files.first().map_or(DEFAULT_RATE, |file| file.format().rate)
    }

    fn frames(&self) -> u64 {
        self.files.iter().map(Reader::frames).max().unwrap_or(0)
    }

    fn tracks(&self) -> usize {
        self.tracks.len()
    }

    fn reader(&self) -> Box<dyn TrackReader + '_> {
        Box::new(FilesReader { source: self, caches: vec![Cache::default(); self.files.len()] })
    }
}

/// The frames that were last read from a file. Its channels are interleaved, so one read serves them all.
#[derive(Clone, Default)]
struct Cache {
    /// The first frame and the number of frames.
    stretch: Option<(u64, usize)>,
    bytes: Vec<u8>,
    /// The first channel of the group that was last decoded.
    group: Option<usize>,
    /// That group's channels, one after another.
    decoded: Vec<f32>,
}

impl Cache {
    /// Decodes neighbouring channels together, a few frames at a time, so that their bytes are fetched from memory once.
    fn decode_group(&mut self, file: &Reader, first: usize, frames: usize) {
        let format = file.format();
        let channels = first..usize::from(format.channels).min(first + GROUP);
        self.decoded.resize(channels.len() * frames, 0.0);
        for (start, bytes) in (0..).step_by(TILE).zip(self.bytes.chunks(TILE * format.frame_bytes())) {
            for (channel, samples) in channels.clone().zip(self.decoded.chunks_exact_mut(frames)) {
                file.decode(bytes, channel, &mut samples[start..frames.min(start + TILE)]);
            }
        }
        self.group = Some(first);
    }
}

struct FilesReader<'a> {
    source: &'a Files,
    /// One for each file.
    caches: Vec<Cache>,
}

impl TrackReader for FilesReader<'_> {
    fn read(&mut self, track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
        let Some(&(index, channel)) = self.source.tracks.get(track) else {
            samples.fill(0.0);
            return Ok(());
        };
        let file = &self.source.files[index];
        let cache = &mut self.caches[index];
        if cache.stretch.is_none_or(|(start, frames)| start != first || frames < samples.len()) {
            cache.stretch = None;
            cache.group = None;
            file.fetch(first, samples.len(), &mut cache.bytes)?;
            cache.stretch = Some((first, samples.len()));
        }
        let frames = cache.bytes.len() / file.format().frame_bytes();
        // Callers take the channels in order, as a rule. One that is out of turn is not worth its whole group.
        let group = channel - channel % GROUP;
        if channel == group && cache.group != Some(group) && usize::from(file.format().channels) > GROUP && frames > 0 {
            cache.decode_group(file, group, frames);
        }
        if cache.group == Some(group) {
            samples.copy_from_slice(&cache.decoded[(channel - group) * frames..][..samples.len()]);
        } else {
            file.decode(&cache.bytes, channel, samples);
        }
        Ok(())
    }
}
