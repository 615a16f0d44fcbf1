//! keyproof's snapshot files, against the real insta and the real `cargo insta`.

use std::process::Command;

use crate::support::{Project, Ran, has, sh};

/// A script that `scripts!` saw when this binary was built, in a member of a workspace, and its snapshot.
const SCRIPT: &str = "app/fixtures/ratatui/picture.keys";
const ACCEPTED: &str = "app/fixtures/ratatui/snapshots/picture.snap";
const PENDING: &str = "app/fixtures/ratatui/snapshots/picture.snap.new";

/// A workspace whose one test has this binary check the script. That spares building keyproof again.
fn workspace() -> Option<Project> {
    let project = Project::new();
    let test = format!(
        "#[test] fn script() {{ assert!(std::process::Command::new({:?})
            .args([\"--exact\", \"fixtures::ratatui::picture\"]).status().unwrap().success()) }}",
        std::env::current_exe().unwrap()
    );
    project.write("Cargo.toml", "[workspace]\nmembers = [\"app\"]\nresolver = \"2\"\n");
    project.write("app/Cargo.toml", "[package]\nname = \"app\"\nedition = \"2021\"\n");
    project.write("app/tests/keys.rs", test).write(SCRIPT, "run echo one\nsize 5x2\n");
    has("cargo-insta").then_some(project)
}

fn cargo_insta(project: &Project, args: &str, env: &[(&str, &str)]) -> Ran {
    let mut command = Command::new("cargo-insta");
    command.args(args.split(' ')).current_dir(project.path("app"));
    let is_ours = |name: &str| name.starts_with("INSTA_") || ["CI", "CARGO_TARGET_DIR"].contains(&name);
    for (name, _) in std::env::vars().filter(|(name, _)| is_ours(name)) {
        command.env_remove(name);
    }
    Ran::from(command.envs(env.iter().copied()))
}

#[test]
fn cargo_insta_collects_shows_and_accepts_a_scripts_snapshot() {
    let Some(project) = workspace() else { return };
    cargo_insta(&project, "test", &[]).exits(1).says("1 snapshot to review");
    // `source` is the path from the workspace's root, which is how insta finds the file.
    let pending = insta::Snapshot::from_file(&project.path(PENDING)).unwrap();
    assert_eq!(pending.metadata().source(), Some(SCRIPT));
    let shown = cargo_insta(&project, "show fixtures/ratatui/snapshots/picture.snap.new", &[]).exits(0);
    shown.says(&format!("Source: {SCRIPT}")).says("│one  │");
    cargo_insta(&project, "accept", &[]).exits(0);
    project.keyproof(&["test"]).exits(0);

    project.write("app/fixtures/snapshots/lost.snap", project.read(ACCEPTED));
    cargo_insta(&project, "test --unreferenced delete", &[]).exits(0);
    assert!(project.has(ACCEPTED) && !project.has("app/fixtures/snapshots/lost.snap"));
    project.write(SCRIPT, "run echo two\nsize 5x2\n");
    cargo_insta(&project, "test --check", &[]).exits(1);
    cargo_insta(&project, "test --accept", &[]).exits(0);
    project.keyproof(&["test"]).exits(0);
}

#[test]
fn a_mismatch_fails_if_cargo_insta_will_find_no_pending_file() {
    let Some(project) = workspace() else { return };
    project.write(&format!("{PENDING}/in-the-way"), "");
    cargo_insta(&project, "test", &[]).exits(1).says("cannot write");
    project.write("keyproof.toml", "snapshots = \"outside-the-package\"\n");
    cargo_insta(&project, "test", &[]).exits(1).says("there is no snapshot");
}

#[test]
fn both_tools_use_insta_pending_dir() {
    let Some(project) = workspace() else { return };
    let folder = project.path("pending").display().to_string();
    let env = [("INSTA_PENDING_DIR", folder.as_str())];
    cargo_insta(&project, "test", &env).exits(1);
    assert!(project.has(&format!("pending/{PENDING}")) && !project.has(PENDING));
    cargo_insta(&project, "accept", &env).exits(0);
    project.keyproof(&["test"]).exits(0);

    project.write(SCRIPT, "run echo two\nsize 5x2\n");
    Ran::from(project.command(&["test"]).envs(env)).exits(1);
    Ran::from(project.command(&["accept", SCRIPT]).envs(env)).exits(0).says(ACCEPTED);
    assert!(project.read(ACCEPTED).contains("two") && !project.has(&format!("pending/{PENDING}")));
}

#[test]
fn the_macro_stores_a_frame_in_a_file() {
    keyproof::assert_snapshot!("greeting", sh("echo hello").size(6, 2).spawn().unwrap());
}

#[test]
fn review_and_accept_take_the_snapshots_of_the_macro_and_no_others() {
    let project = Project::new();
    let cargo_test = || {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", "cargo_insta::the_macro_stores_a_frame_in_a_file"]).env_clear();
        command.env("PATH", "/usr/bin:/bin").env("INSTA_WORKSPACE_ROOT", project.path(""));
        Ran::from(&mut command)
    };
    project.write("tests/snapshots/other.snap.new", "---\nsource: tests/a.rs\n---\nframe of a picture\n");
    cargo_test().exits(101);
    let shown = project.keyproof(&["review"]).exits(0).says("+│hello │").says("1 snapshot pending");
    assert!(!shown.text.contains("is gone"));
    project.keyproof(&["accept"]).exits(0);
    cargo_test().exits(0);
    assert!(!project.read("tests/snapshots/e2e__cargo_insta__greeting.snap").contains("assertion_line"));
    assert!(project.has("tests/snapshots/other.snap.new"));
}

#[test]
#[ignore = "another test runs this one, which fails in order to leave inline snapshots pending"]
fn two_inline_snapshots_that_are_out_of_date() {
    let mut terminal = sh("cat").size(3, 1).spawn().unwrap();
    keyproof::assert_snapshot!(terminal, @"");
    terminal.type_text("\"").unwrap();
    keyproof::assert_snapshot!(terminal, @r"old");
}

#[test]
fn accept_writes_inline_snapshots_into_the_source() {
    let project = Project::new();
    let source = include_str!("cargo_insta.rs");
    project.write(file!(), source);
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "two_inline_snapshots"]).env_clear().env("PATH", "/usr/bin:/bin");
    Ran::from(command.env("INSTA_FORCE_PASS", "1").env("INSTA_WORKSPACE_ROOT", project.path(""))).exits(0);

    project.keyproof(&["review"]).exits(0).says("+│\"  │").says("2 snapshots pending");
    project.keyproof(&["accept", file!()]).exits(0);
    let frame = |heading: &str, row: &str| {
        format!("\n    {heading}, bells 0\n    ┌───┐\n    │{row}│\n    └───┘\n    ")
    };
    let wanted = source
        .replacen("@\"\"", &format!("@r\"{}\"", frame("frame 1: 3x1, cursor 0,0", "   ")), 1)
        .replacen("@r\"old\"", &format!("@r#\"{}\"#", frame("frame 2: 3x1, cursor 0,1", "\"  ")), 1);
    assert_eq!(project.read(file!()), wanted);
    project.keyproof(&["accept"]).exits(0).says("no snapshot is pending");
}
