//! keyproof.toml: where a project keeps its scripts and snapshots, and its defaults.

use std::path::{Path, PathBuf};
use std::time::Duration;

use toml::de::{DeTable, DeValue};

use crate::error::{Error, Location, Result};
use crate::files::{folder_of, read_text, resolved, shortened};
use crate::model::time::parse_timeout;
use crate::model::{Settle, Setup};
use crate::settle::method_from_env;

pub(crate) const FILE_NAME: &str = "keyproof.toml";
const MAX_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
enum Key {
    Scripts,
    Snapshots,
    Timeout,
    Settle,
}

const KEYS: [(&str, Key); 4] = [
    ("scripts", Key::Scripts),
    ("snapshots", Key::Snapshots),
    ("timeout", Key::Timeout),
    ("settle", Key::Settle),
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
            locate(Error::invalid(error.message()), error.span().map_or(0, |span| span.start))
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
            config
                .set(known, &name, value.get_ref(), root)
                .map_err(|error| locate(error, value.span().start))?;
        }
        Ok(config)
    }

    fn set(&mut self, key: Key, name: &str, value: &DeValue<'_>, root: &Path) -> Result<()> {
        let value =
            value.as_str().ok_or_else(|| Error::invalid(format!("`{name}` must be a string in quotes")))?;
        match key {
            Key::Scripts => self.scripts = Some(resolved(&root.join(value))),
            Key::Snapshots => self.snapshots = Some(resolved(&root.join(value))),
            Key::Timeout => self.timeout = Some(parse_timeout(value)?),
            Key::Settle => self.settle = Some(Settle::parse(value)?),
        }
        Ok(())
    }

    /// Fills in what neither the script nor the environment says.
    pub(crate) fn apply(&self, setup: &mut Setup) -> Result<()> {
        setup.timeout = setup.timeout.or(self.timeout);
        setup.settle = setup.settle.or(method_from_env()?).or(self.settle);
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
            ("scripts = “x”", "curly quotes"),
        ] {
            let error = parse(text).unwrap_err().to_string();
            assert!(error.contains(wanted), "{error}");
        }
    }
}
