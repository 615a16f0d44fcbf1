//! keyproof.toml: where a project keeps its scripts and snapshots, and its defaults.

use std::path::{Path, PathBuf};
use std::time::Duration;

use toml::de::{DeTable, DeValue};

use crate::error::{Error, Location, Result};
use crate::files::{folder_of, read_text, resolved, shortened};
use crate::model::time::parse_timeout;
use crate::model::{Directive, Settle};
use crate::script::{Parser, Script, SharedSetup};
use crate::settle::method_from_env;

pub(crate) const FILE_NAME: &str = "keyproof.toml";
const MAX_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
enum Key {
    Scripts,
    Snapshots,
    Timeout,
    Settle,
    Setup,
}

const KEYS: [(&str, Key); 5] = [
    ("scripts", Key::Scripts),
    ("snapshots", Key::Snapshots),
    ("timeout", Key::Timeout),
    ("settle", Key::Settle),
    ("setup", Key::Setup),
];

/// The folder beside a script that holds its snapshot, unless the settings name another.
const BESIDE: &str = "snapshots";

/// The settings that hold in some folder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    /// Where the scripts are. `None` if there is no keyproof.toml.
    pub(super) scripts: Option<PathBuf>,
    /// The folder that mirrors `scripts` with their snapshots.
    pub(super) snapshots: Option<PathBuf>,
    timeout: Option<Duration>,
    settle: Option<Settle>,
    /// It is parsed with each script, since its paths must read from that script's folder.
    setup: Option<SharedSetup>,
}

impl Config {
    /// The settings of the nearest keyproof.toml in or above `folder`.
    pub(crate) fn find(folder: &Path) -> Result<Self> {
        let found =
            resolved(folder).ancestors().map(|folder| folder.join(FILE_NAME)).find(|file| file.is_file());
        let Some(file) = found else { return Ok(Self::default()) };
        Self::parse(&read_text(&shortened(&file), MAX_BYTES)?, &file)
    }

