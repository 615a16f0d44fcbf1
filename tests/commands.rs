//! `test`, `run`, `accept` and `reject`, as a user meets them.

use crate::support::{Project, Ran};

const GREET: &str = "run sh -c 'read x; echo \"hi $x\"'\nsize 10x3\ntype \"Ada\\n\"\nsnap done\n";

#[test]
fn a_new_snapshot_fails_until_it_is_accepted() {
    let project = Project::new();
    project.write("a.keys", GREET).keyproof(&["test"]).exits(1).says("+│hi Ada    │");
    assert!(project.has("snapshots/a.snap.new") && !project.has("snapshots/a.snap"));
    project.keyproof(&["accept"]).exits(0).says("accepted snapshots/a.snap");
    project.keyproof(&["test"]).exits(0).says("1 passed, 0 failed");
    assert!(!project.has("snapshots/a.snap.new"));
}

#[test]
fn a_change_shows_its_line_and_a_diff_and_can_be_rejected() {
    let project = Project::new();
    project.write("a.keys", GREET).keyproof(&["test", "--update"]).exits(0);
    let accepted = project.read("snapshots/a.snap");
    project.write("a.keys", GREET.replace("hi", "yo"));
    let plain =
        project.keyproof(&["test"]).exits(1).says("a.keys:4: this run differs").says(" 4 | snap done");
    assert!(!plain.says("-│hi Ada    │\n+│yo Ada    │").text.contains('\x1b'));
    Ran::from(project.command(&["test"]).env("CLICOLOR_FORCE", "1")).says("\x1b[32m+");
    project.keyproof(&["reject", "a.keys"]).exits(0);
    assert!(!project.has("snapshots/a.snap.new"));
    assert_eq!(project.read("snapshots/a.snap"), accepted);
}

#[test]
fn a_screen_that_only_moved_down_differs() {
    let project = Project::new();
    project.write("a.keys", "run printf '\\033[?25lx'\n").keyproof(&["test", "--update"]).exits(0);
    project.write("a.keys", "run printf '\\033[?25l\\nx'\n").keyproof(&["test"]).exits(1);
}

#[test]
fn a_run_that_fails_partway_writes_nothing_and_shows_the_frames_it_took() {
    let project = Project::new();
    project.write("a.keys", GREET).keyproof(&["test", "--update"]).exits(0);
    let accepted = project.read("snapshots/a.snap");
    project.write("a.keys", GREET.replace("hi", "yo") + "expect \"hi\"\n");
    project.keyproof(&["test", "--update"]).exits(1).says("a.keys:5: \"hi\" is not on").says("+│yo Ada");
    assert_eq!(project.read("snapshots/a.snap"), accepted);
    assert!(!project.has("snapshots/a.snap.new"));
}

#[test]
fn a_pass_removes_an_outdated_pending_snapshot() {
    let project = Project::new();
    project.write("a.keys", GREET).keyproof(&["test", "--update"]).exits(0);
    project.write("a.keys", GREET.replace("hi", "yo")).keyproof(&["test"]).exits(1);
    project.write("a.keys", GREET).keyproof(&["test"]).exits(0);
    assert!(!project.has("snapshots/a.snap.new"));
}

#[test]
fn a_script_of_expectations_needs_no_snapshot() {
    let project = Project::new();
    project.write("a.keys", "run echo hi\nexpect \"hi\"\n").keyproof(&["test"]).exits(0);
    assert!(!project.has("snapshots"));
}

#[test]
fn a_bad_script_or_none_is_status_2_and_the_others_still_run() {
    let project = Project::new();
    project.keyproof(&["test"]).exits(2).says("found no .keys script");
    project.keyproof(&["test", "gone.keys"]).exits(2).says("gone.keys");
    project.write("a.keys", "run cat\ntpye x\n").write("b.keys", "run true\nexpect exit 0\n");
    project.keyproof(&["test"]).exits(2).says("a.keys:2:1").says("`type`").says("1 passed, 1 failed");
}

#[test]
fn a_missing_need_is_a_skip_unless_strict() {
    let project = Project::new();
    project.write("a.keys", "needs sh no-such-editor\nrun no-such-editor\n");
    project.keyproof(&["test"]).exits(0).says("a.keys: needs no-such-editor").says("1 skipped");
    project.keyproof(&["test", "--strict"]).exits(1).says("not installed");
    project.keyproof(&["run", "a.keys"]).exits(0).says("skipped a.keys");
    let mut strict = project.command(&["run", "a.keys"]);
    crate::support::Ran::from(strict.env("KEYPROOF_STRICT", "1")).exits(1).says("not installed");
}

