//! Two programs given the same steps, for tests that bring their own steps or strategy.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRunner};

use super::atom;
use super::finding::Finding;
use super::shrink::shrink;
use super::subject::{Pace, Subject};
use crate::error::{Error, Result};
use crate::model::Step;
use crate::terminal::Command;

type Filter<'a> = Box<dyn Fn(&[Step]) -> bool + 'a>;

/// Compares two programs as `keyproof explore --against` does.
///
/// After every character and key, their text, styles, cursor, bells, reports and exit must agree. A
/// crash, a panic or a hang of either is a finding too. A run ends when the programs exit, and input
/// that the terminal cannot send is skipped. The first finding is shrunk.
///
/// ```
/// use keyproof::Command;
/// use keyproof::explore::Comparison;
///
/// let (ours, theirs) = (Command::new("cat"), Command::new("tr").args(["q", "Q"]).clone());
/// let steps = ["type \"a quip\\n\"".parse()?];
/// let finding = Comparison::new(&ours, &theirs).steps(&steps)?.expect("they differ");
/// assert!(finding.to_string().starts_with("the programs differ in text\n    type \"q\"\n    press Enter\n"));
/// # Ok::<(), keyproof::Error>(())
/// ```
pub struct Comparison<'a> {
    /// An error, if either command was given a bad argument.
    subject: Result<Subject>,
    allowed: Filter<'a>,
}

impl<'a> Comparison<'a> {
    /// `program` is the one under test, and `against` the one that it should match.
    pub fn new(program: &Command, against: &Command) -> Self {
        let subject = || {
            let (setup, against) = (program.checked_setup()?.clone(), Some(against.checked_setup()?.clone()));
            Ok(Subject { setup, against, opening: None, invariants: Vec::new() })
        };
        Self { subject: subject(), allowed: Box::new(|_| true) }
    }

    /// Keeps shrinking to steps that `allowed` accepts, so that it cannot end at a known difference.
    /// Each step that it is shown holds one character or one key.
    pub fn shrink_within(self, allowed: impl Fn(&[Step]) -> bool + 'a) -> Self {
        Self { allowed: Box::new(allowed), ..self }
    }

    /// The first difference on these steps.
    pub fn steps(&self, steps: &[Step]) -> Result<Option<Finding>> {
        let subject = self.subject.as_ref().map_err(Error::clone)?;
        let replay = |atoms: &[Step]| subject.replay(atoms, Pace::Full);
        let candidate = |atoms: &[Step]| if (self.allowed)(atoms) { replay(atoms) } else { Ok(None) };
        replay(&atom::split(steps))?
            .map(|finding| shrink(finding, subject.setup.delays().key, candidate))
            .transpose()
    }

    /// The first difference in `cases` values of a strategy.
    pub fn strategy(
        &self,
        strategy: impl Strategy<Value = Vec<Step>>,
        seed: u64,
        cases: u32,
    ) -> Result<Option<Finding>> {
        let mut runner = seeded(seed);
        (0..cases)
            .find_map(|_| draw(&strategy, &mut runner).and_then(|steps| self.steps(&steps)).transpose())
            .transpose()
    }
}

/// A source of values that depends on the seed alone.
pub(super) fn seeded(seed: u64) -> TestRunner {
    TestRunner::new(Config {
        rng_algorithm: RngAlgorithm::XorShift,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    })
}

pub(super) fn draw<S: Strategy>(strategy: &S, runner: &mut TestRunner) -> Result<S::Value> {
    let tree = strategy.new_tree(runner);
    tree.map(|tree| tree.current())
        .map_err(|reason| Error::invalid(format!("cannot generate steps: {reason}")))
}
