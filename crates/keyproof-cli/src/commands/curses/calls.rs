//! The calls that draw, set modes and make windows.

use std::time::Duration;

use keyproof_curses::{
    Border, Cell, Error, InputMode, Pair, Position, Result, Screen, Size, Style, Visibility, Window,
    WindowOptions, acs,
};

use super::arguments::{Arguments, position};
use super::syntax::Forms::{Mv, Plain, W, WindowFirst};
use super::syntax::{Action, Constructor, Function, Maker};

pub(super) const FUNCTIONS: &[Function] = &[
    Function("addstr", "TEXT", Mv, |a| draw(a.bytes("text")?, |w, text| w.add_bytes(text))),
    Function("addwstr", "TEXT", Mv, |a| draw(a.word("text")?, |w, text| w.add_str(text))),
    Function("addch", "CH", Mv, |a| draw(a.cell()?, |w, &cell| w.add_char(cell))),
    Function("add_wch", "CH", Mv, |a| draw(a.cell()?, |w, &cell| w.add_char(cell))),
    Function("insstr", "TEXT", Mv, |a| change(a.word("text")?, |w, text| w.insert_str(text))),
    Function("insch", "CH", Mv, |a| change(a.cell()?, |w, &cell| w.insert_char(cell))),
    Function("delch", "", Mv, |_| change((), |w, ()| w.delete_char())),
    Function("hline", "CH N", Mv, |a| {
        draw((a.line(acs::HLINE)?, a.limit()?), |w, &(cell, n)| w.horizontal_line(cell, n.unwrap_or(0)))
    }),
    Function("vline", "CH N", Mv, |a| {
        draw((a.line(acs::VLINE)?, a.limit()?), |w, &(cell, n)| w.vertical_line(cell, n.unwrap_or(0)))
    }),
    Function("chgat", "N ATTRS PAIR", Mv, |a| {
        let (n, style) = (a.limit()?.unwrap_or(usize::MAX), Style::new(a.style()?.attributes, pair(a, 0)?));
        change((n, style), |w, &(n, style)| w.restyle(n, style))
    }),
    Function("move", "Y X", W, |a| draw(a.pair()?, |w, &to| w.move_to(position(to)?).map(drop))),
    Function("refresh", "", W, |_| draw((), |w, ()| w.refresh())),
    Function("erase", "", W, |_| change((), |w, ()| w.erase())),
    Function("clear", "", W, |_| change((), |w, ()| w.clear())),
    Function("clrtoeol", "", W, |_| change((), |w, ()| w.erase_to_row_end())),
    Function("clrtobot", "", W, |_| change((), |w, ()| w.erase_to_bottom())),
    Function("insertln", "", W, |_| change(1, |w, &n| w.insert_rows(n))),
    Function("deleteln", "", W, |_| change(-1, |w, &n| w.insert_rows(n))),
    Function("insdelln", "N", W, |a| change(a.number()?, |w, &n| w.insert_rows(n as isize))),
    Function("scrl", "N", W, |a| draw(a.number()?, |w, &n| w.scroll(n as isize))),
    Function("setscrreg", "TOP BOTTOM", W, |a| {
        draw(a.pair()?, |w, &rows| {
            position(rows).and_then(|Position { row, col }| w.set_scroll_region(row..col + 1))
        })
    }),
    Function("attron", "ATTRS", W, |a| change(a.style()?, |w, &style| w.style_on(style))),
    Function("attroff", "ATTRS", W, |a| change(a.style()?, |w, &style| w.style_off(style))),
    Function("attrset", "ATTRS", W, |a| change(a.style()?, |w, &style| w.set_style(style))),
    Function("bkgd", "CH", W, |a| draw(a.cell()?, |w, &cell| w.apply_background(cell))),
    Function("bkgdset", "CH", W, |a| draw(a.cell()?, |w, &cell| w.set_background(cell))),
    Function("timeout", "MS", W, |a| option(a.limit()?.map(milliseconds), |o, wait| o.timeout = wait)),
    Function("keypad", "BOOL", WindowFirst, |a| option(a.flag()?, |o, on| o.keypad = on)),
    Function("nodelay", "BOOL", WindowFirst, |a| {
        option(a.flag()?, |o, on| o.timeout = on.then_some(Duration::ZERO))
    }),
    Function("notimeout", "BOOL", WindowFirst, |a| option(a.flag()?, |o, on| o.no_escape_timeout = on)),
    Function("scrollok", "BOOL", WindowFirst, |a| option(a.flag()?, |o, on| o.scroll = on)),
    Function("leaveok", "BOOL", WindowFirst, |a| option(a.flag()?, |o, on| o.leave_cursor = on)),
    Function("box", "CH CH", WindowFirst, |a| {
        draw((a.line(acs::VLINE)?, a.line(acs::HLINE)?), |w, &(side, edge)| w.border(boxed(side, edge)))
    }),
    Function("mvwin", "Y X", WindowFirst, |a| draw(a.pair()?, |w, &to| w.set_position(position(to)?))),
    Function("scroll", "", WindowFirst, |_| draw((), |w, ()| w.scroll(1))),
    Function("touchwin", "", WindowFirst, |_| change((), |w, ()| w.touch())),
    Function("wnoutrefresh", "", WindowFirst, |_| draw((), |w, ()| w.stage())),
    Function("prefresh", "Y X TOP LEFT BOTTOM RIGHT", WindowFirst, prefresh),
    Function("doupdate", "", Plain, |_| screen((), |s, ()| s.update())),
    Function("endwin", "", Plain, |_| screen((), |s, ()| s.end())),
    Function("cbreak", "", Plain, |_| mode(InputMode::Cbreak)),
    Function("nocbreak", "", Plain, |_| mode(InputMode::Cooked)),
    Function("raw", "", Plain, |_| mode(InputMode::Raw)),
    Function("noraw", "", Plain, |_| mode(InputMode::Cooked)),
    Function("halfdelay", "TENTHS", Plain, |a| {
        mode(InputMode::HalfDelay(milliseconds(usize::from(a.within(1, 255)?) * 100)))
    }),
    Function("echo", "", Plain, |_| set(true, Screen::set_echo)),
    Function("noecho", "", Plain, |_| set(false, Screen::set_echo)),
    Function("nl", "", Plain, |_| set(true, Screen::set_return_is_newline)),
    Function("nonl", "", Plain, |_| set(false, Screen::set_return_is_newline)),
    Function("set_escdelay", "MS", Plain, |a| {
        set(milliseconds(a.within(0, u16::MAX)?.into()), Screen::set_escape_delay)
    }),
    Function("ungetch", "KEY", Plain, |a| set(a.key()?, Screen::unread_key)),
    Function("flushinp", "", Plain, |_| set((), |s, ()| s.discard_input())),
    Function("napms", "MS", Plain, |a| {
        set(milliseconds(a.within(0, u16::MAX)?.into()), |_, time| std::thread::sleep(time))
    }),
    Function("beep", "", Plain, |_| screen((), |s, ()| s.beep())),
    Function("flash", "", Plain, |_| screen((), |s, ()| s.flash())),
    Function("curs_set", "0|1|2", Plain, |a| {
        let visibility =
            [Visibility::Hidden, Visibility::Normal, Visibility::Strong][usize::from(a.within(0, 2)?)];
        screen(visibility, |s, visibility| s.set_cursor_visibility(visibility).map(drop))
    }),
    // The engine starts with colours on and with the terminal's own as pair 0, so these two are already done.
    Function("start_color", "", Plain, |_| set((), |_, ()| ())),
    Function("use_default_colors", "", Plain, |_| set((), |_, ()| ())),
    Function("init_pair", "PAIR COLOR COLOR", Plain, |a| {
        screen((pair(a, 1)?, a.color()?, a.color()?), |s, (pair, text, ground)| {
            s.define_pair(pair, text, ground)
        })
    }),
];

