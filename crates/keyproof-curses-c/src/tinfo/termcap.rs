//! termcap's functions, over the terminfo database.

use std::cell::RefCell;
use std::ffi::{c_char, c_int};
use std::rc::Rc;

use keyproof_curses::compat::Argument;

use super::Description;
use super::terminfo::{FOUND, expansion, install, load_usable, terminal_behind, type_name};
use crate::pointers::{Area, In, Out};
use crate::state::Global;

variables! {
    UP: *const u8 = std::ptr::null();
    BC: *const u8 = std::ptr::null();
}

/// termcap has no way to free an entry, so each is loaded once however often it is asked for.
static LOADED: Global<RefCell<Vec<Rc<Description>>>> = Global(RefCell::new(Vec::new()));

/// An error is what `tgetent` returns.
fn find_or_load(name: String) -> Result<Rc<Description>, c_int> {
    let mut loaded = LOADED.0.borrow_mut();
    loaded.retain(|description| Description::find(Rc::as_ptr(description)).is_some());
    if let Some(description) = loaded.iter().find(|description| description.name == name) {
        return Ok(Rc::clone(description));
    }
    let mut entry = load_usable(&name).map_err(|(code, _)| code)?;
    entry.adapt_to_termcap();
    let description = Description::create(name, entry, terminal_behind(libc::STDOUT_FILENO));
    loaded.push(Rc::clone(&description));
    Ok(description)
}

functions! {
    fn tgetent(_buffer: Out<u8>, name: In<u8>) -> c_int {
        let description = match find_or_load(type_name(&name)) {
            Ok(description) => description,
            Err(code) => return Some(code),
        };
        install(&description);
        for (variable, name) in [(&UP, "cuu1"), (&BC, "OTbc")] {
            variable.0.set(description.string(description.entry.strings.index(name.as_bytes())?).address());
        }
        Some(FOUND)
    }

    fn tgetflag(code: In<u8>) -> c_int {
        let flag = |description: Rc<Description>| {
            Some(description.flag(description.entry.flags.index_of_code(code.string(2)?)?))
        };
        Some(Description::current().and_then(flag).unwrap_or(0))
    }

    fn tgetnum(code: In<u8>) -> c_int {
        let description = Description::current()?;
        Some(description.number(description.entry.numbers.index_of_code(code.string(2)?)?))
    }

    fn tgetstr(code: In<u8>, area: Area) -> *const c_char {
        let description = Description::current()?;
        let string = description.string(description.entry.strings.index_of_code(code.string(2)?)?);
        Some(area.store(string.capability()?).unwrap_or(string.address().cast()))
    }

    fn tgoto(source: In<u8>, col: c_int, row: c_int) -> *const c_char {
        Some(expansion(source.capability()?, &[row, col].map(Argument::Number)))
    }
}
