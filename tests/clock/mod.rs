//! The virtual clock.

mod limits;
mod processes;
mod recording;
mod steps;
mod system_calls;

use std::io::Write;
use std::path::PathBuf;
use std::sync::LazyLock;

use keyproof::{Clock, Command};

use crate::support::{Project, Ran, has, root, sh};

/// Whether this machine allows the virtual clock. If not, the test is skipped aloud, or under
/// KEYPROOF_STRICT fails.
pub(crate) fn has_virtual_clock() -> bool {
    static PROBE: LazyLock<Ran> = LazyLock::new(|| {
        Project::new()
            .write("a.keys", "run true\nclock virtual\nexpect exit 0\n")
            .keyproof(&["test", "--strict"])
    });
    let available = !PROBE.text.contains("the virtual clock is not available");
    if !available {
        assert!(!crate::support::is_strict(), "{}", PROBE.text);
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let _ = writeln!(std::io::stderr(), "skipped {test}: needs the virtual clock");
    }
    available
}

/// A shell command on the virtual clock, or `None` if the test must be skipped.
fn virtual_sh(script: &str) -> Option<Command> {
    has_virtual_clock().then(|| sh(script).clock(Clock::Virtual).clone())
}

/// Compiles a program of fixtures/programs/clock into the project, or gives `None` if the test must be skipped.
fn compile(project: &Project, name: &str) -> Option<PathBuf> {
    (has("cc") && has_virtual_clock()).then(|| {
        let source = root().join(format!("fixtures/programs/clock/{name}.c"));
        let mut cc = std::process::Command::new("cc");
        Ran::from(cc.arg(source).arg("-o").arg(project.path(name)).args(["-pthread", "-lrt", "-lutil"]))
            .exits(0);
        project.path(name)
    })
}
