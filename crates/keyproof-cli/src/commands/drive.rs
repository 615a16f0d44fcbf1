//! `keyproof drive`: a line of a script in, a line of JSON out. docs/drive.md is the protocol.

use std::io::{self, BufRead, Read};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::Context;
use keyproof::internal::run::{Case, Driver, Status};

use crate::{interrupt, output};

/// How soon an interrupt is noticed while no line comes.
const INTERRUPT_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Send set-up directives, then steps, as in a script. Besides those there are :start, :screen, \
    :read SOURCE, :reports, :exit, :snapshot PATH, :end and :cancel.\n\n\
    Example:\n  printf '%s\\n' 'run cat' 'type \"hi\"' snap | keyproof drive"
)]
pub(crate) struct Args {
    /// Write a new or changed snapshot instead of failing
    #[arg(long)]
    update: bool,

    /// Fail if a program in `needs` is not installed, instead of skipping the test
    #[arg(long)]
    strict: bool,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    interrupt::catch()?;
    let mut driver = Driver::new(args.update, args.strict);
    let lines = read_lines()?;
    while !interrupt::has_come() {
        let line = match lines.recv_timeout(INTERRUPT_INTERVAL) {
            Ok(line) => line.context("cannot read standard input")?,
            Err(mpsc::RecvTimeoutError::Timeout) => continue,
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(conclude(&driver.end_of_input())),
        };
        let (answer, ended) = driver.line(&line)?;
        output::emit(answer)?;
        if let Some(case) = ended {
            return Ok(warn_and_exit(&case));
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The lines of standard input. A thread reads them, since a signal does not end a read.
fn read_lines() -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    std::thread::Builder::new().name("input".to_owned()).spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(line) = read_line(&mut input).transpose() {
            if sender.send(line).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

/// Of a line that is too long, this keeps only enough for the driver to refuse it.
fn read_line(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    input.take(Driver::MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    if line.len() > Driver::MAX_LINE_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok((!line.is_empty()).then_some(line))
}

/// Gives the verdict to a client that may have read no answer.
fn conclude(case: &Case) -> ExitCode {
    match case.status {
        Status::Skipped => output::warning(&format!("skipped: {}", case.message)),
        Status::Failed | Status::Invalid => output::error(&case.plain_explanation()),
        Status::Unfinished => output::error(&case.message),
        Status::Passed | Status::Updated | Status::NotRun => {}
    }
    warn_and_exit(case)
}

fn warn_and_exit(case: &Case) -> ExitCode {
    case.warnings.iter().for_each(|warning| output::warning(warning));
    super::test::exit_code(case.status)
}
