//! `include`, and `setup` in keyproof.toml.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::support::{Project, Ran, binary};

fn run(project: &Project) -> Ran {
    project.keyproof(&["run", "keys/a.keys"])
}

fn executable(project: &Project, name: &str, body: &str) {
    project.write(name, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(project.path(name), Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn a_path_starts_from_the_file_that_names_it() {
    let project = Project::new();
    executable(&project, "bin/app", "cat one two three -; read name </dev/tty; echo Hello, $name");
    project
        .write(
            "keyproof.toml",
            "setup = '''\nrun bin/app\nneeds bin/app\ncopy data/.\ninclude lib/two.steps\n'''",
        )
        .write("data/one", "1")
        .write("lib/two.steps", "copy two")
        .write("lib/two", "2")
        .write("lib/start.steps", "include deep/three.steps\ntype 'Ada'\n")
        .write("lib/deep/three.steps", "copy three\nstdin file ../four\n")
        .write("lib/deep/three", "3")
        .write("lib/four", "4")
        .write("keys/a.keys", "include ../lib/start.steps\npress Enter\n");
    run(&project).exits(0).says("│1234Ada ").says("│Hello, Ada ");
    Ran::from(project.command(&["run", "a.keys"]).current_dir(project.path("keys")))
        .exits(0)
        .says("│1234Ada ");
}

#[test]
fn a_script_s_own_line_wins() {
    let project = Project::new();
    let setup = "run sh -c 'echo $A $B $TERM x y; ls'\nsize 30x3\nterm vt100 linux\nenv A=1 B=1\nmask / x/\ncopy keyproof.toml";
    project.write("keyproof.toml", format!("setup = \"\"\"\n{setup}\"\"\"")).write("keys/a.keys", "");
    run(&project).exits(0).says("30x3").says("│1 1 vt100░░ y ").says("term linux").says("│keyproof.toml");
    project.write("keys/a.keys", "size 20x3\nterm vt220\nenv B=2\nmask / y/\ncwd .");
    let ran = run(&project).exits(0).says("20x3").says("│1 2 vt220░░░░ ").says("│a.keys");
    assert_eq!(ran.text.matches("frame").count(), 1);
    project.write("keys/a.keys", "run echo mine");
    run(&project).exits(0).says("│mine");
}

#[test]
fn an_error_names_the_included_file_and_each_line_that_led_to_it() {
    let project = Project::new();
    project
        .write("keys/a.keys", "run echo hi\ninclude b.steps\n")
        .write("keys/b.steps", "\n\ninclude c.steps");
    let trail = "note: included from keys/b.steps:3\nnote: included from keys/a.keys:2";
    project.write("keys/c.steps", "pres Enter");
    run(&project).exits(2).says("keys/c.steps:1:1: unknown directive `pres`").says(trail);
    project.write("keys/c.steps", "expect 'hi'\nexpect 'bye'");
    run(&project)
        .exits(1)
        .says("keys/c.steps:2: \"bye\" is not on the screen\n 2 | expect 'bye'")
        .says(trail);
    project.keyproof(&["test", "--html", "report.html"]).exits(1);
    let report = project.read("report.html");
    assert!(report.contains(r#""line":"c.steps:1""#) && report.contains(r#""c.steps:2":"expect 'bye'""#));
    project.write("keys/c.steps", "copy missing");
    run(&project).exits(1).says("keys/c.steps:1: cannot copy").says(trail);
    project.write("keys/c.steps", "\nsnap");
    project.keyproof(&["test"]).exits(1).says("keys/c.steps:2: there is no snapshot").says(trail);
    project.write("keys/c.steps", b"type \"caf\xe9\"");
    run(&project).exits(2).says("keys/c.steps:1:10: byte 0xe9 is not UTF-8").says(trail);
    project.write("keys/c.steps", "run ls");
    run(&project).exits(2).says("there is already a `run` on line 1 of keys/a.keys");
}

#[test]
fn an_error_in_setup_names_its_line_and_the_script() {
    let project = Project::new();
    project.write("keys/a.keys", "snap");
    for (line, code, error) in [
        ("sise 3x3", 2, "keyproof.toml:4:1: unknown directive `sise`"),
        ("press Enter", 2, "`setup` holds only set-up directives"),
        ("run ls", 2, "there is already a `run` on line 3\n"),
        ("copy missing", 1, "keyproof.toml:4: cannot copy"),
    ] {
        project.write("keyproof.toml", format!("timeout = '5s'\nsetup = '''\nrun cat\n{line}\n'''"));
        run(&project).exits(code).says(error).says("the `setup` for keys/a.keys");
    }
}

#[test]
fn a_cycle_a_missing_file_and_too_much_each_get_their_own_error() {
    let project = Project::new();
    project.write("keys/a.keys", "run cat\ninclude 0.steps\n");
    run(&project).exits(2).says("keys/a.keys:2:9: cannot include keys/0.steps: No such file");
    project.write("keys/0.steps", "include .");
    run(&project).exits(2).says("it is not a regular file");
    project.write("keys/0.steps", "include 1.steps").write("keys/1.steps", "include 0.steps");
    run(&project).exits(2).says("keys/0.steps includes itself: keys/0.steps → keys/1.steps → keys/0.steps");
    for depth in 0..16 {
        project.write(&format!("keys/{depth}.steps"), format!("include {}.steps\n", depth + 1).repeat(4));
    }
    project.write("keys/16.steps", "");
    run(&project).exits(2).says("nested deeper than the limit of 16");
    project.write("keys/15.steps", "");
    run(&project).exits(2).says("limit of 10000 includes");
}

#[test]
fn an_included_file_may_be_in_any_encoding_that_a_script_may() {
    let project = Project::new();
    let utf16: Vec<u8> =
        "\u{feff}type \"Zoë\"\r\nsnap\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    project.write("keys/a.keys", "run cat\ninclude b.steps").write("keys/b.steps", utf16);
    run(&project).exits(0).says("│Zoë ");
}

#[test]
fn a_recording_runs_under_setup_and_does_not_repeat_it() {
    for clock in ["", "clock real", "clock virtual"] {
        let project = Project::new();
        executable(&project, "app", "echo $A $B $(stty size); read x");
        project
            .write("keyproof.toml", format!("setup = '''\nrun ./app\nsize 30x5\nenv A=1 B=2\n{clock}\n'''"));
        let mut record = keyproof::Command::new(binary());
        record.args(["record", "-o", "keys/a.keys", "-e", "A=1", "-e", "C=3", "./app"]).cwd(project.path(""));
        let mut record = record.spawn().unwrap();
        record.expect("1 2 5 30").unwrap();
        record.press("Enter").unwrap();
        record.expect_exit(0).unwrap();
        let script = project.read("keys/a.keys");
        let begins = |word: &str| script.lines().any(|line| line.starts_with(word));
        assert!(begins("env C=3") && !begins("env A") && !begins("run") && !begins("size"), "{script}");
        assert!(clock.is_empty() || !begins("clock") && !begins("sleep"), "{script}");
        project.keyproof(&["test"]).exits(0);
    }
}

#[test]
fn a_recording_that_names_no_program_takes_the_one_of_setup() {
    let project = Project::new();
    let record = || {
        let mut record = keyproof::Command::new(binary());
        record.args(["record", "-o", "a.keys"]).cwd(project.path("")).spawn().unwrap()
    };
    let mut refused = record();
    refused.expect("there is no program to record").unwrap();
    refused.expect_exit(2).unwrap();

    project.write("keyproof.toml", "setup = \"run sh -c 'echo ready; read x'\"");
    let mut record = record();
    record.expect("ready").unwrap();
    record.press("Enter").unwrap();
    record.expect_exit(0).unwrap();
    assert!(!project.read("a.keys").contains("run "));
    project.keyproof(&["test"]).exits(0);
    project.keyproof(&["test", "a"]).exits(2).says("keyproof test --filter a");
}

#[test]
fn a_finding_has_what_was_included_and_only_what_its_own_setup_lacks() {
    let project = Project::new();
    executable(&project, "one/app", "read x; stty -icanon; head -c 1; kill -SEGV $$");
    project
        .write("one/keyproof.toml", "setup = '''\nrun ./app\nsize 30x5\nenv A=1\n'''")
        .write("one/enter.steps", "env A=1 B=2\npress Enter # begin\nsnap")
        .write("one/start.keys", "include enter.steps");
    for (output, kept) in
        [("one/found.keys", "env B=2\npress"), ("two/found.keys", "run ../one/app\nsize 30x5\nenv A=1\n")]
    {
        project.keyproof(&["explore", "one/start.keys", "--output", output]).exits(1);
        let script = project.read(output);
        assert!(
            script.split_once('\n').unwrap().1.starts_with(kept) && script.contains("press Enter # begin"),
            "{script}"
        );
        project.keyproof(&["test", output]).exits(1).says("SIGSEGV");
    }
}
