//! Reading and writing the memory of a traced thread.

use std::io;
use std::ptr::without_provenance_mut;
use std::time::Duration;

use super::check;
use crate::system::Pid;

/// The unit of the fraction that follows the seconds in a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::system) enum Layout {
    Timespec,
    Timeval,
}

impl Layout {
    fn nanoseconds(self) -> u64 {
        match self {
            Self::Timespec => 1,
            Self::Timeval => 1000,
        }
    }

    pub(in crate::system) fn encode(self, time: Duration) -> [u64; 2] {
        [time.as_secs(), u64::from(time.subsec_nanos()) / self.nanoseconds()]
    }

    /// Fails as the kernel does on a time that is negative or malformed.
    pub(in crate::system) fn decode(self, [seconds, fraction]: [u64; 2]) -> io::Result<Duration> {
        let nanoseconds = fraction.saturating_mul(self.nanoseconds());
        if seconds.cast_signed() < 0 || nanoseconds >= 1_000_000_000 {
            return Err(io::Error::from_raw_os_error(libc::EINVAL));
        }
        Ok(Duration::new(seconds, nanoseconds as u32))
    }
}

/// The memory of the thread with this id.
#[derive(Clone, Copy, Debug)]
pub(in crate::system) struct Memory(pub(in crate::system) Pid);

impl Memory {
    /// Reads up to the first page that is not mapped, and returns the count.
    pub(in crate::system) fn read_some(self, address: u64, bytes: &mut [u8]) -> io::Result<usize> {
        let local = libc::iovec { iov_base: bytes.as_mut_ptr().cast(), iov_len: bytes.len() };
        let remote = libc::iovec { iov_base: without_provenance_mut(address as usize), iov_len: bytes.len() };
        // SAFETY: the kernel writes only within `bytes`, and checks the remote address itself.
        let count = unsafe { libc::process_vm_readv(self.0, &raw const local, 1, &raw const remote, 1, 0) };
        Ok(check(count as i64)? as usize)
    }

    pub(in crate::system) fn read(self, address: u64, length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; length];
        whole(self.read_some(address, &mut bytes)?, length)?;
        Ok(bytes)
    }

    pub(in crate::system) fn write(self, address: u64, bytes: &[u8]) -> io::Result<()> {
        let local = libc::iovec { iov_base: bytes.as_ptr().cast_mut().cast(), iov_len: bytes.len() };
        let remote = libc::iovec { iov_base: without_provenance_mut(address as usize), iov_len: bytes.len() };
        // SAFETY: the kernel only reads `bytes`, and what it writes is in another process.
        let count = unsafe { libc::process_vm_writev(self.0, &raw const local, 1, &raw const remote, 1, 0) };
        whole(check(count as i64)? as usize, bytes.len())
    }

    pub(in crate::system) fn read_words<const N: usize>(self, address: u64) -> io::Result<[u64; N]> {
        let mut words = [[0; 8]; N];
        whole(self.read_some(address, words.as_flattened_mut())?, N * 8)?;
        Ok(words.map(u64::from_ne_bytes))
    }

    pub(in crate::system) fn write_words<const N: usize>(
        self,
        address: u64,
        words: [u64; N],
    ) -> io::Result<()> {
        self.write(address, words.map(u64::to_ne_bytes).as_flattened())
    }

    pub(in crate::system) fn read_int(self, address: u64) -> io::Result<i32> {
        let mut bytes = [0; 4];
        whole(self.read_some(address, &mut bytes)?, bytes.len())?;
        Ok(i32::from_ne_bytes(bytes))
    }

    pub(in crate::system) fn read_time(self, address: u64, layout: Layout) -> io::Result<Duration> {
        layout.decode(self.read_words(address)?)
    }

    pub(in crate::system) fn write_time(
        self,
        address: u64,
        layout: Layout,
        time: Duration,
    ) -> io::Result<()> {
        self.write_words(address, layout.encode(time))
    }
}

fn whole(count: usize, wanted: usize) -> io::Result<()> {
    if count == wanted { Ok(()) } else { Err(io::Error::from_raw_os_error(libc::EFAULT)) }
}
