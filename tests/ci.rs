//! `keyproof test` as CI and a watching developer use it.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use keyproof::{Color, Position};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Project, Ran, binary};

const PASSES: &str = "run true\nexpect exit 0\n";

/// Text that a terminal, an XML parser or a browser would act on, if it were passed along as it is.
pub(crate) const HOSTILE: &str = "<b id=\"x\">&amp;]]><!--\x1b]0;t\x07\u{9b}2J\u{ffff}";

/// A script that runs `then` with `$n` as the number of its run, which the file `count` keeps.
fn counting(then: &str) -> String {
    format!("run sh -c 'echo >> count; n=$(($(wc -l < count))); {then}'\ncwd .\nsize 12x2\n")
}

#[test]
fn piped_output_is_plain_in_order_and_the_same_each_time() {
    let project = Project::new();
    // The first script can only end once the last has run.
    project.write("a.keys", "run sh -c 'until [ -e done ]; do sleep 0.01; done'\ncwd .\nexpect exit 0\n");
    project.write("b.keys", "needs no-such-editor\nrun true\n").write("c.keys", "run echo hi\n");
    project.write("d.keys", "run touch done\ncwd .\nexpect exit 0\n");
    assert_eq!(
        project.keyproof(&["test", "--jobs", "2", "--update"]).exits(0).text,
        "ok      a.keys\nskipped b.keys: needs no-such-editor\nupdated c.keys\nok      d.keys\n\n\
         ran 4 scripts\n3 passed, 0 failed, 1 skipped\n"
    );
}

