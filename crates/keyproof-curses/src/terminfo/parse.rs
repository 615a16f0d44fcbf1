//! The compiled form of an entry, which term(5) describes.

use super::{Entry, Table};

/// The magic numbers of the formats with numbers of two and of four bytes.
const SHORT_NUMBERS: usize = 0o432;
const LONG_NUMBERS: usize = 0o1036;

/// What is wrong with an entry.
type Parsed<T> = Result<T, &'static str>;

pub(super) fn parse(bytes: &[u8]) -> Parsed<Entry> {
    let mut reader = Reader { bytes, at: 0, number_size: 2 };
    reader.number_size = match reader.counts()? {
        [SHORT_NUMBERS] => 2,
        [LONG_NUMBERS] => 4,
        _ => return Err("it is not a compiled terminfo entry"),
    };
    let [names_size, flags, numbers, strings, text_size] = reader.counts()?;
    let names = string_at(reader.take(names_size)?, Some(0)).unwrap_or_default();
    let mut entry = Entry::new(String::from_utf8_lossy(&names).into_owned());
    fill(&mut entry.flags, reader.flags(flags)?);
    fill(&mut entry.numbers, reader.integers(numbers, reader.number_size)?);
    let offsets = reader.integers(strings, 2)?;
    let text = reader.take(text_size)?;
    fill(&mut entry.strings, offsets.into_iter().map(|offset| string_at(text, offset)).collect());
    reader.align();
    if reader.at < bytes.len() {
        read_extended(&mut reader, &mut entry)?;
    }
    Ok(entry)
}

fn read_extended(reader: &mut Reader<'_>, entry: &mut Entry) -> Parsed<()> {
    let [flags, numbers, strings, _, text_size] = reader.counts()?;
    let name_count = flags + numbers + strings;
    let flags = reader.flags(flags)?;
    let numbers = reader.integers(numbers, reader.number_size)?;
    let (offsets, name_offsets) = (reader.integers(strings, 2)?, reader.integers(name_count, 2)?);
    let text = reader.take(text_size)?;
    let strings: Vec<Option<Vec<u8>>> = offsets.into_iter().map(|offset| string_at(text, offset)).collect();

    // The names follow the values, and their offsets count from there.
    let values_size: usize = strings.iter().flatten().map(|value| value.len() + 1).sum();
    let name_text = text.get(values_size..).unwrap_or_default();
    let name = |offset: Option<usize>| String::from_utf8(string_at(name_text, offset)?).ok();
    let names: Option<Vec<String>> = name_offsets.into_iter().map(name).collect();
    let mut names = names.ok_or("an extended capability has no name")?.into_iter();
    extend(&mut entry.flags, flags, &mut names);
    extend(&mut entry.numbers, numbers, &mut names);
    extend(&mut entry.strings, strings, &mut names);
    Ok(())
}

/// An entry may hold fewer standard capabilities than we know, or more.
fn fill<T>(table: &mut Table<T>, values: Vec<Option<T>>) {
    table.values.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
}

fn extend<T>(table: &mut Table<T>, values: Vec<Option<T>>, names: impl Iterator<Item = String>) {
    values.into_iter().zip(names).for_each(|(value, name)| table.push_extended(name, value));
}

fn string_at(text: &[u8], offset: Option<usize>) -> Option<Vec<u8>> {
    let rest = text.get(offset?..)?;
    Some(rest[..rest.iter().position(|&byte| byte == 0)?].to_vec())
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    number_size: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Parsed<&'a [u8]> {
        let taken = self.bytes.get(self.at..self.at + length).ok_or("it is cut short")?;
        self.at += length;
        Ok(taken)
    }

    fn align(&mut self) {
        self.at = self.at.next_multiple_of(2);
    }

    fn flags(&mut self, count: usize) -> Parsed<Vec<Option<()>>> {
        let flags = self.take(count)?.iter().map(|&byte| (byte == 1).then_some(())).collect();
        self.align();
        Ok(flags)
    }

    /// Little-endian integers of `size` bytes. A negative one stands for an absent or cancelled capability.
    fn integers(&mut self, count: usize, size: usize) -> Parsed<Vec<Option<usize>>> {
        let integer = |bytes: &[u8]| {
            let value = bytes.iter().rev().fold(0, |high, &byte| high << 8 | usize::from(byte));
            (bytes[size - 1] < 0x80).then_some(value)
        };
        Ok(self.take(count * size)?.chunks_exact(size).map(integer).collect())
    }

    fn counts<const N: usize>(&mut self) -> Parsed<[usize; N]> {
        let counts: Option<Vec<usize>> = self.integers(N, 2)?.into_iter().collect();
        counts.and_then(|counts| counts.try_into().ok()).ok_or("its header has a negative size")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `t|test, am, cols#80, cbt=ab, Xy=c`
    const SAMPLE: &[u8] = b"\x1a\x01\x07\0\x02\0\x01\0\x01\0\x03\0t|test\0\0\x01\0\x50\0\0\0ab\0\0\
                            \0\0\0\0\x01\0\x02\0\x05\0\0\0\0\0c\0Xy\0";

    #[test]
    fn standard_and_extended_capabilities_are_read() {
        let entry = parse(SAMPLE).unwrap();
        assert_eq!((entry.description(), entry.flag("am"), entry.flag("bw")), ("test", true, false));
        assert_eq!(
            (entry.number("cols"), entry.raw("cbt"), entry.raw("Xy")),
            (Some(80), &b"ab"[..], &b"c"[..])
        );
    }

    #[test]
    fn no_damage_to_an_entry_makes_it_panic() {
        assert_eq!(parse(&SAMPLE[..20]).unwrap_err(), "it is cut short");
        for index in 0..SAMPLE.len() {
            let _ = parse(&SAMPLE[..index]);
            for byte in [0, 1, 0x7F, 0xFF] {
                let _ = parse(&[&SAMPLE[..index], &[byte], &SAMPLE[index + 1..]].concat());
            }
        }
    }
}
