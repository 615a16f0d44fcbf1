//! A recording from start to end: checking where its script goes, and saving it there.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use keyproof_vt::Size;

use super::recording::Draft;
use super::{Hotkeys, Playback, Recorder, User, verify};
use crate::error::{Error, Result};
use crate::files::{folder_of, resolved, write_atomically};
use crate::suite::Test;
use crate::text::{counted, shown};

/// A longer script is not shown after it is saved.
const MAX_LINES_SHOWN: usize = 30;
const MAX_BYTES_SHOWN: usize = 1000;

/// What the user asked to record.
#[derive(Debug)]
pub struct Request {
    /// The script to write.
    pub path: PathBuf,
    /// Replace it if it exists.
    pub force: bool,
    /// The script to play first. It takes the place of the program and its set-up.
    pub from: Option<PathBuf>,
    /// The line of that script before which playing stops.
    pub until: Option<usize>,
    /// The program and its arguments, or nothing for the one that `setup` runs.
    pub command: Vec<OsString>,
    /// The screen's size.
    pub size: Option<Size>,
    /// The terminal type.
    pub term: Option<String>,
    /// Each is `NAME=VALUE`, or a `NAME` to pass through.
    pub env: Vec<OsString>,
    /// What to copy into the working folder, apart from the files that the arguments name.
    pub copies: Vec<PathBuf>,
    /// The folder to run in, in place of a fresh one.
    pub cwd: Option<PathBuf>,
    /// The timeout, as a script writes it.
    pub timeout: Option<String>,
    /// Record on the virtual clock, and keep each pause as a `sleep`.
    pub keep_pauses: bool,
    /// Do not try the script on the virtual clock.
    pub real_clock: bool,
}

impl Request {
    /// Refuses what would lose a file, or make a script that cannot run. Returns the script to play first.
    pub fn check(&self) -> Result<Option<Test>> {
        let opening = self.opening()?;
        let name = self.path.display();
        if !self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("keys")) {
            Err(Error::invalid(format!("{name} does not end in .keys, so `keyproof test` would not find it")))
        } else if self.path.is_dir() {
            Err(Error::invalid(format!("{name} is a folder")))
        } else if !self.may_replace() && is_taken(&self.path) {
            Err(Error::invalid(format!("{name} exists")).help("`--force` replaces it"))
        } else {
            Ok(opening)
        }
    }

    /// Starts the program, on a screen of `size` unless [`Self::check`] gave a script to play first.
    pub fn start(
        &self,
        opening: Option<Test>,
        size: Size,
        hotkeys: Hotkeys,
    ) -> Result<(Option<Playback>, Recorder)> {
        if let Some(test) = opening {
            self.check_folder()?;
            let (playback, recorder) = Playback::start(&test, &test.terms()[0], hotkeys)?;
            return Ok((Some(playback), recorder));
        }
        let script = self.script(size)?;
        self.check_folder()?;
        Ok((None, Recorder::start(&script, hotkeys)?))
    }

    /// Ends the program and saves the script. With `replay` it also writes the snapshot, and returns
    /// whether two replays agree.
    pub fn finish(&self, recorder: Recorder, replay: bool, user: &dyn User) -> Result<bool> {
        let (mut draft, with_waits) = recorder.finish();
        let path = self.save(&draft, user)?;
        show(&path, &draft, user);
        let agree = if replay { verify::replay(&path, &mut draft, with_waits, user) } else { Ok(false) };
        // Last, since the replay may have added lines above them.
        let files = if draft.is_traced() { "the script and its snapshot" } else { "the script" };
        for line in draft.secret_lines() {
            user.warn(&format!(
                "{}:{line}: this text never appeared on the screen, and may be a password; \
                 if it is, replace the line with `type env NAME` before you commit {files}",
                shown(&path)
            ));
        }
        agree
    }

    /// The script that the recording begins with.
    fn opening(&self) -> Result<Option<Test>> {
        let Some(from) = &self.from else { return Ok(None) };
        let test = Test::load(from)?;
        self.until.iter().try_for_each(|&line| test.check_line(line))?;
        if resolved(folder_of(from)) != resolved(folder_of(&self.path)) {
            let (path, from) = (self.path.display(), from.display());
            let message =
                format!("{path} must be in the same folder as {from}, whose paths start from there");
            return Err(Error::invalid(message));
        }
        Ok(Some(test))
    }

    /// A script that is played whole and then added to loses nothing by being replaced.
    fn may_replace(&self) -> bool {
        let is_played = self.from.as_ref().is_some_and(|from| resolved(from) == resolved(&self.path));
        self.force || is_played && self.until.is_none()
    }

    /// Found out later, an unwritable folder would cost the user their typing.
    fn check_folder(&self) -> Result<()> {
        let folder = folder_of(&self.path);
        let file = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        file.map(drop).map_err(|error| Error::file("write in", folder, error))
    }

    /// Writes the script: under another name if its own was taken meanwhile, or else to the screen.
    fn save(&self, draft: &Draft, user: &dyn User) -> Result<PathBuf> {
        let mut path = self.path.clone();
        for number in 2.. {
            if self.may_replace() || !is_taken(&path) {
                break;
            }
            path = self.path.with_extension(format!("{number}.keys"));
        }
        if path != self.path {
            user.warn(&format!("{} appeared during the recording, and is left as it is", shown(&self.path)));
        }
        if let Err(error) = write_atomically(&path, draft.text()) {
            user.say(&draft.text());
            return Err(error.note("the script is printed above, so that it is not lost"));
        }
        Ok(path)
    }
}

fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn show(path: &Path, draft: &Draft, user: &dyn User) {
    let text = draft.text();
    user.announce("recorded", path, &counted(draft.steps().len(), "step"));
    if draft.secret_lines().is_empty()
        && text.lines().count() <= MAX_LINES_SHOWN
        && text.len() <= MAX_BYTES_SHOWN
    {
        text.lines().for_each(|line| user.say(format!("    {line}").trim_end()));
    }
}
