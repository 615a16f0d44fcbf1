//! panel.h.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::rc::Rc;

use keyproof_curses::Panel;

use crate::forms::Status;
use crate::handle::Win;
use crate::screen::Terminal;
use crate::state;
use crate::values::position;

/// A `PANEL *`. It is followed only once it is found among a screen's panels.
pub(crate) type Pan = *const PanelHandle;

/// It starts as ncurses' `struct panel` does.
#[repr(C)]
pub(crate) struct PanelHandle {
    window: Cell<Win>,
    below: Cell<Pan>,
    above: Cell<Pan>,
    user_data: Cell<*const c_void>,
    panel: Panel,
}

fn find(address: Pan) -> Option<(Rc<Terminal>, Rc<PanelHandle>)> {
    state::screens().into_iter().find_map(|terminal| {
        let handle = terminal.panels.borrow().iter().find(|handle| Rc::as_ptr(handle) == address).cloned()?;
        Some((terminal, handle))
    })
}

/// The panels that are not hidden, bottom first.
fn stack(terminal: &Terminal) -> Vec<Rc<PanelHandle>> {
    let handles = terminal.panels.borrow();
    let handle_of = |panel: &Panel| handles.iter().find(|handle| handle.panel == *panel).cloned();
    terminal.screen.panels().iter().filter_map(handle_of).collect()
}

fn publish_links(terminal: &Terminal) {
    for handle in terminal.panels.borrow().iter() {
        handle.below.set(std::ptr::null());
        handle.above.set(std::ptr::null());
    }
    for neighbours in stack(terminal).windows(2) {
        neighbours[0].above.set(Rc::as_ptr(&neighbours[1]));
        neighbours[1].below.set(Rc::as_ptr(&neighbours[0]));
    }
}

fn restack(address: Pan, change: fn(&Panel)) -> Option<c_int> {
    let (terminal, handle) = find(address)?;
    change(&handle.panel);
    publish_links(&terminal).status()
}

functions! {
    fn del_panel(address: Pan) -> c_int {
        let (terminal, handle) = find(address)?;
        handle.panel.hide();
        terminal.panels.borrow_mut().retain(|other| !Rc::ptr_eq(other, &handle));
        publish_links(&terminal).status()
    }

    fn top_panel(address: Pan) -> c_int {
        restack(address, Panel::raise)
    }

    fn show_panel(address: Pan) -> c_int {
        restack(address, Panel::raise)
    }

    fn bottom_panel(address: Pan) -> c_int {
        restack(address, Panel::lower)
    }

    fn hide_panel(address: Pan) -> c_int {
        restack(address, Panel::hide)
    }

    fn panel_hidden(address: Pan) -> c_int {
        Some(find(address)?.1.panel.is_hidden().into())
    }

    fn move_panel(address: Pan, y: c_int, x: c_int) -> c_int {
        let (_, handle) = find(address)?;
        let win = Some(handle.window.get()).filter(|&win| state::has_window(win))?;
        win.with(|window| window.alter(|_| handle.panel.set_position(position(y, x)?).status()))
    }

    fn replace_panel(address: Pan, win: Win) -> c_int {
        let (_, handle) = find(address)?;
        win.with(|window| handle.panel.set_window(window).ok())?;
        handle.window.set(win).status()
    }

    fn panel_window(address: Pan) -> Win {
        Some(find(address)?.1.window.get())
    }

    fn set_panel_userptr(address: Pan, data: *const c_void) -> c_int {
        find(address)?.1.user_data.set(data).status()
    }

    fn panel_userptr(address: Pan) -> *const c_void {
        Some(find(address)?.1.user_data.get())
    }

    fn panel_above(address: Pan) -> Pan {
        if address.is_null() { Some(ground_panel(std::ptr::null())) } else { Some(find(address)?.1.above.get()) }
    }

    fn panel_below(address: Pan) -> Pan {
        if address.is_null() { Some(ceiling_panel(std::ptr::null())) } else { Some(find(address)?.1.below.get()) }
    }

    fn ground_panel(terminal: *const Terminal) -> Pan {
        state::on_screen(terminal, || stack(&*state::current()?).first().map(Rc::as_ptr))
    }

    fn ceiling_panel(terminal: *const Terminal) -> Pan {
        state::on_screen(terminal, || stack(&*state::current()?).last().map(Rc::as_ptr))
    }
}

screen_functions! {
    fn update_panels() -> () = |t| {
        t.screen.stage_panels();
        Some(t.publish_staged_cursor())
    };
}

window_functions! {
    fn new_panel() -> Pan = |w| {
        let handle = Rc::new(PanelHandle {
            window: Cell::new(w.address()),
            below: Cell::new(std::ptr::null()),
            above: Cell::new(std::ptr::null()),
            user_data: Cell::new(std::ptr::null()),
            panel: w.terminal.screen.new_panel(w).ok()?,
        });
        w.terminal.panels.borrow_mut().push(Rc::clone(&handle));
        publish_links(&w.terminal);
        Some(Rc::as_ptr(&handle))
    };
}
