//! The reviewer's screen from top to bottom, and what each key does.

use keyproof::Style;
use keyproof::internal::review::{Changes, Page, Pending, Undo};
use keyproof_curses::{Input, Key, Result, Screen, Size, Visibility};

use super::draw::{Canvas, Side, ViewOptions, diff_style, faint, width};
use super::keyboard::{Event, Keyboard};
use super::styles::{YELLOW, colored};
use crate::output::shown;

/// The bottom row is the first of these that fits.
const KEY_BARS: [&str; 4] = [
    "a accept  r reject  s skip  n/p frame  v view  m marks  d diff  ? help  q quit",
    "a accept  r reject  s skip  n/p frame  ? help  q quit",
    "a accept  r reject  s skip  ? help",
    "a r s ?",
];

const HELP: &str = "\
a  accept this snapshot, with all its frames
r  reject it: delete the pending file
s  skip it for now
u  undo the last decision
q  quit, and skip the rest
n  next changed frame (also Space, Tab, Enter)
p  previous changed frame (also Backspace)
v  view the new frame alone, then the old, then both
m  marks off and on, to see the frames as they are
d  every difference in words, and the diff of the file
?  this help

Arrows, h j k l, PageUp, PageDown, Home and End scroll.

> and ^ point to changed rows and columns.
Changed text is tinted or reversed, a changed style is
underlined, and a cursor that moved is a yellow block.";

/// How many columns a key scrolls sideways.
const SCROLL_COLS: isize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    Accepted,
    Rejected,
    Skipped,
}

/// How the user left one snapshot.
enum Choice {
    Decided(Decision, Option<Undo>),
    Undo,
    Quit,
}

/// What fills the middle of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Body {
    Frames,
    Diff,
    Help,
}

/// The snapshot under review, and the user's place in it.
struct Current<'a> {
    changes: Changes<'a>,
    /// Such as `2/5`.
    count: String,
    number: usize,
    page: Page,
    body: Body,
    /// What to show instead of the keys, until the next one.
    message: Option<String>,
}

pub(super) struct Reviewer<'a> {
    screen: &'a Screen,
    canvas: Canvas<'a>,
    options: ViewOptions,
}

impl<'a> Reviewer<'a> {
    pub(super) fn new(screen: &'a Screen) -> Self {
        // A terminal that cannot hide its cursor does as well.
        let _ = screen.set_cursor_visibility(Visibility::Hidden);
        Self { screen, canvas: Canvas::new(screen), options: ViewOptions::default() }
    }

    /// Asks about each snapshot until the user quits. Each decision is carried out as it is made.
    pub(super) fn run(&mut self, all: &[Pending], decisions: &mut Vec<Decision>) -> Result<()> {
        let keyboard = Keyboard::new(self.screen)?;
        // A skip changes no file, and so has nothing to put back.
        let mut undos: Vec<Option<Undo>> = Vec::new();
        let mut message = None;
        while let Some(pending) = all.get(decisions.len()) {
            self.options.scroll = None;
            let mut current = Current::new(pending, format!("{}/{}", decisions.len() + 1, all.len()));
            current.message = message.take();
            match self.decide(&keyboard, current)? {
                Choice::Decided(decision, undo) => {
                    decisions.push(decision);
                    undos.push(undo);
                }
                Choice::Undo => {
                    let undone = undos.last().map(|undo| undo.as_ref().map_or(Ok(()), Undo::apply));
                    message = Some(match undone {
                        None => "there is no decision to undo".to_owned(),
                        Some(Err(error)) => error.to_string(),
                        Some(Ok(())) => {
                            undos.pop();
                            decisions.pop();
                            "undone: a accept  r reject  s skip".to_owned()
                        }
                    });
                }
                Choice::Quit => break,
            }
        }
        Ok(())
    }

    fn decide(&mut self, keyboard: &Keyboard<'_>, mut current: Current<'_>) -> Result<Choice> {
        loop {
            self.draw(&current);
            let key = match keyboard.next()? {
                Event::Key(key) => key,
                Event::Paste => {
                    current.message = Some("pasted text is ignored".to_owned());
                    continue;
                }
                Event::End => return Ok(Choice::Quit),
            };
            current.message = None;
            let decision = match key {
                Input::Char('a') => Decision::Accepted,
                Input::Char('r') => Decision::Rejected,
                Input::Char('s') => Decision::Skipped,
                Input::Char('q') if current.body != Body::Help => return Ok(Choice::Quit),
                Input::Char('u') => return Ok(Choice::Undo),
                key => {
                    self.browse(key, &mut current);
                    continue;
                }
            };
            if let Some(choice) = current.carry_out(decision) {
                return Ok(choice);
            }
        }
    }

    fn browse(&mut self, key: Input, current: &mut Current<'_>) {
        let place = (current.number, current.body);
        let screenful = self.options.rows.max(1) as isize;
        let toggled = |body: Body| if current.body == body { Body::Frames } else { body };
        match key {
            Input::Char('n' | ' ' | '\t' | '\n') => current.turn(1),
            Input::Char('p' | '\x7f' | '\x08') | Input::Key(Key::BACKSPACE | Key::BTAB) => current.turn(-1),
            Input::Char('d') => current.body = toggled(Body::Diff),
            Input::Char('?' | 'q') => current.body = toggled(Body::Help),
            Input::Char('m') => self.options.unmarked = !self.options.unmarked,
            Input::Char('v') => {
                self.options.only = match self.options.only {
                    None => Some(Side::New),
                    Some(Side::New) => Some(Side::Old),
                    Some(Side::Old) => None,
                }
            }
            Input::Char('k') | Input::Key(Key::UP) => self.scroll(-1, 0),
            Input::Char('j') | Input::Key(Key::DOWN) => self.scroll(1, 0),
            Input::Char('h') | Input::Key(Key::LEFT) => self.scroll(0, -SCROLL_COLS),
            Input::Char('l') | Input::Key(Key::RIGHT) => self.scroll(0, SCROLL_COLS),
            Input::Key(Key::PPAGE) => self.scroll(-screenful, 0),
            Input::Key(Key::NPAGE) => self.scroll(screenful, 0),
            Input::Key(Key::HOME) => self.scroll(isize::MIN, isize::MIN),
            Input::Key(Key::END) => self.scroll(isize::MAX, 0),
            Input::Key(Key::RESIZE) => self.options.scroll = None,
            Input::Char('\x0c') => self.screen.invalidate(),
            Input::Char('\x1b') => current.body = Body::Frames,
            _ => {}
        }
        let shows_other = key == Input::Char('v') && self.options.only.is_none();
        if place != (current.number, current.body) || shows_other {
            self.options.scroll = None;
        }
    }

