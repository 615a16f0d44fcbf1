//! Starting and ending, and the terminal as a whole.

use std::ffi::{c_char, c_int, c_void};
use std::rc::Rc;

use keyproof_curses::Visibility;

use crate::forms::Status;
use crate::handle::Win;
use crate::os::Stream;
use crate::pointers::In;
use crate::screen::Terminal;
use crate::values::{count, position, size};
use crate::{startup, state};

const VISIBILITIES: [Visibility; 3] = [Visibility::Hidden, Visibility::Normal, Visibility::Strong];

functions! {
    fn initscr() -> Win {
        if state::current().is_none() {
            // X/Open has `initscr` end the program if it fails.
            startup::open(&In::NULL, &Stream::NULL, &Stream::NULL)?.unwrap_or_else(|error| {
                eprintln!("initscr: {error}");
                std::process::exit(1)
            });
        }
        Some(state::standard_window())
    }

    fn newterm(name: In<u8>, output: Stream, input: Stream) -> *const Terminal {
        Some(Rc::as_ptr(&startup::open(&name, &input, &output)?.ok()?))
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

    fn use_screen(
        terminal: *const Terminal,
        call: Option<extern "C" fn(*const Terminal, *mut c_void) -> c_int>,
        data: *mut c_void,
    ) -> c_int {
        call.map(|call| state::on_screen(terminal, || call(terminal, data)))
    }

    // ncurses frees its memory first only when it is built to find leaks, and traces only when built to.
    fn exit_curses(status: c_int) -> () {
        std::process::exit(status)
    }

    fn exit_terminfo(status: c_int) -> () {
        std::process::exit(status)
    }

    fn curses_trace(_mask: u32) -> u32 {
        Some(0)
    }
}

screen_functions! {
    fn endwin() -> c_int = |t| t.screen.end().status();
    fn isendwin() -> bool = |t| Some(t.screen.is_ended());
    fn beep() -> c_int = |t| t.screen.beep().status();
    fn flash() -> c_int = |t| t.screen.flash().status();
    fn curs_set(visibility: c_int) -> c_int = |t| {
        let before = t.screen.set_cursor_visibility(*VISIBILITIES.get(count(visibility)?)?).ok()?;
        VISIBILITIES.iter().position(|&known| known == before).map(|index| index as c_int)
    };
    fn mvcur(from_y: c_int, from_x: c_int, y: c_int, x: c_int) -> c_int = |t| {
        // What the program has sent through `putp` comes first.
        Stream::flush_standard_output();
        t.screen.move_terminal_cursor(position(from_y, from_x), position(y, x)?).status()
    };
    fn resizeterm(rows: c_int, cols: c_int) -> c_int = |t| {
        t.interact(|| t.screen.resize(size(rows, cols)?).status())
    };
    fn resize_term(rows: c_int, cols: c_int) -> c_int = |t| {
        t.interact(|| t.screen.resize_silently(size(rows, cols)?).status())
    };
    fn is_term_resized(rows: c_int, cols: c_int) -> bool = |t| Some(size(rows, cols)? != t.screen.size());
}
