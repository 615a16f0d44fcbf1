//! [proptest] strategies for [`Step`](crate::Step)s: those that `keyproof explore` draws from.

// The rest of this module is the explorer, which only `keyproof explore` and this workspace's tests
// use. To compare two programs from a test, start at `Comparison` in compare.rs.
//
// | Module | Job |
// |---|---|
// | `atom` | Steps cut into single inputs, and joined again |
// | `subject` | Giving the programs one input at a time, and looking for a fault after each |
// | `finding` | The faults, and how they read |
// | `shrink` | The fewest and plainest steps that show the same fault |
// | `compare` | Two programs on given steps, or on a caller's strategy |

mod atom;
mod compare;
mod finding;
mod shrink;
mod subject;

#[doc(hidden)]
pub use {compare::Comparison, finding::Finding};
