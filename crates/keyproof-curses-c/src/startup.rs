//! What a program asks for before it opens a screen, and opening one with that.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::rc::Rc;

use keyproof_curses::compat::{Edge, LabelLayout, SizeSources, SoftLabels};
use keyproof_curses::{Options, Result, Size};

use crate::forms::{OK, Status};
use crate::handle::{Handle, Win};
use crate::os::{Descriptor, Stream, locale_encoding};
use crate::pointers::In;
use crate::screen::Terminal;
use crate::state::{self, Global};
use crate::tinfo::{self, Description};
use crate::values::count;

/// X/Open's limit.
const MAX_RESERVATIONS: usize = 5;
const LABEL_LAYOUTS: [LabelLayout; 4] =
    [LabelLayout::ThreeTwoThree, LabelLayout::FourFour, LabelLayout::Twelve, LabelLayout::TwelveWithIndex];

/// Is given the window on a reserved row, and its width.
pub(crate) type RowCallback = Option<extern "C" fn(Win, c_int) -> c_int>;

enum Reservation {
    Row(Edge, RowCallback),
    Labels(LabelLayout),
}

pub(crate) struct Settings {
    pub(crate) extended_names: Cell<bool>,
    use_env: Cell<bool>,
    use_tioctl: Cell<bool>,
    /// The screen is the one row that the cursor is on.
    filter: Cell<bool>,
    /// For the next screen only.
    reservations: RefCell<Vec<Reservation>>,
}

static SETTINGS: Global<Settings> = Global(Settings {
    extended_names: Cell::new(true),
    use_env: Cell::new(true),
    use_tioctl: Cell::new(false),
    filter: Cell::new(false),
    reservations: RefCell::new(Vec::new()),
});

pub(crate) fn settings() -> &'static Settings {
    &SETTINGS.0
}

pub(crate) fn size_sources() -> SizeSources {
    let (environment, tty_first) = (settings().use_env.get(), settings().use_tioctl.get());
    SizeSources { tty: environment || tty_first, environment: environment && !tty_first }
}

/// Opens a screen and makes it the current one. `None` if a stream has no descriptor.
pub(crate) fn open(name: &In<u8>, input: &Stream, output: &Stream) -> Option<Result<Rc<Terminal>>> {
    let (input, output) = (input.descriptor(libc::STDIN_FILENO)?, output.descriptor(libc::STDOUT_FILENO)?);
    Some(open_on(tinfo::type_name(name), input, output))
}

fn open_on(name: String, input: BorrowedFd<'_>, output: BorrowedFd<'_>) -> Result<Rc<Terminal>> {
    let (mut entry, descriptor) = (tinfo::load(&name)?, Descriptor(output.as_raw_fd()));
    let mut options = Options::new().term(&name).encoding(locale_encoding());
    if settings().filter.get() {
        entry.confine_to_one_row();
        options = options.size(Size { rows: 1, ..size_sources().size(&entry, descriptor.size()) });
    }
    // The description notes the tty's settings, so it must see them before the screen changes them.
    let description = Description::create(name, entry.clone(), descriptor);
    let screen = options.entry(entry, size_sources()).open(input, output);
    let terminal = screen.and_then(|screen| Terminal::start(screen, Rc::clone(&description)));
    let terminal = terminal.inspect_err(|_| description.delete())?;
    settings().reservations.take().into_iter().for_each(|reservation| reserve(&terminal, reservation));
    state::publish_windows();
    state::publish_variables();
    Ok(terminal)
}

/// On a screen with no rows to spare there are no labels, and a callback gets a null window.
fn reserve(terminal: &Rc<Terminal>, reservation: Reservation) {
    let screen = &terminal.screen;
    match reservation {
        Reservation::Labels(layout) => *terminal.labels.borrow_mut() = SoftLabels::new(screen, layout).ok(),
        Reservation::Row(edge, callback) => {
            let win = screen
                .reserve_rows(edge, 1)
                .map_or(Win::NULL, |row| Handle::create(terminal, row, Win::NULL));
            callback.map(|callback| callback(win, screen.size().cols as c_int));
        }
    }
}

fn request(reservation: Reservation) -> Option<c_int> {
    let mut reservations = settings().reservations.borrow_mut();
    (reservations.len() < MAX_RESERVATIONS).then(|| reservations.push(reservation))?.status()
}

functions! {
    fn ripoffline(line: c_int, callback: RowCallback) -> c_int {
        match line {
            0 => Some(OK),
            1.. => request(Reservation::Row(Edge::Top, callback)),
            ..0 => request(Reservation::Row(Edge::Bottom, callback)),
        }
    }

    fn slk_init(layout: c_int) -> c_int {
        let is_first = !settings().reservations.borrow().iter().any(|other| matches!(other, Reservation::Labels(_)));
        request(Reservation::Labels(*LABEL_LAYOUTS.get(count(layout)?).filter(|_| is_first)?))
    }

    fn filter() -> () {
        Some(settings().filter.set(true))
    }

    fn nofilter() -> () {
        Some(settings().filter.set(false))
    }

    fn use_env(on: bool) -> () {
        Some(settings().use_env.set(on))
    }

    fn use_tioctl(on: bool) -> () {
        Some(settings().use_tioctl.set(on))
    }

    fn use_extended_names(on: bool) -> c_int {
        Some(settings().extended_names.replace(on).into())
    }
}
