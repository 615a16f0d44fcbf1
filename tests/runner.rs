//! Which scripts `keyproof test` runs, what it prints, and which files it removes.

use std::fs::remove_file;
use std::os::unix::fs::symlink;

use crate::support::{Project, Ran};

const PASSES: &str = "run true\nexpect exit 0\n";
const FAILS: &str = "run true\nexpect exit 1\n";
const SNAPS: &str = "run echo hi\nsize 4x2\n";

fn link(project: &Project, name: &str, target: &str) {
    std::fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
    symlink(target, project.path(name)).unwrap();
}

#[test]
fn a_linked_folder_is_searched_once_and_a_loop_is_harmless() {
    let project = Project::new();
    project.write("keys/own/a.keys", PASSES).write("shared/b.keys", SNAPS).write("other/c.keys", FAILS);
    for (name, target) in [
        ("keys/1", "own"),
        ("keys/2", "../shared"),
        ("keys/3", "../shared"),
        ("keys/up", ".."),
        ("shared/x", "../keys"),
    ] {
        link(&project, name, target);
    }
    assert_eq!(
        project.keyproof(&["test", "--list", "keys"]).exits(0).text,
        "keys/2/b.keys\nkeys/own/a.keys\n"
    );
    project.keyproof(&["test", "keys"]).exits(1).says("next: `keyproof review keys`");
    project.keyproof(&["accept", "keys"]).exits(0);
    project.keyproof(&["test", "keys"]).exits(0);
}

#[test]
fn a_link_that_leads_nowhere_is_never_passed_over_in_silence() {
    let project = Project::new();
    project.write("a.keys", PASSES);
    link(&project, "more", "gone");
    project.keyproof(&["test"]).exits(0).says("warning: more is a link that leads nowhere");
    link(&project, "b.keys", "gone.keys");
    project.keyproof(&["test"]).exits(2).says("b.keys: it is a link to gone.keys, which does not exist");
}

#[test]
fn a_run_that_tested_nothing_says_so() {
    let project = Project::new();
    project.write("a.keys", "needs no-such-editor\nrun true\n");
    project.keyproof(&["test", "--quiet"]).exits(0).says("warning: every script was skipped");
    assert!(!project.write("b.keys", PASSES).keyproof(&["test"]).exits(0).text.contains("warning"));
}

#[test]
fn a_script_beside_the_scripts_folder_is_pointed_out() {
    let project = Project::new();
    project.write("a.keys", PASSES);
    assert!(!project.keyproof(&["test"]).exits(0).text.contains("warning"));
    project.write("keyproof.toml", "scripts = 'keys'\n").write("keys/b.keys", PASSES);
    project.keyproof(&["test"]).exits(0).says("warning: a.keys is outside the `scripts` folder");
}

#[test]
fn an_installed_program_that_hides_the_packages_own_build_is_pointed_out() {
    let project = Project::new();
    project
        .write("Cargo.toml", "")
        .write("target/debug/true", "")
        .write("a.keys", PASSES)
        .write("b.keys", PASSES);
    let ran = Ran::from(project.command(&["test"]).env_remove("CARGO_TARGET_DIR")).exits(0);
    assert_eq!(ran.text.matches("which comes before target/debug/true on PATH").count(), 1, "{}", ran.text);
}

#[test]
fn a_pending_snapshot_does_not_outlive_a_run_that_failed() {
    for later in [FAILS, "rnu true\n", "run sh -c 'kill -SEGV $$'\n"] {
        let project = Project::new();
        project.write("a.keys", SNAPS).keyproof(&["test"]).exits(1);
        assert_ne!(project.write("a.keys", later).keyproof(&["test"]).code, Some(0));
        project.keyproof(&["accept"]).exits(0).says("no snapshot is pending");
    }
}

#[test]
fn filters_choose_scripts_and_list_runs_none() {
    let project = Project::new();
    for name in ["login/a.keys", "login/b.keys", "menu.keys", "quit.keys"] {
        project.write(name, SNAPS);
    }
    let listed = project.keyproof(&["test", "--list", "--filter", "login/", "--filter", "qu"]).exits(0);
    assert_eq!(listed.text, "login/a.keys\nlogin/b.keys\nquit.keys\n");
    assert!(!project.has("snapshots"));
    project.keyproof(&["test", "--update", "--filter", "menu"]).exits(0).says("ran 1 script\n");
    project
        .keyproof(&["test", "--filter", "menu", "--filter", "logni"])
        .exits(2)
        .says("no script has \"logni\"");
}

#[test]
fn fail_fast_starts_nothing_more_and_counts_what_it_left() {
    let project = Project::new();
    project.write("a.keys", PASSES).write("b.keys", FAILS).write("c.keys", "run touch ran\ncwd .\n");
    let ran = project.keyproof(&["test", "--fail-fast", "-j", "1", "--junit", "r.xml"]).exits(1);
    ran.says("ran 2 scripts\n1 passed, 1 failed, 0 skipped, 1 not run\n");
    assert!(!project.has("ran") && project.read("r.xml").contains("skipped=\"1\""));
}

