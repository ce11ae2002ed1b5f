//! Doing numbered jobs on several threads, and taking their results in order.

use std::sync::mpsc::sync_channel;
use std::thread;

use crate::Error;

/// More would only wait for the disk.
const MOST_THREADS: usize = 4;

/// Each thread makes one `worker`, and does some of the jobs with it. The first error ends them all.
///
/// Few results wait at any time, so memory does not grow with the number of jobs.
pub(super) fn in_order<W, T: Send>(
    jobs: usize,
    worker: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, usize) -> Result<T, Error> + Sync,
    mut take: impl FnMut(usize, T) -> Result<(), Error>,
) -> Result<(), Error> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    thread::scope(|scope| {
        let mut results = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = sync_channel(1);
            let worker = &worker;
            let work = &work;
            let run = move || {
                let mut worker = worker();
                _ = (first..jobs).step_by(threads).try_for_each(|job| sender.send(work(&mut worker, job)));
            };
            thread::Builder::new()
                .name("Periphon faders".to_owned())
                .spawn_scoped(scope, run)
                .map_err(Error::NoThread)?;
            results.push(receiver);
        }
        (0..jobs).try_for_each(|job| take(job, results[job % threads].recv().map_err(|_| Error::Panicked)??))
    })
}
