//! From a call's text to something that can be run, with every mistake found first.

use anyhow::bail;
use keyproof_curses::{Error, Result, Screen, Window};

use super::arguments::{Arguments, position};
use super::{calls, reading};

/// What calls work on.
pub(super) struct Context {
    pub(super) screen: Screen,
    /// In the order of their names. `None` is a window that could not be made: C's null pointer.
    windows: Vec<Option<Window>>,
}

impl Context {
    pub(super) fn new(screen: Screen) -> Context {
        Context { windows: vec![Some(screen.stdscr().clone())], screen }
    }

    pub(super) fn window(&self, index: usize) -> Result<&Window> {
        self.windows[index].as_ref().ok_or(Error::WrongKind("a window, and making this one failed"))
    }
}

/// The result to report, for a reading call.
pub(super) type Outcome = Result<Option<String>>;
pub(super) type Action = Box<dyn Fn(&Screen, &Window) -> Outcome>;
pub(super) type Maker = Box<dyn Fn(&Context) -> Result<Window>>;
type Reader<T> = fn(&mut Arguments<'_>) -> anyhow::Result<T>;

/// The names that a function goes by, and so what comes before its own arguments.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Forms {
    /// Only its name.
    Plain,
    /// Its name, with a window.
    WindowFirst,
    /// Its name for `stdscr`, and `w` before it for a window.
    W,
    /// Also `mv` and `mvw` before it, with a position.
    Mv,
}

/// A function's name, its own arguments as the manual shows them, its forms, and how to read the arguments.
pub(super) struct Function(
    pub(super) &'static str,
    pub(super) &'static str,
    pub(super) Forms,
    pub(super) Reader<Action>,
);

/// Likewise for a function that makes a window.
pub(super) struct Constructor(pub(super) &'static str, pub(super) &'static str, pub(super) Reader<Maker>);

pub(super) struct Call {
    pub(super) name: String,
    pub(super) reads: bool,
    pub(super) action: Box<dyn Fn(&mut Context) -> Outcome>,
}

impl Forms {
    /// Each prefix, whether it takes a window, and whether it takes a position.
    fn prefixes(self) -> &'static [(&'static str, bool, bool)] {
        const ALL: [(&str, bool, bool); 4] =
            [("", false, false), ("w", true, false), ("mv", false, true), ("mvw", true, true)];
        match self {
            Forms::Plain => &ALL[..1],
            Forms::WindowFirst => &[("", true, false)],
            Forms::W => &ALL[..2],
            Forms::Mv => &ALL,
        }
    }
}

/// One of a function's names.
struct Form {
    name: String,
    function: &'static Function,
    reads: bool,
    takes_window: bool,
    moves: bool,
}

impl Form {
    fn all() -> impl Iterator<Item = Form> {
        let reading = reading::FUNCTIONS.iter().map(|function| (function, true));
        reading.chain(calls::FUNCTIONS.iter().map(|function| (function, false))).flat_map(
            |(function, reads)| {
                function.2.prefixes().iter().map(move |&(prefix, takes_window, moves)| Form {
                    name: format!("{prefix}{}", function.0),
                    function,
                    reads,
                    takes_window,
                    moves,
                })
            },
        )
    }

    fn usage(&self) -> String {
        let (window, place) =
            (if self.takes_window { " WIN" } else { "" }, if self.moves { " Y X" } else { "" });
        format!("{}{window}{place} {}", self.name, self.function.1).trim_end().to_owned()
    }

    fn read(self, arguments: &mut Arguments<'_>) -> anyhow::Result<Call> {
        let window = if self.takes_window { arguments.window()? } else { 0 };
        let place = if self.moves { Some(arguments.pair()?) } else { None };
        let own = (self.function.3)(arguments)?;
        arguments.end()?;
        let action = move |context: &mut Context| {
            let window = context.window(window)?;
            place.map(|place| window.move_to(position(place)?)).transpose()?;
            own(&context.screen, window)
        };
        Ok(Call { name: self.name, reads: self.reads, action: Box::new(action) })
    }
}

