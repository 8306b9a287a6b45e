//! Reading a list of letters from the command line, with the escapes that `--show` prints.

use std::ffi::OsString;

use super::escape;

/// A list of letters, such as the value of `--letter-order`.
#[derive(Clone, Debug, Default)]
pub struct Letters {
    /// The list as it was typed, with its escapes.
    pub typed: String,
    /// The letters, end to end.
    pub bytes: Vec<u8>,
    /// Whether a letter has several bytes. `é` is such a letter, but `\xc3\xa9` can stand for two letters.
    pub has_wide_letter: bool,
}

/// Reads a single byte, which may be an escape.
pub fn one_byte(typed: &str) -> Result<u8, String> {
    let [byte] = Letters::parse(typed.into())?.bytes[..] else {
        return Err(r"expected one byte, such as '$' or '\x00'".into());
    };
    Ok(byte)
}

impl Letters {
    pub fn parse(typed: OsString) -> Result<Self, String> {
        let mut rest = typed.as_encoded_bytes();
        let mut letters = Self {
            typed: escape::utf8(rest).into(),
            bytes: Vec::new(),
            has_wide_letter: typed.to_str().is_some_and(|text| !text.is_ascii()),
        };
        while let Some(&byte) = rest.split_off_first() {
            if byte != b'\\' {
                letters.bytes.push(byte);
            } else if letters.push_escaped(&mut rest).is_none() {
                return Err(r"a \ must begin an escape such as \n, \r, \t, \xff or \u{202e}; write \\ for the letter \".into());
            }
        }
        Ok(letters)
    }

    /// Adds the letter whose escape, without its `\`, begins `rest`. `None` if the escape is unknown.
    fn push_escaped(&mut self, rest: &mut &[u8]) -> Option<()> {
        let number = |digits: &[u8]| {
            let digits = str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?;
            u32::from_str_radix(digits, 16).ok()
        };
        match *rest.split_off_first()? {
            b'n' => self.bytes.push(b'\n'),
            b'r' => self.bytes.push(b'\r'),
            b't' => self.bytes.push(b'\t'),
            b'x' => self.bytes.push(number(rest.split_off(..2)?)? as u8),
            b'u' => {
                let braced = rest.split_off(..=memchr::memchr(b'}', rest)?)?;
                let letter =
                    char::from_u32(number(braced.strip_prefix(b"{")?.strip_suffix(b"}")?)?)?;
                self.has_wide_letter |= !letter.is_ascii();
                self.bytes.extend(letter.to_string().bytes());
            }
            byte if byte == b' ' || byte.is_ascii_punctuation() => self.bytes.push(byte),
            _ => return None,
        }
        Some(())
    }
}
