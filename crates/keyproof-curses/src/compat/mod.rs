//! What only the C library needs of the engine. None of it is part of the Rust API.

mod dump;
mod labels;
mod screen;

pub use labels::{Alignment, LabelLayout, SoftLabels};

pub use crate::display::Pen;
pub use crate::input::{Keymap, Match};
pub use crate::options::SizeSources;
pub use crate::session::Edge;
pub use crate::terminfo::{
    Argument, Delay, Entry, Signature, Table, Variables, expand, names, split_at_delays,
};