/// `windows` are the names of the windows made so far; a call that makes one adds to them.
pub(super) fn parse(source: &[u8], windows: &mut Vec<String>) -> anyhow::Result<Call> {
    let mut arguments = Arguments::new(source, windows)?;
    let label = arguments.label();
    let name = arguments.word("a function's name")?;
    let with_usage = |usage: String| move |error: anyhow::Error| anyhow::anyhow!("{error}\nusage: {usage}");

    if let Some(Constructor(_, usage, read)) = calls::CONSTRUCTORS.iter().find(|known| known.0 == name) {
        let make = read(&mut arguments).and_then(|make| arguments.end().map(|()| make));
        let make = make.map_err(with_usage(format!("[NAME =] {name} {usage}")))?;
        windows.push(label.unwrap_or_else(|| format!("win{}", windows.len())));
        let action = move |context: &mut Context| {
            let made = make(context);
            context.windows.push(made.as_ref().ok().cloned());
            made.map(|_| None)
        };
        return Ok(Call { name, reads: false, action: Box::new(action) });
    }
    let Some(form) = Form::all().find(|form| form.name == name) else { bail!(unknown(&name)) };
    if label.is_some() {
        bail!("`{name}` makes no window to give a name to");
    }
    let usage = form.usage();
    form.read(&mut arguments).map_err(with_usage(usage))
}

fn unknown(name: &str) -> String {
    let names =
        Form::all().map(|form| form.name).chain(calls::CONSTRUCTORS.iter().map(|known| known.0.into()));
    let nearest = names.map(|known| (strsim::damerau_levenshtein(&name.to_lowercase(), &known), known)).min();
    let hint = match nearest {
        _ if name.parse::<i64>().is_ok() => {
            "a call and its arguments are one word: put quotes around them".into()
        }
        Some((..=2, known)) => format!("did you mean `{known}`?"),
        _ => "`keyproof curses --help` lists the functions".into(),
    };
    format!("there is no function `{name}`; {hint}")
}

/// The end of `--help`.
pub(super) fn manual() -> String {
    let list = |reads: bool, forms: &[Forms]| {
        let first_of_each = Form::all().filter(|form| form.name == form.function.0 && form.reads == reads);
        let chosen = first_of_each.filter(|form| forms.contains(&form.function.2));
        columns(chosen.map(|form| form.usage()).collect())
    };
    let makers = calls::CONSTRUCTORS.iter().map(|Constructor(name, usage, _)| format!("{name} {usage}"));
    format!(
        "The calls run in order between initscr and endwin. Each reading call appends a line such as\n\
         `getnstr OK \"hello\"` to the file named by KEYPROOF_REPORT, or else it is printed after endwin.\n\n\
         Reading; each also as wNAME WIN, mvNAME Y X and mvwNAME WIN Y X:\n{}\n\
         Drawing; each in the same four forms:\n{}\n\
         Each also as wNAME WIN:\n{}\n\
         Making a window, named by `NAME = newwin ...` or else win1, win2 and so on:\n{}\n\
         Others:\n{}{}\n\
         WIN is stdscr or a window's name. TEXT is a word or \"...\" with a script's escapes. ATTRS is like\n\
         A_BOLD|COLOR_PAIR(1). CH is a character or a name like ACS_HLINE, and may add |ATTRS. KEY is a\n\
         character or a name like KEY_LEFT. COLOR is a number, -1 or a name like COLOR_RED.\n\n\
         Example:\n  keyproof curses 'keypad stdscr true' 'addstr \"Name: \"' 'getnstr 5'",
        list(true, &[Forms::Mv]),
        list(false, &[Forms::Mv]),
        list(false, &[Forms::W]),
        columns(makers.collect()),
        list(true, &[Forms::Plain]),
        list(false, &[Forms::Plain, Forms::WindowFirst]),
    )
}

fn columns(items: Vec<String>) -> String {
    let width = items.iter().map(String::len).max().unwrap_or(0) + 2;
    let row = |row: &[String]| row.iter().map(|item| format!("{item:width$}")).collect::<String>();
    items.chunks((96 / width).max(1)).map(|items| format!("  {}\n", row(items).trim_end())).collect()
}
