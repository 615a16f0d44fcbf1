//! What ncurses keeps in libtinfo: a terminal's capabilities, and sending them.

mod description;
mod output;
mod query;
mod termcap;
mod terminfo;

pub(crate) use description::Description;
pub(crate) use output::*;
pub(crate) use query::*;
pub(crate) use termcap::*;
pub(crate) use terminfo::*;
