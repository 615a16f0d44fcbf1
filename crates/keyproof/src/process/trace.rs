//! `trace curses`: preloading the library that reports the program's calls. docs/tracing.md describes it.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use elf::ElfBytes;
use elf::endian::AnyEndian;
use keyproof_trace::log;
use regex::bytes::Regex;
use rustix::fs::Mode;
use rustix::process::{getegid, geteuid};

use super::launch::find_program;
use super::system::{Host, System};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Setup;

/// The file names of the shared libraries whose calls can be traced.
static SHARED_CURSES: LazyLock<Regex> =
    LazyLock::new(|| compile(r"lib(?:n?curses[a-z]*|keyproof_curses_c)\.so"));

/// Text that only curses' own code holds: a variable that ncurses reads, and a function of ours. The brackets
/// keep this very expression, which is in every test binary, from matching.
static BUILT_IN_CURSES: LazyLock<Regex> =
    LazyLock::new(|| compile("NCURSES_ASSUME[D]_COLORS|keyproof_set_dialec[t]"));

/// The library, where a program can load it, and the log that it writes.
#[derive(Debug)]
pub(crate) struct Trace {
    library: PathBuf,
    log: PathBuf,
    /// The file behind `library`, if that is only in memory.
    _in_memory: Option<File>,
}

impl Trace {
    /// Writes the library into `folder`, unless the program plainly cannot be traced.
    pub(super) fn prepare(setup: &Setup, folder: &Path) -> Result<Self> {
        let bytes = keyproof_trace::library().ok_or_else(|| {
            Error::new(ErrorKind::Launch, "this build of keyproof has no `trace curses`")
                .note("it is built only for Linux with glibc")
        })?;
        if let Some((why, help)) = obstacle(&find_program(setup, &setup.program)?, bytes) {
            let message = format!("cannot trace `{}`: {why}", setup.program.display());
            return Err(Error::new(ErrorKind::Launch, message).help(help));
        }
        let (library, in_memory) = Host::place_library(folder, bytes).map_err(|error| {
            Error::file("put the library for `trace curses` in", folder, error)
                .help("set TMPDIR to another folder")
        })?;
        Ok(Self { library, log: folder.join("trace"), _in_memory: in_memory })
    }

    /// Adds to the program's variables, of which the later of two with one name holds.
    pub(super) fn extend(&self, variables: &mut Vec<(OsString, OsString)>) {
        // The library must come before any curses that the user preloads. AddressSanitizer wants to be first
        // itself, but only for the sake of `malloc`, which the library leaves alone.
        let first =
            [("LD_PRELOAD", self.library.as_os_str()), ("ASAN_OPTIONS", "verify_asan_link_order=0".as_ref())];
        for (name, ours) in first {
            let given =
                variables.iter().rfind(|(given, _)| given == name).map(|(_, value)| value.as_os_str());
            let value = [Some(ours), given].into_iter().flatten().collect::<Vec<&OsStr>>().join(":".as_ref());
            variables.push((name.into(), value));
        }
        variables.push((OsStr::from_bytes(log::VARIABLE.to_bytes()).into(), self.log.clone().into()));
    }

    /// What has happened so far, as the bytes of [`log`].
    pub(crate) fn events(&self) -> Vec<u8> {
        fs::read(&self.log).unwrap_or_default()
    }

    /// Why there are no reports, if the library has seen nothing of curses.
    pub(crate) fn note(&self) -> Option<&'static str> {
        self.events().is_empty().then_some(
            "`trace curses` has seen no call of initscr; it cannot see into a statically linked curses, \
             or a process that was started without LD_PRELOAD",
        )
    }
}

impl super::Process {
    /// Whether one of the program's processes has a curses loaded whose calls could be traced.
    pub(crate) fn has_curses_loaded(&mut self) -> bool {
        let processes = self.threads().into_iter().flatten().filter(|thread| thread.tid == thread.pid);
        let mut maps = processes.filter_map(|process| Host::mapped_files(process.pid));
        maps.any(|maps| SHARED_CURSES.is_match(&maps))
    }
}

fn compile(expression: &str) -> Regex {
    Regex::new(expression).expect("the expression is a valid constant")
}

fn parse(file: &[u8]) -> Option<ElfBytes<'_, AnyEndian>> {
    ElfBytes::minimal_parse(file).ok()
}

/// Why `library` would see nothing of the program, and what to do about it. A script passes.
fn obstacle(program: &Path, library: &[u8]) -> Option<(&'static str, &'static str)> {
    const LINK: &str = "link it dynamically to ncurses, or have it write to KEYPROOF_REPORT itself";
    let (file, bytes) = (program.metadata().ok()?, fs::read(program).ok()?);
    let (elf, library) = (parse(&bytes)?, parse(library)?);
    let mode = Mode::from_raw_mode(file.mode() as _);
    let changes_user = mode.contains(Mode::SUID) && file.uid() != geteuid().as_raw();
    let changes_group = mode.contains(Mode::SGID) && file.gid() != getegid().as_raw();
    if !elf.segments()?.iter().any(|segment| segment.p_type == elf::abi::PT_INTERP) {
        Some(("it is statically linked", LINK))
    } else if (elf.ehdr.class, elf.ehdr.e_machine) != (library.ehdr.class, library.ehdr.e_machine) {
        Some(("it is for another architecture than keyproof", "build both for the same one"))
    } else if changes_user || changes_group {
        Some(("it is setuid or setgid, so it ignores LD_PRELOAD", "test a copy without that permission"))
    } else if !SHARED_CURSES.is_match(&bytes) && BUILT_IN_CURSES.is_match(&bytes) {
        Some(("curses is statically linked into it", LINK))
    } else {
        None
    }
}
