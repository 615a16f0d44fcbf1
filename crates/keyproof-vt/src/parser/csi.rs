//! A control sequence, from either of the two ways it can be parsed.

use std::fmt;

/// The most parameters vte keeps.
const MAX_PARAMS: usize = 32;

/// A parsed control sequence. An omitted parameter reads as 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Csi {
    values: [u16; MAX_PARAMS],
    len: usize,
    /// Bit `n` is set if a colon came before value `n`.
    colons: u64,
    /// There were no parameter bytes, which a few sequences tell apart from a 0.
    pub(crate) bare: bool,
    /// One of `<=>?`, or 0.
    pub(crate) private: u8,
    /// A byte from space to `/`, or 0.
    pub(crate) intermediate: u8,
    pub(crate) action: u8,
}

impl Csi {
    /// Parses a whole, ordinary sequence from the bytes after `ESC [` and returns how many it took.
    ///
    /// Anything else, such as one that is cut short or has a control character in it, is left to vte.
    #[inline]
    pub(super) fn scan(&mut self, bytes: &[u8]) -> Option<usize> {
        let first = *bytes.first()?;
        self.private = if matches!(first, b'<'..=b'?') { first } else { 0 };
        self.colons = 0;
        let mut at = usize::from(self.private != 0);
        let mut len = 0;
        loop {
            let mut value: u32 = 0;
            let mut byte = *bytes.get(at)?;
            while byte.is_ascii_digit() {
                value = (value * 10 + u32::from(byte - b'0')).min(u16::MAX.into());
                at += 1;
                byte = *bytes.get(at)?;
            }
            *self.values.get_mut(len)? = value as u16;
            len += 1;
            at += 1;
            match byte {
                b';' => {}
                b'@'..=b'~' => {
                    (self.len, self.intermediate, self.action) = (len, 0, byte);
                    self.bare = at == 1 + usize::from(self.private != 0);
                    return Some(at);
                }
                b':' => self.colons |= 1 << len,
                _ => return None,
            }
        }
    }

    /// The sequence that vte parsed, unless it has more intermediates than any we know.
    pub(crate) fn from_vte(
        params: &vte::Params,
        intermediates: &[u8],
        action: char,
        bare: bool,
    ) -> Option<Csi> {
        let (private, intermediate) = match *intermediates {
            [] => (0, 0),
            [private @ b'<'..=b'?'] => (private, 0),
            [intermediate] => (0, intermediate),
            [private @ b'<'..=b'?', intermediate] => (private, intermediate),
            _ => return None,
        };
        let mut csi = Csi { bare, private, intermediate, action: action as u8, ..Csi::default() };
        for (index, &value) in params.iter().flat_map(|group| group.iter().enumerate()) {
            csi.values[csi.len] = value;
            csi.colons |= u64::from(index > 0) << csi.len;
            csi.len += 1;
        }
        Some(csi)
    }

    /// MC 5: what follows is for the printer, not the screen.
    #[inline]
    pub(super) fn starts_printer(&self) -> bool {
        self.action == b'i' && (self.private, self.intermediate, self.values()) == (0, 0, &[5])
    }

    #[inline]
    pub(crate) fn values(&self) -> &[u16] {
        &self.values[..self.len]
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> u16 {
        self.values().get(index).copied().unwrap_or(0)
    }

    /// A parameter, or `default` if it is omitted or 0.
    #[inline]
    pub(crate) fn or(&self, index: usize, default: usize) -> usize {
        match self.get(index) {
            0 => default,
            value => value.into(),
        }
    }

    #[inline]
    pub(crate) fn has_colons(&self) -> bool {
        self.colons != 0
    }

    /// How many values after value `index` are joined to it by colons.
    #[inline]
    pub(crate) fn joined_after(&self, index: usize) -> usize {
        (self.colons >> (index + 1)).trailing_ones() as usize
    }
}

/// As in xterm's manual: `CSI ? 1;2 $ p`.
impl fmt::Display for Csi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("CSI")?;
        if self.private != 0 {
            write!(f, " {}", char::from(self.private))?;
        }
        if !self.bare {
            for (index, value) in self.values().iter().enumerate() {
                let separator = match index {
                    0 => ' ',
                    _ if self.joined_after(index - 1) > 0 => ':',
                    _ => ';',
                };
                write!(f, "{separator}{value}")?;
            }
        }
        match self.intermediate {
            0 => {}
            b' ' => f.write_str(" SP")?,
            byte => write!(f, " {}", char::from(byte))?,
        }
        write!(f, " {}", char::from(self.action))
    }
}
