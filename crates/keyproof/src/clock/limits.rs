//! What to say when the virtual clock cannot be had, or a program cannot run on it.

use std::io::{self, Write};
use std::sync::Once;

use keyproof_clock::Obstacle;

use crate::error::{Error, ErrorKind, Result};
use crate::model::Setup;
use crate::text::{env_flag, printable};

pub(super) fn is_strict(setup: &Setup) -> bool {
    setup.strict || env_flag("KEYPROOF_STRICT")
}

/// Allows a test that asked for the virtual clock to go on without it, unless it is strict.
pub(crate) fn fall_back(reason: &str, setup: &Setup) -> Result<()> {
    warn_or_fail(
        &format!("the virtual clock is not available: {reason}"),
        "the real clock is used",
        is_strict(setup),
    )
    .map_err(Error::for_lack_of_virtual_clock)
}

fn warn_or_fail(problem: &str, consequence: &str, strict: bool) -> Result<()> {
    static ONCE: Once = Once::new();
    if strict {
        return Err(
            Error::new(ErrorKind::Launch, problem).note(format!("without strict mode, {consequence}"))
        );
    }
    ONCE.call_once(|| _ = writeln!(io::stderr(), "keyproof: {}; {consequence}", printable(problem)));
    Ok(())
}

pub(super) fn report(obstacle: &Obstacle, strict: bool) -> Result<()> {
    let needs_ptrace = |who: String| {
        Error::new(ErrorKind::Launch, format!("{who} needs ptrace, which the virtual clock is already using"))
    };
    match obstacle {
        Obstacle::Debugger(name) => {
            Err(needs_ptrace(format!("`{name}`"))
                .help("gdb, strace and their like run only under `clock real`"))
        }
        Obstacle::LeakSanitizer(name) => Err(needs_ptrace(format!("LeakSanitizer in `{name}`"))
            .help("add `env ASAN_OPTIONS=detect_leaks=0`, or look for leaks under `clock real`")),
        Obstacle::RealClock(name) => warn_or_fail(
            &format!("`{name}` cannot run on the virtual clock: it is a 32-bit program, or may not be read"),
            "it runs on the real clock",
            strict,
        ),
    }
}
