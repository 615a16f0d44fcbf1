//! Letting coverage tools work, and saying when a run has lost its coverage. See docs/coverage.md.
//!
//! Every tool saves its counts as the program exits, so a program that a signal kills saves none.
//!
//! | Module | Job |
//! |---|---|
//! | This one | Which processes are measured, and whether each had the chance to save |
//! | `variables` | What the tools need in the program's environment |
//! | `instrumented` | Whether an executable was built for coverage |

mod instrumented;
pub(super) mod variables;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::Thread;
use super::system::{Host, System};
use super::workspace::Workspace;
use crate::model::{Exit, Setup};
use crate::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tool {
    Llvm,
    Gcov,
    Go,
    Node,
    Python,
}

/// The variables that turn each tool on. gcov needs none.
const SWITCHES: [(&str, Tool); 7] = [
    ("LLVM_PROFILE_FILE", Tool::Llvm),
    ("GOCOVERDIR", Tool::Go),
    ("NODE_V8_COVERAGE", Tool::Node),
    ("COVERAGE_PROCESS_START", Tool::Python),
    ("COVERAGE_PROCESS_CONFIG", Tool::Python),
    ("COVERAGE_FILE", Tool::Python),
    ("COV_CORE_DATAFILE", Tool::Python),
];

/// What is being measured in one test.
#[derive(Debug)]
pub(super) struct Coverage {
    tools: Vec<Tool>,
    program: PathBuf,
    /// What a warning calls the test.
    test: String,
    pub(super) timeout: Duration,
}

/// A running process that has coverage to save.
#[derive(Debug)]
pub(super) struct Measured {
    pid: u32,
    name: String,
    tool: Tool,
    /// A bit for each signal that it has a handler for.
    caught: u64,
}

impl Measured {
    fn catches(&self, signal: i32) -> bool {
        self.caught >> (signal - 1) & 1 == 1
    }

    /// SIGTERM, unless only SIGINT would let it exit in order, as is so of Python.
    pub(super) fn signal_to_stop(&self) -> i32 {
        if self.catches(libc::SIGINT) && !self.catches(libc::SIGTERM) { libc::SIGINT } else { libc::SIGTERM }
    }

    fn saved_by(&self, exit: Exit) -> bool {
        match exit {
            // Python saves, and then raises the signal again.
            Exit::Signal(signal) => self.tool == Tool::Python && self.catches(signal.number()),
            // The handler that ncurses installs ends with `_exit(1)`, which saves nothing.
            Exit::Code(code) => code != 1 || !matches!(self.tool, Tool::Gcov | Tool::Llvm),
        }
    }
}

impl Coverage {
    /// For a program that starts with these variables.
    pub(super) fn new(setup: &Setup, program: &Path, env: &[(OsString, OsString)]) -> Self {
        let is_set = |switch: &str| {
            env.iter().rfind(|(name, _)| name == switch).is_some_and(|(_, value)| !value.is_empty())
        };
        Self {
            tools: SWITCHES.iter().filter(|(switch, _)| is_set(switch)).map(|&(_, tool)| tool).collect(),
            program: program.to_owned(),
            test: setup
                .name
                .clone()
                .or_else(|| std::thread::current().name().map(str::to_owned))
                .unwrap_or_default(),
            timeout: setup.timeout(),
        }
    }

    pub(super) fn is_on(&self) -> bool {
        !self.tools.is_empty()
    }

    /// The tool that measures an executable. `file` is where to read it, and `path` is what it is called.
    fn tool_of(&self, file: &Path, path: &Path) -> Option<Tool> {
        let tool = match path.file_name()?.to_string_lossy() {
            name if name.starts_with("python") || name.starts_with("pypy") => Tool::Python,
            name if name == "node" || name == "nodejs" => Tool::Node,
            _ => instrumented::tool_of(file)?,
        };
        (tool == Tool::Gcov || self.tools.contains(&tool)).then_some(tool)
    }

    pub(super) fn measured_among(&self, threads: &[Thread]) -> Vec<Measured> {
        let measured = |Thread { pid, name, .. }: &Thread| {
            let file = Host::executable_of(*pid)?;
            let tool = self.tool_of(&file, &file.read_link().ok()?)?;
            Some(Measured { pid: *pid, name: name.clone(), tool, caught: Host::caught_signals(*pid)? })
        };
        threads.iter().filter(|thread| thread.tid == thread.pid).filter_map(measured).collect()
    }

    /// Warns if the program, which ended during its test, had no chance to save.
    pub(super) fn check_exit(&self, exit: Exit) {
        let Exit::Signal(signal) = exit else { return };
        let Some(tool) = self.tool_of(&self.program, &self.program) else { return };
        if tool != Tool::Python || ![libc::SIGINT, libc::SIGTERM].contains(&signal.number()) {
            let name = self.program.file_name().unwrap_or_default().display();
            self.warn(&format!("`{name}` {}, so its coverage is lost", exit.describe()));
        }
    }

    /// Warns of each process that did not stop in order on `signal`. Only for `program` is it known how
    /// it ended. `left` is what is still running.
    pub(super) fn check_stopped(
        &self,
        measured: &[Measured],
        signal: i32,
        program: (u32, Option<Exit>),
        left: &[Thread],
    ) {
        for process in measured {
            let saved = match program {
                (pid, exit) if pid == process.pid => exit.is_some_and(|exit| process.saved_by(exit)),
                _ => {
                    process.catches(signal)
                        && !left.iter().any(|thread| thread.pid == process.pid && !thread.dead())
                }
            };
            if !saved {
                self.warn(&format!(
                    "`{}` was still running at the end and did not exit cleanly when asked, so its coverage is \
                     lost; end the test with the keys that quit it",
                    process.name
                ));
            }
        }
    }

    /// Warns if coverage.py wrote its data where it is about to be removed.
    pub(super) fn check_folder(&self, workspace: &Workspace) {
        if !self.tools.contains(&Tool::Python) || !workspace.cwd_is_temporary() {
            return;
        }
        let mut files = std::fs::read_dir(&workspace.cwd).into_iter().flatten().flatten();
        if files.any(|file| file.file_name().to_string_lossy().split('.').take(2).eq(["", "coverage"])) {
            self.warn("coverage.py wrote its data in the temporary folder, so that coverage is lost; set COVERAGE_FILE");
        }
    }

    /// Each is said once, however often the test is repeated.
    fn warn(&self, problem: &str) {
        static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
        let warning = printable(&format!("keyproof: {}: {problem}", self.test));
        if SAID.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.clone()) {
            let _ = writeln!(io::stderr(), "{warning}");
        }
    }
}
