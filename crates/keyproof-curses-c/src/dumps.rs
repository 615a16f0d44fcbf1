//! Saving windows and the screen to files.

use std::ffi::c_int;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};

use keyproof_curses::Window;

use crate::forms::{OK, Status};
use crate::handle::{Handle, Win};
use crate::os::{Stream, path};
use crate::pointers::In;
use crate::screen::Terminal;
use crate::state;

fn load(terminal: &Terminal, name: &In<u8>) -> Option<Window> {
    let file = BufReader::new(File::open(path(name)?).ok()?);
    terminal.screen.load_window(file.split(b'\n').map_while(Result::ok))
}

window_functions! {
    fn putwin(file: Stream) -> c_int = |w| file.write(&w.dump())?.status();
}

functions! {
    fn getwin(file: Stream) -> Win {
        let terminal = state::current()?;
        Some(Handle::create(&terminal, terminal.screen.load_window(file.lines())?, Win::NULL))
    }
}

screen_functions! {
    fn scr_dump(name: In<u8>) -> c_int = |t| fs::write(path(&name)?, t.screen.capture_staged().ok()?.dump()).ok()?.status();
    fn scr_restore(name: In<u8>) -> c_int = |t| {
        let picture = load(t, &name)?;
        t.screen.stage_picture(&picture);
        t.screen.set_staged_cursor(Some(picture.cursor()));
        t.publish_staged_cursor().status()
    };
    fn scr_init(name: In<u8>) -> c_int = |t| t.screen.assume_shown(&load(t, &name)?).status();
    fn scr_set(name: In<u8>) -> c_int = |_| (scr_init(name) == OK).then(|| scr_restore(name));
}
