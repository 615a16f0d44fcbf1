//! Talking with the user about a new script, once their terminal is handed back.

use std::io;
use std::path::Path;

use keyproof::Error;
use keyproof::internal::record::User;

use super::console;
use super::paint::leftover;
use crate::output::{self, BAD, GOOD, shown};

pub(super) struct Prompt;

impl User for Prompt {
    fn say(&self, text: &str) {
        say!("{text}");
    }

    fn announce(&self, verb: &str, path: &Path, contents: &str) {
        say!("{GOOD}{verb}{GOOD:#} {}: {contents}", shown(path));
    }

    fn warn(&self, text: &str) {
        output::warning(text);
    }

    /// The screen is as large as this terminal, so it comes first and without its border, or it would
    /// push the cause out of sight.
    fn show_failure(&self, error: &Error) {
        if let Some(screen) = error.screen() {
            say!("The replay ended with this on its screen:\n{}", leftover(screen, console::size()));
        }
        say!("{BAD}FAILED{BAD:#} {}", error.clone().without_screen());
    }

    fn confirm(&self, question: &str) -> io::Result<bool> {
        console::confirm(question)
    }
}
