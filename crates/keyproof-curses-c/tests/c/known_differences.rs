//! The cases that the comparison with ncurses runs, and the differences that it leaves out on purpose.

use keyproof::Step;

/// The size of the window that lines.c reads in.
pub(crate) const ROWS: usize = 4;
pub(crate) const COLS: usize = 10;

/// How lines.c is to read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setup {
    pub(crate) wide: bool,
    /// `None` for the forms without `n`.
    pub(crate) n: Option<i32>,
    /// Use the `mv` forms, and the forms for `stdscr`.
    pub(crate) moves: bool,
    pub(crate) bare: bool,
    pub(crate) at: (usize, usize),
    /// `stdscr`, a window, a subwindow or a pad.
    pub(crate) window: u8,
    pub(crate) noecho: bool,
    pub(crate) keypad: bool,
    pub(crate) scroll: bool,
    pub(crate) region: bool,
    pub(crate) raw: bool,
    pub(crate) nonl: bool,
    pub(crate) styled: bool,
    /// The window starts full of text.
    pub(crate) text: bool,
    pub(crate) inchstr: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    Char(char),
    /// A byte that is no character.
    Stray(u8),
    Erase,
    Kill,
    Enter,
    /// A function key, by its name in a script.
    Key(&'static str),
    /// To this many columns more than at the start.
    Resize(u16),
}

impl Input {
    pub(crate) fn step(self, setup: &Setup) -> Step {
        match self {
            Input::Char(character) => Step::Send(character.to_string().into()),
            Input::Stray(byte) => Step::Send(vec![byte]),
            Input::Key(name) => format!("press {name}").parse().unwrap(),
            Input::Resize(more) => {
                format!("resize {}x{}", setup.screen().0 + more, setup.screen().1).parse().unwrap()
            }
            Input::Erase | Input::Kill | Input::Enter => format!("press {self:?}").parse().unwrap(),
        }
    }
}

impl Setup {
    /// Columns and rows.
    pub(crate) fn screen(&self) -> (u16, u16) {
        if self.window == 0 { (COLS as u16, ROWS as u16) } else { (14, 7) }
    }
}

/// Enough of a line's state to tell when the next input would reach a known difference.
#[derive(Default)]
pub(crate) struct Line {
    pub(crate) setup: Setup,
    typed: Vec<Input>,
    /// The most that the echo can have reached, in cells from the top left.
    furthest: usize,
    /// The line has ended, and lines.c is waiting for any key.
    paused: bool,
}

fn length(input: Input, setup: &Setup) -> usize {
    match input {
        Input::Char(character) if !setup.wide => character.len_utf8(),
        _ => 1,
    }
}

impl Line {
    pub(crate) fn new(setup: Setup) -> Line {
        Line { setup, ..Line::default() }
    }

    /// What `input` comes to. Without keypad a function key is some bytes, and is never generated.
    fn meaning(&self, input: Input) -> Input {
        match input {
            Input::Key("Left") => Input::Erase,
            Input::Key("Down" | "KeypadEnter") | Input::Char('\n') => Input::Enter,
            _ => input,
        }
    }

    fn has_room_for(&self, input: Input) -> bool {
        let total: usize = self.typed.iter().chain([&input]).map(|&input| length(input, &self.setup)).sum();
        self.setup.n.is_none_or(|n| n < 0 || total <= n as usize)
    }

    fn stores(&self, input: Input) -> bool {
        matches!(input, Input::Char(_) | Input::Stray(_)) && self.has_room_for(input)
    }

    fn echoes(&self, input: Input) -> bool {
        self.stores(input) && !self.setup.noecho
    }

    /// Where the echo would end after `next`, in cells from the top left.
    fn end_after(&self, next: Option<Input>) -> usize {
        self.typed.iter().chain(&next).fold(self.setup.at.0 * COLS + self.setup.at.1, |end, input| {
            let col = end % COLS;
            end + match *input {
                Input::Char('\t') => (8 - col % 8).min(COLS - col),
                Input::Char('\u{300}'..='\u{36F}') => 0,
                Input::Char('\0'..' ') | Input::Stray(0xFF) => 2,
                Input::Char('\u{3000}'..) => 2 + usize::from(col == COLS - 1),
                Input::Char(_) => 1,
                _ => 3,
            }
        })
    }

    /// The first cell that the echo cannot reach without scrolling.
    fn bottom(&self) -> usize {
        if self.setup.region && self.setup.at.0 < ROWS - 1 { (ROWS - 1) * COLS } else { ROWS * COLS }
    }

    fn erases(&self, input: Input) -> bool {
        matches!(input, Input::Erase | Input::Kill) && !self.typed.is_empty() && !self.setup.noecho
    }

    /// The difference that `input` would show now.
    pub(crate) fn difference(&self, input: Input) -> Option<&'static Difference> {
        DIFFERENCES.iter().find(|known| !self.paused && (known.applies)(self, self.meaning(input)))
    }

    /// Notes an input, and returns what to send for it: one plain key if the program is pausing.
    pub(crate) fn take(&mut self, input: Input) -> Input {
        if self.paused {
            *self = Line::new(self.setup);
            return Input::Char(' ');
        }
        match self.meaning(input) {
            Input::Erase => drop(self.typed.pop()),
            Input::Kill => self.typed.clear(),
            Input::Enter | Input::Resize(_) => self.paused = true,
            input if self.stores(input) => {
                self.furthest = self.furthest.max(self.end_after(Some(input)));
                self.typed.push(input);
            }
            _ => {}
        }
        input
    }
}

