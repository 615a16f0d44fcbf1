//! `keyproof debug`, `record --from` and `--keep`, with keyproof as the user.

use keyproof::{Command, Terminal};

use crate::support::{Project, Ran, binary};

const HEAD: &str = "# Greets.\nrun sh -c 'while read name; do echo \"Hello, $name\"; done'\nsize 30x8\n";
const STEPS: &str = "type \"Ann\\n\"\nsnap first\ntype \"Bob\\n\"\nsnap second\n";
const CLOCKS: [&str; 2] = ["clock real\n", "clock virtual\n"];

/// A project whose a.keys passes. Its steps begin on line 5.
fn passing(clock: &str) -> Project {
    let project = Project::new();
    project.write("a.keys", [HEAD, clock, STEPS].concat()).keyproof(&["test", "--update"]).exits(0);
    project
}

fn start(project: &Project, args: &str) -> Terminal {
    let mut command = Command::new(binary());
    command.args(args.split(' ')).cwd(project.path("")).size(100, 30);
    command.timeout(std::time::Duration::from_secs(60)).spawn().unwrap()
}

#[test]
fn debug_stops_before_a_line_takes_keys_and_steps_on() {
    for clock in CLOCKS {
        let project = passing(clock);
        let mut user = start(&project, "debug a.keys --until 7");
        user.expect("next is line 7: type \"Bob\\n\"").unwrap();
        assert!(!user.screen().unwrap().text().contains("Hello, Bob"));
        user.type_text("Eve\n").unwrap();
        user.expect("Hello, Eve").unwrap();
        user.press("Ctrl+]").unwrap();
        user.expect("next is line 8").unwrap();
        user.expect("Hello, Bob").unwrap();
        user.press("Ctrl+\\").unwrap();
        user.expect_exit(0).unwrap();
        user.expect("a.keys: stopped before line 8").unwrap();
        user.expect_restored().unwrap();
    }
}

#[test]
fn debug_stops_at_a_frame_that_differs_and_writes_nothing() {
    let project = passing(CLOCKS[0]);
    project.write("a.keys", project.read("a.keys").replace("Ann", "Amy"));
    let mut user = start(&project, "debug a.keys");
    user.expect("FAILED at line 6: this frame differs").unwrap();
    user.press("Ctrl+\\").unwrap();
    user.expect_exit(1).unwrap();
    user.expect("Hello, Ann").unwrap();
    assert!(!project.has("snapshots/a.snap.new"));
}

#[test]
fn debug_shows_the_screen_while_a_step_waits_and_can_be_given_up() {
    let project = Project::new();
    project.write("a.keys", format!("{HEAD}timeout 600s\ntype \"Ann\\n\"\nexpect \"never\"\n"));
    let mut user = start(&project, "debug a.keys");
    user.expect("playing line 6").unwrap();
    user.expect("Hello, Ann").unwrap();
    user.press("Ctrl+C").unwrap();
    user.expect_exit("INT".parse::<keyproof::Signal>().unwrap()).unwrap();
    user.expect_restored().unwrap();
}

#[test]
fn debug_names_a_crash_and_the_terminal_type_that_has_it() {
    let project = Project::new();
    project.write(
        "a.keys",
        "run sh -c '[ $TERM = xterm ] || kill -SEGV $$; read x'\nterm xterm vt100\nexpect not 'x'\n",
    );
    let mut user = start(&project, "debug a.keys");
    user.expect_exit(1).unwrap();
    user.expect("SIGSEGV").unwrap();
    user.expect("with `term vt100`").unwrap();
}

#[test]
fn debug_refuses_a_missing_line_or_terminal() {
    let project = passing(CLOCKS[0]);
    project
        .keyproof(&["debug", "a.keys", "--until", "99"])
        .exits(2)
        .says("a.keys has no line 99; its last is 8");
    project.keyproof(&["debug", "a.keys"]).exits(2).says("needs a terminal");
}

#[test]
fn a_recording_goes_on_from_a_script_on_its_clock() {
    for clock in CLOCKS {
        let project = passing(clock);
        let mut user = start(&project, "record --from a.keys");
        user.expect("recording:").unwrap();
        user.type_text("Eve\n").unwrap();
        user.expect("Hello, Eve").unwrap();
        user.press("Ctrl+\\").unwrap();
        user.expect_exit(0).unwrap();
        let added = "\ntype \"Eve\"\nsnap\npress Enter\n\nsnap\n";
        assert_eq!(project.read("a.keys"), [HEAD, clock, STEPS, added].concat());
        assert!(project.read("snapshots/a.snap").contains("Hello, Eve"));
        project.keyproof(&["test"]).exits(0);
    }
}

