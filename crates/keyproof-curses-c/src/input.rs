//! Keys, lines and input modes.

use std::ffi::c_int;
use std::time::Duration;

use keyproof_curses::{Dialect, Error, Input, InputMode, Key, Limit};

use crate::forms::{ERR, OK, Status};
use crate::handle::{Handle, Win};
use crate::pointers::Out;
use crate::state;
use crate::values::{Wide, count, limit};
use crate::windows::configure;

const KEY_CODE_YES: c_int = 256;
const WEOF: Wide = Wide::MAX;
/// In the order of the `KEYPROOF_DIALECT_` constants.
const DIALECTS: [Dialect; 3] = [Dialect::Ncurses, Dialect::Manpage, Dialect::Svr3];

fn get_bytes(window: &Handle, buffer: Out<u8>, n: c_int) -> Option<c_int> {
    let buffer = buffer.present()?;
    let (status, line) = match window.terminal.interact(|| window.read_bytes(limit(n, Limit::Bytes))) {
        Ok(line) => (OK, line),
        Err(line) if matches!(line.cause, Error::Resized) => (Key::RESIZE.code(), line.typed),
        Err(line) => (ERR, line.typed),
    };
    buffer.terminated(line).and(Some(status))
}

fn get_wide(window: &Handle, buffer: Out<Wide>, n: c_int) -> Option<c_int> {
    let buffer = buffer.present()?;
    let (status, line) = match window.terminal.interact(|| window.read_line(limit(n, Limit::Chars))) {
        Ok(line) => (OK, line),
        Err(line) => (ERR, line.typed),
    };
    // With an `n` of 0 there is room only for the terminator.
    let end_of_file = (status == ERR && line.is_empty() && n != 0).then_some(WEOF);
    buffer.terminated(line.chars().map(Wide::from).chain(end_of_file)).and(Some(status))
}

fn milliseconds(n: c_int) -> Option<Duration> {
    count(n).map(|n| Duration::from_millis(n as u64))
}

window_functions! {
    fn wgetstr/getstr/mvwgetstr/mvgetstr(buffer: Out<u8>) -> c_int = |w| get_bytes(w, buffer, -1);
    fn wgetnstr/getnstr/mvwgetnstr/mvgetnstr(buffer: Out<u8>, n: c_int) -> c_int = |w| {
        get_bytes(w, buffer, n)
    };
    fn wget_wstr/get_wstr/mvwget_wstr/mvget_wstr(buffer: Out<Wide>) -> c_int = |w| get_wide(w, buffer, -1);
    fn wgetn_wstr/getn_wstr/mvwgetn_wstr/mvgetn_wstr(buffer: Out<Wide>, n: c_int) -> c_int = |w| {
        get_wide(w, buffer, n)
    };

    fn wgetch/getch/mvwgetch/mvgetch() -> c_int = |w| match w.terminal.interact(|| w.read_byte()).ok()? {
        Input::Char(byte) => Some(byte.into()),
        Input::Key(key) => Some(key.code()),
    };
    fn wget_wch/get_wch/mvwget_wch/mvget_wch(result: Out<Wide>) -> c_int = |w| {
        let result = result.present()?;
        let (status, value) = match w.terminal.interact(|| w.read_key()).ok()? {
            Input::Char(character) => (OK, character.into()),
            Input::Key(key) => (KEY_CODE_YES, key.code().cast_unsigned()),
        };
        result.write(value);
        Some(status)
    };

    fn keypad(on: bool) -> c_int = |w| configure(w, |options| options.keypad = on);
    fn nodelay(on: bool) -> c_int = |w| {
        configure(w, |options| options.timeout = on.then_some(Duration::ZERO))
    };
    fn notimeout(on: bool) -> c_int = |w| configure(w, |options| options.no_escape_timeout = on);
    fn wtimeout/timeout(delay: c_int) -> () = |w| {
        configure(w, |options| options.timeout = milliseconds(delay)).map(drop)
    };
    fn wgetdelay() -> c_int = |w| Some(w.options().timeout?.as_millis() as c_int);
}

screen_functions! {
    fn keyproof_set_dialect(dialect: c_int) -> c_int = |t| {
        t.screen.set_dialect(*DIALECTS.get(count(dialect)?)?).status()
    };

    fn cbreak() -> c_int = |t| t.screen.set_input_mode(InputMode::Cbreak).status();
    fn nocbreak() -> c_int = |t| t.screen.set_input_mode(InputMode::Cooked).status();
    fn raw() -> c_int = |t| t.screen.set_input_mode(InputMode::Raw).status();
    fn noraw() -> c_int = |_| Some(nocbreak());
    fn halfdelay(tenths: c_int) -> c_int = |t| {
        let delay = milliseconds(Some(tenths).filter(|tenths| (1..=255).contains(tenths))? * 100)?;
        t.screen.set_input_mode(InputMode::HalfDelay(delay)).status()
    };
    fn savetty() -> c_int = |t| t.saved_tty.set(t.screen.input_mode()).status();
    fn resetty() -> c_int = |t| t.screen.set_input_mode(t.saved_tty.get()).status();
    fn echo() -> c_int = |t| t.screen.set_echo(true).status();
    fn noecho() -> c_int = |t| t.screen.set_echo(false).status();
    fn nl() -> c_int = |t| t.screen.set_return_is_newline(true).status();
    fn nonl() -> c_int = |t| t.screen.set_return_is_newline(false).status();
    fn meta(_win: Win, on: bool) -> c_int = |t| {
        t.eight_bit_input.set(on);
        t.screen.set_eight_bit_input(on).status()
    };
    // Hints that have no effect: an update is never cut short.
    fn intrflush(_win: Win, _on: bool) -> c_int = |_| Some(OK);
    fn qiflush() -> () = |_| Some(());
    fn noqiflush() -> () = |_| Some(());
    fn typeahead(_descriptor: c_int) -> c_int = |_| Some(OK);

    fn ungetch(code: c_int) -> c_int = |t| {
        let input = u8::try_from(code).ok().map(Input::Char).or_else(|| Key::from_code(code).map(Input::Key))?;
        t.screen.unread_byte(input).status()
    };
    fn unget_wch(wide: Wide) -> c_int = |t| t.screen.unread_key(Input::Char(char::from_u32(wide)?)).status();
    fn flushinp() -> c_int = |t| t.screen.discard_input().status();
}

functions! {
    fn get_escdelay() -> c_int {
        Some(state::escape_delay())
    }

    fn set_escdelay(delay: c_int) -> c_int {
        count(delay).and_then(|_| state::set_escape_delay(delay).status())
    }
}
