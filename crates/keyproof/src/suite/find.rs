//! Finding scripts and snapshots on disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::config::Config;
use super::walk::{Found, Links, ends_with, files_below};
use crate::error::{Error, Result};
use crate::files::{folder_of, resolved, shortened};
use crate::text::shown;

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
pub(crate) fn find_scripts(paths: &[PathBuf]) -> Result<Found> {
    // Such a script is most often one that was just recorded.
    let here =
        paths.is_empty().then(|| std::fs::read_dir(".").ok()).flatten().into_iter().flatten().flatten();
    let unchosen = here.map(|entry| shortened(&entry.path())).filter(|path| {
        ends_with(path, ".keys") && path.is_file() && !path.to_string_lossy().starts_with('.')
    });
    let paths = paths_or_default(paths)?;
    let (mut scripts, mut warnings) = (Vec::new(), Vec::new());
    for path in &paths {
        match path.metadata().map_err(|error| unreadable(path, &error))? {
            file if file.is_dir() => {
                let found = files_below(path, ".keys", Links::Follow)?;
                scripts.extend(found.files);
                warnings.extend(found.warnings);
            }
            _ => scripts.push(shortened(path)),
        }
    }
    warnings.extend(unchosen.filter(|script| !scripts.contains(script)).map(|script| {
        let script = shown(&script);
        format!("{script} is outside the `scripts` folder of keyproof.toml, so it does not run")
    }));
    let mut seen = BTreeSet::new();
    scripts.retain(|script| seen.insert(resolved(script)));
    if scripts.is_empty() {
        let places: Vec<String> = paths.iter().map(|path| format!("`{}`", path.display())).collect();
        let error = Error::invalid(format!("found no .keys script in {}", places.join(", ")));
        return Err(warnings
            .iter()
            .fold(error, Error::note)
            .help("`keyproof record -o first.keys -- PROGRAM` makes one"));
    }
    Ok(Found { files: scripts, warnings })
}

/// The files ending in `.snap` or `.snap.new` that `paths` name, hold, or have scripts for.
pub(super) fn snapshot_files(paths: &[PathBuf], ending: &str, links: Links) -> Result<BTreeSet<PathBuf>> {
    let mut files = BTreeSet::new();
    let here = [PathBuf::from(".")];
    let paths = [paths_or_default(paths)?.as_slice(), if paths.is_empty() { &here } else { &[] }].concat();
    for path in paths.iter().map(|path| resolved(path)) {
        if !path.is_dir() {
            let snapshot = accepted_path_for(&path)?;
            let file = if ending == ".snap" { snapshot } else { snapshot.with_extension("snap.new") };
            match path.metadata() {
                _ if file.is_file() => _ = files.insert(shortened(&file)),
                Ok(_) => {}
                Err(error) => return Err(Error::file("read", &shortened(&path), error)),
            }
            continue;
        }
        files.extend(files_below(&path, ending, links)?.files);
        if let Some(mirror) = mirror_of(&path)?.filter(|mirror| mirror.is_dir()) {
            files.extend(files_below(&mirror, ending, links)?.files);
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

/// The folder in which the settings keep the snapshots of a folder of scripts.
fn mirror_of(folder: &Path) -> Result<Option<PathBuf>> {
    let Config { scripts, snapshots, .. } = Config::find(folder)?;
    Ok(scripts
        .zip(snapshots)
        .and_then(|(scripts, snapshots)| Some(snapshots.join(folder.strip_prefix(scripts).ok()?))))
}

/// The files and folders in which the snapshots of `paths` are, whether or not they exist.
pub(super) fn snapshot_places(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut places = Vec::from_iter(paths.is_empty().then(|| resolved(Path::new("."))));
    for path in paths_or_default(paths)?.iter().map(|path| resolved(path)) {
        if path.is_dir() {
            places.extend(mirror_of(&path)?.into_iter().chain([path]));
        } else {
            places.push(resolved(&accepted_path_for(&path)?));
        }
    }
    Ok(places)
}

/// Other runners take part of a test's name where keyproof takes a path.
fn unreadable(path: &Path, cause: &std::io::Error) -> Error {
    let error = Error::file("read", path, cause);
    if path.extension().is_none() && path.components().count() == 1 {
        let name = path.display();
        return error
            .help(format!("`keyproof test --filter {name}` runs the scripts with that in their path"));
    }
    error
}
