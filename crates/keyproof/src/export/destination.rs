//! A file that the user named for output.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::{folder_of, write_atomically_with};

/// An output file in the making. Its body waits on disk, so memory does not grow with it, and a file
/// of the same name stays whole until the new one is.
#[derive(Debug)]
pub(crate) struct Destination {
    path: PathBuf,
    body: File,
    /// A link, pipe or device, such as /dev/stdout, is written to rather than replaced.
    in_place: bool,
}

impl Destination {
    /// Fails now, before any script has run, if the file cannot be written.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        // `--html login.keys` is a forgotten file name, and must not cost the script.
        if path
            .extension()
            .is_some_and(|end| ["keys", "snap"].iter().any(|ours| end.eq_ignore_ascii_case(ours)))
        {
            let name = path.display();
            return Err(Error::invalid(format!(
                "{name} is the name of a script or a snapshot; give the output a file of its own"
            )));
        }
        if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return Err(Error::file("write", path, "it is a folder"));
        }
        let in_place = path.symlink_metadata().is_ok_and(|file| !file.is_file());
        let folder = if in_place { std::env::temp_dir() } else { folder_of(path).to_owned() };
        let body = fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder));
        Ok(Self {
            path: path.to_owned(),
            body: body.map_err(|error| Error::file("write", path, error))?,
            in_place,
        })
    }

    /// Adds to the body.
    pub(crate) fn append(&mut self, text: &str) -> Result<()> {
        self.body.write_all(text.as_bytes()).map_err(|error| Error::file("write", &self.path, error))
    }

    /// Writes the file: `head`, the body, then `tail`.
    pub(crate) fn finish(mut self, head: &str, tail: &str) -> Result<()> {
        let mut fill = |file: &mut File| {
            self.body.rewind()?;
            file.write_all(head.as_bytes())?;
            io::copy(&mut self.body, file)?;
            file.write_all(tail.as_bytes())
        };
        if self.in_place {
            File::create(&self.path)
                .and_then(|mut file| fill(&mut file))
                .map_err(|error| Error::file("write", &self.path, error))
        } else {
            write_atomically_with(&self.path, fill)
        }
    }
}
