//! `TERMINAL`: a terminfo entry behind the fields that term.h's macros read and write.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char, c_int, c_short, c_ushort};
use std::rc::Rc;

use keyproof_curses::Size;
use keyproof_curses::compat::{Entry, Pen, Variables};

use crate::os::{Descriptor, Modes};
use crate::pointers::In;
use crate::state::Global;

variables! {
    cur_term: *const Description = std::ptr::null();
    ttytype: [u8; MAX_NAMES] = [0; MAX_NAMES];
    ospeed: c_short = 0;
    PC: u8 = 0;
}

const MAX_NAMES: usize = 256;

static DESCRIPTIONS: Global<RefCell<Vec<Rc<Description>>>> = Global(RefCell::new(Vec::new()));

/// ncurses 6's `TERMTYPE`, as term.h declares it.
#[repr(C)]
struct Fields {
    names: *const c_char,
    unused_table: *const c_char,
    flags: *const Cell<u8>,
    numbers: *const Cell<c_short>,
    strings: *const Cell<In<u8>>,
    unused_extended_table: *const c_char,
    extended_names: *const *const c_char,
    /// Of flags, numbers and strings.
    counts: [c_ushort; 3],
    extended_counts: [c_ushort; 3],
}

#[repr(C)]
pub(crate) struct Description {
    fields: Fields,
    /// What `$TERM` was.
    pub(crate) name: String,
    /// As it was loaded. As in ncursesw 6.4, a screen does not see what the program assigns to term.h's macros.
    pub(crate) entry: Entry,
    flags: Vec<Cell<u8>>,
    numbers: Vec<Cell<c_short>>,
    strings: Vec<Cell<In<u8>>>,
    /// What the pointers in `fields` and `strings` lead to.
    storage: (Vec<CString>, Vec<*const c_char>),
    pub(crate) variables: RefCell<Variables>,
    /// These serve a program that has no screen, as a screen's own do otherwise.
    pub(crate) output: Descriptor,
    pub(crate) pen: RefCell<Pen>,
    pub(crate) shell_modes: Cell<Option<Modes>>,
    pub(crate) program_modes: Cell<Option<Modes>>,
}

impl Description {
    /// It lasts until it is [`delete`](Description::delete)d.
    pub(crate) fn create(name: String, entry: Entry, output: Descriptor) -> Rc<Description> {
        let mut texts = Vec::new();
        let mut keep = |bytes: &[u8]| {
            texts.push(CString::new(bytes).unwrap_or_default());
            texts[texts.len() - 1].as_ptr()
        };
        let flags: Vec<_> = entry.flags.values.iter().map(|flag| Cell::new(flag.is_some().into())).collect();
        let numbers: Vec<_> =
            entry.numbers.values.iter().map(|number| Cell::new(number.map_or(-1, short))).collect();
        let string = |value: &Option<Vec<u8>>| value.as_deref().map_or(std::ptr::null(), &mut keep);
        let strings: Vec<_> =
            entry.strings.values.iter().map(string).map(In::for_program).map(Cell::new).collect();
        let extended = [&entry.flags.extended, &entry.numbers.extended, &entry.strings.extended];
        let extended_names: Vec<_> =
            extended.into_iter().flatten().map(|name| keep(name.as_bytes())).collect();
        let fields = Fields {
            names: keep(entry.names.as_bytes()),
            unused_table: std::ptr::null(),
            flags: flags.as_ptr(),
            numbers: numbers.as_ptr(),
            strings: strings.as_ptr(),
            unused_extended_table: std::ptr::null(),
            extended_names: extended_names.as_ptr(),
            counts: [flags.len(), numbers.len(), strings.len()].map(|count| count as c_ushort),
            extended_counts: extended.map(|names| names.len() as c_ushort),
        };
        let description = Rc::new(Description {
            fields,
            name,
            flags,
            numbers,
            strings,
            storage: (texts, extended_names),
            variables: RefCell::default(),
            output,
            pen: RefCell::new(Pen::new(&entry)),
            shell_modes: Cell::new(output.modes()),
            program_modes: Cell::new(output.modes()),
            entry,
        });
        DESCRIPTIONS.0.borrow_mut().push(Rc::clone(&description));
        description
    }

    /// The one at this address, if there is one.
    pub(crate) fn find(address: *const Description) -> Option<Rc<Description>> {
        DESCRIPTIONS.0.borrow().iter().find(|known| Rc::as_ptr(known) == address).cloned()
    }

    /// `cur_term`.
    pub(crate) fn current() -> Option<Rc<Description>> {
        Description::find(cur_term.0.get())
    }

    /// Sets `cur_term` and the variables that follow it. Returns what it was.
    pub(crate) fn make_current(description: Option<&Description>) -> *const Description {
        if let Some(Description { entry, shell_modes, .. }) = description {
            let mut names = entry.names.bytes().take(MAX_NAMES - 1);
            ttytype.0.set([0; MAX_NAMES].map(|_| names.next().unwrap_or(0)));
            ospeed.0.set(shell_modes.get().map_or(0, |modes| modes.speed_code()));
            PC.0.set(entry.raw("pad").first().copied().unwrap_or(0));
        }
        cur_term.0.replace(description.map_or(std::ptr::null(), std::ptr::from_ref))
    }

    pub(crate) fn delete(&self) {
        if std::ptr::eq(cur_term.0.get(), self) {
            Description::make_current(None);
        }
        DESCRIPTIONS.0.borrow_mut().retain(|other| !std::ptr::eq(Rc::as_ptr(other), self));
    }

    /// The speed and the padding character that termcap's variables hold.
    pub(super) fn padding() -> (c_short, u8) {
        (ospeed.0.get(), PC.0.get())
    }

    pub(super) fn flag(&self, index: usize) -> c_int {
        self.flags[index].get().into()
    }

    /// -1 if it is absent.
    pub(super) fn number(&self, index: usize) -> c_int {
        match (self.numbers[index].get(), self.entry.numbers.values[index]) {
            (c_short::MAX, Some(larger)) => larger as c_int,
            (number, _) => number.max(-1).into(),
        }
    }

    /// Null if it is absent.
    pub(super) fn string(&self, index: usize) -> In<u8> {
        self.strings[index].get()
    }

    pub(crate) fn set_size(&self, size: Size) {
        for (name, side) in [("lines", size.rows), ("cols", size.cols)] {
            self.entry.numbers.index(name.as_bytes()).inspect(|&index| self.numbers[index].set(short(side)));
        }
    }
}

fn short(number: usize) -> c_short {
    number.try_into().unwrap_or(c_short::MAX)
}
