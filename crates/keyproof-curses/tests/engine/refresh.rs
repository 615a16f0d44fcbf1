//! After any drawing and a refresh, the terminal shows what the window reads back; and refreshes are frugal.

use keyproof_curses::{Attributes, Border, Cell, Color, Limit, Options, Pair, Size, Style, Window, acs};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::rig::*;

const SIZE: Size = Size { rows: 7, cols: 24 };
const COLORS: [Color; 5] = [Color::Default, Color::BLACK, Color::RED, Color::BLUE, Color::WHITE];

#[derive(Clone, Debug)]
enum Call {
    Move(usize, usize),
    Add(String),
    Insert(String),
    /// Distinct text on every row, so that later scrolls are worth sending as scrolls.
    Page,
    Delete,
    InsertRows(isize),
    Scroll(isize),
    Region(usize, usize),
    EraseRow,
    EraseBelow,
    Erase,
    Clear,
    Border,
    Line(Cell, usize),
    Style(Style),
    Restyle(usize, Style),
    Background(Cell),
    DefinePair(Pair, Color, Color),
    /// Later calls go to a subwindow with this top left corner, and this margin below and to the right.
    Subwindow(usize, usize, usize),
    Parent,
    /// A window is shown on top, and taken away again.
    Popup(usize, usize, String),
    /// A line is read with these keys.
    Type(String),
    /// A line is read with the first keys, then the terminal is resized, and then the other keys come.
    TypeThroughResize(String, Size, String),
    Refresh,
}

fn call() -> impl Strategy<Value = Call> {
    let text = || {
        let pieces = vec![
            "a", "bc", " ", "\n", "\t", "é", "日", "本語", "😀", "e\u{301}", "\x01", "-------", "        ",
        ];
        prop::collection::vec(select(pieces), 1..6).prop_map(|pieces| pieces.concat())
    };
    let attributes = [Attributes::BOLD, Attributes::UNDERLINE, Attributes::REVERSE, Attributes::BLINK];
    let style = || {
        let some = prop::sample::subsequence(attributes.to_vec(), 0..3);
        (some, 0..4u16).prop_map(|(some, pair)| Style::new(some.into_iter().collect(), Pair(pair)))
    };
    let cell = || select(vec![Cell::BLANK, '.'.into(), acs::HLINE, acs::CKBOARD]);
    let keys =
        || (text(), 0..9usize).prop_map(|(text, erases)| text.replace('\n', "") + &ERASE.repeat(erases));
    let sizes = select(vec![size(1, 1), size(2, 2), size(1, 9), size(3, 5), size(9, 1), SIZE, size(9, 30)]);
    let (row, col) = (0..SIZE.rows, 0..SIZE.cols);
    prop_oneof![
        6 => (row.clone(), col.clone()).prop_map(|(row, col)| Call::Move(row, col)),
        6 => text().prop_map(Call::Add),
        3 => text().prop_map(Call::Insert),
        3 => select(vec![Call::Page, Call::Delete]),
        3 => select(vec![Call::EraseRow, Call::EraseBelow, Call::Erase, Call::Clear, Call::Border, Call::Parent]),
        2 => (-3..4isize).prop_map(Call::InsertRows),
        2 => (-3..4isize).prop_map(Call::Scroll),
        1 => (row.clone(), row.clone()).prop_map(|(top, bottom)| Call::Region(top, bottom + 1)),
        1 => (cell(), col.clone()).prop_map(|(cell, length)| Call::Line(cell, length)),
        2 => style().prop_map(Call::Style),
        1 => (col.clone(), style()).prop_map(|(columns, style)| Call::Restyle(columns, style)),
        1 => (cell(), 0..4u16).prop_map(|(cell, pair)| {
            Call::Background(cell.with_style(Style::new(cell.style().attributes, Pair(pair))))
        }),
        1 => (0..4u16, select(&COLORS[..]), select(&COLORS[..]))
            .prop_map(|(pair, fg, bg)| Call::DefinePair(Pair(pair), fg, bg)),
        1 => (0..3usize, 0..6usize, 0..3usize).prop_map(|(row, col, margin)| Call::Subwindow(row, col, margin)),
        1 => (row, col, text()).prop_map(|(row, col, text)| Call::Popup(row, col, text)),
        1 => keys().prop_map(Call::Type),
        1 => (keys(), sizes, keys()).prop_map(|(before, size, after)| Call::TypeThroughResize(before, size, after)),
        10 => Just(Call::Refresh),
    ]
}

