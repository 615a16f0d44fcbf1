//! Compiling C programs, and skipping tests on machines that lack a tool.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub(crate) const CRATE: &str = env!("CARGO_MANIFEST_DIR");

/// Returns `present`. If it is false the test is skipped aloud, or under KEYPROOF_STRICT fails.
pub(crate) fn needs(what: &str, present: bool) -> bool {
    if !present {
        assert!(!is_strict(), "this test needs {what}");
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let _ = writeln!(std::io::stderr(), "skipped {test}: needs {what}");
    }
    present
}

pub(crate) fn has(tool: &str) -> bool {
    needs(tool, keyproof::Command::new(tool).is_installed())
}

/// Runs a command that must succeed, and returns its output.
#[track_caller]
pub(crate) fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Where Cargo put the libraries: beside this test.
pub(crate) fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

pub(crate) fn shared_library() -> PathBuf {
    library_folder().join(format!("libkeyproof_curses_c.{}", std::env::consts::DLL_EXTENSION))
}

pub(crate) fn source(name: &str) -> PathBuf {
    Path::new(CRATE).join("tests/c/programs").join(name)
}

/// A compiled program, which is deleted when this is dropped.
pub(crate) struct Program(TempDir);

impl Program {
    pub(crate) fn ours(source: &Path) -> Option<Program> {
        let rpath = format!("-Wl,-rpath,{}", library_folder().display());
        let flags = [format!("-I{CRATE}/include"), shared_library().display().to_string(), rpath];
        has("cc").then(|| Program::compile(source, &flags))
    }

    /// Built against the system's ncursesw.
    pub(crate) fn theirs(source: &Path) -> Option<Program> {
        let found = Command::new("pkg-config").args(["--cflags", "--libs", "panelw", "ncursesw"]).output();
        let flags = found.ok().filter(|found| found.status.success()).map(|found| found.stdout);
        let usable = has("cc") && needs("pkg-config and ncursesw's headers", flags.is_some());
        let flags: Vec<String> =
            String::from_utf8_lossy(&flags?).split_whitespace().map(String::from).collect();
        usable.then(|| Program::compile(source, &flags))
    }

    pub(crate) fn compile(source: &Path, flags: &[String]) -> Program {
        let program = Program(TempDir::new().unwrap());
        let strict = ["-g", "-Wall", "-Wextra", "-Werror", "-DNCURSES_WIDECHAR=1", "-o"];
        output(Command::new("cc").args(strict).arg(program.path()).arg(source).args(flags));
        program
    }

    pub(crate) fn path(&self) -> PathBuf {
        self.0.path().join("program")
    }

    pub(crate) fn on_terminal(&self) -> keyproof::Command {
        keyproof::Command::new(self.path())
    }
}

/// Whether a test that would be skipped must fail instead, as in CI.
fn is_strict() -> bool {
    std::env::var("KEYPROOF_STRICT").is_ok_and(|value| !matches!(value.as_str(), "" | "0" | "false"))
}
