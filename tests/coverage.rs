//! Coverage tools work unasked, a program may tidy up at the end, and lost coverage is named.

use std::fs;
use std::process::Command as Tool;
use std::time::Duration;

use keyproof::Clock;

use crate::support::{Project, Ran, has, sh};

fn count_files(project: &Project, folder: &str, part: &str) -> usize {
    let files = fs::read_dir(project.path(folder)).into_iter().flatten().flatten();
    files.filter(|file| file.file_name().to_string_lossy().contains(part)).count()
}

#[test]
fn the_tools_variables_reach_the_program_with_paths_that_hold_from_its_folder() {
    let project = Project::new();
    project.write("a.keys", "run env\nsize 200x20\nenv GOCOVERDIR GCOV_PREFIX=own\n");
    let variables = [
        ("LLVM_PROFILE_FILE", "cov/%p.profraw"),
        ("GOCOVERDIR", "go"),
        ("GCOV_PREFIX", "outer"),
        ("COV_CORE_SOURCE", "package"),
        ("ASAN_OPTIONS", "detect_leaks=0:suppressions=known"),
    ];
    let here = project.path("").canonicalize().unwrap().display().to_string();
    Ran::from(project.command(&["run", "a.keys"]).envs(variables))
        .says(&format!("│LLVM_PROFILE_FILE={here}/cov/%p.profraw "))
        .says(&format!("│GOCOVERDIR={here}/go "))
        .says("│GCOV_PREFIX=own ")
        .says("│COV_CORE_SOURCE=package ")
        .says(&format!("│ASAN_OPTIONS=detect_leaks=0:suppressions={here}/known "));
}

#[test]
fn a_program_behind_a_wrapper_may_tidy_up_at_length_even_if_it_is_stopped() {
    let clocks = if cfg!(target_os = "linux") { &[Clock::Real, Clock::Virtual][..] } else { &[Clock::Real] };
    for (&clock, last_key) in clocks.iter().flat_map(|clock| [(clock, ""), (clock, "Ctrl+Z")]) {
        let project = Project::new();
        project.write("app", "trap 'seq 3000; sleep 0.05; echo tidy > left; exit' TERM; read x");
        let mut terminal = sh("sh app; true").cwd(project.path("")).clock(clock).spawn().unwrap();
        terminal.press(last_key).unwrap();
        terminal.screen().unwrap();
        drop(terminal);
        assert_eq!(
            fs::read_to_string(project.path("left")).ok().as_deref(),
            Some("tidy\n"),
            "{clock:?} {last_key}"
        );
    }
}

#[test]
fn a_stopped_child_of_a_running_program_is_resumed_to_tidy_up() {
    let clocks = if cfg!(target_os = "linux") { &[Clock::Real, Clock::Virtual][..] } else { &[Clock::Real] };
    for &clock in clocks {
        let project = Project::new();
        project.write("app", "trap 'echo tidy > left; exit' TERM; kill -STOP $$; sleep 60");
        let mut terminal = sh("sh app & read x").cwd(project.path("")).clock(clock).spawn().unwrap();
        terminal.screen().unwrap();
        drop(terminal);
        assert_eq!(fs::read_to_string(project.path("left")).ok().as_deref(), Some("tidy\n"), "{clock:?}");
    }
}

#[test]
fn what_a_program_does_as_it_is_stopped_changes_no_snapshot_and_no_verdict() {
    let project = Project::new();
    let script = r#"trap "echo bye; echo bye >> $KEYPROOF_REPORT; kill -SEGV $$" TERM; echo hi; read x"#;
    project.write("a.keys", format!("run sh -c '{script}'\nsize 8x2\nsnap\n"));
    project.keyproof(&["test", "--update"]).exits(0);
    let snapshot = project.read("snapshots/a.snap");
    assert!(snapshot.contains("hi") && !snapshot.contains("bye") && !snapshot.contains("exit"), "{snapshot}");
}

#[test]
fn a_program_that_will_not_stop_is_killed() {
    let mut terminal =
        sh("trap '' TERM; echo up; while :; do :; done").timeout(Duration::from_secs(600)).spawn().unwrap();
    terminal.expect("up").unwrap();
    let pid = rustix::process::Pid::from_raw(terminal.pid().cast_signed()).unwrap();
    drop(terminal);
    assert!(rustix::process::test_kill_process(pid).is_err());
}

#[test]
#[cfg(target_os = "linux")]
fn gcov_counts_are_saved_or_their_loss_is_named() {
    if !has("gcc") {
        return;
    }
    let source = "#include <signal.h>\n#include <stdlib.h>\n#include <unistd.h>\n\
        int main(int argc, char **argv) { char key; if (argc > 1) signal(SIGTERM, exit);\n\
        return read(0, &key, 1) != 1; }";
    let project = Project::new();
    project.write("app.c", source);
    Ran::from(Tool::new("gcc").args(["--coverage", "app.c", "-o", "app"]).current_dir(project.path("")))
        .exits(0);
    for (script, saved) in [
        ("run ./app\npress Enter\nexpect exit 0", true),
        ("run ./app exit\nexpect healthy", true),
        ("run ./app\nexpect healthy", false),
        ("run sh -c './app; true'\ncwd .\nexpect healthy", false),
        ("run ./app\npress Ctrl+C\nexpect exit INT", false),
    ] {
        let _ = fs::remove_file(project.path("app.gcda"));
        let ran = project.write("a.keys", script).keyproof(&["test"]).exits(0);
        assert_eq!(project.has("app.gcda"), saved, "{script}");
        let warned = ran.text.contains("a.keys: `app`") && ran.text.contains("its coverage is lost");
        assert_eq!(warned, !saved, "{script}\n{}", ran.text);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn node_saves_its_coverage_if_it_exits_and_a_program_that_is_not_measured_is_not_blamed() {
    if !has("node") {
        return;
    }
    for (program, saved, warned) in [
        ("node -e 'process.stdin.resume(); process.on(\"SIGTERM\", () => process.exit())'", true, false),
        ("node -e 'process.stdin.resume()'", false, true),
        ("cat", false, false),
    ] {
        let project = Project::new();
        project.write("a.keys", format!("run {program}\nexpect healthy\n"));
        let ran = Ran::from(project.command(&["test"]).env("NODE_V8_COVERAGE", "cov")).exits(0);
        let outcome = (count_files(&project, "cov", "coverage-") > 0, ran.text.contains("coverage is lost"));
        assert_eq!(outcome, (saved, warned), "{program}\n{}", ran.text);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn python_is_asked_by_the_signal_on_which_it_runs_its_exit_handlers() {
    if !has("python3") {
        return;
    }
    let project = Project::new();
    let program = r#"import atexit, os; atexit.register(open, os.environ["COVERAGE_FILE"], "w"); input()"#;
    project.write("a.keys", format!("run python3 -c '{program}'\nexpect healthy\n")).write("rc", "[run]\n");
    let ran = Ran::from(project.command(&["test"]).env("COVERAGE_PROCESS_START", "rc")).exits(0);
    assert!(project.has(".coverage") && !ran.text.contains("lost"), "{}", ran.text);
}
