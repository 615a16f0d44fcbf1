//! Preparing a process that has just executed a program.
//!
//! The tracer needs a little writable memory in each process. It gets that by moving the arrays at the
//! top of the new stack (arguments, environment, auxiliary vector) down, before the first instruction
//! runs. The gap holds the *record*, from which the vDSO reads the time, and room for a few paths.

use std::io;

use super::Pid;
use super::arch::Registers;
use super::os::memory::{Layout, Memory};
use super::random::Random;
use super::time::Time;
use super::vdso::Vdso;

/// The record begins with the count of readings left, before the vDSO must make the system call.
pub(super) const MONOTONIC_OFFSET: u64 = 8;
pub(super) const REALTIME_OFFSET: u64 = 24;
pub(super) const MICROSECONDS_OFFSET: u64 = 40;
const PATHS_OFFSET: u64 = 48;

/// Several threads may each be opening a path at once, so the places are used in turn.
const PATH_COUNT: u64 = 16;
const PATH_SIZE: u64 = 32;

/// A multiple of 16, so that the stack stays aligned.
const GAP_SIZE: u64 = PATHS_OFFSET + PATH_COUNT * PATH_SIZE;

/// The tracer's memory in one process. A forked child has it at the same address.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record(u64);

impl Record {
    /// Sets the time, and how often the process may read it before it counts as spinning.
    pub(super) fn write(self, memory: Memory, time: &Time, readings: u64) -> io::Result<()> {
        let [monotonic, realtime] =
            [time.monotonic(), time.realtime()].map(|time| Layout::Timespec.encode(time));
        memory.write_words(
            self.0,
            [readings, monotonic[0], monotonic[1], realtime[0], realtime[1], realtime[1] / 1000],
        )
    }

    pub(super) fn has_readings_left(self, memory: Memory) -> io::Result<bool> {
        Ok(memory.read_words::<1>(self.0)?[0].cast_signed() >= 0)
    }

    /// Puts a short path where a system call can read it, and returns the address.
    pub(super) fn place_path(self, memory: Memory, turn: u64, path: &str) -> io::Result<u64> {
        debug_assert!((path.len() as u64) < PATH_SIZE);
        let address = self.0 + PATHS_OFFSET + turn % PATH_COUNT * PATH_SIZE;
        memory.write(address, &[path.as_bytes(), &[0]].concat())?;
        Ok(address)
    }
}

/// Makes room for the record, points the vDSO at it, and replaces the kernel's random bytes.
pub(super) fn prepare(pid: Pid, vdso: Option<&Vdso>, random: &mut Random) -> io::Result<Record> {
    let memory = Memory(pid);
    let mut registers = Registers::load(pid)?;
    let top = registers.stack_pointer();
    let Arrays { words, vector } = Arrays::read(memory, top)?;
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
    memory.write(top - GAP_SIZE, &bytes)?;
    registers.set_stack_pointer(top - GAP_SIZE);
    registers.store()?;

    let record = top - GAP_SIZE + bytes.len() as u64;
    for &[key, address] in words[vector..].as_chunks::<2>().0 {
        match (key, vdso) {
            (libc::AT_SYSINFO_EHDR, Some(vdso)) => vdso.install(pid, address, record)?,
            (libc::AT_RANDOM, _) => memory.write(address, &random.bytes(16))?,
            _ => {}
        }
    }
    Ok(Record(record))
}

/// The words at the top of a new stack.
#[derive(Debug, PartialEq)]
struct Arrays {
    words: Vec<u64>,
    /// Where the auxiliary vector begins.
    vector: usize,
}

impl Arrays {
    fn read(memory: Memory, top: u64) -> io::Result<Self> {
        let mut size = 2048;
        loop {
            let mut words = vec![[0; 8]; size / 8];
            let count = memory.read_some(top, words.as_flattened_mut())?;
            if let Some(arrays) =
                Self::parse(words[..count / 8].iter().copied().map(u64::from_ne_bytes).collect())
            {
                return Ok(arrays);
            }
            if count < size {
                return Err(io::Error::other("its stack has an unknown layout"));
            }
            size *= 8;
        }
    }

    /// `None` if the words end before the arrays do.
    fn parse(mut words: Vec<u64>) -> Option<Self> {
        let environment = usize::try_from(*words.first()?).ok()?.checked_add(2)?;
        let vector = environment + words.get(environment..)?.iter().position(|&word| word == 0)? + 1;
        let entries =
            words[vector..].as_chunks::<2>().0.iter().position(|entry| entry[0] == libc::AT_NULL)?;
        words.truncate(vector + 2 * (entries + 1));
        Some(Self { words, vector })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arrays_end_with_the_auxiliary_vector() {
        let words = vec![1, 900, 0, 901, 902, 0, libc::AT_FLAGS, 0, libc::AT_RANDOM, 800, 0, 0, 77, 77];
        assert_eq!(Arrays::parse(words.clone()), Some(Arrays { words: words[..12].to_vec(), vector: 6 }));
        assert_eq!(Arrays::parse(words[..11].to_vec()), None);
    }
}
