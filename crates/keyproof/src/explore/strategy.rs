//! The strategies. Each lists its plainest choice first, which is where proptest shrinks to.

use keyproof_vt::{Key, KeyCode, Modifiers, Position, Size};
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use proptest::sample::select;
use unicode_width::UnicodeWidthChar;

use crate::model::{Press, Step};

/// The kinds of character beyond ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Accented,
    Wide,
    Combining,
}

impl Class {
    pub(super) fn of(character: char) -> Option<Self> {
        (!character.is_ascii()).then(|| match character.width() {
            Some(0) => Self::Combining,
            Some(2) => Self::Wide,
            _ => Self::Accented,
        })
    }

    /// The plainest is first.
    pub(super) fn characters(self) -> &'static [char] {
        match self {
            // Two and three bytes of UTF-8, letters that change length with their case, a space that
            // is not ASCII's, and a letter written from right to left.
            Self::Accented => &['é', 'Ж', '€', 'ß', 'İ', '\u{a0}', 'א'],
            Self::Wide => &['日', '本', '한', 'Ａ', '😀', '𠮷'],
            // Accents, the emoji selector and the zero-width joiner.
            Self::Combining => &['\u{301}', '\u{308}', '\u{20dd}', '\u{fe0f}', '\u{200d}'],
        }
    }
}

const COMMON_KEYS: &[KeyCode] = {
    use KeyCode::{Backspace, Down, Enter, Left, Right, Tab, Up};
    &[Enter, Down, Up, Left, Right, Backspace, Tab]
};
const OTHER_KEYS: &[KeyCode] = {
    use KeyCode::{Delete, End, Esc, Home, Insert, KeypadEnter, PageDown, PageUp};
    &[Delete, Home, End, PageUp, PageDown, Insert, Esc, KeypadEnter]
};

/// Letters to press with Ctrl. On c, s and z the tty stops the program; i and m are Tab and Enter.
const WITH_CTRL: &[u8] = b"abdefghjklnopqrtuvwxy";

fn character() -> BoxedStrategy<char> {
    // proptest's own character ranges favour a few that are hard to escape, and those are no commands.
    let ascii = |range: std::ops::RangeInclusive<u8>| range.prop_map(char::from);
    prop_oneof![
        10 => ascii(b'a'..=b'z'),
        2 => prop_oneof![Just('0'), ascii(b'0'..=b'9')],
        1 => Just(' '),
        5 => ascii(b' '..=b'~'),
        1 => select(Class::Accented.characters()),
        1 => select(Class::Wide.characters()),
        1 => select(Class::Combining.characters()),
    ]
    .boxed()
}

/// Text of `lengths` characters that repeats a short unit.
fn long_text(lengths: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    (vec(character(), 1..4), lengths).prop_map(|(unit, length)| unit.iter().cycle().take(length).collect())
}

/// Types text. It is mostly one character, and now and then hundreds. Most characters are ASCII, and
/// the rest are accented, wide or combining.
pub fn text() -> BoxedStrategy<Step> {
    prop_oneof![
        400 => character().prop_map(String::from),
        30 => vec(character(), 2..8).prop_map(String::from_iter),
        3 => long_text(10..100),
        1 => long_text(100..300),
    ]
    .prop_map(Step::Type)
    .boxed()
}

