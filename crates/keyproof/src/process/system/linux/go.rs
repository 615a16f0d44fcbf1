//! Telling whether a Go program reads a file that it watches.
//!
//! Go's runtime adds each file to its epoll set on opening it, so the set does not say what is being
//! read. But each entry points to the runtime's record of the file, and that holds the goroutine that
//! waits for it. A record that does not look as expected counts as read.

use super::descriptors::EpollEntry;
use super::syscall::read_memory;

/// What the runtime asks for, and the two events that the kernel adds.
const EVENTS: u32 =
    (libc::EPOLLIN | libc::EPOLLOUT | libc::EPOLLRDHUP | libc::EPOLLET | libc::EPOLLERR | libc::EPOLLHUP)
        as u32;

/// Newer releases shift the pointer up, to make room for a counter. How far depends on the release.
const MAX_SHIFT: u32 = 16;

/// A smaller word is a flag or a counter, and not an address.
const MIN_ADDRESS: u64 = 1 << 24;

/// The start of the record: a link, the descriptor, and three words among which the reader is.
type Record = [u64; 5];

/// Whether the entry is Go's, and no goroutine waits for its file. `folder` is the thread's in /proc.
pub(super) fn is_only_open(entry: &EpollEntry, folder: &str) -> bool {
    let record_at = |address: u64| -> Option<Record> {
        let bytes = read_memory(folder, address, size_of::<Record>() as u64)?;
        let words: Vec<u64> = bytes.as_chunks::<8>().0.iter().copied().map(u64::from_ne_bytes).collect();
        words.try_into().ok()
    };
    // The usual shifts come first.
    let mut records =
        [0].into_iter().chain((1..=MAX_SHIFT).rev()).filter_map(|shift| record_at(entry.data >> shift));
    let is_for_it = |&[_, descriptor, ..]: &Record| i32::try_from(descriptor) == Ok(entry.fd);
    entry.events == EVENTS && records.find(is_for_it).is_some_and(has_no_reader)
}

/// The reader's place differs between releases. Its neighbours are flags and counters, and so is it
/// while it holds no goroutine's address.
fn has_no_reader([_, _, rest @ ..]: Record) -> bool {
    rest.iter().all(|&word| word < MIN_ADDRESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_waiting_goroutine_is_found_in_the_old_layout_and_the_new() {
        assert!(has_no_reader([0, 3, 0, 0, 1]) && has_no_reader([0, 3, 1, 0x10, 0]));
        assert!(!has_no_reader([0, 3, 0, 0xc0_0000_01a0, 1]));
        assert!(!has_no_reader([0, 3, 1, 0x10, 0xc0_0000_01a0]));
    }
}
