//! Where insta, and so keyproof, puts a pending snapshot, and how it names a snapshot's source.

use std::env;
use std::path::{Path, PathBuf};

use toml::de::DeTable;

use crate::error::{Error, Result};
use crate::files::{folder_of, resolved, shortened};

const MANIFEST: &str = "Cargo.toml";

/// The root of the Cargo workspace that holds `folder`.
fn workspace_of(folder: &Path) -> Option<PathBuf> {
    if let Some(root) = env::var_os("INSTA_WORKSPACE_ROOT").filter(|root| !root.is_empty()) {
        return Some(resolved(Path::new(&root)));
    }
    let folder = resolved(folder);
    let packages: Vec<&Path> = folder.ancestors().filter(|folder| folder.join(MANIFEST).is_file()).collect();
    let nearest = *packages.first()?;
    let takes_it_in = |root: &&Path| {
        let text = std::fs::read_to_string(root.join(MANIFEST)).unwrap_or_default();
        let Ok(manifest) = DeTable::parse(&text) else { return false };
        let Some(workspace) = manifest.get_ref().get("workspace") else { return false };
        let excluded = workspace.get_ref().get("exclude").and_then(|list| list.get_ref().as_array());
        let mut excluded = excluded.into_iter().flatten().filter_map(|path| path.get_ref().as_str());
        !excluded.any(|path| nearest.starts_with(root.join(path)))
    };
    Some(packages.iter().copied().find(takes_it_in).unwrap_or(nearest).to_owned())
}

/// What a snapshot's header calls its script: the path from the workspace's root, where `cargo insta` looks
/// for it. Outside a workspace it is the file's name.
pub(super) fn source_of(script: &Path) -> PathBuf {
    let script = resolved(script);
    let relative = workspace_of(folder_of(&script)).and_then(|root| script.strip_prefix(root).ok());
    relative.unwrap_or_else(|| Path::new(script.file_name().unwrap_or_default())).to_owned()
}

/// The folder of `INSTA_PENDING_DIR`, and the root whose layout it mirrors.
pub(super) fn pending_folder() -> Option<(PathBuf, PathBuf)> {
    let folder = env::var_os("INSTA_PENDING_DIR").filter(|folder| !folder.is_empty())?;
    let here = Path::new(".");
    Some((resolved(Path::new(&folder)), workspace_of(here).unwrap_or_else(|| resolved(here))))
}

/// Where a new version of a snapshot waits for review.
pub(super) fn pending_path(snapshot: &Path) -> Result<PathBuf> {
    let beside = snapshot.with_extension("snap.new");
    let Some((folder, root)) = pending_folder() else { return Ok(beside) };
    match resolved(&beside).strip_prefix(&root) {
        Ok(relative) => Ok(shortened(&folder.join(relative))),
        Err(_) => Err(Error::invalid(format!(
            "INSTA_PENDING_DIR has no place for {}, which is outside {}",
            snapshot.display(),
            root.display()
        ))),
    }
}

/// Whether `cargo insta` finds the pending version of this snapshot when it searches a package.
pub(super) fn is_seen_by_cargo_insta(snapshot: &Path, package: &Path) -> bool {
    let (snapshot, package) = (resolved(snapshot), resolved(package));
    let is_passed_over = |folder: &Path| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with('.') || name == "target" || folder.join(MANIFEST).exists()
    };
    snapshot.starts_with(&package)
        && !snapshot.ancestors().skip(1).take_while(|&folder| folder != package).any(is_passed_over)
}
