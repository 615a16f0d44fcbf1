//! A C program's own signal handlers.

use keyproof::Terminal;

use crate::build::{Program, source};

/// Types `ab`, sends `signal`, and types `rest`, once for each family.
fn interrupted(handler: &str, signal: &str, rest: &str) -> Option<Vec<String>> {
    let program = Program::ours(&source("signals.c"))?;
    let mut terminal: Terminal = program.on_terminal().arg(handler).spawn().unwrap();
    for _ in 0..2 {
        terminal.type_text("ab").unwrap();
        terminal.signal(signal).unwrap();
        terminal.type_text(rest).unwrap();
    }
    terminal.expect_exit(0).unwrap();
    Some(terminal.reports().unwrap())
}

#[test]
fn a_caught_signal_ends_the_line_with_err_and_what_was_typed() {
    let Some(reports) = interrupted("plain", "USR1", "") else { return };
    assert_eq!(reports, ["-1 ab", "-1 ab"]);
}

#[test]
fn a_handler_that_restarts_system_calls_does_not_disturb_the_line() {
    let Some(reports) = interrupted("restart", "USR1", "c\n") else { return };
    assert_eq!(reports, ["0 abc", "0 abc"]);
}

#[test]
fn a_handler_installed_before_initscr_is_kept() {
    let Some(reports) = interrupted("plain", "TERM", "") else { return };
    assert_eq!(reports, ["-1 ab", "-1 ab"]);
}

#[test]
fn a_handler_may_call_endwin_while_a_line_is_read() {
    let Some(program) = Program::ours(&source("signals.c")) else { return };
    let mut terminal = program.on_terminal().arg("quit").spawn().unwrap();
    terminal.type_text("ab").unwrap();
    terminal.signal("USR1").unwrap();
    terminal.expect_exit(7).unwrap();
    terminal.expect_restored().unwrap();
}

#[test]
fn a_panic_inside_the_library_becomes_err() {
    let Some(program) = Program::ours(&source("reenter.c")) else { return };
    let mut terminal = program.on_terminal().spawn().unwrap();
    terminal.expect_exit(0).unwrap();
    terminal.expect("panicked").unwrap();
    terminal.expect_restored().unwrap();
}
