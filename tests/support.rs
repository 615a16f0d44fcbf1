//! What the end-to-end tests share.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// The `keyproof` command. Cargo puts it one folder above this test's binary.
pub(crate) fn binary() -> &'static str {
    static PATH: LazyLock<PathBuf> = LazyLock::new(|| {
        let path = std::env::current_exe().unwrap().parent().unwrap().with_file_name("keyproof");
        assert!(path.exists(), "{} is not built; run `cargo test --workspace`", path.display());
        path
    });
    PATH.to_str().unwrap()
}

/// The root of the repository.
pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize().unwrap()
}

/// Whether a tool is installed. Without it the test is skipped aloud, or under KEYPROOF_STRICT fails.
pub(crate) fn has(tool: &str) -> bool {
    let found = keyproof::Command::new(tool).is_installed();
    if !found {
        assert!(!is_strict(), "this test needs {tool}");
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        // Unlike `eprintln!`, this is not captured.
        let _ = writeln!(std::io::stderr(), "skipped {test}: needs {tool}");
    }
    found
}

/// A shell command on a small terminal.
pub(crate) fn sh(script: &str) -> keyproof::Command {
    keyproof::Command::new("sh").args(["-c", script]).size(40, 6).clone()
}

/// What a run of `keyproof` did. `text` is its standard output, then its standard error.
#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) text: String,
}

impl Ran {
    pub(crate) fn from(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let stdout = String::from_utf8(output.stdout).unwrap();
        Self {
            code: output.status.code(),
            text: stdout.clone() + &String::from_utf8_lossy(&output.stderr),
            stdout,
        }
    }

    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.text);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, wanted: &str) -> Self {
        assert!(self.text.contains(wanted), "no {wanted:?} in:\n{}", self.text);
        self
    }
}

/// A user's folder, empty at first.
pub(crate) struct Project(tempfile::TempDir);

impl Project {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// `keyproof` in this folder, unaffected by the settings that these tests run under.
    pub(crate) fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(binary());
        command.args(args).current_dir(self.0.path()).stdin(Stdio::null());
        for name in ["KEYPROOF_STRICT", "KEYPROOF_SETTLE", "NO_COLOR", "CLICOLOR_FORCE"] {
            command.env_remove(name);
        }
        command
    }

    pub(crate) fn keyproof(&self, args: &[&str]) -> Ran {
        Ran::from(&mut self.command(args))
    }
}

/// Whether a test that would be skipped must fail instead, as in CI.
pub(crate) fn is_strict() -> bool {
    std::env::var("KEYPROOF_STRICT").is_ok_and(|value| !matches!(value.as_str(), "" | "0" | "false"))
}
