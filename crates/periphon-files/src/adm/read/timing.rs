//! Repairs the times of blocks, which tools round (Tech 3388 6.4).

use crate::time::{Span, Time, Timed};

/// Times with five decimals pack by 10 µs. A sample at 48 kHz is longer than this, so a gap of one is kept.
const ROUNDING: Time = Time::microseconds(15);

/// The repairs in the whole file, which are reported together.
#[derive(Clone, Copy, Default)]
pub(super) struct TimeRepairs {
    /// How many blocks were changed.
    count: u64,
    /// The largest change, in seconds.
    largest: f64,
    /// How many real gaps were left as they are.
    gaps: u64,
}

impl TimeRepairs {
    fn note(&mut self, seconds: f64) {
        self.count += 1;
        self.largest = self.largest.max(seconds);
    }

    /// Sorts the blocks, and ends each where the next starts unless a real gap parts them.
    /// `interpolation_length` gives a block's interpolation length, which the mixer cuts to the block's.
    pub fn join<T>(&mut self, blocks: &mut Vec<Timed<T>>, close_gaps: bool, interpolation_length: impl Fn(&T) -> f64) {
        blocks.shrink_to_fit();
        if !blocks.is_sorted_by_key(|block| block.span) {
            blocks.sort_by_key(|block| block.span);
        }
        for index in 0..blocks.len() {
            let end = blocks[index].span.end;
            let next = blocks.get(index + 1).map_or(end, |next| next.span.start);
            let block = &mut blocks[index];
            let mut change = 0.0;
            if next > end + ROUNDING && !close_gaps {
                self.gaps += 1;
            } else if next != end {
                block.span.end = next;
                change = Span { start: end.min(next), end: end.max(next) }.seconds();
            }
            // Single precision must not count as an excess.
            let excess = interpolation_length(&block.value) * (1.0 - 1e-6) - block.span.seconds();
            if excess.is_finite() {
                change = excess.max(change);
            }
            if change > 0.0 {
                self.note(change);
            }
        }
    }

    /// Notes a last block that outlasts its object. The mixer cuts it off.
    pub fn fit<T>(&mut self, blocks: &[Timed<T>], window: Span) {
        let end = blocks.last().map_or(Time::NEVER, |last| window.start + last.span.end);
        if end != Time::NEVER && end > window.end {
            self.note((end - window.end).seconds());
        }
    }

    pub fn has_any(self) -> bool {
        self.count > 0
    }

    pub fn warnings(self) -> impl Iterator<Item = String> {
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        let Self { count, largest, gaps } = self;
        let extent = match largest.is_finite() {
            true => format!("by at most {:.3} ms", 1e3 * largest),
            false => "some of which had no end".to_owned(),
        };
        let repaired = (count > 0).then(|| format!("repaired the times of {count} block{}, {extent}", plural(count)));
        repaired.into_iter().chain((gaps > 0).then(|| format!("its blocks leave {gaps} silent gap{}", plural(gaps))))
    }
}
