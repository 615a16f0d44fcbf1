//! Files as people save them, and the limits on them.

use std::fs;

use crate::support::{Project, Ran, binary};

const SCRIPT: &str = "# é\nrun cat\nsize 9x3\n\ntype \"é \"\npress Enter\nsnap one\n";
const SETTINGS: &str = "snapshots = \"shots\"\n";

/// The ways that editors and version control save the same text.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    vec![
        format!("\u{feff}{text}").into(),
        text.trim_end().into(),
        text.replace('\n', " \t\n").into(),
        format!("\u{feff}{crlf}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        crlf.into(),
    ]
}

#[test]
fn scripts_settings_and_snapshots_mean_the_same_however_they_are_saved() {
    let project = Project::new();
    project
        .write("keyproof.toml", SETTINGS)
        .write("mes clés/été.keys", SCRIPT)
        .keyproof(&["test", "--update"])
        .exits(0);
    for file in ["mes clés/été.keys", "keyproof.toml", "shots/mes clés/été.snap"] {
        let clean = project.read(file);
        for variant in variants(&clean) {
            project.write(file, variant).keyproof(&["test"]).exits(0).says("1 passed");
        }
    }
    let shouted = "\tRUN\tcat\nSize 9X3\nTYPE\t'é '\nPRESS RETURN\nSNAP one";
    project.write("mes clés/été.keys", shouted).write("keyproof.toml", "SNAPSHOTS\t= 'shots'");
    project.keyproof(&["test"]).exits(0).says("1 passed");
}

#[test]
fn a_report_that_ends_in_a_space_survives_trimming_and_differs_from_one_that_does_not() {
    let script = |report| format!("run sh -c 'echo \"{report}\" >> \"$KEYPROOF_REPORT\"'\nsize 4x1\n");
    let project = Project::new();
    project.write("a.keys", script("a ")).keyproof(&["test", "--update"]).exits(0);
    assert!(project.read("snapshots/a.snap").lines().all(|line| line == line.trim_end()));
    project.write("a.keys", script("a")).keyproof(&["test"]).exits(1);
}

#[test]
fn an_ambiguous_file_is_refused_with_the_cause() {
    let project = Project::new();
    project
        .write("a.keys", b"run cat\ntype \"caf\xe9\"\n")
        .keyproof(&["test"])
        .exits(2)
        .says("a.keys:2:10")
        .says("Latin-1");
    project
        .write("a.keys", "run cat\ntype “a”\n")
        .keyproof(&["test"])
        .exits(2)
        .says("a.keys:2:6")
        .says("curly quote");
}

#[test]
fn an_endless_script_or_report_is_refused_at_its_limit() {
    let project = Project::new();
    project.keyproof(&["run", "/dev/zero"]).exits(2).says("larger than the limit of 8 MiB");
    project.write("a.keys", "run sh -c 'head -c 17000000 /dev/zero >> \"$KEYPROOF_REPORT\"'\n");
    project.keyproof(&["run", "a.keys"]).exits(1).says("reports passed the limit of 16 MiB");
}

#[test]
fn a_write_that_fails_is_an_error_and_leaves_the_old_snapshot_whole() {
    let project = Project::new();
    project.write("a.keys", "run echo old\n").keyproof(&["test", "--update"]).exits(0);
    let old = project.read("snapshots/a.snap");
    project.write("a.keys", "run echo new\n");
    // A limit on file size fails the write partway, as a full disk does, and binds root too.
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", r#"trap "" XFSZ; ulimit -f 1; exec "$0" test --update"#, binary()])
        .current_dir(project.path(""));
    Ran::from(&mut limited).exits(1).says("cannot write snapshots/a.snap: File too large");
    assert_eq!(project.read("snapshots/a.snap"), old);
    assert_eq!(fs::read_dir(project.path("snapshots")).unwrap().count(), 1);
}

#[test]
fn files_stored_by_every_release_still_pass() {
    let stored = crate::support::root().join("tests/stored");
    Project::new().keyproof(&["test", "--strict", stored.to_str().unwrap()]).exits(0).says("3 passed");
}
