//! Parsing a whole script: which line may come where, and how much a script may ask for.

use std::path::Path;

use keyproof_vt::Size;

use super::keyword::{Keyword, SetupKeyword, StepKeyword};
use super::words::Words;
use super::{Line, Script, directives, steps};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::files::folder_of;
use crate::model::{Setup, Step};

const MAX_FRAMES: usize = 10_000;

/// All frames are held until the script ends, so their total area is bounded too.
const MAX_FRAME_CELLS: usize = 50_000_000;

pub(super) fn script(text: &str, path: &Path) -> Result<Script> {
    let mut parser = Parser::new(text, path);
    for (number, line) in (1..).zip(text.lines()) {
        let mut words = Words::new(path, number, line);
        parser.line(number, &mut words).map_err(|error| words.locate(error))?;
    }
    let script = parser.script;
    if script.run_line == 0 {
        let first = script.location(script.steps.first().map_or(1, |line| line.number));
        return Err(Error::invalid("the script has no `run` line")
            .at(Location { column: Some(1), ..first })
            .help("begin it with `run PROGRAM`"));
    }
    Ok(script)
}

#[derive(Clone)]
pub(super) struct Parser {
    pub(super) script: Script,
    /// The directives so far that may come only once.
    seen_once: Vec<Line<SetupKeyword>>,
    frames: usize,
    frame_cells: usize,
    /// The screen's size after the last `resize`.
    resized: Option<Size>,
}

impl Parser {
    pub(super) fn new(text: &str, path: &Path) -> Self {
        let script = Script {
            path: path.to_owned(),
            text: text.to_owned(),
            steps: Vec::new(),
            run_line: 0,
            directives: Vec::new(),
            setup: Setup::new(folder_of(path)),
        };
        Self { script, seen_once: Vec::new(), frames: 0, frame_cells: 0, resized: None }
    }

    pub(super) fn line(&mut self, number: usize, words: &mut Words<'_>) -> Result<()> {
        if !words.more() {
            return Ok(());
        }
        if let Some(item) = steps::parse_modified(words)? {
            self.script.steps.push(Line { number, item });
            return words.end();
        }
        let first = words.text("a directive")?;
        if let Some(keyword) = SetupKeyword::find(&first) {
            self.check_place(keyword, number)?;
            let item = directives::parse(keyword, words)?;
            self.script.setup.apply(item.clone());
            self.script.directives.push(Line { number, item });
        } else if let Some(keyword) = StepKeyword::find(&first) {
            let item = steps::parse(keyword, words)?;
            self.count_frames(&item)?;
            if let Step::TypeEnv(name) = &item {
                self.script.setup.secret_variables.push(name.clone());
            }
            self.script.steps.push(Line { number, item });
        } else {
            let known = StepKeyword::names().chain(SetupKeyword::names());
            return Err(Error::invalid(format!("unknown directive `{first:.60}`")).suggest(&first, known));
        }
        words.end()
    }

    fn check_place(&mut self, keyword: SetupKeyword, number: usize) -> Result<()> {
        let name = keyword.name();
        if !self.script.steps.is_empty() && !keyword.may_stand_anywhere() {
            let error =
                Error::invalid(format!("`{name}` sets the test up, so it must come before the first step"));
            return Err(if keyword == SetupKeyword::Size {
                error.help("`resize` changes the size later")
            } else {
                error
            });
        }
        if let Some(first) = self.seen_once.iter().find(|line| line.item == keyword) {
            return Err(Error::invalid(format!("there is already a `{name}` on line {}", first.number)));
        }
        if keyword.comes_only_once() {
            self.seen_once.push(Line { number, item: keyword });
        }
        if keyword == SetupKeyword::Run {
            self.script.run_line = number;
        }
        Ok(())
    }

    fn count_frames(&mut self, step: &Step) -> Result<()> {
        if let Step::Resize(size) = step {
            self.resized = Some(*size);
        } else if let Step::Snap(_) = step {
            let (size, runs) = (self.resized.unwrap_or(self.script.setup.size), self.script.terms().len());
            self.frames += runs;
            self.frame_cells += runs * usize::from(size.cols) * usize::from(size.rows);
        }
        if self.frames > MAX_FRAMES || self.frame_cells > MAX_FRAME_CELLS {
            let limit =
                format!("{MAX_FRAMES} frames, or {} million cells in all", MAX_FRAME_CELLS / 1_000_000);
            return Err(Error::new(ErrorKind::Limit, format!("the script passes the limit of {limit}")));
        }
        Ok(())
    }
}