pub(super) const CONSTRUCTORS: &[Constructor] = &[
    Constructor("newwin", "ROWS COLS Y X", |a| {
        let (sides, at) = (a.pair()?, a.pair()?);
        Ok(Box::new(move |c| {
            c.screen.new_window(extent(sides, position(at)?, c.screen.size())?, position(at)?)
        }))
    }),
    Constructor("newpad", "ROWS COLS", |a| {
        let sides = a.pair()?;
        Ok(Box::new(move |c| {
            c.screen.new_pad(extent(sides, Position::default(), Size { rows: 0, cols: 0 })?)
        }))
    }),
    Constructor("derwin", "WIN ROWS COLS Y X", |a| subwindow(a, |_| Position::default())),
    Constructor("subwin", "WIN ROWS COLS Y X", |a| subwindow(a, Window::position)),
    Constructor("dupwin", "WIN", |a| {
        let original = a.window()?;
        Ok(Box::new(move |c| Ok(c.window(original)?.duplicate())))
    }),
];

fn draw<T: 'static>(value: T, call: fn(&Window, &T) -> Result<()>) -> anyhow::Result<Action> {
    Ok(Box::new(move |_, window| call(window, &value).map(|()| None)))
}

/// As [`draw`], for a call that cannot fail.
fn change<T: 'static>(value: T, call: fn(&Window, &T)) -> anyhow::Result<Action> {
    draw((value, call), |window, (value, call)| {
        call(window, value);
        Ok(())
    })
}

