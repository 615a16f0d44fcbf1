//! Mouse reports, gathered into the steps of a script.

use keyproof_vt::{Emulator, Modifiers, MouseAction, MouseButton, Position};

use crate::model::{Mouse, Step};

/// The parts of a report's button number.
const BUTTON: u8 = 3;
const MODIFIERS: u8 = 28;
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
    /// Its step, or `None` if it is off the screen or the program is not listening. A button that scripts
    /// have no name for, such as a sideways wheel, is sent as bytes.
    pub(super) fn step(self, emulator: &Emulator) -> Option<Step> {
        let Self { button, from, to } = self;
        let encode = |action: MouseAction, at: Position| {
            emulator.encode_mouse(keyproof_vt::Mouse::new(action, at)).ok()
        };
        let (press, release) = (encode(MouseAction::Press, from)?, encode(MouseAction::Release, to)?);
        let held = |mouse: Mouse| {
            mouse.with_modifiers(Modifiers::from_bits_truncate((button & MODIFIERS) >> 2)).into()
        };
        let pressed = if from == to { Mouse::click(from) } else { Mouse::drag(from, to) };
        Some(match button & !MODIFIERS {
            0 => held(pressed),
            1 => held(pressed.with_button(MouseButton::Middle)),
            2 => held(pressed.with_button(MouseButton::Right)),
            WHEEL => held(Mouse::scroll_up(from)),
            65 => held(Mouse::scroll_down(from)),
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
    fn buttons_and_modifiers_are_named() {
        let reports = ["2;2;1M", "2;2;1m", "17;1;1M", "17;3;2m", "12;1;1M", "12;1;1m", "81;1;1M"];
        assert_eq!(
            steps("\x1b[?1000h", &reports),
            [
                "click right 0,1",
                "drag Ctrl+middle 0,0 1,2",
                "click Alt+Shift+left 0,0",
                "scroll Ctrl+down 0,0"
            ]
        );
    }

    #[test]
    fn a_button_with_no_name_is_sent_in_the_protocol_of_the_program() {
        let back = ["128;2;1M", "128;2;1m"];
        assert_eq!(steps("\x1b[?1000;1006h", &back), [r#"send "\e[<128;2;1M\e[<128;2;1m""#]);
        assert_eq!(steps("\x1b[?1000h", &["66;2;1M"]), [r#"send "\e[Mb\"!""#]);
    }

    #[test]
    fn a_click_that_the_program_cannot_get_is_no_step() {
        assert_eq!(steps("", &["0;2;1M", "0;2;1m"]), [""; 0]);
        assert_eq!(steps("\x1b[?1000h", &["0;20;1M", "0;20;1m", "0;1;1m"]), [""; 0]);
    }
}
