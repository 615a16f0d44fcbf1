//! `keyproof drive`.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};

use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::{Value, json};

use crate::support::{Project, Ran, root};

struct Client {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Client {
    fn new(project: &Project, flags: &[&str], lines: &[&str]) -> Self {
        let mut command = project.command(&[&["drive"], flags].concat());
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut client = Self { answers: BufReader::new(child.stdout.take().unwrap()), child };
        lines.iter().for_each(|line| _ = client.ok(line));
        client
    }

    fn ask(&mut self, line: impl AsRef<[u8]>) -> Value {
        self.child.stdin.as_mut().unwrap().write_all(&[line.as_ref(), b"\n"].concat()).unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        serde_json::from_str(&answer).unwrap()
    }

    #[track_caller]
    fn ok(&mut self, line: &str) -> Value {
        let answer = self.ask(line);
        assert_eq!(answer["ok"], true, "{line}: {answer}");
        answer
    }

    #[track_caller]
    fn fails(&mut self, line: impl AsRef<[u8]>, kind: &str, text: &str) {
        let answer = self.ask(line);
        assert_eq!((&answer["ok"], &answer["kind"]), (&json!(false), &json!(kind)), "{answer}");
        assert!(answer["error"].as_str().unwrap().contains(text), "{answer}");
    }

