//! All Galois or Lyndon words of one length.

use crate::Order;

/// The Galois (or Lyndon) words of `length` symbols over `alphabet`, ascending in `order`.
///
/// [`Enumeration`] gives the same without an allocation for each.
///
/// ```
/// use galois_words::{Order, words};
///
/// let all: Vec<_> = words::enumerate(Order::Alternating, b"ab", 4).collect();
/// assert_eq!(all, [b"abaa", b"abbb", b"abba"]);
/// ```
pub fn enumerate<T: Ord + Clone>(
    order: Order,
    alphabet: &[T],
    length: usize,
) -> impl Iterator<Item = Vec<T>> + use<T> {
    let mut letters = alphabet.to_vec();
    letters.sort();
    letters.dedup();
    let mut words = Enumeration::new(order, letters, length);
    std::iter::from_fn(move || words.next_word().map(<[T]>::to_vec))
}

/// How many words [`enumerate`] yields over `sigma` letters, in either order: one per primitive
/// necklace. `None` if `sigma` to the power of `length` does not fit.
///
/// ```
/// assert_eq!(galois_words::words::count(2, 10), Some(99));
/// ```
pub fn count(sigma: usize, length: usize) -> Option<u128> {
    if length == 0 || sigma < 2 {
        return Some(u128::from(sigma == 1 && length == 1));
    }
    // All words, less the powers of shorter ones, in classes of `length` rotations.
    let mut primitive_words = (sigma as u128).checked_pow(length.try_into().ok()?)?;
    for root_length in (1..length).filter(|&root_length| length.is_multiple_of(root_length)) {
        primitive_words -= count(sigma, root_length)? * root_length as u128;
    }
    Some(primitive_words / length as u128)
}

/// Lends each Galois (or Lyndon) word of one length in turn, ascending.
///
/// It is a depth-first search through the prefixes in which no suffix has proved smaller than the
/// whole. Their borders bound the next letter, so none is tried in vain.
///
/// ```
/// use galois_words::{Order, words::Enumeration};
///
/// let mut words = Enumeration::new(Order::Lexicographic, vec!['b', 'a'], 3);
/// assert_eq!(words.next_word(), Some(&['b', 'b', 'a'][..]));
/// assert_eq!(words.next_word(), Some(&['b', 'a', 'a'][..]));
/// assert_eq!(words.next_word(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Enumeration<T> {
    order: Order,
    alphabet: Vec<T>,
    word: Vec<T>,
    /// One before the word, then one for each letter.
    path: Vec<Step>,
    /// How many letters are chosen.
    depth: usize,
}

/// A letter, by its rank, and the longest borders of the prefix that ends with it. A border is kept
/// as the place in the path of the letter that would continue it.
#[derive(Clone, Copy, Debug)]
struct Step {
    letter: isize,
    /// The last letter to try here.
    last: isize,
    /// No letter may be below this border's. In the alternating order its length is even.
    lower: usize,
    /// The border of odd length, which no letter may be above; 0 if there is none.
    upper: usize,
}

impl<T: Clone> Enumeration<T> {
    /// `alphabet` lists distinct letters, from the least to the greatest.
    pub fn new(order: Order, alphabet: Vec<T>, length: usize) -> Self {
        let word = alphabet.first().map_or(Vec::new(), |letter| vec![letter.clone(); length]);
        // The letter before the word is above all others, so that it bounds nothing.
        let sigma = alphabet.len() as isize;
        let mut path =
            vec![Step { letter: sigma, last: sigma, lower: 1, upper: 0 }; word.len() + 1];
        if let Some(first) = path.get_mut(1) {
            (first.letter, first.last) = (-1, sigma - 1);
        }
        Self { order, depth: word.len().min(1), alphabet, word, path }
    }

    /// The next word, or `None` after the last.
    #[inline]
    pub fn next_word(&mut self) -> Option<&[T]> {
        let is_found = match self.order {
            Order::Alternating => self.advance::<true>(),
            Order::Lexicographic => self.advance::<false>(),
        };
        is_found.then_some(&self.word)
    }

    #[inline(always)]
    fn advance<const ALTERNATING: bool>(&mut self) -> bool {
        let (length, sigma) = (self.word.len(), self.alphabet.len() as isize);
        let (path, word) = (&mut self.path[..=length], &mut self.word[..]);
        let mut depth = self.depth;
        let descends = |depth: usize| ALTERNATING && depth.is_multiple_of(2);
        loop {
            while path[depth].letter == path[depth].last {
                if depth == 0 {
                    self.depth = 0;
                    return false;
                }
                depth -= 1;
            }
            let mut letter = path[depth].letter + if descends(depth) { -1 } else { 1 };
            let mut last = path[depth].last;
            loop {
                let Step { lower, upper, .. } = path[depth - 1];
                let continued = |border: usize, or: usize| {
                    if depth > 1 && path[border].letter == letter { border + 1 } else { or }
                };
                let (lower, upper) = if ALTERNATING {
                    (continued(upper, 1), continued(lower, 0))
                } else {
                    (continued(lower, 1), 0)
                };
                path[depth] = Step { letter, last, lower, upper };
                word[depth - 1] = self.alphabet[letter as usize].clone();
                if depth == length {
                    // The square of a word of odd length is all that is left to rule out.
                    if 2 * upper == length + 2 {
                        break;
                    }
                    self.depth = depth;
                    return true;
                }
                // The last letter must also end the border that would make the word no least one.
                let is_last = isize::from(depth + 1 == length);
                let least = path[lower].letter + if ALTERNATING { 0 } else { is_last };
                let greatest = if ALTERNATING {
                    (path[upper].letter - is_last).min(sigma - 1)
                } else {
                    sigma - 1
                };
                if least > greatest {
                    break;
                }
                depth += 1;
                (letter, last) =
                    if descends(depth) { (greatest, least) } else { (least, greatest) };
            }
        }
    }
}
