//! Running jobs on several threads, with their results in order.

use std::sync::{Mutex, PoisonError, mpsc};

use crate::error::{Error, Result};
use crate::process::sharing_keepers;

/// How far the workers may get ahead of a slow item. It bounds the results held in memory.
const MAX_AHEAD: usize = 1024;

/// Gives each item and its index to `work` on one of `jobs` threads, and each result to `done` on this
/// one, in the order of the items. An error from `done` ends it once the items begun have finished.
pub(super) fn for_each<Item: Sync, Output: Send>(
    items: &[Item],
    jobs: usize,
    work: impl Fn(usize, &Item) -> Output + Sync,
    mut done: impl FnMut(Output) -> Result<()>,
) -> Result<()> {
    let rest = Mutex::new(items.iter().enumerate());
    std::thread::scope(|scope| {
        let (queue, promises) = mpsc::sync_channel(MAX_AHEAD.max(jobs.min(items.len())));
        for _ in 0..jobs.min(items.len()) {
            let (queue, rest, work) = (queue.clone(), &rest, &work);
            // An item's place in the queue is taken under the same lock as the item.
            let take = move || {
                let mut rest = rest.lock().unwrap_or_else(PoisonError::into_inner);
                let (next, (result, promise)) = (rest.next()?, mpsc::sync_channel(1));
                queue.send(promise).ok().map(|()| (next, result))
            };
            std::thread::Builder::new()
                .spawn_scoped(scope, move || {
                    sharing_keepers(|| {
                        while let Some(((index, item), result)) = take() {
                            let _ = result.send(work(index, item));
                        }
                    });
                })
                .map_err(|error| Error::io("start a job", error))?;
        }
        drop(queue);
        promises
            .into_iter()
            .try_for_each(|promise| done(promise.recv().map_err(|error| Error::io("finish a job", error))?))
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn results_keep_their_order_when_the_first_item_ends_last() {
        let (items, both, mut results) = ([0, 1, 2, 3], Barrier::new(2), Vec::new());
        let work = |index: usize, item: &i32| {
            if index == 0 || index == 3 {
                both.wait();
            }
            *item
        };
        let done = |result: i32| {
            results.push(result);
            Ok(())
        };
        for_each(&items, 2, work, done).unwrap();
        assert_eq!(results, items);
    }
}
