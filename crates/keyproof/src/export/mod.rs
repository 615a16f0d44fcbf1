//! Files for other tools to show: SVG, asciicast, JSON, JUnit XML and the HTML report.
//!
//! | Module | Job |
//! |---|---|
//! | `case` | How a script fared, as reports tell it |
//! | `junit`, `html` | Reports on many scripts |
//! | `json`, `svg`, `cast` | One run, or one screen |
//! | `destination` | The file that any of them goes to |

mod case;
pub(crate) mod cast;
mod destination;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod svg;

use crate::error::{Error, Result};
use crate::text::printable;
pub use case::{Case, Status, Tally};
pub(crate) use destination::Destination;
use serde::Serialize;

/// One line as the text of an XML or HTML element or attribute, with its controls spelled out.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            // XML has no way to hold these two.
            '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            c => out.push(c),
        }
    }
    out
}

/// A line of JSON. The format lets DEL and the C1 controls stand bare, but a terminal would obey them.
pub(crate) fn json_line(value: &impl Serialize) -> Result<String> {
    let mut line = String::new();
    for c in serde_json::to_string(value).map_err(|error| Error::io("write JSON", error))?.chars() {
        if c.is_control() { line += &format!("\\u{:04x}", u32::from(c)) } else { line.push(c) }
    }
    Ok(line + "\n")
}
