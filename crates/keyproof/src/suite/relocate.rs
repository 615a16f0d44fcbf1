//! Set-up directives as they must read in a script in another folder. The recorder, whose paths start
//! from the current folder, and the explorer, whose paths start from its first script, both go by this.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use crate::files::{copied_name, folder_of, resolved};
use crate::model::{Directive, Setup, Stdin};
use crate::process::launch::find_program;

/// A move of a test's directives from one folder to another.
pub(crate) struct Relocation {
    from: Setup,
    to: Setup,
}

impl Relocation {
    /// From the folder that the paths of `setup` start from, to that of the script `destination`.
    pub(crate) fn new(setup: &Setup, destination: &Path) -> Self {
        let at = |folder: &Path| Setup { base: resolved(folder), ..setup.clone() };
        Self { from: at(&setup.base), to: at(folder_of(destination)) }
    }

    pub(crate) fn directive(&self, directive: Directive) -> Directive {
        match directive {
            Directive::Run { program, args } => Directive::Run { program: self.program(&program), args },
            Directive::Needs(programs) => {
                Directive::Needs(programs.iter().map(|name| self.program(name)).collect())
            }
            Directive::Copy(paths) => Directive::Copy(paths.iter().map(|path| self.copied(path)).collect()),
            Directive::Cwd(path) => Directive::Cwd(self.path(&path)),
            Directive::Stdin(Stdin::File(path)) => Directive::Stdin(Stdin::File(self.path(&path))),
            Directive::Size(_)
            | Directive::Width(_)
            | Directive::Theme(_)
            | Directive::Stdin(Stdin::Bytes(_))
            | Directive::Capture(_)
            | Directive::Term(_)
            | Directive::Env(_)
            | Directive::Stty(_)
            | Directive::TraceCurses
            | Directive::Mask(_)
            | Directive::Timeout(_)
            | Directive::Clock(_)
            | Directive::Seed(_)
            | Directive::KeyDelay(_)
            | Directive::SnapDelay(_)
            | Directive::Settle(_) => directive,
        }
    }

    /// An absolute path outside both folders, such as /usr/bin/vi, stays as it is.
    fn path(&self, path: &Path) -> PathBuf {
        let full = resolved(&self.from.base.join(path));
        let is_outside = !full.starts_with(&self.from.base) && !full.starts_with(&self.to.base);
        if path.is_absolute() && is_outside { path.to_owned() } else { route(&self.to.base, &full) }
    }

    /// A copy keeps its name, even if that is the name of a link. One that had none still has none.
    fn copied(&self, path: &Path) -> PathBuf {
        match copied_name(path) {
            Some(name) => {
                let moved = self.path(folder_of(path)).join(name);
                moved.strip_prefix(".").unwrap_or(&moved).to_owned()
            }
            None => {
                let moved = self.path(path);
                if copied_name(&moved).is_some() { moved.join(".") } else { moved }
            }
        }
    }

    fn program(&self, name: &OsStr) -> OsString {
        let is_path = name.as_encoded_bytes().contains(&b'/');
        let Ok(found) = find_program(&self.from, name).map(|found| resolved(&found)) else {
            return if is_path { as_program(self.path(Path::new(name))) } else { name.to_owned() };
        };
        // Cargo's folder differs from one machine and profile to the next, and the bare name finds it.
        let is_built = folder_of(&found).join(".fingerprint").is_dir();
        let bare = found.file_name().unwrap_or_default();
        if (is_built || !is_path) && find_program(&self.to, bare).is_ok_and(|same| resolved(&same) == found) {
            return bare.to_owned();
        }
        // A bare name may have been found through the Cargo package that holds the first folder.
        as_program(if is_path { self.path(Path::new(name)) } else { route(&self.to.base, &found) })
    }
}

/// Without a slash, a name would be looked for on `PATH`.
fn as_program(path: PathBuf) -> OsString {
    if path.components().count() == 1 { Path::new(".").join(path) } else { path }.into()
}

/// The way from one resolved folder to a resolved path. It is relative, so that the script can move
/// with its project, unless the two have only the root in common.
fn route(from: &Path, to: &Path) -> PathBuf {
    let common = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    if common <= 1 {
        return to.to_owned();
    }
    let up = from.components().skip(common).map(|_| Component::ParentDir);
    let route: PathBuf = up.chain(to.components().skip(common)).collect();
    if route.as_os_str().is_empty() { PathBuf::from(".") } else { route }
}
