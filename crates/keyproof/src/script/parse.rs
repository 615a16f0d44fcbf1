//! Parsing a whole script: which line may come where, and how much a script may ask for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use keyproof_vt::Size;

use super::advice;
use super::include::{Origin, OtherFile, SharedSetup, overrides};
use super::keyword::{IncludeKeyword, Keyword, SetupKeyword, StepKeyword};
use super::words::Words;
use super::{Line, MAX_BYTES, Script, directives, steps};
use crate::error::{Error, ErrorKind, Location, Result};
use crate::files::folder_of;
use crate::model::{Directive, Setup, Step};

const MAX_FRAMES: usize = 10_000;

/// All frames are held until the script ends, so their total area is bounded too.
const MAX_FRAME_CELLS: usize = 50_000_000;

/// Files that include each other many times over could otherwise take very long to read.
const MAX_INCLUDES: usize = 10_000;

/// Reads a script a line at a time.
#[derive(Clone)]
pub(crate) struct Parser {
    /// The script so far. Its `text` is left to the caller.
    pub(crate) script: Script,
    /// Each file that an `include` has named, even one that could not be read.
    pub(crate) included: Vec<PathBuf>,
    included_bytes: usize,
    /// The directives so far that may come only once.
    seen_once: Vec<Line<SetupKeyword>>,
    frames: usize,
    frame_cells: usize,
    /// The screen's size after the last `resize`.
    resized: Option<Size>,
}

/// What one line says.
enum Item {
    Directive(Directive),
    Step(Step),
    Include(Arc<OtherFile>, String),
}

impl Parser {
    /// For the script that is, or is going to be, the file `path`.
    pub(crate) fn new(path: &Path) -> Self {
        let script = Script {
            path: path.to_owned(),
            text: String::new(),
            steps: Vec::new(),
            run_line: 0,
            shared: Vec::new(),
            directives: Vec::new(),
            setup: Setup::new(folder_of(path)),
        };
        Self {
            script,
            included: Vec::new(),
            included_bytes: 0,
            seen_once: Vec::new(),
            frames: 0,
            frame_cells: 0,
            resized: None,
        }
    }

    /// Reads the `setup` of keyproof.toml. It comes before any line of the script.
    pub(crate) fn shared_setup(&mut self, shared: &SharedSetup) -> Result<()> {
        let file = Arc::new(OtherFile::of_setup(shared, &self.script.path));
        self.other_file(1, &file, shared.first_line, &shared.text)?;
        self.script.shared = std::mem::take(&mut self.script.directives);
        self.seen_once.clear();
        Ok(())
    }

    /// Reads the whole text of the script.
    pub(crate) fn text(&mut self, text: &str) -> Result<()> {
        text.clone_into(&mut self.script.text);
        (1..).zip(text.lines()).try_for_each(|(number, line)| self.line(number, line))
    }

    /// Reads one line of the script, and all that it includes.
    pub(crate) fn line(&mut self, number: usize, text: &str) -> Result<()> {
        self.any_line(Line::new(number, ()), text)
    }

    pub(crate) fn finish(self) -> Result<Script> {
        let script = self.script;
        if script.run_line == 0 {
            let first = script.location(script.steps.first().map_or(1, |line| line.number));
            return Err(Error::invalid("the script has no `run` line")
                .at(Location { column: Some(1), ..first })
                .help("begin it with `run PROGRAM`"));
        }
        Ok(script)
    }

    /// Reads the lines that stand for line `number` of the script. The first is line `first` of their file.
    fn other_file(&mut self, number: usize, file: &Arc<OtherFile>, first: usize, text: &str) -> Result<()> {
        (first..).zip(text.lines()).try_for_each(|(line, text)| {
            let origin = Origin { file: file.clone(), line, text: text.to_owned() };
            self.any_line(Line { number, origin: Some(Arc::new(origin)), item: () }, text)
        })
    }

    fn any_line(&mut self, place: Line<()>, text: &str) -> Result<()> {
        let (path, number) = self.script.file_and_line(&place);
        let path = path.to_owned();
        let mut words = Words::new(&path, number, text);
        if !words.more() {
            return Ok(());
        }
        let item = self.item(&place, &mut words).and_then(|item| words.end().map(|()| item));
        let locate =
            |error: Error| if error.line().is_some() { error } else { place.with_trail(words.locate(error)) };
        match item.map_err(locate)? {
            Item::Directive(directive) => self.add_directive(place.with(directive)),
            Item::Step(step) => {
                if let Step::TypeEnv(name) = &step {
                    self.script.setup.secret_variables.push(name.clone());
                }
                self.script.steps.push(place.with(step));
            }
            Item::Include(file, text) => self.other_file(place.number, &file, 1, &text)?,
        }
        Ok(())
    }

