//! No module of the library imports one above it, and only one knows the operating system.

use std::path::{Path, PathBuf};

use regex::Regex;
use walkdir::WalkDir;

/// From the bottom up. A module may use those in earlier rows, and none in its own.
const LAYERS: &[&[&str]] = &[
    &["text"],
    &["error"],
    &["files"],
    &["model"],
    &["process"],
    &["settle"],
    &["clock"],
    &["script", "snapshot"],
    &["terminal"],
    &["suite"],
    &["export"],
    &["runner", "review", "record", "explore"],
    &["internal"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&module))
}

/// What `file`, a path from `src`, reaches through the crate's root and may not. That includes the
/// root's re-exports, which would hide where a name comes from.
fn violations(file: &Path, source: &str) -> Vec<String> {
    let module = file.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
    let own = layer(module).unwrap_or_else(|| panic!("`{module}` has no layer"));
    let depth = file.iter().count() - usize::from(file.ends_with("mod.rs"));
    let through_root = Regex::new(&format!(r"(?:\bcrate::|(?:super::){{{depth}}})(\w+|\{{)")).unwrap();
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let reached = code.flat_map(|line| through_root.captures_iter(line).map(|found| found[1].to_owned()));
    reached.filter(|name| name != module && layer(name).is_none_or(|other| other >= own)).collect()
}

/// Each file of the library but its root, by its path from `src`, without its own tests.
fn sources() -> Vec<(PathBuf, String)> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = WalkDir::new(&src).into_iter().map(|entry| entry.unwrap().into_path());
    let files =
        files.filter(|path| path.extension().is_some_and(|end| end == "rs") && !path.ends_with("src/lib.rs"));
    let read = |path: PathBuf| {
        let source = std::fs::read_to_string(&path).unwrap();
        // Within a file's own test module, `super` means one level less.
        let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        (path.strip_prefix(&src).unwrap().to_owned(), source)
    };
    let sources: Vec<_> = files.map(read).collect();
    assert!(sources.len() > LAYERS.len());
    sources
}

#[test]
fn imports_run_one_way() {
    for (path, source) in sources() {
        assert_eq!(violations(&path, &source), [""; 0], "{}", path.display());
    }
}

#[test]
fn what_differs_by_operating_system_is_in_one_folder() {
    let is_specific = |line: &&str| {
        let is_code = !line.trim_start().starts_with("//") && !line.contains("allow(dead_code)");
        is_code && ["target_os", "target_arch", "\"/proc"].iter().any(|sign| line.contains(sign))
    };
    let (inside, outside): (Vec<_>, Vec<_>) =
        sources().into_iter().partition(|(path, _)| path.starts_with("process/system"));
    assert!(inside.iter().any(|(_, source)| source.lines().any(|line| is_specific(&line))));
    for (path, source) in outside {
        assert_eq!(source.lines().find(is_specific), None, "{}", path.display());
    }
}

#[test]
fn an_import_from_above_is_caught_however_it_is_spelled() {
    let found = |source| violations(Path::new("process/pty.rs"), source);
    assert_eq!(found("use crate::model::Exit;\nuse super::line;"), [""; 0]);
    assert_eq!(found("use crate::terminal::Terminal;"), ["terminal"]);
    assert_eq!(found("use super::super::script::Script;"), ["script"]);
    assert_eq!(found("use crate::{Exit, Terminal};\nlet a = crate::Command::new();"), ["{", "Command"]);
}
