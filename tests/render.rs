//! `keyproof render`.

use std::fs::File;

use crate::support::{Project, Ran};

#[test]
fn every_row_is_printed_right_trimmed() {
    let project = Project::new();
    project.write("out", "\x1b[44ma  \x1b[3;2H\x1b(0q");
    assert_eq!(project.keyproof(&["render", "--size", "5x4", "out"]).exits(0).text, "a\n\n ─\n\n");
}

#[test]
fn onlcr_returns_the_carriage_at_each_newline() {
    let project = Project::new();
    project.write("out", "a\nb");
    assert_eq!(project.keyproof(&["render", "--size", "5x2", "out"]).stdout, "a\n b\n");
    assert_eq!(project.keyproof(&["render", "--size", "5x2", "--onlcr", "out"]).stdout, "a\nb\n");
}

#[test]
fn a_dash_is_standard_input_and_scrollback_comes_first() {
    let project = Project::new();
    project.write("out", "a\r\nb\r\nc");
    let mut command = project.command(&["render", "--size", "5x1", "--scrollback", "-"]);
    assert_eq!(Ran::from(command.stdin(File::open(project.path("out")).unwrap())).stdout, "a\nb\nc\n");
}

#[test]
fn unknown_sequences_are_named_apart_from_the_screen() {
    let project = Project::new();
    project.write("out", "a\x1b[?4242h");
    let ran =
        project.keyproof(&["render", "--size", "5x1", "out"]).exits(0).says("ignored: CSI ? 4242 h (1)");
    assert_eq!(ran.stdout, "a\n");
}

#[test]
fn a_missing_file_or_a_bad_size_is_bad_usage() {
    let project = Project::new();
    project.keyproof(&["render", "missing"]).exits(2).says("cannot read missing: No such file");
    project.keyproof(&["render", "--size", "0x5", "-"]).exits(2).says("from 1x1 to 1000x1000");
}
