//! One module for each subcommand.

pub(crate) mod completions;
pub(crate) mod curses;
pub(crate) mod debug;
pub(crate) mod drive;
pub(crate) mod explore;
pub(crate) mod man;
pub(crate) mod pending;
pub(crate) mod record;
pub(crate) mod render;
pub(crate) mod review;
pub(crate) mod run;
pub(crate) mod test;
