//! Noticing text that was typed and never shown, as a password is.

use keyproof_vt::{KeyCode, Screen};

use super::recording::{character_of, is_enter, key_of};
use crate::model::{Step, differing_cells};

/// Shorter text is taken for commands.
const MIN_SECRET_CHARS: usize = 3;

/// Keys that move about in many programs, and are rightly never shown.
const MOTIONS: &str = "hjkl";

/// Text typed or pasted in one go, corrections aside.
#[derive(Debug)]
struct Entry {
    /// The place of its first step in the recording.
    place: usize,
    /// Without blanks, which cannot be seen to appear.
    text: String,
    /// How many of its characters appeared as they were typed.
    echoed: usize,
    /// The screen before it. What is there already, the word in a prompt say, proves nothing.
    before: String,
}

#[derive(Debug, Default)]
pub(super) struct Secrets {
    open: Option<Entry>,
    /// The text of the last step, and the screen that it was typed at.
    awaited: Option<(String, Screen)>,
    unseen: Vec<Entry>,
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Secrets {
    /// Takes in the step at `place`, or the end, and the screen just before it.
    pub(super) fn watch(&mut self, place: usize, step: Option<&Step>, screen: &Screen) {
        if let (Some((text, before)), Some(entry)) = (self.awaited.take(), &mut self.open) {
            let cells = differing_cells(&before, screen).into_iter().filter_map(|at| screen.cell(at));
            let drawn: std::collections::HashSet<char> = cells.flat_map(|cell| cell.text().chars()).collect();
            entry.echoed += text.chars().filter(|c| drawn.contains(c)).count();
        }
        let shown = without_blanks(&screen.text());
        let text = match step {
            Some(Step::Paste(text)) => Some(without_blanks(text)),
            step => step.and_then(character_of).map(|c| without_blanks(&c.to_string())),
        };
        let code = step.and_then(key_of).map(|key| key.code);
        if let Some(text) = text {
            let new = || Entry { place, text: String::new(), echoed: 0, before: shown.clone() };
            self.open.get_or_insert_with(new).text += &text;
            self.awaited = Some((text, screen.clone()));
        } else if code != Some(KeyCode::Backspace) {
            let submitted = step.is_some_and(is_enter) || code == Some(KeyCode::Tab);
            self.unseen.extend(self.open.take().filter(|entry| entry.is_suspect(submitted)));
        }
        self.unseen
            .retain(|entry| shown.matches(&entry.text).count() <= entry.before.matches(&entry.text).count());
    }

    /// Where each text that may be a password begins in the recording.
    pub(super) fn places(&self) -> Vec<usize> {
        self.unseen.iter().map(|entry| entry.place).collect()
    }
}

impl Entry {
    /// `submitted` says that Enter or Tab followed. Without that, it takes twice the length.
    fn is_suspect(&self, submitted: bool) -> bool {
        let length = self.text.chars().count();
        let letters = self.text.chars().filter(|&c| !MOTIONS.contains(c)).count();
        let long = if submitted {
            length >= MIN_SECRET_CHARS && letters > 0
        } else {
            letters >= 2 * MIN_SECRET_CHARS - 1
        };
        long && self.echoed * 2 < length
    }
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Key, Size};

    use super::*;
    use crate::model::Press;

    /// Whether `text` and Enter are suspect, at a program that answers a key with `echo` and Enter with `last`.
    fn suspect(text: &str, echo: fn(char) -> String, last: &str) -> bool {
        let mut emulator = Emulator::new(Size::new(12, 4));
        emulator.feed(b"password: ");
        let mut secrets = Secrets::default();
        let press = |key: Key| Step::Press(vec![Press::new(key, 1)]);
        for (place, c) in text.chars().enumerate() {
            secrets.watch(place, Some(&press(c.into())), &emulator.screen());
            emulator.feed(echo(c).as_bytes());
        }
        secrets.watch(text.len(), Some(&press(KeyCode::Enter.into())), &emulator.screen());
        emulator.feed(last.as_bytes());
        secrets.watch(text.len() + 1, None, &emulator.screen());
        secrets.places() == [0]
    }

    #[test]
    fn text_that_is_hidden_or_starred_is_suspect_even_if_the_prompt_has_it() {
        assert!(suspect("hunter2", |_| String::new(), "ok"));
        assert!(suspect("1111", |_| "*".to_owned(), "ok"));
        assert!(suspect("password", |_| String::new(), "ok"));
    }

    #[test]
    fn text_that_shows_as_it_is_typed_or_later_is_not() {
        assert!(!suspect("a line that wraps", String::from, "\x1b[2J"));
        assert!(!suspect("narrow field", |c| format!("\r{c}"), ""));
        assert!(!suspect("hunter2", |_| String::new(), "got hunter2"));
    }

    #[test]
    fn moving_through_a_menu_is_not() {
        assert!(!suspect("jjjk", |_| String::new(), ""));
    }
}
