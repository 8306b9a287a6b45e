//! The work of `galois enumerate`: all Galois (or Lyndon) words of one length or content, a line each.

use std::collections::HashMap;
use std::io::{self, Write};

use anyhow::{Context, Result, bail, ensure};
use galois_words::Order;
use galois_words::words::Selection;
use itertools::Itertools;

use crate::args::OrderArgs;
use crate::input::{LetterOrder, notation};
use crate::output::Output;
use crate::terminal::escape;

/// The distinct letters of `alphabet`, ascending.
pub fn letters(alphabet: &str, order: &OrderArgs) -> Result<Vec<char>> {
    ensure!(!alphabet.is_empty(), "--alphabet is empty");
    ensure!(!alphabet.contains(escape::is_control), "--alphabet holds a control character");
    let order = order.letters();
    let listed =
        str::from_utf8(&order.bytes).ok().context("--letter-order is not valid Unicode")?;
    notation::check_alphabet(alphabet);
    notation::check_letters("--letter-order", &order.typed);
    let order = LetterOrder::new(listed.chars())?;
    Ok(alphabet.chars().sorted_by_key(|&letter| order.rank(letter)).dedup().collect())
}

/// Selects the words with these letter `counts`. The counts follow `alphabet` as it was typed, and the
/// selection follows the ascending `letters`.
pub fn of_content(alphabet: &str, letters: &[char], counts: &[usize]) -> Result<Selection> {
    if let Some(letter) = alphabet.chars().duplicates().next() {
        bail!("--alphabet names {letter:?} twice, so --content cannot follow it");
    }
    ensure!(
        counts.len() == letters.len(),
        "--content needs a count for each letter of --alphabet {alphabet}: {}, not {}",
        letters.len(),
        counts.len()
    );
    let count_of: HashMap<_, _> = alphabet.chars().zip(counts).collect();
    Ok(Selection::of_content(letters.iter().map(|letter| *count_of[letter]).collect()))
}

pub fn write(
    order: Order,
    letters: &[char],
    selection: &Selection,
    output: &mut Output,
) -> io::Result<()> {
    if letters.iter().all(char::is_ascii) {
        let mut words = selection.enumerate(order, |rank| letters[rank] as u8);
        while let Some(word) = words.next_word() {
            output.write_all(word)?;
            output.write_all(b"\n")?;
        }
    } else {
        let (mut words, mut line) =
            (selection.enumerate(order, |rank| letters[rank]), String::new());
        while let Some(word) = words.next_word() {
            line.clear();
            line.extend(word);
            writeln!(output, "{line}")?;
        }
    }
    Ok(())
}
