//! Attributes, backgrounds and complex characters.

use std::ffi::{c_int, c_short};

use keyproof_curses::{Attributes, Cell, Style, Window};

use crate::forms::{OK, Status};
use crate::handle::Handle;
use crate::pointers::{In, Out};
use crate::values::{Chtype, Complex, Wide, character, count, pair};

#[inline]
fn pen(handle: &Handle, change: impl FnOnce(&Window)) -> Option<c_int> {
    change(handle);
    handle.publish_pen();
    Some(OK)
}

pub(crate) fn combined(attributes: Chtype, short: c_short, options: &In<c_int>) -> Option<Style> {
    Some(Style::new(Style::from_chtype(attributes).attributes, pair(short, options)?))
}

fn store_style(
    style: Style,
    attributes: Out<Chtype>,
    short: Out<c_short>,
    options: Out<c_int>,
) -> Option<c_int> {
    attributes.write(style.chtype());
    short.write(style.pair.0.try_into().unwrap_or(c_short::MAX));
    options.write(style.pair.0.into()).status()
}

window_functions! {
    fn wattrset/attrset(bits: Chtype) -> c_int = |w| pen(w, |w| w.set_style(Style::from_chtype(bits)));
    fn wattron/attron(bits: Chtype) -> c_int = |w| pen(w, |w| w.style_on(Style::from_chtype(bits)));
    fn wattroff/attroff(bits: Chtype) -> c_int = |w| pen(w, |w| w.style_off(Style::from_chtype(bits)));
    fn wattr_on/attr_on(bits: Chtype, _options: In<c_int>) -> c_int = |w| Some(wattron(w.address(), bits));
    fn wattr_off/attr_off(bits: Chtype, _options: In<c_int>) -> c_int = |w| Some(wattroff(w.address(), bits));
    fn wstandout/standout() -> c_int = |w| pen(w, |w| w.set_style(Attributes::STANDOUT));
    fn wstandend/standend() -> c_int = |w| pen(w, |w| w.set_style(Style::NORMAL));
    fn wattr_set/attr_set(bits: Chtype, short: c_short, options: In<c_int>) -> c_int = |w| {
        let style = combined(bits, short, &options)?;
        pen(w, |w| w.set_style(style))
    };
    fn wcolor_set/color_set(short: c_short, options: In<c_int>) -> c_int = |w| {
        Some(wattr_set(w.address(), w.style().chtype(), short, options))
    };
    fn wattr_get/attr_get(bits: Out<Chtype>, short: Out<c_short>, options: Out<c_int>) -> c_int = |w| {
        store_style(w.style(), bits, short, options)
    };
    fn getattrs() -> Chtype = |w| Some(w.style().chtype());
    fn wchgat/chgat/mvwchgat/mvchgat(n: c_int, bits: Chtype, short: c_short, options: In<c_int>) -> c_int = |w| {
        let columns = if n == -1 { usize::MAX } else { count(n).unwrap_or(0) };
        w.restyle(columns, combined(bits, short, &options)?).status()
    };

    fn wbkgd/bkgd(bits: Chtype) -> c_int = |w| {
        w.alter(|w| w.apply_background(Cell::from_chtype(bits))).status()
    };
    fn wbkgdset/bkgdset(bits: Chtype) -> () = |w| w.alter(|w| w.set_background(Cell::from_chtype(bits))).ok();
    fn getbkgd() -> Chtype = |w| Some(w.background().chtype());
    fn wbkgrnd/bkgrnd(complex: In<Complex>) -> c_int = |w| {
        w.alter(|w| w.apply_background(complex.read()?).status())
    };
    fn wbkgrndset/bkgrndset(complex: In<Complex>) -> () = |w| {
        w.alter(|w| w.set_background(complex.read()?).ok())
    };
    fn wgetbkgrnd/getbkgrnd(complex: Out<Complex>) -> c_int = |w| {
        complex.present()?.write(w.background().into()).status()
    };
}

functions! {
    fn setcchar(complex: Out<Complex>, text: In<Wide>, bits: Chtype, short: c_short, options: In<c_int>) -> c_int {
        let mut chars = text.string(-1)?.iter().copied().map(character);
        let cell = Cell::new(chars.next().unwrap_or('\0'), combined(bits, short, &options)?);
        complex.present()?.write(chars.fold(cell, Cell::with_mark).into()).status()
    }

    fn getcchar(
        complex: In<Complex>, text: Out<Wide>, bits: Out<Chtype>, short: Out<c_short>, options: Out<c_int>
    ) -> c_int {
        let cell = Cell::from(complex.read()?);
        let chars = cell.chars().filter(|&character| character != '\0').map(Wide::from);
        let Some(text) = text.present() else { return Some(chars.count() as c_int + 1) };
        let (bits, short) = (bits.present()?, short.present()?);
        text.terminated(chars)?;
        store_style(cell.style(), bits, short, options)
    }
}
