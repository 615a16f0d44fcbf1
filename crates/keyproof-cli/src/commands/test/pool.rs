//! Running jobs on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use keyproof::internal::interrupted;

/// Gives each item to `work` on one of `jobs` threads, and each result to `done` on this one as it
/// comes. After an interrupt no item is begun and no result is reported.
pub(super) fn for_each<Item: Sync, Output: Send>(
    items: &[Item],
    jobs: usize,
    work: impl Fn(&Item) -> Output + Sync,
    mut done: impl FnMut(Output),
) -> anyhow::Result<()> {
    let next = AtomicUsize::new(0);
    let jobs = jobs.min(items.len());
    std::thread::scope(|scope| {
        // The bound keeps results from piling up behind a slow reader of our output.
        let (sender, results) = mpsc::sync_channel(jobs);
        for _ in 0..jobs {
            let (sender, next, work) = (sender.clone(), &next, &work);
            std::thread::Builder::new().spawn_scoped(scope, move || {
                while let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed)) {
                    if interrupted() || sender.send(work(item)).is_err() {
                        break;
                    }
                }
            })?;
        }
        drop(sender);
        results.into_iter().filter(|_| !interrupted()).for_each(&mut done);
        Ok(())
    })
}
