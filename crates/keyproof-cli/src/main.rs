//! The `keyproof` command.

fn main() {}
