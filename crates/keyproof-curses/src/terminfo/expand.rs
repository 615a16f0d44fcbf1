//! The stack language of capabilities with parameters, which terminfo(5) describes. It is C's `tparm`.

use std::iter::repeat_n;

use super::tokens::{Format, Token, Tokens};

const MAX_ARGUMENTS: usize = 9;
/// A string with no `%p` takes its arguments in order, as termcap's did, and at most this many.
const MAX_IMPLICIT_ARGUMENTS: usize = 2;

/// What a capability is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument<'a> {
    /// Where text is wanted, it reads as none.
    Number(i32),
    /// Where a number is wanted, it reads as 0.
    Text(&'a [u8]),
}

/// The variables `A` to `Z`, which last from one expansion to the next.
pub type Variables = [i32; 26];

/// The arguments that a capability takes, which C must know to fetch them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// How many there are.
    pub count: usize,
    /// Which of them are text.
    pub is_text: [bool; MAX_ARGUMENTS],
}

impl Signature {
    /// Reads it from the capability.
    pub fn of(source: &[u8]) -> Signature {
        let mut signature = Signature::default();
        let (mut last_pushed, mut depth, mut lowest) = (None, 0_isize, 0);
        for token in Tokens(source) {
            let (popped, pushed) = match token {
                Token::Parameter(_) | Token::Constant(_) | Token::Load(_) => (0, 1),
                Token::Print(..) | Token::Store(_) | Token::Operator(b't') => (1, 0),
                Token::Operator(b'l' | b'!' | b'~') => (1, 1),
                Token::Operator(letter) if binary(letter).is_some() => (2, 1),
                Token::Operator(_) | Token::Literal(_) => continue,
            };
            lowest = lowest.min(depth - popped);
            depth += pushed - popped;
            match (token, last_pushed.take()) {
                (Token::Parameter(index @ ..MAX_ARGUMENTS), _) => {
                    signature.count = signature.count.max(index + 1);
                    last_pushed = Some(index);
                }
                (Token::Print(b's', _) | Token::Operator(b'l'), Some(index)) => {
                    signature.is_text[index] = true
                }
                _ => {}
            }
        }
        if signature.count == 0 {
            signature.count = lowest.unsigned_abs().min(MAX_IMPLICIT_ARGUMENTS);
        }
        signature
    }
}

#[derive(Default)]
struct Stack<'a>(Vec<Argument<'a>>);

impl<'a> Stack<'a> {
    fn push(&mut self, number: i32) {
        self.0.push(Argument::Number(number));
    }

    fn number(&mut self) -> i32 {
        if let Some(Argument::Number(number)) = self.0.pop() { number } else { 0 }
    }

    fn text(&mut self) -> &'a [u8] {
        if let Some(Argument::Text(text)) = self.0.pop() { text } else { &[] }
    }
}

