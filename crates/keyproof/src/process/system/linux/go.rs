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

/// Since Go 1.21 the pointer is shifted by this much, to make room for a counter.
const TAG_BITS: u32 = 16;

/// The start of the record: a link, the descriptor, and three words among which the reader is.
type Record = [u64; 5];

/// Whether the entry is Go's, and no goroutine waits for its file. `folder` is the thread's in /proc.
pub(super) fn is_only_open(entry: &EpollEntry, folder: &str) -> bool {
    let record_at = |address: u64| -> Option<Record> {
        let bytes = read_memory(folder, address, size_of::<Record>() as u64)?;
        let words: Vec<u64> = bytes.as_chunks::<8>().0.iter().copied().map(u64::from_ne_bytes).collect();
        words.try_into().ok()
    };
    entry.events == EVENTS
        && [entry.data, entry.data >> TAG_BITS]
            .into_iter()
            .filter_map(record_at)
            .any(|record| has_no_reader(record, entry.fd))
}

/// The reader's place differs between releases. Its neighbours are flags and counters, and so is it
/// while it holds no goroutine's address.
fn has_no_reader([_, descriptor, rest @ ..]: Record, fd: i32) -> bool {
    i32::try_from(descriptor) == Ok(fd) && rest.iter().all(|&word| u32::try_from(word).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_waiting_goroutine_is_found_in_the_old_layout_and_the_new() {
        assert!(has_no_reader([0, 3, 0, 0, 1], 3) && has_no_reader([0, 3, 1, 0x10, 0], 3));
        assert!(!has_no_reader([0, 3, 0, 0xc0_0000_01a0, 1], 3));
        assert!(!has_no_reader([0, 3, 1, 0x10, 0xc0_0000_01a0], 3));
        assert!(!has_no_reader([0, 4, 0, 0, 0], 3), "it is not the record of this descriptor");
    }
}
