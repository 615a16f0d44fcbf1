//! The entry for machines with no terminfo database: what the engine uses of xterm-256color.

use super::Entry;

const FLAGS: &[&str] = &["am", "bce", "ccc", "msgr", "npc", "xenl", "AX"];

const NUMBERS: &[(&str, usize)] = &[("colors", 256), ("pairs", 65536), ("cols", 80), ("lines", 24)];

#[rustfmt::skip]
const STRINGS: &[(&str, &str)] = &[
    // Modes
    ("smcup", "\x1b[?1049h\x1b[22;0;0t"), ("rmcup", "\x1b[?1049l\x1b[23;0;0t"),
    ("smkx", "\x1b[?1h\x1b="), ("rmkx", "\x1b[?1l\x1b>"),
    ("smam", "\x1b[?7h"), ("rmam", "\x1b[?7l"), ("rmir", "\x1b[4l"),
    ("civis", "\x1b[?25l"), ("cnorm", "\x1b[?12l\x1b[?25h"), ("cvvis", "\x1b[?12;25h"),
    ("bel", "\x07"), ("flash", "\x1b[?5h$<100/>\x1b[?5l"),
    ("kmous", "\x1b[<"), ("XM", "\x1b[?1006;1000%?%p1%{1}%=%th%el%;"),
    // Motion
    ("cup", "\x1b[%i%p1%d;%p2%dH"), ("home", "\x1b[H"), ("cr", "\r"),
    ("hpa", "\x1b[%i%p1%dG"), ("vpa", "\x1b[%i%p1%dd"),
    ("cuu", "\x1b[%p1%dA"), ("cud", "\x1b[%p1%dB"), ("cuf", "\x1b[%p1%dC"), ("cub", "\x1b[%p1%dD"),
    ("cuu1", "\x1b[A"), ("cud1", "\n"), ("cuf1", "\x1b[C"), ("cub1", "\x08"),
    // Editing
    ("clear", "\x1b[H\x1b[2J"), ("ed", "\x1b[J"), ("el", "\x1b[K"), ("ech", "\x1b[%p1%dX"),
    ("ich", "\x1b[%p1%d@"), ("dch", "\x1b[%p1%dP"), ("dch1", "\x1b[P"), ("rep", "%p1%c\x1b[%p2%{1}%-%db"),
    ("il", "\x1b[%p1%dL"), ("il1", "\x1b[L"), ("dl", "\x1b[%p1%dM"), ("dl1", "\x1b[M"),
    ("csr", "\x1b[%i%p1%d;%p2%dr"), ("ind", "\n"), ("indn", "\x1b[%p1%dS"), ("ri", "\x1bM"), ("rin", "\x1b[%p1%dT"),
    // Styles
    ("sgr0", "\x1b(B\x1b[m"), ("bold", "\x1b[1m"), ("dim", "\x1b[2m"), ("sitm", "\x1b[3m"), ("smul", "\x1b[4m"),
    ("blink", "\x1b[5m"), ("rev", "\x1b[7m"), ("smso", "\x1b[7m"), ("invis", "\x1b[8m"),
    ("ritm", "\x1b[23m"), ("rmul", "\x1b[24m"), ("rmso", "\x1b[27m"),
    ("sgr", "%?%p9%t\x1b(0%e\x1b(B%;\x1b[0%?%p6%t;1%;%?%p5%t;2%;%?%p2%t;4%;%?%p1%p3%|%t;7%;%?%p4%t;5%;%?%p7%t;8%;m"),
    ("smacs", "\x1b(0"), ("rmacs", "\x1b(B"), ("acsc", "``aaffggiijjkkllmmnnooppqqrrssttuuvvwwxxyyzz{{||}}~~"),
    ("op", "\x1b[39;49m"), ("oc", "\x1b]104\x07"),
    ("setaf", "\x1b[%?%p1%{8}%<%t3%p1%d%e%p1%{16}%<%t9%p1%{8}%-%d%e38;5;%p1%d%;m"),
    ("setab", "\x1b[%?%p1%{8}%<%t4%p1%d%e%p1%{16}%<%t10%p1%{8}%-%d%e48;5;%p1%d%;m"),
    ("initc", "\x1b]4;%p1%d;rgb:%p2%{255}%*%{1000}%/%2.2X/%p3%{255}%*%{1000}%/%2.2X/%p4%{255}%*%{1000}%/%2.2X\x1b\\"),
    // Keys that take no modifier
    ("kbs", "\x7f"), ("kcbt", "\x1b[Z"), ("kent", "\x1bOM"), ("kbeg", "\x1bOE"),
    ("ka1", "\x1bOw"), ("ka3", "\x1bOy"), ("kb2", "\x1bOu"), ("kc1", "\x1bOq"), ("kc3", "\x1bOs"),
    ("ka2", "\x1bOx"), ("kb1", "\x1bOt"), ("kb3", "\x1bOv"), ("kc2", "\x1bOr"), ("kpZRO", "\x1bOp"),
    ("kpADD", "\x1bOk"), ("kpSUB", "\x1bOm"), ("kpMUL", "\x1bOj"), ("kpDIV", "\x1bOo"),
    ("kpDOT", "\x1bOn"), ("kpCMA", "\x1bOl"),
    ("kind", "\x1b[1;2B"), ("kri", "\x1b[1;2A"),
];

