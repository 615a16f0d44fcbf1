//! The check that ends every test: what it lets pass, and where a crash that it finds is shown.

use std::panic::{AssertUnwindSafe, catch_unwind};

use keyproof::{ErrorKind, Exit, Terminal};

use crate::support::{Project, sh};

const SEGV: &str = "read x; echo Saved; kill -SEGV $$";
const TRACEBACK: &str = "Traceback (most recent call last):\n  File \"a.py\", line 1\nKeyError: 3\n";
const PANIC: &str = "thread 'worker' panicked at src/a.rs:3:9:\nno luck\n";

/// A project whose script runs a shell command. That can `cat` the files `traceback` and `panic`.
fn project(command: &str, steps: &str) -> Project {
    let project = Project::new();
    project.write("traceback", TRACEBACK).write("panic", PANIC);
    project.write("a.keys", format!("run sh -c '{command}'\ncwd .\nsize 50x6\n{steps}\n"));
    project
}

fn crashed() -> Terminal {
    let mut terminal = sh(SEGV).spawn().unwrap();
    terminal.press("Enter").unwrap();
    terminal
}

fn panic_of(work: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(work)).unwrap_err().downcast::<String>().unwrap()
}

#[test]
fn an_end_that_is_no_crash_or_that_the_script_deals_with_passes() {
    for (command, steps) in [
        ("echo usage; exit 2", "expect 'usage'"),
        (SEGV, "press Enter\nexpect exit SIGSEGV"),
        (SEGV, "press Enter\nexpect exit"),
        ("read x", "signal KILL\nexpect not 'x'\nexpect healthy"),
        ("read x", "press Ctrl+C\nexpect not 'Traceback'"),
        ("cat trace*; read x", "expect 'KeyError'"),
        ("cat trace*; read x; exit 3", "expect 'KeyError'\npress Enter"),
        ("cat traceback; exit 1", "expect 'KeyError'"),
        ("cat panic; read x", "expect 'luck'\nexpect healthy"),
        ("grep -n . panic", "expect 'luck'"),
        ("cat", "stdin file panic\nexpect 'luck'"),
        ("cat pan*; read x", "expect 'panicked'"),
        ("sed s/worker/main/ pan*; read x", "expect 'luck'"),
    ] {
        let ran = project(command, steps).keyproof(&["test"]);
        assert_eq!(ran.code, Some(0), "{command}: {}", ran.text);
    }
}

#[test]
fn an_exit_code_of_0_does_not_excuse_a_thread_that_died() {
    project("cat pan*", "expect exit 0").keyproof(&["test"]).exits(1).says("panicked at src/a.rs:3: no luck");
}

#[test]
fn a_crash_message_counts_when_standard_error_is_captured() {
    let project = project("cat trace* >&2; exit 1", "capture stderr\nexpect stderr 'KeyError'");
    project.keyproof(&["test"]).exits(1).says("the program's last words:\n  Traceback");
}

#[test]
fn what_is_absent_proves_nothing_of_a_program_that_failed() {
    project("echo no config; exit 1", "expect not 'Error'")
        .keyproof(&["test"])
        .exits(1)
        .says("only what is absent");
    project("exit 1", "expect not 'Error'\nexpect exit 1").keyproof(&["test"]).exits(0);
    let mut terminal = sh("exit 1").spawn().unwrap();
    terminal.expect_not("Error").unwrap();
    assert!(panic_of(|| drop(terminal)).contains("only what is absent"));
}

#[test]
fn a_crash_is_stored_only_if_the_script_expects_it_and_then_aloud() {
    let project = project(SEGV, "press Enter\nsnap");
    for args in [&["test"][..], &["test", "--update"]] {
        project.keyproof(args).exits(1).says("help: if that is meant, add `expect exit SIGSEGV`");
        assert!(!project.has("snapshots"));
    }
    let script = project.read("a.keys");
    project.write("a.keys", format!("{script}expect exit SIGSEGV\n"));
    project.keyproof(&["test", "--update"]).exits(0).says("stores a crash: the program crashed");
    // A snapshot that holds the crash deals with it, as those of earlier releases do.
    project.write("a.keys", script).keyproof(&["test"]).exits(0);
    project.keyproof(&["run", "a.keys"]).exits(0);
}

#[test]
fn update_says_so_when_it_stores_a_failure_that_is_new() {
    let project = project("cat out*; exit 3", "snap");
    project.write("output", "one").keyproof(&["test", "--update", "-q"]).exits(0).says("stores a failure");
    assert!(
        !project.write("output", "two").keyproof(&["test", "--update"]).exits(0).text.contains("warning")
    );
}

#[test]
fn a_program_that_answers_and_then_spins_is_not_healthy() {
    let steps = "press Enter\nexpect 'Saved'\nexpect healthy within 20s";
    project("read x; echo Saved; sleep 100", steps).keyproof(&["test"]).exits(0);
    let steps = "timeout 2s\npress Enter\nexpect 'Saved' within 20s\nexpect healthy";
    let spins = project("read x; echo Saved; while :; do :; done", steps);
    spins.keyproof(&["test"]).exits(1).says("expect healthy").says("not waiting for input");
}

#[test]
fn a_traceback_does_not_take_the_place_of_a_stored_error() {
    let project = project("cat out*; exit 1", "snap");
    project.write("output", "usage").keyproof(&["test", "--update"]).exits(0);
    project.write("output", TRACEBACK).keyproof(&["test", "--update"]).exits(1).says("KeyError: 3");
    assert!(project.read("snapshots/a.snap").contains("usage"));
}

#[test]
fn the_last_words_are_whole_in_the_text_junit_and_json() {
    let project = project("cat trace*; seq 40; exit 1", "expect 'Saved'");
    let ran = project.keyproof(&["test", "--junit", "r.xml"]).exits(1);
    let wanted = "the program's last words:\n  Traceback (most recent call last):\n    File";
    ran.says(wanted).says("note: the program panicked: KeyError: 3");
    assert!(project.read("r.xml").contains(wanted));
    let json = project.keyproof(&["run", "--json", "a.keys"]).exits(1).stdout;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let words = json["last_words"].as_str().unwrap();
    assert!(words.starts_with(TRACEBACK) && words.ends_with("39\n40"), "{words}");
}

#[test]
fn a_terminal_whose_test_has_dealt_with_the_end_is_dropped_quietly() {
    crashed().expect_exit("SEGV".parse::<keyproof::Signal>().unwrap()).unwrap();
    assert!(matches!(crashed().exit().unwrap(), Some(Exit::Signal(_))));
    assert!(crashed().snap("end").unwrap().exit.is_some());
    assert_eq!(crashed().finish().unwrap_err().kind(), ErrorKind::Crashed);
    assert!(crashed().expect("more").unwrap_err().to_string().contains("SIGSEGV"));
    assert_eq!(crashed().press("a").unwrap_err().kind(), ErrorKind::Exited);
}

#[test]
fn asking_for_the_exit_before_the_crash_does_not_deal_with_it() {
    let mut terminal = sh(SEGV).spawn().unwrap();
    assert_eq!(terminal.exit().unwrap(), None);
    terminal.press("Enter").unwrap();
    assert!(panic_of(|| drop(terminal)).contains("killed by SIGSEGV"));
}

#[test]
fn a_crash_never_makes_a_second_panic() {
    assert!(panic_of(|| drop([crashed(), crashed()])).contains("killed by SIGSEGV"));
    let message = panic_of(|| {
        let mut terminal = crashed();
        terminal.screen().unwrap();
        panic!("the test's own, number {}", terminal.pid().min(1));
    });
    assert_eq!(message, "the test's own, number 1");
}
