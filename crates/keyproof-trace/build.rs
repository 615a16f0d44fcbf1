//! Compiles preload/ into a shared library for the target. Stable Cargo cannot give one package another's
//! cdylib, and an installed `keyproof` must need no file beside it.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn main() {
    println!("cargo::rerun-if-changed=preload");
    let library = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join("preload.so");
    if variable("CARGO_CFG_TARGET_OS") == "linux" && variable("CARGO_CFG_TARGET_ENV") == "gnu" {
        match compile(&library) {
            Ok(()) => return,
            // `cargo check --target` needs no linker for that target, and should not start to.
            Err(_) if variable("TARGET") != variable("HOST") => {
                println!("cargo::warning=cannot link for the target, so this build has no `trace curses`");
            }
            Err(why) => panic!("cannot compile preload/lib.rs: {why}"),
        }
    }
    std::fs::write(library, []).expect("OUT_DIR is writable");
}

/// RUSTFLAGS are left out: a sanitizer or coverage is meant for keyproof, not for the program that it tests.
fn compile(library: &Path) -> Result<(), String> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.args(["preload/lib.rs", "--crate-name=keyproof_trace", "--crate-type=cdylib", "--edition=2024"]);
    rustc.args(["-Cpanic=abort", "-Copt-level=s", "-Clto", "-Cstrip=symbols", "-Clink-arg=-Wl,-z,defs"]);
    rustc.args(["--target", &variable("TARGET"), "-o"]).arg(library);
    if let Some(linker) = env::var_os("RUSTC_LINKER") {
        rustc.arg(OsString::from_iter(["-Clinker=".into(), linker]));
    }
    let output = rustc.output().map_err(|error| error.to_string())?;
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}
