//! Finding, running, repeating and judging scripts. Nothing here prints.
//!
//! | Module | Job |
//! |---|---|
//! | `config`, `find`, `walk`, `inputs` | keyproof.toml, and the files of a project |
//! | `pending`, `orphans`, `insta_paths` | Snapshots that wait for review or have lost their script, and where insta keeps them |
//! | `run`, `check`, `repeat`, `warnings` | Running a script, the verdict on its frames, and doubts about that |
//! | `session` | A test whose lines come one at a time |
//! | `cargo_test` | Scripts as Rust tests |
//! | `relocate`, `already_said` | A new script's directives: their paths from its folder, and those that `setup` makes needless |

#[cfg(any(feature = "explore", feature = "record"))]
pub(crate) mod already_said;
mod cargo_test;
mod check;
mod config;
mod find;
mod inputs;
mod insta_paths;
mod orphans;
mod pending;
#[cfg(any(feature = "explore", feature = "record"))]
pub(crate) mod relocate;
mod repeat;
pub(crate) mod run;
mod session;
mod walk;
mod warnings;

use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result};
use crate::files::folder_of;
use crate::process::launch::find_program;
use crate::script::Script;
use crate::text::{env_flag, printable};
pub use cargo_test::Suite;
pub use check::{Options, Outcome, Update, Verdict};
pub(crate) use config::Config;
pub use find::find_scripts;
pub use inputs::Inputs;
pub use orphans::Orphan;
pub use pending::Pending;
pub use run::Run;
pub use session::{Answer, Session};

/// A script under the settings of its project.
#[derive(Clone, Debug)]
pub struct Test {
    /// The script, with the defaults of the nearest keyproof.toml.
    pub script: Script,
    /// The file of its snapshot, which need not exist.
    pub snapshot: PathBuf,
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

    /// Makes each run keep a transcript.
    pub fn keep_transcript(&mut self) {
        self.script.setup.keep_transcript = true;
    }

    /// Why the script cannot run here, if a program that it `needs` is not installed.
    pub fn skip_reason(&self) -> Option<String> {
        let setup = &self.script.setup;
        let missing = setup.needs.iter().filter(|name| find_program(setup, name).is_err());
        let missing: Vec<String> = missing.map(|name| printable(&name.to_string_lossy())).collect();
        (!missing.is_empty()).then(|| format!("needs {}", missing.join(", ")))
    }

    /// The same as an error, for where skipping is not allowed.
    pub fn require_needs(&self) -> Result<()> {
        let Some(reason) = self.skip_reason() else { return Ok(()) };
        let path = self.script.path.display();
        Err(Error::new(ErrorKind::Launch, format!("{path} {reason}, which is not installed")))
    }
}

/// Whether `KEYPROOF_STRICT` asks that what would be skipped fails.
pub fn is_strict() -> bool {
    env_flag("KEYPROOF_STRICT")
}
