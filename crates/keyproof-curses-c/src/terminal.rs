//! Starting and ending, and the terminal as a whole.

use std::ffi::{c_char, c_int};
use std::rc::Rc;
use std::time::Duration;

use keyproof_curses::{Options, Result, Screen, Visibility};

use crate::forms::Status;
use crate::handle::Win;
use crate::pointers::{In, Stream};
use crate::state::{self, Terminal};
use crate::values::{count, size};

const VISIBILITIES: [Visibility; 3] = [Visibility::Hidden, Visibility::Normal, Visibility::Strong];

fn open(options: Options, input: &Stream, output: &Stream) -> Option<Result<Screen>> {
    let (input, output) = (input.descriptor(libc::STDIN_FILENO)?, output.descriptor(libc::STDOUT_FILENO)?);
    Some(options.encoding(state::locale_encoding()).open(input, output))
}

functions! {
    fn initscr() -> Win {
        if state::current().is_none() {
            // X/Open has `initscr` end the program if it fails.
            let screen = open(Options::new(), &Stream::NULL, &Stream::NULL)?.unwrap_or_else(|error| {
                eprintln!("initscr: {error}");
                std::process::exit(1)
            });
            Terminal::start(screen)?;
        }
        Some(state::standard_window())
    }

    fn newterm(name: In<u8>, output: Stream, input: Stream) -> *const Terminal {
        let options = match name.string(-1) {
            Some(name) => Options::new().term(String::from_utf8_lossy(name)),
            None => Options::new(),
        };
        Some(Rc::as_ptr(&Terminal::start(open(options, &input, &output)?.ok()?)?))
    }

    fn set_term(terminal: *const Terminal) -> *const Terminal {
        Some(Rc::as_ptr(&state::make_current(Some(state::find_screen(terminal)?))?))
    }

    fn delscreen(terminal: *const Terminal) -> () {
        state::find_screen(terminal).map(|terminal| state::delete_screen(&terminal))
    }

    fn curses_version() -> *const c_char {
        state::lasting(format!("keyproof-curses {}", env!("CARGO_PKG_VERSION")))
    }

    fn napms(milliseconds: c_int) -> c_int {
        std::thread::sleep(Duration::from_millis(count(milliseconds)? as u64)).status()
    }

    fn delay_output(milliseconds: c_int) -> c_int {
        Some(napms(milliseconds))
    }
}

screen_functions! {
    fn endwin() -> c_int = |t| t.screen.end().status();
    fn isendwin() -> bool = |t| Some(t.screen.is_ended());
    fn termname() -> *const c_char = |t| state::lasting(t.screen.term().to_owned());
    fn beep() -> c_int = |t| t.screen.beep().status();
    fn flash() -> c_int = |t| t.screen.flash().status();
    fn curs_set(visibility: c_int) -> c_int = |t| {
        let before = t.screen.set_cursor_visibility(*VISIBILITIES.get(count(visibility)?)?).ok()?;
        VISIBILITIES.iter().position(|&known| known == before).map(|index| index as c_int)
    };
    fn resizeterm(rows: c_int, cols: c_int) -> c_int = |t| {
        t.interact(|| t.screen.resize(size(rows, cols)?).status())
    };
    fn resize_term(rows: c_int, cols: c_int) -> c_int = |_| Some(resizeterm(rows, cols));
    fn is_term_resized(rows: c_int, cols: c_int) -> bool = |t| Some(size(rows, cols)? != t.screen.size());
}
