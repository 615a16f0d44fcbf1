//! The files of scripts. Scripts are separated by blank lines, and hold these lines:
//!
//! | Line | Meaning |
//! |---|---|
//! | `run PROGRAM ARG...` | Comes first. A `+` in an argument stands for a space |
//! | `env NAME=VALUE` | Sets a variable |
//! | `term NAME` | Sets the terminal type |
//! | `mask REGEX` | Hides each match |
//! | `differs` | The frames must differ, and the manual must say why |
//! | `keys TEXT` | Types each character as a step of its own |
//! | `press KEY...` | Presses each key as a step of its own |
//! | Any other step of a `.keys` file | That step |

use keyproof::{Pattern, Step};

#[derive(Default)]
pub(super) struct Script {
    /// The program and its arguments.
    pub(super) words: Vec<String>,
    pub(super) variables: Vec<(String, String)>,
    pub(super) term: Option<String>,
    pub(super) masks: Vec<Pattern>,
    pub(super) differs: bool,
    pub(super) steps: Vec<Step>,
}

impl Script {
    pub(super) fn parse_all(text: &str) -> Vec<Script> {
        text.split("\n\n").map(Script::parse).filter(|script| !script.words.is_empty()).collect()
    }

    fn parse(text: &str) -> Script {
        let mut script = Script::default();
        let step = |line: String| line.parse::<Step>().unwrap_or_else(|error| panic!("{line}: {error}"));
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("run", words) => {
                    script.words = words.split(' ').map(|word| word.replace('+', " ")).collect()
                }
                ("env", pair) => {
                    script.variables.extend(pair.split_once('=').map(|(a, b)| (a.into(), b.into())))
                }
                ("term", name) => script.term = Some(name.to_owned()),
                ("mask", regex) => script.masks.push(Pattern::regex(regex).unwrap()),
                ("differs", _) => script.differs = true,
                ("keys", text) => script.steps.extend(text.chars().map(|key| step(format!("type '{key}'")))),
                ("press", keys) => {
                    script.steps.extend(keys.split(' ').map(|key| step(format!("press {key}"))))
                }
                _ => script.steps.push(step(line.to_owned())),
            }
        }
        script
    }

    pub(super) fn program(&self) -> &str {
        &self.words[0]
    }
}
