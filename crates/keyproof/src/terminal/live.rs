//! A terminal that a person drives. It starts and encodes as a replay does, but never waits.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use keyproof_vt::{Emulator, Mouse, MouseAction, Position, Screen};

use super::wait::broken;
use super::{Terminal, line};
use crate::error::{Error, ErrorKind, Result};
use crate::script::Script;
use crate::{Exit, Keystroke, Step};

/// A program that wakes at least this often may be looking for keys between its sleeps.
const TICK: Duration = Duration::from_millis(250);

/// How much attention the program is paying to its terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attention {
    /// It has handled all its input, and waits for more.
    Waiting,
    /// It waits for input, but some other part of it is at work.
    Divided,
    /// It is not blocked on the terminal, but may be looking for keys now and then.
    Doubtful,
    /// It is doing something else.
    Elsewhere,
    /// It has ended.
    Gone,
}

/// A running program, for `keyproof record`.
#[derive(Debug)]
pub struct Live(Terminal);

impl Live {
    /// Starts a script's program, under its first terminal type.
    pub fn start(script: &Script) -> Result<Self> {
        let mut command = script.command.clone();
        command.term(&script.terms[0]).spawn().map(Self)
    }

    /// The emulator that the program writes to, and that answers its queries.
    pub fn emulator(&self) -> &Emulator {
        &self.0.pty.emulator
    }

    /// The screen as a frame would have it.
    pub fn picture(&self) -> Screen {
        self.0.view.masks.screen(self.emulator().screen())
    }

    /// Moves all bytes that can move, and says how the program ended if it has.
    pub fn pump(&mut self) -> Result<Option<Exit>> {
        // The exit comes before the output, so that all that was written before it is read.
        let exit = self.0.keeper.exit().map_err(broken)?;
        self.0.pty.pump().and_then(|_| self.0.pty.answer()).map_err(broken)?;
        Ok(exit)
    }

    /// Asks the kernel what the program is doing.
    pub fn attention(&mut self) -> Result<Attention> {
        let look = self.0.look()?;
        Ok(match () {
            () if look.exited => Attention::Gone,
            () if look.unread => Attention::Elsewhere,
            () if look.blind || look.still && look.reading() => Attention::Waiting,
            () if look.reading() => Attention::Divided,
            () if look.wakes_within(TICK) || look.raw && !look.still => Attention::Doubtful,
            () => Attention::Elsewhere,
        })
    }

    /// Blocks until the program writes or ends, one of `others` is readable, or `limit` passes.
    pub fn pause(&self, others: [BorrowedFd<'_>; 2], limit: Duration) -> Result<()> {
        self.0.pty.pause(others.into_iter().chain(self.0.keeper.exit_notice()), limit).map_err(broken)
    }

    /// The bytes that a replay of `step` would send now. A step that is not input has none.
    pub fn encode(&self, step: &Step) -> Result<Vec<u8>> {
        let emulator = self.emulator();
        let mouse = |actions: &[(MouseAction, Position)]| {
            let parts = actions.iter().map(|&(action, at)| emulator.encode_mouse(Mouse::new(action, at)));
            let parts = parts.collect::<Result<Vec<Vec<u8>>, _>>();
            parts.map(|parts| parts.concat()).map_err(|error| Error::new(ErrorKind::Input, error.to_string()))
        };
        match *step {
            Step::Press(ref presses) => presses.iter().try_fold(Vec::new(), |bytes, press| {
                let Keystroke::Key(key) = press.key else {
                    return Err(Error::invalid(format!("no keyboard has the key {}", press.key)));
                };
                Ok([bytes, self.0.keyboard.encode(key, emulator)?.repeat(press.times as usize)].concat())
            }),
            Step::Paste(ref text) => Ok(emulator.encode_paste(text)),
            Step::Send(ref bytes) => Ok(bytes.clone()),
            Step::Click(at) => mouse(&[(MouseAction::Press, at), (MouseAction::Release, at)]),
            Step::Drag(from, to) => {
                mouse(&[(MouseAction::Press, from), (MouseAction::Drag, to), (MouseAction::Release, to)])
            }
            Step::ScrollUp(at) => mouse(&[(MouseAction::ScrollUp, at)]),
            Step::ScrollDown(at) => mouse(&[(MouseAction::ScrollDown, at)]),
            _ => Ok(Vec::new()),
        }
    }

    /// Whether the tty itself acts on this step, as on Ctrl+C, so that the program need not be reading.
    pub fn interrupts(&self, step: &Step) -> bool {
        self.encode(step).is_ok_and(|bytes| line::interrupts(&self.0.modes, &bytes))
    }

    /// Performs an input step at once. While the tty echoes, a replay sends one line at a time; so
    /// does this, and it returns the bytes that are left.
    pub fn give(&mut self, step: &Step) -> Result<Vec<u8>> {
        if let Step::Resize(size) = *step {
            self.0.pty.resize(size).map_err(broken)?;
        }
        let mut bytes = self.encode(step)?;
        let Terminal { pty, line, modes, .. } = &mut self.0;
        let rest = bytes.split_off(line::first_piece(modes, &bytes));
        line.admit(modes, &bytes)?;
        pty.send(&bytes).map_err(broken)?;
        Ok(rest)
    }
}
