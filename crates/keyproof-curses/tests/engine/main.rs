//! The engine's behaviour, through its public API, with an emulator for a terminal.

mod drawing;
mod echo;
mod editing;
mod keys;
mod refresh;
mod rig;
mod rows;
mod tty;
mod unicode;
mod windows;
