//! `keyproof curses`: curses calls from the command line, so that a script needs no compiled program.

mod arguments;
mod calls;
mod reading;
mod syntax;

use std::ffi::OsString;
use std::fs::File;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::process::ExitCode;

use anyhow::Context as _;
use keyproof::internal::text::printable;
use keyproof_curses::{Dialect, Screen};

use crate::output;
use syntax::{Call, Context};

#[derive(Debug, clap::Args)]
#[command(after_long_help = syntax::manual())]
pub(crate) struct Args {
    /// What function keys do during line input
    #[arg(long, value_enum, value_name = "NAME", default_value_t, ignore_case = true)]
    dialect: DialectName,

    /// A C name and its arguments without the buffer, as in 'mvwgetnstr stdscr 1 2 10'
    #[arg(required = true, value_name = "CALL")]
    calls: Vec<OsString>,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum DialectName {
    /// Left and Backspace erase one character; Down and the keypad's Enter end the line
    #[default]
    Ncurses,
    /// Left and Backspace kill the line; only Return and newline end it
    Manpage,
    /// A function key appends the low eight bits of its code
    Svr3,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut windows = vec!["stdscr".to_owned()];
    let mut calls = Vec::new();
    for (index, source) in args.calls.iter().enumerate() {
        let place = || format!("call {} `{}`", index + 1, printable(&source.to_string_lossy()));
        calls.push((place(), syntax::parse(source.as_bytes(), &mut windows).with_context(place)?));
    }
    let mut report = open_report()?;

    let screen = Screen::new()?;
    screen.set_dialect(match args.dialect {
        DialectName::Ncurses => Dialect::Ncurses,
        DialectName::Manpage => Dialect::Manpage,
        DialectName::Svr3 => Dialect::Svr3,
    });
    let mut context = Context::new(screen);
    let (mut printed, mut failures) = (String::new(), Vec::new());
    for (place, call) in &calls {
        match (line_for(call, &mut context), &mut report) {
            (Ok(None), _) => {}
            (Ok(Some(line)), Some(file)) => {
                file.write_all(line.as_bytes()).context("cannot write the report")?
            }
            (Ok(Some(line)), None) => printed += &line,
            (Err(error), _) => failures.push(format!("{place} returned ERR: {error}")),
        }
    }
    drop(context);

    // Under the harness the screen is what is tested, so nothing is added to it.
    if report.is_none() {
        failures.iter().for_each(|failure| output::warning(failure));
    }
    output::emit(printed)?;
    Ok(ExitCode::SUCCESS)
}

/// Makes the call. A reading call always has a line, even when it fails.
fn line_for(call: &Call, context: &mut Context) -> keyproof_curses::Result<Option<String>> {
    let result = match (call.action)(context) {
        Err(_) if call.reads => Some("ERR".to_owned()),
        result => result?,
    };
    Ok(result.map(|result| format!("{} {result}\n", call.name)))
}

fn open_report() -> anyhow::Result<Option<File>> {
    let Some(path) = std::env::var_os("KEYPROOF_REPORT").filter(|path| !path.is_empty()) else {
        return Ok(None);
    };
    let file = File::options().create(true).append(true).open(&path);
    file.map(Some).with_context(|| format!("cannot open KEYPROOF_REPORT, {}", path.display()))
}
