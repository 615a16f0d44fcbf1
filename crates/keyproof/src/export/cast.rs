//! A run as an asciicast, version 2.

use std::time::Duration;

use crate::error::Result;
use crate::terminal::transcript::{EventKind, Transcript};
use serde_json::json;

use super::{Destination, json_line};

/// A run on the real clock takes milliseconds, so time is added for a viewer: this much before each key,
const BEFORE_KEY: Duration = Duration::from_millis(100);
/// and this much on each frame.
const ON_FRAME: Duration = Duration::from_secs(1);

pub(crate) fn write(mut file: Destination, transcript: &Transcript, title: &str, term: &str) -> Result<()> {
    let (mut added, mut now) = (Duration::ZERO, Duration::ZERO);
    let (mut output, mut input) = (Decoder::default(), Decoder::default());
    let mut put = |at: Duration, code: &str, data: &str| {
        file.append(&json_line(&(at.as_micros() as f64 / 1e6, code, data))?)
    };
    let [before_key, on_frame] =
        if transcript.has_virtual_time() { [Duration::ZERO; 2] } else { [BEFORE_KEY, ON_FRAME] };
    for event in &transcript.events {
        let (code, data, before, after) = match &event.kind {
            EventKind::Output(bytes) => ("o", output.decode(bytes), Duration::ZERO, Duration::ZERO),
            EventKind::Input { bytes, .. } => ("i", input.decode(bytes), before_key, Duration::ZERO),
            EventKind::Resize(size) => ("r", size.to_string(), Duration::ZERO, Duration::ZERO),
            EventKind::Frame(name) => ("m", name.clone(), Duration::ZERO, on_frame),
            EventKind::Step => continue,
        };
        if !data.is_empty() {
            put(event.at + added + before, code, &data)?;
        }
        added += before + after;
        now = event.at + added;
    }
    // Players stop at the last event, so this one keeps the last frame on show.
    put(now + ON_FRAME - on_frame, "o", &String::from_utf8_lossy(&output.held))?;
    let size = transcript.size;
    let header =
        json!({"version": 2, "width": size.cols, "height": size.rows, "title": title, "env": {"TERM": term}});
    file.finish(&json_line(&header)?, "")
}

/// Turns chunks into text, keeping whole a character that is split between two.
#[derive(Default)]
struct Decoder {
    held: Vec<u8>,
}

impl Decoder {
    fn decode(&mut self, bytes: &[u8]) -> String {
        self.held.extend(bytes);
        let last = self.held.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let unfinished = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
        let end = self.held.len() - if unfinished { last.len() } else { 0 };
        String::from_utf8_lossy(self.held.drain(..end).as_slice()).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_split_of_the_bytes_gives_the_same_text() {
        let bytes = ["aé日".as_bytes(), b"\xff\xe6", "🙂z".as_bytes()].concat();
        for size in 1..bytes.len() {
            let mut decoder = Decoder::default();
            let text: String = bytes.chunks(size).map(|chunk| decoder.decode(chunk)).collect();
            assert_eq!(text, "aé日\u{fffd}\u{fffd}🙂z");
        }
    }
}
