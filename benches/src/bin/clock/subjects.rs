//! The programs that are measured.

use std::time::Duration;

use keyproof::{Clock, Command};

pub(crate) struct Subject {
    pub(crate) name: &'static str,
    words: &'static [&'static str],
    pub(crate) keys: &'static str,
    /// Text of the last frame, which shows that the frames are right as well as alike.
    pub(crate) result: &'static str,
}

const fn search(name: &'static str, words: &'static [&'static str]) -> Subject {
    Subject { name, words, keys: "p x Backspace e", result: "3 of 12" }
}

pub(crate) const BUBBLE_TEA: Subject = search("bubbletea", &["search-bubbletea"]);
pub(crate) const TVIEW: Subject = search("tview", &["search-tview"]);
pub(crate) const TEXTUAL: Subject = search("textual", &["search-textual"]);
pub(crate) const INK: Subject = search("ink", &["search-ink"]);
pub(crate) const TOKIO: Subject = search("tokio", &["search-tokio"]);

pub(crate) const ZSH: Subject = Subject { name: "zsh", words: &["zsh", "-f"], keys: "p", result: "p" };

pub(crate) const GETNSTR: Subject =
    Subject { name: "getnstr", words: &["keyproof", "curses", "getnstr 20"], keys: "p", result: "p" };

/// `2` and `@` change its speed and colour.
pub(crate) const CMATRIX: Subject =
    Subject { name: "cmatrix", words: &["cmatrix"], keys: "2 @ b", result: "bold fg=green" };

pub(crate) const NINVADERS: Subject = Subject {
    name: "ninvaders",
    words: &["/usr/games/ninvaders"],
    keys: "Space Right Space Right Space",
    result: "Level: 01",
};

pub(crate) const NVIM: Subject = Subject {
    name: "nvim",
    words: &["nvim", "--clean", "-n", "notes"],
    keys: "i a Enter b Esc k d d p",
    result: "notes [+]",
};

/// It reads no keys.
pub(crate) const WATCH: Subject =
    Subject { name: "watch", words: &["watch", "-n", "0.5", "date +%T.%N"], keys: "", result: "12:00:0" };

impl Subject {
    pub(crate) fn command(&self, clock: Clock) -> Command {
        let mut command = Command::new(self.words[0]);
        command.args(&self.words[1..]).clock(clock).timeout(Duration::from_secs(60));
        command
    }

    pub(crate) fn is_among(&self, names: &[String]) -> bool {
        names.is_empty() || names.iter().any(|name| name == self.name)
    }
}