    fn item(&mut self, place: &Line<()>, words: &mut Words<'_>) -> Result<Item> {
        let step = if let Some(step) = steps::parse_modified(words)? {
            step
        } else {
            let first = words.text("a directive")?;
            if let Some(keyword) = SetupKeyword::find(&first) {
                self.check_place(place.with(keyword))?;
                return directives::parse(keyword, words).map(Item::Directive);
            }
            if IncludeKeyword::find(&first).is_some() {
                return self.include(place, &words.path()?);
            }
            let keyword = StepKeyword::find(&first).ok_or_else(|| {
                let known = StepKeyword::names().chain(SetupKeyword::names()).chain(IncludeKeyword::names());
                let error = Error::invalid(format!("unknown directive `{first:.60}`"));
                match advice::for_directive(&first) {
                    Some(help) => error.help(help),
                    None => error.suggest(&first, known),
                }
            })?;
            steps::parse(keyword, words)?
        };
        if place.origin.as_ref().is_some_and(|origin| origin.file.is_setup) {
            return Err(Error::invalid("`setup` holds only set-up directives, and this is a step")
                .help("put shared steps in a file, and `include` it in each script"));
        }
        self.count_frames(&step)?;
        Ok(Item::Step(step))
    }

    fn include(&mut self, place: &Line<()>, path: &Path) -> Result<Item> {
        let file = OtherFile::included(&self.script, place, path);
        self.included.push(file.path.clone());
        // An error in the file's encoding has its place there already.
        let text = file
            .read()
            .map_err(|error| if error.line().is_some() { file.with_trail(error) } else { error })?;
        self.included_bytes += text.len();
        if self.included.len() > MAX_INCLUDES || self.included_bytes as u64 > MAX_BYTES {
            let limit = format!("{MAX_INCLUDES} includes, or {} MiB of them in all", MAX_BYTES >> 20);
            return Err(Error::new(ErrorKind::Limit, format!("the script passes the limit of {limit}")));
        }
        Ok(Item::Include(Arc::new(file), text))
    }

    fn add_directive(&mut self, mut line: Line<Directive>) {
        if let Some(origin) = &line.origin {
            line.item = origin.file.rebase(line.item);
        }
        let Script { shared, directives, setup, run_line, .. } = &mut self.script;
        if matches!(line.item, Directive::Run { .. }) {
            *run_line = line.number;
        }
        let before = shared.len();
        shared.retain(|shared| !overrides(&line.item, &shared.item));
        if shared.len() < before {
            let secret_variables = std::mem::take(&mut setup.secret_variables);
            *setup = Setup { secret_variables, ..Setup::new(&setup.base) };
            shared.iter().chain(&*directives).for_each(|line| setup.apply(line.item.clone()));
        }
        setup.apply(line.item.clone());
        directives.push(line);
    }

    fn check_place(&mut self, line: Line<SetupKeyword>) -> Result<()> {
        let (keyword, name) = (line.item, line.item.name());
        if !self.script.steps.is_empty() && !keyword.may_stand_anywhere() {
            let error =
                Error::invalid(format!("`{name}` sets the test up, so it must come before the first step"));
            let first = &self.script.steps[0];
            let error = match &first.origin {
                Some(origin) => error.note(format!("the first step is at {}", origin.name())),
                None => error,
            };
            return Err(if keyword == SetupKeyword::Size {
                error.help("`resize` changes the size later")
            } else {
                error
            });
        }
        if let Some(first) = self.seen_once.iter().find(|line| line.item == keyword) {
            let (file, number) = self.script.file_and_line(first);
            let is_here = file == self.script.file_and_line(&line).0;
            let of_file = if is_here { String::new() } else { format!(" of {}", file.display()) };
            return Err(Error::invalid(format!("there is already a `{name}` on line {number}{of_file}")));
        }
        if keyword.comes_only_once() {
            self.seen_once.push(line);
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
