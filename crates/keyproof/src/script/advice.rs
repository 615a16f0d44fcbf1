//! What to write in place of the words that people bring from other tools.

use crate::model::{Keystroke, Styles};

/// Help for a line that begins with no directive, where spelling is not the trouble.
pub(super) fn for_directive(word: &str) -> Option<String> {
    let help = match word.to_lowercase().replace(['-', '_'], "").as_str() {
        "wait" | "waitfor" | "waituntil" | "await" => {
            "every step waits for the program; `expect \"text\"` waits for text, and `sleep 1s` lets time pass"
        }
        "assert" | "check" | "verify" => "`expect \"text\"` checks the screen",
        "snapshot" | "screenshot" | "frame" => "`snap` takes a frame",
        "key" | "keys" | "sendkeys" | "sendline" | "write" | "input" => {
            "`type \"text\"` types text, and `press Enter` presses a key"
        }
        "spawn" | "start" | "launch" | "exec" | "command" => "`run PROGRAM` names the program",
        "source" | "import" => "`include PATH` takes the lines of another file",
        "require" | "requires" => "`needs PROGRAM` skips the script if a program is missing",
        "export" | "setenv" => "`env NAME=VALUE` sets a variable",
        "doubleclick" | "dblclick" => "write `click double`",
        "rightclick" => "write `click right`",
        "middleclick" => "write `click middle`",
        comment if comment.starts_with("//") => "a comment begins with `#`",
        // Any one character is a key, but alone on a line it is more likely a slip.
        _ if word.chars().count() > 1 && word.parse::<Keystroke>().is_ok() => {
            return Some(format!("to press a key, write `press {word}`"));
        }
        _ => return None,
    };
    Some(help.to_owned())
}

/// Help for a word that follows the pattern of an `expect`, and is no style.
pub(super) fn for_style(word: &str) -> Option<String> {
    let (name, value) = word.split_once('=').unwrap_or(("", word));
    let is_colour = Styles::parse(&format!("fg={value}")).is_ok();
    // A bare number is more likely the rest of some text, as in `expect not item 2`.
    if is_colour && (!name.is_empty() || value.parse::<u8>().is_err()) {
        return Some(format!("write `fg={value}` for the text's colour, or `bg={value}` for its background"));
    }
    name.is_empty().then(|| "put quotes around text that has spaces".to_owned())
}
