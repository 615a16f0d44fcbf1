//! End-to-end tests: one module a topic.
//!
//! They drive the `keyproof` command and the programs in fixtures/programs, all of which `cargo test --workspace` builds.

mod browser;
mod support;

/// Every script in fixtures/, each as a test of its own.
mod fixtures {
    keyproof::scripts!("fixtures");
}

mod aiming;
mod cargo_insta;
mod cargo_test;
mod ci;
#[cfg(target_os = "linux")]
mod clock;
mod commands;
mod coverage;
mod crashes;
mod curses;
mod debugging;
mod drive;
mod endings;
mod explore;
mod export;
mod files;
mod input;
mod job_control;
mod launching;
mod manual;
mod matching;
mod processes;
mod python_projects;
mod record;
mod render;
mod report;
mod review;
mod runner;
mod sandboxes;
mod settling;
mod sharing;
mod sources;
mod trace;
mod waits;
