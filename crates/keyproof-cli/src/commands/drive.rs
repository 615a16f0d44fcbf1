//! `keyproof drive`: a line of a script in, a line of JSON out. docs/drive.md is the protocol.

use std::io::{self, BufRead, Read};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::Context;
use keyproof::internal::suite::{Answer, Options, Outcome, Session, Update, Verdict, interrupted, is_strict};
use keyproof::{Error, ErrorKind};
use serde_json::{Value, json};

use crate::export::json::{ExitJson, FrameJson};
use crate::export::json_line;
use crate::output;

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
    crate::interrupt::catch()?;
    let mut session = Session::new(Options {
        update: if args.update { Update::Always } else { Update::Pending },
        strict: args.strict || is_strict(),
        ..Options::default()
    });
    let lines = read_lines()?;
    while !interrupted() {
        let line = match lines.recv_timeout(INTERRUPT_INTERVAL) {
            Ok(line) => line.context("cannot read standard input")?,
            Err(mpsc::RecvTimeoutError::Timeout) => continue,
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(conclude(&session.end_of_input())),
        };
        let answer = session.line(&line);
        output::emit(json_line(
            &answer.as_ref().map_or_else(|error| failure(error, error.to_string()), success),
        )?)?;
        match answer {
            Ok(Answer::Ended(outcome)) => return Ok(warn_and_exit(&outcome)),
            Ok(Answer::Cancelled) => break,
            _ => {}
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

/// Of a line that is too long, this keeps only enough for the session to refuse it.
fn read_line(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    input.take(Session::MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    if line.len() > Session::MAX_LINE_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok((!line.is_empty()).then_some(line))
}

fn success(answer: &Answer) -> Value {
    match answer {
        Answer::Done | Answer::Cancelled => json!({ "ok": true }),
        Answer::Skipped(reason) => {
            json!({ "ok": false, "kind": "skipped", "message": reason, "error": reason })
        }
        Answer::Started { pid, folder } => {
            json!({ "ok": true, "pid": pid, "folder": folder.to_string_lossy() })
        }
        Answer::Frame(frame) => json!({ "ok": true, "frame": FrameJson::from(frame) }),
        Answer::Screen(frame) => json!({ "ok": true, "screen": FrameJson::from(frame) }),
        Answer::Text(text) => json!({ "ok": true, "text": text }),
        Answer::Reports(reports) => json!({ "ok": true, "reports": reports }),
        Answer::Exit(exit) => json!({ "ok": true, "exit": exit.map(ExitJson::from) }),
        Answer::Ended(outcome) => match (&outcome.verdict, outcome.error()) {
            (Verdict::Skipped(reason), _) => success(&Answer::Skipped(reason.clone())),
            (verdict, None) => json!({ "ok": true, "updated": matches!(verdict, Verdict::Updated) }),
            (verdict, Some(error)) => {
                let mut answer = failure(error, outcome.explain(false));
                if matches!(verdict, Verdict::Mismatch(_)) {
                    answer["kind"] = "mismatch".into();
                }
                answer
            }
        },
    }
}

fn failure(error: &Error, text: String) -> Value {
    // Spelled out, since these words are promised and the variants' names are not.
    let kind = match error.kind() {
        ErrorKind::Invalid => "invalid",
        ErrorKind::Launch => "launch",
        ErrorKind::Timeout => "timeout",
        ErrorKind::Unstable => "unstable",
        ErrorKind::Unmet => "unmet",
        ErrorKind::Input => "input",
        ErrorKind::Exited => "exited",
        ErrorKind::Crashed => "crashed",
        ErrorKind::Limit => "limit",
        ErrorKind::Interrupted => "interrupted",
        _ => "io",
    };
    json!({ "ok": false, "kind": kind, "message": error.message(), "error": text })
}

/// Gives the verdict to a client that may have read no answer.
fn conclude(outcome: &Outcome) -> ExitCode {
    match &outcome.verdict {
        Verdict::Skipped(reason) => output::warning(&format!("skipped: {reason}")),
        _ if outcome.error().is_some() => output::error(&outcome.explain(false)),
        _ => {}
    }
    warn_and_exit(outcome)
}

fn warn_and_exit(outcome: &Outcome) -> ExitCode {
    outcome.warnings.iter().for_each(|warning| output::warning(warning));
    match outcome.verdict {
        Verdict::Passed | Verdict::Updated | Verdict::Skipped(_) => ExitCode::SUCCESS,
        Verdict::Failed(_) | Verdict::Mismatch(_) => ExitCode::from(crate::FAILED),
        Verdict::Invalid(_) => ExitCode::from(crate::BAD_USAGE),
    }
}
