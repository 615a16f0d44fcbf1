//! The mouse.

use std::ffi::{c_int, c_short};
use std::time::Duration;

use keyproof_curses::{MouseEvent, MouseMask, Position};

use crate::forms::{OK, Status};
use crate::pointers::{In, Out};
use crate::state;
use crate::values::{count, position};

/// `mmask_t`.
pub(crate) type Mask = u32;

/// The longest click in milliseconds, before there is a screen.
const USUAL_CLICK_INTERVAL: c_int = 166;

/// `MEVENT`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub(crate) struct Event {
    device: c_short,
    x: c_int,
    y: c_int,
    z: c_int,
    kind: Mask,
}

impl From<MouseEvent> for Event {
    fn from(MouseEvent { position, kind, .. }: MouseEvent) -> Event {
        Event { x: position.col as c_int, y: position.row as c_int, kind: kind.bits(), ..Event::default() }
    }
}

functions! {
    fn mousemask(wanted: Mask, before: Out<Mask>) -> Mask {
        let Some(terminal) = state::current() else { return before.write(0).status().and(Some(0)) };
        before.write(terminal.screen.mouse_mask().bits());
        // A terminal with no mouse grants nothing.
        let _ = terminal.screen.set_mouse_mask(MouseMask::from_bits_truncate(wanted));
        Some(terminal.screen.mouse_mask().bits())
    }

    fn mouseinterval(milliseconds: c_int) -> c_int {
        let Some(terminal) = state::current() else { return Some(USUAL_CLICK_INTERVAL) };
        let before = terminal.screen.click_interval();
        terminal.screen.set_click_interval(count(milliseconds).map_or(before, |n| Duration::from_millis(n as u64)));
        Some(before.as_millis() as c_int)
    }

    fn mouse_trafo(y: Out<c_int>, x: Out<c_int>, to_screen: bool) -> bool {
        Some(wmouse_trafo(state::standard_window(), y, x, to_screen))
    }
}

screen_functions! {
    fn has_mouse() -> bool = |t| Some(t.screen.has_mouse());
    fn getmouse(result: Out<Event>) -> c_int = |t| {
        let (result, event) = (result.present()?, t.screen.take_mouse_event());
        // Some programs do not look at what is returned, so with no event they must see no button.
        result.write(event.map_or(Event { device: -1, ..Event::default() }, Event::from));
        event.and(Some(OK))
    };
    fn ungetmouse(event: In<Event>) -> c_int = |t| {
        let Event { x, y, kind, .. } = event.read()?;
        t.screen.unread_mouse_event(MouseEvent::new(MouseMask::from_bits_retain(kind), position(y, x)?)).status()
    };
}

window_functions! {
    fn wenclose(y: c_int, x: c_int) -> bool = |w| Some(w.locate(position(y, x)?).is_some());
    fn wmouse_trafo(y: Out<c_int>, x: Out<c_int>, to_screen: bool) -> bool = |w| {
        let (given, origin) = (position(y.read()?, x.read()?)?, w.screen_origin());
        let on_screen = if to_screen { origin + given } else { given };
        w.locate(on_screen)?;
        let in_window = Position { row: on_screen.row - origin.row, col: on_screen.col - origin.col };
        let Position { row, col } = if to_screen { on_screen } else { in_window };
        y.write(row as c_int);
        x.write(col as c_int);
        Some(true)
    };
}
