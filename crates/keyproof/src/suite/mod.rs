//! Finding, running, repeating and judging scripts. Nothing here prints.
//!
//! | Module | Job |
//! |---|---|
//! | `config`, `find`, `walk`, `inputs` | keyproof.toml, and the files of a project |
//! | `pending`, `orphans`, `insta_paths` | Snapshots that wait for review or have lost their script, and where insta keeps them |
//! | `run`, `check`, `repeat`, `warnings` | Running a script, the verdict on its frames, and warnings about that |
//! | `session` | A test whose lines come one at a time |
//! | `cargo_test` | Scripts as Rust tests |
//! | `relocate`, `already_said` | A new script's directives: their paths from its folder, and those that `setup` makes needless |

pub(crate) mod already_said;
mod cargo_test;
mod check;
mod config;
mod find;
mod inputs;
mod insta_paths;
mod orphans;
mod pending;
pub(crate) mod relocate;
mod repeat;
pub(crate) mod run;
mod session;
mod walk;
mod warnings;

use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result};
use crate::files::folder_of;
use crate::model::Step;
use crate::process::launch::find_program;
use crate::script::Script;
use crate::text::{env_flag, printable};
pub use cargo_test::Suite;
pub(crate) use check::{Options, Outcome, Update, Verdict};
pub(crate) use config::Config;
pub(crate) use find::find_scripts;
pub(crate) use inputs::Inputs;
pub(crate) use orphans::Orphan;
pub(crate) use pending::PendingFiles;
pub(crate) use run::Run;
pub(crate) use session::{Answer, Session};

/// A script under the settings of its project.
#[derive(Clone, Debug)]
pub struct Test {
    /// The script, with the defaults of the nearest keyproof.toml.
    pub(crate) script: Script,
    /// The file of its snapshot, which need not exist.
    pub(crate) snapshot: PathBuf,
}

impl Test {
    /// Reads a script and its settings.
    pub fn load(path: &Path) -> Result<Self> {
        if let Some(target) = path.read_link().ok().filter(|_| !path.exists()) {
            return Err(Error::file(
                "read",
                path,
                format!("it is a link to {}, which does not exist", target.display()),
            ));
        }
        let text = Script::read_text(path)?;
        let config = Config::find(folder_of(path))?;
        let mut script = config.script(&text, path)?;
        script.setup.keep_failed = crate::process::keeps_failed();
        script.setup.name = Some(path.display().to_string());
        Ok(Self { script, snapshot: config.snapshot_of(path) })
    }

    /// Parses text that is going to be the script `path`. It takes no account of keyproof.toml.
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        Ok(Self { script: Script::parse(text, path)?, snapshot: Config::default().snapshot_of(path) })
    }

    /// Its steps, with those that it includes.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.script.steps.iter().map(|line| &line.item)
    }

    /// The terminal types that it runs under. There is at least one.
    pub fn terms(&self) -> &[String] {
        self.script.terms()
    }

    /// Refuses a line that the script does not have.
    pub fn check_line(&self, line: usize) -> Result<()> {
        let (path, last) = (self.script.path.display(), self.script.text.lines().count());
        if (1..=last).contains(&line) {
            return Ok(());
        }
        Err(Error::invalid(format!("{path} has no line {line}; its last is {last}")))
    }

    /// Why the script is skipped, if a program that it `needs` is not installed. Under `KEYPROOF_STRICT`
    /// that is an error.
    pub fn skip_reason(&self) -> Result<Option<String>> {
        self.check_needs(is_strict())
    }

    /// The same, but `strict` says whether it is an error.
    pub(crate) fn check_needs(&self, strict: bool) -> Result<Option<String>> {
        let setup = &self.script.setup;
        let missing = setup.needs.iter().filter(|name| find_program(setup, name).is_err());
        let missing: Vec<String> = missing.map(|name| printable(&name.to_string_lossy())).collect();
        let reason = (!missing.is_empty()).then(|| format!("needs {}", missing.join(", ")));
        match reason {
            Some(reason) if strict => {
                let path = self.script.path.display();
                Err(Error::new(ErrorKind::Launch, format!("{path} {reason}, which is not installed")))
            }
            reason => Ok(reason),
        }
    }
}

/// Whether `KEYPROOF_STRICT` asks that what would be skipped fails.
pub(crate) fn is_strict() -> bool {
    env_flag("KEYPROOF_STRICT")
}
