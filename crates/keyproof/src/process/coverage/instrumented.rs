//! Telling from the names in an executable whether it was built for coverage.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::Tool;

/// A section or a symbol that each compiler's instrumentation brings.
const MARKS: [(&str, Tool); 3] = [
    ("__llvm_prf_cnts", Tool::Llvm),
    ("__gcov_init", Tool::Gcov),
    ("internal/coverage/encodecounter", Tool::Go),
];

/// Larger tables of names are not searched.
const MAX_TABLE_BYTES: usize = 64 << 20;

/// A file's device, its inode, and when it last changed.
type Version = (u64, u64, i64, i64);

/// The tool that an executable was built for. Each file is read once.
pub(super) fn tool_of(executable: &Path) -> Option<Tool> {
    static KNOWN: Mutex<BTreeMap<Version, Option<Tool>>> = Mutex::new(BTreeMap::new());
    let file = fs::metadata(executable).ok()?;
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    *known
        .entry((file.dev(), file.ino(), file.ctime(), file.ctime_nsec()))
        .or_insert_with(|| search(executable))
}

/// Searches the string tables of a little-endian, 64-bit ELF file.
fn search(executable: &Path) -> Option<Tool> {
    const HEADER_BYTES: usize = 64;
    const SHT_STRTAB: u64 = 3;
    let file = File::open(executable).ok()?;
    let read = |offset: u64, length: usize| {
        let mut bytes = vec![0; Some(length).filter(|&length| length <= MAX_TABLE_BYTES)?];
        file.read_exact_at(&mut bytes, offset).ok().map(|()| bytes)
    };
    let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
    let header = read(0, HEADER_BYTES).filter(|header| header.starts_with(b"\x7fELF\x02\x01"))?;
    let (e_shoff, e_shnum) = (number(&header[40..48]), number(&header[60..62]));
    let sections = read(e_shoff, e_shnum as usize * HEADER_BYTES)?;
    sections.chunks_exact(HEADER_BYTES).filter(|section| number(&section[4..8]) == SHT_STRTAB).find_map(
        |section| {
            let (sh_offset, sh_size) = (number(&section[24..32]), number(&section[32..40]));
            let names = read(sh_offset, sh_size as usize)?;
            MARKS
                .iter()
                .find(|(mark, _)| memchr::memmem::find(&names, mark.as_bytes()).is_some())
                .map(|&(_, tool)| tool)
        },
    )
}
