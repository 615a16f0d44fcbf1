//! Finding scripts and snapshots on disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::config::Config;
use crate::error::{Error, Result};
use crate::files::{folder_of, resolved, shortened};
use crate::snapshot::{SnapshotFile, pending_path};

fn ends_with(path: &Path, ending: &str) -> bool {
    path.to_string_lossy().to_ascii_lowercase().ends_with(ending)
}

/// Whether a search takes this in: it leaves out what is hidden, and build output.
pub(crate) fn is_searched(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let built =
        entry.file_type().is_dir() && (name == "node_modules" || entry.path().join("CACHEDIR.TAG").exists());
    entry.depth() == 0 || !name.starts_with('.') && !built
}

/// The files below `folder` whose names end so.
fn files_below(folder: &Path, ending: &str) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_searched) {
        let entry = entry.map_err(|error| Error::file("search", folder, error))?;
        if ends_with(entry.path(), ending) && entry.path().is_file() {
            files.push(shortened(entry.path()));
        }
    }
    Ok(files)
}

/// `paths`, or if there are none, the project's scripts folder or the part of it that we stand in.
fn paths_or_default(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if !paths.is_empty() {
        return Ok(paths.to_vec());
    }
    let here = Path::new(".");
    let scripts = Config::find(here)?.scripts.filter(|scripts| !resolved(here).starts_with(scripts));
    Ok(vec![scripts.map_or_else(|| here.to_owned(), |scripts| shortened(&scripts))])
}

/// The scripts that `paths` name or hold, each once. Finding none is an error.
pub fn find_scripts(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let paths = paths_or_default(paths)?;
    let mut scripts = Vec::new();
    for path in &paths {
        match path.metadata().map_err(|error| Error::file("read", path, error))? {
            file if file.is_dir() => scripts.extend(files_below(path, ".keys")?),
            _ => scripts.push(shortened(path)),
        }
    }
    let mut seen = BTreeSet::new();
    scripts.retain(|script| seen.insert(resolved(script)));
    if scripts.is_empty() {
        let places: Vec<String> = paths.iter().map(|path| format!("`{}`", path.display())).collect();
        return Err(Error::invalid(format!("found no .keys script in {}", places.join(", ")))
            .help("`keyproof record -o first.keys -- PROGRAM` makes one"));
    }
    Ok(scripts)
}

/// The files ending in `.snap` or `.snap.new` that `paths` name, hold, or have scripts for.
pub(super) fn snapshot_files(paths: &[PathBuf], ending: &str) -> Result<BTreeSet<PathBuf>> {
    let mut files = BTreeSet::new();
    let here = [PathBuf::from(".")];
    let paths = [paths_or_default(paths)?.as_slice(), if paths.is_empty() { &here } else { &[] }].concat();
    for path in paths.iter().map(|path| resolved(path)) {
        if !path.is_dir() {
            let snapshot = accepted_path_for(&path)?;
            let file = if ending == ".snap" { snapshot } else { pending_path(&snapshot) };
            match path.metadata() {
                _ if file.is_file() => _ = files.insert(shortened(&file)),
                Ok(_) => {}
                Err(error) => return Err(Error::file("read", &shortened(&path), error)),
            }
            continue;
        }
        files.extend(files_below(&path, ending)?);
        let Config { scripts, snapshots, .. } = Config::find(&path)?;
        let mirror = || Some(snapshots?.join(path.strip_prefix(scripts?).ok()?));
        if let Some(mirror) = mirror().filter(|mirror| mirror.is_dir()) {
            files.extend(files_below(&mirror, ending)?);
        }
    }
    Ok(files)
}

/// The `.snap` that goes with a script, a pending snapshot, or itself.
fn accepted_path_for(path: &Path) -> Result<PathBuf> {
    Ok(match path {
        _ if ends_with(path, ".snap") => path.to_owned(),
        _ if ends_with(path, ".snap.new") => path.with_extension(""),
        _ => Config::find(folder_of(path))?.snapshot_of(path),
    })
}

pub(super) fn is_from_script(snapshot: &Path) -> bool {
    SnapshotFile::read(snapshot).is_ok_and(|read| read.is_some_and(|snapshot| snapshot.from_script))
}

/// The snapshots of `paths` whose script is gone.
pub fn find_orphans(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut orphans = Vec::new();
    for snapshot in snapshot_files(paths, ".snap")? {
        let script = Config::find(folder_of(&snapshot))?.script_of(&snapshot);
        let exists =
            |script: PathBuf| ["keys", "KEYS", "Keys"].iter().any(|end| script.with_extension(end).exists());
        if !script.is_some_and(exists) && is_from_script(&snapshot) {
            orphans.push(snapshot);
        }
    }
    Ok(orphans)
}
