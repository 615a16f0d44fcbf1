//! Stops a program that needs a function of ncurses that this library lacks.
//!
//! The dynamic linker would take such a function from ncurses itself, which was never started and knows
//! nothing of our windows, and the program would crash some time later.

#[cfg(target_os = "linux")]
mod imports;

use std::ffi::c_char;

use crate::pointers::In;
use crate::terminal::endwin;

/// What the dynamic linker exits with when a symbol is missing.
const STATUS: i32 = 127;
/// More names than this would hide the advice.
const MAX_NAMES_SHOWN: usize = 6;

/// The dynamic linker calls this before `main`.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static AT_START: extern "C" fn() = stop_if_functions_are_missing;

/// Looks at the program and at every library that it has loaded so far.
pub(crate) extern "C" fn stop_if_functions_are_missing() {
    #[cfg(target_os = "linux")]
    if let Some((file, names)) = imports::first_with_missing() {
        stop(&file.display().to_string(), &names);
    }
}

fn stop(user: &str, names: &[String]) -> ! {
    endwin();
    let (shown, rest) = names.split_at(names.len().min(MAX_NAMES_SHOWN));
    let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
    eprintln!(
        "keyproof-curses: {user} needs {}{more}, which this library does not have.\n\
         It has no menus, no forms and none of ncurses' private functions. Run the program without it.",
        shown.join(", ")
    );
    // SAFETY: `_exit` has no preconditions. The program's exit handlers might call what is missing.
    unsafe { libc::_exit(STATUS) }
}

functions! {
    // ncurses' `new_menu` and `new_form` call these, which catches a module that is loaded after `initscr`.
    fn new_menu_sp() -> () {
        stop("this program", &["new_menu".to_owned()])
    }

    fn new_form_sp() -> () {
        stop("this program", &["new_form".to_owned()])
    }

    // A path's last part. It is the one private function that `clear` needs, which scripts often run.
    fn _nc_rootname(path: In<u8>) -> *const c_char {
        let start = path.string(-1)?.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
        Some(path.address().wrapping_add(start).cast())
    }
}
