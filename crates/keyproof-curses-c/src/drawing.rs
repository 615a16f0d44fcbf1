//! Adding, inserting, erasing, lines and copies.

use std::ffi::c_int;

use keyproof_curses::{Blanks, Border, Cell, Position, Size, Style, Window, acs};

use crate::forms::{OK, Status};
use crate::handle::{Handle, Win};
use crate::pointers::In;
use crate::refresh::wrefresh;
use crate::values::{Chtype, Complex, Wide, count, decoded, position, spanning, wide_text};

fn add_chtypes(window: &Window, text: &In<Chtype>, n: c_int) -> Option<c_int> {
    let cells: Vec<Cell> =
        text.array(n, |&bits| bits as u8 == 0)?.iter().copied().map(Cell::from_chtype).collect();
    window.put_cells(&cells).status()
}

/// ncurses' quirk: unlike `addchstr`, this mixes in the window's style.
fn add_complexes(window: &Window, text: &In<Complex>, n: c_int) -> Option<c_int> {
    let cells: Vec<Cell> =
        text.array(n, Complex::is_end)?.iter().map(|&complex| window.rendered(complex.into())).collect();
    window.put_cells(&cells).status()
}

/// For inserting, an `n` of 0 is no limit either.
fn insertion_limit(n: c_int) -> c_int {
    if n == 0 { -1 } else { n }
}

fn insert_bytes(window: &Handle, text: &In<u8>, n: c_int) -> Option<c_int> {
    window.insert_str(&decoded(text.string(insertion_limit(n))?, window.terminal.screen.encoding())).status()
}

/// A line's character. With none, it is `default` in the attributes given.
fn line(bits: Chtype, default: Cell) -> Cell {
    Cell::from_chtype(if bits as u8 == 0 { bits | default.chtype() } else { bits })
}

fn wide_line(complex: &In<Complex>, default: Cell) -> Cell {
    complex.read().map_or(default, Cell::from)
}

/// `pieces` are in the order of `wborder`'s arguments.
fn draw_border<T>(window: &Window, pieces: [T; 8], cell: impl Fn(&T, Cell) -> Cell) -> Option<c_int> {
    let thin = Border::default();
    let border = Border {
        left: cell(&pieces[0], thin.left),
        right: cell(&pieces[1], thin.right),
        top: cell(&pieces[2], thin.top),
        bottom: cell(&pieces[3], thin.bottom),
        top_left: cell(&pieces[4], thin.top_left),
        top_right: cell(&pieces[5], thin.top_right),
        bottom_left: cell(&pieces[6], thin.bottom_left),
        bottom_right: cell(&pieces[7], thin.bottom_right),
    };
    window.border(border).status()
}

fn draw_box(window: &Window, side: Cell, edge: Cell) -> Option<c_int> {
    window.border(Border { left: side, right: side, top: edge, bottom: edge, ..Border::default() }).status()
}

/// Copies where the two windows overlap on the screen.
fn copy_overlap(source: &Window, target: &Window, blanks: Blanks) -> Option<c_int> {
    let last = |window: &Window| {
        let Size { rows, cols } = window.size();
        window.position() + Position { row: rows - 1, col: cols - 1 }
    };
    let (a, b) = (source.position(), target.position());
    let first = Position { row: a.row.max(b.row), col: a.col.max(b.col) };
    let last =
        Position { row: last(source).row.min(last(target).row), col: last(source).col.min(last(target).col) };
    let within = |origin: Position| Position { row: first.row - origin.row, col: first.col - origin.col };
    source.copy_to(within(a), spanning(first, last)?, target, within(b), blanks).status()
}

