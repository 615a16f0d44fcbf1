//! Runs a process tree on a virtual clock. This is a part of keyproof, and has no stable interface.
//!
//! A [`Tracer`] starts a program under ptrace, with a seccomp filter that stops only the system calls
//! about time and randomness. The program's time stands still until [`Tracer::advance`] moves it, and
//! that happens only while every thread is asleep.
//!
//! ```no_run
//! use std::time::Duration;
//! use keyproof_clock::{Config, State, Tracer};
//!
//! # fn example(config: Config) -> Result<(), Box<dyn std::error::Error>> {
//! let mut tracer = Tracer::start(std::process::Command::new("sleep").arg("3600"), config)?;
//! while tracer.advance(Duration::from_secs(3600))?.state != State::AtRest {}
//! assert!(tracer.exit().is_some());
//! # Ok(())
//! # }
//! ```
//!
//! The tracer waits for any child, so it needs a process of its own, with one thread and SIGCHLD
//! blocked. On other systems than x86_64 and aarch64 Linux, [`Tracer::start`] always fails.
//!
//! | Module of `linux` | Job |
//! |---|---|
//! | `start`, `filter`, `processor` | Launching the program: ptrace, the seccomp filter, one processor |
//! | `image`, `vdso` | Preparing each program that is executed, so that it reads the clock without a stop |
//! | `stops`, `tree` | Following threads, processes and signals |
//! | `calls` | What each stopped system call does instead |
//! | `timers` | The timers that outlive a call: `alarm`, `setitimer`, `timer_create`, timerfd |
//! | `rest`, `asking`, `inner_terminals`, `sockets` | Whether the tree is at rest, and what it waits for |
//! | `advance` | Moving time and firing timers |
//! | `arch`, `os` | What differs by architecture; the unsafe calls |

#[cfg(all(
    target_os = "linux",
    target_pointer_width = "64",
    target_endian = "little",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
#[path = "linux/mod.rs"]
mod system;
#[cfg(not(all(
    target_os = "linux",
    target_pointer_width = "64",
    target_endian = "little",
    any(target_arch = "x86_64", target_arch = "aarch64")
)))]
#[path = "unsupported.rs"]
mod system;
mod types;

pub use system::Tracer;
pub use types::{Config, Obstacle, StartError, State, Status};
