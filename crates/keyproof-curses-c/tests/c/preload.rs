//! Programs that were built against ncurses, with this library preloaded.

#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;
use std::time::Duration;

use keyproof::Command;
use tempfile::TempDir;

use crate::build::{needs, shared_library};

pub(crate) const EXAMPLES: &str = "/usr/libexec/ncurses-examples";
/// Debian's own, which its libpython3.11-testsuite is for.
const PYTHON: &str = "/usr/bin/python3";

/// The dynamic linker's record of where each symbol of a run came from.
pub(crate) struct Bindings(TempDir);

impl Bindings {
    pub(crate) fn record(command: &mut Command) -> Bindings {
        let folder = tempfile::tempdir().unwrap();
        command.env("LD_BIND_NOW", "1").env("LD_DEBUG", "bindings");
        command.env("LD_DEBUG_OUTPUT", folder.path().join("log"));
        Bindings(folder)
    }

    /// Fails unless some symbols came from this library, and none from ncurses except to ncurses itself.
    pub(crate) fn check(&self) -> Result<(), String> {
        let is_ncurses = |file: &str| {
            ["/libncurses", "/libtinfo", "/libpanel", "/libtic."].iter().any(|name| file.contains(name))
        };
        let mut from_us = 0;
        for log in self.0.path().read_dir().unwrap() {
            let log = fs::read(log.unwrap().path()).unwrap();
            for line in String::from_utf8_lossy(&log).lines().filter(|line| line.contains("[NCURSES")) {
                let Some((user, provider)) = line.split_once(" to ").filter(|(user, _)| !is_ncurses(user))
                else {
                    continue;
                };
                if is_ncurses(provider) {
                    return Err(format!("a symbol came from ncurses: {user} to {provider}"));
                }
                from_us += usize::from(provider.contains("libkeyproof_curses_c"));
            }
        }
        if from_us > 0 { Ok(()) } else { Err("no symbol came from this library".to_owned()) }
    }
}

fn preloaded(program: impl AsRef<Path>) -> Option<Command> {
    let mut command = Command::new(program.as_ref());
    command.env("LD_PRELOAD", shared_library()).size(200, 24);
    needs(&program.as_ref().display().to_string(), command.is_installed()).then_some(command)
}

#[test]
fn the_curses_tests_of_cpython_all_pass_in_one_process() {
    let suites =
        fs::read_dir("/usr/lib").unwrap().flatten().map(|folder| folder.path().join("test/test_curses.py"));
    let is_installed = needs("Python's test suite", suites.into_iter().any(|path| path.exists()));
    let Some(mut command) = preloaded(PYTHON).filter(|_| is_installed) else { return };
    command.args(["-m", "test", "-u", "curses", "-v", "test_curses"]).timeout(Duration::from_secs(60));
    let bindings = Bindings::record(&mut command);
    let mut terminal = command.spawn().unwrap();
    terminal.expect_exit(0).unwrap();
    // A bare "OK" means that none was skipped.
    let rows = terminal.screen().unwrap().rows();
    let ran = rows.iter().find_map(|row| row.strip_prefix("Ran ")?.split(' ').next()?.parse::<u32>().ok());
    assert!(ran >= Some(71) && rows.iter().any(|row| row == "OK"), "{rows:#?}");
    bindings.check().unwrap();
}

#[test]
fn the_check_of_bindings_fails_without_the_library() {
    let Some(mut command) = preloaded(Path::new(EXAMPLES).join("keynames")) else { return };
    let bindings = Bindings::record(command.env("LD_PRELOAD", ""));
    command.spawn().unwrap().expect_exit(0).unwrap();
    assert!(bindings.check().unwrap_err().starts_with("a symbol came from ncurses"));
}

#[test]
fn a_program_that_needs_what_we_lack_stops_before_main_and_names_it() {
    let example = |name: &str| Path::new(EXAMPLES).join(name);
    let cases = [
        (example("demo_menus"), "current_item"),
        (example("cardfile"), "form_driver"),
        ("infocmp".into(), "_nc_"),
    ];
    for (program, function) in cases {
        let Some(mut command) = preloaded(&program) else { return };
        let mut terminal = command.arg("-V").spawn().unwrap();
        terminal.expect_exit(127).unwrap();
        let message = terminal.screen().unwrap().text();
        assert!(message.starts_with("keyproof-curses: ") && message.contains(function), "{message}");
    }
}

#[test]
fn a_form_library_that_is_loaded_late_stops_the_program_with_the_terminal_restored() {
    let Some(mut command) = preloaded(PYTHON) else { return };
    let script = "import ctypes, curses; curses.initscr(); ctypes.CDLL('libformw.so.6').new_form(None)";
    let mut terminal = command.args(["-c", script]).spawn().unwrap();
    terminal.expect("this program needs new_form, which this library does not have").unwrap();
    terminal.expect_exit(127).unwrap();
    terminal.expect_restored().unwrap();
}

#[test]
fn a_shell_that_inherits_the_library_can_clear_the_screen() {
    let Some(mut command) = preloaded("sh") else { return };
    let mut terminal = command.args(["-c", "echo before; clear; echo after"]).spawn().unwrap();
    terminal.expect_exit(0).unwrap();
    assert_eq!(terminal.screen().unwrap().text().trim(), "after");
}