#[test]
fn a_recording_branches_off_before_a_line_and_notes_a_suspension() {
    let project = passing(CLOCKS[0]);
    let before = project.read("a.keys");
    let mut user = start(&project, "record --from a.keys --until 7 -o b.keys");
    user.expect("recording:").unwrap();
    user.press("Ctrl+Z").unwrap();
    user.expect("any key resumes it").unwrap();
    user.press("x").unwrap();
    user.expect("recording:").unwrap();
    user.press("Ctrl+\\").unwrap();
    user.expect_exit(0).unwrap();
    assert!(
        project.read("b.keys").ends_with("snap first\n\npress Ctrl+z\nexpect stopped\nsignal CONT\nsnap\n")
    );
    assert_eq!(project.read("a.keys"), before);
}

#[test]
fn a_script_that_fails_or_quits_is_not_recorded_from_and_is_left_alone() {
    for (change, code, wanted) in
        [(("Ann", "Amy"), 1, "this frame differs"), (("snap second", "press Eof"), 2, "--until")]
    {
        let project = passing(CLOCKS[0]);
        let script = project.read("a.keys").replace(change.0, change.1);
        let mut user = start(project.write("a.keys", &script), "record --from a.keys");
        user.expect_exit(code).unwrap();
        user.expect(wanted).unwrap();
        assert_eq!(project.read("a.keys"), script);
    }
}

#[test]
fn only_a_failed_test_keeps_its_folder_and_only_on_request() {
    let project = Project::new();
    project.write("tmp/.keep", "");
    for (name, step) in [("passes", "expect exit 0"), ("fails", "expect exit 1"), ("differs", "snap")] {
        project.write(&format!("{name}.keys"), format!("run sh -c 'echo {name} > left'\n{step}\n"));
    }
    let kept = |args: &[&str], variable: &str| {
        let mut command = project.command(args);
        let ran =
            Ran::from(command.env("TMPDIR", project.path("tmp")).env("KEYPROOF_KEEP", variable)).exits(1);
        left_in_kept_folders(&ran)
    };
    assert_eq!(kept(&["test"], ""), "");
    assert_eq!(kept(&["test", "--keep"], ""), "differs\nfails\n");
    assert_eq!(kept(&["test"], "1"), "differs\nfails\n");
    assert_eq!(kept(&["run", "fails.keys"], "1"), "fails\n");
    assert_eq!(std::fs::read_dir(project.path("tmp")).unwrap().count(), 1 + 5);
}

/// It runs itself again, since the variable is the whole process's.
#[test]
fn a_test_in_rust_keeps_its_folder_after_an_error_or_a_panic() {
    let run = |word: &str| crate::support::sh(&format!("echo {word} > left")).spawn().unwrap();
    if std::env::var_os("KEYPROOF_KEEP").is_some_and(|value| value == "inner") {
        run("passes").expect_exit(0).unwrap();
        println!("{}", run("fails").expect_exit(1).unwrap_err());
        let mut terminal = run("panics");
        assert_eq!(terminal.exit().unwrap(), None);
    }
    let project = Project::new();
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    again.args(["--exact", std::thread::current().name().unwrap()]);
    let ran = Ran::from(again.env("KEYPROOF_KEEP", "inner").env("TMPDIR", project.path(""))).exits(101);
    assert_eq!(left_in_kept_folders(&ran), "fails\npanics\n");
    assert_eq!(std::fs::read_dir(project.path("")).unwrap().count(), 2);
}

fn left_in_kept_folders(ran: &Ran) -> String {
    let folders = ran.text.lines().filter_map(|line| Some(line.split_once("folder is kept: ")?.1));
    folders.map(|folder| std::fs::read_to_string(format!("{folder}/work/left")).unwrap()).collect()
}

#[test]
fn debug_does_not_show_what_type_env_typed() {
    let project = Project::new();
    project.write("a.keys", format!("{HEAD}type env WORD\npress Enter\nexpect \"Hello\"\n"));
    let mut user = Command::new(binary())
        .args(["debug", "a.keys"])
        .env("WORD", "sesame")
        .cwd(project.path(""))
        .spawn()
        .unwrap();
    user.expect("end of the script").unwrap();
    user.expect("Hello, ").unwrap();
    user.expect_not("sesame").unwrap();
}

#[test]
fn a_driven_test_keeps_its_folder_if_a_line_or_its_end_fails() {
    let project = Project::new();
    project.write("tmp/.keep", "");
    let crash = "run sh -c 'read x; kill -SEGV $$'\npress Enter\n";
    for (lines, kept) in [("run true\nexpect exit 0\n", 0), ("run true\nexpect exit 1\n", 1), (crash, 2)] {
        project.write("lines", lines);
        let mut command = project.command(&["drive"]);
        command.stdin(std::fs::File::open(project.path("lines")).unwrap());
        let ran = Ran::from(command.env("KEYPROOF_KEEP", "1").env("TMPDIR", project.path("tmp")));
        assert_eq!(ran.text.contains("folder is kept"), kept > 0, "{}", ran.text);
        assert_eq!(std::fs::read_dir(project.path("tmp")).unwrap().count(), 1 + kept);
    }
}