    fn scroll(&mut self, rows: isize, cols: isize) {
        let at = self.options.scroll.unwrap_or_default();
        self.options.scroll =
            Some((at.row.saturating_add_signed(rows), at.col.saturating_add_signed(cols)).into());
    }

    fn draw(&mut self, current: &Current<'_>) {
        let Current { changes, page, .. } = current;
        let size = self.screen.size();
        self.screen.stdscr().erase();
        let (mut reversed, mut bold) = (Style::default(), Style::default());
        (reversed.reverse, bold.bold) = (true, true);
        self.canvas.bar(
            0,
            &current.title(size.cols),
            if changes.is_new { "new snapshot " } else { "" },
            reversed,
        );
        self.canvas.text((1, 0), &current.heading(), bold);

        let warnings =
            changes.warnings.iter().map(|warning| (format!("warning: {warning}"), colored(YELLOW)));
        let mut notes: Vec<(String, Style)> =
            warnings.chain(page.notes.iter().map(|note| (note.clone(), diff_style(note)))).collect();
        let room = |top: usize| Size { rows: size.rows.saturating_sub(top + 1), cols: size.cols };
        if current.body == Body::Help {
            let lines: Vec<String> = HELP.lines().map(str::to_owned).collect();
            self.canvas.lines(2, room(2), &lines, &mut self.options);
        } else if current.body == Body::Diff || page.old.is_none() && page.new.is_none() {
            let gap = (!notes.is_empty()).then(String::new);
            let lines: Vec<String> =
                notes.into_iter().map(|(note, _)| note).chain(gap).chain(page.diff.clone()).collect();
            self.canvas.lines(2, room(2), &lines, &mut self.options);
        } else {
            // Notes get what the frames leave, and at least a quarter of the rows.
            let tallest = page.old.iter().chain(&page.new).map(|screen| usize::from(screen.size().rows) + 2);
            let most = (room(2).rows / 4).max(room(2).rows.saturating_sub(tallest.sum()));
            if notes.len() > most {
                let more = notes.len() - most.saturating_sub(1);
                notes.truncate(most);
                notes
                    .last_mut()
                    .into_iter()
                    .for_each(|last| *last = (format!("{more} more: press d"), faint()));
            }
            (2..).zip(&notes).for_each(|(row, (note, style))| self.canvas.text((row, 0), note, *style));
            self.canvas.frames(2 + notes.len(), room(2 + notes.len()), page, &mut self.options);
        }

        let keys = KEY_BARS.into_iter().find(|bar| bar.len() <= size.cols).unwrap_or(KEY_BARS[3]);
        if size.rows > 1 {
            self.canvas.bar(size.rows - 1, current.message.as_deref().unwrap_or(keys), "", reversed);
        }
    }
}

impl<'a> Current<'a> {
    fn new(pending: &'a Pending, count: String) -> Self {
        let changes = Changes::read(pending);
        Self { page: changes.page(0), changes, count, number: 0, body: Body::Frames, message: None }
    }

    /// The count and the file. A long path loses its start, since the name is at its end.
    fn title(&self, cols: usize) -> String {
        let path = shown(self.changes.pending.destination());
        let room = cols.saturating_sub(self.count.len() + 2);
        if width(&path) <= room {
            return format!(" {} {path}", self.count);
        }
        let tail = path.char_indices().map(|(at, _)| &path[at..]).find(|tail| width(tail) < room);
        format!(" {} …{}", self.count, tail.unwrap_or_default())
    }

    fn heading(&self) -> String {
        match self.changes.count() {
            _ if self.body == Body::Help => "keys".to_owned(),
            0 | 1 => self.page.heading.clone(),
            all => format!("{} of {all}: {}", self.number + 1, self.page.heading),
        }
    }

    fn turn(&mut self, by: isize) {
        match self.number.checked_add_signed(by).filter(|&number| number < self.changes.count()) {
            Some(number) => (self.number, self.page) = (number, self.changes.page(number)),
            None if by > 0 => self.message = Some("last change: a accept  r reject  s skip".to_owned()),
            None => self.message = Some("this is the first change".to_owned()),
        }
    }

    /// `None` if it could not be done. The message then says why.
    fn carry_out(&mut self, decision: Decision) -> Option<Choice> {
        let pending = self.changes.pending;
        let result = match decision {
            Decision::Skipped => Ok(None),
            _ if self.changes.is_stale() => {
                *self = Self::new(pending, std::mem::take(&mut self.count));
                self.message = Some("the pending file has changed: look again".to_owned());
                return None;
            }
            Decision::Accepted => Undo::of(pending, Pending::accept).map(Some),
            Decision::Rejected => Undo::of(pending, Pending::reject).map(Some),
        };
        self.message = result.as_ref().err().map(ToString::to_string);
        result.ok().map(|undo| Choice::Decided(decision, undo))
    }
}
