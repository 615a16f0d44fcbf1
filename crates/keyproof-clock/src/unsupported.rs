//! The tracer on systems where there can be none.

use std::convert::Infallible;
use std::io;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use crate::{Config, StartError, Status};

/// Would run a program on a virtual clock.
#[derive(Debug)]
pub struct Tracer(Infallible);

impl Tracer {
    /// Whether this system and architecture have a tracer.
    pub const IS_SUPPORTED: bool = false;

    /// Always fails.
    pub fn start(_command: &mut Command, _config: Config) -> Result<Self, StartError> {
        Err(StartError::Unavailable("it needs Linux on x86_64 or aarch64".to_owned()))
    }

    /// The program's process id.
    pub fn program(&self) -> u32 {
        match self.0 {}
    }

    /// How the program ended.
    pub fn exit(&self) -> Option<ExitStatus> {
        match self.0 {}
    }

    /// Whether job control has stopped the program.
    pub fn is_stopped(&self) -> bool {
        match self.0 {}
    }

    /// Serves the threads that have stopped.
    pub fn serve(&mut self) -> bool {
        match self.0 {}
    }

    /// Moves time.
    pub fn advance(&mut self, _until: Duration) -> io::Result<Status> {
        match self.0 {}
    }
}
