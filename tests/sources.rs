//! Beyond the screen: files, piped streams, and attachments.

use keyproof::{Clock, Command, ErrorKind, Pattern, Source};

use crate::support::{Project, has, sh};

const CLOCKS: [Clock; 2] = [Clock::Real, Clock::Virtual];

fn failure(program: &str, step: &str) -> String {
    sh(program).spawn().unwrap().step(&step.parse().unwrap()).unwrap_err().to_string()
}

#[test]
fn more_than_a_pipe_holds_goes_in_and_comes_out_before_the_program_is_at_rest() {
    let text = "0123456789\n".repeat(100_000);
    for clock in CLOCKS {
        let mut command = sh("tee /dev/stderr; read key </dev/tty");
        let mut terminal =
            command.stdin(&text).capture_stdout().capture_stderr().clock(clock).spawn().unwrap();
        assert!(
            terminal.read(Source::Stdout).unwrap() == text && terminal.read(Source::Stderr).unwrap() == text
        );
        assert_eq!(terminal.screen().unwrap().text().trim(), "");
        terminal.press("Enter").unwrap();
        terminal.expect_exit(0).unwrap();
    }
}

#[test]
fn no_virtual_time_passes_while_a_pipe_is_filled_or_emptied() {
    let mut command = sh("read key </dev/tty; sleep 0.5 & cat; date +%T.%N >&2");
    let mut terminal =
        command.stdin(vec![b'x'; 1 << 20]).capture_stdout().clock(Clock::Virtual).spawn().unwrap();
    terminal.press("Enter").unwrap();
    assert!(terminal.screen().unwrap().text().contains("12:00:00.0"), "{}", terminal.screen().unwrap());
}

#[test]
fn a_program_need_not_read_its_standard_input() {
    for clock in CLOCKS {
        let mut terminal = sh("exec </dev/tty; cat").stdin(vec![0; 1 << 20]).clock(clock).spawn().unwrap();
        terminal.type_text("hi\n").unwrap();
        assert_eq!(terminal.screen().unwrap().rows()[..2], ["hi", "hi"]);
    }
}

#[test]
fn a_filter_is_tested_with_no_shell() {
    if !has("fzf") {
        return;
    }
    let project = Project::new();
    project.write("list", (0..30_000).map(|number| format!("item-{number}\n")).collect::<String>());
    for clock in CLOCKS {
        let mut fzf = Command::new("fzf")
            .stdin_file(project.path("list"))
            .capture_stdout()
            .clock(clock)
            .spawn()
            .unwrap();
        fzf.expect("30000/30000").unwrap();
        fzf.type_text("29999").unwrap();
        fzf.expect(" 1/30000").unwrap();
        fzf.press("Enter").unwrap();
        fzf.expect_exit(0).unwrap();
        assert_eq!(fzf.read(Source::Stdout).unwrap(), "item-29999\n");
    }
}

#[test]
fn a_file_is_judged_once_the_program_has_answered_and_not_before() {
    for clock in CLOCKS {
        let mut terminal =
            sh("echo old > ~/f; read x; sleep 0.1; echo new > ~/f").clock(clock).spawn().unwrap();
        terminal.expect_file("~/f").unwrap();
        terminal.expect_no_file("f").unwrap();
        terminal.press("Enter").unwrap();
        let stale = terminal.expect_in(Source::file("~/f"), "old").unwrap_err();
        assert_eq!(stale.message(), r#""old" is not in the file ~/f, which holds "new\n""#);
        terminal.expect_not_in(Source::file("~/f"), "old").unwrap();
    }
}

#[test]
fn a_source_that_cannot_be_read_fails_whatever_is_asked_of_it() {
    for (program, source, why) in [
        ("touch notes.txt", "file note.txt", "there is no file note.txt; its folder holds notes.txt"),
        ("mkdir f; cat", "file f", "cannot read the file f: it is a folder"),
        ("mkfifo f; cat", "file f", "it is not a regular file"),
        (r"printf 'a\n\377' > f; cat", "file f", "the file f is not UTF-8 text: line 2 has the byte 0xff"),
        ("head -c 17000000 /dev/zero > f; cat", "file f", "larger than the limit of 16 MiB"),
        ("cat", "stdout", "add `capture stdout`"),
    ] {
        for step in
            [format!("expect {source} 'x'"), format!("expect not {source} 'x'"), format!("attach {source}")]
        {
            let error = failure(program, &step);
            assert!(error.contains(why), "{step}\n{error}");
        }
    }
    assert!(failure("seq 200000 > f", "attach file f").contains("limit of 1 MiB for an attachment"));
    let mut flood = sh("head -c 17000000 /dev/zero").capture_stdout().spawn().unwrap();
    flood.expect_exit(0).unwrap();
    assert_eq!(flood.expect_not_in(Source::Stdout, "x").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_crash_is_noticed_though_its_message_is_captured() {
    if !has("python3") {
        return;
    }
    let project = Project::new();
    project.write("a.keys", "run python3 -c 'print(1); {}[3]'\ncapture stderr\nexpect '1'\n");
    project.keyproof(&["test"]).exits(1).says("KeyError: 3");
}

#[test]
fn a_missing_stdin_file_is_blamed_on_its_line() {
    let project = Project::new();
    project
        .write("a.keys", "run cat\nstdin file list\n")
        .keyproof(&["test"])
        .exits(1)
        .says("a.keys:2: cannot read");
}

#[test]
fn an_attachment_is_stored_in_format_2_and_a_change_is_blamed_on_its_line() {
    let project = Project::new();
    let script = |word: &str| {
        format!("run sh -c 'echo {word} $$ $PWD > f'\nmask / \\d+ .*-/ as ' '\nsnap\nattach file f\nsnap\n")
    };
    project.write("a.keys", script("one")).write("b.keys", "run true\n");
    project.keyproof(&["test", "--update", "--repeat", "2"]).exits(0);
    let stored = project.read("snapshots/a.snap");
    assert!(
        stored.contains("keyproof: 2") && stored.contains("\n\nattach file f\n│one ░░░░░░░░/work\n\nframe 2"),
        "{stored}"
    );
    assert!(project.read("snapshots/b.snap").contains("keyproof: 1"));
    project.write("a.keys", script("two"));
    project.keyproof(&["test"]).exits(1).says("a.keys:4: this run differs").says("-│one").says("+│two");

    let mut review =
        Command::new(crate::support::binary()).arg("review").cwd(project.path("")).spawn().unwrap();
    for text in ["attach file f changed", "-│one", "+│two"] {
        review.expect(text).unwrap();
    }
}

#[test]
fn assert_snapshot_holds_what_was_attached_before_it() {
    let mut command = sh(r"printf '\033]2;pid %s\007' $$");
    let mut terminal = command.size(4, 1).mask_as(Pattern::regex(r"\d+").unwrap(), "N").spawn().unwrap();
    assert_eq!(terminal.attach(Source::Title).unwrap(), "pid N\n");
    keyproof::assert_snapshot!(terminal, @r"
    attach title
    │pid N

    frame 1: 4x1, cursor 0,0, bells 0
    ┌────┐
    │    │
    └────┘
    exit: 0
    ");
}
