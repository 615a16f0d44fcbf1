//! Getting windows onto the terminal.

use std::ffi::c_int;
use std::ops::Range;

use keyproof_curses::{Result, Window};

use crate::forms::{OK, Status};
use crate::handle::{Handle, Role};
use crate::screen::Terminal;
use crate::values::{count, position, spanning};
use crate::windows::configure;

pub(crate) const ALL_ROWS: Range<usize> = 0..usize::MAX;

pub(crate) fn update(terminal: &Terminal) -> Option<c_int> {
    terminal.interact(|| terminal.screen.update()).status()
}

fn stage(window: &Handle, call: impl FnOnce(&Window) -> Result<()>) -> Option<c_int> {
    let result = window.alter(call);
    window.terminal.publish_staged_cursor();
    result.status()
}

fn rows(window: &Handle, first: c_int, n: c_int) -> Option<Range<usize>> {
    let first = count(first).filter(|&first| first < window.size().rows)?;
    Some(first..first + count(n)?)
}

screen_functions! {
    fn doupdate() -> c_int = |t| update(t);
}

window_functions! {
    fn wrefresh/refresh() -> c_int = |w| {
        if w.role == Role::Shown { w.terminal.screen.invalidate() } else { w.alter(|w| w.stage()).ok()? }
        update(&w.terminal)
    };
    fn wnoutrefresh() -> c_int = |w| stage(w, Window::stage);
    fn pnoutrefresh(y: c_int, x: c_int, top: c_int, left: c_int, bottom: c_int, right: c_int) -> c_int = |w| {
        let to = position(top.max(0), left.max(0))?;
        let (from, size) = (position(y.max(0), x.max(0))?, spanning(to, position(bottom, right)?)?);
        stage(w, |w| w.stage_pad(from, size, to))
    };
    fn prefresh(y: c_int, x: c_int, top: c_int, left: c_int, bottom: c_int, right: c_int) -> c_int = |w| {
        (pnoutrefresh(w.address(), y, x, top, left, bottom, right) == OK).then(|| update(&w.terminal))?
    };
    fn clearok(on: bool) -> c_int = |w| configure(w, |options| options.repaint = on);
    fn redrawwin() -> c_int = |w| w.invalidate(ALL_ROWS).status();
    fn wredrawln(first: c_int, n: c_int) -> c_int = |w| w.invalidate(rows(w, first, n)?).status();

    fn touchwin() -> c_int = |w| w.touch().status();
    fn untouchwin() -> c_int = |w| w.set_touched(ALL_ROWS, false).status();
    fn touchline(first: c_int, n: c_int) -> c_int = |w| w.set_touched(rows(w, first, n)?, true).status();
    fn wtouchln(first: c_int, n: c_int, changed: c_int) -> c_int = |w| {
        w.set_touched(rows(w, first, n)?, changed != 0).status()
    };
    fn is_wintouched() -> bool = |w| Some(w.is_touched(ALL_ROWS));
    fn is_linetouched(row: c_int) -> bool = |w| Some(w.is_touched(rows(w, row, 1)?));
    fn wsyncdown() -> () = |w| w.touch_from_ancestors().status().map(drop);
    fn wsyncup() -> () = |w| w.touch_ancestors().status().map(drop);
}
