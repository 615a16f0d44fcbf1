//! Exports the functions of variadic.c.
//!
//! A Rust shared library exports only what Rust defines, so each name is one jump to its C function, which
//! leaves the arguments as they are.

#[cfg(target_arch = "x86_64")]
macro_rules! jump {
    ($target:ident) => { std::arch::naked_asm!("jmp {}", sym $target) };
}

#[cfg(target_arch = "aarch64")]
macro_rules! jump {
    ($target:ident) => { std::arch::naked_asm!("b {}", sym $target) };
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("printw needs this architecture's jump instruction in variadic.rs");

macro_rules! export {
    ($($name:ident => $target:ident,)*) => {$(
        #[unsafe(no_mangle)]
        #[unsafe(naked)]
        extern "C" fn $name() {
            jump!($target)
        }
    )*};
}

unsafe extern "C" {
    fn keyproof_printw();
    fn keyproof_wprintw();
    fn keyproof_mvprintw();
    fn keyproof_mvwprintw();
    fn keyproof_vw_printw();
    fn keyproof_scanw();
    fn keyproof_wscanw();
    fn keyproof_mvscanw();
    fn keyproof_mvwscanw();
    fn keyproof_vw_scanw();
    fn keyproof_tparm();
    fn keyproof_tiparm();
}

export! {
    printw => keyproof_printw,
    wprintw => keyproof_wprintw,
    mvprintw => keyproof_mvprintw,
    mvwprintw => keyproof_mvwprintw,
    vw_printw => keyproof_vw_printw,
    vwprintw => keyproof_vw_printw,
    scanw => keyproof_scanw,
    wscanw => keyproof_wscanw,
    mvscanw => keyproof_mvscanw,
    mvwscanw => keyproof_mvwscanw,
    vw_scanw => keyproof_vw_scanw,
    vwscanw => keyproof_vw_scanw,
    tparm => keyproof_tparm,
    tiparm => keyproof_tiparm,
}
