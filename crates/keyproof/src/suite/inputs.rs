//! The files that a script's verdict depends on.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Test;
use super::config::{Config, FILE_NAME};
use super::walk::is_searched;
use crate::files::{folder_of, resolved};
use crate::model::{Setup, Stdin};
use crate::process::launch::find_program;
use crate::script::{Parser, Script};

/// The files behind one script. They need not exist.
#[derive(Debug, Default)]
pub(crate) struct Inputs {
    /// The accepted snapshot, unless the settings that place it are broken.
    pub(crate) snapshot: Option<PathBuf>,
    /// What a run only reads: the script, its settings, what they include, its programs and the files it copies by name.
    pub(crate) sources: Vec<PathBuf>,
    /// What a run may also write: files named in the program's arguments, and those in copied folders.
    pub(crate) data: Vec<PathBuf>,
}

impl Inputs {
    /// The inputs of the script at `path`, as far as it can be read.
    pub(crate) fn of(path: &Path) -> Self {
        let folder = resolved(folder_of(path));
        let mut inputs = Self {
            snapshot: Config::find(&folder).ok().map(|config| config.snapshot_of(path)),
            sources: vec![path.to_owned()],
            data: Vec::new(),
        };
        inputs
            .sources
            .extend(folder.ancestors().map(|folder| folder.join(FILE_NAME)).find(|file| file.is_file()));
        inputs.sources.extend(included_files(path));
        if let Ok(test) = Test::load(path) {
            inputs.add(&test.script.setup);
        }
        inputs
    }

    fn add(&mut self, setup: &Setup) {
        let programs = setup.needs.iter().chain([&setup.program]);
        self.sources.extend(programs.filter_map(|name| find_program(setup, name).ok()));
        if let Some(Stdin::File(path)) = &setup.stdin {
            self.sources.push(setup.base.join(path));
        }
        for copied in setup.copies.iter().map(|path| setup.base.join(path)) {
            if copied.is_dir() {
                let entries = WalkDir::new(copied).into_iter().filter_entry(is_searched).flatten();
                self.data.extend(entries.map(walkdir::DirEntry::into_path));
            } else {
                self.sources.push(copied);
            }
        }
        // The words of an argument count too, for the sake of `sh -c './app --fast'`.
        let words = setup.args.iter().filter_map(|arg| arg.to_str()).flat_map(str::split_whitespace);
        for name in setup.args.iter().map(Path::new).chain(words.map(Path::new)) {
            match &setup.cwd {
                Some(cwd) => self.data.push(setup.base.join(cwd).join(name)),
                None if name.is_absolute() => self.data.push(name.to_owned()),
                None => {}
            }
        }
    }
}

/// What a script and its `setup` include, up to any mistake, which may well be in the last of these.
fn included_files(path: &Path) -> Vec<PathBuf> {
    let mut parser = Parser::new(path);
    let begun = Config::find(folder_of(path)).and_then(|config| config.begin(&mut parser));
    let _ = begun.and_then(|()| parser.text(&Script::read_text(path)?));
    parser.included
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn included_files_are_inputs_even_if_broken_or_missing() {
        let project = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("keyproof.toml", "setup = 'include b.steps'"),
            ("b.steps", "run cat"),
            ("a.keys", "include c.steps"),
            ("c.steps", "include missing.steps"),
        ] {
            std::fs::write(project.path().join(name), text).unwrap();
        }
        let sources = Inputs::of(&project.path().join("a.keys")).sources;
        for name in ["b.steps", "c.steps", "missing.steps"] {
            assert!(sources.iter().any(|source| source.ends_with(name)), "{name}: {sources:?}");
        }
    }
}
