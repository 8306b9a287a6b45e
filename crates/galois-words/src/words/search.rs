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

use crate::Order;

/// Where one step of the search has ended.
enum Outcome {
    Word,
    /// The prefix leads to no word that is asked for. The next step goes on with another prefix.
    DeadEnd,
    Finished,
}

/// Optional rules for the search: a fixed count of each letter (a *content*), and whether powers are
/// listed too.
#[derive(Clone, Debug)]
pub(super) struct Constraints {
    /// How many more of each letter the word may have.
    pub unused: Vec<usize>,
    pub has_powers: bool,
}

/// The state of the search between two steps.
///
/// Even the function that sets it up is inlined. If a call took its address, the compiler would keep
/// the fields in memory, and load them again for each word.
#[derive(Clone, Debug)]
pub(super) struct Search<T> {
    order: Order,
    alphabet: Vec<T>,
    word: Vec<T>,
    /// A sentinel, and then a choice for each position of the word. So position `i` is at depth `i + 1`.
    path: Vec<Choice>,
    /// How many letters are chosen.
    depth: usize,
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

/// The letters that are left to try at one depth. They descend at every second depth of the alternating
/// order, so that the words ascend.
#[derive(Clone, Copy)]
struct Candidates {
    first: isize,
    last: isize,
}

impl<T: Clone> Search<T> {
    /// A search for words of this `length`. If they `use_all_letters`, they begin with the least letter.
    #[inline(always)]
    pub fn new(order: Order, alphabet: Vec<T>, length: usize, use_all_letters: bool) -> Self {
        let word = alphabet.first().map_or_else(Vec::new, |letter| vec![letter.clone(); length]);
        // The sentinel's letter is above all others, so that it bounds nothing.
        let sigma = alphabet.len() as isize;
        let sentinel = Choice { letter: sigma, last: sigma, lower: 1, upper: 0 };
        let mut path = vec![sentinel; word.len() + 1];
        // The first step backtracks from the letter -1 to the least letter.
        if let Some(first) = path.get_mut(1) {
            (first.letter, first.last) = (-1, if use_all_letters { 0 } else { sigma - 1 });
        }
        Self { order, depth: word.len().min(1), alphabet, word, path }
    }

    /// Takes steps up to the next word, or up to the first error of `on_dead_end`. `None` after the last word.
    #[inline(always)]
    pub fn next_word<E>(
        &mut self,
        mut constraints: Option<&mut Constraints>,
        mut on_dead_end: impl FnMut() -> Result<(), E>,
    ) -> Result<Option<&[T]>, E> {
        loop {
            match self.step(constraints.as_deref_mut()) {
                Outcome::Word => return Ok(Some(&self.word)),
                Outcome::DeadEnd => on_dead_end()?,
                Outcome::Finished => return Ok(None),
            }
        }
    }

    /// Goes on to the next word or dead end.
    #[inline(always)]
    fn step(&mut self, constraints: Option<&mut Constraints>) -> Outcome {
        let Self { order, alphabet, word, path, depth } = self;
        let mut cursor =
            Cursor { alphabet, path: &mut path[..=word.len()], word, depth: *depth, constraints };
        let outcome = match order {
            Order::Alternating => cursor.step::<true>(),
            Order::Lexicographic => cursor.step::<false>(),
        };
        *depth = cursor.depth;
        outcome
    }
}

/// A [`Search`] during one step. Its fields are plain slices and numbers, which can stay in registers.
struct Cursor<'a, T> {
    alphabet: &'a [T],
    word: &'a mut [T],
    path: &'a mut [Choice],
    depth: usize,
    constraints: Option<&'a mut Constraints>,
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
            if let Some(constraints) = &mut self.constraints
                && let Some(count) = constraints.unused.get_mut(letter as usize)
            {
                *count += 1;
            }
            if letter != last {
                let direction = if ALTERNATING && self.depth.is_multiple_of(2) { -1 } else { 1 };
                let mut first = letter + direction;
                // This loop ends, because `last` is never used up.
                while self.is_used_up(first) {
                    first += direction;
                }
                return Some(Candidates { first, last });
            }
            self.depth = self.depth.checked_sub(1)?;
        }
    }

    /// Puts the first of the `candidates` at the current depth, and updates the borders of the `previous` choice.
    #[inline(always)]
    fn choose<const ALTERNATING: bool>(
        &mut self,
        candidates: Candidates,
        previous: Choice,
    ) -> Choice {
        let (Candidates { first: letter, last }, depth) = (candidates, self.depth);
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
        if let Some(constraints) = &mut self.constraints {
            constraints.unused[letter as usize] -= 1;
        }
        Choice { letter, last, lower, upper }
    }

    /// Moves to the next depth, unless the borders of the `latest` choice and the content allow no letter.
    #[inline(always)]
    fn descend<const ALTERNATING: bool>(&mut self, latest: Choice) -> Option<Candidates> {
        let (mut least, mut greatest) =
            (self.path[latest.lower].letter, self.alphabet.len() as isize - 1);
        // One bound is strict for the last letter: to meet it would leave a border that only a power may have.
        let strictness = isize::from(self.depth + 1 == self.word.len() && !self.has_powers());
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
        let (first, last) = if is_reversed { (greatest, least) } else { (least, greatest) };
        Some(Candidates { first, last })
    }

    /// Whether the complete word, whose last choice is `latest`, is one to list.
    #[inline(always)]
    fn is_selected(&self, latest: Choice) -> bool {
        let length = self.word.len();
        if self.has_powers() {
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
    fn has_powers(&self) -> bool {
        self.constraints.as_ref().is_some_and(|constraints| constraints.has_powers)
    }

    #[inline(always)]
    fn is_used_up(&self, letter: isize) -> bool {
        matches!(&self.constraints, Some(constraints) if constraints.unused[letter as usize] == 0)
    }
}
