//! Changing a process's vDSO so that it gives the virtual time.
//!
//! Hiding the vDSO would cost a stop for each reading of the clock, and some runtimes would still find
//! it through /proc. So the code from `arch` is written over the image's section headers, which nothing
//! needs at run time, and the symbols of the clock's functions are pointed at it.
//!
//! That code begins with a header: the address of the process's record of the time, then 16-bit offsets
//! of the [`FUNCTIONS`] and of its own end.

use std::io;

use super::Pid;
use super::arch::VDSO_PREFIX;
use super::os::memory::Memory;
use super::os::{self, ptrace};

/// The clocks that the code reads from the record, as sets of bits. For others it makes the system call.
pub(super) const REALTIME_CLOCKS: u32 = 1 << libc::CLOCK_REALTIME | 1 << libc::CLOCK_REALTIME_COARSE;
pub(super) const MONOTONIC_CLOCKS: u32 = 1 << libc::CLOCK_MONOTONIC
    | 1 << libc::CLOCK_MONOTONIC_RAW
    | 1 << libc::CLOCK_MONOTONIC_COARSE
    | 1 << libc::CLOCK_BOOTTIME;

const FUNCTIONS: [&str; 4] = ["clock_gettime", "gettimeofday", "time", "getrandom"];
const CODE_HEADER_SIZE: usize = 24;

/// Sizes, and the offsets of fields, in a 64-bit ELF file.
const ELF_HEADER_SIZE: usize = 64;
const E_SHOFF: usize = 40;
const E_SHNUM: usize = 60;
const SECTION_HEADER_SIZE: usize = 64;
const SH_TYPE: usize = 4;
const SH_ADDR: usize = 16;
const SH_OFFSET: usize = 24;
const SH_SIZE: usize = 32;
const SH_LINK: usize = 40;
const SHT_DYNSYM: usize = 11;
const SYMBOL_SIZE: usize = 24;
const ST_VALUE: usize = 8;

/// The changes to make. Every 64-bit process has the same vDSO, so they are worked out from our own.
#[derive(Debug)]
pub(super) struct Vdso {
    /// Each word that changes, with its offset.
    words: Vec<(u64, u64)>,
    /// Where the code goes.
    code_offset: u64,
}

impl Vdso {
    /// `None` if the kernel gives processes no vDSO.
    pub(super) fn prepare() -> io::Result<Option<Self>> {
        let Some(base) = os::vdso_address() else { return Ok(None) };
        let memory = Memory(os::own_pid());
        let unknown = || io::Error::other("the kernel's vDSO has an unknown layout");
        let header = memory.read(base, ELF_HEADER_SIZE)?;
        let image = memory.read(base, section_headers(&header).ok_or_else(unknown)?.end)?;
        let code_header = memory.read(os::vdso_code_address(), CODE_HEADER_SIZE)?;
        let code_length = function_offset(&code_header, FUNCTIONS.len()).ok_or_else(unknown)?;
        let code = memory.read(os::vdso_code_address(), code_length)?;
        Self::plan(&image, &code).ok_or_else(unknown).map(Some)
    }

    fn plan(image: &[u8], code: &[u8]) -> Option<Self> {
        let headers = section_headers(image)?;
        let code_offset = headers.start.next_multiple_of(16);
        let mut changed = image.to_vec();
        changed.get_mut(code_offset..code_offset + code.len())?.copy_from_slice(code);
        changed[E_SHOFF..E_SHOFF + 8].fill(0);
        changed[E_SHNUM..ELF_HEADER_SIZE].fill(0);

        let sections: Vec<&[u8]> = image.get(headers)?.chunks(SECTION_HEADER_SIZE).collect();
        let symbols = sections.iter().find(|section| number(section, SH_TYPE, 4) == Some(SHT_DYNSYM))?;
        let names = number(sections.get(number(symbols, SH_LINK, 4)?)?, SH_OFFSET, 8)?;
        let first = number(symbols, SH_OFFSET, 8)?;
        // Old kernels link the image at an address other than 0.
        let link_address = number(symbols, SH_ADDR, 8)?.checked_sub(first)?;
        for symbol in (first..first + number(symbols, SH_SIZE, 8)?).step_by(SYMBOL_SIZE) {
            let name = image.get(names + number(image, symbol, 4)?..)?.split(|&byte| byte == 0).next()?;
            let name = name.strip_prefix(VDSO_PREFIX.as_bytes()).unwrap_or(name);
            if let Some(index) = FUNCTIONS.iter().position(|function| function.as_bytes() == name) {
                let offset = function_offset(code, index).filter(|&offset| offset != 0)?;
                let value = link_address + code_offset + offset;
                changed
                    .get_mut(symbol + ST_VALUE..symbol + ST_VALUE + 8)?
                    .copy_from_slice(&value.to_ne_bytes());
            }
        }

        let pairs = image.as_chunks::<8>().0.iter().zip(changed.as_chunks::<8>().0).zip((0..).step_by(8));
        let words = pairs.filter(|((old, new), _)| old != new);
        let words = words.map(|((_, new), offset)| (offset, u64::from_ne_bytes(*new))).collect();
        Some(Self { words, code_offset: code_offset as u64 })
    }

    /// Changes the vDSO at `base` in a stopped process, whose record of the time is at `record`.
    pub(super) fn install(&self, pid: Pid, base: u64, record: u64) -> io::Result<()> {
        for &(offset, word) in &self.words {
            ptrace::poke(pid, base + offset, word)?;
        }
        ptrace::poke(pid, base + self.code_offset, record)
    }
}

/// The little-endian number of `size` bytes at `offset`.
fn number(bytes: &[u8], offset: usize, size: usize) -> Option<usize> {
    Some(bytes.get(offset..offset + size)?.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

fn function_offset(code: &[u8], index: usize) -> Option<usize> {
    number(code, 8 + 2 * index, 2)
}

fn section_headers(image: &[u8]) -> Option<std::ops::Range<usize>> {
    let start = number(image, E_SHOFF, 8).filter(|&start| start >= ELF_HEADER_SIZE)?;
    Some(start..start + number(image, E_SHNUM, 2)? * SECTION_HEADER_SIZE)
}
