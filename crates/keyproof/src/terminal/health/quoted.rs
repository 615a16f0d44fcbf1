//! Telling a crash message that a program only shows, as a pager does, from one that is about it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

use super::messages::{Counts, FORMATS, Message};
use crate::model::{Setup, Stdin};
use crate::process::Process;

/// The most that is read of one file, and the most files that are read.
const MAX_FILE_BYTES: u64 = 16 << 20;
const MAX_PROGRAM_BYTES: u64 = 1 << 30;
const MAX_FILES: usize = 1000;

/// The files that a test gave its program. They are read only once a crash message has been seen.
#[derive(Debug)]
pub(super) struct GivenFiles {
    /// The originals of the files and folders that were copied, or piped in.
    copies: Vec<PathBuf>,
    /// The text of a `stdin` directive.
    piped: Vec<u8>,
    /// The files that the arguments name, each with the time of its last change before the start.
    named: Vec<(PathBuf, SystemTime)>,
    /// The program is a shell that runs the real one, and so its exit code need not be that of the real one.
    pub(super) is_wrapper: bool,
}

impl GivenFiles {
    /// Call it before the program starts, since a log that the program writes was not given to it.
    pub(super) fn new(setup: &Setup) -> Self {
        let cwd = setup.cwd.as_ref().map(|cwd| setup.base.join(cwd));
        let located = |word: &str| match &cwd {
            Some(cwd) => Some(cwd.join(word)),
            None => word.starts_with('/').then(|| PathBuf::from(word)),
        };
        // The words of an argument are taken too, for `sh -c 'cat log'`.
        let args = setup.args.iter().filter_map(|arg| arg.to_str());
        let words = args.flat_map(|arg| arg.split([' ', ';', '=', '\'', '"']).chain([arg]));
        let named = words.filter_map(located).filter_map(|path| last_change(&path).map(|at| (path, at)));
        let (piped, piped_file) = match &setup.stdin {
            Some(Stdin::Bytes(bytes)) => (bytes.clone(), None),
            Some(Stdin::File(path)) => (Vec::new(), Some(path)),
            None => (Vec::new(), None),
        };
        Self {
            piped,
            copies: setup.copies.iter().chain(piped_file).map(|path| setup.base.join(path)).collect(),
            is_wrapper: is_wrapper(setup),
            named: named.take(MAX_FILES).collect(),
        }
    }

    /// Whether the first line of the message is a line of one of the files.
    pub(super) fn quote(&self, message: &Message) -> bool {
        let Some(wanted) = message.text.lines().next().map(str::trim) else { return false };
        let copies = self.copies.iter().flat_map(WalkDir::new).flatten().take(MAX_FILES);
        let copies = copies.map(DirEntry::into_path).filter(|path| path.is_file());
        let named = self.named.iter().filter(|(path, at)| last_change(path) == Some(*at));
        let files = copies.chain(named.map(|(path, _)| path.clone())).map(|path| read(&path, MAX_FILE_BYTES));
        std::iter::once(self.piped.clone()).chain(files).any(|bytes| {
            let text = String::from_utf8_lossy(&bytes);
            // A first line that names no place is the same in every such message, so the summary must be there too.
            let is_this_one = message.place.is_some() || text.contains(&message.summary);
            is_this_one && text.lines().any(|line| line.trim_end().ends_with(wanted))
        })
    }
}

fn is_wrapper(setup: &Setup) -> bool {
    let program = Path::new(&setup.program);
    let is_shell = ["sh", "bash", "dash", "zsh", "ksh"].iter().any(|shell| program.ends_with(shell));
    // A command that spells a crash message out only shows it.
    let spells_one = setup.args.iter().any(|arg| {
        FORMATS
            .iter()
            .any(|format| format.counts == Counts::AtFailure && format.may_be_in(arg.as_encoded_bytes()))
    });
    (is_shell && !setup.args.is_empty() || program.extension().is_some_and(|end| end == "sh")) && !spells_one
}

fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().ok().filter(|file| file.is_file())?.modified().ok()
}

/// Whether this is the panic of the main thread of some other Rust program, which a shell or a test
/// runner ran and outlived. A Rust program holds the name of each file in which it can panic.
pub(super) fn is_panic_of_a_child(message: &Message, process: &Process) -> bool {
    let file = message.place.as_ref().and_then(|place| Some(place.rsplit_once(':')?.0));
    file.filter(|_| message.text.starts_with("thread 'main'")).is_some_and(|file| {
        let program = process.executable().map(|path| read(&path, MAX_PROGRAM_BYTES)).unwrap_or_default();
        memchr::memmem::find(&program, file.as_bytes()).is_none()
    })
}

/// A file that cannot be read counts as empty.
fn read(path: &Path, limit: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes));
    bytes
}
