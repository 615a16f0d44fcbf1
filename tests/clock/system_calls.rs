//! Every kind of timer, and the life of threads and processes: the cases of fixtures/programs/clock.

use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use super::compile;
use crate::support::{Project, Ran, binary, has};

/// Writes a script for each case of a program. Returns how many, or `None` if the test must be skipped.
fn write_cases(project: &Project, name: &str) -> Option<usize> {
    let cases = Ran::from(&mut Command::new(compile(project, name)?)).exits(0).stdout;
    for case in cases.lines() {
        let script = format!(
            "run ./{name} {case}\nsize 120x4\nclock virtual\ntimeout 2h\nexpect exit 0\nexpect /^ok$/\n"
        );
        project.write(&format!("{case}.keys"), script);
    }
    assert!(cases.lines().count() > 10, "{cases}");
    Some(cases.lines().count())
}

fn all_cases_pass(name: &str) {
    let project = Project::new();
    let Some(count) = write_cases(&project, name) else { return };
    project.keyproof(&["test", "--strict"]).exits(0).says(&format!("{count} passed"));
}

#[test]
fn every_wait_ends_at_its_virtual_deadline() {
    all_cases_pass("waits");
}

#[test]
fn every_clock_and_timer_keeps_virtual_time() {
    all_cases_pass("timers");
}

#[test]
fn threads_processes_and_job_control_behave_as_without_a_tracer() {
    all_cases_pass("processes");
}

#[test]
fn an_ordinary_user_can_run_them_all_at_once() {
    let project = Project::new();
    let counts = ["waits", "timers", "processes"].map(|name| write_cases(&project, name));
    let Some(count) = counts.into_iter().sum::<Option<usize>>() else { return };
    let mut command = project.command(&[]);
    if rustix::process::geteuid().is_root() {
        if !has("setpriv") {
            return;
        }
        // The build folder may be out of that user's reach.
        Ran::from(Command::new("cp").arg(binary()).arg(project.path("keyproof"))).exits(0);
        set_permissions(project.path(""), Permissions::from_mode(0o755)).unwrap();
        command = Command::new("setpriv");
        command.args(["--reuid=65534", "--regid=65534", "--clear-groups", "./keyproof"]);
        command.current_dir(project.path("")).env_clear().env("PATH", "/usr/bin:/bin");
    }
    let ran = Ran::from(command.args(["test", "--strict", "--jobs", &count.to_string()]));
    ran.exits(0).says(&format!("{count} passed"));
}

#[test]
fn timerfds_and_inner_terminals_work_where_descriptors_cannot_be_copied() {
    let project = Project::new();
    let Some(forbid) = compile(&project, "forbid") else { return };
    write_cases(&project, "timers").and(write_cases(&project, "waits")).unwrap();
    let mut command = Command::new(forbid);
    command.args(["pidfd_getfd", binary(), "test", "--strict"]).current_dir(project.path(""));
    command.args(["timerfds.keys", "timerfds_in_epoll.keys", "vtime_of_an_inner_terminal.keys"]);
    Ran::from(&mut command).exits(0).says("3 passed");
}
