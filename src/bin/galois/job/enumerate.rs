//! All words of one length, a line each.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use galois_words::Order;
use galois_words::words::Enumeration;

use crate::args::OrderArgs;
use crate::input::LetterOrder;
use crate::output::Output;
use crate::terminal::escape;

/// The distinct letters of `alphabet`, ascending.
pub fn letters(alphabet: &str, order: &OrderArgs) -> Result<Vec<char>> {
    ensure!(!alphabet.is_empty(), "--alphabet is empty");
    ensure!(!alphabet.contains(escape::is_control), "--alphabet holds a control character");
    let listed =
        str::from_utf8(order.letters()).ok().context("--letter-order is not valid Unicode")?;
    let order = LetterOrder::new(listed.chars())?;
    let mut letters: Vec<char> = alphabet.chars().collect();
    letters.sort_by_key(|&letter| order.rank(letter));
    letters.dedup();
    Ok(letters)
}

pub fn write(
    order: Order,
    letters: Vec<char>,
    length: usize,
    output: &mut Output,
) -> io::Result<()> {
    if letters.iter().all(char::is_ascii) {
        let mut words = Enumeration::new(order, String::from_iter(letters).into_bytes(), length);
        while let Some(word) = words.next_word() {
            output.write_all(word)?;
            output.write_all(b"\n")?;
        }
    } else {
        let (mut words, mut line) = (Enumeration::new(order, letters, length), String::new());
        while let Some(word) = words.next_word() {
            line.clear();
            line.extend(word);
            writeln!(output, "{line}")?;
        }
    }
    Ok(())
}
