//! `keyproof record`, with keyproof as the user and the user's terminal.

use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::PermissionsExt;

use keyproof::{Command, Pattern, Position, Signal, Terminal};

use crate::support::{Project, binary};

const GREET: &str = r#"printf "Name: "; read name; echo "Hello, $name""#;

/// Turns on these modes, and shows each byte that it gets.
fn show_bytes(modes: &str) -> String {
    format!(r"stty raw -echo; printf '{modes}'; exec cat -v")
}

/// A project whose `./app` is this shell script.
fn with_app(script: &str) -> Project {
    let project = Project::new();
    write_program(&project, "app", script);
    project
}

fn write_program(project: &Project, name: &str, script: &str) {
    // Written by another process: a descriptor of ours could be in a fork, and make the file busy.
    project.write("source", format!("#!/bin/sh\n{script}\n")).write(name, "");
    let copy = std::process::Command::new("sh")
        .args(["-c", "rm \"$0\"; cat source > \"$0\"; rm source", name])
        .current_dir(project.path(""))
        .status();
    assert!(copy.unwrap().success());
    set_permissions(project.path(name), Permissions::from_mode(0o755)).unwrap();
}

fn record_with(project: &Project, args: &str) -> Terminal {
    let mut command = Command::new(binary());
    command.arg("record").args(args.split(' ')).cwd(project.path("")).size(100, 30);
    // The recorder replays the script several times before it exits.
    command.timeout(std::time::Duration::from_secs(60)).spawn().unwrap()
}

/// Records `./app` into a.keys, once it shows `first`.
fn record(project: &Project, first: &str) -> Terminal {
    let mut terminal = record_with(project, "-o a.keys -- ./app");
    terminal.expect(first).unwrap();
    terminal
}

/// The steps of a.keys on one line, once the recorder has ended well and the script passes.
#[track_caller]
fn steps(project: &Project, mut terminal: Terminal) -> String {
    terminal.expect_exit(0).unwrap();
    terminal.expect_restored().unwrap();
    assert_eq!(terminal.modes().unwrap(), keyproof::Modes::default());
    project.keyproof(&["test"]).exits(0).says("1 passed");
    let script = project.read("a.keys");
    let (_, steps) = script.split_once("\n\n").unwrap();
    steps.lines().filter(|line| !line.is_empty()).collect::<Vec<&str>>().join("; ")
}

