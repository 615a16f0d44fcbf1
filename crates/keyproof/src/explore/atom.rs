//! Atoms are steps that give a program one input: a character, a key, a paste, a click or a resize.
//! On the virtual clock a sleep is one too.
//! The explorer works in atoms, so that it can look after each one and remove any of them.

use keyproof_vt::{Key, KeyCode, Modifiers};

use crate::model::{Keystroke, Press, Step};

/// A run of one character at least this long is written as `press x*N`.
const LONG_RUN: u32 = 8;

pub(super) fn press(key: impl Into<Keystroke>) -> Step {
    match key.into() {
        Keystroke::Key(Key { code: KeyCode::Char(c), modifiers }) if modifiers.is_empty() => typed(c),
        key => Step::Press(vec![Press::new(key, 1)]),
    }
}

pub(super) fn typed(character: char) -> Step {
    match character {
        '\n' | '\r' => press(Key::from(KeyCode::Enter)),
        '\t' => press(Key::from(KeyCode::Tab)),
        '\x1b' => press(Key::from(KeyCode::Esc)),
        other => Step::Type(other.to_string()),
    }
}

/// The key that an atom presses or types.
pub(super) fn key_of(atom: &Step) -> Option<Keystroke> {
    match atom {
        Step::Type(text) => text.chars().next().map(|c| Key::from(c).into()),
        Step::Press(presses) => presses.first().map(|press| press.key),
        _ => None,
    }
}

pub(super) fn control(letter: char) -> Key {
    Key::new(KeyCode::Char(letter), Modifiers::CTRL)
}

/// Cuts steps into atoms.
pub(super) fn split(steps: &[Step]) -> Vec<Step> {
    let mut atoms = Vec::new();
    for step in steps {
        match step {
            Step::Type(text) => atoms.extend(text.chars().map(typed)),
            Step::Press(presses) => {
                atoms.extend(presses.iter().flat_map(|one| (0..one.times).map(|_| press(one.key))));
            }
            other => atoms.push(other.clone()),
        }
    }
    atoms
}

/// Joins atoms into the steps that a person would write.
pub(super) fn join(atoms: &[Step]) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    for run in atoms.chunk_by(|a, b| a == b && key_of(a).is_some()) {
        let times = u32::try_from(run.len()).unwrap_or(u32::MAX);
        let step = match (&run[0], key_of(&run[0])) {
            (Step::Type(text), _) if times < LONG_RUN || !text.chars().all(char::is_alphanumeric) => {
                Step::Type(text.repeat(run.len()))
            }
            (_, Some(key)) => Step::Press(vec![Press::new(key, times)]),
            (other, None) => other.clone(),
        };
        match (steps.last_mut(), step) {
            (Some(Step::Type(text)), Step::Type(more)) => text.push_str(&more),
            (Some(Step::Press(presses)), Step::Press(more)) => presses.extend(more),
            (Some(Step::Sleep(length)), Step::Sleep(more)) => *length += more,
            (_, step) => steps.push(step),
        }
    }
    steps
}

#[cfg(test)]
pub(super) fn parsed(script: &str) -> Vec<Step> {
    split(&script.lines().map(|line| line.parse().unwrap()).collect::<Vec<Step>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn atoms_join_into_text_and_repeated_keys() {
        let atoms =
            parsed("press a b\ntype \"c\\n\"\npress Enter Left\ntype xxxxxxxxx\nclick 1,1\nclick 1,1");
        assert_eq!(atoms.len(), 17);
        let lines: Vec<String> = join(&atoms).iter().map(Step::to_string).collect();
        assert_eq!(lines, ["type \"abc\"", "press Enter*2 Left x*9", "click 1,1", "click 1,1"]);
        assert_eq!(parsed(&lines.join("\n")), atoms);
    }
}
