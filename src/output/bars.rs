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
use std::ops::Range;

use super::Output;
use crate::input::Word;
use crate::terminal::{escape, fit};

/// Draws `word` and its factor array `lengths`. A word too wide for the terminal wraps into several
/// bands.
pub fn draw(output: &mut Output, word: &Word, lengths: &[u32]) -> io::Result<()> {
    let (symbols, numbers) = (symbols(word), Vec::from_iter(lengths.iter().map(u32::to_string)));
    let cell = 1 + symbols.iter().chain(&numbers).map(|text| fit::width(text)).max().unwrap_or(0);
    let rows = rows(lengths);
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
        let is_in_band = |bar: &Range<usize>| bar.start < band.end && band.start < bar.end;
        for bars in rows.iter().take_while(|bars| bars.iter().any(is_in_band)) {
            write_line(output, band.clone().map(|position| piece(bars, position, cell)))?;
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

/// The bars of each depth, from left to right.
fn rows(lengths: &[u32]) -> Vec<Vec<Range<usize>>> {
    let (mut rows, mut open_ends) = (Vec::new(), Vec::new());
    for (start, &length) in lengths.iter().enumerate() {
        open_ends.retain(|&end| end > start);
        if rows.len() == open_ends.len() {
            rows.push(Vec::new());
        }
        let end = start + length as usize;
        rows[open_ends.len()].push(start..end);
        open_ends.push(end);
    }
    rows
}

/// What a row of `bars` shows at one position.
fn piece(bars: &[Range<usize>], position: usize, cell: usize) -> String {
    let bar = bars.iter().find(|bar| bar.contains(&position));
    let (mark, filling) = match bar.map(|bar| (position == bar.start, position + 1 == bar.end)) {
        None => (" ", " "),
        Some((true, true)) => ("╵", " "),
        Some((true, false)) => ("└", "─"),
        Some((false, false)) => ("─", "─"),
        Some((false, true)) => ("┘", " "),
    };
    mark.to_owned() + &filling.repeat(cell - 1)
}

fn write_line(output: &mut Output, cells: impl Iterator<Item = String>) -> io::Result<()> {
    writeln!(output, "{}", String::from_iter(cells).trim_end_matches(' '))
}
