//! What the program wrote, step by step, with its control characters spelled out.

use std::collections::VecDeque;

use crate::text::printable;
use serde::{Serialize, Serializer};

/// The most output that is kept of one test. The end is kept, since that is where it failed.
const MAX_BYTES: usize = 256 << 10;

#[derive(Default, Serialize)]
pub(super) struct Output {
    pieces: VecDeque<Piece>,
    #[serde(skip)]
    bytes: usize,
    #[serde(skip)]
    pub(super) was_cut: bool,
}

/// What was written during one step.
#[derive(Serialize)]
struct Piece {
    step: usize,
    #[serde(serialize_with = "spelled_out")]
    text: VecDeque<u8>,
}

impl Output {
    pub(super) fn add(&mut self, step: usize, bytes: &[u8]) {
        match self.pieces.back_mut().filter(|last| last.step == step) {
            Some(last) => last.text.extend(bytes),
            None => self.pieces.push_back(Piece { step, text: bytes.to_vec().into() }),
        }
        self.bytes += bytes.len();
        while let Some(first) = self.pieces.front_mut().filter(|_| self.bytes > MAX_BYTES) {
            self.bytes -= first.text.drain(..first.text.len().min(self.bytes - MAX_BYTES)).len();
            self.was_cut = true;
            if first.text.is_empty() {
                self.pieces.pop_front();
            }
        }
    }
}

/// The bytes of a piece are decoded together, since a read may end in the middle of a character.
fn spelled_out<S: Serializer>(bytes: &VecDeque<u8>, serializer: S) -> Result<S::Ok, S::Error> {
    let text = String::from_utf8_lossy(&Vec::from(bytes.clone())).replace("\r\n", "\n");
    serializer.serialize_str(&text.split('\n').map(printable).collect::<Vec<String>>().join("\n"))
}
