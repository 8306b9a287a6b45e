//! All Galois or Lyndon words of one length or content.

use std::task::Poll::{self, Pending, Ready};

use super::selection::{Letters, Selection};
use crate::Order;

/// The Galois (or Lyndon) words of `length` symbols over `alphabet`, ascending in `order`.
///
/// [`Enumeration`] gives the same without an allocation for each, and [`Selection`] also those of one
/// content, and powers.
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
    Selection::of_length(sigma, length).count()
}

/// Lends each Galois (or Lyndon) word of one length in turn, ascending.
///
/// It is a depth-first search through the prefixes in which no suffix has proved smaller than the
/// whole. Their borders bound the next letter, so none is tried in vain. For a content, it leaves out
/// the letters that are used up. It then visits only prefixes of the arrangements, of which a word of
/// `n` letters stands for `n`: so a word costs `O(n²)` steps on average, at worst.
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
    /// How many of each letter the content has beyond those chosen. Empty if there is no content.
    unused: Vec<usize>,
    has_powers: bool,
    /// The one word that no search finds.
    is_empty_word_next: bool,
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

impl Selection {
    /// The words, ascending in `order`. `letter` gives the letter of each rank.
    pub fn enumerate<T: Clone>(&self, order: Order, letter: impl Fn(usize) -> T) -> Enumeration<T> {
        let (alphabet, unused): (Vec<_>, Vec<_>) = match &self.letters {
            Letters::Any { sigma } => ((0..*sigma).map(letter).collect(), Vec::new()),
            Letters::Content(content) => {
                let used = content.iter().enumerate().filter(|&(_, &count)| count > 0);
                used.map(|(rank, &count)| (letter(rank), count)).unzip()
            }
        };
        let mut words = Enumeration::new(order, alphabet, self.length);
        if !unused.is_empty() {
            // A word starts with its least letter.
            words.path[1].last = 0;
        }
        let is_empty_word_next = self.has_powers && self.length == 0;
        Enumeration { unused, has_powers: self.has_powers, is_empty_word_next, ..words }
    }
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
        Self {
            order,
            depth: word.len().min(1),
            alphabet,
            word,
            path,
            unused: Vec::new(),
            has_powers: false,
            is_empty_word_next: false,
        }
    }

    /// The next word, or `None` after the last.
    #[inline]
    pub fn next_word(&mut self) -> Option<&[T]> {
        loop {
            if let Ready(is_found) = self.advance() {
                return is_found.then_some(&self.word);
            }
        }
    }

    /// As [`Self::next_word`], but `Pending` at each dead end, so that a caller can give up. The words
    /// of a content may lie far apart.
    ///
    /// ```
    /// use galois_words::{Order, words::Selection};
    /// use std::task::Poll;
    ///
    /// let mut words = Selection::of_content(vec![2, 2]).enumerate(Order::Lexicographic, |rank| rank);
    /// assert_eq!(words.poll_word(), Poll::Ready(Some(&[0, 0, 1, 1][..])));
    /// assert_eq!(words.poll_word(), Poll::Pending);
    /// ```
    #[inline]
    pub fn poll_word(&mut self) -> Poll<Option<&[T]>> {
        self.advance().map(|is_found| is_found.then_some(&self.word[..]))
    }

    /// Whether there is another word.
    #[inline(always)]
    fn advance(&mut self) -> Poll<bool> {
        match (self.order, self.unused.is_empty()) {
            (Order::Alternating, true) => self.search::<true, false>(),
            (Order::Lexicographic, true) => self.search::<false, false>(),
            (Order::Alternating, false) => self.search::<true, true>(),
            (Order::Lexicographic, false) => self.search::<false, true>(),
        }
    }

    /// Goes back to the last choice that is left, and from there as far down as it can.
    #[inline(always)]
    fn search<const ALTERNATING: bool, const CONTENT: bool>(&mut self) -> Poll<bool> {
        let (length, sigma) = (self.word.len(), self.alphabet.len() as isize);
        let (path, word) = (&mut self.path[..=length], &mut self.word[..]);
        let unused = &mut self.unused[..];
        let mut depth = self.depth;
        let descends = |depth: usize| ALTERNATING && depth.is_multiple_of(2);
        loop {
            // Before the first choice, a step's letter is none of the alphabet.
            if CONTENT && let Some(count) = unused.get_mut(path[depth].letter as usize) {
                *count += 1;
            }
            if path[depth].letter != path[depth].last {
                break;
            }
            if depth == 0 {
                self.depth = 0;
                return Ready(std::mem::take(&mut self.is_empty_word_next));
            }
            depth -= 1;
        }
        let direction = if descends(depth) { -1 } else { 1 };
        let (mut letter, mut last) = (path[depth].letter + direction, path[depth].last);
        // The last letter to try is never used up.
        while CONTENT && unused[letter as usize] == 0 {
            letter += direction;
        }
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
            if CONTENT {
                unused[letter as usize] -= 1;
            }
            if depth == length {
                self.depth = depth;
                let is_least = if self.has_powers {
                    // The word is least if the period of that border fills it.
                    lower == 1 || length.is_multiple_of(length + 1 - lower)
                } else {
                    // The square of a word of odd length is all that is left to rule out.
                    2 * upper != length + 2
                };
                return if is_least { Ready(true) } else { Pending };
            }
            // But in a power, the last letter must end the border that would make the word no least one.
            let is_last = isize::from(depth + 1 == length && !self.has_powers);
            let mut least = path[lower].letter + if ALTERNATING { 0 } else { is_last };
            let mut greatest =
                if ALTERNATING { (path[upper].letter - is_last).min(sigma - 1) } else { sigma - 1 };
            while CONTENT && least <= greatest && unused[least as usize] == 0 {
                least += 1;
            }
            if least > greatest {
                self.depth = depth;
                return Pending;
            }
            while CONTENT && unused[greatest as usize] == 0 {
                greatest -= 1;
            }
            depth += 1;
            (letter, last) = if descends(depth) { (greatest, least) } else { (least, greatest) };
        }
    }
}
