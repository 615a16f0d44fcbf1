//! A headless terminal emulator that behaves as xterm does.
