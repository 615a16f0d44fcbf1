//! The variables of coverage tools and sanitizers, which reach the program unasked.

use std::env;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// Where a variable's value holds paths. They start from this process's folder, and not the program's.
#[derive(Clone, Copy)]
enum Paths {
    None,
    Whole,
    /// It is a list like `PATH`, of which only the entries that exist are paths.
    Existing,
    /// It is a list of `name=value`.
    InOptions,
}

const VARIABLES: [(&str, Paths); 29] = [
    ("LLVM_PROFILE_FILE", Paths::Whole),
    ("COVERAGE_PROCESS_START", Paths::Whole),
    ("COVERAGE_PROCESS_CONFIG", Paths::None),
    ("COVERAGE_RCFILE", Paths::Whole),
    ("COVERAGE_FILE", Paths::Whole),
    ("COVERAGE_CORE", Paths::None),
    ("COV_CORE_SOURCE", Paths::Existing),
    ("COV_CORE_CONFIG", Paths::Existing),
    ("COV_CORE_DATAFILE", Paths::Whole),
    ("COV_CORE_BRANCH", Paths::None),
    ("COV_CORE_CONTEXT", Paths::None),
    ("GCOV_PREFIX", Paths::Whole),
    ("GCOV_PREFIX_STRIP", Paths::None),
    ("GCOV_ERROR_FILE", Paths::Whole),
    ("GCOV_EXIT_AT_ERROR", Paths::None),
    ("GOCOVERDIR", Paths::Whole),
    ("NODE_V8_COVERAGE", Paths::Whole),
    ("ASAN_OPTIONS", Paths::InOptions),
    ("HWASAN_OPTIONS", Paths::InOptions),
    ("LSAN_OPTIONS", Paths::InOptions),
    ("MSAN_OPTIONS", Paths::InOptions),
    ("TSAN_OPTIONS", Paths::InOptions),
    ("UBSAN_OPTIONS", Paths::InOptions),
    ("GORACE", Paths::InOptions),
    ("ASAN_SYMBOLIZER_PATH", Paths::Existing),
    ("LSAN_SYMBOLIZER_PATH", Paths::Existing),
    ("MSAN_SYMBOLIZER_PATH", Paths::Existing),
    ("TSAN_SYMBOLIZER_PATH", Paths::Existing),
    ("UBSAN_SYMBOLIZER_PATH", Paths::Existing),
];

/// The sanitizers' options whose values are paths.
const PATH_OPTIONS: [&str; 6] =
    ["suppressions", "log_path", "include", "include_if_exists", "coverage_dir", "external_symbolizer_path"];

pub(in crate::process) fn is_passed(name: &OsStr) -> bool {
    VARIABLES.iter().any(|(known, _)| name == *known)
}

/// Those that are set here, as the program must get them.
pub(in crate::process) fn passed() -> Vec<(OsString, OsString)> {
    let set = VARIABLES.iter().filter_map(|&(name, paths)| Some((name, paths, env::var_os(name)?)));
    let mut passed: Vec<(OsString, OsString)> = set
        .map(|(name, paths, value)| {
            (name.into(), anchored(&value, paths, &env::current_dir().unwrap_or_default()))
        })
        .collect();
    passed.extend(default_python_data_file().map(|file| ("COVERAGE_FILE".into(), file)));
    passed
}

/// coverage.py writes into its working folder unless it is told otherwise, and the program's is temporary.
fn default_python_data_file() -> Option<OsString> {
    let settings = env::var_os("COVERAGE_PROCESS_START").or_else(|| env::var_os("COVERAGE_RCFILE"))?;
    let is_told = env::var_os("COVERAGE_FILE").is_some()
        || std::fs::read_to_string(settings).is_ok_and(|settings| settings.contains("data_file"));
    env::current_dir().ok().filter(|_| !is_told).map(|here| here.join(".coverage").into())
}

/// The value, with each relative path in it made to start from `here`.
fn anchored(value: &OsStr, paths: Paths, here: &Path) -> OsString {
    match paths {
        // To LLVM, `%t` is the temporary folder.
        Paths::Whole if !value.is_empty() && !value.as_bytes().starts_with(b"%t") => here.join(value).into(),
        Paths::Existing => {
            let entries = env::split_paths(value).map(|entry| {
                let is_path = !entry.as_os_str().is_empty() && here.join(&entry).exists();
                if is_path { here.join(entry) } else { entry }
            });
            env::join_paths(entries).unwrap_or_else(|_| value.to_owned())
        }
        Paths::InOptions => {
            value.to_str().map_or_else(|| value.to_owned(), |text| anchored_options(text, here).into())
        }
        Paths::Whole | Paths::None => value.to_owned(),
    }
}

fn anchored_options(options: &str, here: &Path) -> String {
    let is_separator = |c: char| c == ':' || c == ',' || c.is_ascii_whitespace();
    let (mut out, mut rest) = (String::new(), options);
    while let Some((before, after)) = rest.split_once('=') {
        let quote = after.chars().next().filter(|c| matches!(c, '"' | '\''));
        let end = match quote {
            Some(quote) => after[1..].find(quote).map(|at| at + 2),
            None => after.find(is_separator),
        };
        let (written, later) = after.split_at(end.unwrap_or(after.len()));
        let value = written.trim_matches(|c| Some(c) == quote);
        let is_path = before.rsplit(is_separator).next().is_some_and(|name| PATH_OPTIONS.contains(&name))
            && !matches!(value, "" | "stdout" | "stderr");
        let value = match here.join(value).display().to_string() {
            _ if !is_path => written.to_owned(),
            path if path.contains(is_separator) => format!("\"{path}\""),
            path => path,
        };
        out.extend([before, "=", &value]);
        rest = later;
    }
    out + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from(here: &str, paths: Paths, value: &str) -> OsString {
        anchored(value.as_ref(), paths, Path::new(here))
    }

    #[test]
    fn only_relative_paths_are_changed() {
        assert_eq!(from("/p", Paths::Whole, "cov/%p.profraw"), "/p/cov/%p.profraw");
        for kept in ["", "/x", "%t/a"] {
            assert_eq!(from("/p", Paths::Whole, kept), kept);
        }
        assert_eq!(from("/", Paths::Existing, "usr:some_package"), "/usr:some_package");
        assert_eq!(from("/", Paths::Existing, ":"), ":");
    }

    #[test]
    fn paths_among_a_sanitizers_options_are_found_and_quoted_if_need_be() {
        let options = "a=1:suppressions=s.txt,log_path=stderr include='my file':b='log_path=x'";
        let wanted = "a=1:suppressions=/p/s.txt,log_path=stderr include=\"/p/my file\":b='log_path=x'";
        assert_eq!(from("/p", Paths::InOptions, options), wanted);
        assert_eq!(from("/a b", Paths::InOptions, "log_path=l:x='"), "log_path=\"/a b/l\":x='");
    }
}
