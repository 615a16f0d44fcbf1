//! ncurses' `_sp` forms, which work on the screen that they are given instead of the current one.

use std::ffi::{c_char, c_int, c_short};

use keyproof_curses::Style;

use crate::forms::Status;
use crate::handle::Win;
use crate::mouse::{Event, Mask};
use crate::os::Stream;
use crate::pointers::{Area, In, Out};
use crate::screen::Terminal;
use crate::startup::RowCallback;
use crate::state;
use crate::tinfo::{Description, send_padded, style_bytes};
use crate::values::{Chtype, Complex, Wide};

/// Like `putchar`, but is also given the screen.
type Put = Option<extern "C" fn(*const Terminal, c_int) -> c_int>;

/// Exports `NAME_sp` for each function of a module.
macro_rules! screen_forms {
    ($($module:ident { $($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)* })*) => {$($(
        #[unsafe(export_name = concat!(stringify!($name), "_sp"))]
        extern "C" fn $name(screen: *const Terminal, $($argument: $type),*) -> $result {
            $crate::forms::guarded(|| Some(state::on_screen(screen, || $crate::$module::$name($($argument),*))))
        }
    )*)*};
}

screen_forms! {
    colors {
        alloc_pair(foreground: c_int, background: c_int) -> c_int;
        assume_default_colors(foreground: c_int, background: c_int) -> c_int;
        can_change_color() -> bool;
        color_content(index: c_short, red: Out<c_short>, green: Out<c_short>, blue: Out<c_short>) -> c_int;
        extended_color_content(index: c_int, red: Out<c_int>, green: Out<c_int>, blue: Out<c_int>) -> c_int;
        extended_pair_content(pair: c_int, foreground: Out<c_int>, background: Out<c_int>) -> c_int;
        find_pair(foreground: c_int, background: c_int) -> c_int;
        free_pair(pair: c_int) -> c_int;
        has_colors() -> bool;
        init_color(index: c_short, red: c_short, green: c_short, blue: c_short) -> c_int;
        init_extended_color(index: c_int, red: c_int, green: c_int, blue: c_int) -> c_int;
        init_extended_pair(pair: c_int, foreground: c_int, background: c_int) -> c_int;
        init_pair(pair: c_short, foreground: c_short, background: c_short) -> c_int;
        pair_content(pair: c_short, foreground: Out<c_short>, background: Out<c_short>) -> c_int;
        reset_color_pairs() -> ();
        start_color() -> c_int;
        use_default_colors() -> c_int;
    }
    dumps {
        getwin(file: Stream) -> Win;
        scr_init(name: In<u8>) -> c_int;
        scr_restore(name: In<u8>) -> c_int;
        scr_set(name: In<u8>) -> c_int;
    }
    input {
        cbreak() -> c_int;
        echo() -> c_int;
        flushinp() -> c_int;
        get_escdelay() -> c_int;
        halfdelay(tenths: c_int) -> c_int;
        intrflush(win: Win, on: bool) -> c_int;
        nl() -> c_int;
        nocbreak() -> c_int;
        noecho() -> c_int;
        nonl() -> c_int;
        noqiflush() -> ();
        noraw() -> c_int;
        qiflush() -> ();
        raw() -> c_int;
        resetty() -> c_int;
        savetty() -> c_int;
        set_escdelay(delay: c_int) -> c_int;
        typeahead(descriptor: c_int) -> c_int;
        unget_wch(wide: Wide) -> c_int;
        ungetch(code: c_int) -> c_int;
    }
    keys {
        define_key(string: In<u8>, code: c_int) -> c_int;
        has_key(code: c_int) -> c_int;
        key_defined(string: In<u8>) -> c_int;
        keybound(code: c_int, index: c_int) -> *const c_char;
        keyname(code: c_int) -> *const c_char;
        keyok(code: c_int, on: bool) -> c_int;
        unctrl(bits: Chtype) -> *const c_char;
        use_legacy_coding(level: c_int) -> c_int;
        wunctrl(complex: In<Complex>) -> *const Wide;
    }
    labels {
        extended_slk_color(pair: c_int) -> c_int;
        slk_attr_set(bits: Chtype, short: c_short, options: In<c_int>) -> c_int;
        slk_attr() -> Chtype;
        slk_attroff(bits: Chtype) -> c_int;
        slk_attron(bits: Chtype) -> c_int;
        slk_attrset(bits: Chtype) -> c_int;
        slk_clear() -> c_int;
        slk_color(pair: c_short) -> c_int;
        slk_label(number: c_int) -> *const c_char;
        slk_noutrefresh() -> c_int;
        slk_refresh() -> c_int;
        slk_restore() -> c_int;
        slk_set(number: c_int, text: In<u8>, alignment: c_int) -> c_int;
        slk_touch() -> c_int;
    }
    mouse {
        getmouse(result: Out<Event>) -> c_int;
        has_mouse() -> bool;
        mouseinterval(milliseconds: c_int) -> c_int;
        mousemask(wanted: Mask, before: Out<Mask>) -> Mask;
        ungetmouse(event: In<Event>) -> c_int;
    }
    panels {
        update_panels() -> ();
    }
    refresh {
        doupdate() -> c_int;
    }
    startup {
        filter() -> ();
        nofilter() -> ();
        ripoffline(line: c_int, callback: RowCallback) -> c_int;
        slk_init(layout: c_int) -> c_int;
        use_env(on: bool) -> ();
        use_tioctl(on: bool) -> ();
    }
    terminal {
        beep() -> c_int;
        curs_set(visibility: c_int) -> c_int;
        endwin() -> c_int;
        flash() -> c_int;
        is_term_resized(rows: c_int, cols: c_int) -> bool;
        isendwin() -> bool;
        mvcur(from_y: c_int, from_x: c_int, y: c_int, x: c_int) -> c_int;
        resize_term(rows: c_int, cols: c_int) -> c_int;
        resizeterm(rows: c_int, cols: c_int) -> c_int;
    }
    tinfo {
        baudrate() -> c_int;
        def_prog_mode() -> c_int;
        def_shell_mode() -> c_int;
        del_curterm(description: *const Description) -> c_int;
        delay_output(milliseconds: c_int) -> c_int;
        erasechar() -> u8;
        erasewchar(result: Out<Wide>) -> c_int;
        has_ic() -> bool;
        has_il() -> bool;
        killchar() -> u8;
        killwchar(result: Out<Wide>) -> c_int;
        longname() -> *const c_char;
        mcprint(data: In<u8>, length: c_int) -> c_int;
        napms(milliseconds: c_int) -> c_int;
        putp(string: In<u8>) -> c_int;
        reset_prog_mode() -> c_int;
        reset_shell_mode() -> c_int;
        restartterm(name: In<u8>, descriptor: c_int, found: Out<c_int>) -> c_int;
        set_curterm(description: *const Description) -> *const Description;
        term_attrs() -> Chtype;
        termattrs() -> Chtype;
        termname() -> *const c_char;
        tgetent(buffer: Out<u8>, name: In<u8>) -> c_int;
        tgetflag(code: In<u8>) -> c_int;
        tgetnum(code: In<u8>) -> c_int;
        tgetstr(code: In<u8>, area: Area) -> *const c_char;
        tigetflag(name: In<u8>) -> c_int;
        tigetnum(name: In<u8>) -> c_int;
        tigetstr(name: In<u8>) -> *const c_char;
        vid_attr(bits: Chtype, short: c_short, options: In<c_int>) -> c_int;
        vidattr(bits: Chtype) -> c_int;
    }
    windows {
        newpad(rows: c_int, cols: c_int) -> Win;
        newwin(rows: c_int, cols: c_int, y: c_int, x: c_int) -> Win;
        set_tabsize(columns: c_int) -> c_int;
    }
}

functions! {
    // It stands for the screen that is opened next, whose settings are global anyway.
    fn new_prescr() -> *const Terminal {
        Some(std::ptr::dangling())
    }

    fn newterm_sp(_next: *const Terminal, name: In<u8>, output: Stream, input: Stream) -> *const Terminal {
        Some(crate::terminal::newterm(name, output, input))
    }

    fn tputs_sp(screen: *const Terminal, string: In<u8>, rows: c_int, put: Put) -> c_int {
        let (string, put) = (string.capability()?, put?);
        state::on_screen(screen, || send_padded(string, rows, |byte| _ = put(screen, byte))).status()
    }

    fn vid_puts_sp(screen: *const Terminal, bits: Chtype, short: c_short, options: In<c_int>, put: Put) -> c_int {
        let (put, bytes) = (put?, state::on_screen(screen, || style_bytes(bits, short, &options))?);
        bytes.into_iter().for_each(|byte| _ = put(screen, byte.into())).status()
    }

    fn vidputs_sp(screen: *const Terminal, bits: Chtype, put: Put) -> c_int {
        Some(vid_puts_sp(screen, bits, Style::from_chtype(bits).pair.0 as c_short, In::NULL, put))
    }
}
