//! Which positions can still be the next cut.

const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// The first position of each parity that is not ruled out. These two play the part of the two
/// periods in the paper's state machine. In the lexicographic order they are always equal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alive<const ALTERNATING: bool> {
    even_from: usize,
    odd_from: usize,
}

impl<const ALTERNATING: bool> Alive<ALTERNATING> {
    #[inline(always)]
    pub fn from(position: usize) -> Self {
        Self { even_from: position, odd_from: position }
    }

    /// No position before this one is alive.
    #[inline(always)]
    pub fn first(self) -> usize {
        if ALTERNATING { self.even_from.min(self.odd_from) } else { self.even_from }
    }

    #[inline(always)]
    pub fn contains(self, position: usize) -> bool {
        position >= if ALTERNATING && position % 2 == 1 { self.odd_from } else { self.even_from }
    }

    /// The bits of each parity that has a position alive before `end`.
    #[inline(always)]
    pub fn parities_before(self, end: usize) -> u64 {
        let even = if !ALTERNATING || self.even_from < end { EVEN_BITS } else { 0 };
        let odd = if !ALTERNATING || self.odd_from < end { !EVEN_BITS } else { 0 };
        even | odd
    }

    /// Bit `i` tells whether `base + i` is alive. `base` is even.
    #[inline(always)]
    pub fn bits(self, base: usize) -> u64 {
        let from = |position: usize| match position.saturating_sub(base) {
            shift @ 0..64 => u64::MAX << shift,
            _ => 0,
        };
        if ALTERNATING {
            from(self.even_from) & EVEN_BITS | from(self.odd_from) & !EVEN_BITS
        } else {
            from(self.even_from)
        }
    }

    #[inline(always)]
    pub fn rule_out_before(&mut self, position: usize) {
        self.even_from = self.even_from.max(position);
        self.odd_from = self.odd_from.max(position);
    }

    /// A loser shares `common` bytes with the start, so `loser + shift` is above `start + shift`,
    /// which is no cut. The alternating order keeps that comparison for even shifts only.
    #[inline(always)]
    pub fn rule_out_loser(&mut self, loser: usize, common: usize) {
        let next = loser + common + 1;
        if !ALTERNATING || loser % 2 == 1 {
            self.odd_from = next;
        }
        if !ALTERNATING || loser.is_multiple_of(2) {
            self.even_from = next;
        }
    }
}
