//! The inputs that the user lets the explorer give: `--keys` and `--avoid`.

use keyproof_vt::{Key, KeyCode, Modifiers, Size};
use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use proptest::sample::select;
use proptest::strategy::Union;

use super::atom::{self, control};
use super::finding::Finding;
use super::strategy::{self, Class};
use crate::error::{Error, Result};
use crate::model::{Keystroke, Step};

const KINDS: [(&str, Input); 8] = [
    ("text", Input::Text),
    ("accented", Input::Characters(Class::Accented)),
    ("wide", Input::Characters(Class::Wide)),
    ("combining", Input::Characters(Class::Combining)),
    ("paste", Input::Paste),
    ("resize", Input::Resize),
    ("mouse", Input::Mouse),
    ("sleep", Input::Sleep),
];

/// One word of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Input {
    Key(Keystroke),
    Text,
    Characters(Class),
    Paste,
    Resize,
    Mouse,
    Sleep,
}

/// Which inputs may be given. The default allows all.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Empty if there is no such list.
    only: Vec<Input>,
    avoided: Vec<Input>,
    /// Keys that set off earlier findings. Their other names may do something else, and stay allowed.
    triggers: Vec<Keystroke>,
}

impl Inputs {
    /// Reads lists of key names and kinds of input, parted by spaces or commas.
    pub fn parse(only: &[String], avoided: &[String]) -> Result<Self> {
        let inputs = Self { only: parse_lists(only)?, avoided: parse_lists(avoided)?, triggers: Vec::new() };
        if !only.is_empty() && !inputs.has_listed_input() {
            return Err(Error::invalid("no key is left to press")
                .help("name one in --keys that --avoid does not rule out"));
        }
        Ok(inputs)
    }

    /// Avoids from now on what set a finding off, so that a search can get past it to others: a kind
    /// of character beyond ASCII if it needs one, and otherwise its last input. Returns
    /// what that is, as a list names it, or `None` if there is no way past.
    pub fn avoid_trigger(&mut self, finding: &Finding) -> Option<String> {
        let last = finding.atoms.last()?;
        let class = finding.atoms.iter().rev().find_map(|atom| match atom {
            Step::Type(text) | Step::Paste(text) => text.chars().rev().find_map(Class::of),
            _ => None,
        });
        let trigger =
            class.map(Input::Characters).or(atom::key_of(last).map(Input::Key)).or(kind_of(last))?;
        let name = match trigger {
            Input::Key(key) => {
                self.triggers.push(key);
                key.to_string()
            }
            kind => {
                self.avoided.push(kind);
                KINDS.iter().find(|(_, known)| *known == kind)?.0.to_owned()
            }
        };
        (self.only.is_empty() || self.has_listed_input()).then_some(name)
    }

    fn has_listed_input(&self) -> bool {
        self.only.iter().any(|input| match input {
            Input::Key(key) => self.allows(&atom::press(*key)),
            // Time alone is no input.
            Input::Sleep => false,
            kind => !self.avoided.contains(kind),
        })
    }

    /// Steps for a screen of this size. Their atoms must still pass [`Self::admit`].
    pub(super) fn strategy(&self, size: Size) -> BoxedStrategy<Step> {
        if self.only.is_empty() {
            // The explorer knows when the tty would act on these, as a user's own test does not.
            let risky = select(vec![control('c'), control('s')]).prop_map(atom::press);
            return prop_oneof![200 => strategy::step(), 16 => strategy::mouse(size), 1 => risky].boxed();
        }
        let choices = self.only.iter().filter_map(|input| {
            Some(match input {
                Input::Key(key) => (2, Just(atom::press(*key)).boxed()),
                Input::Text => (8, strategy::text()),
                Input::Characters(class) => (2, select(class.characters()).prop_map(atom::typed).boxed()),
                Input::Paste => (1, strategy::paste()),
                Input::Resize => (1, strategy::resize()),
                Input::Mouse => (4, strategy::mouse(size)),
                // The chooser makes these, from the program's timers.
                Input::Sleep => return None,
            })
        });
        Union::new_weighted(choices.collect()).boxed()
    }

    /// The atom, less any characters to avoid, if it may be given.
    pub(super) fn admit(&self, mut atom: Step) -> Option<Step> {
        if let Step::Paste(text) = &mut atom {
            text.retain(|character| !self.avoids(&atom::typed(character)));
        }
        self.allows(&atom).then_some(atom)
    }

    pub(super) fn allows(&self, atom: &Step) -> bool {
        let listed = |input: &Input| match input {
            Input::Key(key) => atom::press(*key) == *atom,
            kind => [kind_of(atom), class_of(atom)].contains(&Some(*kind)),
        };
        let wanted = self.only.is_empty() || self.only.iter().any(listed);
        wanted && !self.avoids(atom) && kind_of(atom).is_none_or(|kind| !self.avoided.contains(&kind))
    }

