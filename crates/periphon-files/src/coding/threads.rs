//! Sharing the objects between threads, each of which reads the audio for itself.

use std::thread;

use crate::Error;
use crate::programme::AudioSource;
use crate::programme::audio::SignalReader;

/// Each thread reads all of an interleaved file, so more would gain little.
const MOST_THREADS: usize = 4;

pub(super) struct Readers<'a>(Vec<SignalReader<'a>>);

impl<'a> Readers<'a> {
    pub fn new(source: &'a dyn AudioSource) -> Self {
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        Self((0..threads).map(|_| SignalReader::new(source)).collect())
    }

    /// Divides the `items` into runs, and does `work` on each run on a thread of its own.
    pub fn share<T: Send>(
        &mut self,
        items: &mut [T],
        work: impl Fn(&mut SignalReader, &mut [T]) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let runs = items.chunks_mut(items.len().div_ceil(self.0.len()).max(1));
        thread::scope(|scope| {
            let threads: Vec<_> =
                self.0.iter_mut().zip(runs).map(|(reader, run)| scope.spawn(|| work(reader, run))).collect();
            threads.into_iter().try_for_each(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}
