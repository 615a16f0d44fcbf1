//! No module of the library imports one above it.

use std::path::Path;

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

#[test]
fn imports_run_one_way() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = WalkDir::new(&src).into_iter().map(|entry| entry.unwrap().into_path());
    let files: Vec<_> = files.filter(|path| path.is_file() && !path.ends_with("src/lib.rs")).collect();
    assert!(files.len() > LAYERS.len());
    for path in files {
        let source = std::fs::read_to_string(&path).unwrap();
        // Within a file's own test module, `super` means one level less.
        let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        assert_eq!(violations(path.strip_prefix(&src).unwrap(), source), [""; 0], "{}", path.display());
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
