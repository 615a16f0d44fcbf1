//! The methods that tests call: one for each step of a script, and the queries.

use std::path::Path;
use std::time::Duration;

use keyproof_vt::{CursorShape, Modes, Position, Screen, Size};

use super::{Terminal, expect, sources, wait};
use crate::error::Result;
use crate::model::time::MAX_TIME;
use crate::model::{Exit, Expectation, Frame, Mouse, Pattern, Source, Step};
use crate::settle::Goal;
use crate::snapshot::{Assertion, Block, Snapshot};

/// Input.
impl Terminal {
    /// Types text, one character at a time. `\n` presses Enter, `\t` Tab and `\x1b` Esc.
    pub fn type_text(&mut self, text: &str) -> Result<()> {
        self.run(Step::Type(text.to_owned()))
    }

    /// Types the value of an environment variable, and from then on hides it in frames and errors.
    pub fn type_env(&mut self, name: &str) -> Result<()> {
        self.run(Step::TypeEnv(name.to_owned()))
    }

    /// Presses keys, named as in a script and parted by spaces: `"Ctrl+A Left*3 Enter"`.
    pub fn press(&mut self, keys: &str) -> Result<()> {
        self.run(Step::Press(keys.split_whitespace().map(str::parse).collect::<Result<_>>()?))
    }

    /// Pastes text, bracketed if the program asked for that.
    pub fn paste(&mut self, text: &str) -> Result<()> {
        self.run(Step::Paste(text.to_owned()))
    }

    /// Sends bytes as they are.
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.run(Step::Send(bytes.as_ref().to_vec()))
    }

    /// Clicks the left mouse button. It is an error if the program has not turned the mouse on.
    pub fn click(&mut self, at: Position) -> Result<()> {
        self.run(Step::Click(at))
    }

    /// Waits until text or a [`Pattern`] is on the screen, and clicks its first cell. It must match only once.
    pub fn click_on(&mut self, pattern: impl Into<Pattern>) -> Result<()> {
        self.mouse(Mouse::click(pattern.into()))
    }

    /// Uses the mouse in any way: with another button or with modifiers, twice, or to hover.
    pub fn mouse(&mut self, mouse: Mouse) -> Result<()> {
        self.run(mouse.into())
    }

    /// Drags with the left mouse button.
    pub fn drag(&mut self, from: Position, to: Position) -> Result<()> {
        self.run(Step::Drag(from, to))
    }

    /// Turns the mouse wheel up one notch.
    pub fn scroll_up(&mut self, at: Position) -> Result<()> {
        self.run(Step::ScrollUp(at))
    }

    /// Turns the mouse wheel down one notch.
    pub fn scroll_down(&mut self, at: Position) -> Result<()> {
        self.run(Step::ScrollDown(at))
    }

    /// Tells the program that its window has gained the focus. It must have asked to be told.
    pub fn focus_in(&mut self) -> Result<()> {
        self.run(Step::Focus(true))
    }

    /// Tells the program that its window has lost the focus.
    pub fn focus_out(&mut self) -> Result<()> {
        self.run(Step::Focus(false))
    }

    /// Changes the terminal's size.
    pub fn resize(&mut self, cols: u16, rows: u16) -> Result<()> {
        self.run(Step::Resize(Size { cols, rows }))
    }

    /// Sends the program a signal, such as `"TERM"`.
    pub fn signal(&mut self, name: &str) -> Result<()> {
        self.run(Step::Signal(name.parse()?))
    }

    /// Lets time pass while the terminal goes on answering. Only a program that measures time needs it.
    pub fn sleep(&mut self, time: Duration) -> Result<()> {
        self.run(Step::Sleep(time))
    }

    fn run(&mut self, step: Step) -> Result<()> {
        self.step(&step).map(drop)
    }
}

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

/// Queries. Each waits until the screen is stable.
impl Terminal {
    /// Takes a frame: the masked screen with its styles, new reports and the exit status.
    pub fn snap(&mut self, name: &str) -> Result<Frame> {
        self.hand_over_frame(Some(name))
    }

    /// Adds the masked text of a source to the next [`assert_snapshot!`](crate::assert_snapshot), and returns it.
    pub fn attach(&mut self, source: Source) -> Result<String> {
        self.run(Step::Attach(source))?;
        Ok(self.attachments.last().map(|(_, attachment)| attachment.text.clone()).unwrap_or_default())
    }

    /// The text of a source, without masks.
    pub fn read(&mut self, source: Source) -> Result<String> {
        sources::read_when_stable(self, &source).map_err(|error| self.explain(error))
    }

    #[doc(hidden)]
    #[track_caller]
    pub fn snapshot_for_macro(&mut self) -> Assertion {
        let frame = match self.hand_over_frame(None) {
            Ok(frame) => frame,
            Err(error) => panic!("{error}"),
        };
        let attached = self.attachments.drain(..).map(|(_, attachment)| Block::Attachment(attachment));
        Assertion::new(Snapshot { blocks: attached.chain([Block::Frame(frame)]).collect() })
    }

    /// The screen, without masks. Ask it for rows, regions, cells and their styles.
    ///
    /// ```
    /// use keyproof::{Color, Command, Position};
    ///
    /// let screen = Command::new("printf").arg(r"ok \033[1;31mfailed").spawn()?.screen()?;
    /// let cell = screen.cell(Position::new(0, 3)).unwrap();
    /// assert_eq!((cell.text(), cell.style().bold, cell.style().fg), ("f", true, Color::Indexed(1)));
    /// # Ok::<(), keyproof::Error>(())
    /// ```
    pub fn screen(&mut self) -> Result<Screen> {
        Ok(self.stable()?.emulation.emulator.screen())
    }

    /// The last 1,000 rows that scrolled off the top, oldest first.
    pub fn scrollback(&mut self) -> Result<Vec<String>> {
        Ok(self.stable()?.emulation.emulator.scrollback())
    }

    /// The window title that the program set.
    pub fn title(&mut self) -> Result<String> {
        Ok(self.stable()?.emulation.emulator.title().to_owned())
    }

    /// What the program last put on the clipboard. It never reaches a real one.
    pub fn clipboard(&mut self) -> Result<Option<String>> {
        Ok(self.stable()?.emulation.emulator.clipboard().map(str::to_owned))
    }

    /// The terminal modes that the program has set.
    pub fn modes(&mut self) -> Result<Modes> {
        Ok(self.stable()?.emulation.emulator.modes())
    }

    /// How often the bell has rung since the start.
    pub fn bells(&mut self) -> Result<u64> {
        Ok(self.stable()?.emulation.emulator.bells())
    }

    /// The lines that the program has appended to the file named by `KEYPROOF_REPORT`.
    pub fn reports(&mut self) -> Result<Vec<String>> {
        self.stable()?.process.reports.refresh()?;
        Ok(self.process.reports.lines.clone())
    }

    /// How the program ended, or `None` if it is still running.
    pub fn exit(&mut self) -> Result<Option<Exit>> {
        let exit = self.stable()?.process.exit();
        self.checks.saw_exit |= exit.is_some();
        Ok(exit)
    }

    fn stable(&mut self) -> Result<&mut Self> {
        wait::settle(self, Goal::Stable).map_err(|error| self.explain(error))?;
        self.checks.saw_something = true;
        Ok(self)
    }
}

/// Where the program runs.
impl Terminal {
    /// The working folder, in which to look for files that the program wrote.
    pub fn folder(&self) -> &Path {
        &self.process.workspace.cwd
    }

    /// The program's process id.
    pub fn pid(&self) -> u32 {
        self.process.pid()
    }
}
