//! Ways of waiting that make a program look idle, or busy, when it is not.
#![cfg(target_os = "linux")]

use std::process::Command as Tool;
use std::time::Duration;

use keyproof::{Command, ErrorKind};

use crate::support::{Project, Ran, has, root, sh};

/// Builds a file of fixtures/programs/waits as `built`.
pub(crate) fn build(tool: &[&str], source: &str) -> Project {
    let project = Project::new();
    let mut command = Tool::new(tool[0]);
    command.args(&tool[1..]).arg("-o").arg(project.path("built"));
    Ran::from(command.arg(root().join("fixtures/programs/waits").join(source))).exits(0);
    project
}

fn assert_each_frame_has_its_answer(means: &[&str]) {
    let project = build(&["cc", "-pthread"], "late.c");
    for means in means {
        let mut terminal = Command::new(project.path("built")).arg(means).spawn().unwrap();
        let mut wanted = String::new();
        for key in ["a", "b", "c"] {
            terminal.press(key).unwrap();
            wanted += &format!("[{key}]");
            assert_eq!(terminal.screen().unwrap().row_text(0), wanted, "{means}");
        }
    }
}

#[test]
fn bytes_that_a_socket_holds_between_the_programs_processes_are_waited_for() {
    assert_each_frame_has_its_answer(&["nagle", "cork"]);
}

#[test]
fn timers_by_signalfd_timer_create_and_futex_waitv_are_waited_for() {
    assert_each_frame_has_its_answer(&["signalfd", "timer-signal", "timer-thread", "futex_waitv"]);
}

#[test]
fn each_key_outlasts_the_inter_byte_timer() {
    let script =
        r#"stty raw -echo min 6 time 1; while :; do printf "[%s]" "$(dd bs=6 count=1 2>/dev/null)"; done"#;
    let mut terminal = sh(script).spawn().unwrap();
    terminal.press("a b").unwrap();
    assert_eq!(terminal.screen().unwrap().row_text(0), "[a][b]");
}

#[test]
fn a_go_program_that_has_only_opened_the_terminal_is_still_loading() {
    if !has("go") {
        return;
    }
    let project = build(&["go", "build"], "loading.go");
    let mut terminal = Command::new(project.path("built")).spawn().unwrap();
    terminal.type_text("a\n").unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..4], ["loading", "ready", "a", "got a"]);
}

#[test]
fn a_busy_job_holds_a_frame_up_only_if_it_can_reach_the_screen() {
    let frame = |redirection: &str| {
        let script = format!(r#"(while :; do :; done) {redirection} & while read x; do echo "got $x"; done"#);
        let mut terminal = sh(&script).timeout(Duration::from_secs(3)).spawn().unwrap();
        terminal.type_text("a\n")?;
        terminal.screen().map(|screen| screen.row_text(1))
    };
    assert_eq!(frame(">/dev/null 2>&1").unwrap(), "got a");
    assert_eq!(frame(">/dev/null").unwrap_err().kind(), ErrorKind::Timeout);
    assert_eq!(frame("2>/dev/null | cat").unwrap_err().kind(), ErrorKind::Timeout);
}

#[test]
fn fish_settles_in_a_fresh_home() {
    if !has("fish") {
        return;
    }
    let mut fish = Command::new("fish").spawn().unwrap();
    fish.type_text("math 6x 7\n").unwrap();
    let screen = fish.screen().unwrap();
    assert!(screen.rows().contains(&"42".to_owned()), "{}", screen.text());
}

#[test]
fn after_an_expect_a_frame_waits_for_a_sleep_that_fits_in_the_timeout() {
    let frame = |timeout| {
        let mut terminal =
            sh("printf hi; sleep 3; printf ', bye'; sleep 100").timeout(timeout).spawn().unwrap();
        terminal.expect("hi").unwrap();
        terminal.screen().unwrap().row_text(0)
    };
    assert_eq!(frame(Duration::from_secs(3)), "hi");
    assert_eq!(frame(Duration::from_secs(30)), "hi, bye");
}

#[test]
fn a_timeout_names_an_unanswered_graphics_query() {
    let mut terminal =
        sh(r"printf '\033_Gi=1,a=q;AAAA\033\\'; read x").timeout(Duration::from_secs(1)).spawn().unwrap();
    let error = terminal.expect("picture").unwrap_err().to_string();
    assert!(error.contains("waiting for the reply to its kitty graphics query"), "{error}");
}
