//! Soft labels. `slk_init` is in `startup`.

use std::ffi::{c_char, c_int, c_short};

use keyproof_curses::compat::{Alignment, SoftLabels};
use keyproof_curses::{Encoding, Pair, Style};

use crate::attributes::combined;
use crate::forms::{OK, Status};
use crate::pointers::In;
use crate::refresh::update;
use crate::screen::Terminal;
use crate::state;
use crate::values::{Chtype, Wide, count, decoded, wide_text};

const ALIGNMENTS: [Alignment; 3] = [Alignment::Left, Alignment::Center, Alignment::Right];

/// Fails if the screen has no labels.
fn with_labels<T>(terminal: &Terminal, call: impl FnOnce(&mut SoftLabels) -> Option<T>) -> Option<T> {
    let result = call(terminal.labels.borrow_mut().as_mut()?);
    terminal.publish_staged_cursor();
    result
}

/// C counts labels from 1.
fn index(number: c_int) -> Option<usize> {
    count(number)?.checked_sub(1)
}

fn set(terminal: &Terminal, number: c_int, text: &str, alignment: c_int) -> Option<c_int> {
    with_labels(terminal, |labels| {
        labels.set(index(number)?, text, *ALIGNMENTS.get(count(alignment)?)?).status()
    })
}

fn restyle(terminal: &Terminal, change: impl FnOnce(Style) -> Option<Style>) -> Option<c_int> {
    with_labels(terminal, |labels| {
        labels.style = change(labels.style)?;
        Some(OK)
    })
}

fn existing(terminal: &Terminal, pair: Pair) -> Option<Pair> {
    (terminal.colors_are_on() && usize::from(pair.0) < terminal.screen.pair_count() || pair == Pair(0))
        .then_some(pair)
}

screen_functions! {
    fn slk_set(number: c_int, text: In<u8>, alignment: c_int) -> c_int = |t| {
        set(t, number, &decoded(text.string(-1).unwrap_or_default(), t.screen.encoding()), alignment)
    };
    fn slk_wset(number: c_int, text: In<Wide>, alignment: c_int) -> c_int = |t| {
        set(t, number, &wide_text(text.string(-1).unwrap_or_default()), alignment)
    };
    fn slk_label(number: c_int) -> *const c_char = |t| with_labels(t, |labels| {
        let text = labels.text(index(number)?)?;
        match t.screen.encoding() {
            Encoding::Latin1 => state::lasting(Vec::from_iter(text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')))),
            _ => state::lasting(text),
        }
    });

    fn slk_noutrefresh() -> c_int = |t| with_labels(t, |labels| labels.stage().status());
    fn slk_refresh() -> c_int = |t| (slk_noutrefresh() == OK).then(|| update(t))?;
    fn slk_clear() -> c_int = |t| t.interact(|| with_labels(t, |labels| labels.hide(&t.screen).status()));
    fn slk_restore() -> c_int = |t| t.interact(|| with_labels(t, |labels| labels.show(&t.screen).status()));
    fn slk_touch() -> c_int = |t| with_labels(t, |labels| labels.touch().status());

    fn slk_attr() -> Chtype = |t| Some(with_labels(t, |labels| Some(labels.style.chtype())).unwrap_or(0));
    fn slk_attrset(bits: Chtype) -> c_int = |t| restyle(t, |_| Some(Style::from_chtype(bits)));
    fn slk_attron(bits: Chtype) -> c_int = |t| restyle(t, |style| Some(Style::from_chtype(bits).over(style)));
    fn slk_attroff(bits: Chtype) -> c_int = |t| restyle(t, |style| Some(style.without(Style::from_chtype(bits))));
    fn slk_attr_on(bits: Chtype, _options: In<c_int>) -> c_int = |_| Some(slk_attron(bits));
    fn slk_attr_off(bits: Chtype, _options: In<c_int>) -> c_int = |_| Some(slk_attroff(bits));
    fn slk_attr_set(bits: Chtype, short: c_short, options: In<c_int>) -> c_int = |t| {
        restyle(t, |_| combined(bits, short, &options).filter(|style| existing(t, style.pair).is_some()))
    };
    fn slk_color(pair: c_short) -> c_int = |_| Some(extended_slk_color(pair.into()));
    fn extended_slk_color(pair: c_int) -> c_int = |t| {
        restyle(t, |style| Some(Style::new(style.attributes, existing(t, Pair(pair.try_into().ok()?))?)))
    };
}
