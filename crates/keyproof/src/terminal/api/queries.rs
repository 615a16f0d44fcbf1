//! The methods that return what the program shows or has done.

use keyproof_vt::{Modes, Screen};

use crate::error::Result;
use crate::model::{Exit, Frame, Source, Step};
use crate::settle::Goal;
use crate::snapshot::{Assertion, Block, Snapshot};
use crate::terminal::{Terminal, sources, wait};

/// Queries. Each waits until the screen is stable.
impl Terminal {
    /// Takes a frame: the masked screen with its styles, new reports and the exit status.
    pub fn snap(&mut self, name: &str) -> Result<Frame> {
        self.hand_over_frame(Some(name))
    }

    /// Adds the masked text of a source to the next [`assert_snapshot!`](crate::assert_snapshot), and returns it.
    pub fn attach(&mut self, source: Source) -> Result<String> {
        self.run(Step::Attach(source))?;
        Ok(self.taken.last_attached().unwrap_or_default())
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
        let attached = self.taken.attachments.drain(..).map(|(_, attachment)| Block::Attachment(attachment));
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
