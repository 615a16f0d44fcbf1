//! Telling a new screen from an old one with different text typed into it.
//!
//! Nearly every key gives a screen never seen before, if only by echoing itself. So a screen is
//! reduced to its *features*: the words and symbols that the program chose, each with its style,
//! alone, in pairs and as whole rows. A new menu, a moved highlight and a ticked box each bring a
//! new feature. What the explorer typed brings none, but for the kind of character that begins
//! each field: a zero, a space or a wide character is worth going on from.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use keyproof_vt::{Position, Screen, Style};

use super::strategy::Class;
use crate::model::Step;

pub(super) type Feature = u64;

/// Numbers up to this are features as they are. Larger ones count by their order of magnitude, or a
/// counter would be an endless source of new screens.
const MAX_EXACT_NUMBER: u64 = 8;

/// The most characters that spell out one key.
const MAX_KEY_CHARS: usize = 8;

/// A screen that showed something that the screen before it did not.
#[derive(Debug)]
pub(super) struct NewScreen {
    /// How many atoms led to it.
    pub(super) depth: usize,
    /// Which of them are left when every stretch that ended on the screen it began on is cut out.
    pub(super) direct: Vec<usize>,
    /// Its features that no earlier screen of the case had.
    pub(super) fresh: Vec<Feature>,
    /// All its features together.
    pub(super) whole: Feature,
}

/// Follows the screens of one case.
#[derive(Debug, Default)]
pub(super) struct Watcher {
    last_screen: Option<Screen>,
    last_features: Vec<Feature>,
    /// The screens on the direct way to the last one, each with how many atoms led to it.
    trail: Vec<(u64, usize)>,
    seen: HashSet<Feature>,
    /// The characters that appeared when typed, and so may be anywhere on the screen.
    echoed: HashSet<char>,
    /// The last change of the screen was an echo.
    pub(super) typing: bool,
    /// All features of the last screen together.
    pub(super) whole: Feature,
    pub(super) new_screens: Vec<NewScreen>,
}

impl Watcher {
    /// Takes in the screen after `atoms`. A `cramped` one has words cut short, which are not new.
    pub(super) fn watch(&mut self, atoms: &[Step], screen: &Screen, cramped: bool) {
        if self.last_screen.as_ref() == Some(screen) {
            return;
        }
        let before = self.last_screen.replace(screen.clone());
        let exact = hash(screen);
        match self.trail.iter().position(|&(earlier, _)| earlier == exact) {
            Some(index) => self.trail.truncate(index + 1),
            None => self.trail.push((exact, atoms.len())),
        }
        let echo = match (atoms.last(), &before) {
            (Some(Step::Paste(text)), _) => Some(text.clone()),
            (Some(Step::Type(text)), Some(before)) => {
                (cramped || is_echo(text, before, screen)).then(|| text.clone())
            }
            // The tty and curses spell out a key that means nothing to them, as in `^[[A`.
            (Some(Step::Press(_)), Some(before)) => {
                Some(gained(before, screen)).filter(|text| text.contains('^') && text.len() <= MAX_KEY_CHARS)
            }
            _ => None,
        };
        self.echoed.extend(echo.iter().flat_map(|text| text.chars()));
        let was_typing = std::mem::replace(&mut self.typing, echo.is_some());
        if cramped {
            return;
        }
        let features = self.features(screen, 0..screen.size().rows);
        self.whole = hash(&features);
        let grew = features.iter().any(|feature| self.last_features.binary_search(feature).is_err());
        let entry =
            echo.zip(before).filter(|_| !was_typing).map(|(text, before)| self.entry(&text, &before, screen));
        if grew || entry.is_some() {
            let fresh =
                features.iter().copied().chain(entry).filter(|&feature| self.seen.insert(feature)).collect();
            self.new_screens.push(NewScreen {
                depth: atoms.len(),
                direct: self.direct(),
                fresh,
                whole: self.whole,
            });
        }
        self.last_features = features;
    }

    /// The feature for having begun to fill in a field, known by its row, with this kind of text.
    fn entry(&self, text: &str, before: &Screen, screen: &Screen) -> Feature {
        let row =
            (0..screen.size().rows).find(|&row| before.row_text(row) != screen.row_text(row)).unwrap_or(0);
        let kind = text.chars().next().map(|first| match first {
            '0' | ' ' | '-' => (first, None),
            '1'..='9' => ('1', None),
            _ if first.is_ascii_alphabetic() => ('a', None),
            _ if first.is_ascii() => ('!', None),
            _ => ('é', Class::of(first)),
        });
        hash((self.features(screen, row..row + 1), kind))
    }

    /// The indices of the atoms on the direct way to the last screen.
    pub(super) fn direct(&self) -> Vec<usize> {
        self.trail.iter().filter_map(|&(_, depth)| depth.checked_sub(1)).collect()
    }