    fn parse(text: &str, file: &Path) -> Result<Self> {
        let locate = |error: Error, offset: usize| {
            let before = text.get(..offset).unwrap_or(text);
            let line = before.matches('\n').count() + 1;
            let column = Some(before.chars().rev().take_while(|&c| c != '\n').count() + 1);
            let text = text.lines().nth(line - 1).unwrap_or_default().to_owned();
            let curly = text.contains(['“', '”', '‘', '’']);
            let error = error.at(Location { file: shortened(file), line, column, text });
            if curly { error.help("this line has curly quotes; use straight ones") } else { error }
        };
        let table = DeTable::parse(text).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            let is_escape = text.as_bytes()[..at.min(text.len())].ends_with(b"\\");
            let error = locate(Error::invalid(error.message()), at);
            if is_escape {
                error.help("a string between ' or ''' keeps its backslashes as they are")
            } else {
                error
            }
        })?;
        let root = folder_of(file);
        let mut config = Self { scripts: Some(root.to_owned()), ..Self::default() };
        for (key, value) in table.get_ref() {
            let name = key.get_ref().to_ascii_lowercase();
            let Some(&(_, known)) = KEYS.iter().find(|(known, _)| *known == name) else {
                let names = KEYS.map(|(name, _)| name);
                let error = Error::invalid(format!("unknown setting `{}`", key.get_ref()));
                let error =
                    error.help(format!("the settings are {}", names.join(", "))).suggest(&name, names);
                return Err(locate(error, key.span().start));
            };
            let (before, written) = text.split_at(value.span().start);
            // TOML drops a newline that follows the opening quotes.
            let starts_below = written.starts_with("\"\"\"\n") || written.starts_with("'''\n");
            let line = before.matches('\n').count() + 1 + usize::from(starts_below);
            config
                .set(known, &name, value.get_ref(), file, line)
                .map_err(|error| locate(error, value.span().start))?;
        }
        Ok(config)
    }

    /// The value's text begins on `first_line` of `file`.
    fn set(
        &mut self,
        key: Key,
        name: &str,
        value: &DeValue<'_>,
        file: &Path,
        first_line: usize,
    ) -> Result<()> {
        let root = folder_of(file);
        let value =
            value.as_str().ok_or_else(|| Error::invalid(format!("`{name}` must be a string in quotes")))?;
        match key {
            Key::Scripts => self.scripts = Some(resolved(&root.join(value))),
            Key::Snapshots => self.snapshots = Some(resolved(&root.join(value))),
            Key::Timeout => self.timeout = Some(parse_timeout(value)?),
            Key::Settle => self.settle = Some(Settle::parse(value)?),
            Key::Setup => {
                self.setup = Some(SharedSetup { file: file.to_owned(), first_line, text: value.to_owned() })
            }
        }
        Ok(())
    }

    /// Parses text that is, or is going to be, the script `path`, under these settings.
    pub(crate) fn script(&self, text: &str, path: &Path) -> Result<Script> {
        let mut parser = Parser::new(path);
        self.begin(&mut parser)?;
        parser.text(text)?;
        let mut script = parser.finish()?;
        self.apply(&mut script)?;
        Ok(script)
    }

    /// Gives a parser the `setup`, before the first line of its script.
    pub(crate) fn begin(&self, parser: &mut Parser) -> Result<()> {
        self.setup.iter().try_for_each(|setup| parser.shared_setup(setup))
    }

    /// Fills in what neither the script, the environment nor `setup` says.
    pub(crate) fn apply(&self, script: &mut Script) -> Result<()> {
        let setup = &mut script.setup;
        setup.timeout = setup.timeout.or(self.timeout);
        let has_own = script.directives.iter().any(|line| matches!(line.item, Directive::Settle(_)));
        setup.settle = method_from_env()?.filter(|_| !has_own).or(setup.settle).or(self.settle);
        Ok(())
    }

    /// The snapshot file of a script.
    pub(crate) fn snapshot_of(&self, script: &Path) -> PathBuf {
        let script = resolved(script);
        let mirrored =
            || Some(self.snapshots.as_ref()?.join(script.strip_prefix(self.scripts.as_ref()?).ok()?));
        let beside = || folder_of(&script).join(BESIDE).join(script.file_name().unwrap_or_default());
        shortened(&mirrored().unwrap_or_else(beside).with_extension("snap"))
    }

    /// The script that a snapshot file would belong to, whether or not that exists.
    pub(crate) fn script_of(&self, snapshot: &Path) -> Option<PathBuf> {
        let snapshot = resolved(snapshot);
        let mirrored =
            || Some(self.scripts.as_ref()?.join(snapshot.strip_prefix(self.snapshots.as_ref()?).ok()?));
        let folder = folder_of(&snapshot);
        let beside =
            || Some(folder.parent().filter(|_| folder.ends_with(BESIDE))?.join(snapshot.file_name()?));
        Some(shortened(&mirrored().or_else(beside)?.with_extension("keys")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Config> {
        Config::parse(text, Path::new("/project/keyproof.toml"))
    }

    #[test]
    fn snapshots_mirror_the_scripts_folder_and_lie_beside_any_other_script() {
        let config = parse("Scripts = 'keys'\nSNAPSHOTS = 'shots'").unwrap();
        for (script, snapshot) in [
            ("/project/keys/a/v1.2.keys", "/project/shots/a/v1.2.snap"),
            ("/project/other/b.keys", "/project/other/snapshots/b.snap"),
        ] {
            assert_eq!(config.snapshot_of(Path::new(script)), Path::new(snapshot));
            assert_eq!(config.script_of(Path::new(snapshot)).unwrap(), Path::new(script));
        }
    }

    #[test]
    fn a_mistake_is_placed_and_explained() {
        for (text, wanted) in [
            ("\nsnapshot = 'x'", "keyproof.toml:2:1: unknown setting `snapshot`"),
            ("timeout = 10", "keyproof.toml:1:11: `timeout` must be a string"),
            ("timeout = '10'", "give a unit"),
            ("setup = \"\"\"\nmask /\\d/\n\"\"\"", "keeps its backslashes"),
            ("scripts = “x”", "curly quotes"),
        ] {
            let error = parse(text).unwrap_err().to_string();
            assert!(error.contains(wanted), "{error}");
        }
    }
}
