//! `keyproof::scripts!`, by running this very test binary against a checkout with other scripts in it.

use std::process::Command;

use crate::support::{Project, Ran};

/// A script that `scripts!` saw when this binary was built, its test, and its snapshot.
const SCRIPT: &str = "fixtures/ratatui/picture.keys";
const TEST: &str = "fixtures::ratatui::picture";
const ACCEPTED: &str = "fixtures/ratatui/snapshots/picture.snap";
const PENDING: &str = "fixtures/ratatui/snapshots/picture.snap.new";

const CATCH_ALL: &str = "fixtures::scripts_added_since_the_last_build";

fn checkout(script: &str) -> Project {
    let project = Project::new();
    project.write("Cargo.toml", "").write(SCRIPT, script);
    project
}

fn cargo_test(project: &Project, test: &str, env: &[(&str, &str)]) -> Ran {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", test]).current_dir(project.path("")).env_clear();
    command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
    command.env("CARGO_MANIFEST_DIR", project.path("")).envs(env.iter().copied());
    Ran::from(&mut command).says("running 1 test")
}

#[test]
fn each_script_is_a_test_named_after_its_path() {
    let listed = Ran::from(Command::new(std::env::current_exe().unwrap()).arg("--list")).exits(0);
    listed.says(&format!("{TEST}: test\n")).says("fixtures::basics::line_editing: test\n");
}

#[test]
fn cargo_test_and_keyproof_test_share_their_snapshots() {
    let project = checkout("run echo one\nsize 5x2\n");
    cargo_test(&project, TEST, &[])
        .exits(101)
        .says(&format!("{SCRIPT}:1: there is no snapshot"))
        .says("+│one  │");
    project.keyproof(&["accept"]).exits(0);
    cargo_test(&project, TEST, &[]).exits(0);
    project.keyproof(&["test"]).exits(0);
}

#[test]
fn insta_update_and_ci_decide_what_is_written() {
    // What becomes of a new snapshot, then of a changed one.
    for (env, wanted) in [
        (&[][..], ["pending", "pending"]),
        (&[("CI", "true")], ["nothing", "nothing"]),
        (&[("CI", "false"), ("INSTA_UPDATE", "auto")], ["pending", "pending"]),
        (&[("CI", "1"), ("INSTA_UPDATE", "new")], ["pending", "pending"]),
        (&[("CI", "1"), ("INSTA_UPDATE", "always")], ["accepted", "accepted"]),
        (&[("INSTA_UPDATE", "unseen")], ["accepted", "pending"]),
        (&[("INSTA_UPDATE", "no")], ["nothing", "nothing"]),
    ] {
        for (wanted, old) in wanted.into_iter().zip([None, Some("frame old")]) {
            let project = checkout("run echo fresh\n");
            old.iter().for_each(|old| _ = project.write(ACCEPTED, old));
            cargo_test(&project, TEST, env).exits(if wanted == "accepted" { 0 } else { 101 });
            let written =
                [ACCEPTED, PENDING].map(|file| project.has(file) && project.read(file).contains("fresh"));
            assert_eq!(written, [wanted == "accepted", wanted == "pending"], "{env:?} {old:?}");
        }
    }
    let project = checkout("run true\n");
    cargo_test(&project, TEST, &[("INSTA_UPDATE", "yes")]).exits(101).says("INSTA_UPDATE is \"yes\"");
}

#[test]
fn cargo_insta_test_can_collect_a_mismatch_but_not_pass_a_failed_step() {
    let project = checkout("run true\n");
    cargo_test(&project, TEST, &[("INSTA_FORCE_PASS", "1")]).exits(0);
    assert!(project.has(PENDING));
    project.write(SCRIPT, "run true\nexpect exit 1\n");
    cargo_test(&project, TEST, &[("INSTA_FORCE_PASS", "1")]).exits(101);
}

#[test]
fn cargo_insta_is_told_that_a_snapshot_is_in_use_even_if_its_script_is_skipped() {
    let project = checkout("needs no-such-editor\nrun true\n");
    project.write(ACCEPTED, "").write("list", "other\n");
    cargo_test(&project, TEST, &[("INSTA_SNAPSHOT_REFERENCES_FILE", "list")]).exits(0);
    assert_eq!(
        project.read("list"),
        format!("other\n{}\n", project.path(ACCEPTED).canonicalize().unwrap().display())
    );
}

#[test]
fn a_skip_is_said_aloud_and_fails_when_strict() {
    let project = checkout("needs no-such-editor\nrun true\n");
    cargo_test(&project, TEST, &[]).exits(0).says(&format!("skipped {SCRIPT}: needs no-such-editor"));
    cargo_test(&project, TEST, &[("KEYPROOF_STRICT", "1")]).exits(101).says("not installed");
}

#[test]
fn a_script_added_since_the_build_is_run_and_no_other() {
    let project = checkout("run false\nexpect exit 0\n");
    project.write("fixtures/\x1b[2J.keys", "needs no-such-editor\nrun true\n");
    cargo_test(&project, CATCH_ALL, &[]).exits(0).says("skipped fixtures/\\e[2J.keys");
    project.write("fixtures/later/added.keys", "run true\nexpect exit 3\n");
    cargo_test(&project, CATCH_ALL, &[]).exits(101).says("fixtures/later/added.keys:2");
}

#[test]
fn the_package_s_own_binary_is_found_by_name() {
    let project = checkout(&format!("run keyproof --version\nexpect \"{}\"\n", env!("CARGO_PKG_VERSION")));
    cargo_test(&project, TEST, &[("PATH", "/nowhere")]).exits(0);
}
