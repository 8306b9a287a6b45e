//! A cache of long matches, which keeps the comparisons of neighbouring factors from taking quadratic
//! time on runs.
//!
//! In `a^k b a^k b`, each `a` of the first run is compared with the start of the second run. Going
//! from right to left, each match is one byte longer than the last, so comparing afresh would read
//! about `k²/2` bytes. The cache remembers the last match with each right-hand position. If the run
//! extends one more period to the left, that match holds there too, and only the new bytes are
//! compared.

/// Up to this length, comparing inline is quicker than the cache or a call.
pub(super) const SHORT: usize = 64;
const SLOTS: usize = 16;

/// The last long match with each of `SLOTS` right-hand positions.
pub(super) struct MatchCache([Match; SLOTS]);

/// The `length` bytes from `left` equal those from `right`. They have this `period`, or 0 if none is
/// known.
#[derive(Clone, Copy, Default)]
struct Match {
    left: usize,
    right: usize,
    length: usize,
    period: usize,
}

impl MatchCache {
    pub fn new() -> Self {
        Self([Match::default(); SLOTS])
    }

    /// The length of the common prefix of the positions `left` and `right`, up to `most`.
    ///
    /// `compare(left, right, most)` must give the same answer by reading the text. `key` selects the
    /// slot, and should be the same whenever `right` is.
    #[inline(always)]
    pub fn common_prefix(
        &mut self,
        key: usize,
        left: usize,
        right: usize,
        most: usize,
        mut compare: impl FnMut(usize, usize, usize) -> usize,
    ) -> usize {
        let slot = &mut self.0[key % SLOTS];
        let last = *slot;
        if last.right == right && (left + 1..=left + last.length).contains(&last.left) {
            let period = last.left - left;
            // The last match moves to `left` if the text there repeats it. If the match is known to
            // have this period, one period is enough to check.
            let unchecked = if period == last.period { period } else { last.length };
            if compare(left, last.left, unchecked) == unchecked {
                let known = last.length.min(most);
                let common = known + compare(left + known, right + known, most - known);
                *slot = Match { left, right, length: common.min(known + period), period };
                return common;
            }
        }
        let common = compare(left, right, most);
        if common >= SHORT {
            *slot = Match { left, right, length: common, period: 0 };
        }
        common
    }
}
