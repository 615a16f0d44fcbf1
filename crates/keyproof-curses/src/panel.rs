//! Windows in a stack, where those above hide those below.

use std::cell::RefCell;
use std::fmt;
use std::rc::{Rc, Weak};

use crate::{Position, Result, Window};

/// A window in the screen's stack of overlapping windows, from [`Screen::new_panel`](crate::Screen::new_panel).
///
/// Draw in its window, and do not refresh that: [`Screen::stage_panels`](crate::Screen::stage_panels) and
/// then [`Screen::update`](crate::Screen::update) show the whole stack, over `stdscr`. A clone is another
/// handle to the same panel, which leaves the stack when its last handle is dropped.
///
/// ```
/// use keyproof_curses::{Limit, Options, Size};
///
/// let screen = Options::new().term("xterm-256color").open_streams(std::io::empty(), std::io::sink())?;
/// screen.stdscr().add_str("underneath")?;
/// let popup = screen.new_panel(&screen.new_window(Size { rows: 2, cols: 5 }, (0, 0))?)?;
/// popup.window().add_str("over")?;
/// let shown = || -> keyproof_curses::Result<String> {
///     screen.stage_panels();
///     screen.update()?;
///     Ok(screen.capture()?.move_to((0, 0))?.row_text(Limit::Chars(10)))
/// };
/// assert_eq!(shown()?, "over neath");
/// popup.hide();
/// assert_eq!(shown()?, "underneath");
/// # Ok::<(), keyproof_curses::Error>(())
/// ```
#[doc(alias = "PANEL", alias = "del_panel")]
#[derive(Clone)]
pub struct Panel(Rc<Layer>);

struct Layer {
    stack: Rc<Stack>,
    window: RefCell<Window>,
}

/// The panels that are not hidden.
pub(crate) struct Stack {
    stdscr: Window,
    /// Bottom first.
    layers: RefCell<Vec<Weak<Layer>>>,
}

impl Stack {
    pub(crate) fn new(stdscr: Window) -> Rc<Stack> {
        Rc::new(Stack { stdscr, layers: RefCell::default() })
    }

    pub(crate) fn add(self: &Rc<Stack>, window: &Window) -> Result<Panel> {
        window.must_be_pad(false)?;
        let panel = Panel(Rc::new(Layer { stack: Rc::clone(self), window: RefCell::new(window.clone()) }));
        panel.raise();
        Ok(panel)
    }

    pub(crate) fn panels(&self) -> Vec<Panel> {
        self.layers.borrow().iter().filter_map(Weak::upgrade).map(Panel).collect()
    }

    /// Bottom first.
    fn windows(&self) -> Vec<Window> {
        std::iter::once(self.stdscr.clone()).chain(self.panels().iter().map(Panel::window)).collect()
    }

    pub(crate) fn stage(&self) {
        let windows = self.windows();
        for (index, window) in windows.iter().enumerate() {
            // What is staged from a window would show through those above it, unless they are staged again.
            window.touch_from_ancestors();
            windows[index + 1..].iter().for_each(|above| above.touch_over_changes_of(window));
            // Only a pad can fail, and no panel has one.
            let _ = window.stage();
        }
    }
}

impl Layer {
    fn index(&self) -> Option<usize> {
        self.stack.layers.borrow().iter().position(|layer| std::ptr::eq(layer.as_ptr(), self))
    }

    /// Has the part of the screen that it covers staged again, from every window there.
    fn uncover(&self) {
        if self.index().is_some() {
            let window = self.window.borrow();
            window.touch();
            self.stack.windows().iter().for_each(|other| other.touch_over_changes_of(&window));
        }
    }

    fn hide(&self) {
        self.uncover();
        if let Some(index) = self.index() {
            self.stack.layers.borrow_mut().remove(index);
        }
    }
}

impl Drop for Layer {
    fn drop(&mut self) {
        self.hide();
    }
}

impl Panel {
    /// Its window.
    #[doc(alias = "panel_window")]
    pub fn window(&self) -> Window {
        self.0.window.borrow().clone()
    }

    /// Gives it another window, and keeps its place in the stack. A pad is refused.
    #[doc(alias = "replace_panel")]
    pub fn set_window(&self, window: &Window) -> Result<()> {
        window.must_be_pad(false)?;
        self.0.uncover();
        self.0.window.replace(window.clone());
        window.touch();
        Ok(())
    }

    /// Moves its window on the screen, which it must stay within.
    #[doc(alias = "move_panel")]
    pub fn set_position(&self, at: impl Into<Position>) -> Result<()> {
        self.0.uncover();
        self.window().set_position(at)
    }

    /// Puts it on top of the stack, whether or not it was hidden.
    #[doc(alias = "top_panel", alias = "show_panel")]
    pub fn raise(&self) {
        self.hide();
        self.window().touch();
        self.0.stack.layers.borrow_mut().push(Rc::downgrade(&self.0));
    }

    /// Puts it at the bottom of the stack, whether or not it was hidden.
    #[doc(alias = "bottom_panel")]
    pub fn lower(&self) {
        self.hide();
        self.window().touch();
        self.0.stack.layers.borrow_mut().insert(0, Rc::downgrade(&self.0));
    }

    /// Takes it out of the stack, until it is raised or lowered.
    #[doc(alias = "hide_panel")]
    pub fn hide(&self) {
        self.0.hide();
    }

    /// Whether it is out of the stack.
    #[doc(alias = "panel_hidden")]
    pub fn is_hidden(&self) -> bool {
        self.0.index().is_none()
    }
}

/// Handles are equal if they are to the same panel.
impl PartialEq for Panel {
    fn eq(&self, other: &Panel) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Panel {}

impl fmt::Debug for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Panel").field("window", &self.window()).field("hidden", &self.is_hidden()).finish()
    }
}