#[test]
fn typing_becomes_a_script_and_a_snapshot_that_pass() {
    let project = with_app(GREET);
    let mut terminal = record(&project, "Name:");
    terminal.type_text("Adxx").unwrap();
    terminal.press("Backspace*2 a Enter").unwrap();
    terminal.expect("wrote snapshots/a.snap: 2 frames").unwrap();
    assert_eq!(
        terminal.screen().unwrap().rows()[..3],
        ["Name: Ada", "Hello, Ada", "recorded a.keys: 7 steps"]
    );
    steps(&project, terminal);
    insta::assert_snapshot!(project.read("a.keys").replace("clock virtual\n", ""), @r#"
    run ./app
    size 100x30

    type "Adxx"
    press Backspace*2
    type "a"
    snap
    press Enter

    snap
    expect exit 0
    "#);
    assert!(project.read("snapshots/a.snap").contains("│Hello, Ada "));
}

#[test]
fn the_program_gets_what_a_replay_will_send_whatever_the_terminal_sent() {
    let project = with_app(&show_bytes(r"\033[?1h>"));
    let mut terminal = record(&project, ">");
    terminal.send(b"\x1b[A\x1b[1~\x1b[13;5u\x1b[E").unwrap();
    terminal.press("Alt+x F5 Ctrl+C Esc").unwrap();
    let got = ">^[OA^[OH^[[13;5u^[[E^[x^[[15~^C^[";
    terminal.expect(got).unwrap();
    terminal.press(r"Ctrl+\").unwrap();
    let wanted = r#"press Up Home; send "\e[13;5u"; send "\e[E"; press Alt+x F5 Ctrl+c Esc; snap"#;
    assert_eq!(steps(&project, terminal), wanted);
    assert!(project.read("snapshots/a.snap").contains(got));
}

#[test]
fn mouse_paste_resize_and_extended_keys_are_recorded() {
    let project = with_app(&show_bytes(r"\033[?1002h\033[>1u>"));
    let mut terminal = record(&project, ">");
    terminal.click(Position::new(2, 3)).unwrap();
    terminal.drag(Position::new(0, 0), Position::new(1, 5)).unwrap();
    terminal.scroll_down(Position::new(4, 4)).unwrap();
    terminal.paste("two\nlines").unwrap();
    terminal.resize(110, 20).unwrap();
    terminal.press("Ctrl+Enter Ctrl+]").unwrap();
    terminal.expect("took frame 2").unwrap();
    terminal.press(r"Ctrl+\").unwrap();
    let wanted = r#"click 2,3; drag 0,0 1,5; scroll down 4,4; paste "two\nlines"; resize 110x20"#;
    assert_eq!(steps(&project, terminal), format!("{wanted}; snap; press Ctrl+Enter; snap"));
}

#[test]
fn a_query_gets_one_answer_and_no_reply_becomes_a_key() {
    let project = with_app(&show_bytes(r"\033[3;5H\033[6n"));
    let mut terminal = record(&project, "^[[3;5R");
    terminal.send(b"\x1b[9;9R\x1b[?64;1c\x1b]11;rgb:0000/0000/0000\x1b\\\x1b[I!").unwrap();
    terminal.expect(Pattern::regex(r"^    \^\[\[3;5R!$").unwrap()).unwrap();
    terminal.press(r"Ctrl+\").unwrap();
    assert_eq!(steps(&project, terminal), r#"type "!"; snap"#);
}

#[test]
fn a_fixed_size_and_other_hotkeys_can_be_chosen() {
    let project = with_app(&format!("stty size; {}", show_bytes("")));
    let mut terminal = record_with(&project, "-o a.keys --size 20x3 --snap-key F2 --stop-key F3 ./app");
    terminal.expect("3 20                │").unwrap();
    terminal.expect("recording: F2 snaps, F3 stops").unwrap();
    terminal.resize(90, 25).unwrap();
    terminal.press("Ctrl+] F2 x F3").unwrap();
    assert_eq!(steps(&project, terminal), r#"press Ctrl+]; snap; type "x"; snap"#);
}

#[test]
fn a_crash_keeps_the_keys_and_restores_the_terminal() {
    let project =
        with_app(r"stty raw; printf '\033[?1049h\033[?25l\033[?1003h\033=>'; head -c 2; kill -KILL $$");
    let mut terminal = record(&project, ">");
    terminal.type_text("ab").unwrap();
    assert_eq!(steps(&project, terminal), r#"type "ab"; snap; expect exit SIGKILL"#);
}

#[test]
fn a_signal_to_the_recorder_keeps_the_keys_and_restores_the_terminal() {
    for name in ["TERM", "HUP"] {
        let project = with_app(GREET);
        let mut terminal = record(&project, "Name:");
        terminal.type_text("Ad").unwrap();
        terminal.expect("Name: Ad").unwrap();
        terminal.signal(name).unwrap();
        terminal.expect_exit(name.parse::<Signal>().unwrap()).unwrap();
        terminal.expect_restored().unwrap();
        assert!(project.read("a.keys").ends_with("type \"Ad\"\nsnap\n"));
    }
}

#[test]
fn keys_typed_ahead_wait_for_the_program_and_those_it_never_takes_are_dropped() {
    let project = with_app("echo loading; sleep 0.3; read line; echo \"got $line\"; exec sleep 0.1");
    let mut terminal = record(&project, "loading");
    terminal.send("hi\rtoo late").unwrap();
    assert_eq!(steps(&project, terminal), r#"type "hi"; snap; press Enter; snap; expect exit 0"#);
}

#[test]
fn ctrl_c_reaches_a_program_that_is_not_reading() {
    let project = with_app("echo busy; exec sleep 600");
    let mut terminal = record(&project, "busy");
    terminal.send("x\x03").unwrap();
    assert_eq!(steps(&project, terminal), r#"expect "busy"; press Ctrl+c; snap; expect exit SIGINT"#);
}

#[test]
fn a_program_that_never_reads_is_waited_for_by_what_it_shows() {
    let project = with_app("echo listening on 80; exec sleep 600");
    let mut terminal = record(&project, "listening");
    terminal.press(r"Ctrl+\").unwrap();
    assert_eq!(steps(&project, terminal), r"expect /listening on \d+/; snap");
}

#[test]
fn an_answer_that_a_replay_cannot_foresee_gets_an_expect() {
    let project = with_app("(sleep 2.5; echo mail has come) & read line; kill $! 2> /dev/null; exit 0");
    let mut terminal = record(&project, "mail has come");
    terminal.press("Enter").unwrap();
    terminal.expect("for an answer that comes late").unwrap();
    terminal.expect("Two replays agree").unwrap();
    assert_eq!(
        steps(&project, terminal),
        r#"expect "mail has come"; snap; press Enter; snap; expect exit 0"#
    );
}

#[test]
fn a_program_that_polls_for_keys_gets_them() {
    let poll =
        r#"while key=$(dd bs=1 count=1 2> /dev/null); [ "$key" != q ]; do printf "$key"; sleep 0.02; done"#;
    let project = with_app(&format!("stty raw -echo min 0 time 0; printf '>'; {poll}"));
    let mut terminal = record(&project, ">");
    terminal.send("abq").unwrap();
    assert_eq!(steps(&project, terminal), r#"type "abq"; snap; expect exit 0"#);
}

#[test]
fn text_that_never_showed_is_warned_of_and_not_printed() {
    let project =
        with_app("printf 'User: '; read user; stty -echo; printf 'Password: '; read secret; stty echo");
    let mut terminal = record(&project, "User:");
    terminal.type_text("ada lovelace\nhunter2\n").unwrap();
    terminal.expect_exit(0).unwrap();
    let shown = terminal.screen().unwrap().text();
    assert_eq!(shown.matches("may be a password").count(), 1, "{shown}");
    let line = project.read("a.keys").lines().position(|line| line == "type \"hunter2\"").unwrap() + 1;
    assert!(
        shown.contains(&format!("a.keys:{line}: this text never appeared")) && !shown.contains("hunter2"),
        "{shown}"
    );
}

#[test]
fn a_clock_that_changes_only_each_second_is_found_and_masked() {
    let project = with_app("date +'at %H:%M:%S'");
    let mut terminal = record_with(&project, "-o a.keys --real-clock ./app");
    terminal.expect("0,3 to 0,10 varies").unwrap();
    terminal.expect("Add this mask to the script? [Y/n]").unwrap();
    terminal.press("Enter").unwrap();
    steps(&project, terminal);
    assert!(project.read("a.keys").contains("\nmask /\\d\\d:\\d\\d:\\d\\d/\n"));
    assert!(project.read("snapshots/a.snap").contains("│at ░░░░░░░░ "));
}

#[test]
fn a_mask_that_is_declined_leaves_the_script_alone_and_fails() {
    let project = with_app("date +'at %H:%M:%S'");
    let mut terminal = record_with(&project, "-o a.keys --real-clock ./app");
    terminal.expect("[Y/n]").unwrap();
    terminal.type_text("n\n").unwrap();
    terminal.expect("two replays differ").unwrap();
    terminal.expect_exit(1).unwrap();
    assert!(!project.read("a.keys").contains("mask") && project.has("snapshots/a.snap"));
}

#[test]
fn a_screen_that_never_rests_is_offered_a_mask() {
    let spin = r"while :; do for c in a b c; do printf '\rbusy %s' $c; sleep 0.02; done; done";
    let project = with_app(&format!("({spin}) & read line"));
    let mut terminal = record_with(&project, "-o a.keys --real-clock --timeout 3s ./app");
    terminal.expect("busy").unwrap();
    terminal.press(r"Ctrl+\").unwrap();
    terminal.expect("mask 0,5 0,5").unwrap();
    terminal.press("Enter").unwrap();
    assert_eq!(steps(&project, terminal), "snap");
}

#[test]
fn a_replay_that_differs_from_what_the_user_saw_is_pointed_out() {
    let project = with_app("if [ -e used ]; then echo welcome back; else touch used; echo first run; fi");
    let mut terminal = record_with(&project, "-o a.keys --real-clock --cwd . ./app");
    terminal.expect("a.keys:6: you saw \"first run\" here, and the replay does not").unwrap();
}

#[test]
fn a_replay_that_fails_keeps_the_script_and_the_old_snapshot() {
    let project = with_app("[ -e used ] && exit 3; touch used");
    project.write("a.keys", "run true\n").keyproof(&["test", "--update"]).exits(0);
    let accepted = project.read("snapshots/a.snap");
    let mut terminal = record_with(&project, "-o a.keys --force --cwd . ./app");
    terminal.expect("expected exit 0, but the program exited with code 3").unwrap();
    terminal.expect_exit(1).unwrap();
    assert!(project.read("a.keys").starts_with("run ./app"));
    assert_eq!(project.read("snapshots/a.snap"), accepted);
}

#[test]
fn the_script_runs_from_its_own_folder_in_the_clean_environment() {
    let project = with_app(r#"cat "$1" "${2#*=}" "$3"; echo "$MODE $TERM [$OUTER]""#);
    project.write("data/é 1.txt", "one\n").write("two.txt", "two\n").write("more/3.txt", "three\n");
    let mut command = Command::new(binary());
    command.args("record -o tests/keys/a.keys --size 30x5 -e MODE=on --copy more -- ./app".split(' '));
    command.args(["data/é 1.txt", "--in=two.txt", "./more/3.txt", "/dev/null"]).env("OUTER", "leaks");
    command.cwd(project.path("")).spawn().unwrap().expect_exit(0).unwrap();
    insta::assert_snapshot!(project.read("tests/keys/a.keys").replace("clock virtual\n", ""), @r#"
    run ../../app "é 1.txt" --in=two.txt ./more/3.txt /dev/null
    size 30x5
    env MODE=on
    copy ../../more
    copy "../../data/é 1.txt"
    copy ../../two.txt

    snap
    expect exit 0
    "#);
    let snapshot = project.read("tests/keys/snapshots/a.snap");
    assert!(["│one ", "│two ", "│three ", "│on xterm-256color [] "].iter().all(|row| snapshot.contains(row)));
    crate::support::Ran::from(project.command(&["test", ".."]).current_dir(project.path("data"))).exits(0);
}

#[test]
fn a_copied_folder_has_its_name_or_none_wherever_the_script_is_saved() {
    for (args, wanted) in [
        ("-o a.keys --copy data/. -- cat data/in.txt", "run cat in.txt\nsize 100x30\ncopy data/.\n"),
        ("-o data/a.keys --copy data -- cat data/in.txt", "run cat data/in.txt\nsize 100x30\ncopy ../data\n"),
        ("-o data/x/a.keys --copy data -- cat data/in.txt", "copy ../../data\n"),
    ] {
        let project = Project::new();
        record_with(project.write("data/in.txt", "found\n"), args).expect_exit(0).unwrap();
        let script = project.read(args.split(' ').nth(1).unwrap());
        assert!(script.contains(wanted) && script.ends_with("expect exit 0\n"), "{args}:\n{script}");
    }
}

#[test]
fn a_cargo_binary_is_named_bare_unless_that_would_find_another() {
    let project = Project::new();
    project.write("Cargo.toml", "").write("target/debug/.fingerprint/x", "");
    for (name, written) in [("my-own-app", "run my-own-app\n"), ("cat", "run ../target/debug/cat\n")] {
        write_program(&project, &format!("target/debug/{name}"), "echo built");
        record_with(&project, &format!("-o tests/{name}.keys target/debug/{name}")).expect_exit(0).unwrap();
        assert!(project.read(&format!("tests/{name}.keys")).starts_with(written));
    }
}

#[test]
fn a_script_is_never_overwritten_unasked() {
    let project = with_app(GREET);
    let mut terminal = record(&project, "Name:");
    project.write("a.keys", "# mine\n");
    terminal.press("Enter").unwrap();
    terminal.expect("recorded a.2.keys").unwrap();
    project.keyproof(&["record", "-o", "a.keys", "./app"]).exits(2).says("a.keys exists").says("--force");
    assert_eq!(project.read("a.keys"), "# mine\n");
}

#[test]
fn a_recording_that_cannot_work_is_refused_before_any_typing() {
    let project = with_app(GREET);
    project.write("x/same", "").write("y/same", "");
    project.keyproof(&["record", "-o", "a.keys", "./app"]).exits(2).says("needs a terminal");
    for (args, wanted) in [
        ("-o a.txt ./app", "does not end in .keys"),
        ("-o app/a.keys ./app", "cannot write in app"),
        ("-o new/a.keys ./gone", "cannot start `./gone`"),
        ("-o a.keys app", "write `./app`"),
        ("-o a.keys cargo run", "record target/debug/NAME"),
        ("-o a.keys --copy gone ./app", "gone does not exist"),
        ("-o a.keys ./app x/same y/same", "would have the same name"),
        ("-o a.keys --timeout soon ./app", "`soon` is not a time"),
        ("-o a.keys --snap-key Ctrl+Enter ./app", "cannot be a hotkey"),
        ("-o a.keys --snap-key Ctrl+4 ./app", "cannot both"),
    ] {
        let mut terminal = record_with(&project, args);
        terminal.expect(wanted).unwrap();
        terminal.expect_exit(2).unwrap();
    }
    assert!(!project.has("a.keys") && !project.has("new"));
}

#[test]
fn a_program_that_crashes_or_never_starts_is_recorded_with_a_warning() {
    for (app, wanted) in [
        ("kill -SEGV $$", "warning: the program crashed: it was killed by SIGSEGV"),
        ("echo No module named app; exit 1", "warning: the program exited with code 1 before any input"),
    ] {
        let project = with_app(app);
        let mut terminal = record_with(&project, "-o a.keys -- ./app");
        terminal.expect(wanted).unwrap();
        terminal.expect_exit(0).unwrap();
    }
}
