//! Mouse reports, gathered into the steps of a script.

use keyproof_vt::{Emulator, Mouse, MouseAction, Position};

use crate::model::Step;

/// The parts of a report's button number. Its other bits are Shift, Alt and Ctrl.
const BUTTON: u8 = 3;
const MOTION: u8 = 32;
const WHEEL: u8 = 64;

/// One report from the user's terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Report {
    button: u8,
    released: bool,
    at: Position,
}

impl Report {
    /// From what follows `CSI <`.
    pub(super) fn from_sgr(parameters: &str, action: u8) -> Option<Self> {
        let mut numbers = parameters.split(';').map(|number| number.parse::<u16>().ok());
        let (button, x, y) = (numbers.next()??, numbers.next()??, numbers.next()??);
        let at = Position::new(y.checked_sub(1)?, x.checked_sub(1)?);
        Some(Self { button: button.try_into().ok()?, released: action == b'm', at })
    }

    /// From the three bytes after `CSI M`, which a terminal without the SGR form sends.
    pub(super) fn from_bytes([button, x, y]: [u8; 3]) -> Option<Self> {
        let button = button.checked_sub(32)?;
        let at = Position::new(y.checked_sub(33)?.into(), x.checked_sub(33)?.into());
        Some(Self { button, released: button & (BUTTON | MOTION | WHEEL) == BUTTON, at })
    }
}

/// A turn of the wheel, or a press and its release. The program gets it whole, as in a replay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Gesture {
    button: u8,
    from: Position,
    to: Position,
}

/// The button that is down.
#[derive(Debug, Default)]
pub(super) struct Pointer(Option<Report>);

impl Pointer {
    /// The gesture that this report completes.
    pub(super) fn follow(&mut self, report: Report) -> Option<Gesture> {
        let start = match report {
            _ if report.button & MOTION != 0 => return None,
            _ if report.button & WHEEL != 0 => Some(report).filter(|report| !report.released)?,
            _ if report.released => self.0.take()?,
            _ => {
                self.0 = Some(report);
                return None;
            }
        };
        Some(Gesture { button: start.button, from: start.at, to: report.at })
    }
}

impl Gesture {
    /// Its step, or `None` if it is off the screen or the program is not listening. Scripts name only
    /// the left button and the wheel, so any other is sent as bytes.
    pub(super) fn step(self, emulator: &Emulator) -> Option<Step> {
        let Self { button, from, to } = self;
        let encode = |action: MouseAction, at: Position| emulator.encode_mouse(Mouse::new(action, at)).ok();
        let (press, release) = (encode(MouseAction::Press, from)?, encode(MouseAction::Release, to)?);
        Some(match button {
            0 if from == to => Step::Click(from),
            0 => Step::Drag(from, to),
            WHEEL => Step::ScrollUp(from),
            65 => Step::ScrollDown(from),
            _ if button & WHEEL != 0 => Step::Send(with_button(&press, button)?),
            // Only the SGR form says which button was released.
            _ if release.ends_with(b"m") && release.starts_with(b"\x1b[<") => {
                Step::Send([with_button(&press, button)?, with_button(&release, button)?].concat())
            }
            _ => Step::Send([with_button(&press, button)?, release].concat()),
        })
    }
}

/// A report of the left button, made one of another.
fn with_button(report: &[u8], button: u8) -> Option<Vec<u8>> {
    let (start, rest) = match report {
        [0x1b, b'[', b'<', b'0', rest @ ..] => (format!("\x1b[<{button}"), rest),
        [0x1b, b'[', b'3', b'2', rest @ ..] => (format!("\x1b[{}", u16::from(button) + 32), rest),
        [0x1b, b'[', b'M', _, rest @ ..] if button < 96 => {
            (format!("\x1b[M{}", char::from(button + 32)), rest)
        }
        _ => return None,
    };
    Some([start.as_bytes(), rest].concat())
}

#[cfg(test)]
mod tests {
    use keyproof_vt::Size;

    use super::*;

    fn steps(modes: &str, reports: &[&str]) -> Vec<String> {
        let mut emulator = Emulator::new(Size::new(10, 5));
        emulator.feed(modes.as_bytes());
        let mut pointer = Pointer::default();
        let step = |report: &&str| {
            let (parameters, action) = report.split_at(report.len() - 1);
            pointer.follow(Report::from_sgr(parameters, action.as_bytes()[0])?)?.step(&emulator)
        };
        reports.iter().filter_map(step).map(|step| step.to_string()).collect()
    }

    #[test]
    fn presses_and_releases_become_clicks_and_drags() {
        let reports = ["0;2;1M", "0;2;1m", "0;1;1M", "32;2;2M", "0;3;2m", "64;1;1M", "65;1;2M"];
        assert_eq!(
            steps("\x1b[?1002h", &reports),
            ["click 0,1", "drag 0,0 1,2", "scroll up 0,0", "scroll down 1,0"]
        );
    }

    #[test]
    fn another_button_is_sent_in_the_protocol_of_the_program() {
        let right = ["2;2;1M", "2;2;1m"];
        assert_eq!(steps("\x1b[?1000;1006h", &right), [r#"send "\e[<2;2;1M\e[<2;2;1m""#]);
        assert_eq!(steps("\x1b[?1000h", &right), [r#"send "\e[M\"\"!\e[M#\"!""#]);
    }

    #[test]
    fn a_click_that_the_program_cannot_get_is_no_step() {
        assert_eq!(steps("", &["0;2;1M", "0;2;1m"]), [""; 0]);
        assert_eq!(steps("\x1b[?1000h", &["0;20;1M", "0;20;1m", "0;1;1m"]), [""; 0]);
    }
}