#[test]
fn the_settings_file_moves_snapshots_and_a_lost_script_is_reported() {
    let project = Project::new();
    project.write("keyproof.toml", "scripts = \"keys\"\nsnapshots = \"shots\"\n");
    project.write("keys/x/a.keys", GREET).write("keys/b.keys", GREET).keyproof(&["test"]).exits(1);
    project.keyproof(&["accept", "keys/x"]).exits(0);
    assert!(project.has("shots/x/a.snap") && project.has("shots/b.snap.new"));
    std::fs::remove_file(project.path("keys/x/a.keys")).unwrap();
    project.keyproof(&["test", "--update"]).exits(0).says("shots/x/a.snap has no script");
}

#[test]
fn json_has_one_line_for_each_term_also_when_a_step_fails() {
    let project = Project::new();
    let program =
        r#"run sh -c 'printf "\033[1m日\033[m$TERM\n"; echo r >> "$KEYPROOF_REPORT"; kill -TERM $$'"#;
    project.write("a.keys", format!("{program}\nsize 9x2\nterm vt100 linux\nsnap s\nexpect \"vt100\"\n"));
    let ran = project.keyproof(&["run", "--json", "a.keys"]).exits(1);
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert_eq!(lines.len(), 2);
    assert_eq!(
        lines[0],
        r#"{"term":"vt100","ok":true,"error":null,"last_words":null,"reports":["r"],"exit":{"signal":"TERM"},"frames":[{"name":"s","rows":["日vt100",""],"cursor":[1,0],"bells":0,"styles":[{"row":0,"cols":[0,1],"style":"bold"}]}]}"#
    );
    assert!(lines[1].starts_with(r#"{"term":"linux","ok":false,"error":"a.keys:5: "#), "{}", lines[1]);
    assert!(!project.has("snapshots"));
}

#[test]
fn completions_and_the_manual_page_cover_the_subcommands() {
    let project = Project::new();
    project.keyproof(&["completions", "bash"]).exits(0).says("--update");
    project.keyproof(&["man"]).exits(0).says(".SH \"KEYPROOF TEST\"").says("\\-\\-strict");
}

#[test]
fn a_pending_file_that_cannot_be_read_can_be_rejected_and_other_insta_files_are_left() {
    let project = Project::new();
    project
        .write("a.keys", GREET)
        .write("snapshots/a.snap.new", b"\xe9")
        .write("snapshots/rust.snap.new", b"\xe9");
    project.keyproof(&["reject"]).exits(0);
    assert!(!project.has("snapshots/a.snap.new") && project.has("snapshots/rust.snap.new"));
}

#[test]
fn a_crash_fails_a_script_that_has_no_snapshot_to_show_it() {
    let project = Project::new();
    let script = "run sh -c 'echo hi; read x; kill -SEGV $$'\nexpect 'hi'\npress Enter\n";
    project.write("a.keys", script).keyproof(&["test"]).exits(1).says("a.keys:3: the program crashed");
    project.write("a.keys", format!("{script}expect exit SEGV\n")).keyproof(&["test"]).exits(0);
}

#[test]
fn a_file_that_was_not_copied_or_cannot_be_is_pointed_out() {
    let project = Project::new();
    project.write("app.sh", "echo hi").write("a.keys", "run sh app.sh\nexpect 'hi'\n");
    project.keyproof(&["test"]).exits(1).says("`copy app.sh` would put that file there");
    project
        .write("a.keys", "run sh app.sh\ncopy app.hs\n")
        .keyproof(&["test"])
        .exits(1)
        .says("a.keys:2: cannot copy");
}

#[test]
fn a_report_that_is_half_written_at_a_frame_comes_whole_afterwards() {
    let project = Project::new();
    let program = r#"exec 3>> "$KEYPROOF_REPORT"; printf name= >&3; read x; echo $x >&3"#;
    project.write("a.keys", format!("run sh -c '{program}'\nsnap\ntype \"Ada\\n\"\n"));
    project.keyproof(&["run", "a.keys"]).exits(0).says("┘\n\nend\nreport: name=Ada\n");
}
