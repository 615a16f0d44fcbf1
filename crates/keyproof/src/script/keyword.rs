//! The words that begin a script's lines. Each set is an enum that the parser matches in full.

use keyproof_vt::{Modifiers, MouseButton};

use crate::model::Directive;

/// What may be held down while the mouse is used. Each is written with a `+` after it.
pub(super) const MODIFIERS: [(&str, Modifiers); 3] =
    [("Ctrl", Modifiers::CTRL), ("Alt", Modifiers::ALT), ("Shift", Modifiers::SHIFT)];

/// A set of keywords. They ignore case.
pub(super) trait Keyword: Copy + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().map(|keyword| keyword.name())
    }

    fn find(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|keyword| keyword.name().eq_ignore_ascii_case(word))
    }
}

macro_rules! keywords {
    ($(#[$doc:meta])* $set:ident { $($variant:ident = $name:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum $set { $($variant),+ }

        impl Keyword for $set {
            const ALL: &[Self] = &[$(Self::$variant),+];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }
    };
}

keywords! {
    /// What begins a set-up directive.
    SetupKeyword {
        Run = "run",
        Size = "size",
        Term = "term",
        Env = "env",
        Stty = "stty",
        Copy = "copy",
        Cwd = "cwd",
        Trace = "trace",
        Mask = "mask",
        Needs = "needs",
        Timeout = "timeout",
        Settle = "settle",
        Width = "width",
        Theme = "theme",
        Stdin = "stdin",
        Capture = "capture",
        Clock = "clock",
        Seed = "seed",
        KeyDelay = "key-delay",
        SnapDelay = "snap-delay",
    }
}

keywords! {
    /// What begins a step.
    StepKeyword {
        Type = "type",
        Press = "press",
        Paste = "paste",
        Send = "send",
        Click = "click",
        Drag = "drag",
        Scroll = "scroll",
        Hover = "hover",
        Focus = "focus",
        Resize = "resize",
        Signal = "signal",
        Sleep = "sleep",
        Expect = "expect",
        Snap = "snap",
        Attach = "attach",
    }
}

keywords! {
    /// What may follow `expect`.
    ExpectKeyword {
        Not = "not",
        Cursor = "cursor",
        Bells = "bells",
        Report = "report",
        Last = "last",
        Exit = "exit",
        Restored = "restored",
        Healthy = "healthy",
        Stopped = "stopped",
    }
}

keywords! {
    /// What follows `trace`.
    Traced { Curses = "curses" }
}

keywords! {
    /// Text beyond the screen, after `expect`, `expect not` or `attach`.
    SourceKeyword {
        File = "file",
        Stdout = "stdout",
        Stderr = "stderr",
        Scrollback = "scrollback",
        Title = "title",
        Clipboard = "clipboard",
    }
}

keywords! {
    /// What begins a line that only `keyproof drive` takes. No other keyword may begin with a colon.
    RequestKeyword {
        Start = ":start",
        Screen = ":screen",
        Read = ":read",
        Reports = ":reports",
        Exit = ":exit",
        Snapshot = ":snapshot",
        End = ":end",
        Cancel = ":cancel",
    }
}

keywords! {
    /// What begins a line that stands for the lines of another file.
    IncludeKeyword { Include = "include" }
}

// What follows one keyword.
keywords! { Direction { Up = "up", Down = "down" } }
keywords! { ButtonKeyword { Left = "left", Middle = "middle", Right = "right" } }
keywords! { ClickKeyword { Double = "double" } }
keywords! { FocusKeyword { In = "in", Out = "out" } }
keywords! { TypeKeyword { Env = "env" } }
keywords! { CursorKeyword { Block = "block", Bar = "bar", Underline = "underline", Hidden = "hidden" } }
keywords! { LastKeyword { Report = "report" } }
keywords! { WithinKeyword { Within = "within" } }
keywords! { MaskKeyword { As = "as" } }
keywords! { WidthKeyword { Wcwidth = "wcwidth", Graphemes = "graphemes" } }
keywords! { ThemeKeyword { Dark = "dark", Light = "light" } }
keywords! { StdinKeyword { File = "file" } }
keywords! { StreamKeyword { Stdout = "stdout", Stderr = "stderr" } }

impl ButtonKeyword {
    pub(super) fn button(self) -> MouseButton {
        match self {
            Self::Left => MouseButton::Left,
            Self::Middle => MouseButton::Middle,
            Self::Right => MouseButton::Right,
        }
    }
}

impl SetupKeyword {
    pub(super) fn of(directive: &Directive) -> Self {
        match directive {
            Directive::Run { .. } => Self::Run,
            Directive::Size(_) => Self::Size,
            Directive::Term(_) => Self::Term,
            Directive::Env(_) => Self::Env,
            Directive::Stty(_) => Self::Stty,
            Directive::Copy(_) => Self::Copy,
            Directive::Cwd(_) => Self::Cwd,
            Directive::TraceCurses => Self::Trace,
            Directive::Mask(_) => Self::Mask,
            Directive::Needs(_) => Self::Needs,
            Directive::Timeout(_) => Self::Timeout,
            Directive::Settle(_) => Self::Settle,
            Directive::Width(_) => Self::Width,
            Directive::Theme(_) => Self::Theme,
            Directive::Stdin(_) => Self::Stdin,
            Directive::Capture(_) => Self::Capture,
            Directive::Clock(_) => Self::Clock,
            Directive::Seed(_) => Self::Seed,
            Directive::KeyDelay(_) => Self::KeyDelay,
            Directive::SnapDelay(_) => Self::SnapDelay,
        }
    }

    /// Whether a second one would silently undo the first.
    pub(super) fn comes_only_once(self) -> bool {
        match self {
            Self::Run | Self::Size | Self::Cwd | Self::Timeout | Self::Settle => true,
            Self::Clock | Self::Seed | Self::KeyDelay | Self::SnapDelay => true,
            Self::Trace => false,
            Self::Width | Self::Theme | Self::Stdin => true,
            Self::Capture => false,
            Self::Term | Self::Env | Self::Stty | Self::Copy | Self::Mask | Self::Needs => false,
        }
    }

    /// Whether it plainly holds for the whole script, and so may stand among the steps.
    pub(super) fn may_stand_anywhere(self) -> bool {
        matches!(self, Self::Mask | Self::Needs | Self::Timeout)
    }
}
