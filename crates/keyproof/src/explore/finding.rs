//! What can be wrong with a program, and the steps that show it.

use std::fmt;
use std::mem::discriminant;

use keyproof_vt::Screen;

use super::atom;
use crate::error::quoted_output;
use crate::model::{Expectation, Frame, Step};
use crate::snapshot::diff;
use crate::snapshot::difference::Differences;
use crate::terminal::health::AbnormalEnd;
use crate::text::{bordered, printable};

/// Which of two compared programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    /// The program under test.
    Own,
    /// The program that it is compared against.
    Other,
}

#[derive(Clone, Debug)]
pub(super) enum Fault {
    AbnormalEnd(Side, AbnormalEnd),
    Hang(Side),
    /// An invariant, or `Restored` after an exit, is false. The text says how.
    Unmet(Expectation, String),
    /// What the program under test shows, then what the other does.
    Difference(Box<[Frame; 2]>),
}

impl Fault {
    /// Whether two faults are likely one bug, so that shrinking does not wander off to another.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::AbnormalEnd(a, one), Self::AbnormalEnd(b, other)) => a == b && one.is_like(other),
            (Self::Hang(a), Self::Hang(b)) => a == b,
            (Self::Unmet(one, _), Self::Unmet(other, _)) => one == other,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

/// What two frames differ in, in words. It is empty if a user could not tell them apart.
pub(super) fn differences(one: &Frame, other: &Frame) -> Vec<&'static str> {
    let found = Differences::between(one, other);
    let text = found.size.is_some() || !found.text.is_empty();
    let aspects = [
        (text, "text"),
        (!text && !found.style.is_empty(), "styles"),
        (found.cursor.is_some(), "cursor"),
        (found.bells.is_some(), "bells"),
        (found.reports.is_some(), "reports"),
        (found.exit.is_some(), "exit"),
    ];
    aspects.into_iter().filter_map(|(differs, name)| differs.then_some(name)).collect()
}

/// A fault and the steps that lead to it. It is shown as a headline, the steps as a script, and the
/// screen or the difference.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) atoms: Vec<Step>,
    pub(super) fault: Fault,
    pub(super) screen: Screen,
    pub(super) last_words: String,
}

impl Finding {
    /// The steps, as a person would write them.
    pub fn steps(&self) -> Vec<Step> {
        atom::join(&self.atoms)
    }

    /// How many keys, pastes, clicks and resizes the steps come to.
    pub fn inputs(&self) -> usize {
        self.atoms.len()
    }

    /// What went wrong, in one line.
    pub fn headline(&self) -> String {
        let name = |side: &Side| if *side == Side::Own { "the program" } else { "the other program" };
        printable(&match &self.fault {
            Fault::AbnormalEnd(side, end) => format!("{} {end}", name(side)),
            Fault::Hang(side) => format!("{} hung: it never waited for input again", name(side)),
            Fault::Unmet(Expectation::Restored, how) => format!("the program exited, and {how}"),
            Fault::Unmet(_, how) => format!("an invariant is broken: {how}"),
            Fault::Difference(frames) => {
                format!("the programs differ in {}", differences(&frames[0], &frames[1]).join(", "))
            }
        })
    }

    /// The last screen and the last words of a crash, or how the two programs' frames differ.
    pub fn evidence(&self, colour: bool) -> String {
        match &self.fault {
            Fault::Difference(frames) => {
                let changes = diff(&frames[1].to_string(), &frames[0].to_string(), colour);
                format!("--- the other program\n+++ the program\n{}", changes.trim_end())
            }
            Fault::AbnormalEnd(..) if !self.last_words.is_empty() => {
                format!("{}\n{}", bordered(&self.screen), quoted_output(&self.last_words))
            }
            _ => bordered(&self.screen),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.headline())?;
        self.steps().iter().try_for_each(|step| writeln!(f, "    {step}"))?;
        f.write_str(&self.evidence(false))
    }
}
