//! Lines that a script takes from other files: by `include`, and from the `setup` of keyproof.toml.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::keyword::SetupKeyword;
use super::{Line, MAX_BYTES, Script};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::files::{folder_of, read_text, resolved, shortened};
use crate::model::{Directive, Stdin};

/// How many files may stand between a script and a line that it includes.
const MAX_DEPTH: usize = 16;

/// The `setup` of a keyproof.toml.
#[derive(Clone, Debug)]
pub(crate) struct SharedSetup {
    /// The file's resolved path.
    pub(crate) file: PathBuf,
    /// The line of the file that `text` begins on.
    pub(crate) first_line: usize,
    pub(crate) text: String,
}

/// Where a line was written, if not in the script itself.
#[derive(Debug)]
pub(super) struct Origin {
    pub(super) file: Arc<OtherFile>,
    pub(super) line: usize,
    pub(super) text: String,
}

impl Origin {
    pub(super) fn name(&self) -> String {
        format!("{}:{}", self.file.path.display(), self.line)
    }

    pub(super) fn location(&self) -> Location {
        Location { file: self.file.path.clone(), line: self.line, column: None, text: self.text.clone() }
    }
}

/// A file that a script takes lines from.
#[derive(Debug)]
pub(super) struct OtherFile {
    pub(super) path: PathBuf,
    /// The way to its folder from the script's.
    folder: PathBuf,
    /// The files that led to it, from the script on.
    parents: Vec<PathBuf>,
    /// How the script came to it, in a sentence for each of those files, the nearest first.
    trail: Vec<String>,
    /// Whether its lines are part of `setup`.
    pub(super) is_setup: bool,
}

impl OtherFile {
    pub(super) fn of_setup(shared: &SharedSetup, script: &Path) -> Self {
        let below = resolved(folder_of(script));
        let below = below.strip_prefix(folder_of(&shared.file)).unwrap_or(Path::new(""));
        Self {
            path: shortened(&shared.file),
            folder: below.components().map(|_| Component::ParentDir).collect(),
            parents: Vec::new(),
            trail: vec![format!("this is part of the `setup` for {}", script.display())],
            is_setup: true,
        }
    }

    /// The file that the `include` at `place` names.
    pub(super) fn included(script: &Script, place: &Line<()>, name: &Path) -> Self {
        let (parent_path, line) = script.file_and_line(place);
        let parent = place.origin.as_ref().map(|origin| &*origin.file);
        let beside = |file: &Path| file.parent().unwrap_or(Path::new("")).to_owned();
        let mut parents = parent.map(|parent| parent.parents.clone()).unwrap_or_default();
        parents.push(parent_path.to_owned());
        let mut trail = parent.map(|parent| parent.trail.clone()).unwrap_or_default();
        trail.insert(0, format!("included from {}:{line}", parent_path.display()));
        Self {
            path: shortened(&beside(parent_path).join(name)),
            folder: parent.map_or_else(|| beside(name), |parent| parent.folder.join(beside(name))),
            parents,
            trail,
            is_setup: parent.is_some_and(|parent| parent.is_setup),
        }
    }

    pub(super) fn read(&self) -> Result<String> {
        let name = self.path.display();
        let real = self.path.canonicalize().map_err(|error| {
            let help = if self.path.with_extension("steps").is_file() {
                "give the whole name, which ends in `.steps`"
            } else {
                "the path starts from the folder of the file that has this line"
            };
            Error::file("include", &self.path, error).help(help)
        })?;
        // Opening a pipe would block.
        if !real.is_file() {
            return Err(Error::file("include", &self.path, "it is not a regular file"));
        }
        let is_same = |parent: &PathBuf| parent.canonicalize().is_ok_and(|parent| parent == real);
        if let Some(first) = self.parents.iter().position(is_same) {
            let cycle: Vec<String> =
                self.parents[first..].iter().map(|path| path.display().to_string()).collect();
            return Err(Error::invalid(format!("{name} includes itself: {} → {name}", cycle.join(" → "))));
        }
        if self.parents.len() > MAX_DEPTH {
            let message = format!("includes are nested deeper than the limit of {MAX_DEPTH}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        read_text(&self.path, MAX_BYTES)
    }

    pub(super) fn with_trail(&self, error: Error) -> Error {
        self.trail.iter().fold(error, Error::note)
    }

    /// A directive of this file, with its paths as they must read from the script's folder.
    pub(super) fn rebase(&self, directive: Directive) -> Directive {
        let path = |path: &PathBuf| self.folder.join(path);
        let program = |name: &OsString| {
            let is_path = name.as_encoded_bytes().contains(&b'/');
            if is_path { self.folder.join(name).into() } else { name.clone() }
        };
        match directive {
            Directive::Run { program: name, args } => Directive::Run { program: program(&name), args },
            Directive::Needs(names) => Directive::Needs(names.iter().map(program).collect()),
            Directive::Copy(paths) => Directive::Copy(paths.iter().map(path).collect()),
            Directive::Cwd(folder) => Directive::Cwd(path(&folder)),
            Directive::Stdin(Stdin::File(file)) => Directive::Stdin(Stdin::File(path(&file))),
            other => other,
        }
    }
}

/// Whether a script's own directive takes the place of one from `setup`, and does not add to it.
pub(super) fn overrides(own: &Directive, shared: &Directive) -> bool {
    match (SetupKeyword::of(own), SetupKeyword::of(shared)) {
        (SetupKeyword::Cwd, SetupKeyword::Copy) | (SetupKeyword::Copy, SetupKeyword::Cwd) => true,
        (own, shared) => own == shared && (own.comes_only_once() || own == SetupKeyword::Term),
    }
}
