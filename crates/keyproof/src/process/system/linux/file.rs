//! Reading the same /proc file again and again.

use std::fs::File;
use std::io;
use std::mem::MaybeUninit;
use std::string::FromUtf8Error;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use rustix::io::pread;
use rustix::process::{Resource, getrlimit};

const PAGE_BYTES: usize = 4096;

/// How many more files may stay open. Reading an open one is several times cheaper, but all the
/// tests of this process share one limit on descriptors, so they may take only an eighth of it.
static ALLOWANCE: LazyLock<AtomicU64> =
    LazyLock::new(|| AtomicU64::new(getrlimit(Resource::Nofile).current.unwrap_or(u64::MAX) / 8));

#[derive(Debug)]
pub(super) struct ProcFile {
    path: String,
    /// Holding one uses up one of the allowance.
    kept: Option<File>,
}

impl ProcFile {
    pub(super) fn new(path: String) -> Self {
        Self { path, kept: None }
    }

    pub(super) fn read(&mut self) -> io::Result<String> {
        if let Some(file) = &self.kept {
            match read_whole(file) {
                // Its thread is gone, but another may have the number now.
                Err(_) => self.close(),
                text => return text,
            }
        }
        let file = File::open(&self.path)?;
        let text = read_whole(&file)?;
        if ALLOWANCE.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_ok() {
            self.kept = Some(file);
        }
        Ok(text)
    }

    fn close(&mut self) {
        if self.kept.take().is_some() {
            ALLOWANCE.fetch_add(1, Ordering::Relaxed);
        }
    }
}

impl Drop for ProcFile {
    fn drop(&mut self) {
        self.close();
    }
}

fn read_whole(file: &File) -> io::Result<String> {
    let mut bytes = Vec::new();
    let mut block = [MaybeUninit::uninit(); PAGE_BYTES];
    loop {
        let (read, _) = pread(file, &mut block, bytes.len() as u64)?;
        bytes.extend_from_slice(read);
        // A long list comes a page at a time, cut between entries.
        if read.len() < PAGE_BYTES / 2 {
            let lossy = |error: FromUtf8Error| String::from_utf8_lossy(error.as_bytes()).into_owned();
            return Ok(String::from_utf8(bytes).unwrap_or_else(lossy));
        }
    }
}
