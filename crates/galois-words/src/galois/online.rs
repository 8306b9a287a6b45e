//! The online Galois factorization, of a word that arrives a few symbols at a time.

use super::Periods;
use crate::Run;

/// Takes a word a few symbols at a time, and yields each Galois factor as soon as it is final.
///
/// It buffers the symbols after the last final factor, because the next symbol is compared with them.
/// The buffer can grow to the whole input: a Galois word is not known to be one factor until it ends.
/// Equal factors that become final at different times come as separate runs.
///
/// ```
/// use galois_words::{Run, galois::OnlineFactorizer};
///
/// let mut factorizer = OnlineFactorizer::new();
/// assert_eq!(factorizer.push(*b"ban"), [Run { offset: 0, length: 1, repeats: 1 }]);
/// assert_eq!(factorizer.push(*b"ana"), []);
/// assert_eq!(factorizer.finish(), [Run { offset: 1, length: 5, repeats: 1 }]);
/// ```
#[derive(Clone, Debug)]
pub struct OnlineFactorizer<T> {
    pending: Vec<T>,
    /// Where `pending` starts in the whole word.
    offset: usize,
    periods: Periods,
}

impl<T: Ord> OnlineFactorizer<T> {
    /// A factorizer that has seen no symbol.
    pub fn new() -> Self {
        Self { pending: Vec::new(), offset: 0, periods: Periods::ONE_SYMBOL }
    }

    /// Appends `symbols`, and returns the factors that they make final.
    pub fn push(&mut self, symbols: impl IntoIterator<Item = T>) -> Vec<Run> {
        let mut runs = Vec::new();
        for symbol in symbols {
            self.pending.push(symbol);
            while let Some(run) = self.next_final_run() {
                // At most twice as many symbols stay as are removed, so all moves take linear time.
                self.pending.drain(..run.end() - run.offset);
                self.offset = run.end();
                self.periods = Periods::ONE_SYMBOL;
                runs.push(run);
            }
        }
        runs
    }

    /// Ends the word, and returns its remaining factors.
    pub fn finish(self) -> Vec<Run> {
        let shift = |run: Run| Run { offset: self.offset + run.offset, ..run };
        super::factorize(&self.pending).map(shift).collect()
    }

    fn next_final_run(&mut self) -> Option<Run> {
        while let Some(symbol) = self.pending.get(self.periods.length) {
            if let Some(cut) = self.periods.extend(|offset| symbol.cmp(&self.pending[offset])) {
                return Some(self.periods.run(cut, self.offset));
            }
            // Whatever follows an odd square, the cut falls after one half or after both.
            if self.periods.is_odd_square() {
                let length = self.periods.length / 2;
                return Some(Run { offset: self.offset, length, repeats: 1 });
            }
        }
        None
    }
}

impl<T: Ord> Default for OnlineFactorizer<T> {
    fn default() -> Self {
        Self::new()
    }
}
