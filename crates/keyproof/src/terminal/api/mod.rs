//! The methods that tests call: one for each step of a script, and the queries.

mod expectations;
mod input;
mod queries;

use std::path::Path;

use super::{Terminal, ending};
use crate::error::Result;
use crate::model::Step;

/// Where the program runs, and the end of the test.
impl Terminal {
    /// The working folder, in which to look for files that the program wrote.
    pub fn folder(&self) -> &Path {
        &self.process.workspace.cwd
    }

    /// The program's process id.
    pub fn pid(&self) -> u32 {
        self.process.pid()
    }

    /// Ends a test: waits until the program has dealt with its input, and fails if it has hung, or
    /// has crashed without the test having looked at how it ended.
    ///
    /// Dropping a terminal makes the same check for a crash, and panics if it fails. Call this to get an
    /// error instead, or to fail a program that hangs.
    ///
    /// ```
    /// let mut app = keyproof::Command::new("sh").args(["-c", "echo Saved; kill -SEGV $$"]).spawn()?;
    /// app.expect("Saved")?;
    /// assert_eq!(app.finish().unwrap_err().message(), "the program crashed: it was killed by SIGSEGV");
    /// # Ok::<(), keyproof::Error>(())
    /// ```
    pub fn finish(&mut self) -> Result<()> {
        ending::await_last_answer(self)?;
        ending::check(self)
    }

    fn run(&mut self, step: Step) -> Result<()> {
        self.step(&step).map(drop)
    }
}