/// Calls may fail, as when text fills the window; the property must hold all the same.
fn perform(rig: &Rig, window: &mut Window, call: Call) -> keyproof_curses::Result<()> {
    match call {
        Call::Move(row, col) => drop(window.move_to((row, col))?),
        Call::Add(text) => window.add_str(&text)?,
        Call::Insert(text) => window.insert_str(&text),
        Call::Page => (0..window.size().rows).try_for_each(|row| {
            write!(window.move_to((row, 0))?, "{}", format!("{row}日{} ", row * row).repeat(3))
        })?,
        Call::Delete => window.delete_char(),
        Call::InsertRows(count) => window.insert_rows(count),
        Call::Scroll(lines) => window.scroll(lines)?,
        Call::Region(top, end) => window.set_scroll_region(top..end)?,
        Call::EraseRow => window.erase_to_row_end(),
        Call::EraseBelow => window.erase_to_bottom(),
        Call::Erase => window.erase(),
        Call::Clear => window.clear(),
        Call::Border => window.border(Border::default())?,
        Call::Line(cell, length) => window.horizontal_line(cell, length)?,
        Call::Style(style) => window.set_style(style),
        Call::Restyle(columns, style) => window.restyle(columns, style),
        Call::Background(cell) => window.apply_background(cell)?,
        Call::DefinePair(pair, foreground, background) => {
            rig.screen.define_pair(pair, foreground, background)?
        }
        Call::Subwindow(row, col, margin) => {
            let Size { rows, cols } = rig.window.size();
            let inner = size(rows.saturating_sub(row + margin), cols.saturating_sub(col + margin));
            *window = rig.window.subwindow(inner, (row, col))?;
            window.configure(|options| (options.scroll, options.sync) = (true, true));
        }
        Call::Parent => *window = rig.window.clone(),
        Call::Popup(row, col, text) => {
            let popup = rig.screen.new_window(size(3, 7), (row, col))?;
            rig.window.touch();
            popup.add_str(&text).and(popup.refresh())?;
        }
        Call::Type(keys) => {
            rig.clone().keys(keys).keys("\n");
            window.read_line(Limit::Default)?;
        }
        Call::TypeThroughResize(before, size, after) => {
            rig.clone().keys(before).meanwhile(move |rig| rig.resize(size)).keys(after).keys("\n");
            window.read_line(Limit::Default)?;
        }
        Call::Refresh => check(rig),
    }
    Ok(())
}

fn check(rig: &Rig) {
    rig.window.refresh().unwrap();
    let (terminal, copy, cursor) = (rig.terminal(), rig.window.duplicate(), rig.window.cursor());
    assert_eq!(terminal.cursor(), keyproof_vt::Position::new(cursor.row as u16, cursor.col as u16));
    for row in 0..copy.size().rows {
        copy.move_to((row, 0)).unwrap();
        let text: String = copy.row_cells().into_iter().flat_map(Cell::chars).collect();
        assert_eq!(copy.row_bytes(Limit::Default), text.as_bytes());
        let drawn: String = copy.row_cells().into_iter().flat_map(appearance).collect();
        assert_eq!(terminal.row_text(row as u16), drawn.trim_end(), "row {row}");
        for (col, (cell, shown)) in copy.row_columns().into_iter().zip(terminal.cells(row as u16)).enumerate()
        {
            check_style(rig, Cell::from_chtype(cell.chtype()), shown.style(), (row, col));
        }
    }
}

fn appearance(cell: Cell) -> impl Iterator<Item = char> {
    let symbol =
        acs::stand_ins(cell.character()).filter(|_| cell.style().attributes.contains(Attributes::ALTCHARSET));
    [symbol.map_or(cell.character(), |(unicode, _)| unicode)].into_iter().chain(cell.chars().skip(1))
}

