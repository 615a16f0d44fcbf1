//! Help for a program or a path that was written as for a shell, which no script goes through.

use std::ffi::OsStr;
use std::path::Path;

/// Why no program has this name, if a shell would have made sense of it.
pub(super) fn in_program(name: &OsStr) -> Option<&'static str> {
    let text = name.to_string_lossy();
    let first_word = text.split_whitespace().next()?;
    if first_word.contains('=') || first_word == "export" {
        Some("set variables on a line of their own, as in `env NAME=VALUE`")
    } else if first_word == "cd" {
        Some("`cwd PATH` runs the program in a folder, and `copy PATH/.` in a copy of one")
    } else if first_word != text {
        Some("the program and each argument are separate words; for a shell's line, write `run sh -c '...'`")
    } else {
        in_path(Path::new(name))
    }
}

/// Why nothing is at this path, if a shell would have expanded it.
pub(super) fn in_path(path: &Path) -> Option<&'static str> {
    let text = path.to_string_lossy();
    if text.contains(['*', '?']) {
        Some(
            "wildcards are not expanded; name each file, or write `copy FOLDER/.` for all that a folder holds",
        )
    } else if text.contains('$') || path.iter().any(|part| part == "~") {
        Some("`~` and variables are not expanded; a path starts from the folder of the file that names it")
    } else {
        None
    }
}
