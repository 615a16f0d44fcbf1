//! The `keyproof` command. Each subcommand is one module under `commands`.

#[macro_use]
mod output;

mod commands;
mod interrupt;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The exit status when a test failed.
const FAILED: u8 = 1;
/// The exit status for bad usage or a bad script.
const BAD_USAGE: u8 = 2;

/// What help opens with.
const EXAMPLE: &str = concat!(
    "keyproof record -o login.keys -- ./app   # use your program; what you type becomes a test\n",
    "keyproof test                            # replay every test\n",
    "keyproof review                          # accept or reject the screens that changed",
);

/// Tests terminal programs with scripted keys and screen snapshots, without sleeps
#[derive(Debug, Parser)]
#[command(name = "keyproof", version, max_term_width = 100)]
#[command(before_help = EXAMPLE)]
#[command(after_help = "Exit status: 0 passed, 1 a test failed, 2 bad usage or a bad script.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run scripts in parallel against their snapshots
    Test(commands::test::Args),

    /// Run one script and print its frames; no snapshot is compared or written
    Run(commands::run::Args),

    /// Run a program in this terminal, and turn what you type into a script and its snapshot
    Record(commands::record::Args),

    /// Play a script in this terminal, stop where it fails, and take the keyboard
    Debug(commands::debug::Args),

    /// Look at pending snapshots, old beside new, and accept or reject each
    Review(commands::review::Args),

    /// Accept pending snapshots
    Accept(commands::pending::Chosen),

    /// Delete pending snapshots
    Reject(commands::pending::Chosen),

    /// Search for keys that break a program, and shrink them to a script
    Explore(commands::explore::Args),

    /// Read directives and steps from standard input, and answer each with a line of JSON
    Drive(commands::drive::Args),

    /// Put a program's output through the emulator and print the screen
    Render(commands::render::Args),

    /// Run curses calls on keyproof's own engine, and report what they read
    Curses(commands::curses::Args),

    /// Print a completion script for a shell
    Completions(commands::completions::Args),

    /// Print the manual page, in roff
    Man,
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Test(args) => commands::test::run(args),
        Command::Run(args) => commands::run::run(args),
        Command::Record(args) => commands::record::run(args),
        Command::Debug(args) => commands::debug::run(args),
        Command::Review(args) => commands::review::run(args),
        Command::Accept(args) => commands::pending::accept(args),
        Command::Reject(args) => commands::pending::reject(args),
        Command::Explore(args) => commands::explore::run(args),
        Command::Drive(args) => commands::drive::run(args),
        Command::Render(args) => commands::render::run(args),
        Command::Curses(args) => commands::curses::run(args),
        Command::Completions(args) => commands::completions::run(args),
        Command::Man => commands::man::run(),
    };
    interrupt::die_if_interrupted();
    result.unwrap_or_else(|error| {
        output::error(&format!("{error:#}"));
        ExitCode::from(BAD_USAGE)
    })
}
