//! Finding the program, building its environment, and saying why it would not start.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rustix::fs::{Access, access};

use super::coverage::{self, Coverage};
use super::keeper::{Keeper, Launch, VirtualClock};
use super::pty::Pty;
use super::python::Project;
use super::shell_syntax;
use super::system::{Host, System};
use super::workspace::Workspace;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Setup, Variable};

/// Starts the program on the pty.
pub(super) fn start(setup: &Setup, workspace: &Workspace, pty: &Pty) -> Result<(Keeper, Coverage)> {
    let path = search_path(setup);
    let program = find_on(&path, setup, &setup.program)?;
    let name = own_name(setup, &program, &workspace.cwd);
    let args = [name].into_iter().chain(setup.args.iter().cloned()).collect();
    let clock = setup.virtual_start().map(|start| VirtualClock { start, seed: setup.seed });
    let mut env = environment(setup, workspace, path);
    workspace.trace.iter().for_each(|trace| trace.extend(&mut env));
    let launch = Launch { program, args, env, cwd: workspace.cwd.clone(), clock };
    let (descriptors, captures) = (pty.streams.descriptors(pty.slave()), pty.streams.capture_ends());
    pty.master()
        .and_then(|master| {
            Keeper::start(&launch, pty.slave(), descriptors, &[vec![master], captures].concat())
        })
        .map(|keeper| (keeper, Coverage::new(setup, &launch.program, &launch.env)))
        .map_err(|error| cannot_start(&setup.program, &why_exec_failed(&launch.program, &error)))
}

/// The name that the program sees as its own.
///
/// Programs print it, and a full path would differ from machine to machine, so it is the name as written.
/// But an installed program, such as a virtual environment's Python, finds the rest of itself by that
/// name. It gets its full path if the name does not lead to it from its working folder.
fn own_name(setup: &Setup, program: &Path, cwd: &Path) -> OsString {
    let name = &setup.program;
    let leads_to_it = || {
        let is_program = |path: PathBuf| cwd.join(path) == program;
        if name.as_encoded_bytes().contains(&b'/') {
            is_program(name.into())
        } else {
            env::split_paths(&search_path(setup)).any(|folder| is_program(folder.join(name)))
        }
    };
    let is_installed = || {
        let prefix = program.parent().filter(|folder| folder.ends_with("bin")).and_then(Path::parent);
        prefix.is_some_and(|prefix| prefix.join("lib").is_dir())
    };
    if is_installed() && !leads_to_it() { program.into() } else { name.clone() }
}

/// The program's variables. Of two with one name, the later holds.
fn environment(setup: &Setup, workspace: &Workspace, path: OsString) -> Vec<(OsString, OsString)> {
    let defaults = [
        ("PATH", path),
        ("TERM", setup.term.clone().into()),
        ("LANG", Host::LOCALE.into()),
        ("HOME", workspace.home().into()),
        ("KEYPROOF_REPORT", workspace.report_file().into()),
    ];
    let is_new =
        |variable: &&Variable| variable.value.is_some() || !coverage::variables::is_passed(&variable.name);
    let given = setup
        .env
        .iter()
        .filter(is_new)
        .filter_map(|variable| Some((variable.name.clone(), value_of(variable)?)));
    let zone = setup.virtual_start().map(|_| ("TZ", "UTC".into()));
    let modules = Project::of(setup).and_then(|project| Some(("PYTHONPATH", project.module_path()?)));
    let defaults = defaults.into_iter().chain(zone).chain(modules).map(|(name, value)| (name.into(), value));
    defaults.chain(coverage::variables::passed()).chain(given).collect()
}

fn value_of(variable: &Variable) -> Option<OsString> {
    variable.value.clone().or_else(|| env::var_os(&variable.name))
}

/// The value that the test's `env` directives give a variable.
pub(crate) fn given_variable(setup: &Setup, name: &str) -> Option<OsString> {
    setup.env.iter().filter(|variable| variable.name == name).filter_map(value_of).next_back()
}

fn cannot_start(name: &OsStr, why: &str) -> Error {
    Error::new(ErrorKind::Launch, format!("cannot start `{}`: {why}", name.display()))
}