    /// Whether the atom holds a key or a character to avoid.
    fn avoids(&self, atom: &Step) -> bool {
        if let Step::Paste(text) = atom {
            return text.is_empty() || text.chars().any(|character| self.avoids(&atom::typed(character)));
        }
        if class_of(atom).is_some_and(|class| self.avoided.contains(&class))
            || atom::key_of(atom).is_some_and(|key| self.triggers.contains(&key))
        {
            return true;
        }
        let Some(key) = atom::key_of(atom).map(usual) else { return false };
        // A program that knows nothing of Alt sees Esc and then the letter.
        let seen = match key {
            Keystroke::Key(Key { code: code @ KeyCode::Char(_), modifiers: Modifiers::ALT }) => {
                [key, Key::from(code).into(), Key::from(KeyCode::Esc).into()]
            }
            _ => [key; 3],
        };
        self.avoided.iter().any(|input| matches!(input, Input::Key(key) if seen.contains(&usual(*key))))
    }
}

fn kind_of(atom: &Step) -> Option<Input> {
    match atom {
        Step::Type(_) => Some(Input::Text),
        Step::Paste(_) => Some(Input::Paste),
        Step::Resize(_) => Some(Input::Resize),
        Step::Sleep(_) => Some(Input::Sleep),
        Step::Click(_) | Step::Drag(..) | Step::ScrollUp(_) | Step::ScrollDown(_) => Some(Input::Mouse),
        _ => None,
    }
}

fn class_of(atom: &Step) -> Option<Input> {
    let Step::Type(text) = atom else { return None };
    text.chars().find_map(Class::of).map(Input::Characters)
}

/// The usual name of a key that most programs cannot tell from another.
pub(super) fn usual(key: Keystroke) -> Keystroke {
    Keystroke::Key(match key {
        Keystroke::Erase => KeyCode::Backspace.into(),
        Keystroke::Kill => control('u'),
        Keystroke::Eof => control('d'),
        Keystroke::Key(key) => match (key.modifiers, key.code) {
            (Modifiers::CTRL, KeyCode::Char('j' | 'm')) | (_, KeyCode::KeypadEnter) => KeyCode::Enter.into(),
            (Modifiers::CTRL, KeyCode::Char('h')) => KeyCode::Backspace.into(),
            (Modifiers::CTRL, KeyCode::Char('i')) => KeyCode::Tab.into(),
            (Modifiers::CTRL, KeyCode::Char('[')) => KeyCode::Esc.into(),
            (Modifiers::SHIFT, KeyCode::Char(c)) if c.is_ascii_lowercase() => c.to_ascii_uppercase().into(),
            _ => key,
        },
    })
}

fn parse_lists(lists: &[String]) -> Result<Vec<Input>> {
    let words = lists.iter().flat_map(|list| list.split_whitespace());
    let names = words.flat_map(|word| match word {
        "," => vec![word],
        _ if word.ends_with("+,") => vec![word],
        _ => word.split(',').filter(|name| !name.is_empty()).collect(),
    });
    names
        .map(|name| match KINDS.iter().find(|(kind, _)| name.eq_ignore_ascii_case(kind)) {
            Some(&(_, kind)) => Ok(kind),
            None => name.parse().map(Input::Key).map_err(|error: Error| {
                Error::invalid(error.message())
                    .help("list keys as `press` names them, or kinds of input such as text, paste, resize and mouse")
                    .suggest(name, Key::NAMES.iter().copied().chain(KINDS.map(|(kind, _)| kind)))
            }),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admitted(only: &[&str], avoided: &str, script: &str) -> Vec<String> {
        let only: Vec<String> = only.iter().map(|&list| list.to_owned()).collect();
        let inputs = Inputs::parse(&only, &[avoided.to_owned()]).unwrap();
        let atoms: Vec<Step> =
            atom::parsed(script).into_iter().filter_map(|atom| inputs.admit(atom)).collect();
        atom::join(&atoms).iter().map(Step::to_string).collect()
    }

    #[test]
    fn an_avoided_key_is_not_typed_pasted_or_sent_under_another_name() {
        let script =
            "type add\npaste \"do\\nit\"\npaste d\npress Alt+d Ctrl+j KeypadEnter Enter Up\nresize 2x2";
        assert_eq!(admitted(&[], "d,Enter resize", script), ["type \"a\"", "paste \"oit\"", "press Up"]);
    }

    #[test]
    fn a_kind_of_character_can_be_listed_or_avoided() {
        let script = "type aé日\npaste é😀";
        assert_eq!(admitted(&[], "wide", script), ["type \"aé\"", "paste \"é\""]);
        assert_eq!(admitted(&["wide"], "", script), ["type \"日\""]);
    }

    #[test]
    fn a_list_of_keys_allows_nothing_else() {
        let script = "type \"ab,\"\npaste a\npress Up Down\nclick 0,0";
        assert_eq!(admitted(&["a , Up", "mouse"], "", script), ["type \"a,\"", "press Up", "click 0,0"]);
    }

    #[test]
    fn lists_that_leave_nothing_or_name_no_key_are_refused() {
        let error = |only: &str, avoided: &str| {
            Inputs::parse(&[only.to_owned()], &[avoided.to_owned()]).unwrap_err().to_string()
        };
        assert!(error("Ctrl+h", "Backspace").starts_with("no key is left"));
        assert!(error("", "").starts_with("no key is left"));
        assert!(error("a", "resise").ends_with("did you mean `resize`?"));
    }
}
