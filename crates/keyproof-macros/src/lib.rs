//! The procedural half of `keyproof::scripts!`, which has the documentation.
//!
//! Rust's test runner needs a function for each test, so the folder is listed at compile time. The
//! listing only gives names: a script that it misses is still found and run when the tests run.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro::{TokenStream, TokenTree};

/// The test that runs what the listing missed.
const CATCH_ALL: &str = "scripts_added_since_the_last_build";

/// Takes the path of the keyproof crate, a comma, and a folder as a string.
#[doc(hidden)]
#[proc_macro]
pub fn script_tests(input: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = input.into_iter().collect();
    let folder = tokens.pop().map(|token| token.to_string()).unwrap_or_default();
    tokens.pop();
    let mut output = parse("use");
    output.extend(tokens);
    output.extend(parse("::internal::macros as __keyproof;"));
    match tests(&folder) {
        Ok(tests) => output.into_iter().chain(parse(&tests)).collect(),
        Err(message) => parse(&format!("compile_error!({message:?});")),
    }
}

fn parse(code: &str) -> TokenStream {
    code.parse().expect("the generated code is made of valid tokens")
}

fn tests(literal: &str) -> Result<String, String> {
    let name = literal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let name = name.ok_or("keyproof::scripts! takes a folder as a plain string")?;
    let package = env::var("CARGO_MANIFEST_DIR").map_err(|_| "keyproof::scripts! must be built by Cargo")?;
    let folder = Path::new(&package).join(name);
    if !folder.is_dir() {
        return Err(format!("keyproof::scripts!: there is no folder {}", folder.display()));
    }
    let variables = env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CARGO_BIN_EXE_"));
    let binaries: BTreeSet<String> = variables.filter_map(|(_, path)| path.into_string().ok()).collect();
    let binaries = Vec::from_iter(binaries);
    let mut scripts = Vec::new();
    let tests = module(&folder, &folder, &mut scripts, &mut BTreeSet::new());
    Ok(format!(
        "static __KEYPROOF: __keyproof::Suite = __keyproof::Suite {{
            package: {package:?}, folder: {name:?}, scripts: &{scripts:?}, binaries: &{binaries:?},
        }};
        {tests}
        #[test] fn {CATCH_ALL}() {{ __KEYPROOF.test_the_rest() }}"
    ))
}

/// A test for each script in `folder`, and a module for each folder in it that has scripts. A linked
/// folder is followed, unless it has been `listed` already or is one above or within `top`.
fn module(folder: &Path, top: &Path, scripts: &mut Vec<String>, listed: &mut BTreeSet<PathBuf>) -> String {
    let mut entries: Vec<fs::DirEntry> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut taken = BTreeSet::from([CATCH_ALL.to_owned()]);
    let mut code = String::new();
    for entry in entries {
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if name.starts_with('.') || name == "node_modules" || path.join("CACHEDIR.TAG").exists() {
            continue;
        }
        if path.is_dir() {
            let [real, real_top] = [&path, top].map(|path| path.canonicalize().unwrap_or_default());
            let is_detour = path.is_symlink() && (real_top.starts_with(&real) || real.starts_with(&real_top));
            if is_detour || !listed.insert(real) {
                continue;
            }
            let inner = module(&path, top, scripts, listed);
            if !inner.is_empty() {
                let _ = write!(
                    code,
                    "mod r#{} {{ use super::__KEYPROOF; {inner} }}",
                    identifier(&name, &mut taken)
                );
            }
        } else if let (Some(stem), Some(script), true) =
            (name.strip_suffix(".keys"), path.to_str(), path.is_file())
        {
            let relative = path.strip_prefix(top).unwrap_or(&path).to_string_lossy().into_owned();
            // Including the file makes Cargo rebuild the tests when it is renamed or removed.
            let _ = write!(
                code,
                "#[test] fn r#{}() {{ let _ = include_bytes!({script:?}); __KEYPROOF.test({relative:?}) }}",
                identifier(stem, &mut taken)
            );
            scripts.push(relative);
        }
    }
    code
}

/// A snake-case name for a file, which is not `taken` and is valid after `r#`.
fn identifier(name: &str, taken: &mut BTreeSet<String>) -> String {
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut base = words.join("_");
    if !base.starts_with(|c: char| c.is_ascii_alphabetic())
        || matches!(base.as_str(), "self" | "super" | "crate")
    {
        base = format!("script_{base}").trim_end_matches('_').to_owned();
    }
    let mut candidate = base.clone();
    let mut number = 1;
    while !taken.insert(candidate.clone()) {
        number += 1;
        candidate = format!("{base}_{number}");
    }
    candidate
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_name_becomes_a_distinct_identifier() {
        let mut taken = BTreeSet::new();
        let names = ["bad-password", "bad password", "01--intro", "self", "日本", "type"];
        assert_eq!(
            names.map(|name| identifier(name, &mut taken)),
            ["bad_password", "bad_password_2", "script_01_intro", "script_self", "script", "type"]
        );
    }
}
