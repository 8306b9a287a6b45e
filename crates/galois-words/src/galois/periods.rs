//! The state machine that finds cuts (see `cut.rs`) in the alternating order.
//!
//! Duval's algorithm follows the longest border of a word, because all shorter borders agree with its
//! verdict. In the alternating order that holds only among borders of one parity. So this machine
//! follows two: it keeps the shortest odd period and the shortest even one. The proofs are the `SPref`,
//! period and root lemmas in the paper of Hendrian et al., which `mod.rs` cites.

use std::cmp::Ordering;

use crate::cut::{Cut, count_above_first};
use crate::{Order, Run};

/// What must be known of a *pre-Galois* word, one in which no suffix has proved smaller than the
/// whole, to extend it by a symbol. A period beyond `length` means that there is none yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Periods {
    pub length: usize,
    odd_period: usize,
    even_period: usize,
}

impl Periods {
    pub const ONE_SYMBOL: Self = Self { length: 1, odd_period: 1, even_period: 2 };

    /// Appends a symbol, or returns the cut that it causes and stays as it is.
    /// `compare_with(i)` compares the new symbol with the one at offset `i`.
    #[inline(always)]
    pub fn extend(&mut self, compare_with: impl Fn(usize) -> Ordering) -> Option<Cut> {
        let length = self.length;
        let suffix_against_word = |period| match length.checked_sub(period) {
            Some(border) => Order::Alternating.at(border, compare_with(border)),
            None => Ordering::Equal,
        };
        let odd = suffix_against_word(self.odd_period);
        let even = suffix_against_word(self.even_period);

        // The first piece ends at the shortest period whose suffix is smaller.
        let cut_at = |period| Some(Cut { period, common: length - period });
        match (odd, even) {
            (Ordering::Less, Ordering::Less) => return cut_at(self.shortest()),
            (Ordering::Less, _) => return cut_at(self.odd_period),
            (_, Ordering::Less) => return cut_at(self.even_period),
            _ => {}
        }

        // A larger suffix ends all proper periods of its parity.
        self.length += 1;
        if odd.is_gt() {
            self.odd_period = self.length | 1;
        }
        if even.is_gt() {
            self.even_period = self.length.next_multiple_of(2);
        }
        None
    }

    /// Reads on in `word`, which starts with the symbols read so far, to a cut or to its end.
    #[inline(always)]
    pub fn read<T: Ord>(&mut self, word: &[T]) -> Option<Cut> {
        while let Some(symbol) = word.get(self.length) {
            if self.shortest() == self.length && *symbol > word[0] {
                self.skip_above_first(word);
            } else if let Some(cut) = self.extend(|offset| symbol.cmp(&word[offset])) {
                return Some(cut);
            }
        }
        None
    }

    /// With no border, each symbol above the first just makes both periods trivial again.
    #[inline(always)]
    pub fn skip_above_first<T: Ord>(&mut self, word: &[T]) {
        if self.shortest() == self.length {
            self.length += count_above_first(word, self.length);
            self.odd_period = self.length | 1;
            self.even_period = self.length.next_multiple_of(2);
        }
    }

    /// The cut caused by `$`, a virtual last symbol below all others.
    pub fn final_cut(&self) -> Cut {
        // The period of the right parity has an even border, and `$` makes that suffix smaller.
        let period = if self.length % 2 == 1 { self.odd_period } else { self.even_period };
        Cut { period, common: self.length - period }
    }

    /// The factors that `cut` settles, in a word that starts at `offset`.
    #[inline(always)]
    pub fn run(&self, cut: Cut, offset: usize) -> Run {
        if cut.period == 2 * self.odd_period {
            cut.run_of_halves(offset)
        } else {
            cut.run(Order::Alternating, offset)
        }
    }

    #[inline(always)]
    pub fn shortest(&self) -> usize {
        self.odd_period.min(self.even_period)
    }

    /// Whether the word is the square of a word of odd length.
    pub fn is_odd_square(&self) -> bool {
        self.length == 2 * self.odd_period
    }

    /// Whether the word is Galois. The prefix of either period's length is Galois, unless it is a
    /// square.
    pub fn is_galois(&self) -> bool {
        self.odd_period == self.length || (self.even_period == self.length && !self.is_odd_square())
    }
}
