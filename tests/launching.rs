//! What a program is told about itself and its terminal as it starts.

use std::process::Command as Tool;

use crate::support::{Project, Ran, has};

#[test]
fn a_virtual_environments_python_stays_in_it() {
    if !has("python3") {
        return;
    }
    let project = Project::new();
    Ran::from(Tool::new("python3").args(["-m", "venv", "--without-pip"]).arg(project.path("venv"))).exits(0);
    let check = "-c 'import sys; print(sys.prefix != sys.base_prefix)'\nexpect \"True\"\n";
    for start in ["run venv/bin/python", "env PATH=venv/bin:/usr/bin\nrun python3"] {
        project.write("a.keys", format!("{start} {check}")).keyproof(&["run", "a.keys"]).exits(0);
    }
}

#[test]
fn a_program_that_is_not_installed_sees_its_name_as_written() {
    let project = Project::new();
    project.write("bin/.keep", "");
    std::os::unix::fs::symlink("/bin/sh", project.path("bin/sh")).unwrap();
    project
        .write("a.keys", "run bin/sh -c 'echo $0'\nexpect /^bin.sh$/\n")
        .keyproof(&["run", "a.keys"])
        .exits(0);
}

#[test]
fn keys_come_from_the_terminfo_that_the_script_gives() {
    if !has("tic") {
        return;
    }
    let project = Project::new();
    project.write("own.ti", "own|a test,\n\tkf1=\\Eone,\nxterm-own|another test,\n\tkf1=\\Eone,\n");
    Ran::from(Tool::new("tic").args(["-o", "info", "own.ti"]).current_dir(project.path(""))).exits(0);
    for (term, variable) in [("own", "TERMINFO=info"), ("xterm-own", "TERMINFO_DIRS=none::info")] {
        let script = format!("run cat\nterm {term}\ncopy info\nenv {variable}\npress F1\nexpect \"^[one\"\n");
        project.write("a.keys", script).keyproof(&["run", "a.keys"]).exits(0);
    }
}

#[test]
fn a_script_without_an_interpreter_line_goes_to_the_shell_with_all_its_arguments() {
    let project = Project::new();
    project.write("source", "echo $# arguments\n");
    Ran::from(Tool::new("install").args(["source", "app"]).current_dir(project.path(""))).exits(0);
    let mut terminal = keyproof::Command::new(project.path("app")).args(vec!["x"; 30_000]).spawn().unwrap();
    terminal.expect("30000 arguments").unwrap();
    assert!(keyproof::Command::new("true").arg("a\0b").spawn().unwrap_err().message().contains("NUL"));
}

#[test]
fn a_line_written_as_for_a_shell_says_what_to_write() {
    let project = Project::new();
    for (lines, help) in [
        ("run NO_COLOR=1 cat", "`env NAME=VALUE`"),
        ("run cd data && cat", "`cwd PATH`"),
        ("run 'cat -v'", "`run sh -c '...'`"),
        ("run ~/bin/app", "`~` and variables are not expanded"),
        ("run cat\ncopy data/*.txt", "wildcards are not expanded"),
        ("run cat\ncopy $HOME/.vimrc", "`~` and variables are not expanded"),
        ("run cat\ncopy a.keys b.keys", "under its own name"),
    ] {
        project.write("a.keys", lines).keyproof(&["run", "a.keys"]).says(help);
    }
}
