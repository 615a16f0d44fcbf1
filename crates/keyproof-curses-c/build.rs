//! Compiles the functions that take `...`, which stable Rust cannot define.

fn main() {
    println!("cargo::rerun-if-changed=src/variadic.c");
    println!("cargo::rerun-if-changed=include");
    cc::Build::new().file("src/variadic.c").include("include").compile("keyproof_curses_variadic");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "macos") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libkeyproof_curses_c.dylib");
    }
}
