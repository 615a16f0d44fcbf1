//! A line of a script in, a line of JSON out. docs/drive.md is the protocol.

use std::path::Path;

use serde_json::{Value, json};

use super::options;
use crate::error::{Error, ErrorKind, Result};
use crate::export::json::{ExitJson, FrameJson};
use crate::export::{Case, json_line};
use crate::suite::{Answer, Session, Verdict};

/// A test whose lines come one at a time. Dropping it ends the program.
pub struct Driver(Session);

impl Driver {
    /// The longest line that is taken.
    pub const MAX_LINE_BYTES: usize = Session::MAX_LINE_BYTES;

    /// A test with no lines yet. The two flags are those of a [`Runner`](super::Runner).
    pub fn new(update: bool, strict: bool) -> Self {
        Self(Session::new(options(update, strict)))
    }

    /// Does what a line says. Returns the answer and, if the line ended the test, how that fared.
    pub fn line(&mut self, line: &[u8]) -> Result<(String, Option<Case>)> {
        let answer = self.0.line(line);
        let json =
            json_line(&answer.as_ref().map_or_else(|error| failure(error, error.to_string()), success))?;
        let case = match answer {
            Ok(Answer::Ended(outcome)) => Some(Case::from(&*outcome)),
            Ok(Answer::Cancelled) => Some(Case::not_run(Path::new(""), "the test was cancelled")),
            _ => None,
        };
        Ok((json, case))
    }

    /// The verdict for a client that may not have read the answers, and so fails if any line did.
    pub fn end_of_input(self) -> Case {
        Case::from(&self.0.end_of_input())
    }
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
        ErrorKind::Io => "io",
    };
    json!({ "ok": false, "kind": kind, "message": error.message(), "error": text })
}
