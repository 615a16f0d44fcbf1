//! The methods that wait until something is true.

use std::path::Path;
use std::time::Duration;

use keyproof_vt::{CursorShape, Position, Screen};

use crate::error::Result;
use crate::model::time::MAX_TIME;
use crate::model::{Exit, Expectation, Pattern, Source, Step};
use crate::terminal::{Terminal, expect};

/// Expectations. Each waits until it is true, and fails with the screen at the timeout.
impl Terminal {
    /// Waits until text or a [`Pattern`] is on the screen.
    ///
    /// ```
    /// let mut echo = keyproof::Command::new("echo").arg("3 files").size(10, 2).spawn()?;
    /// echo.expect(keyproof::Pattern::regex(r"^\d files$")?)?;
    /// let error = echo.expect("4 files").unwrap_err();
    /// assert!(error.to_string().contains("│3 files   │"));
    /// # Ok::<(), keyproof::Error>(())
    /// ```
    pub fn expect(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::Text(pattern.into())))
    }

    /// Waits until the screen is stable without this on it.
    pub fn expect_not(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::NoText(pattern.into())))
    }

    /// Waits until this is on the screen with these styles, in the words of a snapshot: `"bold fg=red"`.
    pub fn expect_styled(&mut self, pattern: impl Into<Pattern>, styles: &str) -> Result<()> {
        self.run(Step::Expect(Expectation::Styled(pattern.into(), styles.to_owned())))
    }

    /// Waits until the screen is stable, and this is nowhere on it with these styles.
    pub fn expect_not_styled(&mut self, pattern: impl Into<Pattern>, styles: &str) -> Result<()> {
        self.run(Step::Expect(Expectation::NotStyled(pattern.into(), styles.to_owned())))
    }

    /// Waits until this is in a file, a captured stream or another [`Source`].
    pub fn expect_in(&mut self, source: Source, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::In(source, pattern.into())))
    }

    /// Waits until the screen is stable, and this is not in the source. A file must exist.
    pub fn expect_not_in(&mut self, source: Source, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::NotIn(source, pattern.into())))
    }

    /// Waits until there is a file or a folder at this path, which is read as in [`Source::File`].
    pub fn expect_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.run(Step::Expect(Expectation::File(path.as_ref().to_owned())))
    }

    /// Waits until the screen is stable, and there is nothing at this path.
    pub fn expect_no_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.run(Step::Expect(Expectation::NoFile(path.as_ref().to_owned())))
    }

    /// Waits until the cursor is here.
    pub fn expect_cursor(&mut self, at: Position) -> Result<()> {
        self.run(Step::Expect(Expectation::Cursor(at)))
    }

    /// Waits until the cursor is on the first cell of this, which must match only once.
    pub fn expect_cursor_on(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::CursorOn(pattern.into())))
    }

    /// Waits until the cursor is shown in this shape. It is a block unless the program asks for another.
    pub fn expect_cursor_shape(&mut self, shape: CursorShape) -> Result<()> {
        self.run(Step::Expect(Expectation::CursorShape(shape)))
    }

    /// Waits until the cursor is hidden.
    pub fn expect_cursor_hidden(&mut self) -> Result<()> {
        self.run(Step::Expect(Expectation::CursorHidden))
    }

    /// Waits until the bell has rung this many times since the start.
    pub fn expect_bells(&mut self, count: u64) -> Result<()> {
        self.run(Step::Expect(Expectation::Bells(count)))
    }

    /// Waits until one of the program's [reports](Self::reports) has this in it.
    pub fn expect_report(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::Report(pattern.into())))
    }

    /// Waits until the newest report has this in it.
    pub fn expect_last_report(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.run(Step::Expect(Expectation::LastReport(pattern.into())))
    }

    /// Waits until the program ends with this code or [`Signal`](crate::Signal).
    pub fn expect_exit(&mut self, exit: impl Into<Exit>) -> Result<()> {
        self.run(Step::Expect(Expectation::Exit(Some(exit.into()))))
    }

    /// Waits until the tty's modes are as the program found them, and it has left nothing on that
    /// would harm a shell: the alternate screen, the mouse, bracketed paste, a colour and so on.
    pub fn expect_restored(&mut self) -> Result<()> {
        self.run(Step::Expect(Expectation::Restored))
    }

    /// Waits until the program is suspended, as by Ctrl+Z. [`signal("CONT")`](Self::signal) resumes it.
    pub fn expect_stopped(&mut self) -> Result<()> {
        self.run(Step::Expect(Expectation::Stopped))
    }

    /// Waits until the program has dealt with its input, and fails if it has crashed, panicked or
    /// hung. It may be waiting for more, or have exited with any code that is not a crash.
    pub fn expect_healthy(&mut self) -> Result<()> {
        self.run(Step::Expect(Expectation::Healthy))
    }

    /// Waits until `condition` is true of the screen, which has no masks. It may be called many times.
    ///
    /// ```
    /// let mut seq = keyproof::Command::new("seq").arg("3").spawn()?;
    /// seq.wait_until(|screen| screen.rows().iter().filter(|row| !row.is_empty()).count() == 3)?;
    /// # Ok::<(), keyproof::Error>(())
    /// ```
    pub fn wait_until(&mut self, condition: impl FnMut(&Screen) -> bool) -> Result<()> {
        (self.checks.step_failed, self.checks.saw_something) = (false, true);
        expect::wait_for_condition(self, condition).map_err(|error| self.explain(error))
    }

    /// Takes `steps` under another timeout.
    ///
    /// ```
    /// # let mut build = keyproof::Command::new("echo").arg("Finished").spawn()?;
    /// build.within(std::time::Duration::from_secs(300), |build| build.expect("Finished"))?;
    /// # Ok::<(), keyproof::Error>(())
    /// ```
    pub fn within<T>(&mut self, timeout: Duration, steps: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.timeout, timeout.min(MAX_TIME));
        let result = steps(self);
        self.timeout = usual;
        result
    }
}
