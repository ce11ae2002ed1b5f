//! One track's passes, laid out on the song with the last pass on top.

use std::collections::BTreeMap;
use std::ops::Range;

use periphon_core::model::{Decimator, Keyframe};

use super::read::Pass;

/// A part of a pass that no later one has covered.
#[derive(Clone)]
pub(super) struct Piece {
    pub pass: Pass,
    /// The index of the recording that it is in, among those of its track.
    pub recording: usize,
}

/// Pieces that do not overlap, by their first sample.
#[derive(Default)]
pub(super) struct Timeline(BTreeMap<i64, Piece>);

impl Timeline {
    /// Lays a pass over the earlier ones.
    pub fn overlay(&mut self, pass: Pass, recording: usize) {
        let Range { start, end } = pass.span.clone();
        if start >= end {
            return;
        }
        let covered = self.0.range(..end).rev().map(|(_, piece)| piece).take_while(|piece| piece.pass.span.end > start);
        for old in covered.cloned().collect::<Vec<_>>() {
            self.0.remove(&old.pass.span.start);
            for uncovered in [old.pass.span.start..start, end..old.pass.span.end] {
                self.insert(&old, uncovered);
            }
        }
        self.insert(&Piece { pass, recording }, start..end);
    }

    /// Adds the part of `whole` that is in these samples of the song, if there are any.
    fn insert(&mut self, whole: &Piece, span: Range<i64>) {
        if !span.is_empty() {
            let clock = whole.pass.clock.map(|clock| clock + (span.start - whole.pass.span.start) as u64);
            self.0.insert(span.start, Piece { pass: Pass { span, clock }, recording: whole.recording });
        }
    }

    /// In order of time.
    pub fn into_pieces(self) -> Vec<Piece> {
        self.0.into_values().collect()
    }
}

/// Joins the keyframes of each piece, which are timed by its recording, into one run.
///
/// The run is timed in samples from `origin`, which is a sample of the song.
pub(super) fn splice<'a>(pieces: impl Iterator<Item = (&'a Pass, &'a [Keyframe])>, origin: i64) -> Vec<Keyframe> {
    let mut joined = Decimator::new(0.0, 0.0);
    for (Pass { span, clock }, keyframes) in pieces {
        // The piece's first and last sample, by its recording's clock.
        let first = clock.unwrap_or(0) as f64;
        let last = first + (span.end - span.start - 1) as f64;
        let later = &keyframes[keyframes.partition_point(|keyframe| keyframe.time <= first)..];
        let inner = later.iter().copied().take_while(|keyframe| keyframe.time < last);
        let at = |time| Keyframe { time, metadata: Keyframe::metadata_at(keyframes, time) };
        // Through a gap, the object rests where the piece before left it.
        let rest = joined.last().map(|keyframe| Keyframe { time: first - 1.0, ..*keyframe });
        for keyframe in rest.into_iter().chain([at(first)]).chain(inner).chain([at(last)]) {
            let time = keyframe.time - first + (span.start - origin) as f64;
            if joined.last().is_none_or(|before| before.time < time) {
                joined.push(Keyframe { time, ..keyframe });
            }
        }
    }
    joined.finish()
}
