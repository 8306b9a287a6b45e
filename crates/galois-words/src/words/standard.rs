//! Spelling a standard Sturmian word by its recurrence.

use std::iter;

use super::extent::Extent;
use crate::Error;

/// The words up to this length are spelled out in advance.
const SHORT: u64 = 1 << 16;

/// The words s(-1), s(0), …, s(k), at the indexes 0 to k + 1. The last is the one to spell.
pub struct Standard {
    /// For each word from s(1) on, how often it repeats the word before it.
    repeats: Vec<u64>,
    /// The first words, as far as they are short.
    texts: Vec<String>,
}

impl Standard {
    /// The word of this `extent` or a longer one, and its length. A length saturates at `u64::MAX`.
    pub fn new(directive: &[u64], extent: Extent) -> Result<(Self, u64), Error> {
        if directive.is_empty() || directive.contains(&0) {
            return Err(Error::Invalid("a directive needs one or more numbers, each at least 1"));
        }
        let (mut repeats, mut texts) = (Vec::new(), vec![String::from("b"), "a".into()]);
        let (mut previous, mut length) = (1u64, 1u64);
        for (step, &count) in (0..).zip(directive.iter().cycle()) {
            let is_enough = matches!(extent, Extent::Length(wanted) if wanted <= length);
            if is_enough || extent == Extent::Iterations(step) || length == u64::MAX {
                break;
            }
            (previous, length) = (length, length.saturating_mul(count).saturating_add(previous));
            repeats.push(count);
            if length <= SHORT {
                // The lengths grow, so all earlier words are spelled out.
                let (before, last) = (&texts[texts.len() - 2], &texts[texts.len() - 1]);
                texts.push(last.repeat(count as usize) + before);
            }
        }
        Ok((Self { repeats, texts }, length))
    }

    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        // Each entry is the index of a word, and the number of its copies that remain to be spelled.
        let mut stack = vec![(self.repeats.len() + 1, 1)];
        iter::from_fn(move || {
            loop {
                let (index, copies) = stack.pop()?;
                stack.extend((copies > 1).then_some((index, copies - 1)));
                match self.texts.get(index) {
                    Some(text) => return Some(text.as_str()),
                    None => stack.extend([(index - 2, 1), (index - 1, self.repeats[index - 2])]),
                }
            }
        })
    }
}
