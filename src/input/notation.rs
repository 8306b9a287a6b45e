//! Recognizing notations that users type but the program does not parse: lists, ranges and sizes.
//!
//! Each character of a word or an alphabet is a symbol, so `a-z` is three letters. The functions here
//! only decide whether to give a hint about that.

use crate::terminal::message;

/// Whether a word looks like `2,10,1`, `[3, -1]`, `1 2 3`, `a,b,a` or `a b a`.
pub fn is_list_of_symbols(word: &[u8]) -> bool {
    let Ok(word) = str::from_utf8(word) else { return false };
    let word = without_brackets(word.strip_suffix('\n').unwrap_or(word));
    let items = word.split([',', ';', ' ', '\t']).filter(|item| !item.is_empty());
    let letters = word.split([',', ' ']).filter(|item| !item.is_empty());
    (items.clone().count() >= 2 && items.clone().all(is_number))
        || (letters.clone().count() >= 3 && letters.clone().all(is_one_character))
}

/// Gives a hint if the value of `--alphabet` looks like a list, a range, a size or a name, or holds an escape.
pub fn check_alphabet(alphabet: &str) {
    const NAMES: [&str; 6] = ["dna", "rna", "protein", "binary", "ascii", "bytes"];
    let has_escape = [r"\n", r"\r", r"\t", r"\x"].iter().any(|escape| alphabet.contains(escape));
    if has_escape
        || is_size(alphabet)
        || NAMES.iter().any(|name| alphabet.eq_ignore_ascii_case(name))
    {
        tell_of_letters("--alphabet", alphabet);
    } else {
        check_letters("--alphabet", alphabet);
    }
}

/// Gives a hint if the value of `flag`, which takes letters, looks like a list or a range.
pub fn check_letters(flag: &str, letters: &str) {
    let inner = without_brackets(letters);
    if is_list_of_letters(inner) || are_ranges(inner) {
        tell_of_letters(flag, letters);
    }
}

fn tell_of_letters(flag: &str, letters: &str) {
    let quoted: Vec<_> = letters.chars().map(|letter| format!("{letter:?}")).collect();
    message::hint(format_args!(
        "{flag} takes each character as a letter, and has read {}; write out the letters with nothing between them, as in 0123 or ACGT",
        quoted.join(" ")
    ));
}

/// `4` and `26` are sizes. `01`, `21` and `123` are digits that serve as letters.
fn is_size(text: &str) -> bool {
    let mut digits = text.as_bytes().to_vec();
    digits.sort_unstable();
    digits.dedup();
    let are_first_digits = b"0123456789".starts_with(&digits) || b"123456789".starts_with(&digits);
    text.len() <= 3 && text.parse::<u16>().is_ok() && !text.starts_with('0') && !are_first_digits
}

fn is_list_of_letters(text: &str) -> bool {
    [',', ';', ' ', '|', '/'].into_iter().any(|separator| {
        let mut items = text.split(separator).map(|item| item.trim().trim_matches(['\'', '"']));
        let is_item = |item| is_one_character(item) || is_number(item) || are_ranges(item);
        text.contains(separator) && items.all(is_item)
    })
}

/// Whether `text` is made of ranges, such as `a-z`, `0..9` or `a-zA-Z`. Punctuation may follow them.
fn are_ranges(text: &str) -> bool {
    let text = text.trim_end_matches(|last: char| !last.is_alphanumeric());
    let characters: Vec<_> = text.replace("..", "-").chars().collect();
    let class = |end: char| (end.is_numeric(), end.is_lowercase(), end.is_uppercase());
    let is_range = |range: &[char]| matches!(*range, [first, '-', last] if first.is_alphanumeric() && class(first) == class(last));
    !text.is_empty() && characters.chunks(3).all(is_range)
}

fn without_brackets(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside).unwrap_or(text)
}

fn is_number(item: &str) -> bool {
    item.ends_with(|last: char| last.is_ascii_digit()) && item.parse::<f64>().is_ok()
}

fn is_one_character(item: &str) -> bool {
    item.chars().count() == 1
}