window_functions! {
    fn waddch/addch/mvwaddch/mvaddch(bits: Chtype) -> c_int = |w| {
        w.add_byte(bits as u8, Style::from_chtype(bits)).status()
    };
    fn wadd_wch/add_wch/mvwadd_wch/mvadd_wch(complex: In<Complex>) -> c_int = |w| {
        w.add_char(complex.read()?).status()
    };
    fn wechochar/echochar(bits: Chtype) -> c_int = |w| {
        (waddch(w.address(), bits) == OK).then(|| wrefresh(w.address()))
    };
    fn wecho_wchar/echo_wchar(complex: In<Complex>) -> c_int = |w| {
        (wadd_wch(w.address(), complex) == OK).then(|| wrefresh(w.address()))
    };
    fn pechochar(bits: Chtype) -> c_int = |w| Some(wechochar(w.address(), bits));
    fn pecho_wchar(complex: In<Complex>) -> c_int = |w| Some(wecho_wchar(w.address(), complex));
    fn waddstr/addstr/mvwaddstr/mvaddstr(text: In<u8>) -> c_int = |w| w.add_bytes(text.string(-1)?).status();
    fn waddnstr/addnstr/mvwaddnstr/mvaddnstr(text: In<u8>, n: c_int) -> c_int = |w| {
        w.add_bytes(text.string(n)?).status()
    };
    fn waddwstr/addwstr/mvwaddwstr/mvaddwstr(text: In<Wide>) -> c_int = |w| {
        Some(waddnwstr(w.address(), text, -1))
    };
    fn waddnwstr/addnwstr/mvwaddnwstr/mvaddnwstr(text: In<Wide>, n: c_int) -> c_int = |w| {
        w.add_str(&wide_text(text.string(n)?)).status()
    };
    fn waddchstr/addchstr/mvwaddchstr/mvaddchstr(text: In<Chtype>) -> c_int = |w| add_chtypes(w, &text, -1);
    fn waddchnstr/addchnstr/mvwaddchnstr/mvaddchnstr(text: In<Chtype>, n: c_int) -> c_int = |w| {
        add_chtypes(w, &text, n)
    };
    fn wadd_wchstr/add_wchstr/mvwadd_wchstr/mvadd_wchstr(text: In<Complex>) -> c_int = |w| {
        add_complexes(w, &text, -1)
    };
    fn wadd_wchnstr/add_wchnstr/mvwadd_wchnstr/mvadd_wchnstr(text: In<Complex>, n: c_int) -> c_int = |w| {
        add_complexes(w, &text, n)
    };

    fn winsch/insch/mvwinsch/mvinsch(bits: Chtype) -> c_int = |w| {
        w.insert_char(Cell::from_chtype(bits)).status()
    };
    fn wins_wch/ins_wch/mvwins_wch/mvins_wch(complex: In<Complex>) -> c_int = |w| {
        w.insert_char(complex.read()?).status()
    };
    fn winsstr/insstr/mvwinsstr/mvinsstr(text: In<u8>) -> c_int = |w| insert_bytes(w, &text, -1);
    fn winsnstr/insnstr/mvwinsnstr/mvinsnstr(text: In<u8>, n: c_int) -> c_int = |w| insert_bytes(w, &text, n);
    fn wins_wstr/ins_wstr/mvwins_wstr/mvins_wstr(text: In<Wide>) -> c_int = |w| {
        Some(wins_nwstr(w.address(), text, -1))
    };
    fn wins_nwstr/ins_nwstr/mvwins_nwstr/mvins_nwstr(text: In<Wide>, n: c_int) -> c_int = |w| {
        w.insert_str(&wide_text(text.string(insertion_limit(n))?)).status()
    };
    fn wdelch/delch/mvwdelch/mvdelch() -> c_int = |w| w.delete_char().status();
    fn winsdelln/insdelln(n: c_int) -> c_int = |w| w.insert_rows(n as isize).status();
    fn winsertln/insertln() -> c_int = |w| w.insert_rows(1).status();
    fn wdeleteln/deleteln() -> c_int = |w| w.insert_rows(-1).status();
    fn wscrl/scrl(n: c_int) -> c_int = |w| w.scroll(n as isize).status();
    fn scroll() -> c_int = |w| w.scroll(1).status();

    fn werase/erase() -> c_int = |w| w.erase().status();
    fn wclear/clear() -> c_int = |w| w.alter(Window::clear).status();
    fn wclrtoeol/clrtoeol() -> c_int = |w| w.erase_to_row_end().status();
    fn wclrtobot/clrtobot() -> c_int = |w| w.erase_to_bottom().status();

    fn whline/hline/mvwhline/mvhline(bits: Chtype, n: c_int) -> c_int = |w| {
        w.horizontal_line(line(bits, acs::HLINE), count(n).unwrap_or(0)).status()
    };
    fn wvline/vline/mvwvline/mvvline(bits: Chtype, n: c_int) -> c_int = |w| {
        w.vertical_line(line(bits, acs::VLINE), count(n).unwrap_or(0)).status()
    };
    fn whline_set/hline_set/mvwhline_set/mvhline_set(complex: In<Complex>, n: c_int) -> c_int = |w| {
        w.horizontal_line(wide_line(&complex, acs::HLINE), count(n).unwrap_or(0)).status()
    };
    fn wvline_set/vline_set/mvwvline_set/mvvline_set(complex: In<Complex>, n: c_int) -> c_int = |w| {
        w.vertical_line(wide_line(&complex, acs::VLINE), count(n).unwrap_or(0)).status()
    };
    fn wborder/border(
        ls: Chtype, rs: Chtype, ts: Chtype, bs: Chtype, tl: Chtype, tr: Chtype, bl: Chtype, br: Chtype
    ) -> c_int = |w| draw_border(w, [ls, rs, ts, bs, tl, tr, bl, br], |&bits, thin| line(bits, thin));
    fn wborder_set/border_set(
        ls: In<Complex>, rs: In<Complex>, ts: In<Complex>, bs: In<Complex>,
        tl: In<Complex>, tr: In<Complex>, bl: In<Complex>, br: In<Complex>
    ) -> c_int = |w| draw_border(w, [ls, rs, ts, bs, tl, tr, bl, br], wide_line);
    fn r#box(side: Chtype, edge: Chtype) -> c_int = |w| {
        draw_box(w, line(side, acs::VLINE), line(edge, acs::HLINE))
    };
    fn box_set(side: In<Complex>, edge: In<Complex>) -> c_int = |w| {
        draw_box(w, wide_line(&side, acs::VLINE), wide_line(&edge, acs::HLINE))
    };

    fn overlay(target: Win) -> c_int = |w| target.with(|target| copy_overlap(w, target, Blanks::Transparent));
    fn overwrite(target: Win) -> c_int = |w| target.with(|target| copy_overlap(w, target, Blanks::Opaque));
    fn copywin(
        target: Win, y: c_int, x: c_int, top: c_int, left: c_int, bottom: c_int, right: c_int, over: c_int
    ) -> c_int = |w| {
        let (to, blanks) = (position(top, left)?, if over == 0 { Blanks::Opaque } else { Blanks::Transparent });
        let size = spanning(to, position(bottom, right)?)?;
        target.with(|target| w.copy_to(position(y, x)?, size, target, to, blanks).status())
    };
}
