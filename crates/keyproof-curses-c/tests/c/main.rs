//! The C library, through C programs: alone, and beside ncursesw.

mod against_ncurses;
mod build;
mod contract;
mod known_differences;
mod manual;
mod preload;
mod real_programs;
mod same_output;
mod signals;
