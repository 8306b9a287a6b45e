//! Tracks which positions are *alive*: not yet ruled out as the next cut. This keeps the scan linear.
//!
//! Let a position lose its duel after `common` equal bytes. For each `shift` up to `common`, the
//! suffixes at `loser + shift` and `start + shift` differ at the same two bytes, so the former is the
//! greater. Since `start + shift` is no cut, `loser + shift` is none either. A long duel thus pays for
//! itself by the positions that it rules out.
//!
//! In the alternating order, an odd shift reverses the comparison. There a loser rules out only
//! positions of its own parity, so even and odd positions are tracked apart.
//!
//! `mod.rs` defines the terms *cut*, *start* and *duel*.

const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// The first position of each parity that is not ruled out. These two play the part of the two
/// periods in `galois/periods.rs`. In the lexicographic order they are always equal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alive<const ALTERNATING: bool> {
    even_from: usize,
    odd_from: usize,
}

impl<const ALTERNATING: bool> Alive<ALTERNATING> {
    /// All positions from `position` on are alive.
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

    /// A mask of the even bits if an even position before `end` is alive, and of the odd bits if an
    /// odd one is. It is a cheap stand-in for [`Self::bits`], and all ones in the lexicographic order.
    #[inline(always)]
    pub fn parities_before(self, end: usize) -> u64 {
        let even = if !ALTERNATING || self.even_from < end { EVEN_BITS } else { 0 };
        let odd = if !ALTERNATING || self.odd_from < end { !EVEN_BITS } else { 0 };
        even | odd
    }

    /// Bit `i` tells whether `base + i` is alive. In the alternating order, `base` must be even.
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

    /// Rules out a position that has lost after `common` equal bytes, and the next `common` positions.
    /// In the alternating order, only those of the loser's parity are ruled out.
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
