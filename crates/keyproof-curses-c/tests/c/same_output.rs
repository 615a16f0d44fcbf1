//! C programs that print what they are told. Each must print the same with ncurses, with this library
//! preloaded, and when it is built against our headers.

#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::build::{Program, has, needs, output, shared_library, source};

/// One program, built against ncurses and against this library.
struct Builds {
    theirs: Program,
    ours: Program,
}

impl Builds {
    fn of(name: &str) -> Option<Builds> {
        Some(Builds { theirs: Program::theirs(&source(name))?, ours: Program::ours(&source(name))? })
    }

    fn with_ncurses(&self) -> Command {
        Command::new(self.theirs.path())
    }

    fn preloaded(&self) -> Command {
        let mut command = self.with_ncurses();
        command.env("LD_PRELOAD", shared_library());
        command
    }

    /// Returns what they printed.
    #[track_caller]
    fn agree(&self, arguments: &[impl AsRef<OsStr>]) -> String {
        let expected = output(self.with_ncurses().args(arguments));
        assert_same(&output(self.preloaded().args(arguments)), &expected);
        assert_same(&output(Command::new(self.ours.path()).args(arguments)), &expected);
        expected
    }
}

#[track_caller]
fn assert_same(ours: &str, theirs: &str) {
    for (number, (ours, theirs)) in ours.lines().zip(theirs.lines()).enumerate() {
        assert_eq!(ours, theirs, "line {}, with ncurses on the right", number + 1);
    }
    assert_eq!(ours.lines().count(), theirs.lines().count());
}

fn terminal_types() -> BTreeSet<String> {
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let letters =
        ["/lib/terminfo", "/usr/share/terminfo"].into_iter().flat_map(|root| entries(root.as_ref()));
    let files = letters.flat_map(|letter| entries(&letter.path())).filter(|file| !file.path().is_symlink());
    files.map(|file| file.file_name().to_string_lossy().into_owned()).collect()
}

#[test]
fn every_entry_of_the_database_has_the_same_capabilities_expansions_colours_and_keys() {
    let types = Vec::from_iter(terminal_types());
    let Some(builds) = Builds::of("database.c").filter(|_| needs("ncurses-term", types.len() > 1000)) else {
        return;
    };
    let printed = output(builds.preloaded().args(&types));
    assert_same(&printed, &output(builds.with_ncurses().args(&types)));
    assert!(printed.contains("\nlinux tiparm initc \\033]P3ff0005\n"));
    assert!(printed.contains("\nxterm-direct colors 16777216 65536\n"));
    builds.agree(&["xterm-256color", "vt100", "qnx", "no-such-terminal"]);
}

#[test]
fn terminfo_may_hold_the_entry_itself() {
    let Some(builds) = Builds::of("database.c").filter(|_| has("infocmp")) else { return };
    let expected = output(builds.with_ncurses().arg("vt100"));
    for (option, prefix) in [("-Q1", "hex:"), ("-Q2", "b64:")] {
        let entry = output(Command::new("infocmp").args(["-0", "-q", "-x", option, "vt100"]));
        let entry = entry.trim();
        assert!(entry.starts_with(prefix), "{entry}");
        assert_same(&output(builds.preloaded().env("TERMINFO", entry).arg("vt100")), &expected);
        // The database has vt100 too, so this shows that the variable is what is read.
        let cut_short = output(builds.preloaded().env("TERMINFO", &entry[..44]).arg("vt100"));
        assert_eq!(cut_short, "vt100 setupterm -1 0\n");
    }
}

#[test]
fn mouse_reports_become_the_same_events() {
    let Some(builds) = Builds::of("mouse.c") else { return };
    assert!(builds.agree(&[""; 0]).matches("->").count() > 100);
}

#[test]
fn panels_labels_reserved_rows_keys_colours_and_variables_act_the_same() {
    let Some(builds) = Builds::of("features.c") else { return };
    for feature in ["panels", "labels", "reserved_rows", "keys", "pushed_back", "colors", "variables"] {
        assert!(builds.agree(&[feature]).lines().count() > 10, "{feature}");
    }
}

#[test]
fn each_library_reads_the_dumps_of_the_other() {
    let Some(builds) = Builds::of("features.c") else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("dump");
    let loaded = [builds.with_ncurses(), builds.preloaded()].map(|mut writer| {
        output(writer.arg("dump").arg(&path));
        builds.agree(&["load".as_ref(), path.as_os_str()])
    });
    assert_same(&loaded[1], &loaded[0]);
    assert!(loaded[0].contains("a.b\\{é日e\u{301}😀q"), "{}", loaded[0]);
}
