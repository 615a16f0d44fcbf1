//! What the mouse did.

use crate::Position;

bitflags::bitflags! {
    /// Kinds of mouse event, and the modifier keys. The bits are those of ncurses' `mmask_t`.
    ///
    /// Buttons 1, 2 and 3 are the left, middle and right ones. The wheel presses button 4 when it is turned
    /// up, and button 5 when it is turned down.
    #[doc(alias = "mmask_t")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct MouseMask: u32 {
        /// The left button came up.
        const BUTTON1_RELEASED = 1 << 0;
        /// The left button went down.
        const BUTTON1_PRESSED = 1 << 1;
        /// The left button went down and came up.
        const BUTTON1_CLICKED = 1 << 2;
        /// The left button was clicked twice.
        const BUTTON1_DOUBLE_CLICKED = 1 << 3;
        /// The left button was clicked three times.
        const BUTTON1_TRIPLE_CLICKED = 1 << 4;
        /// The middle button came up.
        const BUTTON2_RELEASED = 1 << 5;
        /// The middle button went down.
        const BUTTON2_PRESSED = 1 << 6;
        /// The middle button went down and came up.
        const BUTTON2_CLICKED = 1 << 7;
        /// The middle button was clicked twice.
        const BUTTON2_DOUBLE_CLICKED = 1 << 8;
        /// The middle button was clicked three times.
        const BUTTON2_TRIPLE_CLICKED = 1 << 9;
        /// The right button came up.
        const BUTTON3_RELEASED = 1 << 10;
        /// The right button went down.
        const BUTTON3_PRESSED = 1 << 11;
        /// The right button went down and came up.
        const BUTTON3_CLICKED = 1 << 12;
        /// The right button was clicked twice.
        const BUTTON3_DOUBLE_CLICKED = 1 << 13;
        /// The right button was clicked three times.
        const BUTTON3_TRIPLE_CLICKED = 1 << 14;
        /// The wheel was turned up.
        const BUTTON4_PRESSED = 1 << 16;
        /// The wheel was turned down.
        const BUTTON5_PRESSED = 1 << 21;
        /// Ctrl was held.
        const CTRL = 1 << 25;
        /// Shift was held.
        const SHIFT = 1 << 26;
        /// Alt was held.
        const ALT = 1 << 27;
        /// The mouse moved. Most terminal types are not asked to report that.
        #[doc(alias = "REPORT_MOUSE_POSITION")]
        const MOTION = 1 << 28;
        // C also has names for releases and clicks of buttons 4 and 5, which a wheel never sends.
        const _ = (1 << 29) - 1;
    }
}

/// What can happen to a button, in the order of each button's bits.
#[derive(Clone, Copy)]
pub(super) enum Action {
    Release,
    Press,
    Click,
    DoubleClick,
    TripleClick,
}

impl Action {
    const COUNT: u32 = 5;
    const BUTTON_COUNT: u32 = 5;

    /// This action of one button, counted from 1.
    pub(super) fn of(self, button: u32) -> MouseMask {
        MouseMask::from_bits_retain(1 << ((button - 1) * Action::COUNT + self as u32))
    }

    /// This action of each button that has the action `other` in `mask`.
    pub(super) fn of_buttons_with(self, other: Action, mask: MouseMask) -> MouseMask {
        let buttons = (1..=Action::BUTTON_COUNT).filter(|&button| mask.contains(other.of(button)));
        buttons.map(|button| self.of(button)).collect()
    }
}

/// One thing that the mouse did, from [`Screen::take_mouse_event`](crate::Screen::take_mouse_event).
#[doc(alias = "MEVENT")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MouseEvent {
    /// Where on the screen. [`Window::locate`](crate::Window::locate) gives the place in a window.
    pub position: Position,
    /// What happened, and the modifier keys that were held.
    pub kind: MouseMask,
}

impl MouseEvent {
    /// An event to push back with [`Screen::unread_mouse_event`](crate::Screen::unread_mouse_event).
    pub fn new(kind: MouseMask, position: impl Into<Position>) -> MouseEvent {
        MouseEvent { position: position.into(), kind }
    }
}
