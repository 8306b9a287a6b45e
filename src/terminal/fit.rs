//! Making text fit the width of a terminal.
//!
//! Width is not a property of single characters: a heart takes one column, but two if the emoji
//! selector follows it. So text is split only between grapheme clusters.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const INDENT: usize = 4;

/// The number of columns that `text` takes. It must have no control characters.
#[inline]
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// `text` shortened to `most` columns. The middle is left out, since both ends help to identify a path.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if width(text) <= most {
        return text.into();
    }
    let Some(room) = most.checked_sub(1) else { return "".into() };
    // Where the file name fits, it stays whole, and the start of the path gets the room that is left.
    let file_name = text.rfind('/').map(|slash| width(&text[slash..]));
    let beside_name = file_name.and_then(|name| room.checked_sub(name));
    let head_room = beside_name.filter(|&left| left <= room / 2).unwrap_or(room / 3);
    let (head, rest) = text.split_at(fitting(text.graphemes(true), head_room));
    let tail_length = fitting(rest.graphemes(true).rev(), room.saturating_sub(width(head)));
    format!("{head}…{}", &rest[rest.len() - tail_length..]).into()
}

/// The length in bytes of the longest prefix of `graphemes` that fits into `columns`.
fn fitting<'a>(graphemes: impl Iterator<Item = &'a str>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |grapheme: &&str| {
        used += width(grapheme);
        used <= columns
    };
    graphemes.take_while(fits).map(str::len).sum()
}

/// Writes `start` and then the `texts`, with a space between any two texts. Lines are wrapped between words, at
/// `screen` columns, and continuation lines are indented.
pub fn write_wrapped(
    output: &mut impl Write,
    start: &str,
    texts: impl Iterator<Item = impl AsRef<str>>,
    screen: usize,
) -> io::Result<()> {
    let indent = INDENT.min(screen / 2);
    let text = start.trim_end_matches(' ');
    output.write_all(text.as_bytes())?;
    // Spaces are written only when a word follows, so that no line ends in a space.
    let (mut used, mut spaces) = (width(text), start.len() - text.len());
    let mut write_word = |mut rest: &str| {
        while !rest.is_empty() {
            if used + spaces + width(rest) > screen && used + spaces > indent {
                writeln!(output)?;
                (used, spaces) = (0, indent);
            }
            let room = screen.saturating_sub(used + spaces);
            let mut length = rest.len();
            if width(rest) > room {
                let first = rest.graphemes(true).next().unwrap_or(rest);
                length = fitting(rest.graphemes(true), room).max(first.len());
            }
            let piece;
            (piece, rest) = rest.split_at(length);
            for _ in 0..spaces {
                output.write_all(b" ")?;
            }
            output.write_all(piece.as_bytes())?;
            (used, spaces) = (used + spaces + width(piece), 0);
        }
        spaces += 1;
        io::Result::Ok(())
    };
    for text in texts {
        // Where nothing is wrapped, a long text is written in one go.
        let is_whole = screen == usize::MAX && !text.as_ref().ends_with(' ');
        text.as_ref()
            .splitn(if is_whole { 1 } else { usize::MAX }, ' ')
            .try_for_each(&mut write_word)?;
    }
    writeln!(output)
}
