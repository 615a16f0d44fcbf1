//! Signals and job control from a script, and leaving nothing behind.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use keyproof::{Clock, Command, Exit};
use rustix::process::{Pid, Signal, kill_process};

use super::{has_virtual_clock, virtual_sh};
use crate::support::{Project, Ran, has};

#[test]
fn an_interrupt_reaches_a_sleeping_program_at_once() {
    let Some(command) = virtual_sh("trap 'date +%T; exit 3' INT; sleep 100") else { return };
    let mut terminal = command.spawn().unwrap();
    terminal.press("Ctrl+C").unwrap();
    assert_eq!(terminal.exit().unwrap(), Some(Exit::Code(3)));
    assert_eq!(terminal.screen().unwrap().row_text(0), "^C12:00:00");
}

#[test]
fn a_shell_suspends_and_resumes_a_job() {
    if !has("bash") || !has_virtual_clock() {
        return;
    }
    let mut bash = Command::new("bash").arg("--norc").env("PS1", "$ ").clock(Clock::Virtual).spawn().unwrap();
    bash.type_text("(sleep 30; date +%H:%M)\n").unwrap();
    bash.press("Ctrl+Z").unwrap();
    bash.expect("Stopped").unwrap();
    bash.sleep(std::time::Duration::from_secs(600)).unwrap();
    bash.expect_not("12:").unwrap();
    bash.type_text("fg\n").unwrap();
    bash.expect("12:10").unwrap();
}

#[test]
fn many_terminals_in_one_process_keep_their_own_time() {
    let Some(command) = virtual_sh("read t; sleep $t; date +%M:%S; read x") else { return };
    std::thread::scope(|scope| {
        for seconds in 1..=32 {
            let mut terminal = command
                .clone()
                .key_delay(Default::default())
                .timeout(std::time::Duration::from_secs(60))
                .spawn()
                .unwrap();
            scope.spawn(move || {
                terminal.type_text(&format!("{seconds}\n")).unwrap();
                assert_eq!(terminal.screen().unwrap().row_text(1), format!("00:{seconds:02}"));
            });
        }
    });
}

#[test]
fn nothing_is_left_stopped_or_running_when_the_harness_or_its_keeper_is_killed() {
    if !has("setsid") || !has_virtual_clock() {
        return;
    }
    // One sleeps, one is stopped, one is a daemon and one runs. Each holds the pipe, so its end is theirs.
    let litter = "exec 5> pipe; trap '' HUP INT TERM; sleep 1000 & sleep 1000 & kill -STOP $!; (setsid sleep 1000 &)\n\
                  echo $PPID >&5; while :; do date > /dev/null; done";
    for victim in ["harness", "keeper"] {
        let project = Project::new();
        project.write("a.keys", "run sh litter.sh\ncwd .\nclock virtual\ntimeout 100s\nsleep 1s\n");
        project.write("litter.sh", litter).write("tmp/.keep", "");
        Ran::from(std::process::Command::new("mkfifo").arg(project.path("pipe"))).exits(0);
        let mut command = project.command(&["test"]);
        let mut harness = command.env("TMPDIR", project.path("tmp")).stdout(Stdio::null()).spawn().unwrap();
        let mut lines = BufReader::new(File::open(project.path("pipe")).unwrap()).lines();
        let keeper = Pid::from_raw(lines.next().unwrap().unwrap().parse().unwrap()).unwrap();
        kill_process(if victim == "keeper" { keeper } else { Pid::from_child(&harness) }, Signal::KILL)
            .unwrap();
        assert!(lines.next().is_none());
        assert!(!harness.wait().unwrap().success());
    }
}
