//! `press x` then `snap` shows the answer to x, however the program goes about giving it.

use std::time::Duration;

use keyproof::{Command, ErrorKind, Position, Settle, Terminal};

use crate::support::{Project, Ran, has, sh};

/// For tests whose point is the timeout.
const BRIEF: Duration = Duration::from_secs(1);

fn answerer(manner: &str) -> Command {
    Command::new("answerer").arg(manner).size(20, 2).timeout(Duration::from_secs(60)).clone()
}

fn top_row(terminal: &mut Terminal) -> String {
    terminal.screen().unwrap().row_text(0)
}

fn assert_answers(command: &Command) {
    let mut terminal = command.spawn().unwrap();
    for key in ["x", "y"] {
        terminal.press(key).unwrap();
        assert_eq!(top_row(&mut terminal), format!("got {key}"));
    }
}

macro_rules! answers {
    ($($name:ident: $manner:literal,)*) => {$(
        #[test]
        fn $name() {
            assert_answers(&answerer($manner));
        }
    )*};
}

answers! {
    a_program_that_starts_slowly: "slow-start",
    a_program_that_sleeps_before_answering: "sleep",
    a_program_that_takes_many_short_sleeps: "naps",
    a_program_that_computes_before_answering: "compute",
    a_program_that_waits_on_a_child_through_a_pipe: "child",
    a_program_that_answers_from_a_busy_thread: "busy-worker",
    a_program_that_answers_from_a_sleeping_thread: "sleeping-worker",
    a_program_that_answers_on_a_timer_of_its_event_loop: "event-timer",
    a_program_that_answers_from_a_thread_that_also_ticks: "ticking-worker",
    a_program_whose_epoll_set_is_filled_by_another_thread: "shared-epoll",
    a_program_that_ticks_and_redraws: "tick",
    a_program_that_polls_between_sleeps: "poll-and-sleep",
    a_program_that_debounces: "debounce",
    a_program_that_reads_dev_tty: "dev-tty",
    a_program_that_asks_the_terminal_a_question: "query",
    a_program_that_would_be_put_off_by_an_early_reply: "typeahead",
    a_program_that_uses_synchronized_updates: "synchronized",
}

#[test]
fn a_program_that_reads_whole_lines() {
    let mut terminal = sh("while read x; do sleep 0.2; echo \"got $x\"; done").spawn().unwrap();
    terminal.type_text("a\nb\nc").unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..5], ["a", "got a", "b", "got b", "c"]);
}

#[test]
fn a_key_after_a_lone_escape_is_not_taken_for_alt() {
    let mut terminal = answerer("escape").spawn().unwrap();
    terminal.press("Esc j").unwrap();
    assert_eq!(top_row(&mut terminal), "got j");
    terminal.press("Alt+j").unwrap();
    assert_eq!(top_row(&mut terminal), "got Alt");
}

#[test]
fn a_job_is_followed_through_suspend_and_resume() {
    if !has("bash") {
        return;
    }
    let mut bash = Command::new("bash").arg("--norc").env("PS1", "$ ").size(60, 12).spawn().unwrap();
    bash.type_text("sh -c 'while read x; do sleep 0.2; echo \"got $x\"; done'\na\n").unwrap();
    bash.press("Ctrl+Z").unwrap();
    assert!(bash.screen().unwrap().text().contains("Stopped"));
    bash.type_text("fg\nb\n").unwrap();
    let screen = bash.screen().unwrap().text();
    assert!(screen.contains("\ngot a\n") && screen.contains("\ngot b\n"), "{screen}");
}

#[test]
fn a_wait_is_still_understood_after_stop_and_continue() {
    for (program, wanted) in
        [("exec sleep 100", "waiting on a timer"), ("exec answerer poll", "on the terminal")]
    {
        let mut terminal = sh(program).timeout(BRIEF * 2).spawn().unwrap();
        terminal.signal("STOP").unwrap();
        terminal.signal("CONT").unwrap();
        let error = terminal.expect("never").unwrap_err().to_string();
        assert!(error.contains(wanted), "{error}");
    }
}

#[test]
fn a_program_inside_another_pty_is_followed() {
    if !has("tmux") {
        return;
    }
    let mut tmux = Command::new("tmux").args(["-S", "socket", "new", "answerer sleep"]).spawn().unwrap();
    tmux.press("x").unwrap();
    assert_eq!(top_row(&mut tmux), "got x");
}

#[test]
fn a_screen_that_never_stops_changing_names_its_cells_and_masked_it_settles() {
    let mut terminal = answerer("clock").timeout(BRIEF * 3).spawn().unwrap();
    terminal.press("x").unwrap();
    let error = terminal.snap("s").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unstable, "{error}");
    assert!(error.to_string().contains("`mask 1,2 1,3`"), "{error}");

    let mut masked = answerer("clock").mask_region(Position::new(1, 2), Position::new(1, 3)).spawn().unwrap();
    masked.press("x").unwrap();
    assert_eq!(masked.snap("s").unwrap().screen.rows(), ["got x", "t=░░"]);
}

