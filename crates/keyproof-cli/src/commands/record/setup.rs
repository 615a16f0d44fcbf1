//! The set-up directives of a new script. Paths on the command line start from the current folder,
//! and those in a script from its own.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use anyhow::{bail, ensure};
use keyproof::Size;
use keyproof::internal::{Script, find_program, folder_of, resolved, word};

use super::Args;
use crate::output::shown;

/// The lines that come before the first step.
pub(super) fn directives(args: &Args, size: Size) -> anyhow::Result<Vec<String>> {
    let [program, arguments @ ..] = args.command.as_slice() else { bail!("name a program after `--`") };
    ensure!(
        program != "cargo" || arguments.first().is_none_or(|first| first != "run"),
        "`cargo run` cannot work in a test's fresh folder and home\n\
         help: run `cargo build`, then record target/debug/NAME"
    );
    for path in args.copy.iter().chain(&args.cwd) {
        ensure!(path.exists(), "{} does not exist", shown(path));
    }
    let places = Places { script: resolved(folder_of(&args.output)), here: resolved(Path::new(".")) };
    let mut copies = Copies(args.copy.clone());
    let mut run = vec![places.program(program, &args.output)?];
    for argument in arguments {
        run.push(if args.cwd.is_some() { argument.clone() } else { copies.adopt(argument, &places.here)? });
    }

    let mut lines = vec![line("run", run), format!("size {size}")];
    lines.extend(args.term.iter().map(|term| line("term", [term])));
    lines.extend(args.env.iter().map(|variable| line("env", [variable])));
    lines.extend(copies.0.iter().map(|path| line("copy", [places.for_copy(path)])));
    lines.extend(args.cwd.iter().map(|path| line("cwd", [places.for_script(path)])));
    lines.extend(args.timeout.iter().map(|time| line("timeout", [time])));
    Ok(lines)
}

fn line(directive: &str, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> String {
    words.into_iter().fold(directive.to_owned(), |line, next| line + " " + &word(next.as_ref().as_bytes()))
}

/// The script's folder and the current one, both resolved.
struct Places {
    script: PathBuf,
    here: PathBuf,
}

impl Places {
    /// How the script names `path`. An absolute path outside the project, such as /usr/bin/vi, stays.
    fn for_script(&self, path: &Path) -> PathBuf {
        let full = resolved(path);
        if path.is_absolute() && !full.starts_with(&self.here) && !full.starts_with(&self.script) {
            return path.to_owned();
        }
        let shared = self.script.components().zip(full.components()).take_while(|(a, b)| a == b).count();
        let up = self.script.components().skip(shared).map(|_| Component::ParentDir);
        let relative: PathBuf = up.chain(full.components().skip(shared)).collect();
        if relative.as_os_str().is_empty() { PathBuf::from(".") } else { relative }
    }

    /// As [`Self::for_script`], in a spelling that gives the copy a name only if `path` does.
    fn for_copy(&self, path: &Path) -> PathBuf {
        let written = self.for_script(path);
        match (copied_name(path), copied_name(&written)) {
            (None, Some(_)) => written.join("."),
            (Some(name), None) if written == Path::new(".") => Path::new("..").join(name),
            (Some(name), None) => written.join("..").join(name),
            _ => written,
        }
    }

    fn program(&self, program: &OsStr, script: &Path) -> anyhow::Result<OsString> {
        let on_path = |name: &OsStr| {
            let script = Script::parse(&line("run", [name]), script)?;
            find_program(&script.command, name)
        };
        let path = Path::new(program);
        if !program.as_bytes().contains(&b'/') {
            if path.is_file() && on_path(program).is_err() {
                bail!("`{0}` is not on PATH\nhelp: for the file of that name, write `./{0}`", shown(path));
            }
            return Ok(program.to_owned());
        }
        // Found from here, a missing program is named as the user wrote it.
        let full = resolved(&find_program(&keyproof::Command::new(program), program)?);
        // Cargo's folder differs from one machine and profile to the next, and the bare name finds it.
        let is_built = folder_of(&full).join(".fingerprint").is_dir();
        let name = full.file_name().unwrap_or_default();
        if is_built && on_path(name).is_ok_and(|found| resolved(&found) == full) {
            return Ok(name.to_owned());
        }
        let path = self.for_script(path);
        Ok(if path.components().count() == 1 { Path::new(".").join(path) } else { path }.into())
    }
}

/// The name that a copy of `path` has once its links are resolved, unless only its contents go in.
fn copied_name(path: &Path) -> Option<OsString> {
    keyproof::internal::copied_name(path)?;
    resolved(path).file_name().map(OsStr::to_owned)
}

/// What is copied into the working folder, each under its own name.
struct Copies(Vec<PathBuf>);

impl Copies {
    /// If `argument` is a file of the project, or `--option=FILE`, has that copied and names the copy.
    fn adopt(&mut self, argument: &OsStr, here: &Path) -> anyhow::Result<OsString> {
        let bytes = argument.as_bytes();
        let equals = bytes.iter().position(|&byte| byte == b'=').filter(|_| bytes.starts_with(b"-"));
        let (option, value) = bytes.split_at(equals.map_or(0, |at| at + 1));
        let path = Path::new(OsStr::from_bytes(value));
        let full = resolved(path);
        // `.` and `..` are as good in the fresh folder, and /dev/null is the same from anywhere.
        let portable = path.file_name().is_none() || path.is_absolute() && !full.starts_with(here);
        if portable || !(path.is_file() || path.is_dir()) {
            return Ok(argument.to_owned());
        }
        let mut adopted = OsStr::from_bytes(option).to_owned();
        let copy = match self.place_of(&full) {
            Some(copy) => copy,
            None => self.add(path, &full)?,
        };
        // As it was written, a name such as `./-x` or `docs/` may mean more to the program.
        let same = path.strip_prefix(".").unwrap_or(path) == copy;
        adopted.push(if same { path } else { &copy });
        Ok(adopted)
    }

    /// Where a file will be in the working folder, if it is already among the copies or inside one.
    fn place_of(&self, full: &Path) -> Option<PathBuf> {
        self.0.iter().find_map(|copy| {
            let name = PathBuf::from(copied_name(copy).unwrap_or_default());
            Some(name.iter().chain(full.strip_prefix(resolved(copy)).ok()?).collect())
        })
    }

    fn add(&mut self, path: &Path, full: &Path) -> anyhow::Result<PathBuf> {
        if let Some(other) = self.0.iter().find(|copy| copied_name(copy).as_deref() == full.file_name()) {
            bail!(
                "{} and {} would have the same name in the working folder\n\
                 help: `--copy` the folders that hold them, or use `--cwd .`",
                shown(other),
                shown(path)
            );
        }
        self.0.push(path.to_owned());
        Ok(full.file_name().unwrap_or_default().into())
    }
}
