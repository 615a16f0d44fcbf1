//! A script that is parsed a line at a time, as `keyproof drive` reads it, and the requests among its lines.

use std::mem::take;
use std::path::PathBuf;

use super::keyword::{Keyword, RequestKeyword};
use super::parse::Parser;
use super::words::Words;
use super::{Script, expectations};
use crate::error::{Error, Result};
use crate::model::Source;

/// A line that only `keyproof drive` takes.
#[derive(Debug)]
pub(crate) enum Request {
    Start,
    Screen,
    Read(Source),
    Reports,
    Exit,
    Snapshot(PathBuf),
    End,
    Cancel,
}

/// What a line came to.
#[derive(Debug)]
pub(crate) enum Added {
    /// No step: it was a directive, a comment or blank.
    Nothing,
    /// The script's steps from this index on.
    Steps(usize),
    Request(Request),
}

pub(crate) struct GrowingScript {
    parser: Parser,
    /// The number of the last line.
    number: usize,
}

impl GrowingScript {
    pub(crate) fn new(parser: Parser) -> Self {
        Self { parser, number: 0 }
    }

    pub(crate) fn script(&self) -> &Script {
        &self.parser.script
    }

    /// The script, if its program can be started.
    pub(crate) fn whole(&self) -> Result<&Script> {
        if self.script().run_line == 0 {
            return Err(Error::invalid("there has been no `run` line").help("begin with `run PROGRAM`"));
        }
        if self.script().terms().len() > 1 {
            return Err(several_terms().help("keyproof.toml names several; choose one with `term`"));
        }
        Ok(self.script())
    }

    /// Parses the next line. One that is refused changes nothing. `is_running` refuses every directive.
    pub(crate) fn add(&mut self, line: &str, is_running: bool) -> Result<Added> {
        let line = line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        self.push(line);
        if !line.trim_start().starts_with(':') {
            return self.parse(line, is_running).map_err(|error| self.locate(error));
        }
        let mut words = Words::new(&self.script().path, self.number, line);
        request(&mut words).map(Added::Request).map_err(|error| words.locate(error))
    }

    /// Counts a line that cannot be parsed at all, and places the error there.
    pub(crate) fn refuse(&mut self, error: Error) -> Error {
        self.push("");
        self.locate(error)
    }

    /// Places an error at the last line, unless it has a place.
    pub(crate) fn locate(&self, error: Error) -> Error {
        if error.line().is_some() { error } else { error.at(self.script().location(self.number)) }
    }

    pub(crate) fn forget_steps_from(&mut self, index: usize) {
        self.parser.script.steps.truncate(index);
    }

    fn push(&mut self, line: &str) {
        self.number += 1;
        self.parser.script.text.extend([line, "\n"]);
    }

    /// Tries the line on a copy of the parser. What grows with each line is set aside, and not copied.
    fn parse(&mut self, line: &str, is_running: bool) -> Result<Added> {
        let (mut steps, text) = (take(&mut self.parser.script.steps), take(&mut self.parser.script.text));
        let mut trial = self.parser.clone();
        let parsed = trial.line(self.number, line).and_then(|()| self.check(&trial.script, is_running));
        let first = steps.len();
        if parsed.is_ok() {
            steps.append(&mut trial.script.steps);
            self.parser = trial;
        }
        let added = if steps.len() > first { Added::Steps(first) } else { Added::Nothing };
        (self.parser.script.steps, self.parser.script.text) = (steps, text);
        parsed.map(|()| added)
    }

    /// What a file may have, and a program that is driven may not.
    fn check(&self, next: &Script, is_running: bool) -> Result<()> {
        if is_running && next.directives.len() > self.script().directives.len() {
            return Err(Error::invalid(
                "the program has started; a directive must come before the first step",
            ));
        }
        if next.terms().len() > 1 && next.terms() != self.script().terms() {
            return Err(several_terms());
        }
        Ok(())
    }
}

fn several_terms() -> Error {
    Error::invalid("a program that is driven runs under one terminal type")
}

fn request(words: &mut Words<'_>) -> Result<Request> {
    let name = words.text("a request")?;
    let unknown =
        || Error::invalid(format!("unknown request `{name:.60}`")).suggest(&name, RequestKeyword::names());
    let request = match RequestKeyword::find(&name).ok_or_else(unknown)? {
        RequestKeyword::Start => Request::Start,
        RequestKeyword::Screen => Request::Screen,
        RequestKeyword::Read => Request::Read(expectations::source(words, ":read")?),
        RequestKeyword::Reports => Request::Reports,
        RequestKeyword::Exit => Request::Exit,
        RequestKeyword::Snapshot => match words.path()? {
            path if path.extension().is_some_and(|end| end == "snap") => Request::Snapshot(path),
            _ => {
                return Err(Error::invalid(
                    "a snapshot's name must end in .snap, or `keyproof review` would miss it",
                ));
            }
        },
        RequestKeyword::End => Request::End,
        RequestKeyword::Cancel => Request::Cancel,
    };
    words.end().map(|()| request)
}
