//! End-to-end tests: one module a topic.
//!
//! They drive the programs in fixtures/programs, which `cargo test --workspace` builds.

mod support;

/// Every script in fixtures/, each as a test of its own.
mod fixtures {
    keyproof::scripts!("../../fixtures");
}

mod commands;
mod curses;
mod files;
mod input;
mod processes;
mod record;
mod render;
mod review;
mod settling;
