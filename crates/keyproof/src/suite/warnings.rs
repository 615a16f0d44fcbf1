//! What a user should know of a script that did not fail.

use std::path::Path;

use super::{Outcome, Verdict};
use crate::files::{folder_of, shortened};
use crate::model::{Exit, Expectation, Setup, Step};
use crate::process::launch::{cargo_debug_folder, find_program};
use crate::script::Script;
use crate::text::printable;

impl Outcome {
    /// Sentences on how the verdict may be worth less than it seems.
    pub(super) fn warnings_for(&self, script: &Script) -> Vec<String> {
        let stored = matches!(self.verdict, Verdict::Updated).then(|| self.stored_failure(script)).flatten();
        stored.into_iter().chain(shadowed_build(&script.setup)).map(|text| printable(&text)).collect()
    }

    /// The snapshot that was just written holds a crash, or a failure that is new and that no step expects.
    fn stored_failure(&self, script: &Script) -> Option<String> {
        let path = script.path.display();
        if let Some(crash) = self.crash() {
            return Some(format!("the snapshot of {path} stores a crash: {crash}"));
        }
        let exit =
            self.runs.iter().filter_map(|run| run.exit).find(|exit| matches!(exit, Exit::Code(1..)))?;
        let expects_exit = |step: &Step| match step {
            Step::Expect(wanted) => matches!(wanted.without_timeout(), Expectation::Exit(_)),
            _ => false,
        };
        let is_known = self.expected.as_ref().is_some_and(|before| before.holds_exit(exit))
            || script.steps.iter().any(|line| expects_exit(&line.item));
        (!is_known)
            .then(|| format!("the snapshot of {path} stores a failure: the program {}", exit.describe()))
    }
}

/// An installed copy of a Cargo package's program comes first on `PATH`, so the build was not what ran.
fn shadowed_build(setup: &Setup) -> Option<String> {
    let is_bare_name = Path::new(&setup.program).components().count() == 1;
    let folder =
        (is_bare_name && setup.bin_folders.is_empty()).then(|| cargo_debug_folder(&setup.base))??;
    let built = folder.join(&setup.program).canonicalize().ok().filter(|built| built.is_file())?;
    let found = find_program(setup, &setup.program).ok()?;
    let is_installed = !found.canonicalize().ok()?.starts_with(folder_of(folder_of(&built)));
    is_installed.then(|| {
        format!(
            "the scripts run {}, which comes before {} on PATH",
            found.display(),
            shortened(&built).display()
        )
    })
}
