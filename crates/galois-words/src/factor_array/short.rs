//! Finds the factors of up to 16 bytes, which are the majority: 64 positions at a time, without a
//! branch.
//!
//! Take one distance `d`. The suffix at `i + d` is above that at `i` if its first byte is greater, or
//! if the first bytes are equal and the same holds at `i + 1`. An addition carries by the same rule: a
//! digit either generates a carry or passes one on. So give each position of a *block* a bit, the last
//! position lowest. One addition then compares 64 pairs of whole suffixes, and its carry goes on to
//! the next block.
//!
//! A position's entry is the first distance at which the later suffix is not the greater, or at which
//! an odd-length square is found. Sixteen additions try all distances, and `long.rs` finishes the
//! positions that are still open.

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, mask8x64, u8x64};

use crate::scan::order;

/// The greatest distance that is tried.
pub(super) const REACH: usize = 16;
/// Positions per step.
pub(super) const BLOCK: usize = 64;
/// The number of bits in an entry of up to `REACH + 1`.
const PLANES: usize = REACH.ilog2() as usize + 1;
const EVERY_SECOND: u64 = 0x5555_5555_5555_5555;

/// What the next block needs to know about the block to its right, which was done last.
pub(super) struct ShortFactors<S: Simd, const ALTERNATING: bool> {
    /// That block's bytes, as [`backwards`] gives them.
    bytes: i8x64<S>,
    /// For each distance: whether the suffix that far after the block's first position is the greater
    /// one.
    carries: [u64; REACH],
    /// For each distance: a bit for each byte of the block that comes again at that distance.
    equal: [u64; REACH],
}

impl<S: Simd, const ALTERNATING: bool> ShortFactors<S, ALTERNATING> {
    /// The state for the blocks before `rest`, which is empty or begins at a seam (see `seams.rs`).
    #[inline(always)]
    pub fn before(simd: S, rest: &[u8]) -> Self {
        let Some(block) = rest.first_chunk() else {
            // The least word of the order stands in for the end of the text. A comparison with that
            // word has the same result as with the end, or is a tie, which the carries decide.
            let is_high = |offset: usize| ALTERNATING && offset % 2 == 1;
            let least = std::array::from_fn(|offset| if is_high(offset) { u8::MAX } else { 0 });
            let carries = std::array::from_fn(|index| u64::from(is_high(index + 1)));
            return Self { bytes: backwards(simd, &least), carries, equal: [0; REACH] };
        };
        let mut short =
            Self { bytes: backwards(simd, block), carries: [0; REACH], equal: [0; REACH] };
        for index in 0..REACH {
            let later = &rest[index + 1..];
            let common = block.iter().zip(later).take_while(|(left, right)| left == right).count();
            let ordering = order::<ALTERNATING>().at(common, later[common].cmp(&block[common]));
            short.carries[index] = u64::from(ordering.is_gt());
            short.equal[index] = !(u64::MAX >> common);
        }
        short
    }

    /// Fills in the entries of the next block to the left. Only the leftmost block may have fewer than
    /// 64 bytes. A factor longer than `REACH` gets the entry `REACH + 1`, and a bit in the result.
    #[inline(always)]
    pub fn step(&mut self, simd: S, bytes: &[u8], lengths: &mut [u32]) -> u64 {
        let own = match bytes.first_chunk() {
            Some(block) => backwards(simd, block),
            None => {
                let mut padded = [0; BLOCK];
                padded[BLOCK - bytes.len()..].copy_from_slice(bytes);
                backwards(simd, &padded)
            }
        };
        let after = std::mem::replace(&mut self.bytes, own);
        // Each equal byte reverses the alternating order. So every second verdict is flipped before
        // the addition, and again after it.
        let flips = i8x64::from_fn(simd, |lane| -i8::from(ALTERNATING && lane % 2 == 0));
        // The positions whose first factor has not ended yet.
        let mut open = u64::MAX;
        // The 64 entries, bit-sliced: plane `i` holds bit `i` of each. All entries begin at 1.
        let mut planes = [0; PLANES];
        planes[0] = u64::MAX;
        macro_rules! try_distances {
            ($($distance:literal)*) => {$(
                let later = after.slide::<{ BLOCK - $distance }>(own);
                let greater = (later ^ flips).simd_gt(own ^ flips).to_bitmask();
                let equal = later.simd_eq(own).to_bitmask();
                open &= self.goes_on($distance, greater, equal);
                // All open entries equal the distance, so adding one flips the same bits in each.
                for plane in &mut planes[..=usize::trailing_ones($distance) as usize] {
                    *plane ^= open;
                }
            )*};
        }
        // A macro and not a loop, because `slide` needs a constant.
        try_distances!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

        let mut entries = u8x64::splat(simd, 0);
        for (bit, plane) in planes.into_iter().enumerate() {
            let (set, clear) = (u8x64::splat(simd, 1 << bit), u8x64::splat(simd, 0));
            entries |= mask8x64::from_bitmask(simd, plane).select(set, clear);
        }
        let entries = entries.reverse();
        match lengths.first_chunk_mut::<BLOCK>() {
            Some(lengths) => store(entries, lengths),
            None => {
                let mut padded = [0; BLOCK];
                store(entries, &mut padded);
                lengths.copy_from_slice(&padded[BLOCK - lengths.len()..]);
            }
        }
        open & u64::MAX >> (BLOCK - bytes.len())
    }

    /// The positions whose first factor does not end at `distance`, provided that it has not ended
    /// sooner. `greater` and `equal` tell how the byte at that distance compares with each position's
    /// own.
    #[inline(always)]
    fn goes_on(&mut self, distance: usize, greater: u64, equal: u64) -> u64 {
        // The sum of `greater | equal` and `greater`. It has a 0 at each equal byte that a carry reaches.
        let sum = (greater << 1).wrapping_add(equal).wrapping_add(self.carries[distance - 1]);
        let above = (greater | equal & !sum) ^ if ALTERNATING { EVERY_SECOND } else { 0 };
        self.carries[distance - 1] = above >> 63;
        if !ALTERNATING || distance.is_multiple_of(2) {
            return above;
        }
        // An odd square ends a factor too.
        let after = std::mem::replace(&mut self.equal[distance - 1], equal);
        above & !starts_of_runs(equal, after, distance)
    }
}

/// The block with its last byte first, and offset so that signed comparisons order the bytes.
#[inline(always)]
fn backwards<S: Simd>(simd: S, block: &[u8; BLOCK]) -> i8x64<S> {
    (u8x64::from_slice(simd, block).reverse() ^ 0x80).bitcast()
}

#[inline(always)]
fn store<S: Simd>(entries: u8x64<S>, lengths: &mut [u32; BLOCK]) {
    let (front, back) = entries.widen();
    let ((first, second), (third, fourth)) = (front.widen(), back.widen());
    for (quarter, slots) in [first, second, third, fourth].iter().zip(lengths.chunks_exact_mut(16))
    {
        quarter.store_slice(slots);
    }
}

/// The positions from which `length` positions in a row have their bit set. The row may continue into
/// `after`, the bits of the block to the right.
#[inline(always)]
fn starts_of_runs(bits: u64, after: u64, length: usize) -> u64 {
    let (mut runs, mut covered) = (u128::from(bits) << 64 | u128::from(after), 1);
    while covered < length {
        let step = covered.min(length - covered);
        (runs, covered) = (runs & runs << step, covered + step);
    }
    (runs >> 64) as u64
}
