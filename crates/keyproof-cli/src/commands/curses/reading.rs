//! The calls that report, and how their results are written.

use keyproof::internal::text::quoted;
use keyproof_curses::{Cell, Error, Input, Limit, Pair, Screen, Style, Window};

use super::arguments::ATTRIBUTES;
use super::syntax::Forms::{Mv, Plain};
use super::syntax::{Action, Function};

pub(super) const FUNCTIONS: &[Function] = &[
    Function("getstr", "", Mv, |_| with_limit(None, getnstr)),
    Function("getnstr", "N", Mv, |a| with_limit(a.limit()?, getnstr)),
    Function("get_wstr", "", Mv, |_| with_limit(None, getn_wstr)),
    Function("getn_wstr", "N", Mv, |a| with_limit(a.limit()?, getn_wstr)),
    Function("instr", "", Mv, |_| with_limit(None, innstr)),
    Function("innstr", "N", Mv, |a| with_limit(a.limit()?, innstr)),
    Function("inchstr", "", Mv, |_| with_limit(None, inchnstr)),
    Function("inchnstr", "N", Mv, |a| with_limit(a.limit()?, inchnstr)),
    Function("inwstr", "", Mv, |_| with_limit(None, innwstr)),
    Function("innwstr", "N", Mv, |a| with_limit(a.limit()?, innwstr)),
    Function("in_wchstr", "", Mv, |_| with_limit(None, in_wchnstr)),
    Function("in_wchnstr", "N", Mv, |a| with_limit(a.limit()?, in_wchnstr)),
    Function("inch", "", Mv, |_| reporting(|_, window| format!("{:#010x}", window.cell().chtype()))),
    Function("in_wch", "", Mv, |_| reporting(|_, window| format!("OK {}", styled(&[window.cell()])))),
    Function("getch", "", Mv, |_| {
        reporting(|screen, window| key(screen, window.read_byte(), |byte| quoted([byte])))
    }),
    Function("get_wch", "", Mv, |_| {
        reporting(|screen, window| key(screen, window.read_key(), |character| quoted(character.to_string())))
    }),
    Function("erasechar", "", Plain, |_| reporting(|screen, _| control(screen.erase_char()))),
    Function("killchar", "", Plain, |_| reporting(|screen, _| control(screen.kill_char()))),
];

fn reporting(read: impl Fn(&Screen, &Window) -> String + 'static) -> anyhow::Result<Action> {
    Ok(Box::new(move |screen, window| Ok(Some(read(screen, window)))))
}

fn with_limit(n: Option<usize>, read: fn(&Window, Option<usize>) -> String) -> anyhow::Result<Action> {
    reporting(move |_, window| read(window, n))
}

fn getnstr(window: &Window, n: Option<usize>) -> String {
    match window.read_bytes(n.map_or(Limit::Default, Limit::Bytes)) {
        Ok(line) => format!("OK {}", quoted(line)),
        Err(line) if matches!(line.cause, Error::Resized) => format!("KEY_RESIZE {}", quoted(line.typed)),
        Err(line) => format!("ERR {}", quoted(line.typed)),
    }
}

fn getn_wstr(window: &Window, n: Option<usize>) -> String {
    match window.read_line(n.map_or(Limit::Default, Limit::Chars)) {
        Ok(line) => format!("OK {}", quoted(line)),
        Err(line) if line.typed.is_empty() && n != Some(0) => "ERR WEOF".to_owned(),
        Err(line) => format!("ERR {}", quoted(line.typed)),
    }
}

fn innstr(window: &Window, n: Option<usize>) -> String {
    let bytes = window.row_bytes(n.map_or(Limit::Default, Limit::Bytes));
    format!("{} {}", bytes.len(), quoted(&bytes))
}

fn innwstr(window: &Window, n: Option<usize>) -> String {
    let text = window.row_text(n.map_or(Limit::Default, Limit::Chars));
    format!("{} {}", text.chars().count(), quoted(&text))
}

fn inchnstr(window: &Window, n: Option<usize>) -> String {
    let columns = window.row_columns().into_iter().take(n.unwrap_or(usize::MAX));
    let cells: Vec<Cell> = columns.map(|cell| Cell::from_chtype(cell.chtype())).collect();
    format!("{} {}", cells.len(), styled(&cells))
}

fn in_wchnstr(window: &Window, n: Option<usize>) -> String {
    let mut cells = window.row_cells();
    cells.truncate(n.unwrap_or(usize::MAX));
    format!("OK {}", styled(&cells))
}

fn key<T>(screen: &Screen, input: Result<Input<T>, Error>, spell: impl Fn(T) -> String) -> String {
    match input {
        Ok(Input::Char(text)) => format!("OK {}", spell(text)),
        Ok(Input::Key(key)) => {
            format!("OK {}", screen.key_name(key).unwrap_or_else(|| key.code().to_string()))
        }
        Err(_) => "ERR".to_owned(),
    }
}

fn control(byte: Option<u8>) -> String {
    byte.map_or("ERR".to_owned(), |byte| format!("OK {}", quoted([byte])))
}

/// The text, and then each run of elements that has a style: `"abc" 0-1 A_BOLD|COLOR_PAIR(3)`.
fn styled(cells: &[Cell]) -> String {
    let mut line = quoted(cells.iter().flat_map(|cell| cell.chars()).collect::<String>());
    let mut start = 0;
    for run in cells.chunk_by(|a, b| a.style() == b.style()) {
        let (Style { attributes, pair, .. }, last) = (run[0].style(), start + run.len() - 1);
        let set = ATTRIBUTES.iter().filter(|(_, attribute)| attributes.contains(*attribute));
        let mut names: Vec<String> = set.map(|(name, _)| (*name).to_owned()).collect();
        names.extend((pair != Pair(0)).then(|| format!("COLOR_PAIR({})", pair.0)));
        if !names.is_empty() {
            let place = if last == start { start.to_string() } else { format!("{start}-{last}") };
            line += &format!(" {place} {}", names.join("|"));
        }
        start = last + 1;
    }
    line
}
