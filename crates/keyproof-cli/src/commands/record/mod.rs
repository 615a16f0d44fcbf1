//! `keyproof record`: real typing becomes a script and its snapshot.
//!
//! The recording itself is the library's. This is the user's side of it.
//!
//! | Module | Job |
//! |---|---|
//! | `console`, `paint` | The user's terminal: its modes, its bytes, and what it shows |
//! | `session` | The loop between the user and the program |
//! | `player` | Playing a script first. `keyproof debug` uses it too |
//! | `verify` | Replaying the new script, and offering masks |

mod console;
mod paint;
mod player;
mod session;
mod verify;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail, ensure};
use keyproof::internal::files::{folder_of, resolved, write_atomically};
use keyproof::internal::record::{Draft, Hotkeys, Playback, Recorder, Request};
use keyproof::internal::suite::Test;
use keyproof::internal::text::counted;
use keyproof::{Key, Size};

use crate::output::{self, BAD, GOOD, shown};
pub(crate) use console::Console;
pub(crate) use player::{Extent, check_line};
pub(crate) use session::{Ending, Session};

/// A longer script is not printed after it is saved.
const MAX_LINES_SHOWN: usize = 30;
const MAX_BYTES_SHOWN: usize = 1000;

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
    let path =
        args.output.as_ref().or(args.from.as_ref()).context("name the script to write with `--output`")?;
    let opening = args.from.as_deref().map(|from| load_opening(from, args.until, path)).transpose()?;
    let adds_to_it =
        args.until.is_none() && args.from.as_ref().is_some_and(|from| resolved(from) == resolved(path));
    let force = args.force || adds_to_it;
    ensure!(
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("keys")),
        "{} does not end in .keys, so `keyproof test` would not find it",
        shown(path)
    );
    ensure!(!path.is_dir(), "{} is a folder", shown(path));
    ensure!(force || !is_taken(path), "{} exists\nhelp: `--force` replaces it", shown(path));
    let hotkeys = Hotkeys::new(args.snap_key, args.stop_key)?;
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        bail!(
            "recording needs a terminal on standard input and output\n\
             help: without one, write the script and run `keyproof test --update`"
        );
    }
    let size = args.size.or(Request::shared_size(path)?);
    let request = Request {
        command: args.command,
        size: size.unwrap_or_else(console::size),
        term: args.term,
        env: args.env,
        copies: args.copy,
        cwd: args.cwd,
        timeout: args.timeout,
        keep_pauses: args.keep_pauses,
        real_clock: args.real_clock,
    };
    let script =
        opening.as_ref().map_or_else(|| request.into_script(path), |test| Ok(test.script.clone()))?;
    // Found out later, an unwritable folder would cost the user their typing.
    let folder = folder_of(path);
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .with_context(|| format!("cannot write in {}", shown(folder)))?;

    let console = || Console::open().context("cannot take over this terminal");
    let session = match &opening {
        None => Session::new(Recorder::start(&script, hotkeys)?, console()?, size.is_none()),
        Some(test) => {
            let (playback, recorder) = Playback::start(test, &script.terms()[0], hotkeys)?;
            match play_opening(Session::new(recorder, console()?, false), playback, args.until)? {
                Some(session) => session,
                None => return Ok(ExitCode::from(crate::FAILED)),
            }
        }
    };
    let ((mut draft, patient), ending) = session.run();

    let path = save(path, force, &draft)?;
    announce(&path, &draft);
    let ending = ending.context("the recording was cut short");
    let passed = if matches!(ending, Ok(Ending::Finished)) {
        verify::replay(&path, &mut draft, patient)
    } else {
        Ok(false)
    };
    // Last, since the replay may have added lines above them.
    let files = if draft.is_traced() { "the script and its snapshot" } else { "the script" };
    for line in draft.secret_lines() {
        output::warning(&format!(
            "{}:{line}: this text never appeared on the screen, and may be a password; \
             if it is, replace the line with `type env NAME` before you commit {files}",
            shown(&path)
        ));
    }
    if let Ending::Signalled(signal) = ending? {
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    Ok(if passed? { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILED) })
}

/// The script that a recording into `output` begins with.
fn load_opening(from: &Path, until: Option<usize>, output: &Path) -> anyhow::Result<Test> {
    let test = Test::load(from)?;
    check_line(&test.script, until)?;
    ensure!(
        resolved(folder_of(from)) == resolved(folder_of(output)),
        "{} must be in the same folder as {}, whose paths start from there",
        shown(output),
        shown(from)
    );
    Ok(test)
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

fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Writes the script: under another name if this one was taken meanwhile, or else to the screen.
fn save(wanted: &Path, force: bool, draft: &Draft) -> anyhow::Result<PathBuf> {
    let mut path = wanted.to_owned();
    for number in 2.. {
        if force || !is_taken(&path) {
            break;
        }
        path = wanted.with_extension(format!("{number}.keys"));
    }
    if path != wanted {
        output::warning(&format!("{} appeared during the recording, and is left as it is", shown(wanted)));
    }
    if let Err(error) = write_atomically(&path, draft.text()) {
        say!("{}", draft.text());
        bail!("{error}\nnote: the script is printed above, so that it is not lost");
    }
    Ok(path)
}

fn announce(path: &Path, draft: &Draft) {
    let text = draft.text();
    say!("{GOOD}recorded{GOOD:#} {}: {}", shown(path), counted(draft.steps().len(), "step"));
    if draft.secret_lines().is_empty()
        && text.lines().count() <= MAX_LINES_SHOWN
        && text.len() <= MAX_BYTES_SHOWN
    {
        text.lines().for_each(|line| say!("{}", format!("    {line}").trim_end()));
    }
}
