//! Escaping file names and words, so that a terminal, a shell, Markdown, XML or LaTeX
//! takes them as plain text.

use std::borrow::Cow;
use std::io;

/// Bytes as a string, with `\xNN` for those that are not UTF-8.
pub fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text.into()
}

/// Whether a terminal would act on `character`, or let it rearrange the line.
pub fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with its control characters escaped, as in `\n`, `\x1b` or `\u{202e}`.
pub fn terminal(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match u8::try_from(character) {
            _ if !is_control(character) => escaped.push(character),
            Ok(byte) if byte.is_ascii() => escaped.extend(byte.escape_ascii().map(char::from)),
            _ => escaped.extend(character.escape_unicode()),
        }
    }
    escaped
}

/// Escapes control characters like [`terminal`], but does not copy printable ASCII. That pays off for
/// the cells of a long table.
pub fn into_terminal(text: String) -> String {
    // There is no early exit, so that the compiler vectorizes the loop.
    let is_printable = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_printable { text } else { terminal(&text) }
}

/// Writes a part of a word for `--show`. Besides control characters and invalid UTF-8, the `separators`
/// and `\` are escaped, so that the part's bytes can be recovered.
pub fn write_part(output: &mut impl io::Write, part: &[u8], separators: &str) -> io::Result<()> {
    let is_special =
        |character| is_control(character) || character == '\\' || separators.contains(character);
    for chunk in part.utf8_chunks() {
        let mut rest = chunk.valid();
        while let Some((index, special)) = rest.match_indices(is_special).next() {
            let backslash = if special.starts_with(is_control) { "" } else { "\\" };
            write!(output, "{}{backslash}{}", &rest[..index], terminal(special))?;
            rest = &rest[index + special.len()..];
        }
        write!(output, "{rest}{}", chunk.invalid().escape_ascii())?;
    }
    Ok(())
}

/// `text` quoted as one shell word, for a command that a hint suggests.
pub fn shell_word(text: &str) -> Cow<'_, str> {
    // Only a zero byte cannot be quoted, and no argument holds one.
    shlex::try_quote(text).unwrap_or_default()
}

pub fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in terminal(text).chars() {
        if let '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' = character {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

pub fn xml(text: &str) -> String {
    terminal(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `text` escaped for pdfLaTeX without packages. A character that would need a package is shown as its
/// code point.
pub fn latex(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in terminal(text).chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped.push_str(r"\textbackslash{}"),
            '^' => escaped.push_str(r"\textasciicircum{}"),
            '~' => escaped.push_str(r"\textasciitilde{}"),
            '<' => escaped.push_str(r"\textless{}"),
            '>' => escaped.push_str(r"\textgreater{}"),
            '|' => escaped.push_str(r"\textbar{}"),
            'σ' => escaped.push_str(r"$\sigma$"),
            'µ' => escaped.push_str(r"$\mu$"),
            // One of our references has this letter. LaTeX's default font encoding, OT1, lacks the ogonek `\k`.
            'ą' => escaped.push_str(
                r"{\ProvideTextCommand{\k}{OT1}[1]{a\llap{\smash{\lower1.45ex\hbox{`}}}}\k{a}}",
            ),
            // The braces break ligatures, and keep a preceding `\\` from taking `[` or `*` as its argument.
            '`' | '\'' | '[' | '*' => escaped.extend(['{', character, '}']),
            '-' if escaped.ends_with('-') => escaped.push_str("{}-"),
            ' '..='~' => escaped.push(character),
            'À'..='ÿ' if !"ÐðÞþ".contains(character) => escaped.push(character),
            _ => escaped.push_str(&format!("{{[}}U+{:04X}]", u32::from(character))),
        }
    }
    escaped
}