/// Presses an editing, cursor or function key, or a letter with Ctrl or Alt; now and then several
/// times. It leaves out `Ctrl+c`, `Ctrl+\`, `Ctrl+z` and `Ctrl+s`, on which the tty stops a program.
pub fn key() -> BoxedStrategy<Step> {
    let letter = |letter: u8| KeyCode::Char(letter.into());
    let movements = {
        use KeyCode::{Down, End, Home, Left, Right, Up};
        select(&[Left, Right, Up, Down, Home, End][..])
    };
    let modifiers = select(&[Modifiers::SHIFT, Modifiers::CTRL, Modifiers::ALT][..]);
    let key = prop_oneof![
        6 => Just(Key::from(KeyCode::Enter)),
        30 => select(COMMON_KEYS).prop_map(Key::from),
        12 => select(OTHER_KEYS).prop_map(Key::from),
        6 => (1..=12_u8).prop_map(|number| KeyCode::F(number).into()),
        10 => select(WITH_CTRL).prop_map(move |c| Key::new(letter(c), Modifiers::CTRL)),
        2 => (b'a'..=b'z').prop_map(move |c| Key::new(letter(c), Modifiers::ALT)),
        2 => (movements, modifiers).prop_map(|(code, modifiers)| Key::new(code, modifiers)),
        1 => Just(Key::new(KeyCode::Tab, Modifiers::SHIFT)),
    ];
    let times = prop_oneof![100 => Just(1), 5 => 2..6_u32, 1 => 6..40_u32];
    (key, times)
        // Each Esc may cost a program's escape timer.
        .prop_map(|(key, times)| Press::new(key, if key.code == KeyCode::Esc { 1 } else { times }))
        .prop_map(|press| Step::Press(vec![press]))
        .boxed()
}

/// Pastes text like that of [`text`], with some newlines and tabs, of up to 1,100 characters.
pub fn paste() -> BoxedStrategy<Step> {
    let character = prop_oneof![10 => character(), 1 => select(&['\n', '\t'][..])];
    prop_oneof![
        30 => vec(character, 1..12).prop_map(String::from_iter),
        5 => long_text(12..300),
        1 => long_text(1_000..1_101),
    ]
    .prop_map(Step::Paste)
    .boxed()
}

/// Resizes the terminal to anything from 1x1 to 300x100. Sides of a few cells are common.
pub fn resize() -> BoxedStrategy<Step> {
    let side = |usual: u16, most: u16| prop_oneof![2 => Just(usual), 2 => Just(1), 2 => 2..=5_u16, 3 => 1..=usual, 1 => usual..=most];
    let Size { cols, rows } = Size::default();
    (side(cols, 300), side(rows, 100)).prop_map(|(cols, rows)| Step::Resize(Size::new(cols, rows))).boxed()
}

/// Clicks, drags or scrolls on a screen of this size. The program must have turned the mouse on.
pub fn mouse(size: Size) -> BoxedStrategy<Step> {
    let place = || (0..size.rows.max(1), 0..size.cols.max(1)).prop_map(|(row, col)| Position::new(row, col));
    prop_oneof![
        5 => place().prop_map(Step::Click),
        1 => place().prop_map(Step::ScrollUp),
        1 => place().prop_map(Step::ScrollDown),
        1 => (place(), place()).prop_map(|(from, to)| Step::Drag(from, to)),
    ]
    .boxed()
}

/// Any of [`text`], [`key`], [`paste`] and [`resize`].
pub fn step() -> BoxedStrategy<Step> {
    prop_oneof![24 => text(), 24 => key(), 1 => paste(), 1 => resize()].boxed()
}

#[cfg(test)]
mod tests {
    use super::super::compare::{draw, seeded};
    use super::*;

    fn sample() -> Vec<Step> {
        let (strategy, mut runner) = (prop_oneof![9 => step(), 1 => mouse(Size::new(9, 4))], seeded(1));
        (0..10_000).map(|_| draw(&strategy, &mut runner).unwrap()).collect()
    }

    #[test]
    fn every_step_reads_back_from_its_script_line() {
        for step in sample() {
            assert_eq!(step.to_string().parse::<Step>().unwrap(), step);
        }
    }

    #[test]
    fn awkward_input_is_among_the_steps() {
        let steps = sample();
        let typed = |wanted: fn(&str) -> bool| {
            steps.iter().any(|step| matches!(step, Step::Type(text) if wanted(text)))
        };
        assert!(typed(|text| text.chars().any(|c| c.width() == Some(2))));
        assert!(typed(|text| text.chars().any(|c| c.width() == Some(0))));
        assert!(typed(|text| text.chars().count() >= 100));
        assert!(steps.contains(&Step::Resize(Size::new(1, 1))));
    }
}
