//! The pieces of a capability with parameters.

/// Bounds what one conversion of a broken entry can produce.
const MAX_WIDTH: usize = 10_000;

/// How a conversion is laid out, as in `printf`.
#[derive(Clone, Copy, Default)]
pub(super) struct Format {
    pub(super) left_aligned: bool,
    pub(super) zero_padded: bool,
    /// `#`
    pub(super) prefixed: bool,
    /// What goes before a number that is not negative.
    pub(super) plus: Option<u8>,
    pub(super) width: usize,
    pub(super) precision: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Token {
    Literal(u8),
    /// `%d`, `%o`, `%x`, `%X`, `%s` and `%c`.
    Print(u8, Format),
    /// `%p1` is 0.
    Parameter(usize),
    Constant(i32),
    Store(u8),
    Load(u8),
    /// Any other `%` and its letter.
    Operator(u8),
}

pub(super) struct Tokens<'a>(pub(super) &'a [u8]);

impl Tokens<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn byte_among(&mut self, wanted: &[u8]) -> Option<u8> {
        wanted.contains(self.0.first()?).then(|| self.byte())?
    }

    fn digits(&mut self) -> i32 {
        let digits = std::iter::from_fn(|| self.byte_among(b"0123456789"));
        digits.fold(0, |sum: i32, digit| sum.saturating_mul(10).saturating_add(i32::from(digit - b'0')))
    }

    fn format(&mut self) -> Format {
        let mut format = Format::default();
        // Without the colon, a sign is an operator.
        let flags: &[u8] = if self.byte_among(b":").is_some() { b"# 0-+" } else { b"# 0" };
        while let Some(flag) = self.byte_among(flags) {
            match flag {
                b'#' => format.prefixed = true,
                b'0' => format.zero_padded = true,
                b'-' => format.left_aligned = true,
                _ => format.plus = format.plus.max(Some(flag)),
            }
        }
        format.width = MAX_WIDTH.min(self.digits() as usize);
        format.precision = self.byte_among(b".").map(|_| MAX_WIDTH.min(self.digits() as usize));
        format
    }

    /// Goes past the end of this conditional, or past its next `%e` if `stop_at_else`.
    pub(super) fn skip_branch(&mut self, stop_at_else: bool) {
        let mut depth = 0;
        for token in self {
            match token {
                Token::Operator(b'?') => depth += 1,
                Token::Operator(b';') if depth > 0 => depth -= 1,
                Token::Operator(b';') => return,
                Token::Operator(b'e') if depth == 0 && stop_at_else => return,
                _ => {}
            }
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        match self.byte()? {
            b'%' => {}
            byte => return Some(Token::Literal(byte)),
        }
        let format = self.format();
        Some(match self.byte()? {
            b'%' => Token::Literal(b'%'),
            letter @ (b'd' | b'o' | b'x' | b'X' | b's' | b'c') => Token::Print(letter, format),
            b'p' => Token::Parameter(usize::from(self.byte()?.wrapping_sub(b'1'))),
            b'P' => Token::Store(self.byte()?),
            b'g' => Token::Load(self.byte()?),
            opening @ (b'\'' | b'{') => {
                let value = if opening == b'{' { self.digits() } else { self.byte()?.into() };
                self.byte();
                Token::Constant(value)
            }
            letter => Token::Operator(letter),
        })
    }
}
