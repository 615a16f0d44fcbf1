//! Modes and timeouts, on a real pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

use keyproof_curses::{Error, Input, InputMode, Limit, Options, Screen};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr};

use crate::rig::size;

struct Pty {
    master: File,
    slave: File,
}

impl Pty {
    fn new() -> Pty {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap();
        let slave = rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
        Pty { master: master.into(), slave: slave.into() }
    }

    fn open(&self) -> Screen {
        options().open(&self.slave, &self.slave).unwrap()
    }

    fn press(&self, keys: &str) {
        (&self.master).write_all(keys.as_bytes()).unwrap();
    }

    /// Reads what the program drew, up to and including `byte`.
    fn await_output(&self, byte: u8) {
        let mut last = [0];
        while last != [byte] {
            (&self.master).read_exact(&mut last).unwrap();
        }
    }

    fn modes(&self) -> Termios {
        tcgetattr(&self.slave).unwrap()
    }

    fn set_code(&self, index: SpecialCodeIndex, byte: u8) {
        let mut modes = self.modes();
        modes.special_codes[index] = byte;
        tcsetattr(&self.slave, OptionalActions::Now, &modes).unwrap();
    }

    /// Reads a line, and runs `typist` on another thread once the prompt is up.
    fn read_while<T: Send>(&self, screen: &Screen, typist: impl FnOnce() -> T + Send) -> (String, T) {
        std::thread::scope(|scope| {
            let typist = scope.spawn(|| {
                self.await_output(b'$');
                typist()
            });
            screen.stdscr().add_str("$").unwrap();
            (screen.stdscr().read_line(Limit::Default).unwrap(), typist.join().unwrap())
        })
    }
}

fn options() -> Options {
    Options::new().term("xterm-256color").size(size(4, 20)).handle_signals(false)
}

#[test]
fn erase_and_kill_are_the_tty_s_at_the_start() {
    let pty = Pty::new();
    pty.set_code(SpecialCodeIndex::VERASE, b'%');
    pty.set_code(SpecialCodeIndex::VKILL, b'@');
    let screen = pty.open();
    pty.set_code(SpecialCodeIndex::VERASE, b'z');
    pty.press("ab%c@xy%z\x15\n");
    assert_eq!(screen.stdscr().read_line(Limit::Default).unwrap(), "xz\x15");
}

#[test]
fn a_disabled_erase_character_is_none() {
    let pty = Pty::new();
    pty.set_code(SpecialCodeIndex::VERASE, libc::_POSIX_VDISABLE);
    assert_eq!(pty.open().erase_char(), None);
}

#[test]
fn signal_keys_work_during_line_input_unless_in_raw_mode_and_the_mode_comes_back() {
    for (mode, signals) in [(InputMode::Cooked, true), (InputMode::Cbreak, true), (InputMode::Raw, false)] {
        let pty = Pty::new();
        let screen = pty.open();
        screen.set_input_mode(mode).unwrap();
        let before = format!("{:?}", pty.modes());
        let (_, during) = pty.read_while(&screen, || (pty.modes().local_modes, pty.press("\n")).0);
        assert_eq!(
            (during.contains(LocalModes::ISIG), during.contains(LocalModes::ICANON)),
            (signals, false)
        );
        assert_eq!((format!("{:?}", pty.modes()), screen.input_mode()), (before, mode));
    }
}

#[test]
fn in_raw_mode_signal_and_flow_control_keys_are_text() {
    let pty = Pty::new();
    let screen = pty.open();
    screen.set_input_mode(InputMode::Raw).unwrap();
    pty.press("\x03\x1c\x1a\x13\x11\n");
    assert_eq!(screen.stdscr().read_line(Limit::Default).unwrap(), "\x03\x1c\x1a\x13\x11");
}

#[test]
fn half_delay_is_ignored_during_line_input_and_works_afterwards() {
    let pty = Pty::new();
    let screen = pty.open();
    screen.set_input_mode(InputMode::HalfDelay(Duration::ZERO)).unwrap();
    let (line, ()) = pty.read_while(&screen, || {
        pty.press("#");
        pty.await_output(b'#');
        pty.press("\n");
    });
    assert_eq!(line, "#");
    assert!(matches!(screen.stdscr().read_key(), Err(Error::Timeout)));
}

#[test]
fn no_delay_gives_up_at_once_with_what_was_typed() {
    let pty = Pty::new();
    let screen = pty.open();
    screen.stdscr().configure(|options| options.timeout = Some(Duration::ZERO));
    for keys in ["", "ab"] {
        pty.press(keys);
        let line = screen.stdscr().read_line(Limit::Default).unwrap_err();
        assert!(matches!(line.cause, Error::Timeout) && line.typed == keys, "{line:?}");
    }
}

#[test]
fn the_timeout_starts_again_with_each_key() {
    let (pty, timeout) = (Pty::new(), Duration::from_millis(100));
    let screen = pty.open();
    screen.stdscr().configure(|options| options.timeout = Some(timeout));
    std::thread::scope(|scope| {
        let typist = scope.spawn(|| {
            std::thread::sleep(timeout / 2);
            (Instant::now(), pty.press("a")).0
        });
        let line = screen.stdscr().read_line(Limit::Default).unwrap_err();
        let ended = Instant::now();
        // On a loaded machine the key may come too late to be read at all, which is as right.
        assert!(line.typed.is_empty() || ended >= typist.join().unwrap() + timeout);
    });
}

#[test]
fn a_lone_escape_arrives_after_the_escape_delay() {
    let pty = Pty::new();
    let screen = pty.open();
    screen.stdscr().configure(|options| options.keypad = true);
    screen.set_escape_delay(Duration::from_millis(20));
    let start = Instant::now();
    pty.press("\x1b");
    assert_eq!(screen.stdscr().read_key().unwrap(), Input::Char('\x1b'));
    assert!(start.elapsed() >= screen.escape_delay());
}

#[test]
fn a_hangup_ends_the_input() {
    let pty = Pty::new();
    let screen = pty.open();
    pty.press("ab");
    let typist = std::thread::spawn(move || pty.await_output(b'b'));
    let line = screen.stdscr().read_line(Limit::Default).unwrap_err();
    assert!(matches!(line.cause, Error::EndOfInput) && line.typed == "ab", "{line:?}");
    typist.join().unwrap();
}

#[test]
fn input_may_be_a_pipe_and_what_follows_enter_stays_in_it() {
    let (pty, (mut reader, mut writer)) = (Pty::new(), std::io::pipe().unwrap());
    writer.write_all(b"abc\x7fd\nrest").unwrap();
    drop(writer);
    let screen = options().open(&reader, &pty.slave).unwrap();
    assert_eq!(screen.stdscr().read_line(Limit::Default).unwrap(), "abd");
    assert_eq!(std::io::read_to_string(&mut reader).unwrap(), "rest");
}

#[test]
fn dropping_the_screen_restores_the_tty_even_if_a_window_is_left() {
    let pty = Pty::new();
    let before = format!("{:?}", pty.modes());
    let screen = pty.open();
    assert!(!pty.modes().local_modes.contains(LocalModes::ECHO));
    let _window = screen.stdscr().clone();
    drop(screen);
    assert_eq!(format!("{:?}", pty.modes()), before);
}
