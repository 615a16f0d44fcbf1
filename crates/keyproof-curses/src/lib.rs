//! A curses engine in safe Rust.
