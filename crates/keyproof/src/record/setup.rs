//! The set-up directives of a new script. Paths on the command line start from the current folder,
//! and those in a script from its own.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use keyproof_vt::Size;

use super::Request;
use crate::error::{Error, Result};
use crate::files::{copied_name, folder_of, resolved};
use crate::model::time::parse_timeout;
use crate::model::{Clock, Directive, Setup, Variable};
use crate::process::launch::find_program;
use crate::script::Script;
use crate::script::print::{Printed, print};
use crate::suite::Config;
use crate::suite::already_said::AlreadySaid;
use crate::suite::relocate::Relocation;

impl Request {
    /// The size that was asked for, or that the `setup` of keyproof.toml gives the script.
    pub fn fixed_size(&self) -> Result<Option<Size>> {
        let size =
            |directive: &Directive| if let Directive::Size(size) = *directive { Some(size) } else { None };
        Ok(self.size.or(AlreadySaid::at(&self.path)?.directives.iter().find_map(size)))
    }

    /// The script, with no steps yet.
    pub(super) fn script(&self, size: Size) -> Result<Script> {
        let (here, path) = (Setup::new("."), &self.path);
        let said = AlreadySaid::at(path)?;
        let (program, arguments) = (self.command.first(), self.command.get(1..).unwrap_or_default());
        if program.is_none() && !said.directives.iter().any(|line| matches!(line, Directive::Run { .. })) {
            return Err(Error::invalid("there is no program to record")
                .help("name one after `--`, or put a `run` in the `setup` of keyproof.toml"));
        }
        if program.is_some_and(|program| program == "cargo")
            && arguments.first().is_some_and(|first| first == "run")
        {
            return Err(Error::invalid("`cargo run` cannot work in a test's fresh folder and home")
                .help("run `cargo build`, then record target/debug/NAME"));
        }
        if let Some(missing) = self.copies.iter().chain(&self.cwd).find(|path| !path.exists()) {
            return Err(Error::invalid(format!("{} does not exist", missing.display())));
        }
        // Looked for from here, a missing program is named as the user wrote it.
        if let Some(program) = program
            && (program.as_bytes().contains(&b'/') || Path::new(program).is_file())
        {
            find_program(&here, program)?;
        }
        let mut copies = Copies(self.copies.clone());
        let adopt = |argument: &OsString| {
            if self.cwd.is_some() { Ok(argument.clone()) } else { copies.adopt(argument) }
        };
        let args = arguments.iter().map(adopt).collect::<Result<Vec<OsString>>>()?;

        let run = program.map(|program| Directive::Run { program: program.clone(), args });
        let mut directives: Vec<Directive> = run.into_iter().chain([Directive::Size(size)]).collect();
        directives.extend(self.term.clone().map(|term| Directive::Term(vec![term])));
        for assignment in &self.env {
            directives.push(Directive::Env(vec![Variable::parse(assignment.clone())?]));
        }
        directives.extend(copies.0.into_iter().map(|path| Directive::Copy(vec![path])));
        directives.extend(self.cwd.clone().map(Directive::Cwd));
        directives.extend(self.timeout.as_deref().map(parse_timeout).transpose()?.map(Directive::Timeout));
        directives.extend(self.real_clock.then_some(Directive::Clock(Clock::Real)));
        if self.keep_pauses {
            let no_delay = Duration::ZERO;
            directives.extend([
                Directive::Clock(Clock::Virtual),
                Directive::KeyDelay(no_delay),
                Directive::SnapDelay(no_delay),
            ]);
        }

        let relocation = Relocation::new(&here, path);
        let moved: Vec<Directive> = directives
            .into_iter()
            .flat_map(|directive| said.rest_of(relocation.directive(directive)))
            .collect();
        // The script has no lines yet that an error could point at.
        let mut script = Config::find(folder_of(path))?
            .script(&print(moved.iter().map(Printed::Directive)), path)
            .map_err(|error| Error::invalid(error.message()))?;
        // A person types in real time, whichever clock `setup` gives the replays.
        if !self.keep_pauses {
            script.setup.clock = None;
        }
        Ok(script)
    }
}

/// What is copied into the working folder, each under its own name.
struct Copies(Vec<PathBuf>);

impl Copies {
    /// If `argument` is a file of the project, or `--option=FILE`, has that copied and names the copy.
    fn adopt(&mut self, argument: &OsStr) -> Result<OsString> {
        let bytes = argument.as_bytes();
        let equals = bytes.iter().position(|&byte| byte == b'=').filter(|_| bytes.starts_with(b"-"));
        let (option, value) = bytes.split_at(equals.map_or(0, |at| at + 1));
        let path = Path::new(OsStr::from_bytes(value));
        let full = resolved(path);
        // `.` and `..` are as good in the fresh folder, and /dev/null is the same from anywhere.
        let portable =
            path.file_name().is_none() || path.is_absolute() && !full.starts_with(resolved(Path::new(".")));
        if portable || !(path.is_file() || path.is_dir()) {
            return Ok(argument.to_owned());
        }
        let mut adopted = OsStr::from_bytes(option).to_owned();
        let copy = match self.place_of(&full) {
            Some(copy) => copy,
            None => self.add(path)?,
        };
        // As it was written, a name such as `./-x` or `docs/` may mean more to the program.
        let same = path.strip_prefix(".").unwrap_or(path) == copy;
        adopted.push(if same { path } else { &copy });
        Ok(adopted)
    }

    /// Where a file will be in the working folder, if it is already among the copies or inside one.
    fn place_of(&self, full: &Path) -> Option<PathBuf> {
        self.0.iter().find_map(|copy| {
            let name = PathBuf::from(copied_name(copy).unwrap_or_default());
            Some(name.iter().chain(full.strip_prefix(resolved(copy)).ok()?).collect())
        })
    }

    fn add(&mut self, path: &Path) -> Result<PathBuf> {
        // A trailing `/.` would copy only the folder's contents.
        let path: PathBuf = path.components().collect();
        if let Some(other) = self.0.iter().find(|copy| copied_name(copy) == path.file_name()) {
            let both = format!("{} and {}", other.display(), path.display());
            return Err(Error::invalid(format!("{both} would have the same name in the working folder"))
                .help("`--copy` the folders that hold them, or use `--cwd .`"));
        }
        let name = path.file_name().unwrap_or_default().into();
        self.0.push(path);
        Ok(name)
    }
}
