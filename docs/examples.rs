//! Runs the manual's Rust examples as tests.

#[cfg(doctest)]
#[doc = include_str!("rust-api.md")]
mod rust_api {}

#[cfg(doctest)]
#[doc = include_str!("curses.md")]
mod curses {}
