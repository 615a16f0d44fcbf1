//! Making, placing and configuring windows.

use std::ffi::{c_int, c_void};

use keyproof_curses::{Position, Size, Window, WindowOptions};

use crate::forms::Status;
use crate::handle::{Handle, Win};
use crate::pointers::Out;
use crate::state;
use crate::values::{count, position, size};

/// A side of 0 reaches the edge of `outer`.
fn extent(rows: c_int, cols: c_int, at: Position, outer: Size) -> Option<Size> {
    let side = |asked: c_int, start: usize, end: usize| {
        if asked == 0 { end.checked_sub(start) } else { count(asked) }
    };
    Some(Size { rows: side(rows, at.row, outer.rows)?, cols: side(cols, at.col, outer.cols)? })
}

fn inside(parent: &Handle, rows: c_int, cols: c_int, at: Position) -> Option<Win> {
    let window = parent.subwindow(extent(rows, cols, at, parent.size())?, at).ok()?;
    Some(Handle::create(&parent.terminal, window, parent.address()))
}

pub(crate) fn configure(handle: &Handle, change: impl FnOnce(&mut WindowOptions)) -> Option<c_int> {
    handle.alter(|window| window.configure(change)).status()
}

fn in_parent(window: &Window, part: fn(Position) -> usize) -> Option<c_int> {
    window.position_in_parent().map(|at| part(at) as c_int)
}

functions! {
    fn newwin(rows: c_int, cols: c_int, y: c_int, x: c_int) -> Win {
        let (terminal, at) = (state::current()?, position(y, x)?);
        let window = terminal.screen.new_window(extent(rows, cols, at, terminal.screen.free_size())?, at).ok()?;
        Some(Handle::create(&terminal, window, Win::NULL))
    }

    fn newpad(rows: c_int, cols: c_int) -> Win {
        let terminal = state::current()?;
        Some(Handle::create(&terminal, terminal.screen.new_pad(size(rows, cols)?).ok()?, Win::NULL))
    }

    fn use_window(win: Win, call: Option<extern "C" fn(Win, *mut c_void) -> c_int>, data: *mut c_void) -> c_int {
        Some(call?(win, data))
    }

    fn set_tabsize(columns: c_int) -> c_int {
        (columns > 0).then(|| state::set_tab_size(columns))?.status()
    }

    fn delwin(win: Win) -> c_int {
        state::delete_window(win)?.status()
    }
}

window_functions! {
    fn derwin(rows: c_int, cols: c_int, y: c_int, x: c_int) -> Win = |w| {
        inside(w, rows, cols, position(y, x)?)
    };
    fn subpad(rows: c_int, cols: c_int, y: c_int, x: c_int) -> Win = |w| {
        w.state().is_pad.then(|| inside(w, rows, cols, position(y, x)?))?
    };
    fn subwin(rows: c_int, cols: c_int, y: c_int, x: c_int) -> Win = |w| {
        let Position { row, col } = w.position();
        inside(w, rows, cols, position(y.checked_sub(row as c_int)?, x.checked_sub(col as c_int)?)?)
    };
    fn dupwin() -> Win = |w| Some(Handle::create(&w.terminal, w.duplicate(), Win::NULL));
    fn wgetparent() -> Win = |w| Some(w.parent);

    fn wmove/r#move(y: c_int, x: c_int) -> c_int = |w| w.move_to(position(y, x)?).status();
    fn wcursyncup() -> () = |w| {
        let at = w.position_in_parent()? + w.cursor();
        w.parent.with(|parent| parent.move_to(at).ok().map(|_| wcursyncup(w.parent)))
    };
    fn mvwin(y: c_int, x: c_int) -> c_int = |w| w.alter(|w| w.set_position(position(y, x)?).status());
    fn mvderwin(y: c_int, x: c_int) -> c_int = |w| {
        w.alter(|w| w.set_position_in_parent(position(y, x)?).status())
    };
    fn wresize(rows: c_int, cols: c_int) -> c_int = |w| w.alter(|w| w.resize(size(rows, cols)?).status());
    fn wsetscrreg/setscrreg(top: c_int, bottom: c_int) -> c_int = |w| {
        // ncurses' quirk: a region of one row is refused.
        let rows = (top < bottom).then_some(count(top)?..count(bottom)? + 1)?;
        w.alter(|w| w.set_scroll_region(rows)).status()
    };
    fn wgetscrreg(top: Out<c_int>, bottom: Out<c_int>) -> c_int = |w| {
        top.write(w.scroll_region().start as c_int);
        bottom.write(w.scroll_region().end as c_int - 1).status()
    };

    fn getcury() -> c_int = |w| Some(w.cursor().row as c_int);
    fn getcurx() -> c_int = |w| Some(w.cursor().col as c_int);
    fn getbegy() -> c_int = |w| Some(w.position().row as c_int);
    fn getbegx() -> c_int = |w| Some(w.position().col as c_int);
    fn getmaxy() -> c_int = |w| Some(w.size().rows as c_int);
    fn getmaxx() -> c_int = |w| Some(w.size().cols as c_int);
    fn getpary() -> c_int = |w| in_parent(w, |at| at.row);
    fn getparx() -> c_int = |w| in_parent(w, |at| at.col);

    fn scrollok(on: bool) -> c_int = |w| configure(w, |options| options.scroll = on);
    fn leaveok(on: bool) -> c_int = |w| configure(w, |options| options.leave_cursor = on);
    fn syncok(on: bool) -> c_int = |w| configure(w, |options| options.sync = on);
    fn immedok(on: bool) -> () = |w| configure(w, |options| options.immediate = on).map(drop);
    // Hints that have no effect: a refresh inserts and deletes whenever that is shorter.
    fn idlok(on: bool) -> c_int = |w| w.alter(|_| w.may_move_rows.set(on)).status();
    fn idcok(on: bool) -> () = |w| Some(w.alter(|_| w.may_move_characters.set(on)));

    fn is_idlok() -> bool = |w| Some(w.may_move_rows.get());
    fn is_idcok() -> bool = |w| Some(w.may_move_characters.get());
    fn is_pad() -> bool = |w| Some(w.state().is_pad);
    fn is_subwin() -> bool = |w| Some(w.position_in_parent().is_some());
    fn is_keypad() -> bool = |w| Some(w.options().keypad);
    fn is_scrollok() -> bool = |w| Some(w.options().scroll);
    fn is_leaveok() -> bool = |w| Some(w.options().leave_cursor);
    fn is_cleared() -> bool = |w| Some(w.options().repaint);
    fn is_immedok() -> bool = |w| Some(w.options().immediate);
    fn is_syncok() -> bool = |w| Some(w.options().sync);
    fn is_notimeout() -> bool = |w| Some(w.options().no_escape_timeout);
    fn is_nodelay() -> bool = |w| Some(w.options().timeout?.is_zero());
}