    /// Sorted, so that their order depends on nothing else.
    fn features(&self, screen: &Screen, rows: Range<u16>) -> Vec<Feature> {
        let feature = |(word, style): (String, Style)| {
            let typed = word.chars().all(|character| self.echoed.contains(&character));
            (!typed).then(|| match word.parse::<u64>() {
                Ok(number) if number > MAX_EXACT_NUMBER => hash((number.ilog2(), style)),
                _ => hash((word, style)),
            })
        };
        let mut features = Vec::new();
        for row in rows.filter(|&row| !screen.row_text(row).is_empty()) {
            let words: Vec<Option<Feature>> = words(screen, row).into_iter().map(feature).collect();
            features.extend(words.iter().flatten());
            features.extend(words.windows(2).filter_map(|pair| pair[0].zip(pair[1]).map(hash)));
            features.extend(words.iter().all(Option::is_some).then(|| hash(&words)));
        }
        features.sort_unstable();
        features.dedup();
        features
    }
}

/// Whether a typed character was put on the screen, and was not a command.
fn is_echo(typed: &str, before: &Screen, after: &Screen) -> bool {
    /// What else may come with an echo: a counter, say.
    const MAX_OTHER_CELLS: usize = 3;
    let Position { row, col } = after.cursor();
    let at_cursor = col.checked_sub(1).and_then(|col| after.cell(Position::new(row, col)));
    if !typed.is_ascii() || at_cursor.is_some_and(|cell| cell.text() == typed) && after.cursor_visible() {
        return true;
    }
    let gained = gained(before, after);
    gained.len() <= 1 + MAX_OTHER_CELLS && gained.contains(typed)
}

/// The ASCII characters that `after` has more of, each as many times over as it gained.
fn gained(before: &Screen, after: &Screen) -> String {
    let mut counts = [0_isize; 128];
    for (screen, change) in [(before, -1), (after, 1)] {
        screen
            .text()
            .bytes()
            .filter(u8::is_ascii_graphic)
            .for_each(|byte| counts[usize::from(byte)] += change);
    }
    ('\0'..).zip(counts).flat_map(|(c, count)| std::iter::repeat_n(c, count.max(0).unsigned_abs())).collect()
}

/// The runs of ASCII letters and digits in a row, and every other character but spaces.
fn words(screen: &Screen, row: u16) -> Vec<(String, Style)> {
    let mut words: Vec<(String, Style)> = Vec::new();
    let mut in_word = false;
    for cell in screen.cells(row) {
        let Some(character) = cell.text().chars().next() else { continue };
        let letter = character.is_ascii_alphanumeric();
        match words.last_mut() {
            _ if character == ' ' => {}
            Some((word, _)) if letter && in_word => word.push(character),
            // A rule of one character is one symbol, however long.
            Some((word, style)) if !letter && word.starts_with(character) && *style == cell.style() => {}
            _ => words.push((character.to_string(), cell.style())),
        }
        in_word = letter;
    }
    words
}

fn hash(value: impl Hash) -> Feature {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use keyproof_vt::{Emulator, Size};

    use super::super::atom;
    use super::*;

    /// The depths at which something new is seen, when each atom of `script` leaves one of `screens`.
    fn new_at(script: &str, screens: &[&str]) -> Vec<usize> {
        let (atoms, mut watcher) = (atom::parsed(script), Watcher::default());
        for (depth, bytes) in screens.iter().enumerate() {
            let mut emulator = Emulator::new(Size::new(30, 2));
            emulator.feed(bytes.as_bytes());
            watcher.watch(&atoms[..depth], &emulator.screen(), false);
        }
        watcher.new_screens.iter().filter(|seen| !seen.fresh.is_empty()).map(|seen| seen.depth).collect()
    }

    #[test]
    fn typed_text_is_new_only_as_it_begins() {
        let screens = ["Name:", "Name: x", "Name: xy", "Name: xy 日z", "xy 日z\r\nName:", "Saved"];
        assert_eq!(new_at("type xy\npaste \" 日z\"\npress Enter F2", &screens), [0, 1, 5]);
    }

    #[test]
    fn keys_that_the_tty_spells_out_are_not_new() {
        let screens = ["n> ", "n> ^[[A", "n> ^[[A^[OP", "n> ^[[A^[OPx", "n> ^[[A^[OPx^B"];
        assert_eq!(new_at("press Up F1 x Ctrl+b", &screens), [0, 1]);
    }

    #[test]
    fn a_moved_highlight_or_marker_is_new() {
        let screens = ["> Tab 1\r\n  Tab 2", "  Tab 1\r\n> Tab 2", "> Tab 1\r\n  Tab 2", "> \x1b[7mOpen"];
        assert_eq!(new_at("press Down Up Tab", &screens), [0, 1, 3]);
    }

    #[test]
    fn a_counter_is_soon_not_new() {
        let screens: Vec<String> = (0..100).map(|count| format!("moves {count}")).collect();
        let screens: Vec<&str> = screens.iter().map(String::as_str).collect();
        assert_eq!(new_at("press Up*99", &screens), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 32, 64]);
    }
}
