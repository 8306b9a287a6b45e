//! The drawing of `array factors --show`: a word, its factor array, and each factor as a bar.
//!
//! ```text
//! a b a a b a b
//! 3 1 1 2 1 2 1
//! └───┘ └─┘ └─┘
//!   ╵ ╵   ╵   ╵
//! ```
//!
//! Factors nest. The first row of bars is the factorization of the word. Under each bar lies the
//! factorization of that factor without its first symbol.

use std::io::{self, Write};

use super::Output;
use crate::input::Word;
use crate::terminal::{escape, fit};

/// Draws `word` and its factor array `lengths`. A word too wide for the terminal wraps into several
/// bands.
pub fn draw(output: &mut Output, word: &Word, lengths: &[u32]) -> io::Result<()> {
    let (symbols, numbers) = (symbols(word), Vec::from_iter(lengths.iter().map(u32::to_string)));
    let cell = 1 + symbols.iter().chain(&numbers).map(|text| fit::width(text)).max().unwrap_or(0);
    let stacks = stacks(lengths);
    let per_band = output.terminal_width().map_or(usize::MAX, |screen| (screen / cell).max(1));
    for first in (0..lengths.len()).step_by(per_band) {
        let band = first..lengths.len().min(first.saturating_add(per_band));
        if first > 0 {
            writeln!(output)?;
        }
        for texts in [&symbols, &numbers] {
            let padded = |text: &String| text.clone() + &" ".repeat(cell - fit::width(text));
            write_line(output, texts[band.clone()].iter().map(padded))?;
        }
        let stacks = &stacks[band];
        for depth in 0..stacks.iter().map(Vec::len).max().unwrap_or(0) {
            let pieces = stacks.iter().map(|stack| stack.get(depth).unwrap_or(&(" ", " ")));
            let filled = |&(mark, fill): &(&str, &str)| mark.to_owned() + &fill.repeat(cell - 1);
            write_line(output, pieces.map(filled))?;
        }
    }
    Ok(())
}

fn symbols(word: &Word) -> Vec<String> {
    let mut rest = word.text;
    let symbol = |position| {
        let bytes;
        (bytes, rest) = rest.split_at(word.symbols.byte_length(position..position + 1));
        let text = escape::terminal(&escape::utf8(bytes));
        // A combining mark needs a base, or it would attach to the space before it.
        if fit::width(&text) == 0 { format!("◌{text}") } else { text }
    };
    (0..word.symbols.len()).map(symbol).collect()
}

/// For each position, what the bars that cover it show there, from the outermost bar inwards. A bar shows a mark,
/// and a filling for the rest of the cell.
fn stacks(lengths: &[u32]) -> Vec<Vec<(&'static str, &'static str)>> {
    let (mut stacks, mut open) = (Vec::new(), Vec::new());
    for (position, &length) in lengths.iter().enumerate() {
        open.retain(|&(_, last)| last >= position);
        open.push((position, position + length as usize - 1));
        let piece = |&(first, last): &_| match (position == first, position == last) {
            (true, true) => ("╵", " "),
            (true, false) => ("└", "─"),
            (false, false) => ("─", "─"),
            (false, true) => ("┘", " "),
        };
        stacks.push(open.iter().map(piece).collect());
    }
    stacks
}

fn write_line(output: &mut Output, cells: impl Iterator<Item = String>) -> io::Result<()> {
    writeln!(output, "{}", String::from_iter(cells).trim_end_matches(' '))
}