#[test]
fn a_counter_that_never_sleeps_settles_once_masked() {
    let counter = "i=0; while :; do i=$((i + 1)); printf '\\r%09d' $i; done";
    let mut terminal = sh(counter).mask(keyproof::Pattern::regex(r"\d+").unwrap()).spawn().unwrap();
    assert_eq!(terminal.snap("s").unwrap().screen.row_text(0), "░".repeat(9));
}

#[test]
fn a_thread_that_never_sleeps_does_not_hold_up_keys_or_expectations() {
    let mut terminal = answerer("spinning-thread").spawn().unwrap();
    terminal.type_text("xy").unwrap();
    terminal.expect("got y").unwrap();
}

#[test]
fn a_timeout_says_what_each_process_was_doing() {
    let mut terminal = sh("sleep 100 | cat").timeout(BRIEF * 2).spawn().unwrap();
    let error = terminal.press("x").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout);
    let own = format!("pid {} `sh`, waiting on a child", terminal.pid());
    for wanted in [&own, "`sleep`, waiting on a timer", "`cat`, waiting on a pipe"] {
        assert!(error.to_string().contains(wanted), "{error}");
    }
}

#[test]
fn an_expectation_is_not_met_by_what_the_last_key_wipes_out() {
    let mut terminal = sh(r"echo old; read x; sleep 0.3; printf '\033[2Jnew'").spawn().unwrap();
    terminal.press("Enter").unwrap();
    assert_eq!(terminal.expect("old").unwrap_err().kind(), ErrorKind::Unmet);
    terminal.expect_not("old").unwrap();
}

#[test]
fn a_program_that_never_reads_can_be_expected_snapped_and_interrupted() {
    let mut terminal = sh("echo up; exec sleep 100").spawn().unwrap();
    terminal.expect("up").unwrap();
    assert_eq!(top_row(&mut terminal), "up");
    terminal.press("Ctrl+C").unwrap();
    terminal.expect_exit("INT".parse::<keyproof::Signal>().unwrap()).unwrap();
}

#[test]
fn the_quiet_window_settles_without_the_kernel() {
    assert_answers(answerer("debounce").settle(Settle::Quiet(BRIEF)));
}

#[test]
fn the_quiet_window_can_be_forced_by_script_environment_or_settings() {
    // The kernel would wait for the sleep to end, and time out.
    let script = "run sleep 100\nsize 4x1\ntimeout 1s\n";
    let project = Project::new();
    project.write("a.keys", script).keyproof(&["run", "a.keys"]).exits(1).says("waiting on a timer");
    Ran::from(project.command(&["run", "a.keys"]).env("KEYPROOF_SETTLE", "quiet 50ms")).exits(0);
    Ran::from(project.command(&["run", "a.keys"]).env("KEYPROOF_SETTLE", "x"))
        .exits(2)
        .says("KEYPROOF_SETTLE");
    project.write("b.keys", format!("{script}settle quiet\n")).keyproof(&["run", "b.keys"]).exits(0);
    project.write("keyproof.toml", "settle = \"quiet\"\n").keyproof(&["run", "a.keys"]).exits(0);
}

#[test]
fn where_the_kernel_will_not_tell_the_fallback_is_announced_once() {
    // Without a capability to trace, a program that its user cannot read is hidden, as a setuid one is.
    let project = Project::new();
    let cat = project.path("cat");
    Ran::from(std::process::Command::new("install").args(["-m", "111", "/bin/cat"]).arg(&cat)).exits(0);
    project.write("a.keys", "run ./cat\ntype \"a\\n\"\nexpect /^a\\na$/\nsnap\n");
    let mut command = project.command(&["run", "a.keys"]);
    if rustix::process::geteuid().is_root() {
        if !has("setpriv") {
            return;
        }
        command = std::process::Command::new("setpriv");
        command.args(["--bounding-set=-all", "--inh-caps=-all", crate::support::binary(), "run"]);
        command.arg(project.path("a.keys"));
    }
    let ran = Ran::from(&mut command).exits(0);
    assert_eq!(ran.text.matches("falls back to a quiet window").count(), 1, "{}", ran.text);
}

#[test]
fn a_count_or_a_position_on_the_way_to_the_answer_does_not_match() {
    let ringer = sh(r"printf 'a\a'; sleep 0.2; printf 'b\a'");
    assert!(ringer.spawn().unwrap().expect_bells(1).is_err());
    assert!(ringer.spawn().unwrap().expect_cursor(Position::new(0, 1)).is_err());
    sh(r"printf '\a'; sleep 100").spawn().unwrap().expect_bells(1).unwrap();
}

#[test]
fn a_program_that_only_loops_can_be_snapped_after_an_expect() {
    let mut terminal = sh("echo up; while :; do sleep 1; done").spawn().unwrap();
    terminal.expect("up").unwrap();
    assert_eq!(top_row(&mut terminal), "up");
}