fn not_found(name: &OsStr, why: &str) -> Error {
    shell_syntax::in_program(name).into_iter().fold(cannot_start(name, why), Error::help)
}

/// The full path of the program that `name` means under this set-up.
pub(crate) fn find_program(setup: &Setup, name: &OsStr) -> Result<PathBuf> {
    find_on(&search_path(setup), setup, name)
}

fn find_on(search_path: &OsStr, setup: &Setup, name: &OsStr) -> Result<PathBuf> {
    let runnable = |path: &Path| path.is_file() && access(path, Access::EXEC_OK).is_ok();
    let local = setup.base.join(name);
    if name.as_encoded_bytes().contains(&b'/') {
        let path = std::path::absolute(&local).unwrap_or(local);
        return match path.metadata() {
            Ok(_) if runnable(&path) => Ok(path),
            Ok(file) if file.is_dir() => Err(cannot_start(name, "it is a folder")),
            Ok(_) => {
                Err(cannot_start(name, "permission denied: it is not executable").help("try `chmod +x`"))
            }
            Err(error) => {
                Err(not_found(name, &error.to_string()).note(format!("looked for {}", path.display())))
            }
        };
    }
    let found = env::split_paths(search_path).map(|folder| folder.join(name)).find(|path| runnable(path));
    found.and_then(|path| std::path::absolute(path).ok()).ok_or_else(|| {
        let error = not_found(name, "not found on PATH");
        if local.is_file() {
            error.help(format!("for the file of that name, write `./{}`", name.display()))
        } else {
            error
        }
    })
}

fn search_path(setup: &Setup) -> OsString {
    given_variable(setup, "PATH").unwrap_or_else(|| default_path(setup))
}

/// This process's `PATH`, led by the folder of the running keyproof or of the package under test.
fn default_path(setup: &Setup) -> OsString {
    let mut folders = setup.bin_folders.clone();
    static OWN: LazyLock<Option<PathBuf>> = LazyLock::new(|| env::current_exe().ok());
    if let Some(folder) = OWN.as_deref().and_then(Path::parent) {
        // Cargo keeps test binaries in `deps`, one level below the package's own.
        match folder.parent().filter(|_| folder.ends_with("deps")) {
            Some(profile) => folders.extend([profile.to_owned(), profile.join("examples")]),
            None => folders.push(folder.to_owned()),
        }
    }
    folders.extend(Project::of(setup).and_then(|project| project.bin_folder()));
    let inherited = env::var_os("PATH").unwrap_or_else(|| "/usr/local/bin:/usr/bin:/bin".into());
    folders.extend(env::split_paths(&inherited));
    folders.extend(cargo_debug_folder(&setup.base));
    folders.retain(|folder| !folder.as_os_str().as_encoded_bytes().contains(&b':'));
    env::join_paths(folders).unwrap_or(inherited)
}

/// Where `cargo build` puts the binaries of the package that holds `base`, so that a script written
/// for `cargo test` also runs under `keyproof test`.
pub(crate) fn cargo_debug_folder(base: &Path) -> Option<PathBuf> {
    let base = std::path::absolute(base).ok()?;
    let packages = base.ancestors().filter(|folder| folder.join("Cargo.toml").is_file());
    let target = env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    packages.map(|package| package.join(&target).join("debug")).find(|folder| folder.is_dir())
}

/// The kernel says "no such file" of a program that exists when its interpreter does not.
fn why_exec_failed(program: &Path, error: &io::Error) -> String {
    if error.kind() != io::ErrorKind::NotFound || !program.exists() {
        return error.to_string();
    }
    let mut head = Vec::new();
    let _ = File::open(program).and_then(|file| file.take(256).read_to_end(&mut head));
    let head = String::from_utf8_lossy(&head);
    match head.strip_prefix("#!").and_then(|rest| rest.trim_start().split([' ', '\t', '\n']).next()) {
        Some(interpreter) if interpreter.ends_with('\r') => {
            format!("its `#!` line ends in CRLF, so the interpreter `{interpreter}` is not found")
        }
        Some(interpreter) => format!("its interpreter `{interpreter}` is not found"),
        None => "the dynamic loader that it names is not found".to_owned(),
    }
}
