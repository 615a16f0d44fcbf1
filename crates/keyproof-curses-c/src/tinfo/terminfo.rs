//! Loading an entry, looking capabilities up by their terminfo names, and filling in their parameters.

use std::cell::RefCell;
use std::ffi::{c_char, c_int, c_void};
use std::rc::Rc;

use keyproof_curses::compat::{Argument, Entry, Signature, Variables, expand, names};
use keyproof_curses::{Error, Result};

use super::Description;
use crate::forms::{ERR, OK, Status};
use crate::os::Descriptor;
use crate::pointers::{In, Out};
use crate::state::{self, Global};
use crate::{preload, startup};

/// Exports one kind of name of each standard capability, as an array that ends with null.
macro_rules! name_arrays {
    ($($array:ident = $table:ident.$field:ident;)*) => {$(
        #[unsafe(no_mangle)]
        static $array: Global<[*const c_char; names::$table.len() + 1]> = {
            let (mut array, mut index) = ([std::ptr::null(); names::$table.len() + 1], 0);
            while index < names::$table.len() {
                array[index] = names::$table[index].$field.as_ptr();
                index += 1;
            }
            Global(array)
        };
    )*};
}

name_arrays! {
    boolnames = FLAGS.name; boolcodes = FLAGS.code; boolfnames = FLAGS.variable;
    numnames = NUMBERS.name; numcodes = NUMBERS.code; numfnames = NUMBERS.variable;
    strnames = STRINGS.name; strcodes = STRINGS.code; strfnames = STRINGS.variable;
}

/// What `setupterm` stores for the program.
pub(super) const FOUND: c_int = 1;
const NOT_FOUND: c_int = 0;
const NO_NAME: c_int = -1;

/// The last result of `tparm` or `tgoto`.
static EXPANSION: Global<RefCell<Vec<u8>>> = Global(RefCell::new(Vec::new()));

/// The terminal type that a program means: the one it names, or else `$TERM`.
pub(crate) fn type_name(name: &In<u8>) -> String {
    let given = name.string(-1).map(|name| String::from_utf8_lossy(name).into_owned());
    given.or_else(|| std::env::var("TERM").ok()).unwrap_or_default()
}

/// Every use of the library starts here.
pub(crate) fn load(name: &str) -> Result<Entry> {
    preload::stop_if_functions_are_missing();
    let mut entry = Entry::load(name)?;
    if !startup::settings().extended_names.get() {
        entry.drop_extended();
    }
    Ok(entry)
}

/// Loads an entry for `setupterm`. An error is what to store for the program, and a message.
pub(super) fn load_usable(name: &str) -> Result<Entry, (c_int, String)> {
    let missing = |error: Error| (if name.is_empty() { NO_NAME } else { NOT_FOUND }, error.to_string());
    let entry = load(name).map_err(missing)?;
    let draws = entry.has("clear") && (entry.has("cup") || entry.has("cud1") && entry.has("home"));
    match (entry.flag("gn"), entry.flag("hc")) {
        (true, _) => {
            Err((if draws { FOUND } else { NOT_FOUND }, format!("{name:?} is a generic terminal type")))
        }
        (_, true) => Err((FOUND, format!("{name:?} is a printing terminal"))),
        _ => Ok(entry),
    }
}

/// Makes a description current, and sets the variables that tell the terminal's size.
pub(super) fn install(description: &Description) {
    let size = startup::size_sources().size(&description.entry, description.output.size());
    description.set_size(size);
    Description::make_current(Some(description));
    state::publish_description(description, size);
}

/// Where a program writes if its standard output is not the terminal.
pub(super) fn terminal_behind(descriptor: c_int) -> Descriptor {
    let is_redirected = descriptor == libc::STDOUT_FILENO && Descriptor(descriptor).modes().is_none();
    Descriptor(if is_redirected { libc::STDERR_FILENO } else { descriptor })
}

/// Fills in a capability's parameters. The result lasts until the next call.
pub(super) fn expansion(source: &[u8], arguments: &[Argument<'_>]) -> *const c_char {
    let bytes = match Description::current() {
        Some(description) => expand(source, arguments, &mut description.variables.borrow_mut()),
        None => expand(source, arguments, &mut Variables::default()),
    };
    // The buffer is reused, since programs keep the address of an earlier result for longer than they may.
    let mut expansion = EXPANSION.0.borrow_mut();
    expansion.clear();
    expansion.extend(bytes.into_iter().chain([0]));
    expansion.as_ptr().cast()
}

functions! {
    fn setupterm(name: In<u8>, descriptor: c_int, found: Out<c_int>) -> c_int {
        let name = type_name(&name);
        match (load_usable(&name), found.present()) {
            (Ok(entry), found) => {
                install(&Description::create(name, entry, terminal_behind(descriptor)));
                found.into_iter().for_each(|found| found.write(FOUND)).status()
            }
            (Err((code, _)), Some(found)) => found.write(code).status().and(Some(ERR)),
            // X/Open has it end a program that does not ask for the outcome.
            (Err((_, message)), None) => {
                eprintln!("setupterm: {message}");
                std::process::exit(1)
            }
        }
    }

    fn restartterm(name: In<u8>, descriptor: c_int, found: Out<c_int>) -> c_int {
        (setupterm(name, descriptor, found) == OK).then_some(())?;
        if let Some((terminal, description)) = state::current().zip(Description::current()) {
            terminal.change_description(description);
        }
        Some(OK)
    }

    fn set_curterm(description: *const Description) -> *const Description {
        Some(Description::make_current(Description::find(description).as_ref().map(Rc::as_ref)))
    }

    fn del_curterm(description: *const Description) -> c_int {
        Description::find(description)?.delete().status()
    }

    // Each has its own result for a name that is not of its type.
    fn tigetflag(name: In<u8>) -> c_int {
        let description = Description::current()?;
        Some(description.flag(description.entry.flags.index(name.string(-1)?)?))
    }

    fn tigetnum(name: In<u8>) -> c_int {
        let number = |description: Rc<Description>| {
            Some(description.number(description.entry.numbers.index(name.string(-1)?)?))
        };
        Some(Description::current().and_then(number).unwrap_or(-2))
    }

    fn tigetstr(name: In<u8>) -> *const c_char {
        let string = |description: Rc<Description>| {
            Some(description.string(description.entry.strings.index(name.string(-1)?)?))
        };
        Some(Description::current().and_then(string).unwrap_or(In::NOT_A_STRING).address().cast())
    }

    // For `tparm` and `tiparm` in variadic.c, which fetch each argument once they are told its type.
    fn _keyproof_expand(
        source: In<u8>,
        number: extern "C" fn(*mut c_void) -> c_int,
        text: extern "C" fn(*mut c_void) -> In<u8>,
        list: *mut c_void,
    ) -> *const c_char {
        let source = source.capability()?;
        let signature = Signature::of(source);
        let fetch = |&is_text: &bool| if is_text { (0, Some(text(list))) } else { (number(list), None) };
        let fetched: Vec<(c_int, Option<In<u8>>)> = signature.is_text[..signature.count].iter().map(fetch).collect();
        let arguments = fetched.iter().map(|(number, text)| match text {
            Some(text) => Argument::Text(text.string(-1).unwrap_or_default()),
            None => Argument::Number(*number),
        });
        Some(expansion(source, &Vec::from_iter(arguments)))
    }
}
