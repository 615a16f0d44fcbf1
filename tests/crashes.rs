//! Each kind of crash, planted in real programs: a script, the Rust API and `explore` must all fail on it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::Command;

use keyproof::internal::text::quoted;

use crate::support::{Project, Ran, has, root};

fn source(name: &str) -> String {
    root().join("tests/crashes").join(name).display().to_string()
}

/// Runs a compiler in a project of its own, and returns that with the path of the `app` that it built.
fn build(compiler: &str, args: &[&str]) -> (Project, String) {
    let project = Project::new();
    let mut command = Command::new(compiler);
    command.args(args).current_dir(project.path(""));
    Ran::from(command.envs([("GO111MODULE", "off"), ("GOPATH", "/usr/share/gocode"), ("CGO_ENABLED", "0")]))
        .exits(0);
    let app = project.path("app").display().to_string();
    (project, app)
}

/// Where fixtures/programs/build put the packages of one of its programs.
fn packages_of(program: &str) -> Option<PathBuf> {
    let name = format!("search-{program}");
    let path = std::env::var_os("PATH").unwrap_or_default();
    let own = Path::new(crate::support::binary()).parent().map(Path::to_owned);
    let folder =
        own.into_iter().chain(std::env::split_paths(&path)).find(|folder| folder.join(&name).exists());
    has(&name).then(|| folder.unwrap().join("search-support").join(program))
}

/// The program crashes at Enter, and each way of testing it must fail and show all of `wanted`.
#[track_caller]
fn assert_caught(command: &[&str], wanted: &[&str]) {
    let shows = |way: &str, text: &str| {
        for wanted in wanted {
            assert!(text.contains(wanted), "{way} of {command:?} does not show {wanted:?}:\n{text}");
        }
    };
    let project = Project::new();
    let words: Vec<String> = command.iter().map(quoted).collect();
    // The screen is too small for any of the messages.
    let setup = format!("run {}\nsize 60x3\ntimeout 60s\n", words.join(" "));
    project.write("start.keys", &setup).write("a.keys", setup + "press Enter\nsnap\n");
    shows("a script", &project.keyproof(&["test", "--update", "a.keys"]).exits(1).text);

    let mut terminal = keyproof::Command::new(command[0]);
    let minute = std::time::Duration::from_secs(60);
    let mut terminal = terminal.args(&command[1..]).size(60, 3).timeout(minute).spawn().unwrap();
    terminal.press("Enter").unwrap();
    terminal.screen().unwrap();
    let panic = catch_unwind(AssertUnwindSafe(|| drop(terminal))).expect_err("the drop must fail");
    shows("the Rust API", panic.downcast_ref::<String>().unwrap());

    let explore = ["explore", "-o", "bug.keys", "--keys", "Enter", "--cases", "3", "-j", "1", "start.keys"];
    shows("explore", &project.keyproof(&explore).exits(1).text);
}

#[test]
fn in_c() {
    let (_project, app) = build("cc", &["-o", "app", &source("crash.c")]);
    assert_caught(&[&app, "segv"], &["killed by SIGSEGV"]);
    assert_caught(&[&app, "kill"], &["killed by SIGKILL"]);
    assert_caught(&[&app, "assert"], &["killed by SIGABRT", "\"planted\""]);
    assert_caught(&[&app, "other-screen"], &["planted on the other screen"]);
    assert_caught(&[&app, "not-found"], &["code 127", "planted-command"]);
    assert_caught(&[&app, "not-runnable"], &["code 126", "Permission denied"]);
    assert_caught(&["sh", "-c", &format!("{app} segv; echo done")], &["Segmentation fault"]);
}

#[test]
fn in_c_under_sanitizers() {
    if !has("gcc") {
        return;
    }
    let (_project, app) =
        build("gcc", &["-g", "-fsanitize=address,undefined", "-o", "app", &source("crash.c")]);
    assert_caught(
        &[&app, "double-free"],
        &["ERROR: AddressSanitizer: attempting double-free", "#1 ", "SUMMARY"],
    );
    assert_caught(&[&app, "overflow"], &["crash.c:", "signed integer overflow"]);
}

#[test]
fn in_rust() {
    let (_project, app) = build("rustc", &["--edition=2021", "-o", "app", &source("crash.rs")]);
    assert_caught(&["env", "RUST_BACKTRACE=1", &app], &["crash.rs:", ": planted", "crash::main"]);
    assert_caught(&[&app, "thread"], &["planted in a thread"]);
    assert_caught(&[&app, "caught"], &["planted and caught"]);
    assert_caught(&["sh", "-c", &format!("{app}; echo done")], &[": planted"]);
}

#[test]
fn in_python() {
    if !has("python3") {
        return;
    }
    let program = source("crash.py");
    assert_caught(&["python3", &program, "raise"], &["Traceback", "in fail", "ValueError: planted"]);
    assert_caught(&["python3", &program, "thread"], &["Exception in thread", "ValueError: planted"]);
    assert_caught(&["python3", &program, "process"], &["ValueError: planted"]);
    assert_caught(&["python3", &program, "callback"], &["ValueError: planted"]);
    assert_caught(&["sh", "-c", &format!("python3 {program} raise | cat")], &["ValueError: planted"]);
    assert_caught(&["python3", &program, "syntax"], &["def planted(:", "SyntaxError"]);
}

#[test]
fn a_program_that_stays_but_is_dead_is_not_healthy() {
    if !has("python3") {
        return;
    }
    let project = Project::new();
    let steps = "press Enter\nexpect 'Saved'\n";
    project.write("a.keys", format!("run python3 {} outlived\n{steps}", quoted(source("crash.py"))));
    project.keyproof(&["test"]).exits(1).says("ValueError: planted");
    let deadlock = "import threading; input(); print(\"Saved\"); threading.Event().wait()";
    project.write("a.keys", format!("run python3 -c '{deadlock}'\n{steps}expect healthy\n"));
    project.keyproof(&["test"]).exits(1).says("the program is deadlocked");
}

#[test]
fn in_textual() {
    let Some(packages) = packages_of("textual") else { return };
    let python = packages.join("bin/python").display().to_string();
    assert_caught(&[&python, &source("textual_app.py")], &["key_enter", "ValueError: planted"]);
}

#[test]
fn in_go() {
    if !has("go") {
        return;
    }
    let (_project, app) = build("go", &["build", "-o", "app", &source("crash.go")]);
    assert_caught(&[&app, "panic"], &["panicked: planted", "main.main()"]);
    assert_caught(&[&app, "deadlock"], &["all goroutines are asleep"]);
}

#[test]
fn in_bubble_tea() {
    if packages_of("bubbletea").is_none() {
        return;
    }
    let (_project, app) = build("go", &["build", "-o", "app", &source("bubbletea_app.go")]);
    assert_caught(&[&app], &["panicked: planted", "main.model.Update"]);
}

#[test]
fn in_node() {
    if !has("node") {
        return;
    }
    let program = source("crash.js");
    assert_caught(&["node", &program, "throw"], &["crashed: TypeError: planted", "crash.js:5"]);
    assert_caught(&["node", &program, "rejection"], &["crashed: Error: planted"]);
}

#[test]
fn in_ink() {
    let Some(packages) = packages_of("ink") else { return };
    let project = Project::new();
    project.write("app.mjs", std::fs::read(source("ink_app.mjs")).unwrap());
    std::os::unix::fs::symlink(packages.join("node_modules"), project.path("node_modules")).unwrap();
    assert_caught(
        &["node", &project.path("app.mjs").display().to_string()],
        &["crashed: planted", "app.mjs:8"],
    );
}