fn check_style(rig: &Rig, cell: Cell, shown: keyproof_vt::Style, at: (usize, usize)) {
    let color = |color: Color| match color {
        Color::Indexed(index) => keyproof_vt::Color::Indexed(index as u8),
        _ => keyproof_vt::Color::Default,
    };
    let colors = rig.screen.pair_colors(cell.style().pair);
    let mut attributes = cell.style().attributes;
    // The Linux console cannot underline in colour, and its entry says so.
    if rig.screen.term() == "linux" && colors != Default::default() {
        attributes -= Attributes::UNDERLINE;
    }
    let has = |attribute: Attributes| attributes.contains(attribute);
    let underlined = shown.underline != keyproof_vt::Underline::default();
    let wanted = (has(Attributes::UNDERLINE), has(Attributes::REVERSE), color(colors.1));
    assert_eq!((underlined, shown.reverse, shown.bg), wanted, "at {at:?}");
    // The rest does not show on a plain space, and the emulator does not report it there.
    if cell.character() != ' ' || underlined || shown.reverse {
        let wanted = (has(Attributes::BOLD), has(Attributes::BLINK), color(colors.0));
        assert_eq!((shown.bold, shown.blink, shown.fg), wanted, "at {at:?}");
    }
}

fn terminal_equals_window(term: &str) {
    if Rig::for_term(term, SIZE).is_none() {
        return;
    }
    // The default number of cases follows PROPTEST_CASES.
    let config = Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&prop::collection::vec(call(), 1..40), |calls| {
        let rig = Rig::for_term(term, SIZE).unwrap().scrolling();
        let mut window = rig.window.clone();
        for call in calls.into_iter().chain([Call::Refresh]) {
            let _ = perform(&rig, &mut window, call);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn an_xterm_shows_what_the_window_holds() {
    terminal_equals_window("xterm-256color");
}

#[test]
fn a_vt100_shows_what_the_window_holds() {
    terminal_equals_window("vt100");
}

#[test]
fn a_linux_console_shows_what_the_window_holds() {
    terminal_equals_window("linux");
}

#[test]
fn tmux_shows_what_the_window_holds() {
    terminal_equals_window("tmux-256color");
}

/// What one more refresh sends after `change`, on a screen full of different lines.
fn sent_after(change: impl FnOnce(&Window)) -> String {
    let rig = Rig::with(Options::new(), size(6, 40)).scrolling();
    for row in 0..6 {
        write!(rig.window.move_to((row, 0)).unwrap(), "{}", format!("line{row} ").repeat(6)).unwrap();
    }
    let rig = rig.at(5, 0);
    rig.refreshed();
    rig.sent();
    change(&rig.window);
    rig.refreshed();
    rig.sent()
}

#[test]
fn nothing_is_sent_when_nothing_differs() {
    assert_eq!(sent_after(Window::touch), "");
}

#[test]
fn a_scroll_is_sent_as_a_scroll() {
    assert_eq!(sent_after(|window| window.scroll(1).unwrap()), "\n");
    assert_eq!(sent_after(|window| window.move_to((2, 0)).unwrap().insert_rows(1)), "\x1b[3A\x1b[L");
}

#[test]
fn text_that_slides_is_not_sent_again() {
    assert_eq!(sent_after(|window| window.insert_char('>')), "\x1b[1@>\x08");
    assert_eq!(sent_after(Window::delete_char), "\x1b[P");
}

#[test]
fn blanks_and_runs_are_sent_as_one_sequence() {
    assert_eq!(sent_after(Window::erase_to_row_end), "\x1b[K");
    assert_eq!(sent_after(Window::erase), "\x1b[H\x1b[J");
    assert_eq!(sent_after(|window| window.add_str(&"=".repeat(30)).unwrap()), "=\x1b[29b");
}

#[test]
fn invalidating_repairs_stray_output() {
    let rig = rig().showing("hello");
    rig.refreshed();
    rig.scribble("\rjunk");
    assert_eq!(rig.refreshed(), "junko");
    rig.screen.invalidate();
    assert_eq!(rig.refreshed(), "hello");
    rig.scribble("\rjunk");
    rig.window.invalidate(0..1);
    assert_eq!(rig.refreshed(), "hello");
}
