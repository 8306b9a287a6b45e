//! Selecting Galois or Lyndon words by their length or their content, and counting them by formula.

/// The Galois (or Lyndon) words of one length, or of one *content*: a fixed count of each letter.
///
/// Letters are named by their rank, from 0.
///
/// Each word is the least rotation of a primitive necklace, so there are equally many in both orders.
///
/// ```
/// use galois_words::{Order, words::Selection};
///
/// let selection = Selection::of_content(vec![2, 2]).with_powers();
/// assert_eq!(selection.count(), Some(2));
/// let mut words = selection.enumerate(Order::Alternating, |rank| b"ab"[rank]);
/// assert_eq!(words.next_word(), Some(&b"abab"[..]));
/// assert_eq!(words.next_word(), Some(&b"abba"[..]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    /// The number of letters that a word may have.
    pub(super) sigma: usize,
    /// The count of each letter, if the counts are fixed.
    pub(super) content: Option<Vec<usize>>,
    pub(super) length: usize,
    pub(super) has_powers: bool,
}

impl Selection {
    /// The words of `length` letters over an alphabet of `sigma` letters.
    #[inline]
    pub fn of_length(sigma: usize, length: usize) -> Self {
        Self { sigma, content: None, length, has_powers: false }
    }

    /// The words in which the letter of rank `i` occurs `content[i]` times.
    pub fn of_content(content: Vec<usize>) -> Self {
        let length = content.iter().copied().fold(0, usize::saturating_add);
        let sigma = content.iter().filter(|&&count| count > 0).count();
        Self { sigma, content: Some(content), length, has_powers: false }
    }

    /// Adds the powers of shorter words, so that each necklace is selected once, by its least
    /// rotation. The empty word counts as a power.
    #[must_use]
    pub fn with_powers(self) -> Self {
        Self { has_powers: true, ..self }
    }

    /// How many words are selected. `None` if 2¹²⁸ words or more have that length or content.
    pub fn count(&self) -> Option<u128> {
        match (self.length, self.sigma) {
            (0, _) => Some(self.has_powers.into()),
            (_, 0) => Some(0),
            (length, 1) => Some((length == 1 || self.has_powers).into()),
            _ if self.has_powers => self.exponents().map(|exponent| self.roots(exponent)).sum(),
            _ => self.roots(1),
        }
    }

    /// The `k` below 128 for which some word is a `k`-th power. With two or more distinct letters, the
    /// count overflows before a larger `k` can occur.
    fn exponents(&self) -> impl Iterator<Item = usize> {
        (1..u128::BITS as usize).filter(|&exponent| match &self.content {
            None => self.length.is_multiple_of(exponent),
            Some(content) => content.iter().all(|count| count.is_multiple_of(exponent)),
        })
    }

    /// How many primitive necklaces have their `exponent`-th power among the words.
    fn roots(&self, exponent: usize) -> Option<u128> {
        // Count all words of the root's length or content, subtract the powers of shorter words, and
        // divide by the number of rotations.
        let (mut words, length) = match &self.content {
            None => {
                let length = u32::try_from(self.length / exponent).ok()?;
                ((self.sigma as u128).checked_pow(length)?, length.into())
            }
            Some(content) => {
                let content: Vec<_> =
                    content.iter().map(|count| (count / exponent) as u128).collect();
                (arrangements(&content)?, content.iter().sum::<u128>())
            }
        };
        for higher in self.exponents().filter(|&other| other > exponent && other % exponent == 0) {
            words -= self.roots(higher)? * (length / (higher / exponent) as u128);
        }
        Some(words / length)
    }
}

/// The multinomial coefficient, if it fits.
fn arrangements(content: &[u128]) -> Option<u128> {
    let (mut words, mut length) = (1u128, 0);
    for &count in content {
        // Mixes the fewer letters in among the more, one at a time.
        let (fewer, more) = (count.min(length), count.max(length));
        for mixed in 1..=fewer {
            // `words * (more + mixed) / mixed`, with no product above the result.
            let whole = (words / mixed).checked_mul(more + mixed)?;
            words = whole.checked_add(words % mixed * (more + mixed) / mixed)?;
        }
        length += count;
    }
    Some(words)
}
