//! The C library, through C programs: alone, and beside ncursesw.

mod against_ncurses;
mod build;
mod contract;
mod debian_examples;
mod known_differences;
mod manual;
mod signals;
