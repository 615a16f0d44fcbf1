//! What the tests made by [`scripts!`](crate::scripts) call.

use std::collections::BTreeSet;
use std::env;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::check::{Options, Outcome, Update, Verdict};
use super::config::Config;
use super::find::find_scripts;
use super::insta_paths::is_seen_by_cargo_insta;
use super::is_strict;
use crate::files::{folder_of, resolved, shortened};
use crate::text::{env_flag, shown};

/// insta's rules: `INSTA_UPDATE` decides, and left to `auto`, CI writes nothing.
fn update_from_env() -> Result<Update, String> {
    match env::var("INSTA_UPDATE").unwrap_or_default().as_str() {
        "" | "auto" if env_flag("CI") || env_flag("TF_BUILD") => Ok(Update::Never),
        "" | "auto" | "new" => Ok(Update::Pending),
        "always" | "force" | "1" => Ok(Update::Always),
        "unseen" => Ok(Update::Unseen),
        "no" => Ok(Update::Never),
        other => Err(format!("INSTA_UPDATE is {other:?}; it must be auto, always, new, unseen, no or force")),
    }
}

/// Tells `cargo insta test` that the script's snapshot is in use, or `--unreferenced` would delete it.
fn mark_referenced(script: &Path) -> io::Result<()> {
    let Some(list) = env::var_os("INSTA_SNAPSHOT_REFERENCES_FILE") else { return Ok(()) };
    // The check that follows reports broken settings.
    let Ok(config) = Config::find(folder_of(script)) else { return Ok(()) };
    // One write, since other tests add to the list at the same time.
    let line = format!("{}\n", resolved(&config.snapshot_of(script)).display());
    File::options().append(true).create(true).open(list)?.write_all(line.as_bytes())
}

fn failure(script: &Path, package: &Path, binaries: &[&str]) -> Option<String> {
    let update = match update_from_env() {
        Ok(update) => update,
        Err(message) => return Some(message),
    };
    if let Err(error) = mark_referenced(script) {
        return Some(format!("cannot add to INSTA_SNAPSHOT_REFERENCES_FILE: {error}"));
    }
    let mut bin_folders: Vec<PathBuf> =
        binaries.iter().map(|binary| folder_of(Path::new(binary)).to_owned()).collect();
    bin_folders.dedup();
    let options = Options { update, strict: is_strict(), bin_folders, ..Options::default() };
    let outcome = Outcome::of(&shortened(&resolved(script)), &options);
    if let Verdict::Skipped(reason) = &outcome.verdict {
        // Unlike `eprintln!`, this is not captured, so the skip is seen though the test passes.
        let _ = writeln!(io::stderr(), "skipped {}: {reason}", shown(&outcome.path));
    }
    for warning in &outcome.warnings {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    // `cargo insta test` sets this, and then fails for the pending snapshots that it finds.
    let is_collected =
        outcome.pending.as_ref().is_some_and(|snapshot| is_seen_by_cargo_insta(snapshot, package));
    if is_collected && env_flag("INSTA_FORCE_PASS") {
        return None;
    }
    let colour = io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    outcome.error().map(|_| outcome.explain(colour))
}

/// Fails the test without a backtrace, which would only point into keyproof.
fn fail(explanation: &str) -> ! {
    eprintln!("{explanation}");
    std::panic::resume_unwind(Box::new(explanation.to_owned()))
}

/// One use of [`scripts!`](crate::scripts), as it was when the tests were built.
#[derive(Debug)]
pub struct Suite {
    /// The folder of the package's Cargo.toml.
    pub package: &'static str,
    /// The folder of scripts, from there.
    pub folder: &'static str,
    /// The scripts that have a test of their own, from that folder.
    pub scripts: &'static [&'static str],
    /// The paths of the package's binaries.
    pub binaries: &'static [&'static str],
}

impl Suite {
    /// Checks one script.
    pub fn test(&self, script: &str) {
        if let Some(explanation) =
            failure(&self.package().join(self.folder).join(script), &self.package(), self.binaries)
        {
            fail(&explanation);
        }
    }

    /// Checks the scripts that have no test of their own. Cargo does not rebuild a test when a file is
    /// added beside it, and such a script must not go unrun.
    pub fn test_the_rest(&self) {
        let package = self.package();
        let folder = package.join(self.folder);
        let known: BTreeSet<PathBuf> = self.scripts.iter().map(|name| resolved(&folder.join(name))).collect();
        let found = find_scripts(&[folder]).unwrap_or_else(|error| fail(&error.to_string()));
        for warning in &found.warnings {
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
        let new = found.files.iter().filter(|script| !known.contains(&resolved(script)));
        let failures: Vec<String> =
            new.filter_map(|script| failure(script, &package, self.binaries)).collect();
        if !failures.is_empty() {
            fail(&failures.join("\n\n"));
        }
    }

    /// Tests built in one checkout may be run in another, as nextest's archives are.
    fn package(&self) -> PathBuf {
        let now = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        now.filter(|package| package.join(self.folder).is_dir()).unwrap_or_else(|| self.package.into())
    }
}
