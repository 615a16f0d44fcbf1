//! Preloaded into a program, this reports each call of curses' 32 string functions.
//!
//! It is compiled by build.rs without std, so it is small and brings no other library into the program.
//!
//! | Module | Job |
//! |---|---|
//! | `wrappers` | The exported functions |
//! | `real` | Finding the function that the program meant to call |
//! | `report` | A call's result in the words of `keyproof curses` |
//! | `system`, `log` | The C library, and the two files that are written |

#![cfg(all(target_os = "linux", target_env = "gnu"))]
#![no_std]
#![allow(unsafe_code)]

pub mod log;
mod real;
mod report;
mod system;
mod wrappers;

#[cfg(panic = "abort")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    system::abort()
}
