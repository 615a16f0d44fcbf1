//! `run python -m app`: the program starts in a fresh folder, and must still find the project that has `app`.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::files::resolved;
use crate::model::Setup;

/// A folder with one of these is the root of a project.
const MARKERS: [&str; 6] = ["pyproject.toml", "setup.py", "setup.cfg", "requirements.txt", ".venv", ".git"];

/// The project of a module that Python is asked to run.
#[derive(Debug)]
pub(super) struct Project {
    root: PathBuf,
    /// This process's own `PYTHONPATH`, and then the folder that has the module.
    folders: Vec<PathBuf>,
}

impl Project {
    /// `None` for any other program, and for a module that is not the project's, such as `http.server`.
    pub(super) fn of(setup: &Setup) -> Option<Self> {
        let name = top_module(&setup.program, &setup.args)?;
        let (base, here) = (resolved(&setup.base), resolved(Path::new(".")));
        let is_root = |folder: &&Path| MARKERS.iter().any(|marker| folder.join(marker).exists());
        // A tests folder may have a requirements.txt of its own, so each root up to the repository's is tried.
        let inside = base.ancestors().position(|folder| folder.join(".git").exists());
        let ancestors = base.ancestors().take(inside.map_or(usize::MAX, |depth| depth + 1));
        let roots: Vec<&Path> = ancestors.filter(|folder| is_root(folder) || *folder == here).collect();

        let has_module =
            |folder: &Path| folder.join(format!("{name}.py")).is_file() || holds_python(&folder.join(name));
        let inherited = env::var_os("PYTHONPATH").filter(|path| !path.is_empty());
        let mut folders: Vec<PathBuf> =
            inherited.iter().flat_map(env::split_paths).map(|path| resolved(&path)).collect();
        let mut places =
            roots.iter().flat_map(|&root| [root.to_owned(), root.join("src")].map(|folder| (root, folder)));
        let found = places.find(|(_, folder)| has_module(folder));
        if found.is_none() && !folders.iter().any(|folder| has_module(folder)) {
            return None;
        }
        let (root, folder) = found.unzip();
        folders.extend(folder.filter(|folder| !folders.contains(folder)));
        Some(Self { root: root.or(roots.first().copied()).unwrap_or(&base).to_owned(), folders })
    }

    /// The program's `PYTHONPATH`.
    pub(super) fn module_path(&self) -> Option<OsString> {
        env::join_paths(&self.folders).ok()
    }

    /// The programs of the project's virtual environment, unless the user has activated one.
    pub(super) fn bin_folder(&self) -> Option<PathBuf> {
        let mut usual = [".venv", "venv"].into_iter().map(|name| self.root.join(name));
        let found = usual.find(|folder| folder.join("pyvenv.cfg").is_file())?;
        env::var_os("VIRTUAL_ENV").is_none().then(|| found.join("bin"))
    }
}

/// A package need not have an `__init__.py`.
fn holds_python(folder: &Path) -> bool {
    let mut files = folder.read_dir().into_iter().flatten().flatten();
    files.any(|file| file.path().extension().is_some_and(|extension| extension == "py"))
}

/// The `app` of `python3 -u -m app.cli`.
fn top_module<'a>(program: &OsStr, args: &'a [OsString]) -> Option<&'a str> {
    let name = Path::new(program).file_name()?.to_str()?;
    name.strip_prefix("python").or(name.strip_prefix("pypy"))?;
    let mut args = args.iter().map(|arg| arg.to_str());
    let module = loop {
        // Options of one letter may be joined, and the last may take a value.
        let options = args.next()??.strip_prefix('-')?;
        let Some(at) = options.find(['c', 'm', 'W', 'X']) else { continue };
        let (option, joined) = options[at..].split_at(1);
        let value = if joined.is_empty() { args.next()?? } else { joined };
        match option {
            "c" => return None,
            "m" => break value,
            _ => {}
        }
    };
    module.split('.').next().filter(|name| !name.is_empty() && !name.contains('/'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_module_is_found_among_pythons_options_and_not_among_the_programs() {
        for (command, wanted) in [
            ("python -m app", Some("app")),
            ("venv/bin/python3.13 -u -X dev -Wignore -Bm app.cli -m other", Some("app")),
            ("pypy3 -mapp", Some("app")),
            ("python app.py -m app", None),
            ("python -c pass -m app", None),
            ("python -m", None),
            ("python -m .", None),
            ("git -m app", None),
        ] {
            let words: Vec<OsString> = command.split(' ').map(OsString::from).collect();
            assert_eq!(top_module(&words[0], &words[1..]), wanted, "{command}");
        }
    }
}