/// Each editing key's capability, the capability of its shifted form, and its number and final byte.
#[rustfmt::skip]
const EDITING_KEYS: &[(&str, &str, u8, char)] = &[
    ("kcuu1", "kUP", 1, 'A'), ("kcud1", "kDN", 1, 'B'), ("kcuf1", "kRIT", 1, 'C'), ("kcub1", "kLFT", 1, 'D'),
    ("khome", "kHOM", 1, 'H'), ("kend", "kEND", 1, 'F'),
    ("kich1", "kIC", 2, '~'), ("kdch1", "kDC", 3, '~'), ("kpp", "kPRV", 5, '~'), ("knp", "kNXT", 6, '~'),
];

/// F1 to F12.
#[rustfmt::skip]
const FUNCTION_KEYS: [(u8, char); 12] = [
    (1, 'P'), (1, 'Q'), (1, 'R'), (1, 'S'), (15, '~'), (17, '~'),
    (18, '~'), (19, '~'), (20, '~'), (21, '~'), (23, '~'), (24, '~'),
];

/// xterm's modifier numbers for each dozen of F1 to F63: none, Shift, Ctrl, Ctrl+Shift, Alt, Alt+Shift.
const FUNCTION_MODIFIERS: [u8; 6] = [1, 2, 5, 6, 3, 4];

pub(super) fn entry(name: &str) -> Option<Entry> {
    if name != "xterm-256color" {
        return None;
    }
    let mut strings: Vec<(String, String)> =
        STRINGS.iter().map(|&(name, text)| (name.into(), text.into())).collect();
    for &(plain, shifted, number, last) in EDITING_KEYS {
        strings.push((plain.into(), key(number, 1, last)));
        strings.push((shifted.into(), key(number, 2, last)));
        strings.extend((3..=7).map(|modifier| (format!("{shifted}{modifier}"), key(number, modifier, last))));
    }
    for index in 0..63 {
        let (number, last) = FUNCTION_KEYS[index % 12];
        strings.push((format!("kf{}", index + 1), key(number, FUNCTION_MODIFIERS[index / 12], last)));
    }
    strings.sort();
    let mut entry = Entry::new(format!("{name}|xterm with 256 colors"));
    FLAGS.iter().for_each(|name| entry.flags.set(name, Some(())));
    NUMBERS.iter().for_each(|&(name, number)| entry.numbers.set(name, Some(number)));
    strings.into_iter().for_each(|(name, text)| entry.strings.set(&name, Some(text.into_bytes())));
    Some(entry)
}

fn key(number: u8, modifier: u8, last: char) -> String {
    match (modifier, last) {
        (1, '~') => format!("\x1b[{number}~"),
        (1, _) => format!("\x1bO{last}"),
        _ => format!("\x1b[{number};{modifier}{last}"),
    }
}
