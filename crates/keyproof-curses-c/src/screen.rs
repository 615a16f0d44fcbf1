//! `SCREEN`: an engine screen, and what C keeps for each.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::rc::Rc;
use std::time::Duration;

use keyproof_curses::compat::SoftLabels;
use keyproof_curses::{InputMode, Result, Screen, Size};

use crate::handle::{Handle, Role, Win};
use crate::panels::PanelHandle;
use crate::state;
use crate::tinfo::Description;

pub(crate) struct Terminal {
    pub(crate) screen: Screen,
    description: RefCell<Rc<Description>>,
    /// `stdscr`, `curscr` and `newscr`.
    pub(crate) standard: Cell<Win>,
    pub(crate) shown: Cell<Win>,
    pub(crate) staged: Cell<Win>,
    pub(crate) labels: RefCell<Option<SoftLabels>>,
    pub(crate) panels: RefCell<Vec<Rc<PanelHandle>>>,
    /// The size that the `WINDOW`s were last told of.
    size: Cell<Size>,
    /// The `TABSIZE` that the engine was last told of.
    pub(crate) tab_size: Cell<c_int>,
    pub(crate) colors_started: Cell<bool>,
    /// The program asked for the colour -1.
    pub(crate) default_colors: Cell<bool>,
    /// What `savetty` saved.
    pub(crate) saved_tty: Cell<InputMode>,
    /// What `meta` and `use_legacy_coding` were given. Both change how bytes are spelled.
    pub(crate) eight_bit_input: Cell<bool>,
    pub(crate) legacy_coding: Cell<c_int>,
}

impl Terminal {
    /// Makes `screen` the current one.
    pub(crate) fn start(screen: Screen, description: Rc<Description>) -> Result<Rc<Terminal>> {
        // The two pictures get their cells when they are used.
        let blank = || screen.new_window(screen.size(), (0, 0));
        let (standard, shown, staged) = (screen.stdscr().clone(), blank()?, blank()?);
        description.set_size(screen.size());
        state::publish_description(&description, screen.size());
        let terminal = Rc::new(Terminal {
            description: RefCell::new(description),
            standard: Cell::new(Win::NULL),
            shown: Cell::new(Win::NULL),
            staged: Cell::new(Win::NULL),
            labels: RefCell::default(),
            panels: RefCell::default(),
            size: Cell::new(screen.size()),
            tab_size: Cell::new(0),
            colors_started: Cell::new(false),
            default_colors: Cell::new(false),
            saved_tty: Cell::default(),
            eight_bit_input: Cell::new(true),
            legacy_coding: Cell::new(0),
            screen,
        });
        terminal.standard.set(Handle::create(&terminal, standard, Win::NULL));
        terminal.shown.set(Handle::create_as(Role::Shown, &terminal, shown, Win::NULL));
        terminal.staged.set(Handle::create_as(Role::Staged, &terminal, staged, Win::NULL));
        state::keep_screen(&terminal);
        Ok(terminal)
    }

    pub(crate) fn description(&self) -> Rc<Description> {
        Rc::clone(&self.description.borrow())
    }

    /// Goes on with another terminal type, on which everything is drawn again.
    pub(crate) fn change_description(&self, description: Rc<Description>) {
        self.screen.replace_entry(description.entry.clone());
        self.screen.invalidate();
        self.description.replace(description);
        state::publish_variables();
    }

    pub(crate) fn colors_are_on(&self) -> bool {
        self.colors_started.get() && self.screen.color_count() > 0
    }

    /// Runs a call that reads keys or draws. It sees `ESCDELAY` as the program left them, and the
    /// program sees a resize that happens meanwhile.
    pub(crate) fn interact<T>(&self, call: impl FnOnce() -> T) -> T {
        self.screen.set_escape_delay(Duration::from_millis(state::escape_delay().max(0) as u64));
        let result = call();
        if self.size.replace(self.screen.size()) != self.screen.size() {
            self.follow_size();
        }
        self.publish_staged_cursor();
        self.shown.get().peek(|curscr| Some(curscr.publish_cursor(self.screen.staged_cursor())));
        result
    }

    fn follow_size(&self) {
        if let Some(labels) = self.labels.borrow_mut().as_mut().filter(|_| !self.screen.is_ended()) {
            // A terminal that has hung up fails the next refresh or read too.
            let _ = labels.follow_screen(&self.screen);
        }
        self.description.borrow().set_size(self.screen.size());
        state::publish_windows();
        state::publish_variables();
    }

    pub(crate) fn publish_staged_cursor(&self) {
        self.staged.get().peek(|newscr| Some(newscr.publish_cursor(self.screen.staged_cursor())));
    }
}
