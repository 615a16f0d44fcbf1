//! What the manual says of the C library.

use std::fs;
use std::path::Path;

use crate::build::{CRATE, Program};
use crate::known_differences::DIFFERENCES;

pub(crate) fn manual() -> String {
    let page = |name| fs::read_to_string(Path::new(CRATE).join("../../docs").join(name)).unwrap();
    ["curses.md", "curses-strings.md"].map(page).concat()
}

#[test]
fn the_example_greets() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.c");
    fs::write(&path, manual().split("```").find_map(|block| block.strip_prefix("c\n")).unwrap()).unwrap();
    let Some(program) = Program::ours(&path) else { return };
    let mut terminal = program.on_terminal().spawn().unwrap();
    terminal.type_text("Zoë\n").unwrap();
    terminal.expect("Hello, Zoë").unwrap();
}

#[test]
fn every_excluded_difference_is_listed_by_its_name() {
    let manual = manual().to_lowercase();
    for known in DIFFERENCES {
        assert!(manual.contains(&format!("| {}", known.name.to_lowercase())), "{}", known.name);
    }
}
