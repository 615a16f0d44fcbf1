//! `keyproof record`: real typing becomes a script and its snapshot.
//!
//! The recording itself is the library's. This is the user's side of it.
//!
//! | Module | Job |
//! |---|---|
//! | `console`, `paint` | The user's terminal: its modes, its bytes, and what it shows |
//! | `session` | The loop between the user and the program |
//! | `player` | Playing a script first. `keyproof debug` uses it too |
//! | `prompt` | What is said and asked about the new script |

mod console;
mod paint;
mod player;
mod prompt;
mod session;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, bail};
use keyproof::internal::record::{Hotkeys, Playback, Request};
use keyproof::{Key, Size};

use crate::output::BAD;
pub(crate) use console::Console;
pub(crate) use player::Extent;
use prompt::Prompt;
pub(crate) use session::{Ending, Session};

#[derive(Debug, clap::Args)]
#[command(after_help = "While recording, Ctrl+] takes a frame and Ctrl+\\ stops. \
    A frame is also taken before each Enter and at the end.")]
pub(crate) struct Args {
    /// The script to write [default with --from: that script]
    #[arg(long, short, value_name = "FILE.keys", required_unless_present = "from")]
    output: Option<PathBuf>,

    /// Play this script first, and record what you add to it
    #[arg(long, value_name = "SCRIPT")]
    #[arg(conflicts_with_all = ["command", "size", "term", "env", "copy", "cwd", "timeout", "keep_pauses", "real_clock"])]
    from: Option<PathBuf>,

    /// Stop playing before this line, and leave the rest out
    #[arg(long, value_name = "LINE", requires_all = ["from", "output"])]
    until: Option<usize>,

    /// Replace the script if it exists
    #[arg(long, short, visible_alias = "overwrite")]
    force: bool,

    /// Keep the screen at this size [default: that of `setup`, or else this terminal's, following it when it is resized]
    #[arg(long, value_name = "COLSxROWS")]
    size: Option<Size>,

    /// The terminal type that the program is told [default: xterm-256color]
    #[arg(long, value_name = "NAME")]
    term: Option<String>,

    /// Set a variable, or with no value pass one through
    #[arg(long, short, value_name = "NAME[=VALUE]")]
    env: Vec<OsString>,

    /// Copy a file or folder into the fresh working folder; arguments that name files are copied anyway
    #[arg(long, value_name = "PATH")]
    copy: Vec<PathBuf>,

    /// Run in this folder instead of a fresh one
    #[arg(long, value_name = "FOLDER", conflicts_with = "copy")]
    cwd: Option<PathBuf>,

    /// The longest that a step of the script may wait [default: 10s]
    #[arg(long, value_name = "TIME")]
    timeout: Option<String>,

    /// Record on the virtual clock and keep each pause as a `sleep`, so that a game replays
    #[arg(long)]
    keep_pauses: bool,

    /// Keep the script on the real clock [default: the virtual clock, if its replays agree]
    #[arg(long, conflicts_with = "keep_pauses")]
    real_clock: bool,

    /// The key that takes a frame
    #[arg(long, value_name = "KEY", default_value = "Ctrl+]")]
    snap_key: Key,

    /// The key that ends the recording, and the program with it
    #[arg(long, value_name = "KEY", default_value = "Ctrl+\\")]
    stop_key: Key,

    /// The program and its arguments [default: the `run` in the `setup` of keyproof.toml]
    #[arg(value_name = "PROGRAM", trailing_var_arg = true)]
    command: Vec<OsString>,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let request = Request {
        path: args.output.or(args.from.clone()).context("name the script to write with `--output`")?,
        force: args.force,
        from: args.from,
        until: args.until,
        command: args.command,
        size: args.size,
        term: args.term,
        env: args.env,
        copies: args.copy,
        cwd: args.cwd,
        timeout: args.timeout,
        keep_pauses: args.keep_pauses,
        real_clock: args.real_clock,
    };
    let opening = request.check()?;
    let hotkeys = Hotkeys::new(args.snap_key, args.stop_key)?;
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        bail!(
            "recording needs a terminal on standard input and output\n\
             help: without one, write the script and run `keyproof test --update`"
        );
    }
    let size = request.fixed_size()?;
    let (playback, recorder) = request.start(opening, size.unwrap_or_else(console::size), hotkeys)?;
    let console = Console::open().context("cannot take over this terminal")?;
    let session = Session::new(recorder, console, size.is_none() && playback.is_none());
    let session = match playback {
        Some(playback) => play_opening(session, playback, args.until)?,
        None => Some(session),
    };
    let Some(session) = session else { return Ok(ExitCode::from(crate::FAILED)) };
    let (recorder, ending) = session.run();

    // Whatever has gone wrong by now, the script is saved first.
    let replay = matches!(ending, Ok(Ending::Finished));
    let caught = if replay { crate::interrupt::catch() } else { Ok(()) };
    let passed = request.finish(recorder, replay && caught.is_ok(), &Prompt)?;
    caught?;
    if let Ending::Signalled(signal) = ending.context("the recording was cut short")? {
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILED) })
}

/// Returns the session, ready to record, or `None` if a step failed.
fn play_opening(
    mut session: Session,
    mut playback: Playback,
    until: Option<usize>,
) -> anyhow::Result<Option<Session>> {
    let played = session.play(&mut playback, until.map_or(Extent::AllSteps, Extent::Before), None)?;
    if matches!(played, Ok(Ok(()))) && playback.begin_recording(&mut session.recorder)? {
        return Ok(Some(session));
    }
    drop(session.close());
    match played {
        Ok(Ok(())) => bail!(
            "the program has ended by line {}, so there is nothing to record\n\
             help: stop before it ends, with `--until LINE --output FILE`",
            playback.last_line()
        ),
        Ok(Err(error)) => say!(
            "{BAD}FAILED{BAD:#} {}\n{}Nothing was recorded.",
            error.without_screen(),
            playback.difference()
        ),
        Err(Ending::Signalled(signal)) => signal_hook::low_level::emulate_default_handler(signal)?,
        Err(Ending::Finished) => {}
    }
    Ok(None)
}
