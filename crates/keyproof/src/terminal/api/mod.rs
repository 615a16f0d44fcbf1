//! The methods that tests call: one for each step of a script, and the queries.

mod expectations;
mod input;
mod queries;

use std::path::Path;

use super::Terminal;
use crate::error::Result;
use crate::model::Step;

/// Where the program runs.
impl Terminal {
    /// The working folder, in which to look for files that the program wrote.
    pub fn folder(&self) -> &Path {
        &self.process.workspace.cwd
    }

    /// The program's process id.
    pub fn pid(&self) -> u32 {
        self.process.pid()
    }

    fn run(&mut self, step: Step) -> Result<()> {
        self.step(&step).map(drop)
    }
}
