//! Sending capabilities and styles through the program's own output function.

use std::ffi::{c_int, c_short};
use std::time::Duration;

use keyproof_curses::Style;
use keyproof_curses::compat::split_at_delays;

use super::Description;
use crate::attributes::combined;
use crate::forms::Status;
use crate::os::{Modes, Stream};
use crate::pointers::In;
use crate::state;
use crate::values::{Chtype, count};

/// `putchar`, or a function like it.
type Put = Option<extern "C" fn(c_int) -> c_int>;

/// On a serial line, with the stop bit.
const BITS_IN_A_BYTE: u128 = 9;

/// Sends a capability that affects this many rows, with the pauses that the current terminal needs in it.
pub(crate) fn send_padded(string: &[u8], rows: c_int, mut put: impl FnMut(c_int)) {
    let description = Description::current();
    let entry = description.as_ref().map(|description| &description.entry);
    let (speed_code, padding) = Description::padding();
    let speed = Modes::speed_of(speed_code);
    // As in ncurses, flow control spares only a program that has a screen, and never in a bell or a flash.
    let takes_padding = entry.filter(|_| state::current().is_some()).is_none_or(|entry| {
        let is_fast = entry.number("pb").is_none_or(|least| speed as usize >= least);
        is_fast && !entry.flag("xon") || ["bel", "flash"].iter().any(|name| entry.raw(name) == string)
    });
    for (bytes, delay) in split_at_delays(string) {
        bytes.iter().for_each(|&byte| put(byte.into()));
        let pause = delay.length(rows.try_into().unwrap_or(0));
        if pause == Duration::ZERO || !(takes_padding || delay.mandatory) {
            continue;
        }
        if entry.is_some_and(|entry| entry.flag("npc")) {
            Stream::flush_standard_output();
            std::thread::sleep(pause);
        } else {
            (0..pause.as_millis() * u128::from(speed) / (BITS_IN_A_BYTE * 1000))
                .for_each(|_| put(padding.into()));
        }
    }
}

/// The bytes that give the terminal this style. Only a screen has colour pairs.
pub(crate) fn style_bytes(bits: Chtype, short: c_short, options: &In<c_int>) -> Option<Vec<u8>> {
    let style: Style = combined(bits, short, options)?;
    if let Some(terminal) = state::current() {
        return Some(terminal.screen.style_bytes(style));
    }
    let mut bytes = Vec::new();
    Description::current()?.pen.borrow_mut().set(style.attributes, Default::default(), &mut bytes);
    Some(bytes)
}

functions! {
    fn tputs(string: In<u8>, rows: c_int, put: Put) -> c_int {
        let put = put?;
        send_padded(string.capability()?, rows, |byte| _ = put(byte)).status()
    }

    fn putp(string: In<u8>) -> c_int {
        Some(tputs(string, 1, Some(Stream::put_standard_output)))
    }

    fn vid_puts(bits: Chtype, short: c_short, options: In<c_int>, put: Put) -> c_int {
        let put = put?;
        style_bytes(bits, short, &options)?.into_iter().for_each(|byte| _ = put(byte.into())).status()
    }

    fn vid_attr(bits: Chtype, short: c_short, options: In<c_int>) -> c_int {
        Some(vid_puts(bits, short, options, Some(Stream::put_standard_output)))
    }

    fn vidputs(bits: Chtype, put: Put) -> c_int {
        Some(vid_puts(bits, Style::from_chtype(bits).pair.0 as c_short, In::NULL, put))
    }

    fn vidattr(bits: Chtype) -> c_int {
        Some(vidputs(bits, Some(Stream::put_standard_output)))
    }

    fn napms(milliseconds: c_int) -> c_int {
        std::thread::sleep(Duration::from_millis(count(milliseconds)? as u64)).status()
    }

    fn delay_output(milliseconds: c_int) -> c_int {
        Stream::flush_standard_output();
        Some(napms(milliseconds))
    }

    fn mcprint(data: In<u8>, length: c_int) -> c_int {
        let description = Description::current()?;
        let (entry, data) = (&description.entry, data.array(length.max(0), |_| false)?);
        let bytes = if entry.has("mc5p") {
            [&entry.expanded("mc5p", &[data.len()]), data].concat()
        } else {
            (entry.has("mc5") && entry.has("mc4")).then(|| [entry.raw("mc5"), data, entry.raw("mc4")].concat())?
        };
        description.output.write(&bytes).and(Some(data.len() as c_int))
    }
}
