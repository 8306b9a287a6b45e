//! The depth-first search that lists Galois (or Lyndon) words in ascending order.
//!
//! The search visits the prefixes in which no suffix has proved smaller than the whole prefix. A *border*
//! of a prefix is a suffix that is also a prefix of it. The next letter must not make a border smaller
//! than the word's beginning, so the longest borders bound that letter:
//!
//! - In the lexicographic order, the letter may not be below the letter that continues the longest border.
//! - In the alternating order, that holds for the longest border of even length. The letter also may not
//!   be above the letter that continues the longest border of odd length.
//!
//! ```text
//! go back to the last position that has another letter to try         (backtrack)
//! from there on, choose the first letter that the borders allow       (descend)
//! ```

use std::convert::Infallible;
use std::mem::take;

use super::Selection;
use crate::Order;

/// Where one step of the search has ended.
enum Outcome {
    Word,
    /// The prefix leads to no word that is asked for. The next step goes on with another prefix.
    DeadEnd,
    Finished,
}

/// Lists the words of a [`Selection`] in ascending order, in one buffer that it reuses.
///
/// For a fixed content, the search leaves out the letters that are used up, and so visits only prefixes of
/// the arrangements of that content. About one in `n` arrangements of `n` letters is a least rotation. So
/// a word costs at most `O(n²)` steps on average.
///
/// ```
/// use galois_words::{Order, words::Selection};
///
/// let mut words = Selection::of_content(vec![2, 2]).enumerate(Order::Lexicographic, |rank| rank);
/// assert_eq!(words.next_word(), Some(&[0, 0, 1, 1][..]));
/// assert_eq!(words.next_word(), None);
/// ```
#[derive(Clone, Debug)]
pub struct Selected<T> {
    order: Order,
    alphabet: Vec<T>,
    word: Vec<T>,
    /// A sentinel, and then a choice for each position of the word. So position `i` is at depth `i + 1`.
    path: Vec<Choice>,
    /// How many letters are chosen.
    depth: usize,
    /// How many more of each letter the word may have. `None` if the selection has neither a content nor powers.
    unused: Option<Vec<usize>>,
    has_powers: bool,
    /// The search never finds the empty word, which counts as a power.
    is_empty_word_next: bool,
}

/// A letter, by its rank, and the longest borders of the prefix that ends with this letter. A border is
/// kept as the depth of the letter that would continue it.
#[derive(Clone, Copy, Debug)]
struct Choice {
    letter: isize,
    /// The last letter to try at this depth.
    last: isize,
    /// The border that gives the lower bound on the next letter.
    lower: usize,
    /// The border that gives the upper bound, or 0 for the sentinel if there is no such border.
    upper: usize,
}

/// The first and the last of the letters that are left to try at one depth. They descend at every second depth
/// of the alternating order, so that the words ascend.
type Candidates = (isize, isize);

impl Selection {
    /// Lists the selected words, ascending in `order`. `letter` gives the letter of each rank, from 0.
    // Even this set-up is inlined. If a call took the address of the result, the compiler would keep its fields
    // in memory, and load them again for each word.
    #[inline(always)]
    pub fn enumerate<T: Clone>(&self, order: Order, letter: impl Fn(usize) -> T) -> Selected<T> {
        // These are read before any call, so that the compiler can see if there are no constraints.
        let Self { sigma, length, has_powers, .. } = *self;
        let has_content = self.content.is_some();
        let (alphabet, counts): (Vec<_>, Vec<_>) = match &self.content {
            None => (0..sigma).map(|rank| (letter(rank), length)).unzip(),
            Some(content) => {
                let used = content.iter().enumerate().filter(|&(_, &count)| count > 0);
                used.map(|(rank, &count)| (letter(rank), count)).unzip()
            }
        };
        let word = alphabet.first().map_or_else(Vec::new, |letter| vec![letter.clone(); length]);
        // The sentinel's letter is above all others, so that it bounds nothing.
        let sentinel = Choice { letter: sigma as isize, last: sigma as isize, lower: 1, upper: 0 };
        let mut path = vec![sentinel; word.len() + 1];
        // The first step backtracks from the letter -1 to the least letter. Each word of a content begins with
        // that letter.
        if let Some(first) = path.get_mut(1) {
            (first.letter, first.last) = (-1, if has_content { 0 } else { sigma as isize - 1 });
        }
        let unused = (has_content || has_powers).then_some(counts);
        let (depth, is_empty_word_next) = (word.len().min(1), has_powers && length == 0);
        Selected { order, alphabet, word, path, depth, unused, has_powers, is_empty_word_next }
    }
}

impl<T: Clone> Selected<T> {
    /// The next word, or `None` after the last.
    #[inline(always)]
    pub fn next_word(&mut self) -> Option<&[T]> {
        let Ok(word) = self.try_next_word(|| Ok::<_, Infallible>(()));
        word
    }

