//! No output panics or breaks the grid, through resizes too, and how it is split makes no difference.

#![no_main]

use keyproof_vt::{Emulator, Size};

/// Never part of UTF-8. It ends one stretch of output, and the next byte gives the new size.
const RESIZE: u8 = 0xff;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [whole, split] = [usize::MAX, 1].map(|chunk| {
        let mut emulator = Emulator::with_scrollback(Size::new(8, 4), 6);
        for (size, output) in input.split(|&byte| byte == RESIZE).filter_map(<[u8]>::split_first) {
            emulator.resize(Size::new(u16::from(size % 16) + 1, u16::from(size / 16 % 8) + 1));
            emulator.check_invariants();
            output.chunks(chunk).for_each(|bytes| emulator.feed(bytes));
            emulator.check_invariants();
        }
        let shown = (emulator.screen(), emulator.scrollback(), emulator.title().to_owned());
        (
            shown,
            emulator.modes(),
            emulator.mid_sequence(),
            emulator.take_replies(),
            emulator.unknown_sequences(),
        )
    });
    assert_eq!(whole, split);
});
