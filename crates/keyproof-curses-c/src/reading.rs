//! Reading a window back.

use std::ffi::c_int;

use keyproof_curses::{Cell, Limit, Window};

use crate::forms::{OK, Status};
use crate::pointers::Out;
use crate::values::{Chtype, Complex, Wide, count, limit};

/// With no `n`, callers size the buffer by columns, so no more bytes than that are stored.
fn bytes(window: &Window, buffer: Out<u8>, n: c_int) -> Option<c_int> {
    buffer.terminated(
        window.row_bytes(Limit::Bytes(count(n).unwrap_or(window.size().cols - window.cursor().col))),
    )
}

fn chtypes(window: &Window, buffer: Out<Chtype>, n: c_int) -> Option<c_int> {
    buffer.terminated(window.row_columns().into_iter().take(count(n).unwrap_or(usize::MAX)).map(Cell::chtype))
}

fn wide(window: &Window, buffer: Out<Wide>, n: c_int) -> Option<c_int> {
    buffer.terminated(window.row_text(limit(n, Limit::Chars)).chars().map(Wide::from))
}

/// The terminator counts towards `n`, since callers written for ncurses leave no room after it.
fn complexes(window: &Window, buffer: Out<Complex>, n: c_int) -> Option<c_int> {
    let cells = window.row_cells().into_iter().map(Complex::from).chain([Complex::END]);
    buffer.present()?.fill(cells.take(count(n).unwrap_or(usize::MAX)));
    Some(OK)
}

window_functions! {
    fn winstr/instr/mvwinstr/mvinstr(buffer: Out<u8>) -> c_int = |w| bytes(w, buffer, -1);
    fn winnstr/innstr/mvwinnstr/mvinnstr(buffer: Out<u8>, n: c_int) -> c_int = |w| bytes(w, buffer, n);
    fn winchstr/inchstr/mvwinchstr/mvinchstr(buffer: Out<Chtype>) -> c_int = |w| chtypes(w, buffer, -1);
    fn winchnstr/inchnstr/mvwinchnstr/mvinchnstr(buffer: Out<Chtype>, n: c_int) -> c_int = |w| {
        chtypes(w, buffer, n)
    };
    fn winwstr/inwstr/mvwinwstr/mvinwstr(buffer: Out<Wide>) -> c_int = |w| wide(w, buffer, -1).and(Some(OK));
    fn winnwstr/innwstr/mvwinnwstr/mvinnwstr(buffer: Out<Wide>, n: c_int) -> c_int = |w| wide(w, buffer, n);
    fn win_wchstr/in_wchstr/mvwin_wchstr/mvin_wchstr(buffer: Out<Complex>) -> c_int = |w| {
        complexes(w, buffer, -1)
    };
    fn win_wchnstr/in_wchnstr/mvwin_wchnstr/mvin_wchnstr(buffer: Out<Complex>, n: c_int) -> c_int = |w| {
        complexes(w, buffer, n)
    };
    fn winch/inch/mvwinch/mvinch() -> Chtype = |w| Some(w.cell().chtype());
    fn win_wch/in_wch/mvwin_wch/mvin_wch(result: Out<Complex>) -> c_int = |w| {
        result.present()?.write(w.cell().into()).status()
    };
}
