//! Making text fit the width of a terminal.
//!
//! A width belongs to a sequence: a heart is one column, and two with the selector for emoji after
//! it. So text is cut between graphemes only.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

const INDENT: usize = 4;

/// For text without control characters.
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// `text` with its middle left out, since both ends of a path tell it from others.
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

/// How many bytes of the first `graphemes` fit into so many columns.
fn fitting<'a>(graphemes: impl Iterator<Item = &'a str>, columns: usize) -> usize {
    let (mut bytes, mut used) = (0, 0);
    for grapheme in graphemes {
        used += width(grapheme);
        if used > columns {
            break;
        }
        bytes += grapheme.len();
    }
    bytes
}

/// Writes `start` and then `words`, which go on in indented lines where `screen` is too narrow.
pub fn write_wrapped(
    output: &mut impl Write,
    start: &str,
    words: impl Iterator<Item = impl AsRef<str>>,
    screen: usize,
) -> io::Result<()> {
    let indent = INDENT.min(screen / 2);
    let text = start.trim_end_matches(' ');
    output.write_all(text.as_bytes())?;
    // Spaces wait for a word, so that no line ends in one.
    let (mut used, mut spaces) = (width(text), start.len() - text.len());
    for word in words {
        let mut rest = word.as_ref();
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
    }
    writeln!(output)
}