#[test]
fn quiet_keeps_the_failures_and_the_summary_names_them_and_the_next_command() {
    let project = Project::new();
    project.write("a.keys", PASSES);
    assert_eq!(
        project.keyproof(&["test", "-q"]).exits(0).text,
        "ran 1 script\n1 passed, 0 failed, 0 skipped\n"
    );
    let ran = project.write("b c.keys", FAILS).write("d.keys", SNAPS).keyproof(&["test", "-q"]).exits(1);
    assert!(ran.text.starts_with("FAILED  b c.keys\n"));
    ran.says(
        "\n\nfailed: b c.keys\nfailed: d.keys\nnext: `keyproof review` to accept or reject 1 snapshot\n\
         next: `keyproof debug 'b c.keys'` to look at the failure\nran 3 scripts\n",
    );
}

#[test]
fn changing_one_word_gives_a_failure_of_under_25_lines() {
    let many_frames = "type 'x'\nsnap\n".repeat(30);
    for (program, steps) in [
        ("echo WORD; seq 20", many_frames.as_str()),
        ("for n in $(seq 20); do printf \"\\033[1m$n WORD\\033[m more\\n\"; done", &many_frames),
        ("while read x; do echo WORD; done", &"press Enter\nsnap\n".repeat(30)),
        ("echo WORD", "timeout 1s\nsnap\nexpect 'Hello'\n"),
    ] {
        let project = Project::new();
        let script = |word: &str| format!("run sh -c '{}; cat'\n{steps}", program.replace("WORD", word));
        project.write("a.keys", script("Hello")).keyproof(&["test", "--update"]).exits(0);
        let ran = project.write("a.keys", script("Goodbye")).keyproof(&["test"]).exits(1).says("Goodbye");
        assert!(ran.text.lines().count() < 25, "{}", ran.text);
    }
}

#[test]
fn prune_deletes_a_snapshot_whose_script_is_gone_and_nothing_else() {
    let project = Project::new();
    let names =
        ["gone.keys", "filtered.keys", "Loud.KEYS", "plain.txt", "linked.keys", "sharer/s.keys", "a.keys"];
    link(&project, "sharer/snapshots", "../snapshots");
    project
        .write("snapshots/rust.snap", "---\nsource: a.rs\n---\nframe 1\n")
        .write("snapshots/junk.snap", b"\xff");
    for name in names {
        project.write(name, SNAPS).keyproof(&["test", "--update", name]).exits(0);
    }
    project.write("backup/gone.snap", project.read("snapshots/gone.snap"));
    for name in ["gone.keys", "linked.keys"] {
        remove_file(project.path(name)).unwrap();
    }
    link(&project, "linked.keys", "unmounted/linked.keys");

    project.keyproof(&["test", "--filter", "a.keys"]).exits(0).says("gone.snap has no script; `--prune`");
    let ran = project.keyproof(&["test", "--filter", "a.keys", "--prune"]).exits(0);
    assert_eq!(ran.says("pruned  snapshots/gone.snap\n").text.matches("pruned").count(), 1);
    assert!(!project.has("snapshots/gone.snap") && project.has("backup/gone.snap"));
    assert_eq!(std::fs::read_dir(project.path("snapshots")).unwrap().count(), 8);
}

#[test]
fn prune_spares_the_snapshots_that_the_settings_keep_outside_the_project() {
    let project = Project::new();
    project.write("app/keyproof.toml", "snapshots = '../snapshots'\n").write("app/a.keys", SNAPS);
    project.keyproof(&["test", "--update", "--prune"]).exits(0);
    project.keyproof(&["test", "--prune", "app"]).exits(0);
    assert!(project.has("snapshots/a.snap"));
}

#[test]
fn junit_has_only_the_attributes_of_jenkins_schema() {
    let project = Project::new();
    project
        .write("a.keys", FAILS)
        .write("b.keys", "rnu\n")
        .write("c.keys", "needs no-such-editor\nrun true\n");
    project.keyproof(&["test", "--junit", "r.xml"]).exits(2);
    let text = project.read("r.xml");
    for node in roxmltree::Document::parse(&text).unwrap().descendants().filter(|node| node.is_element()) {
        let allowed = match node.tag_name().name() {
            "testsuites" => "name time tests failures errors",
            "testsuite" => "name time tests failures errors skipped",
            "testcase" => "name time classname",
            _ => "message",
        };
        assert!(node.attributes().all(|one| allowed.split(' ').any(|name| name == one.name())), "{node:?}");
    }
}

#[test]
fn help_opens_with_an_example_and_run_shows_the_last_screen() {
    let project = Project::new();
    assert!(project.keyproof(&["--help"]).exits(0).text.starts_with("keyproof record -o "));
    project
        .write("a.keys", format!("{SNAPS}expect 'hi'\n"))
        .keyproof(&["run", "a.keys"])
        .exits(0)
        .says("│hi  │");
}
