//! How patterns and masks meet the screen, and what a miss says.

use keyproof::{Clock, Command, ErrorKind, Pattern, Position, Width};

use crate::support::{Project, sh};

fn shown(output: &str) -> Command {
    Command::new("printf").arg(output).size(12, 3).clone()
}

fn failure(command: &Command, step: &str) -> String {
    command.spawn().unwrap().step(&step.parse().unwrap()).unwrap_err().to_string()
}

#[test]
fn text_is_found_across_a_wrap_and_however_it_is_composed() {
    for clock in [Clock::Real, Clock::Virtual] {
        let mut terminal = shown("oh no, an Erre\u{301}ur").clock(clock).spawn().unwrap();
        terminal.expect("Erréur").unwrap();
        assert_eq!(terminal.expect_not("Erréur").unwrap_err().kind(), ErrorKind::Unmet);
    }
}

#[test]
fn a_miss_says_why_when_it_can() {
    for (output, step, why) in [
        (r"first\n\n\n\n", r#"expect "first""#, r#"where `expect scrollback "first"` would find it"#),
        ("Saved", r#"expect "saved""#, "it is there in other letter case"),
        (r"two\nwords", r#"expect "two words""#, "other blanks or line breaks"),
        (r"hello\033[?1049h", r#"expect "hello""#, "it is on the main screen"),
        ("took 12ms", r#"expect "took TIME""#, "`expect` sees no masks"),
        (r"\033]2;Notes\007", r#"expect title "notes""#, "it is there in other letter case"),
    ] {
        let error = failure(shown(output).mask_as(Pattern::regex(r"\d+ms").unwrap(), "TIME"), step);
        assert!(error.contains(why), "{error}");
    }
    assert!(!failure(&shown("Saved"), r#"expect "Lost""#).contains("help:"));
}

#[test]
fn an_expectation_that_cannot_fail_is_refused() {
    for pattern in [r#""""#, "//", "/.*/", "/./", "/(Saved)?/", "/Saved|/", r#"title """#, "file a /^/"] {
        let error = failure(&shown("Saved"), &format!("expect {pattern}"));
        assert!(error.contains("cannot fail"), "{error}");
    }
    let mut terminal = sh(r#"echo Saved; echo >> "$KEYPROOF_REPORT""#).spawn().unwrap();
    terminal.expect(Pattern::regex("^$").unwrap()).unwrap();
    terminal.expect_report("").unwrap();
}

#[test]
fn every_mode_that_harms_the_next_shell_fails_expect_restored() {
    for (sequence, words) in [
        ("?2004h", "bracketed paste"),
        (">1u", "kitty"),
        ("1;2r", "margins"),
        ("31m", "colour"),
        ("5 q", "bar"),
    ] {
        let error = failure(&shown(&format!(r"\033[{sequence}")), "expect restored");
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_failure_with_a_joined_emoji_suggests_measuring_by_grapheme() {
    let mut command = shown(r"👩‍💻\033[3G cd");
    assert!(failure(&command, r#"expect "👩‍💻 cd""#).contains("`width graphemes`"));
    command.width(Width::Graphemes).spawn().unwrap().expect("👩‍💻 cd").unwrap();
    assert!(!failure(&command, r#"expect "other""#).contains("`width graphemes`"));
    Project::new().write("a.keys", "run echo 👩‍💻\n").keyproof(&["test"]).exits(1).says("`width graphemes`");
}

/// Each of its masks covers a wrap, a link or the cursor, where nothing varies.
const SCRIPT: &str = r#"
run printf '\033]8;;id:1234\007a\033]8;;\007 5678 9012\n..'
size 9x3
mask /\d{4}/
mask 2,1 2,4
"#;

const FIRST_RELEASE: &str = "---
source: a.keys
info:
  keyproof: 1
---
frame 1: 9x3, cursor 2,2, bells 0
┌─────────┐
│a ░░░░ 90│
│12       │
│.░░░░    │
└─────────┘
0,0 link=id:1234
exit: 0
";

#[test]
fn a_snapshot_from_when_masks_hid_less_still_matches_and_still_checks() {
    let project = Project::new();
    project.write("a.keys", SCRIPT).write("snapshots/a.snap", FIRST_RELEASE);
    project.keyproof(&["test", "--update", "--repeat", "2"]).exits(0);
    assert_eq!(project.read("snapshots/a.snap"), FIRST_RELEASE);
    project.write("a.keys", SCRIPT.replace("9012", "9013")).keyproof(&["test"]).exits(1);
    project.keyproof(&["run", "a.keys"]).says("cursor 2,1").says("│a ░░░░ ░░│").says("link=\"id:░░░░\"");
}

#[test]
fn so_does_one_that_assert_snapshot_stored() {
    let mut terminal =
        shown("ab").size(4, 1).mask_region(Position::new(0, 1), Position::new(0, 3)).spawn().unwrap();
    assert_eq!(terminal.snap("now").unwrap().screen.cursor(), Position::new(0, 1));
    keyproof::assert_snapshot!(terminal, @r"
    frame 2: 4x1, cursor 0,2, bells 0
    ┌────┐
    │a░░░│
    └────┘
    exit: 0
    ");
}

#[test]
fn the_temporary_folder_is_hidden_in_a_link_and_the_frame_can_be_reviewed() {
    let project = Project::new();
    project.write("a.keys", r#"run sh -c 'printf "\033]8;;file://$PWD\007here"'"#);
    project.keyproof(&["test", "--update", "--repeat", "3"]).exits(0);
    let stored = project.read("snapshots/a.snap");
    assert!(stored.contains("keyproof-░░░░░░░░/work"), "{stored}");
    project.write("a.keys", r#"run sh -c 'printf "\033]8;;file://$PWD\007hers"'"#);
    project.keyproof(&["test"]).exits(1);
    project.keyproof(&["review"]).exits(0).says("@@ text: 1 cell in row 0");
}