fn option<T: Copy + 'static>(value: T, set: fn(&mut WindowOptions, T)) -> anyhow::Result<Action> {
    change((value, set), |window, &(value, set)| window.configure(|options| set(options, value)))
}

fn screen<T: Copy + 'static>(value: T, call: fn(&Screen, T) -> Result<()>) -> anyhow::Result<Action> {
    Ok(Box::new(move |screen, _| call(screen, value).map(|()| None)))
}

/// As [`screen`], for a call that cannot fail.
fn set<T: Copy + 'static>(value: T, call: fn(&Screen, T)) -> anyhow::Result<Action> {
    screen((value, call), |screen, (value, call)| {
        call(screen, value);
        Ok(())
    })
}

fn mode(mode: InputMode) -> anyhow::Result<Action> {
    screen(mode, Screen::set_input_mode)
}

fn milliseconds(count: usize) -> Duration {
    Duration::from_millis(count as u64)
}

fn pair(arguments: &mut Arguments<'_>, least: u16) -> anyhow::Result<Pair> {
    arguments.within(least, u16::MAX).map(Pair)
}

fn boxed(side: Cell, edge: Cell) -> Border {
    Border { left: side, right: side, top: edge, bottom: edge, ..Border::default() }
}

/// A side of 0 reaches the edge of `outer`.
fn extent((rows, cols): (i32, i32), at: Position, outer: Size) -> Result<Size> {
    let side = |asked: i32, start: usize, end: usize| match asked {
        0 => Ok(end.saturating_sub(start)),
        _ => usize::try_from(asked).or(Err(Error::BadSize)),
    };
    Ok(Size { rows: side(rows, at.row, outer.rows)?, cols: side(cols, at.col, outer.cols)? })
}

/// `origin` gives where the parent's top left corner is in the coordinates that the call uses.
fn subwindow(arguments: &mut Arguments<'_>, origin: fn(&Window) -> Position) -> anyhow::Result<Maker> {
    let (parent, sides, (y, x)) = (arguments.window()?, arguments.pair()?, arguments.pair()?);
    Ok(Box::new(move |context| {
        let parent = context.window(parent)?;
        let Position { row, col } = origin(parent);
        let at = position((y.saturating_sub(row as i32), x.saturating_sub(col as i32)))?;
        parent.subwindow(extent(sides, at, parent.size())?, at)
    }))
}

fn prefresh(arguments: &mut Arguments<'_>) -> anyhow::Result<Action> {
    let (from, first, last) = (arguments.pair()?, arguments.pair()?, arguments.pair()?);
    Ok(Box::new(move |screen, pad| {
        let (first, last) = (position(first)?, position(last)?);
        let size = Size {
            rows: (last.row + 1).saturating_sub(first.row),
            cols: (last.col + 1).saturating_sub(first.col),
        };
        pad.stage_pad(position(from)?, size, first)?;
        screen.update().map(|()| None)
    }))
}