/// Fills in a capability's parameters. A missing argument is 0, and delays are left in place.
pub fn expand(source: &[u8], given: &[Argument<'_>], lasting: &mut Variables) -> Vec<u8> {
    let mut arguments = [Argument::Number(0); MAX_ARGUMENTS];
    arguments.iter_mut().zip(given).for_each(|(slot, argument)| *slot = *argument);
    let (mut stack, mut local, mut incremented) = (Stack::default(), Variables::default(), false);
    let is_implicit = !source.windows(2).any(|pair| pair == b"%p");
    if is_implicit {
        stack.0.extend(arguments[..Signature::of(source).count].iter().rev());
    }
    let (mut tokens, mut out) = (Tokens(source), Vec::new());
    while let Some(token) = tokens.next() {
        match token {
            Token::Literal(byte) => out.push(byte),
            Token::Print(b'c', _) => out.push(stored_byte(stack.number())),
            Token::Print(b's', format) => print_text(stack.text(), format, &mut out),
            Token::Print(letter, format) => print_number(stack.number(), letter, format, &mut out),
            Token::Parameter(index) => stack.0.extend(arguments.get(index)),
            Token::Constant(value) => stack.push(value),
            Token::Store(name @ b'a'..=b'z') => local[usize::from(name - b'a')] = stack.number(),
            Token::Store(name @ b'A'..=b'Z') => lasting[usize::from(name - b'A')] = stack.number(),
            Token::Load(name @ b'a'..=b'z') => stack.push(local[usize::from(name - b'a')]),
            Token::Load(name @ b'A'..=b'Z') => stack.push(lasting[usize::from(name - b'A')]),
            Token::Store(_) | Token::Load(_) => {}
            Token::Operator(b'i') if !std::mem::replace(&mut incremented, true) => {
                increment(&mut arguments[..2]);
                if is_implicit {
                    // ncurses' quirk: this also swaps the two.
                    stack.0.iter_mut().zip(&arguments[..2]).for_each(|(slot, argument)| *slot = *argument);
                }
            }
            Token::Operator(b't') if stack.number() == 0 => tokens.skip_branch(true),
            Token::Operator(b'e') => tokens.skip_branch(false),
            Token::Operator(letter) => calculate(letter, &mut stack),
        }
    }
    out
}

/// The low byte of a number. A C string cannot hold NUL, and has 0x80 in its place.
fn stored_byte(number: i32) -> u8 {
    if number as u8 == 0 { 0x80 } else { number as u8 }
}

fn increment(arguments: &mut [Argument<'_>]) {
    for argument in arguments {
        if let Argument::Number(number) = argument {
            *number = number.wrapping_add(1);
        }
    }
}

fn calculate(operator: u8, stack: &mut Stack<'_>) {
    let result = match (operator, binary(operator)) {
        (b'l', _) => stack.text().len() as i32,
        (b'!', _) => (stack.number() == 0).into(),
        (b'~', _) => !stack.number(),
        (_, Some(operation)) => {
            let right = stack.number();
            operation(stack.number(), right)
        }
        (_, None) => return,
    };
    stack.push(result);
}

fn binary(operator: u8) -> Option<fn(i32, i32) -> i32> {
    Some(match operator {
        b'+' => i32::wrapping_add,
        b'-' => i32::wrapping_sub,
        b'*' => i32::wrapping_mul,
        b'/' => |a, b| a.checked_div(b).unwrap_or(0),
        b'm' => |a, b| a.checked_rem(b).unwrap_or(0),
        b'&' => |a, b| a & b,
        b'|' => |a, b| a | b,
        b'^' => |a, b| a ^ b,
        b'=' => |a, b| (a == b).into(),
        b'<' => |a, b| (a < b).into(),
        b'>' => |a, b| (a > b).into(),
        b'A' => |a, b| (a != 0 && b != 0).into(),
        b'O' => |a, b| (a != 0 || b != 0).into(),
        _ => return None,
    })
}

fn print_number(number: i32, letter: u8, format: Format, out: &mut Vec<u8>) {
    let prefixed = format.prefixed && number != 0;
    let (prefix, digits): (&[u8], String) = match letter {
        _ if number == 0 && format.precision == Some(0) => (b"", String::new()),
        b'o' => (if prefixed { b"0" } else { b"" }, format!("{number:o}")),
        b'x' => (if prefixed { b"0x" } else { b"" }, format!("{number:x}")),
        b'X' => (if prefixed { b"0X" } else { b"" }, format!("{number:X}")),
        _ => (if number < 0 { b"-" } else { format.plus.as_slice() }, number.unsigned_abs().to_string()),
    };
    let fills_width = format.zero_padded && !format.left_aligned;
    let least =
        format.precision.unwrap_or(if fills_width { format.width.saturating_sub(prefix.len()) } else { 0 });
    let text = [prefix, format!("{digits:0>least$}").as_bytes()].concat();
    print_text(&text, Format { precision: None, ..format }, out);
}

fn print_text(text: &[u8], format: Format, out: &mut Vec<u8>) {
    let text = &text[..text.len().min(format.precision.unwrap_or(usize::MAX))];
    let spaces = format.width.saturating_sub(text.len());
    let (before, after) = if format.left_aligned { (0, spaces) } else { (spaces, 0) };
    out.extend(repeat_n(b' ', before).chain(text.iter().copied()).chain(repeat_n(b' ', after)));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn expanded(source: &str, numbers: &[i32]) -> String {
        let arguments: Vec<Argument> = numbers.iter().copied().map(Argument::Number).collect();
        String::from_utf8(expand(source.as_bytes(), &arguments, &mut Variables::default())).unwrap()
    }

    #[test]
    fn numbers_are_laid_out_as_printf_does() {
        assert_eq!(expanded("%p1%02x%p2%02x%p3%02d", &[255, 0, 5]), "ff0005");
        assert_eq!(expanded("%p1%3d|%p1%:-3d|%p1%4.2X|%p1%#x|%p2%04d", &[10, -7]), " 10|10 |  0A|0xa|-007");
    }

    #[test]
    fn conditionals_nest_and_chain() {
        let source = "%?%p1%t%?%p2%ta%eb%;%e%p2%tc%ed%;.";
        assert_eq!(
            [[1, 1], [1, 0], [0, 1], [0, 0]].map(|two| expanded(source, &two)),
            ["a.", "b.", "c.", "d."]
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn no_string_makes_it_panic(source in "(%[-+*/m:#.0-9dxcslpPgi{}'?te;]{1,3}){0,12}", number: i32) {
            expand(source.as_bytes(), &[Argument::Number(number), Argument::Text(b"x")], &mut [-1; 26]);
        }
    }
}
