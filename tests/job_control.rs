//! Ctrl+Z stops a program as it does under a shell, and `signal CONT` is `fg`.

use keyproof::{Clock, Command, ErrorKind, Settle};

use crate::support::{Project, has, sh};

#[test]
fn a_whole_pipeline_is_stopped_and_resumed() {
    let quiet = Settle::Quiet(std::time::Duration::from_millis(50));
    for (clock, settle) in
        [(Clock::Real, Settle::Kernel), (Clock::Real, quiet), (Clock::Virtual, Settle::Kernel)]
    {
        let mut terminal = sh("cat | cat").stty("-echo").clock(clock).settle(settle).spawn().unwrap();
        terminal.press("Ctrl+Z").unwrap();
        terminal.expect_stopped().unwrap();
        terminal.signal("CONT").unwrap();
        terminal.type_text("again\n").unwrap();
        terminal.expect("again").unwrap();
    }
}

#[test]
fn a_program_that_stops_itself_has_a_frame_and_refuses_keys() {
    let mut terminal = sh("echo pausing; kill -STOP $$; echo resumed; read x").spawn().unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..2], ["pausing", ""]);
    let error = terminal.press("x").unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.to_string().contains("`signal CONT`"), "{error}");
    terminal.signal("CONT").unwrap();
    assert_eq!(terminal.screen().unwrap().rows()[..2], ["pausing", "resumed"]);
}

#[test]
fn a_program_that_ignores_ctrl_z_is_not_stopped() {
    let mut terminal = sh("trap '' TSTP; read x").timeout(std::time::Duration::from_secs(1)).spawn().unwrap();
    terminal.press("Ctrl+Z").unwrap();
    assert!(terminal.expect_stopped().unwrap_err().message().ends_with("the program is not stopped"));
}

#[test]
fn editors_and_pagers_hand_the_terminal_back_and_redraw() {
    for (program, option, keys) in
        [("vim", "--clean", "Ctrl+Z"), ("less", "-M", "Ctrl+Z"), ("nano", "-I", "Ctrl+T Ctrl+Z")]
    {
        if !has(program) {
            continue;
        }
        let fruit = crate::support::root().join("fixtures/real/fruit.txt");
        let mut terminal = Command::new(program).args([option, "fruit.txt"]).copy(fruit).spawn().unwrap();
        let first_rows = terminal.screen().unwrap().rows()[..3].to_vec();
        terminal.press(keys).unwrap();
        terminal.expect_stopped().unwrap();
        terminal.expect_restored().unwrap();
        assert_ne!(terminal.screen().unwrap().rows()[..3], first_rows, "{program}");
        terminal.signal("CONT").unwrap();
        assert_eq!(terminal.screen().unwrap().rows()[..3], first_rows, "{program}");
    }
}

#[test]
fn a_shell_is_stopped_by_suspend_and_not_by_stopping_its_job() {
    if !has("bash") {
        return;
    }
    let mut bash = Command::new("bash").arg("--norc").spawn().unwrap();
    bash.type_text("cat\n").unwrap();
    bash.press("Ctrl+Z").unwrap();
    bash.type_text("suspend\n").unwrap();
    bash.expect_stopped().unwrap();
    bash.signal("CONT").unwrap();
    bash.type_text("jobs | wc -l\n").unwrap();
    bash.expect(keyproof::Pattern::regex("^ *1$").unwrap()).unwrap();
}

#[test]
fn exploring_does_not_take_a_stopped_program_for_a_hung_one() {
    let project = Project::new();
    project.write("a.keys", "run sh -c 'stty raw; head -c 1; stty sane; kill -STOP $$'\ntimeout 2s\n");
    project.keyproof(&["explore", "a.keys", "--cases", "3", "-o", "found.keys"]).exits(0);
}
