//! [proptest] strategies for [`Step`](crate::Step)s: those that `keyproof explore` draws from.
//!
//! They need the cargo feature `explore`. Use them to state a property of your own program:
//!
//! ```
//! use keyproof::{Command, explore};
//! use proptest::prelude::*;
//!
//! let steps = prop::collection::vec(explore::step(), 0..10);
//! proptest!(ProptestConfig::with_cases(8), |(steps in steps)| {
//!     let mut terminal = Command::new("cat").stty("-icanon").spawn()?;
//!     for step in &steps {
//!         terminal.step(step)?;
//!     }
//!     terminal.expect_healthy()?;
//! });
//! ```
//!
//! A step fails with [`ErrorKind::Exited`](crate::ErrorKind::Exited) once the program has ended, so
//! filter out the keys that quit it, or stop at that error. Which values a strategy gives, and how
//! often, may change in any release.

// The rest of this module is the explorer, which only `keyproof explore` and this workspace's tests
// use. To compare two programs from a test, start at `Comparison` in compare.rs.
//
// | Module | Job |
// |---|---|
// | `strategy`, `inputs` | Random steps, and which of them the user allows |
// | `atom` | Steps cut into single inputs, and joined again |
// | `subject`, `inspect` | Giving the programs one input at a time, and looking for a fault after each |
// | `finding` | The faults, and how they read |
// | `novelty`, `plan` | What is new on a screen, and the cases that go on from there |
// | `chooser` | The steps of one case |
// | `search` | Running cases in parallel until one has a fault that can be confirmed |
// | `shrink` | The fewest and plainest steps that show the same fault |
// | `regression` | A finding as a script |
// | `compare` | Two programs on given steps, or on a caller's strategy |

mod atom;
mod chooser;
mod compare;
mod finding;
mod inputs;
mod inspect;
mod novelty;
mod plan;
mod regression;
mod search;
mod shrink;
mod strategy;
mod subject;
mod time;

pub use strategy::{key, mouse, paste, resize, step, text};
#[doc(hidden)]
pub use {
    compare::Comparison,
    finding::Finding,
    inputs::Inputs,
    search::{Exploration, Explorer, Progress, Settings},
};
