//! The engine's behaviour, through its public API, with an emulator for a terminal.

mod colors;
mod drawing;
mod echo;
mod editing;
mod keys;
mod mouse;
mod panels;
mod refresh;
mod resizing;
mod rig;
mod rows;
mod tty;
mod unicode;
mod windows;