    /// Like [`Self::next_word`], but calls `on_dead_end` at each dead end of a search with constraints, and stops at its
    /// first error. The next call goes on from there.
    ///
    /// The words of a fixed content can lie far apart in the search. This function lets a caller give up in
    /// between.
    #[inline(always)]
    pub fn try_next_word<E>(
        &mut self,
        mut on_dead_end: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<&[T]>, E> {
        // Each call of `step` is compiled to loops of its own, so a search without constraints tests for none.
        let is_constrained = self.unused.is_some();
        loop {
            match if is_constrained { self.step::<true>() } else { self.step::<false>() } {
                Outcome::Word => return Ok(Some(&self.word)),
                Outcome::DeadEnd if is_constrained => on_dead_end()?,
                Outcome::DeadEnd => {}
                Outcome::Finished => return Ok(take(&mut self.is_empty_word_next).then_some(&[])),
            }
        }
    }

    /// Goes on to the next word or dead end. `CONSTRAINED` says whether the selection has a content or powers.
    #[inline(always)]
    fn step<const CONSTRAINED: bool>(&mut self) -> Outcome {
        let Self { order, alphabet, word, path, depth, .. } = self;
        let unused = self.unused.as_mut().filter(|_| CONSTRAINED);
        let (path, has_powers) = (&mut path[..=word.len()], CONSTRAINED && self.has_powers);
        let mut cursor = Cursor { alphabet, word, path, depth: *depth, unused, has_powers };
        let outcome = match order {
            Order::Alternating => cursor.step::<true>(),
            Order::Lexicographic => cursor.step::<false>(),
        };
        *depth = cursor.depth;
        outcome
    }
}

/// The search during one step. Its fields are references and numbers, which can stay in registers.
struct Cursor<'a, T> {
    alphabet: &'a [T],
    word: &'a mut [T],
    path: &'a mut [Choice],
    depth: usize,
    /// `None` without constraints. A slice here would make a constrained search slower.
    unused: Option<&'a mut Vec<usize>>,
    has_powers: bool,
}

impl<T: Clone> Cursor<'_, T> {
    #[inline(always)]
    fn step<const ALTERNATING: bool>(&mut self) -> Outcome {
        let Some(mut candidates) = self.backtrack::<ALTERNATING>() else {
            return Outcome::Finished;
        };
        let mut choice = self.path[self.depth - 1];
        loop {
            choice = self.choose::<ALTERNATING>(candidates, choice);
            // The depth never exceeds the length, but `>=` spares the next round its bounds checks.
            if self.depth >= self.word.len() {
                return if self.is_selected(choice) { Outcome::Word } else { Outcome::DeadEnd };
            }
            let Some(next) = self.descend::<ALTERNATING>(choice) else { return Outcome::DeadEnd };
            candidates = next;
        }
    }

    /// Takes letters back, up to the last depth that has another letter to try.
    #[inline(always)]
    fn backtrack<const ALTERNATING: bool>(&mut self) -> Option<Candidates> {
        loop {
            let Choice { letter, last, .. } = self.path[self.depth];
            // Neither the sentinel's letter nor -1 has a count.
            if let Some(count) = self.unused.as_mut().and_then(|all| all.get_mut(letter as usize)) {
                *count += 1;
            }
            if letter != last {
                let direction = if ALTERNATING && self.depth.is_multiple_of(2) { -1 } else { 1 };
                let mut first = letter + direction;
                // This loop ends, because `last` is never used up.
                while self.is_used_up(first) {
                    first += direction;
                }
                return Some((first, last));
            }
            self.depth = self.depth.checked_sub(1)?;
        }
    }

    /// Puts the first of the `letters` at the current depth, and updates the borders of the `previous` choice.
    #[inline(always)]
    fn choose<const ALTERNATING: bool>(&mut self, letters: Candidates, previous: Choice) -> Choice {
        let ((letter, last), depth) = (letters, self.depth);
        let Choice { lower, upper, .. } = previous;
        // At depth 1 no border is continued: the path still holds the letter that was taken back.
        let continued = |border: usize, otherwise: usize| {
            if self.path[border].letter == letter { border + 1 } else { otherwise }
        };
        // A border that grows by a letter changes its parity, and so the bound that it gives.
        let (lower, upper) = if ALTERNATING {
            (continued(upper, 1), continued(lower, 0))
        } else {
            (continued(lower, 1), 0)
        };
        self.path[depth] = Choice { letter, last, lower, upper };
        self.word[depth - 1] = self.alphabet[letter as usize].clone();
        if let Some(unused) = &mut self.unused {
            unused[letter as usize] -= 1;
        }
        Choice { letter, last, lower, upper }
    }

    /// Moves to the next depth, unless the borders of the `latest` choice and the content allow no letter.
    #[inline(always)]
    fn descend<const ALTERNATING: bool>(&mut self, latest: Choice) -> Option<Candidates> {
        let (mut least, mut greatest) =
            (self.path[latest.lower].letter, self.alphabet.len() as isize - 1);
        // One bound is strict for the last letter: to meet it would leave a border that only a power may have.
        let strictness = isize::from(self.depth + 1 == self.word.len() && !self.has_powers);
        if ALTERNATING {
            greatest = greatest.min(self.path[latest.upper].letter - strictness);
        } else {
            least += strictness;
        }
        while least <= greatest && self.is_used_up(least) {
            least += 1;
        }
        if least > greatest {
            return None;
        }
        while self.is_used_up(greatest) {
            greatest -= 1;
        }
        self.depth += 1;
        let is_reversed = ALTERNATING && self.depth.is_multiple_of(2);
        Some(if is_reversed { (greatest, least) } else { (least, greatest) })
    }

    /// Whether the complete word, whose last choice is `latest`, is one to list.
    #[inline(always)]
    fn is_selected(&self, latest: Choice) -> bool {
        let length = self.word.len();
        if self.has_powers {
            // The border that gives the lower bound has length `lower - 1`. Unless it is empty, the
            // word is a least rotation only if that border's period divides the word's length.
            latest.lower == 1 || length.is_multiple_of(length + 1 - latest.lower)
        } else {
            // The strict bound has ruled out all powers but the square of a word of odd length. Such a
            // square has half of itself as its longest border of odd length, which is `upper - 1`.
            2 * latest.upper != length + 2
        }
    }

    #[inline(always)]
    fn is_used_up(&self, letter: isize) -> bool {
        self.unused.as_ref().is_some_and(|unused| unused[letter as usize] == 0)
    }
}
