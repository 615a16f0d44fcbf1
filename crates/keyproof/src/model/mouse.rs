//! What the mouse does in one step, and where.

use keyproof_vt::{Modifiers, MouseButton, Position};

use super::{Pattern, Step};

/// Where the mouse goes. A [`Position`], text and a [`Pattern`] each convert to one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// This cell.
    Cell(Position),
    /// The first cell of the pattern's match. The step waits for a match, and fails if there are several.
    Match(Pattern),
}

impl From<Position> for Target {
    fn from(position: Position) -> Self {
        Self::Cell(position)
    }
}

impl<T: Into<Pattern>> From<T> for Target {
    fn from(pattern: T) -> Self {
        Self::Match(pattern.into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Click,
    DoubleClick,
    DragTo(Target),
    Hover,
    ScrollUp,
    ScrollDown,
}

/// A use of the mouse, for [`Terminal::mouse`](crate::Terminal::mouse).
///
/// ```
/// use keyproof::{Modifiers, Mouse, MouseButton, Step};
///
/// let mouse = Mouse::click("Save").with_button(MouseButton::Right).with_modifiers(Modifiers::CTRL);
/// assert_eq!(Step::from(mouse).to_string(), r#"click Ctrl+right "Save""#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub(crate) action: Action,
    pub(crate) at: Target,
    pub(crate) button: MouseButton,
    pub(crate) modifiers: Modifiers,
}

impl Mouse {
    fn new(action: Action, at: impl Into<Target>) -> Self {
        Self { action, at: at.into(), button: MouseButton::Left, modifiers: Modifiers::empty() }
    }

    /// Presses and releases the left button.
    pub fn click(at: impl Into<Target>) -> Self {
        Self::new(Action::Click, at)
    }

    /// Clicks twice, with no time in between.
    pub fn double_click(at: impl Into<Target>) -> Self {
        Self::new(Action::DoubleClick, at)
    }

    /// Drags with the left button.
    pub fn drag(from: impl Into<Target>, to: impl Into<Target>) -> Self {
        Self::new(Action::DragTo(to.into()), from)
    }

    /// Moves with no button down.
    pub fn hover(at: impl Into<Target>) -> Self {
        Self::new(Action::Hover, at)
    }

    /// Turns the wheel up one notch.
    pub fn scroll_up(at: impl Into<Target>) -> Self {
        Self::new(Action::ScrollUp, at)
    }

    /// Turns the wheel down one notch.
    pub fn scroll_down(at: impl Into<Target>) -> Self {
        Self::new(Action::ScrollDown, at)
    }

    /// Clicks or drags with this button. It makes no difference to hovering or to the wheel.
    #[must_use]
    pub fn with_button(self, button: MouseButton) -> Self {
        match self.action {
            Action::Click | Action::DoubleClick | Action::DragTo(_) => Self { button, ..self },
            Action::Hover | Action::ScrollUp | Action::ScrollDown => self,
        }
    }

    /// Holds these keys down meanwhile.
    #[must_use]
    pub fn with_modifiers(self, modifiers: Modifiers) -> Self {
        Self { modifiers, ..self }
    }

    pub(crate) fn targets_mut(&mut self) -> impl Iterator<Item = &mut Target> {
        let to = if let Action::DragTo(to) = &mut self.action { Some(to) } else { None };
        [&mut self.at].into_iter().chain(to)
    }
}

/// What [`Step::Click`] and its kin can say becomes one of those, so that each line has one step.
impl From<Mouse> for Step {
    fn from(mouse: Mouse) -> Self {
        let is_plain = mouse.button == MouseButton::Left && mouse.modifiers.is_empty();
        match (&mouse.action, &mouse.at) {
            (Action::Click, &Target::Cell(at)) if is_plain => Self::Click(at),
            (&Action::DragTo(Target::Cell(to)), &Target::Cell(from)) if is_plain => Self::Drag(from, to),
            (Action::ScrollUp, &Target::Cell(at)) if is_plain => Self::ScrollUp(at),
            (Action::ScrollDown, &Target::Cell(at)) if is_plain => Self::ScrollDown(at),
            _ => Self::Mouse(mouse),
        }
    }
}
