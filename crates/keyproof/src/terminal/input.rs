//! Giving the program input, each piece once it is waiting for it.

use keyproof_vt::Mouse as Report;

use super::encode::Input;
use super::{Terminal, aim, secrets, wait};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Step, checked_size};
use crate::process::{broken, line};
use crate::settle::Goal;

/// The most characters of a step that a message quotes.
const MAX_LABEL_CHARS: usize = 60;

/// Gives the program each input of a step.
pub(super) fn perform(terminal: &mut Terminal, step: &Step) -> Result<()> {
    let aimed = match step {
        Step::TypeEnv(name) => return secrets::type_env(terminal, name),
        Step::Mouse(mouse) => Some(Step::Mouse(aim::resolve(terminal, mouse)?)),
        Step::Resize(size) => checked_size(size.cols, size.rows).map(|_| None)?,
        _ => None,
    };
    for input in Input::of(aimed.as_ref().unwrap_or(step)) {
        wait_until_due(terminal, &input)?;
        give_whole(terminal, &input, &label(step, &input))?;
    }
    Ok(())
}

/// Only once the program waits are its modes known, and with them the input's bytes.
pub(super) fn wait_until_due(terminal: &mut Terminal, input: &Input) -> Result<()> {
    terminal.settler.prepare_for(Goal::Waiting);
    wait::until(terminal, None, |terminal, sample| {
        let interrupts = !sample.reading() && interrupts(terminal, input);
        let goal =
            if interrupts || matches!(input, Input::Signal(_)) { Goal::Interruptible } else { Goal::Waiting };
        Ok(terminal.settler.check(goal, sample).map_err(Into::into))
    })
}

/// Gives the program an input now, and each further line of it once the program waits again.
pub(super) fn give_whole(terminal: &mut Terminal, input: &Input, label: &str) -> Result<()> {
    let mut rest = give(terminal, input, label)?;
    while let Some(input) = rest {
        wait::settle(terminal, Goal::Waiting)?;
        rest = give(terminal, &input, label)?;
    }
    Ok(())
}

/// Whether the tty itself acts on this input, as on Ctrl+C, so that the program need not be reading.
pub(crate) fn interrupts(terminal: &Terminal, input: &Input) -> bool {
    let modes = &terminal.process.modes;
    input.encode(&terminal.emulation, modes).is_ok_and(|bytes| line::interrupts(modes, &bytes))
}

/// Gives the program an input now. While the tty echoes, only the first line goes, and the rest is returned.
pub(crate) fn give(terminal: &mut Terminal, input: &Input, label: &str) -> Result<Option<Input>> {
    match input {
        Input::Mouse(reports) if reports.len() > 1 && terminal.settler.can_stop_time() => {
            give_one_by_one(terminal, reports, label).map(|()| None)
        }
        _ => give_at_once(terminal, input, label),
    }
}

/// Gives the program each report of a click once it has come to rest after the one before.
///
/// With `mouseinterval(0)`, ncurses loses a press whose release is already waiting. With any other interval, a
/// release that comes late makes no click. Only while time stands still can both be served on every run.
fn give_one_by_one(terminal: &mut Terminal, reports: &[Report], label: &str) -> Result<()> {
    for (index, &report) in reports.iter().enumerate() {
        let input = Input::Mouse(vec![report]);
        if index > 0 && !still_listens(terminal, &input)? {
            break;
        }
        give_whole(terminal, &input, label)?;
    }
    Ok(())
}

/// Lets the program come to rest. A press may have ended it or turned the mouse off, and then it hears no more.
fn still_listens(terminal: &mut Terminal, input: &Input) -> Result<bool> {
    let Terminal { process, emulation, settler, .. } = terminal;
    // This is no wait of its own: it ends by `never_rests`, which all the reports of one click share.
    loop {
        let sample = settler.sample(process, emulation)?;
        if sample.at_rest || sample.never_rests {
            return Ok(!sample.exited && !sample.stopped && input.encode(emulation, &process.modes).is_ok());
        }
    }
}

fn give_at_once(terminal: &mut Terminal, input: &Input, label: &str) -> Result<Option<Input>> {
    let Terminal { process, emulation, settler, .. } = terminal;
    if let Some(exit) = process.exit() {
        let message = format!("the program {} before it got `{label}`", exit.describe());
        return Err(Error::new(ErrorKind::Exited, message));
    }
    if process.stopped && !matches!(input, Input::Resize(_) | Input::Signal(_)) {
        let message = format!("the program is stopped, so it cannot get `{label}`");
        return Err(Error::new(ErrorKind::Input, message).help("`signal CONT` resumes it"));
    }
    let mut bytes = input.encode(emulation, &process.modes)?;
    let rest = bytes.split_off(line::first_piece(&process.modes, &bytes));
    if bytes.is_empty() && !matches!(input, Input::Resize(_) | Input::Signal(_)) {
        return Ok(None);
    }
    process.line.admit(&process.modes, &bytes)?;
    emulation.input_sent(label, &bytes);
    settler.input_sent(bytes.ends_with(b"\x1b"));
    match *input {
        Input::Resize(size) => {
            emulation.resize(size);
            process.pty.resize(size).map_err(broken)?;
        }
        Input::Signal(signal) => process.signal(signal)?,
        _ => process.pty.send(&bytes).map_err(broken)?,
    }
    Ok((!rest.is_empty()).then_some(Input::Bytes(rest)))
}

/// What to call an input in a message: its key, or else its step, cut to a length that fits.
fn label(step: &Step, input: &Input) -> String {
    let label = match (step, input) {
        (_, Input::Key(key)) => key.to_string(),
        (Step::Type(_), Input::Bytes(bytes)) => Step::Send(bytes.clone()).to_string(),
        _ => step.to_string(),
    };
    match label.char_indices().nth(MAX_LABEL_CHARS) {
        Some((end, _)) => format!("{}…", &label[..end]),
        None => label,
    }
}