#[test]
fn the_progress_bar_is_wiped_before_a_report_goes_to_the_terminal() -> keyproof::Result<()> {
    let project = Project::new();
    project.write("a.keys", PASSES);
    let mut command = keyproof::Command::new(binary());
    let mut terminal = command.args(["test", "--junit", "/dev/stdout"]).cwd(project.path("")).spawn()?;
    terminal.expect_exit(0)?;
    assert_eq!(
        terminal.screen()?.rows()[..2],
        ["ok      a.keys", r#"<?xml version="1.0" encoding="UTF-8"?>"#]
    );
    Ok(())
}

#[test]
fn a_terminal_gets_a_progress_bar_that_is_wiped_and_colour_unless_no_color() -> keyproof::Result<()> {
    for (no_color, colour) in [("", Color::Indexed(2)), ("1", Color::Default)] {
        let project = Project::new();
        project.write("a.keys", PASSES);
        project.write("b.keys", "run sh -c 'until [ -e go ]; do sleep 0.01; done'\ncwd .\nexpect exit 0\n");
        let mut command = keyproof::Command::new(binary());
        command.args(["test", "--jobs", "1"]).cwd(project.path("")).env("NO_COLOR", no_color).size(50, 7);
        let mut terminal = command.spawn()?;
        terminal.expect(keyproof::Pattern::regex(r"^\[=+> +\] 1/2 \d+s b.keys")?)?;
        project.write("go", "");
        terminal.expect_exit(0)?;
        let screen = terminal.screen()?;
        assert_eq!(screen.rows()[..3], ["ok      a.keys", "ok      b.keys", ""]);
        assert!(screen.row_text(3).starts_with("ran 2 scripts in "), "{screen}");
        assert_eq!(screen.rows()[4..], ["2 passed, 0 failed, 0 skipped", "", ""]);
        assert_eq!(screen.cell(Position::new(0, 0)).unwrap().style().fg, colour);
    }
    Ok(())
}

#[test]
fn repeat_runs_a_script_that_many_times_and_counts_it_once() {
    let project = Project::new();
    project.write("a.keys", counting("echo same"));
    project.keyproof(&["test", "--repeat", "5", "--update"]).exits(0).says("ran 1 script 5 times\n1 passed");
    assert_eq!(project.read("count").len(), 5);
    project.keyproof(&["test"]).exits(0);
    project.keyproof(&["test", "--repeat", "0"]).exits(2);
}

#[test]
fn repeat_catches_any_one_run_that_differs_and_writes_no_snapshot() {
    for (odd, update) in [(1, true), (3, false), (4, true)] {
        let project = Project::new();
        project.write("a.keys", counting(&format!("echo odd=$((n == {odd}))")));
        let args = ["test", "--repeat", "4", "--jobs", "4", "--update"];
        let ran = project.keyproof(&args[..5 + usize::from(update)]).exits(1);
        let ran = ran.says(&format!("run {} of 4 differs from the first", odd.max(2)));
        ran.says("`mask 0,4 0,4`").says("--- the first run").says("│odd=1").says("0 passed, 1 failed");
        assert!(!project.has("snapshots"));
    }
}

#[test]
fn repeat_catches_a_run_that_differs_only_after_its_last_frame() {
    let project = Project::new();
    project.write("a.keys", counting("read x; exit $n") + "snap\npress Enter\n");
    project.keyproof(&["test", "--repeat", "2", "--update"]).exits(1).says("-exit: 1\n+exit: 2");
}

#[test]
fn repeat_names_the_run_in_which_a_step_failed() {
    let project = Project::new();
    project.write("a.keys", counting("exit $((n == 3))") + "expect exit 0\n");
    project.keyproof(&["test", "--repeat", "9"]).exits(1).says("a.keys:4").says("run 3 of 9");
    assert_eq!(project.read("count").len(), 3);
}

#[test]
fn each_script_is_in_exactly_one_shard_however_the_paths_are_given() {
    let project = Project::new();
    let names = ["x/a.keys", "x/b.keys", "x/c.keys", "y/a.keys", "y/b.keys", "y/z/a.keys", "z.keys"];
    names.iter().for_each(|name| _ = project.write(name, "needs no-such-editor\nrun true\n"));
    let shard = |shard: &str, paths: &[&str]| -> Vec<String> {
        let ran = project.keyproof(&[&["test", "--shard", shard], paths].concat()).exits(0);
        ran.stdout
            .lines()
            .filter_map(|line| Some(line.strip_prefix("skipped ")?.split_once(':')?.0.into()))
            .collect()
    };
    let shards = ["1/3", "2/3", "3/3"].map(|number| shard(number, &[]));
    assert_eq!(shards.each_ref().map(Vec::len), [3, 2, 2]);
    assert_eq!(BTreeSet::from_iter(shards.concat()), names.map(String::from).into());
    assert_eq!(shard("2/3", &["z.keys", "./y", "x/c.keys", "x"]), shards[1]);
    project.keyproof(&["test", "--shard", "8/8"]).exits(0).says("0 passed, 0 failed, 0 skipped");
    for bad in ["0/4", "5/4", "1/0", "2", "a/b"] {
        project.keyproof(&["test", "--shard", bad]).exits(2).says("as in 1/4");
    }
}

#[test]
fn junit_has_a_case_for_each_script_and_the_failure_without_colour() {
    let project = Project::new();
    project.write("a.keys", PASSES).write("b.keys", "run echo hi\nsize 4x2\n");
    project.write("c.keys", "needs no-such-editor\nrun true\n").write("d.keys", "rnu true\n");
    Ran::from(project.command(&["test", "--junit", "out/junit.xml"]).env("CLICOLOR_FORCE", "1")).exits(2);
    let text = project.read("out/junit.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    let suite = xml.root_element().first_element_child().unwrap();
    let counts = ["tests", "failures", "errors", "skipped"].map(|name| suite.attribute(name).unwrap());
    assert_eq!(counts, ["4", "1", "1", "1"]);
    let cases: Vec<(&str, Option<&str>)> = (suite.children().filter(|node| node.is_element()))
        .map(|case| (case.attribute("name").unwrap(), case.first_child().map(|node| node.tag_name().name())))
        .collect();
    assert_eq!(
        cases,
        [
            ("a.keys", None),
            ("b.keys", Some("failure")),
            ("c.keys", Some("skipped")),
            ("d.keys", Some("error"))
        ]
    );
    let failure = xml.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(failure.attribute("message"), Some("there is no snapshot snapshots/b.snap yet"));
    assert!(failure.text().unwrap().contains("\n+│hi  │\n"), "{text}");
}

#[test]
fn text_from_programs_and_file_names_stays_text_in_messages_and_xml() {
    let project = Project::new();
    let program =
        "run sh -c 'cat text; cat text >> \"$KEYPROOF_REPORT\"; echo >> \"$KEYPROOF_REPORT\"'\ncwd .\n";
    project.write("text", HOSTILE).write(&format!("{HOSTILE}\n1.keys"), program);
    project.write(&format!("{HOSTILE}2.keys"), format!("{program}expect report \"no\"\n"));
    project.write(&format!("{HOSTILE}3.keys"), "needs \"\\e[2J\"\nrun true\n");
    project.write(&format!("{HOSTILE}4.keys"), HOSTILE);
    let spelled = "<b id=\"x\">&amp;]]><!--\\e]0;t\\x07\\u{9b}2J";
    // With colour forced nothing is stripped on the way out, so only our own colours may be there.
    let ran = Ran::from(project.command(&["test", "--junit", "j.xml"]).env("CLICOLOR_FORCE", "1"));
    let ran = ran.exits(2).says(spelled).says("0 passed, 3 failed, 1 skipped");
    let ours = ["0", "1", "7", "31", "32", "33"];
    let rest = ours.iter().fold(ran.text, |text, number| text.replace(&format!("\x1b[{number}m"), ""));
    assert!(!rest.contains(|c: char| c.is_control() && c != '\n'), "{rest:?}");

    let text = project.read("j.xml");
    let xml = roxmltree::Document::parse(&text).unwrap();
    let names: Vec<&str> = xml
        .descendants()
        .filter_map(|node| node.attribute("name").filter(|_| node.has_tag_name("testcase")))
        .collect();
    assert!(names.len() == 4 && names.iter().all(|name| name.starts_with(spelled)), "{names:?}");
    assert!(!xml.descendants().any(|node| node.has_tag_name("b")));
}

#[test]
fn a_report_that_cannot_be_written_is_refused_before_anything_runs() {
    let project = Project::new();
    project.write("a.keys", counting("")).write("file", "");
    project.keyproof(&["test", "--junit", "file/j.xml"]).exits(2).says("cannot write file/j.xml");
    project.keyproof(&["test", "--html", "."]).exits(2).says("it is a folder");
    project.keyproof(&["test", "--html", "a.keys"]).exits(2).says("name of a script");
    assert!(!project.has("count") && project.read("a.keys") == counting(""));
}

#[test]
fn a_report_is_written_through_a_link() {
    let project = Project::new();
    std::os::unix::fs::symlink("real.xml", project.path("link.xml")).unwrap();
    project.write("a.keys", PASSES).keyproof(&["test", "--junit", "link.xml"]).exits(0);
    assert!(project.path("link.xml").is_symlink() && project.read("real.xml").contains("tests=\"1\""));
}

/// `keyproof` at work in the background.
struct Background {
    child: Child,
    lines: Receiver<String>,
}

impl Background {
    fn start(project: &Project, args: &[&str]) -> Self {
        let mut child = project.command(args).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (stdout, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || stdout.lines().try_for_each(|line| sender.send(line.unwrap())));
        Self { child, lines }
    }

    /// What it prints before the next line that starts so.
    fn until(&mut self, start: &str) -> String {
        let mut text = String::new();
        loop {
            match self.lines.recv_timeout(Duration::from_secs(60)) {
                Ok(line) if !line.starts_with(start) => text += &(line + "\n"),
                Err(RecvTimeoutError::Timeout) => panic!("no line starts with {start:?} after:\n{text}"),
                _ => return text,
            }
        }
    }

    /// Checks what set the next round of `--watch` off, and how the round ended.
    #[track_caller]
    fn reruns(&mut self, changed: &str, closing: &str) {
        let text = self.until("watching");
        assert!(text.starts_with(&format!("changed {changed}\n")) && text.contains(closing), "{text}");
    }

    fn interrupt(&mut self) {
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
        assert_eq!(self.child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Replaces a file in one move, as editors and linkers do.
fn save(project: &Project, name: &str, contents: &str) {
    project.write(".saving", contents);
    fs::set_permissions(project.path(".saving"), fs::Permissions::from_mode(0o755)).unwrap();
    fs::rename(project.path(".saving"), project.path(name)).unwrap();
}

#[test]
fn an_interrupted_run_reports_what_did_not_finish() {
    let project = Project::new();
    project.write("a.keys", PASSES).write("b.keys", "run cat\nsleep 1h\n").write("c.keys", PASSES);
    let mut run = Background::start(&project, &["test", "--jobs", "1", "--junit", "j.xml"]);
    run.until("ok");
    run.interrupt();
    assert_eq!(run.until("the end"), "\nran 1 script\n1 passed, 0 failed, 0 skipped, 2 interrupted\n");
    assert_eq!(project.read("j.xml").matches("<error message=\"interrupted\">").count(), 2);
}

#[test]
fn watch_follows_scripts_snapshots_settings_and_programs() {
    let project = Project::new();
    project.write("a.keys", "run ./app\ncopy data\n").write("data", "1");
    let mut watch = Background::start(&project, &["test", "--watch"]);
    assert!(watch.until("watching").contains("cannot start `./app`"));
    save(&project, "app", "#!/bin/sh\ncat data\n");
    watch.reruns("app", "there is no snapshot");
    project.keyproof(&["accept"]).exits(0);
    watch.reruns("snapshots/a.snap", "1 passed, 0 failed");
    save(&project, "data", "2");
    watch.reruns("data", "0 passed, 1 failed");
    save(&project, "app", "#!/bin/sh\nprintf 1\n");
    watch.reruns("app", "1 passed, 0 failed");
    save(&project, "b.keys", "run ./app\nexpect exit 0\n");
    watch.reruns("b.keys", "2 passed, 0 failed");
    save(&project, "b.keys", "run ./app\nexpect exit 1\n");
    watch.reruns("b.keys", "1 passed, 1 failed");
    fs::remove_file(project.path("b.keys")).unwrap();
    watch.reruns("b.keys", "1 passed, 0 failed");
    save(&project, "keyproof.toml", "timeout = \"20s\"\n");
    watch.reruns("keyproof.toml", "1 passed, 0 failed");
    watch.interrupt();
}

#[test]
fn watch_outlasts_broken_settings() {
    let project = Project::new();
    project.write("a.keys", PASSES).write("keyproof.toml", "");
    let mut watch = Background::start(&project, &["test", "--watch"]);
    watch.until("watching");
    save(&project, "keyproof.toml", "timeout = ");
    assert!(!watch.until("watching").contains("passed"));
    save(&project, "keyproof.toml", "");
    assert!(watch.until("watching").contains("1 passed"));
}

#[test]
fn watch_is_not_set_off_by_what_a_round_wrote() {
    for update in [&["--update"][..], &[]] {
        let project = Project::new();
        // Each round writes a new snapshot, the reports, and a file that the program names.
        project.write("a.keys", counting("echo $n")).write("b.keys", "run true\ncopy .\nexpect exit 0\n");
        let args =
            [&["test", "--watch", "--jobs", "1", "--junit", "j.xml", "--html", "r.html"], update].concat();
        let mut watch = Background::start(&project, &args);
        watch.until("watching");
        // Had any of those counted as a change, it would be the one named.
        for name in ["y.keys", "z.keys"] {
            save(&project, name, PASSES);
            watch.reruns(name, " passed, ");
        }
        assert_eq!(project.read("count").len(), 3);
    }
}

#[test]
fn watch_runs_again_for_a_change_made_during_a_round() {
    let project = Project::new();
    project.write("a.keys", "run sh -c 'mv new b.\"keys\"; :'\ncwd .\nexpect exit 0\n").write("new", PASSES);
    let mut watch = Background::start(&project, &["test", "--watch"]);
    assert!(watch.until("watching").contains("1 passed"));
    watch.reruns("b.keys", "2 passed");
}
