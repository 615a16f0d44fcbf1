//! The mouse functions, which answer as ncurses does on a terminal that has no mouse.

use std::ffi::c_int;

use crate::forms::ERR;
use crate::pointers::Out;
use crate::values::position;

/// `mmask_t`.
type Mask = u32;

/// The longest click in milliseconds, as ncurses starts.
const CLICK_INTERVAL: c_int = 166;

functions! {
    fn has_mouse() -> bool {
        Some(false)
    }

    fn mousemask(_wanted: Mask, before: Out<Mask>) -> Mask {
        before.write(0);
        Some(0)
    }

    fn getmouse(_event: Out<()>) -> c_int {
        Some(ERR)
    }

    fn mouseinterval(_milliseconds: c_int) -> c_int {
        Some(CLICK_INTERVAL)
    }
}

window_functions! {
    fn wenclose(y: c_int, x: c_int) -> bool = |w| {
        let (at, origin, size) = (position(y, x)?, w.position(), w.size());
        Some(at.row.checked_sub(origin.row)? < size.rows && at.col.checked_sub(origin.col)? < size.cols)
    };
}
