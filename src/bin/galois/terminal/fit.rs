//! Making text fit the width of a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const INDENT: &str = "    ";

/// `text` with its middle left out, since both ends of a path tell it from others.
pub fn shortened(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let head: String = within(text.chars(), (width - 1) / 3).collect();
    let tail: Vec<_> = within(text.chars().rev(), width - 1 - head.width()).collect();
    head.chars().chain(['…']).chain(tail.into_iter().rev()).collect()
}

fn within(characters: impl Iterator<Item = char>, width: usize) -> impl Iterator<Item = char> {
    characters.scan(width, |left, character| {
        *left = left.checked_sub(character.width().unwrap_or(0))?;
        Some(character)
    })
}

/// Adds `text` to `line`, and breaks it at spaces into indented lines of at most `width`.
pub fn append_wrapped(line: &mut String, text: &str, width: usize) {
    let mut used = line.width();
    for (index, word) in text.split(' ').enumerate() {
        let space = if index == 0 { "" } else { " " };
        if used + space.len() + word.width() > width && used > INDENT.len() {
            line.truncate(line.trim_end().len());
            line.extend(["\n", INDENT]);
            used = INDENT.len();
        } else {
            line.push_str(space);
            used += space.len();
        }
        line.push_str(word);
        used += word.width();
    }
}
