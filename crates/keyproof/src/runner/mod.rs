//! What `keyproof test`, `run` and `drive` do. They report to the caller, and print nothing.
//!
//! | Module | Job |
//! |---|---|
//! | `round`, `pool` | Running the chosen scripts once, on several threads |
//! | `watch` | Doing so whenever a file changes |
//! | `single` | Running one script, with no snapshot |
//! | `drive` | Answering a script's lines one by one, in JSON |

mod drive;
mod pool;
mod round;
mod single;
mod watch;

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::export::{Case, Tally};
use crate::files::resolved;
use crate::suite::{Options, Update, find_scripts, is_strict};
use crate::text::quoted;
pub use drive::Driver;
pub use single::Runs;

/// Which scripts to check against their snapshots, and how.
#[derive(Debug)]
pub struct Runner {
    /// Scripts, or folders to search for them. None means the project's.
    pub paths: Vec<PathBuf>,
    /// If there are any, a script's path must hold one.
    pub filters: Vec<String>,
    /// Only this part of the scripts, from 1, out of so many.
    pub shard: Option<(NonZeroUsize, NonZeroUsize)>,
    /// Write new and changed snapshots instead of failing.
    pub update: bool,
    /// Fail what would be skipped, as `KEYPROOF_STRICT` also asks.
    pub strict: bool,
    /// Leave the temporary folder of a script that fails.
    pub keep_failed: bool,
    /// Start no more scripts once one has failed.
    pub fail_fast: bool,
    /// Delete the snapshots whose script is gone.
    pub prune: bool,
    /// How often each script must give the same frames.
    pub repeat: NonZeroU64,
    /// How many scripts run at once.
    pub jobs: NonZeroUsize,
    /// Where to write JUnit XML.
    pub junit: Option<PathBuf>,
    /// Where to write the HTML report.
    pub html: Option<PathBuf>,
    /// Whether that has the steps of the scripts that passed, too.
    pub html_all: bool,
}

/// What a [`Runner`] reports as it works.
#[derive(Debug)]
pub enum Event<'a> {
    /// A round begins, of this many runs.
    RoundBegan(u64),
    /// The script with this index begins.
    ScriptBegan(usize, &'a Path),
    /// This many more runs are over.
    Ran(u64),
    /// The script with this index has ended.
    ScriptEnded(usize),
    /// How a script fared. These come in the order of the scripts.
    Verdict(&'a Case),
    /// Every script has its verdict. The reports are written next, perhaps to the terminal.
    AllChecked,
    /// Something that the user should know, and that fails nothing.
    Warning(&'a str),
    /// This snapshot had no script, and was deleted.
    Pruned(&'a Path),
    /// The round is over, and took this long.
    RoundEnded(&'a Tally, Duration),
    /// While watching: a round could not be run.
    RoundFailed(&'a Error),
    /// While watching: a change is awaited.
    Watching,
    /// While watching: this file calls for another round.
    Changed(&'a Path),
}

impl Runner {
    /// The scripts that would run.
    pub fn scripts(&self, mut warn: impl FnMut(&str)) -> Result<Vec<PathBuf>> {
        let found = find_scripts(&self.paths)?;
        found.warnings.iter().for_each(|warning| warn(warning));
        let mut scripts = found.files;
        let holds = |script: &PathBuf, text: &String| script.to_string_lossy().contains(text.as_str());
        if let Some(text) = self.filters.iter().find(|text| !scripts.iter().any(|script| holds(script, text)))
        {
            return Err(Error::invalid(format!("no script has {} in its path", quoted(text)))
                .help("`keyproof test --list` prints the paths"));
        }
        scripts
            .retain(|script| self.filters.is_empty() || self.filters.iter().any(|text| holds(script, text)));
        let Some((number, count)) = self.shard else { return Ok(scripts) };
        // They are dealt in turn by path, so shards differ by one script at most, and the order and
        // spelling of the arguments make no difference.
        scripts.sort_by_cached_key(|script| resolved(script));
        Ok(scripts.into_iter().skip(number.get() - 1).step_by(count.get()).collect())
    }

    /// Runs the scripts once.
    pub fn run(&self, mut report: impl FnMut(Event<'_>) + Send) -> Result<Tally> {
        self.round(&mut report).map(|round| round.tally)
    }
}

/// What `--update` and `--strict` ask for.
fn options(update: bool, strict: bool) -> Options {
    let update = if update { Update::Always } else { Update::Pending };
    Options { update, strict: strict || is_strict(), ..Options::default() }
}