    /// Closes the input.
    fn status(mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

/// Gives `drive` a whole file, as a client does that reads no answer.
fn piped(project: &Project, flags: &[&str], input: &str) -> Ran {
    let file = std::fs::File::open(project.write("input", input).path("input")).unwrap();
    let ran = Ran::from(project.command(&[&["drive"], flags].concat()).stdin(file));
    assert_eq!(ran.stdout.lines().count(), input.lines().count(), "{}", ran.text);
    ran
}

#[test]
fn the_manuals_dialogue_is_true() {
    let page = std::fs::read_to_string(root().join("docs/drive.md")).unwrap();
    let said = |mark: &'static str| page.lines().filter_map(move |line| line.strip_prefix(mark));
    let project = Project::new();
    let mut client = Client::new(&project, &[], &[]);
    assert!(said("> ").count() > 5);
    for (line, answer) in said("> ").zip(said("< ")) {
        assert_eq!(client.ask(line), serde_json::from_str::<Value>(answer).unwrap(), "{line}");
    }
    assert_eq!(client.status(), Some(0));
}

#[test]
fn a_bad_line_has_no_effect_and_the_program_lives_on() {
    let project = Project::new();
    let mut client = Client::new(&project, &[], &["", "# a comment\r"]);
    client.fails("snap", "invalid", "no `run` line");
    client.fails("size 5x5 more", "invalid", "too many");
    client.fails("run \"cat", "invalid", "never closed");
    client.fails("term vt100 xterm", "invalid", "one terminal type");
    for line in ["size 9x2", "run cat", "type \"a\""] {
        client.ok(line);
    }
    client.fails("type \"b\" \"c\"", "invalid", "input:10:10: this is one word too many");
    client.fails("mask \"a\"", "invalid", "before the first step");
    client.fails("run sh", "invalid", "already a `run`");
    client.fails(b"type \"\xff\"", "invalid", "not UTF-8");
    client.fails(format!("type \"{}\"", "x".repeat(9 << 20)), "limit", "8 MiB");
    client.fails(":scren", "invalid", "did you mean `:screen`?");
    client.fails(":screen now", "invalid", "too many");
    client.fails(":snapshot a.txt", "invalid", ".snap");
    client.fails("click 0,0", "input", "mouse");
    client.fails("expect \"z\" within 100ms", "unmet", "│a        │");
    assert_eq!(client.ok("snap")["frame"]["rows"], json!(["a", ""]));
    client.ok(":end");
    assert_eq!(client.status(), Some(0));
}

#[test]
fn reading_shows_what_masks_hide_but_not_a_secret() {
    let program = r#"run sh -c 'read x; echo "a $x" | tee out >> "$KEYPROOF_REPORT"; exit 3'"#;
    let project = Project::new();
    let lines = [program, "size 12x2", "mask \"a\"", "env WORD=hunter2", "type env WORD", "type \"a\""];
    let mut client = Client::new(&project, &[], &lines);
    assert_eq!(client.ok(":screen")["screen"]["rows"], json!(["░░░░░░░a", ""]));
    assert_eq!(client.ok(":exit")["exit"], Value::Null);
    client.ok("press Enter");
    assert_eq!(client.ok(":reports")["reports"], json!(["a ░░░░░░░a"]));
    assert_eq!(client.ok(":read file out")["text"], "a ░░░░░░░a\n");
    assert_eq!(client.ok("attach file out")["text"], "░ ░░░░░░░░\n");
    assert_eq!(client.ok(":exit")["exit"], json!({ "code": 3 }));
    assert_eq!(client.status(), Some(0));
}

#[test]
fn closing_the_input_gives_the_verdict_and_counts_every_failed_line() {
    let project = Project::new();
    piped(&project, &[], "\u{feff}run cat\r\ntype \"a\"\r\nexpect \"a\"").exits(0);
    piped(&project, &[], "run sh -c 'echo Saved; kill -SEGV $$'\nexpect \"Saved\"\n")
        .exits(1)
        .says("error: input:2");
    piped(&project, &[], "run sh -c 'kill -SEGV $$'\nexpect exit SIGSEGV\n").exits(0);
    piped(&project, &[], "run true\nexpect \"a\"\nexpect exit 0\n").exits(1).says("error: input:2");
    piped(&project, &[], "run true\nexpcet \"a\"\nexpect exit 0\n").exits(2).says("error: input:2");
    piped(&project, &[], "run no-such-program\n").exits(1).says("not found");
    piped(&project, &[], "").exits(2).says("no `run` line");
    let needy = "run true\nneeds no-such-program\nsnap\n";
    piped(&project, &[], needy).exits(0).says(r#""kind":"skipped""#);
    piped(&project, &["--strict"], needy).exits(1).says(r#""kind":"launch""#);
}

#[test]
fn frames_are_compared_with_a_snapshot_that_review_takes_and_prune_leaves() {
    let project = Project::new();
    let echo = |word: &str| format!("run echo {word}\nsize 5x2\nsnap\n:snapshot snapshots/a.snap\n:end\n");
    piped(&project, &[], &echo("one")).exits(1).says(r#""kind":"mismatch""#).says("no snapshot");
    project.keyproof(&["accept"]).exits(0);
    piped(&project, &[], &echo("one")).exits(0).says(r#""updated":false"#);
    piped(&project, &[], &echo("two")).exits(1).says("+│two  │");

    // A run that does not reach its verdict stores nothing, and what an earlier one left is out of date.
    piped(&project, &["--update"], &echo("two").replace(":end", ":cancel")).exits(0);
    piped(&project, &["--update"], &echo("two").replace(":end", "expect \"x\"")).exits(1);
    assert!(project.read("snapshots/a.snap").contains("one") && !project.has("snapshots/a.snap.new"));

    piped(&project, &["--update"], &echo("two")).exits(0).says(r#""updated":true"#);
    let pruned = project.write("b.keys", "run true\nexpect exit 0").keyproof(&["test", "--prune"]).exits(0);
    assert!(project.read("snapshots/a.snap").contains("two") && !pruned.text.contains("a.snap"));
}

#[test]
fn the_program_and_its_folder_are_gone_however_drive_ends() {
    for signal in [None, Some(Signal::TERM)] {
        let project = Project::new();
        let mut client = Client::new(&project, &[], &["run cat"]);
        let started = client.ok(":start");
        let folder = Path::new(started["folder"].as_str().unwrap());
        let pid = Pid::from_raw(started["pid"].as_i64().unwrap() as i32).unwrap();
        assert!(folder.is_dir() && test_kill_process(pid).is_ok());
        // Waiting closes the input, unless it has been taken.
        let _input = signal.map(|signal| {
            kill_process(Pid::from_child(&client.child), signal).unwrap();
            client.child.stdin.take()
        });
        assert_eq!(client.child.wait().unwrap().signal(), signal.map(Signal::as_raw));
        assert!(!folder.exists() && test_kill_process(pid).is_err());
    }
}

#[test]
fn a_stored_failure_is_warned_of() {
    let project = Project::new();
    piped(&project, &["--update"], "run false\nsnap\n:snapshot a.snap\n").exits(0).says("stores a failure");
}

#[test]
fn the_projects_setup_applies_and_a_bad_include_has_no_effect() {
    let project = Project::new();
    project.write("keyproof.toml", "setup = \"run cat\\nsize 9x2\"");
    project.write("good.steps", "type \"a\"\nsnap\n").write("half.steps", "type \"x\"\npres Enter\n");
    let mut client = Client::new(&project, &[], &[]);
    assert_eq!(client.ok("include good.steps"), json!({ "ok": true }));
    client.fails("include half.steps", "invalid", "half.steps:2");
    assert_eq!(client.ok("snap")["frame"]["rows"], json!(["a", ""]));
    assert_eq!(client.status(), Some(2));

    project.write("keyproof.toml", "setup = 'sise 9x2'");
    piped(&project, &[], "run cat\nsnap\n").exits(2).says("keyproof.toml:1");
}