/// Something that this library does otherwise than ncurses 6.4, as docs/curses-strings.md explains.
pub(crate) struct Difference {
    pub(crate) name: &'static str,
    applies: fn(&Line, Input) -> bool,
    /// A case that shows it, starting from the default setup.
    pub(crate) example: (fn(&mut Setup), &'static [Input]),
}

use Input::{Char, Enter, Erase, Kill, Resize, Stray};

pub(crate) const DIFFERENCES: &[Difference] = &[
    Difference {
        name: "a stored backspace is spelled out",
        applies: |line, input| input == Char('\x08') && line.echoes(input),
        example: (|_| {}, &[Char('a'), Char('\x08')]),
    },
    Difference {
        name: "erase keeps what follows a NUL on the screen",
        applies: |line, input| input == Erase && line.erases(input) && line.typed.contains(&Char('\0')),
        example: (|_| {}, &[Char('\0'), Char('b'), Erase]),
    },
    Difference {
        name: "a full window beeps",
        applies: |line, input| {
            let scrolls = line.setup.scroll && !(line.setup.region && line.setup.at.0 == ROWS - 1);
            line.echoes(input) && !scrolls && line.end_after(Some(input)) >= line.bottom()
        },
        example: (|setup| setup.at = (3, 9), &[Char('a')]),
    },
    Difference {
        name: "erase follows text that scrolled out of the window",
        applies: |line, input| line.erases(input) && line.furthest >= (line.setup.at.0 + ROWS) * COLS,
        example: (
            |setup| (setup.scroll, setup.text, setup.at) = (true, true, (0, 2)),
            &[Char('a'), TAB, TAB, TAB, TAB, TAB, TAB, TAB, TAB, Char('b'), Kill],
        ),
    },
    Difference {
        name: "erase follows text that scrolled within a region",
        applies: |line, input| line.erases(input) && line.setup.region && line.furthest >= line.bottom(),
        example: (
            |setup| (setup.scroll, setup.region, setup.at) = (true, true, (2, 9)),
            &[Char('a'), Char('b'), Erase],
        ),
    },
    Difference {
        name: "a wide character that wraps on the last row scrolls once",
        applies: |line, input| {
            let start = line.end_after(None);
            matches!(input, Char('\u{3000}'..))
                && line.echoes(input)
                && start % COLS == COLS - 1
                && start + 1 >= line.bottom()
        },
        example: (|setup| (setup.scroll, setup.text, setup.at) = (true, true, (3, 9)), &[Char('日')]),
    },
    Difference {
        name: "the byte family erases whole characters",
        // ncurses kills by erasing each byte. Half a character then swallows the next echo if it began the
        // line, and leaves a hole in a background.
        applies: |line, input| {
            let multibyte = |typed: &Input| length(*typed, &line.setup) > 1;
            match input {
                Erase => line.typed.last().is_some_and(multibyte),
                Kill if line.setup.styled => line.erases(input) && line.typed.iter().any(multibyte),
                Kill => line.erases(input) && multibyte(&line.typed[0]),
                _ => false,
            }
        },
        example: (|_| {}, &[Char('é'), Erase, Enter]),
    },
    Difference {
        name: "the byte family refuses whole characters",
        applies: |line, input| length(input, &line.setup) > 1 && !line.has_room_for(input),
        example: (|setup| setup.n = Some(1), &[Char('é'), Enter]),
    },
    Difference {
        name: "a combining mark is drawn at once",
        // Marks are still compared in a pad, which is read back and never drawn.
        applies: |line, input| input == MARK && line.echoes(input) && line.setup.window != PAD,
        example: (|_| {}, &[Char('e'), MARK]),
    },
    Difference {
        name: "a wide character keeps its mark",
        applies: |line, input| {
            let on_wide = matches!(line.typed.last(), Some(Char('\u{3000}'..)));
            input == MARK && line.echoes(input) && on_wide
        },
        example: (|setup| (setup.wide, setup.window) = (true, PAD), &[Char('日'), MARK, Enter, Char(' ')]),
    },
    Difference {
        name: "an erased mark comes off the prompt",
        applies: |line, input| line.erases(input) && line.typed[0] == MARK,
        example: (
            |setup| (setup.wide, setup.window, setup.at) = (true, PAD, (1, 1)),
            &[MARK, Erase, Enter, Char(' ')],
        ),
    },
    Difference {
        name: "the wide family drops only a stray byte",
        applies: |line, input| matches!(input, Stray(_)) && line.setup.wide,
        example: (|setup| setup.wide = true, &[Stray(0xFF), Char('b')]),
    },
    Difference {
        name: "a stray first byte hides nothing",
        applies: |_, input| matches!(input, Stray(0xC2..=0xF4)),
        example: (|_| {}, &[Stray(0xC3), Char('b')]),
    },
    Difference {
        name: "signal and flow control keys work unless in raw mode",
        applies: |line, input| matches!(input, Char('\x03' | '\x1c' | '\x13' | '\x11')) && !line.setup.raw,
        example: (|_| {}, &[Char('\x11')]),
    },
    Difference {
        name: "the wide family keeps a resize for getch",
        applies: |line, input| matches!(input, Resize(_)) && line.setup.wide,
        example: (|setup| setup.wide = true, &[Resize(2)]),
    },
    Difference {
        name: "a resize does not spread a window's background over the screen",
        applies: |line, input| matches!(input, Resize(_)) && line.setup.styled && line.setup.window != 0,
        example: (|setup| (setup.styled, setup.window) = (true, 1), &[Resize(2)]),
    },
    Difference {
        name: "inchstr gives a question mark beyond Latin-1",
        applies: |line, input| {
            line.setup.inchstr && line.echoes(input) && matches!(input, Char('\u{100}'..)) && input != MARK
        },
        example: (|setup| setup.inchstr = true, &[Char('日'), Enter, Char(' ')]),
    },
];

const PAD: u8 = 3;
const TAB: Input = Char('\t');
pub(crate) const MARK: Input = Char('\u{301}');
